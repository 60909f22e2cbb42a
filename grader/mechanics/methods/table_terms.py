"""A load on a bay, recognised as cases of the table, and put into their formulas."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from grader.expressions.senses import DIRECTIONS
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import ONE, Formula, Negative, Symbol, substitute, symbols_in
from grader.mechanics.algebra.calculus import at, derivative, waves_in
from grader.mechanics.algebra.conversion import to_ratio
from grader.mechanics.algebra.notation import bracketed, factors_of, signed
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.loads import Couple, Distributed, Force, Gradient
from grader.mechanics.methods.bays import Bay, BayLoad
from grader.mechanics.methods.context import MethodContext
from grader.mechanics.methods.linear import magnitude
from grader.mechanics.methods.symbols import Derived
from grader.mechanics.methods.table import MIDSPAN, TableCase, table_cases
from grader.mechanics.model import Segment
from grader.mechanics.solution import Solution

_KINDS = {"force": Force, "couple": Couple, "distributed": Distributed}
_ARCS = {
    (False, "v"): "kappa*x^2/2",
    (False, "slope"): "kappa*x",
    (True, "v"): "-kappa*x*(L - x)/2",
    (True, "slope"): "kappa*(x - L/2)",
}
"""By whether the bay is a simple beam: v'' = kappa, integrated to fit its supports."""


@dataclass(frozen=True, eq=False)
class Fit:
    """`bay` runs from the table's A to its B, and `load` is `size` times the table's."""

    case: TableCase
    bay: Bay
    load: BayLoad
    size: Ratio
    inner: str = ""
    """The point that is the table's C."""
    is_piece: bool = False
    """Whether the real load is the sum of this one and another."""


@dataclass(frozen=True, eq=False)
class TableTerm:
    fit: Fit
    place: str
    """In the table's beam: a point, midspan, or a segment whose curve is used."""
    formula: Formula
    """The table's, without any leading minus sign."""
    images: Mapping[str, Formula]
    """What stands for each of its symbols."""
    sign: int
    """1 if the formula gives a movement toward the beam's normal, or counterclockwise."""
    put_in: Formula
    value: Ratio
    """With that sign."""


@dataclass(frozen=True, eq=False)
class Arc:
    """What an even curvature, kappa, from a temperature difference does to a bay."""

    curvature: Formula
    formula: Formula
    """In kappa, the bay's length L, and x from its first point."""
    images: Mapping[str, Formula]
    put_in: Formula
    value: Ratio


def _is_plain(product: Formula) -> bool:
    return all(isinstance(factor, Symbol) for factor in factors_of(product))


