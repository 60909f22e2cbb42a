"""A part as it is asked of one shape, and its answer in numbers or in symbols."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from typing_extensions import assert_never

from grader.bank.files.goals import rewritten
from grader.bank.files.problem import PartSpec
from grader.errors import InputError, listed
from grader.expressions.conditions import sample_points
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.senses import SENSES, sense_along
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import Formula, substitute, symbols_in
from grader.mechanics.algebra.conversion import to_ratio
from grader.mechanics.algebra.notation import signed
from grader.mechanics.closed_forms import NoFormulaError
from grader.mechanics.design import Designer, Goal
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef
from grader.mechanics.results import formula_of, value_of
from grader.mechanics.solution import Solution
from grader.mechanics.solver import Released, Solver
from grader.mechanics.transforms import replaced

designer_of = lru_cache(maxsize=1024)(Designer)


@dataclass(frozen=True, eq=False)
class Question:
    """A part as it is asked of one shape. Methods take the right solver, or a mistaken one."""

    spec: PartSpec
    asked: QuantityRef
    sense: str | None
    sign: int
    """From the solver's sense to the part's."""
    runs_right: bool
    size: Formula | None
    """The answer to a design part, in terms of the unknowns."""
    when: Mapping[str, Formula]
    goal: Goal | None

    @property
    def is_plain(self) -> bool:
        """Whether it is a value of the structure as it stands."""
        return not (self.is_sketch or self.size or self.when or self.spec.released)

    @property
    def is_sketch(self) -> bool:
        return self.kind in (QuantityKind.DIAGRAM, QuantityKind.DRAWING) or bool(self.spec.plot)

    @property
    def kind(self) -> QuantityKind:
        return self.asked.kind

    def solution(self, solver: Solver, released: Released) -> Solution:
        return solver.without(self.spec.released, released)

    def designer(self, solver: Solver, released: Released = frozenset()) -> Designer:
        assert self.goal is not None
        return designer_of(self.solution(solver, released), self.goal)

    def value(self, solver: Solver, released: Released, values: Values) -> Fraction:
        if self.goal:
            return self.designer(solver).find(values, {}).value
        if self.size:
            return evaluate(self.size, values)
        if self.when:
            changed = {name: evaluate(formula, values) for name, formula in self.when.items()}
            values = solver.field.conditions.complete({**values, **changed})
        value = value_of(self.solution(solver, released), self.asked_of(solver), values)
        return value if self.sign > 0 else -value

    def formula(self, solver: Solver, released: Released = frozenset()) -> Formula:
        return _formula(self, solver, released)

    def asked_of(self, solver: Solver) -> QuantityRef:
        return solver.quantity(self.asked.key)


@lru_cache(maxsize=8192)
def _formula(question: Question, solver: Solver, released: Released) -> Formula:
    layout, field = solver.layout, solver.field
    if question.goal:
        return general_finding(question.designer(solver, released), {})
    if question.size:
        return layout.present(to_ratio(field, field.conditions.expand(question.size)))
    formula = formula_of(question.solution(solver, released), question.asked_of(solver))
    if question.when:
        written = substitute(field.conditions.expand(formula), question.when)
        formula = layout.present(to_ratio(field, written))
    return signed(formula, question.sign)


def general_finding(designer: Designer, earlier: Mapping[str, Formula]) -> Formula:
    """The formula for an unknown, which must be the same wherever the symbols lie."""
    field, relations, found = designer.solution.field, designer.goal.relations, set()
    sides = (side for relation in relations for side in (relation.left, relation.right))
    stand_ins = {name for relation in relations for name, _ in relation.quantities}
    names = (field.symbols() | symbols_in(*sides) | {designer.goal.unknown}) - stand_ins
    for point in sample_points(names, field.conditions, 6):
        known = {name: evaluate(formula, point) for name, formula in earlier.items()}
        found.add(designer.find(field.conditions.complete({**point, **known}), earlier).formula)
    formula = found.pop()
    if found or formula is None:
        raise NoFormulaError(f"{designer.goal.unknown} has no one formula. Set 'forms: [numeric]'.")
    return formula


def question_of(
    spec: PartSpec, solver: Solver, images: Mapping[str, Formula], *, is_mirrored: bool
) -> Question:
    layout, asked, size = solver.layout, spec.asked, None
    with blamed_on(spec):
        if asked.kind is QuantityKind.SIZE:
            size = replaced(parse_formula(asked.key), images)
        else:
            subject, dot, rest = asked.key.partition(".")
            backward = "-".join(reversed(subject.split("-")))
            subject = backward if is_mirrored and backward in layout.beam_of else subject
            asked = solver.quantity(subject + dot + rest)
        directions = (layout.axis(segment).direction[0] for segment in asked.segments)
        runs_right = all(layout.field.sign(direction) == 1 for direction in directions)
        natural = solver_sense(asked, runs_right=runs_right)
        if is_end_moment(asked, spec.positive):
            natural = _sense_on_end(asked)
        allowed = (natural, SENSES[natural]) if natural else ()
        if spec.positive and spec.positive not in allowed:
            remedy = "Remove 'positive': it is a magnitude or follows the sign convention."
            remedy = f"Choose {listed(allowed, 'or')}." if natural else remedy
            raise InputError(f"{asked.key} cannot be positive '{spec.positive}'. {remedy}")
        varied = {*dict(spec.when), *([spec.goal.unknown] if spec.goal else [])} & images.keys()
        if varied and "symbolic" in spec.forms:
            raise InputError(f"it varies {listed(varied)}, which can have no 'symbolic' choices.")
    sense = spec.positive or natural
    return Question(
        spec=spec,
        asked=asked,
        sense=sense,
        sign=1 if sense == natural else -1,
        runs_right=runs_right,
        size=size,
        when={name: replaced(formula, images) for name, formula in spec.when},
        goal=spec.goal and rewritten(spec.goal, solver, images),
    )


def is_end_moment(asked: QuantityRef, sense: str | None) -> bool:
    """Whether a bending moment is asked for as the couple that acts on a member's end."""
    return (asked.kind, asked.component) == (QuantityKind.SECTION, "M") and sense in ("cw", "ccw")


