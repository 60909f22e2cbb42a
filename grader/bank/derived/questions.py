"""A part as it is asked of one shape, and its answer in numbers or in symbols."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache, partial

from typing_extensions import assert_never

from grader.bank.derived.redundant_terms import redundant_terms, times
from grader.bank.files.goals import rewritten
from grader.bank.files.problem import PartSpec
from grader.bank.files.result_formulas import Results, is_same_in_a_mirror
from grader.errors import InputError, listed
from grader.expressions.conditions import sample_points
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.exactness import has_rounded_decimal
from grader.expressions.senses import DIRECTIONS, SENSES, sense_along
from grader.expressions.tree import (
    ZERO,
    Call,
    Formula,
    Symbol,
    substitute,
    sum_of,
    symbols_in,
    walk,
)
from grader.mechanics.algebra.conversion import to_ratio
from grader.mechanics.algebra.limits import limit_of
from grader.mechanics.algebra.notation import flat_terms, signed
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.closed_forms import NoFormulaError
from grader.mechanics.design import Designer, Goal
from grader.mechanics.model import points_along
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef
from grader.mechanics.results import formula_of, value_of
from grader.mechanics.solution import Solution
from grader.mechanics.solver import Released, Solver
from grader.mechanics.transforms import replaced, tidy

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
    """The answer in terms of the givens, a design's unknowns and the `results`."""
    when: Mapping[str, Formula]
    goal: Goal | None
    results: Results = ()
    redundants: tuple["Question", ...] = ()
    """Those in terms of which it is answered."""
    lets_go: Released = frozenset()
    engages: Released = frozenset()
    """The one-way connections whose state its own values change."""

    @cached_property
    def varied(self) -> set[str]:
        """The parameters that it gives other values."""
        return {*self.when, *dict(self.spec.limit), *([self.goal.unknown] if self.goal else [])}

    @property
    def is_plain(self) -> bool:
        """Whether it is a value of the structure as it stands."""
        return not (self.is_sketch or self.size or self.is_changed)

    @property
    def is_changed(self) -> bool:
        """Whether it is about a structure with some release or some other size."""
        return bool(self.when or self.spec.released or self.spec.limit or self.redundants)

    @property
    def has_variables(self) -> bool:
        return self.kind is QuantityKind.FUNCTION or bool(self.redundants)

    @cached_property
    def general(self) -> "Question":
        """Before any parameter is changed, or taken to a limit."""
        return replace(self, spec=replace(self.spec, limit=()), when={})

    @cached_property
    def opposite(self) -> "Question":
        """In the other limit."""
        limit = tuple((name, not grows) for name, grows in self.spec.limit)
        return replace(self, spec=replace(self.spec, limit=limit))

    @property
    def is_sketch(self) -> bool:
        """Whether it has no value, as it is drawn or else chosen among pictures or words."""
        is_chosen = self.spec.plot or self.spec.options or self.spec.table
        return self.kind in (QuantityKind.DIAGRAM, QuantityKind.DRAWING) or bool(is_chosen)

    @property
    def kind(self) -> QuantityKind:
        return self.asked.kind

    def solution(self, solver: Solver, released: Released) -> Solution:
        return solver.without(self.spec.released, (released - self.engages) | self.lets_go)

    def designer(self, solver: Solver) -> Designer:
        assert self.goal is not None
        return designer_of(self.solution(solver.seeking(self.goal.unknown), frozenset()), self.goal)

    def value(self, solver: Solver, released: Released, values: Values) -> Fraction:
        if self.goal:
            return self.designer(solver).find(values, {}).value
        if self.spec.limit:
            return evaluate(self.formula(solver, released), values)
        if self.when:
            changed = {name: evaluate(formula, values) for name, formula in self.when.items()}
            values = solver.field.conditions.complete({**values, **changed})
        solution = self.solution(solver, released)
        if self.size:
            found = {n: value_of(solution, solver.quantity(q.key), values) for n, q in self.results}
            return evaluate(self.size, {**values, **found})
        value = value_of(solution, self.asked_of(solver), values)
        return value if self.sign > 0 else -value

    def formula(self, solver: Solver, released: Released = frozenset()) -> Formula:
        return _formula(self, solver, released)

    def terms(self, solver: Solver, released: Released = frozenset()) -> list[Formula]:
        """Of an answer in terms of redundants: that of the loads, and then that of each."""
        return _terms(self, solver, released)

    def asked_of(self, solver: Solver) -> QuantityRef:
        return solver.quantity(self.asked.key)


