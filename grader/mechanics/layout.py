"""A structure's exact geometry: where each point lies along its beam, and in what order."""

from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from grader.errors import InputError
from grader.expressions.conditions import Conditions, Inequality
from grader.expressions.evaluation import Values
from grader.expressions.senses import DIRECTIONS
from grader.expressions.tree import ZERO, Formula, Symbol, substitute, symbols_in, walk
from grader.mechanics.algebra.conversion import cosine, sine, square_root, to_ratio
from grader.mechanics.algebra.field import Field
from grader.mechanics.algebra.presentation import Interval, Presenter
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.angles import radians
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.loads import Force
from grader.mechanics.model import Beam, Segment, Structure, Support

Vector = tuple[Ratio, Ratio]


@dataclass(frozen=True)
class Axis:
    """A beam's line: its unit vector, and each point's distance x from the first."""

    direction: Vector
    distance: dict[str, Ratio]

    @property
    def normal(self) -> Vector:
        """To the left of the direction."""
        return (-self.direction[1], self.direction[0])


@dataclass(frozen=True)
class Order:
    """`before` comes before `after` on the beam wherever `holds` does."""

    beam: Beam
    before: str
    after: str
    holds: Inequality


class Layout:
    """`values` only settle which way a beam runs, where its symbols leave that open."""

    def __init__(
        self, structure: Structure, conditions: Conditions, values: Values | None = None
    ) -> None:
        self.structure = structure
        self._written_out = _definitions_to_write_out(structure, conditions)
        symbols, loads = self._symbols_in_print_order(conditions)
        self.field = field = Field(symbols, conditions)
        self._ratio = cache(lambda size: to_ratio(field, substitute(size, self._written_out)))
        if conditions.assume and not field.allows():
            shown = "; ".join(map(str, conditions.assume))
            raise InputError(
                f"no positive values satisfy all of 'assume' ({shown}). Remove one, or list the "
                "symbols that may be negative under 'signed'.",
                structure.place,
            )
        self.position = {
            point.name: (self.ratio(point.x, point.place), self.ratio(point.y, point.place))
            for point in structure.points
        }
        self.orders: list[Order] = []
        self.axes = {beam: self._axis(beam, values or {}) for beam in structure.beams}
        self._assume_order()
        self._ratio.cache_clear()  # The order may settle the sign within a root or an abs.
        self.beam_of = {segment.name: beam for beam in structure.beams for segment in beam.segments}
        self._axis_of = {name: self.axes[beam] for name, beam in self.beam_of.items()}
        self.present = Presenter(field, loads)

    def ratio(self, formula: Formula, place: str = "") -> Ratio:
        try:
            return self._ratio(formula)
        except InputError as error:
            raise InputError(error.message, place) from None

    def vector(self, force: Force) -> Vector:
        size, (right, up) = self.ratio(force.size, force.place), DIRECTIONS[force.direction].vector
        return size * right, size * up

    def surface_normal(self, roller: Support) -> Vector:
        """The way in which a roller with an angle pushes."""
        assert roller.angle is not None
        if defined := symbols_in(roller.angle) & self.field.conditions.definitions.keys():
            raise InputError(
                f"the angle of roller {roller.at} uses {min(defined)}, which is under 'define'. "
                "Write the angle out in the roller's own entry.",
                roller.place,
            )
        angle = self.ratio(radians(roller.angle), roller.place)
        return -sine(angle), cosine(angle)

    def axis(self, segment: Segment) -> Axis:
        return self._axis_of[segment.name]

    def runs_right(self, segments: Iterable[Segment]) -> bool:
        return all(self.field.sign(self.axis(own).direction[0]) == 1 for own in segments)

    def length(self, beam: Beam) -> Ratio:
        return self.axes[beam].distance[beam.through[-1]]

    def interval(self, segment: Segment) -> Interval:
        distance = self.axis(segment).distance
        return distance[segment.start], distance[segment.end]

    def offset(self, start: str, end: str) -> Vector:
        (x0, y0), (x1, y1) = self.position[start], self.position[end]
        return x1 - x0, y1 - y0

    def way(self, vector: Vector) -> str:
        """Right, left, up or down. Empty for a slope, or if that depends on the symbols."""
        signs = tuple(map(self.field.sign, vector))
        ways = ("right", "left", "up", "down")
        return next((way for way in ways if DIRECTIONS[way].vector == signs), "")

    def distance(self, start: str, end: str) -> Ratio:
        dx, dy = self.offset(start, end)
        return square_root(dx * dx + dy * dy)

    def _symbols_in_print_order(self, conditions: Conditions) -> tuple[list[str], list[str]]:
        """Loads, then stiffnesses, then lengths, then settlements and temperatures: q*L^4/(E*I).

        Also the symbols that only scale a load or an imposed movement.
        """

        def names(*items: object) -> list[str]:
            nodes = (n for f in formulas_in(items) for n in walk(substitute(f, self._written_out)))
            return list(dict.fromkeys(n.name for n in nodes if isinstance(n, Symbol)))

        structure = self.structure
        lengths = names(structure.points)
        lengths += [n for n, f in conditions.definitions.items() if symbols_in(f) <= {*lengths}]
        lengths.sort(key=lambda name: (not name.islower(), name))
        stiffnesses = names(
            *((segment.rigidity, segment.axial_rigidity) for segment in structure.segments),
            *((link.axial_rigidity, link.k, link.area) for link in structure.links),
            *((support.k, support.k_rotation) for support in structure.supports),
            *(segment.section for segment in structure.segments),
        )
        forces = names(*(load for load in structure.loads if not load.is_thermal))
        imposed = names(structure.loads, structure.supports, structure.links)
        fixed = {"x", *lengths, *stiffnesses, *structure.angle_symbols}
        first = [name for name in forces if name not in fixed]
        first += [name for name in stiffnesses if name not in lengths]
        order = [name for name in dict.fromkeys([*first, *lengths, *imposed]) if name != "x"]
        return order, [name for name in order if name not in fixed]

    def _axis(self, beam: Beam, values: Values) -> Axis:
        field, first, last = self.field, beam.through[0], beam.through[-1]
        dx, dy = self.offset(first, last)
        if field.is_zero(dx) and field.is_zero(dy):
            raise _out_of_order(beam, first, last, same_place=True)
        offsets = {name: self.offset(first, name) for name in beam.through}
        for name, (across, up) in offsets.items():
            if not field.is_zero(across * dy - up * dx):
                raise InputError(
                    f"point {name} is off the straight line from {first} to {last}. Move it, or "
                    "give each straight member its own entry under 'beams'.",
                    beam.place,
                )
        main = 1 if field.is_zero(dx) else 0
        along = {name: offset[main] for name, offset in offsets.items()}
        if field.is_zero(dx) or field.is_zero(dy):
            sense = field.number(self._sense(list(along.values()), values))
            direction = (field.zero, sense) if main else (sense, field.zero)
            progress = distance = {name: run * sense for name, run in along.items()}
        else:
            length = self.distance(first, last)
            direction = (dx / length, dy / length)
            progress = {name: run / dx for name, run in along.items()}
            distance = {name: share * length for name, share in progress.items()}
        self.orders += self._orders(beam, progress)
        return Axis(direction, distance)

    def _sense(self, along: list[Ratio], values: Values) -> int:
        """Whether a level beam runs right, or an upright one up (1), or the other way (-1)."""
        field = self.field
        steps = [end - start for start, end in pairwise(along)]
        for step in (along[-1], *steps):
            if sign := field.obvious_sign(step):
                return sign
        if symbols_in(field.formula(along[-1])) <= values.keys():
            return -1 if field.value(along[-1], values) < 0 else 1
        return 1 if field.allows(*(Inequality(ZERO, field.formula(s)) for s in steps)) else -1

    def _orders(self, beam: Beam, progress: dict[str, Ratio]) -> Iterator[Order]:
        for before, after in pairwise(beam.through):
            step = progress[after] - progress[before]
            sign = self.field.obvious_sign(step)
            if sign is None:
                yield Order(beam, before, after, _inequality(step))
            elif sign <= 0:
                raise _out_of_order(beam, before, after, same_place=sign == 0)

    def _assume_order(self) -> None:
        field, inequalities = self.field, [order.holds for order in self.orders]
        if inequalities and not field.allows(*inequalities):
            for count, order in enumerate(self.orders, 1):
                if not field.allows(*inequalities[:count]):
                    raise _out_of_order(order.beam, order.before, order.after)
        field.conditions = field.conditions.assuming(*inequalities)

    def check_order(self, values: Values) -> None:
        for order in self.orders:
            if (rule := order.holds).is_broken_by(values):
                raise InputError(
                    f"with these values points {order.before} and {order.after} are out of order: "
                    f"the beam needs {rule}. Change the values, or the order in 'through'.",
                    order.beam.place,
                )