def _sense_on_end(asked: QuantityRef) -> str:
    segment, *others = asked.segments
    if others:
        sides = listed((f"{asked.key}.{s.other_end(asked.subject)}" for s in asked.segments), "or")
        raise InputError(f"an end moment acts on one member. Name its side: {sides}.")
    return "cw" if segment.start == asked.subject else "ccw"


@contextmanager
def blamed_on(spec: PartSpec) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"part {spec.id}: {error.message}", spec.place) from None


def solver_sense(asked: QuantityRef, *, runs_right: bool) -> str | None:
    """The sense in which the solver counts it. None for a magnitude, a place or a shear.

    `runs_right` says that its segments do, so that "up" and "sagging" mean what they say.
    """
    if asked.wants_place or asked.which == "largest":
        return None
    match asked.kind:
        case QuantityKind.REACTION | QuantityKind.MOVEMENT:
            return sense_along(asked.component)
        case QuantityKind.LINK:
            return "tension"
        case (
            QuantityKind.SECTION
            | QuantityKind.FUNCTION
            | QuantityKind.EXTREME
            | QuantityKind.SHORTENING
        ):
            if asked.component in ("N", "force", "stress"):
                return "tension"
            level = {"M": "sagging", "v": "up"} if runs_right else {}
            return {"slope": "ccw", **level}.get(asked.component)
        case (
            QuantityKind.DIAGRAM
            | QuantityKind.DRAWING
            | QuantityKind.CONSTANT
            | QuantityKind.DEGREE
            | QuantityKind.INFLECTION
            | QuantityKind.SIZE
        ):
            return None
    assert_never(asked.kind)
