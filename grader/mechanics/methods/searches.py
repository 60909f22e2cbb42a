"""The steps to an extreme or an inflection point: the curve, the place, and the value there."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

from grader.expressions import dimensions as dim
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import to_text
from grader.expressions.tree import ZERO, Call, Formula, number
from grader.mechanics.algebra.calculus import at
from grader.mechanics.algebra.notation import signed
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.closed_forms import Root, root_at
from grader.mechanics.curves import CurvePiece, Station
from grader.mechanics.methods.context import LONG
from grader.mechanics.methods.equalities import Equality, Result, Steps
from grader.mechanics.methods.linear import Linear, term, times
from grader.mechanics.methods.symbols import Curve, QuantitySymbol
from grader.mechanics.methods.worked_structure import WorkedStructure
from grader.mechanics.model import Segment
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef
from grader.mechanics.results import places_of, vanishing_at

_CHECK_POINTS = 3
_SAME_ROOT = 1e-7


@dataclass(frozen=True)
class Search:
    quantity: QuantityRef
    segment: Segment
    point: str | None = None
    """The named point that was found, unless it is a root within the segment."""
    is_flat: bool = False
    is_alone: bool = True
    curves: Steps = ()
    vanishing: Equality | None = None
    place: Result | None = None


class Searcher:
    def __init__(self, working: WorkedStructure) -> None:
        self.working, self.context = working, working.context
        self._roots: dict[CurvePiece, dict[Formula, Root]] = {}
        self._at_root = cache(self._value_at)
        # Named now, so that no name depends on which student came first.
        for target in working.targets:
            if {*target.key.split(".")} & {"max", "min", "largest"}:
                self._place(target.key)

    def find(
        self, symbol: QuantitySymbol, ref: QuantityRef, values: Values
    ) -> tuple[Search, Steps]:
        places = places_of(self.context.solution, ref, values)
        spot, segment = places[0].start, places[0].start.segment
        search = Search(ref, segment, spot.point, places[0].end is not None, len(places) == 1)
        place = symbol if ref.wants_place else self._place(ref.key)
        if self._is_named_point(spot, ref, values):
            return search, self._at_point(symbol, ref, spot, values)
        root = self._root(spot, ref, values)
        if root:
            found = self._at_root(place, root, self.context.field.x, 1)
        else:
            found = _numerical(place, number(spot.x(values)))
        search = self._with_curves(replace(search, point=None, place=found), place)
        if ref.wants_place:
            return search, (found,)
        curve = self.context.curve(segment, _curve_name(ref), place)
        sign, working = self._scaled(symbol, ref, spot, values, curve)
        if root:
            return search, (self._at_root(symbol, root, spot.piece.function, sign, working),)
        return search, (_numerical(symbol, number(spot.value(values) * sign), working),)

    def _place(self, key: str) -> QuantitySymbol:
        curve = next(word for word in key.split(".") if "-" not in word)
        choices = [{"stress": "x_sigma", "slope": "x_theta"}.get(curve, f"x_{curve}"), "x_0"]
        return self.context.names.of(f"{key.removesuffix('.x')}.x", dim.LENGTH, choices)

    def _is_named_point(self, spot: Station, ref: QuantityRef, values: Values) -> bool:
        """Not if the point merely happens to lie at a root within one formula's range."""
        ends = self.context.region_of[spot.segment].ends
        if spot.point is None or spot.point in ends:
            return spot.point is not None
        vanishing = vanishing_at(spot, ref)
        return bool(Station(vanishing, spot.share).value(values)) or not vanishing.function

    def _with_curves(self, search: Search, place: QuantitySymbol) -> Search:
        ref, segment, working = search.quantity, search.segment, self.working
        is_heated = self.context.region_of[segment].first.thermal_curvature
        if ref.kind is QuantityKind.INFLECTION and not is_heated:
            curves, name, order = working.curve(segment, "M"), "M", 0
        else:
            component = "slope" if ref.kind is QuantityKind.INFLECTION else _curve_name(ref)
            curves = (*working.curve(segment, component), working.rate(segment, component))
            name, order = ("V", 0) if component == "M" else (component, 1)
        vanishing = (self.context.curve(segment, name, place, order), ZERO)
        return replace(search, curves=curves, vanishing=vanishing)

    def _at_point(
        self, symbol: QuantitySymbol, ref: QuantityRef, spot: Station, values: Values
    ) -> Steps:
        context, segment, point = self.context, spot.segment, spot.point or ""
        x = context.x_of(segment, point)
        if ref.wants_place:
            return (context.result(symbol, term(x)),)
        component = _curve_name(ref)
        curve = context.curve(segment, component, context.present(x))
        section = QuantityRef("", QuantityKind.SECTION, component, point, (segment,))
        steps = self.working.derive(curve, section)
        sign, working = self._scaled(symbol, ref, spot, values, curve)
        return (*steps, self._at_root(symbol, Root(x), spot.piece.function, sign, working))

    def _scaled(
        self, symbol: QuantitySymbol, ref: QuantityRef, spot: Station, values: Values, curve: Curve
    ) -> tuple[int, Formula]:
        """The answer's sign relative to the searched function, and the answer by the curve."""
        if ref.which != "largest":
            return symbol.sign, signed(curve, symbol.sign)
        working: Formula = Call("abs", curve)
        if ref.component == "stress" and (modulus := spot.segment.section.modulus):
            working = times(self.context.present(self.context.layout.ratio(modulus) ** -1), working)
        return symbol.sign * (-1 if spot.value(values) < 0 else 1), signed(working, symbol.sign)

    def _root(self, spot: Station, ref: QuantityRef, values: Values) -> Root | None:
        """None if the place has no formula worth printing."""
        field = self.context.field
        if self.working.curve(spot.segment, _curve_name(ref))[-1].is_long:
            return None
        x, known = spot.x(values), self._roots.setdefault(spot.piece, {})
        for formula, root in known.items():
            with suppress(ArithmeticError):
                if abs(evaluate(formula, values) / x - 1) < _SAME_ROOT:
                    return root
        vanishing = vanishing_at(spot, ref)
        root = root_at(spot, vanishing, values)
        if not root.exact or spot.point:
            # It rests on a share of the segment, and is a formula only if that share never changes.
            for point in field.points(_CHECK_POINTS):
                residue = abs(float(Station(vanishing, spot.share).value(point)))
                if residue > _SAME_ROOT * vanishing.shape(point).size:
                    return None
        return known.setdefault(field.formula(root.x), root)

    def _value_at(
        self, symbol: QuantitySymbol, root: Root, function: Ratio, sign: int, *working: Formula
    ) -> Result:
        context, value = self.context, at(function, root.x) * sign
        if root.exact:
            return context.result(symbol, term(value), *working)
        closed = context.present.rounded(value)
        if context.numeric and len(to_text(closed)) > LONG:
            return _numerical(symbol, context.field.formula(value), *working)
        return Result(symbol, working, closed, term(value))


def _curve_name(ref: QuantityRef) -> str:
    return "M" if ref.component in ("stress", "x") else ref.component


def _numerical(symbol: QuantitySymbol, closed: Formula, *working: Formula) -> Result:
    return Result(symbol, working, closed, Linear({}), is_long=True)