@lru_cache(maxsize=8192)
def _formula(question: Question, solver: Solver, released: Released) -> Formula:
    layout, field = solver.layout, solver.field
    if question.goal:
        return general_finding(question.designer(solver), {})
    if question.redundants:
        return sum_of(flat_terms(question.terms(solver, released)))
    solution = question.solution(solver, released)
    if question.size:
        results = {n: formula_of(solution, solver.quantity(q.key)) for n, q in question.results}
        formula = substitute(question.size, results)
    else:
        results, formula = {}, formula_of(solution, question.asked_of(solver))
    if question.size or question.when or question.spec.limit:
        ratio = to_ratio(field, substitute(field.conditions.expand(formula), question.when))
        for name, grows in question.spec.limit:
            ratio = limit_of(ratio, name, grows=grows)
        is_rounded = any(map(has_rounded_decimal, results.values()))
        formula = layout.present.rounded(ratio) if is_rounded else layout.present(ratio)
    return signed(formula, question.sign)


@lru_cache(maxsize=4096)
def _terms(question: Question, solver: Solver, released: Released) -> list[Formula]:
    field, redundants = solver.field, question.redundants
    keys = tuple(own.asked.key for own in redundants)
    of_result = partial(redundant_terms, solver, released, keys)
    if size := question.size:
        columns = {name: of_result(solver.quantity(own.key)) for name, own in question.results}

        def row(case: int | None) -> Ratio:
            images = {
                n: ZERO if case is None else field.formula(c[case]) for n, c in columns.items()
            }
            return to_ratio(field, field.conditions.expand(substitute(size, images)))

        ratios = [row(0), *(row(case) - row(None) for case in range(1, len(keys) + 1))]
    else:
        ratios = [ratio * question.sign for ratio in of_result(question.asked_of(solver))]
    terms = [solver.layout.present(ratios[0])]
    for own, ratio in zip(redundants, ratios[1:], strict=True):
        terms.append(times(Symbol(own.spec.id), solver.layout.present(ratio * own.sign)))
    return terms


def general_finding(designer: Designer, earlier: Mapping[str, Formula]) -> Formula:
    """The formula for an unknown, which must be the same wherever the symbols lie."""
    field, relations, found = designer.solution.field, designer.goal.relations, set()
    sides = (side for relation in relations for side in (relation.left, relation.right))
    stand_ins = {name for relation in relations for name, _ in relation.quantities}
    names = (field.symbols() | symbols_in(*sides) | {designer.goal.unknown}) - stand_ins
    for point in sample_points(names, field.conditions, 6):
        known = {name: evaluate(formula, point) for name, formula in earlier.items()}
        values = field.conditions.complete({**point, **known})
        try:
            found.add(designer.find_exactly(values, earlier).formula)
        except NoFormulaError as error:
            remedy = "If that depends on the sizes of the symbols, narrow them with 'assume'."
            raise NoFormulaError(f"{error.message} {remedy}") from None
    formula = found.pop()
    if found or formula is None:
        raise NoFormulaError(f"{designer.goal.unknown} has no one formula. Set 'forms: [numeric]'.")
    return formula