def layout_for(layout: Layout, structure: Structure) -> Layout:
    """For the same points and beams. It keeps the field, so that results can be added."""
    changed = copy(layout)
    changed.structure = structure
    return changed


def _inequality(positive: Ratio) -> Inequality:
    """`0 < L - a` as `a < L`."""
    if positive.bottom:
        return Inequality(ZERO, positive.field.formula(positive))
    present = Presenter(positive.field)
    larger = positive.with_top({powers: size for powers, size in positive.top.items() if size > 0})
    return Inequality(present(larger - positive), present(larger))


def _out_of_order(beam: Beam, before: str, after: str, *, same_place: bool = False) -> InputError:
    fault = "out of order. List the points in 'through' as they lie along the beam."
    if same_place:
        fault = "at the same place. Move one, or use a single name."
    where = f"on the beam through {', '.join(beam.through)}"
    return InputError(f"{where}, points {before} and {after} are {fault}", beam.place)


def _definitions_to_write_out(structure: Structure, conditions: Conditions) -> dict[str, Formula]:
    """A definition that only abbreviates, like `A = pi*d^2/4` with d unused elsewhere, stays."""
    geometry = symbols_in(*formulas_in(structure.points))
    return {
        name: formula
        for name, formula in conditions.definitions.items()
        if name in geometry or symbols_in(formula) <= structure.symbols
    }
