"""The formula or the value of any quantity, from a solution."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

from typing_extensions import assert_never

from grader.errors import InputError, listed
from grader.expressions.evaluation import RatioFunction, Values, evaluate, ratio_function
from grader.expressions.tree import Formula, symbols_in
from grader.mechanics.algebra.calculus import antiderivative, at, derivative
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.closed_forms import NoFormulaError, Root, root_at
from grader.mechanics.curves import CurvePiece, Extreme, Place, Station, extreme, sign_changes
from grader.mechanics.model import Segment
from grader.mechanics.quantity_ref import Nature, QuantityRef
from grader.mechanics.quantity_ref import QuantityKind as Kind
from grader.mechanics.solution import Solution

_CHECK_POINTS = 48
_SAME_VALUE = 3e-5


def value_of(solution: Solution, ref: QuantityRef, values: Values) -> Fraction:
    """In newtons, metres and radians. For a function of x, `values` includes x."""
    if ref.wants_place:
        return _spot(solution, ref, values).x(values)
    if ref.kind is Kind.EXTREME:
        return _extreme(solution, ref, values).value
    return Fraction(*_plain_function(solution, ref)(values))


def formula_of(solution: Solution, ref: QuantityRef, values: Values | None = None) -> Formula:
    """The printed formula. If an extreme's place depends on the symbols, `values` choose it."""
    if ref.nature is Nature.SEARCHED:
        return _general_formula(solution, ref, values)
    if ref.kind in (Kind.REACTION, Kind.MOVEMENT, Kind.FUNCTION):
        return solution.formula(ref.key)
    return solution.layout.present(ratio_of(solution, ref))


@lru_cache(maxsize=4096)
def _plain_function(solution: Solution, ref: QuantityRef) -> RatioFunction:
    return ratio_function(solution.field.formula(ratio_of(solution, ref)))


def ratio_of(solution: Solution, ref: QuantityRef) -> Ratio:
    """For any quantity but an extreme or an inflection point."""
    match ref.kind:
        case Kind.LINK if ref.component == "stress":
            area = _size(solution, solution.structure.link[ref.subject].area)
            return solution.ratio(f"{ref.subject}.N") / area
        case Kind.REACTION | Kind.MOVEMENT | Kind.LINK | Kind.FUNCTION:
            return solution.ratio(ref.key)
        case Kind.DEGREE:
            return solution.field.number(solution.degree)
        case Kind.CONSTANT:
            return _constant(solution, ref)
        case Kind.SECTION:
            return _at_section(solution, ref)
        case Kind.SHORTENING:
            return _shortening(solution, ref)
        case Kind.DIAGRAM | Kind.DRAWING:
            raise InputError(f"'{ref.key}' is a drawing, which only a problem's part can ask for.")
        case Kind.EXTREME | Kind.INFLECTION | Kind.SIZE:
            return solution.ratio(ref.key)  # Refuses it, as it has no one formula.
    assert_never(ref.kind)


@lru_cache(maxsize=4096)
def pieces(
    solution: Solution, component: str, segments: tuple[Segment, ...]
) -> tuple[CurvePiece, ...]:
    """`component` is V, M, slope, v, N, stress or curvature."""

    def function(segment: Segment) -> Ratio:
        if component == "stress":
            return solution.ratio(f"{segment.name}.M") / _size(solution, segment.section.modulus)
        if component == "curvature":
            return derivative(solution.ratio(f"{segment.name}.slope"))
        return solution.ratio(f"{segment.name}.{component}")

    return tuple(CurvePiece(solution.members[part.name], function(part)) for part in segments)


def _curve(solution: Solution, ref: QuantityRef) -> tuple[CurvePiece, ...]:
    component = "curvature" if ref.kind is Kind.INFLECTION else ref.component
    return pieces(solution, component, ref.segments)


def places_of(solution: Solution, ref: QuantityRef, values: Values) -> Sequence[Place]:
    """Every place of an extreme, or the one of an inflection point."""
    if ref.kind is not Kind.INFLECTION:
        return _extreme(solution, ref, values).places
    places = sign_changes(_curve(solution, ref), values)
    if len(places) < int(ref.which):
        raise NoFormulaError(f"'{ref.key}' does not exist: there are {len(places)} in all.")
    return [places[int(ref.which) - 1]]


def _extreme(solution: Solution, ref: QuantityRef, values: Values) -> Extreme:
    exact = tuple((name, *value.as_integer_ratio()) for name, value in values.items())
    return _remembered_extreme(_curve(solution, ref), ref.which, exact)


@lru_cache(maxsize=64)
def _remembered_extreme(
    curve: tuple[CurvePiece, ...], which: str, exact: tuple[tuple[str, int, int], ...]
) -> Extreme:
    """One draw needs the same extreme for its key, its place, its direction and its mistakes."""
    return extreme(curve, which, {name: Fraction(top, bottom) for name, top, bottom in exact})


def ratio_near(solution: Solution, ref: QuantityRef, values: Values) -> Ratio:
    """Exactly, in the form that holds near these values."""
    if ref.nature is not Nature.SEARCHED:
        return ratio_of(solution, ref)
    root, ratio = _searched(solution, ref, values)
    if not root.exact:
        raise NoFormulaError(f"'{ref.key}' has no closed form.")
    return ratio