def question_of(
    spec: PartSpec, solver: Solver, images: Mapping[str, Formula], *, is_mirrored: bool
) -> Question:
    layout, asked, size = solver.layout, spec.asked, None
    with blamed_on(spec):
        if open_ones := [key for key in spec.released if key in solver.state().undetermined]:
            raise InputError(f"{open_ones[0]} is undetermined, so it cannot be released.")
        if asked.kind is QuantityKind.SIZE:
            size = spec.formula and _as_drawn(spec, solver, is_mirrored)
            size = size and (substitute if spec.results else replaced)(size, images)
        else:
            subject, dot, rest = asked.key.partition(".")
            if asked.kind in (QuantityKind.FUNCTION, QuantityKind.CONSTANT):
                subject = _run_in(spec, solver)
            elif is_mirrored and (back := "-".join(subject.split("-")[::-1])) in layout.beam_of:
                subject = back
            asked = solver.quantity(subject + dot + rest)
            is_corner = len({layout.beam_of[segment.name] for segment in asked.segments}) == 2
            if is_mirrored and is_corner and rest == "moment" and not asked.segments[2:]:
                # A column keeps its direction and a girder does not, so their signs now differ.
                asked = solver.quantity(f"{asked.key}.{asked.segments[0].other_end(subject)}")
        runs_right = layout.runs_right(asked.segments)
        natural = solver_sense(asked, runs_right=runs_right)
        if is_end_moment(asked, spec.positive):
            natural = _sense_on_end(asked)
        if size:  # Its author says what its sign means.
            natural = spec.positive
        allowed = (natural, SENSES[natural]) if natural else ()
        if spec.positive and spec.positive not in allowed:
            remedy = "Remove 'positive': it is a magnitude or follows the sign convention."
            remedy = f"Choose {listed(allowed, 'or')}." if natural else remedy
            raise InputError(f"{asked.key} cannot be positive '{spec.positive}'. {remedy}")
        varied = {*dict(spec.when), *([spec.goal.unknown] if spec.goal else [])} & images.keys()
        if varied and "symbolic" in spec.forms:
            raise InputError(f"it varies {listed(varied)}, which can have no 'symbolic' choices.")
        for name, _ in spec.limit:
            if "symbolic" in spec.forms and name in {*images, *symbols_in(*images.values())}:
                raise InputError(f"its limit is in {name}, which no 'symbolic' choice may have.")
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
        results=tuple((name, solver.quantity(own.key)) for name, own in spec.results),
        redundants=tuple(
            question_of(own, solver, images, is_mirrored=is_mirrored) for own in spec.in_terms_of
        ),
    )


def _run_in(spec: PartSpec, solver: Solver) -> str:
    """The stretch of a function of x, in the direction of a beam that may be mirrored."""
    start, *inner, end = points_along(spec.asked.segments)
    for key in (*spec.released, *(own.asked.key for own in spec.in_terms_of)):
        if (point := key.partition(".")[0]) in inner:
            raise InputError(f"releasing {key} breaks the formula at {point}. Ask for each side.")
    return (
        f"{start}-{end}"
        if spec.asked.segments[0].name in solver.layout.beam_of
        else f"{end}-{start}"
    )


def _as_drawn(spec: PartSpec, solver: Solver, is_mirrored: bool) -> Formula:
    """The author's formula, changed for a mirror image so that it means what its words say."""
    layout, formula = solver.layout, spec.formula
    assert formula is not None
    if not (is_mirrored and spec.results):
        return formula
    for asked in (solver.quantity(own.key) for _, own in spec.results):
        is_upright = any(not layout.axis(segment).direction[0] for segment in asked.segments)
        if is_upright and asked.component in ("M", "V", "v") and not asked.is_magnitude:
            raise InputError(f"{asked.key} changes in a mirror image. Remove 'mirror: true'.")
    way = DIRECTIONS[spec.positive] if spec.positive else None
    turned = {name: -Symbol(name) for name, asked in spec.results if asked.turns_in_a_mirror}
    sign = -1 if way and (way.turn or way.vector[0]) else 1
    if sign > 0 and is_same_in_a_mirror(formula, spec.results):
        return formula
    return _tidied(signed(substitute(formula, turned), sign))


def _tidied(formula: Formula) -> Formula:
    """An absolute value must stay as it is, as `tidy` takes every symbol to be positive."""
    return formula if any(isinstance(node, Call) for node in walk(formula)) else tidy(formula)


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
