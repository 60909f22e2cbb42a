"""A problem's structure under one choice of symbols and handedness, solved once for a class."""

from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any

from grader.bank.derived.questions import Question, designer_of, general_finding, question_of
from grader.bank.files.goals import rewritten
from grader.bank.files.problem import Problem
from grader.errors import InputError, listed
from grader.expressions.conditions import Conditions, Inequality
from grader.expressions.tree import Formula, Symbol, substitute, symbols_in
from grader.mechanics.algebra.conversion import to_ratio
from grader.mechanics.algebra.field import Field
from grader.mechanics.closed_forms import NoFormulaError
from grader.mechanics.design import Designer
from grader.mechanics.layout import Layout
from grader.mechanics.model import Structure
from grader.mechanics.solver import Solver
from grader.mechanics.structure_writer import structure_data
from grader.mechanics.transforms import mirrored, replaced, tidy, with_symbols

Choices = tuple[tuple[str, Formula], ...]
"""The formula chosen for each varied parameter, as written. Empty in numeric form."""


class ExcludedError(InputError):
    """A draw that the problem's own conditions rule out. Another is tried."""


class Shape:
    def __init__(self, problem: Problem, choices: Choices = (), is_mirrored: bool = False) -> None:
        self.problem, self.choices, self.is_mirrored = problem, choices, is_mirrored
        self.images = _images(problem, choices)
        """Each parameter or defined symbol that is written as something else."""
        self.conditions = self._conditions()
        self.structure = with_symbols(problem.structure, self.images)
        if is_mirrored:
            layout = Layout(self.structure, self.conditions)
            lengths = {beam: layout.present(layout.length(beam)) for beam in layout.axes}
            self.structure = mirrored(self.structure, lengths)
        self.solver = Solver(self.structure, self.conditions)
        # In symbols, a size that only numbers can settle is simply given.
        kept = (goal for goal in problem.design if not (choices and goal.needs_numbers))
        goals = [rewritten(goal, self.solver, self.images) for goal in kept]
        self.table_goal = next((goal for goal in goals if goal.columns), None)
        self.designers = tuple(designer_of(self.solver.state(), g) for g in goals if not g.columns)
        self.design: dict[str, Formula] = {}
        """In a symbolic shape, the formula of each unknown, which its solver has put in."""
        if choices and self.designers:
            self._put_in_the_design()
        self.unknowns = tuple(designer.goal.unknown for designer in self.designers)
        self.unknowns += self.table_goal.columns if self.table_goal else ()
        self.solver.state()
        self.questions = tuple(
            question_of(spec, self.solver, self.images, is_mirrored=is_mirrored)
            for spec in problem.parts
        )

    def _put_in_the_design(self) -> None:
        try:
            for designer in self.designers:
                self.design[designer.goal.unknown] = general_finding(designer, self.design)
        except InputError as error:
            if isinstance(error, NoFormulaError) and self._has_only_numbers(designer):
                self.designers, self.design = (), {}
                return
            raise InputError(f"design: {error.message}", self.problem.source) from None
        define = (*self.conditions.define, *self.design.items())
        self.solver = Solver(self.structure, replace(self.conditions, define=define))

    def _has_only_numbers(self, designer: Designer) -> bool:
        """Whether its root is found, in the middle of the ranges, but with no closed form."""
        problem = self.problem
        if "numeric" not in problem.forms:
            return False
        spans = {n: own.ranges[problem.systems[0]].limits for n, own in problem.parameters.items()}
        middles = {name: (low + high) / 2 for name, (low, high) in spans.items()}
        with suppress(NoFormulaError, ArithmeticError):
            return designer.find(self.conditions.complete(middles), self.design).formula is None
        return False

    def with_structure(self, structure: Structure, conditions: Conditions) -> "Shape":
        """The same questions of a structure whose sizes are arranged otherwise."""
        other = copy(self)
        other.structure, other.conditions = structure, conditions
        other.solver = Solver(structure, conditions)
        vars(other).pop("data", None)
        return other

    def can_ask(self, question: Question) -> bool:
        """Not for a size that is a given here, since only numbers can settle it."""
        if not question.size or question.results or question.goal:
            return True
        sought = {goal.unknown for goal in self.problem.design} - {*self.unknowns}
        assert question.spec.formula is not None
        return sought.isdisjoint(symbols_in(self.problem.conditions.expand(question.spec.formula)))

    @cached_property
    def free(self) -> tuple[str, ...]:
        """The given parameters that are still symbols."""
        written = (self.images.get(name, Symbol(name)) for name in self.problem.parameters)
        remaining = symbols_in(*written) - set(self.unknowns)
        return tuple(name for name in self.problem.parameters if name in remaining)

    @cached_property
    def data(self) -> dict[str, Any]:
        return structure_data(self.structure)

    @cached_property
    def require(self) -> tuple[Inequality, ...]:
        return tuple(map(self.rewritten, self.problem.require))

    def rewritten(self, rule: Inequality) -> Inequality:
        smaller, larger = (replaced(side, self.images) for side in (rule.smaller, rule.larger))
        return Inequality(smaller, larger, rule.strict)

    def _conditions(self) -> Conditions:
        known = self.problem.conditions
        negative = {p.name for p in self.problem.parameters.values() if p.may_be_negative}
        define = tuple(
            (name, replaced(formula, self.images))
            for name, formula in known.define
            if name not in self.images
        )
        base = Conditions(define, (), known.signed | negative)
        assume = []
        for rule in map(self.rewritten, known.assume):
            room = base.expand(rule.larger - rule.smaller)
            field = Field(sorted(symbols_in(room)), base)
            sign = field.obvious_sign(to_ratio(field, room))
            if sign is None:
                assume.append(rule)
            elif sign < 0 or (sign == 0 and rule.strict):
                raise ExcludedError(f"the symbolic choices break the assumption {rule}")
        return base.assuming(*assume)


shape_of = lru_cache(maxsize=2048)(Shape)


def _images(problem: Problem, choices: Choices) -> dict[str, Formula]:
    """A choice names other parameters by what they have become: with L as 2*L, L/4 is L/2."""
    pending = {name: formula for name, formula in choices if formula != Symbol(name)}
    images: dict[str, Formula] = {}
    while pending:
        ready = [n for n, f in pending.items() if not symbols_in(f) & (pending.keys() - {n})]
        if not ready:
            raise ExcludedError(f"the symbolic choices of {listed(pending)} go round in a circle")
        for name in ready:
            images[name] = tidy(substitute(pending.pop(name), images))
    for name, formula in problem.conditions.definitions.items():
        # Once a is L/3, there is no point in keeping b as a name for L - a.
        written = replaced(formula, images)
        if len(symbols_in(written)) < len(symbols_in(formula)):
            images[name] = written
    return images