class Table:
    def __init__(self, context: MethodContext) -> None:
        self.context, self.field = context, context.field

    def fits(self, bay: Bay, load: BayLoad) -> list[Fit] | None:
        """One case, or two that add up to the load. None if the table has none."""
        if fit := self._fit(bay, load):
            return [fit]
        found = [self._fit(bay, piece) for piece in self._pieces(bay, load)]
        if not found or None in found:
            return None
        return [replace(fit, is_piece=True) for fit in found if fit]

    def term(
        self, fit: Fit, component: str, where: str | Segment, redundant: Derived | None
    ) -> TableTerm:
        """v or slope at a point of the bay, or along one of its segments."""
        bay, case, present = fit.bay, fit.case, self.context.present
        length = self._along(bay, bay.points[-1])
        sizes = {"L": length, "x": self._along(bay, where)}
        if fit.inner:
            sizes |= {"a": (inner := self._along(bay, fit.inner)), "b": length - inner}
        sizes["EI"] = self.context.solver.members[bay.segments[0].name].rigidity
        place = self._place(fit, component, where)
        formula = case.formula(place, component)
        sign, amount = magnitude(present, fit.size, redundant)
        if isinstance(formula, Negative):
            formula, sign = -formula, -sign
        way = bay.way if component == "slope" else 1
        used = symbols_in(formula)
        images = {name: present(size) for name, size in sizes.items() if name in used}
        exact = {name: self.field.formula(size) for name, size in sizes.items()}
        unit = substitute(case.formula(place, component), {**exact, case.amplitude: ONE})
        images = {case.amplitude: amount, **images}
        shown = {n: f if n == "EI" and _is_plain(f) else bracketed(f) for n, f in images.items()}
        put_in, value = substitute(formula, shown), to_ratio(self.field, unit) * fit.size * way
        return TableTerm(fit, place, formula, images, sign * way, signed(put_in, sign * way), value)

    def arc(self, bay: Bay, solution: Solution, component: str, where: str | Segment) -> Arc | None:
        heat = solution.members[bay.segments[0].name].thermal_curvature
        sizes = {"L": self._along(bay, bay.points[-1]), "x": self._along(bay, where)}
        formula = parse_formula(_ARCS[bay.is_simple, component])
        formula = signed(formula, bay.way if component == "slope" else 1)
        exact = {name: self.field.formula(size) for name, size in {**sizes, "kappa": heat}.items()}
        if not (value := to_ratio(self.field, substitute(formula, exact))):
            return None
        first, *others = solution.structure.loads_of(Gradient)
        curvature = first.alpha * (first.bottom - first.top) / first.depth
        curvature = self.context.present(heat) if others else curvature
        images = {n: self.context.present(s) for n, s in sizes.items() if n in symbols_in(formula)}
        shown = {name: bracketed(image) for name, image in {**images, "kappa": curvature}.items()}
        return Arc(curvature, formula, images, substitute(formula, shown), value)

    def _place(self, fit: Fit, component: str, where: str | Segment) -> str:
        bay = fit.bay
        if isinstance(where, Segment):
            index = bay.segments.index(where) + 1
        elif where in (ends := {bay.points[0]: "A", bay.points[-1]: "B"}):
            return ends[where]
        elif component == "v" and where == fit.inner:
            return "C"
        else:
            index = bay.points.index(where)
            if component == "v" and bay.is_simple and not fit.inner and self._is_middle(bay, where):
                return MIDSPAN
        if not fit.inner:
            return "A-B"
        return "A-C" if index <= bay.points.index(fit.inner) else "C-B"

    def _along(self, bay: Bay, where: str | Segment) -> Ratio:
        """The table's x, at a point or in terms of the beam's x."""
        distance = self.context.layout.axis(bay.segments[0]).distance
        x = self.field.x if isinstance(where, Segment) else distance[where]
        return (x - distance[bay.points[0]]) * bay.way

    def _is_middle(self, bay: Bay, point: str) -> bool:
        return self.field.is_zero(self._along(bay, point) * 2 - self._along(bay, bay.points[-1]))

    def _fit(self, bay: Bay, load: BayLoad) -> Fit | None:
        for case in sorted(table_cases(), key=lambda case: case.inner == "a"):
            if case.is_simple == bay.is_simple and isinstance(case.load, _KINDS[load.kind]):
                for side in (bay, bay.turned()) if bay.is_simple else (bay,):
                    if fit := self._as_case(case, side, load):
                        return fit
        return None

    def _as_case(self, case: TableCase, bay: Bay, load: BayLoad) -> Fit | None:
        own, points = case.load, sorted(load.points, key=bay.points.index)
        ends = {bay.points[0]: "A", bay.points[-1]: "B"}
        if tuple(ends.get(point, "C") for point in points) != own.points:
            return None
        inner = points[-1] if case.inner else ""
        if case.inner == "L/2" and not self._is_middle(bay, inner):
            return None
        if isinstance(own, Force | Couple):
            way = DIRECTIONS[own.direction]
            return Fit(case, bay, load, load.size * (way.vector[1] + way.turn * bay.way), inner)
        shape = case.solution.members[case.solution.structure.segments[0].name].load
        if bool(waves_in(shape)) != bool(waves_in(load.size)):
            return None
        images = {"L": self._along(bay, bay.points[-1]), "x": self._along(bay, bay.segments[0])}
        exact = {name: self.field.formula(size) for name, size in images.items()}
        formula = substitute(case.solution.field.formula(shape), {**exact, case.amplitude: ONE})
        unit = to_ratio(self.field, formula)
        first, last = (self.context.x_of(bay.segments[0], point) for point in points)
        size = at(load.size, (first + last) / 2) / at(unit, (first + last) / 2)
        is_alike = self.field.is_zero(load.size - unit * size)
        return Fit(case, bay, load, size, inner) if is_alike else None

    def _pieces(self, bay: Bay, load: BayLoad) -> Iterator[BayLoad]:
        """A patch as one uniform load less another; a trapezoid as a rectangle and a triangle."""
        if load.kind != "distributed":
            return
        root, (near, far) = bay.points[0], load.points
        if not derivative(load.size) and near != root:
            yield BayLoad(load.kind, (root, far), load.size)
            yield BayLoad(load.kind, (root, near), -load.size)
        elif near == root and not waves_in(load.size):
            level = at(load.size, self.context.x_of(bay.segments[0], root))
            yield from (replace(load, size=size) for size in (level, load.size - level))
