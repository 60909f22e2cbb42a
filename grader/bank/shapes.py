"""A problem's structure under one choice of symbols and handedness, solved once for a class."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from grader.bank.problem import PartSpec, Problem
from grader.bank.senses import options, solver_sense
from grader.errors import InputError, listed
from grader.expressions.conditions import Conditions, Inequality
from grader.expressions.tree import Formula, Symbol, substitute, symbols_in
from grader.mechanics.algebra.conversion import to_ratio
from grader.mechanics.algebra.field import Field
from grader.mechanics.layout import Layout
from grader.mechanics.quantities import Asked, parse_quantity_name
from grader.mechanics.solver import Solver
from grader.mechanics.transforms import mirrored, replaced, tidy, with_symbols
from grader.mechanics.writing import structure_data

Choices = tuple[tuple[str, Formula], ...]
"""What each varied parameter stands for, as the author wrote it."""


class ExcludedError(InputError):
    """A draw that the problem's own conditions rule out. Another is tried."""


@dataclass(frozen=True, eq=False)
class Question:
    """A part as it is asked of one shape."""

    spec: PartSpec
    asked: Asked
    sense: str | None
    sign: int
    """From the solver's sense to the part's."""
    runs_right: bool


class Shape:
    def __init__(self, problem: Problem, choices: Choices, *, is_mirrored: bool) -> None:
        self.problem, self.is_mirrored = problem, is_mirrored
        self.images = _images(problem, choices)
        """Each parameter or defined symbol that is written as something else."""
        self.conditions = self._conditions()
        self.structure = with_symbols(problem.structure, self.images)
        if is_mirrored:
            layout = Layout(self.structure, self.conditions)
            lengths = {
                beam: layout.present(axis.distance[beam.through[-1]])
                for beam, axis in layout.axes.items()
            }
            self.structure = mirrored(self.structure, lengths)
        self.solver = Solver(self.structure, self.conditions)
        self.solver.state()
        self.questions = tuple(self._question(spec) for spec in problem.parts)

    @cached_property
    def free(self) -> tuple[str, ...]:
        """The parameters that are still symbols."""
        written = (self.images.get(name, Symbol(name)) for name in self.problem.parameters)
        remaining = symbols_in(*written)
        return tuple(name for name in self.problem.parameters if name in remaining)

    @cached_property
    def data(self) -> dict[str, Any]:
        return structure_data(self.structure)

    @cached_property
    def require(self) -> tuple[Inequality, ...]:
        return tuple(self._rewritten(rule) for rule in self.problem.require)

    def _rewritten(self, rule: Inequality) -> Inequality:
        smaller, larger = (replaced(side, self.images) for side in (rule.smaller, rule.larger))
        return Inequality(smaller, larger, rule.strict)

    def _conditions(self) -> Conditions:
        known = self.problem.conditions
        negative = {n for n, each in self.problem.parameters.items() if each.may_be_negative}
        define = tuple(
            (name, replaced(formula, self.images))
            for name, formula in known.define
            if name not in self.images
        )
        base = Conditions(define, (), known.signed | negative)
        assume = []
        for rule in map(self._rewritten, known.assume):
            room = base.expand(rule.larger - rule.smaller)
            field = Field(sorted(symbols_in(room)), base)
            sign = field.obvious_sign(to_ratio(field, room))
            if sign is None:
                assume.append(rule)
            elif sign < 0 or (sign == 0 and rule.strict):
                raise ExcludedError(f"the symbolic choices break the assumption {rule}")
        return base.assuming(*assume)

    def _question(self, spec: PartSpec) -> Question:
        subject, dot, rest = spec.quantity.partition(".")
        backward = "-".join(reversed(subject.split("-")))
        if self.is_mirrored and backward in self.solver.layout.beam_of:
            subject = backward
        with blamed_on(spec):
            asked = parse_quantity_name(self.structure, subject + dot + rest)
            layout = self.solver.layout
            directions = (layout.axis(segment).direction[0] for segment in asked.segments)
            runs_right = all(layout.field.sign(each) == 1 for each in directions)
            natural = solver_sense(asked, runs_right=runs_right)
            if spec.positive and spec.positive not in options(natural):
                remedy = (
                    f"Choose {listed(options(natural), 'or')}."
                    if natural
                    else "Remove 'positive': it is a magnitude or follows the sign convention."
                )
                raise InputError(f"{asked.key} cannot be positive '{spec.positive}'. {remedy}")
        sense = spec.positive or natural
        return Question(spec, asked, sense, 1 if sense == natural else -1, runs_right)


@lru_cache(maxsize=2048)
def shape_of(problem: Problem, choices: Choices = (), is_mirrored: bool = False) -> Shape:
    return Shape(problem, choices, is_mirrored=is_mirrored)


@contextmanager
def blamed_on(spec: PartSpec) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"part {spec.id}: {error.message}", spec.place) from None


def _images(problem: Problem, choices: Choices) -> dict[str, Formula]:
    """A choice names other parameters by what they have become: with L as 2*L, L/4 is L/2."""
    pending = {name: formula for name, formula in choices if formula != Symbol(name)}
    images: dict[str, Formula] = {}
    while pending:
        ready = [n for n, each in pending.items() if not symbols_in(each) & (pending.keys() - {n})]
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