def _general_formula(solution: Solution, ref: QuantityRef, values: Values | None) -> Formula:
    """The formula found near one point, once it has been borne out at many others.

    With `values`, the formula need only hold where those symbols have those values.
    """
    field = solution.field
    settled = field.symbols() <= set(values or ()) or _only_scaled(_curve(solution, ref))
    points = field.points(1 if settled else _CHECK_POINTS, values)
    root, ratio = _searched(solution, ref, points[0])
    formula = root.formula(solution.layout, ratio)
    for point in points:
        if not gives(formula, point, value_of(solution, ref, point), _SAME_VALUE):
            raise NoFormulaError(
                f"'{ref.key}' has no one formula: where it occurs depends on the sizes of the "
                "symbols. Narrow them with 'assume', give them as multiples of one another, or "
                "ask for it with numbers only."
            )
    return formula


def gives(formula: Formula, values: Values, expected: Fraction, tolerance: float) -> bool:
    """False too where the formula has no value."""
    with suppress(ArithmeticError, KeyError):
        return abs(evaluate(formula, values) - expected) <= tolerance * abs(expected)
    return False


def _only_scaled(curve: Sequence[CurvePiece]) -> bool:
    """Whether the symbols only stretch the curve by a positive factor, and so move nothing."""
    field = curve[0].function.field
    used = sorted(set().union(*(piece.local.generators() for piece in curve)))
    symbolic = [index for index in used if symbols_in(field.generators[index]) - {"x"}]
    scales = {powers for piece in curve for powers in piece.local.by_powers(symbolic)}
    return (
        len(scales) <= 1
        and not any(piece.local.bottom for piece in curve)
        and all(field.obvious_sign(field.numbered(index)) == 1 for index in symbolic)
    )


def vanishing_at(spot: Station, ref: QuantityRef) -> CurvePiece:
    """The curve of which an inner extreme or an inflection point is a root."""
    return spot.piece if ref.kind is Kind.INFLECTION else spot.piece.rate


def _searched(solution: Solution, ref: QuantityRef, values: Values) -> tuple[Root, Ratio]:
    """The place that was found with these values, and the answer that it gives."""
    spot = _spot(solution, ref, values)
    root = root_at(spot, vanishing_at(spot, ref), values)
    if ref.wants_place:
        return root, root.x
    sign = -1 if ref.which == "largest" and spot.value(values) < 0 else 1
    return root, at(spot.piece.function, root.x) * sign


def _spot(solution: Solution, ref: QuantityRef, values: Values) -> Station:
    places = places_of(solution, ref, values)
    if ref.wants_place and (len(places) > 1 or places[0].end):
        segments = listed(dict.fromkeys(place.start.segment.name for place in places))
        raise NoFormulaError(
            f"'{ref.key}' has no single answer: it occurs at more than one place ({segments}). "
            "Ask about a shorter stretch, as in A-B.M.max.x, or ask only for the value."
        )
    return places[0].start


def _size(solution: Solution, formula: Formula | None) -> Ratio:
    assert formula is not None, "reading the quantity's name checks for it"
    return solution.layout.ratio(formula)


def _constant(solution: Solution, ref: QuantityRef) -> Ratio:
    """The constant of integration, taken term by term, of V, M, EI*slope or EI*v."""
    function = solution.ratio(f"{ref.subject}.{ref.component}")
    if ref.component in ("slope", "v"):
        function *= solution.members[ref.subject].rigidity
    return function - antiderivative(derivative(function))


def _at_section(solution: Solution, ref: QuantityRef) -> Ratio:
    sides = {}
    for segment in ref.segments:
        function = solution.ratio(f"{segment.name}.{ref.component}")
        x = solution.layout.axis(segment).distance[ref.subject]
        sides[segment.other_end(ref.subject)] = at(function, x)
    first, *others = sides.values()
    if not all(solution.field.is_zero(other - first) for other in others):
        options = listed((f"{ref.key}.{toward}" for toward in sides), "or")
        raise InputError(f"'{ref.key}' jumps at {ref.subject}. Name the side: {options}.")
    return first


def _shortening(solution: Solution, ref: QuantityRef) -> Ratio:
    """Half the integral of the squared slope, or what it takes to stretch the beam by as much."""
    field = solution.field
    members = [solution.members[segment.name] for segment in ref.segments]
    shortening = field.zero
    for member in members:
        primitive = antiderivative(solution.ratio(f"{member.segment.name}.slope") ** 2)
        shortening += (at(primitive, member.end) - at(primitive, member.start)) / 2
    if ref.component == "shortening":
        return shortening
    sections = [segment.section for segment in ref.segments]
    # The stress in a uniform beam does not depend on its area, which then need not be given.
    needs_area = ref.component == "force" or len(set(sections)) > 1
    areas = [_size(solution, section.area) if needs_area else field.one for section in sections]
    flexibility = field.zero
    for member, section, area in zip(members, sections, areas, strict=True):
        modulus = member.rigidity / _size(solution, section.inertia)
        flexibility += (member.end - member.start) / (modulus * area)
    if ref.component == "force":
        return shortening / flexibility
    if not all(field.is_zero(area - areas[0]) for area in areas):
        raise InputError(f"'{ref.key}' differs between the steps. Ask for shortening.force.")
    return shortening / flexibility / areas[0]
