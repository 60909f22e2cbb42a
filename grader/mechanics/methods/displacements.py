"""The working for one displacement of a released structure in one case.

A beam is taken apart into spans and cantilevers. Each moves as a rigid body with the points that
hold it, and bends as the table says. Where that fails, as in a frame, a unit load is used.
"""

from dataclasses import dataclass
from functools import cache

from msgspec.structs import replace

from grader.expressions.tree import Formula
from grader.mechanics.algebra.calculus import derivative, integral
from grader.mechanics.algebra.notation import flat_sum, signed
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import Unknown, slip_unknown
from grader.mechanics.methods.bays import Bay, bays_of, loads_on
from grader.mechanics.methods.linear import term, times, written
from grader.mechanics.methods.released import LoadCase, ReleasedStructure, Share, share_of
from grader.mechanics.methods.restraint_laws import Give, give_of
from grader.mechanics.methods.table_terms import Arc, Fit, Table, TableTerm
from grader.mechanics.methods.unit_load import UnitLoad, unit_load
from grader.mechanics.model import Segment
from grader.mechanics.quantity_ref import QuantityKind

MOVEMENTS = ("u", "v", "slope", "slip")

_Moves = list[tuple[Share, Ratio]]
"""Other displacements, each with the factor by which it counts."""
_Path = frozenset[Unknown | None]
"""The movements whose working is under way, on which no other may rest."""


@dataclass(frozen=True, eq=False)
class OnBay:
    bay: Bay
    component: str
    """v, for the deflection across the beam, or slope."""
    terms: tuple[TableTerm, ...]
    arc: Arc | None


@dataclass(frozen=True, eq=False)
class Integrated:
    """A curve, from the curvature and from the movement of its segment's first point."""

    curvature: Formula


@dataclass(frozen=True, eq=False)
class Working:
    share: Share
    route: OnBay | Give | UnitLoad | Integrated
    sides: tuple[Formula, ...]
    """Each is equal to the share."""
    needs: tuple["Working", ...] = ()


class Displacements:
    """With `is_aside`, the release is one part's own, and its movements need names of their own."""

    def __init__(self, released: ReleasedStructure, is_aside: bool = False) -> None:
        self._is_aside = is_aside
        self.released, self.context = released, released.context
        self.field, self.structure = self.context.field, released.under(())
        self._table = Table(self.context)
        self._bays = cache(lambda beam: bays_of(released, beam))
        self._found: dict[tuple[object, LoadCase], Working | None] = {}

    def of(self, share: Share) -> Working | None:
        """None for what is no movement, such as a force, and for a sloping member's own curve."""
        if (key := (share.symbol, share.case)) not in self._found:
            self._found[key] = self._working(share) if share.ref.component in MOVEMENTS else None
        return self._found[key]

    def _working(self, share: Share) -> Working | None:
        by_unit_load = self.context.by_virtual_work and self._unknown(share)
        if not by_unit_load and (found := self._by_parts(share, frozenset())):
            return found
        if movement := self._unknown(share):
            sign = share.sign * self._facing(share)
            route = unit_load(self.released, share, movement, sign)
            return Working(share, route, route.sides)
        return self._integrated(share) if share.ref.kind is QuantityKind.FUNCTION else None

    def across(self, segment: Segment) -> tuple[str, int] | None:
        """The component, u or v, that lies along its normal, and which way."""
        for component, size in zip("uv", self.context.layout.axis(segment).normal, strict=True):
            if size.constant() in (1, -1):
                return component, 1 if size.constant() == 1 else -1
        return None

    def _facing(self, share: Share) -> int:
        """From a member's own deflection to the movement of its point."""
        ref = share.ref
        across = self.across(ref.segments[0]) if ref.segments and ref.component == "v" else None
        return across[1] if across else 1

    def _unknown(self, share: Share) -> Unknown | None:
        ref, point = share.ref, share.ref.subject
        if ref.kind is QuantityKind.FUNCTION:
            return None
        if ref.component == "slip":
            return slip_unknown(point, ref.segments[0])
        if ref.component == "slope":
            if not ref.segments and point not in self.structure.hinges:
                return Unknown("point", point, "slope")
            return self.released.slope_at(
                point, (ref.segments or self.structure.touching(point))[0]
            )
        if not ref.segments:
            return Unknown("point", point, ref.component)
        across = self.across(ref.segments[0])
        if not across or self.structure.is_released(point, ref.segments[0], "V"):
            return None
        return Unknown("point", point, across[0])

    def _by_parts(self, share: Share, path: _Path) -> Working | None:
        ref, movement = share.ref, self._unknown(share)
        if ref.kind is QuantityKind.FUNCTION:
            bay = self._bay_of(ref.segments[0])
            if bay is None:
                return None
            return self._on_bay(share, bay, ref.component, ref.segments[0], share.sign, path)
        if movement is None or movement in path or movement.component == "slip":
            return None
        point, path, sign = ref.subject, path | {movement}, share.sign * self._facing(share)
        for segment in self.structure.touching(point):
            bay, across = self._bay_of(segment), self.across(segment)
            if bay is None or across is None:
                return None
            if movement == self.released.slope_at(point, segment):
                if bay.is_simple or point != bay.points[0]:
                    return self._on_bay(share, bay, "slope", point, sign, path)
            elif (
                movement.component == across[0]
                and point in bay.points[1 : -1 if bay.is_simple else None]
            ):
                return self._on_bay(share, bay, "v", point, sign * across[1], path)
        return self._at_restraint(share, movement, sign, path)

    def _bay_of(self, segment: Segment) -> Bay | None:
        """None in a frame, and on a slope."""
        beam = self.context.layout.beam_of[segment.name]
        is_alone = any({*body} == {*beam.through} for body in self.structure.bodies)
        if not is_alone or not self.across(segment):
            return None
        return next(bay for bay in self._bays(beam) if segment in bay.segments)

    def _on_bay(
        self, share: Share, bay: Bay, component: str, where: str | Segment, sign: int, path: _Path
    ) -> Working | None:
        case = share.case
        if (fitted := self._fitted(bay, case, where)) is None:
            return None
        bay, fits = fitted
        found = (self._table.term(fit, component, where, case.redundant) for fit in fits)
        terms = tuple(found_term for found_term in found if found_term.value)
        moves = [(move, size * sign) for move, size in self._rigid(case, bay, component, where)]
        own = [(signed(part.put_in, sign), part.value * sign) for part in terms]
        if arc := self._table.arc(bay, case.solution, component, where):
            own.append((signed(arc.put_in, sign), arc.value * sign))
        return self._summed(share, OnBay(bay, component, terms, arc), moves, own, path)

    def _fitted(
        self, bay: Bay, case: LoadCase, where: str | Segment
    ) -> tuple[Bay, list[Fit]] | None:
        """The part of the bay to use, and its loads as cases of the table."""
        solution = case.solution
        if not bay.is_simple:
            ends = (where.start, where.end) if isinstance(where, Segment) else (where,)
            here = max(map(bay.points.index, ends))
            loaded = (bay.points.index(p) for load in loads_on(bay, solution) for p in load.points)
            last = max(loaded, default=0)
            bay = bay.between(0, max(here, last))
        members = [solution.members[segment.name] for segment in bay.segments]
        if all(member.segment.rigid for member in members):
            return bay, []
        found = [self._table.fits(bay, load) for load in loads_on(bay, solution)]
        if None in found and not bay.is_simple and last < here:
            # What lies past the loads stays straight.
            return self._fitted(bay.between(last, here), case, where)
        is_stepped = any(member.rigidity - members[0].rigidity for member in members)
        heat = members[0].thermal_curvature
        is_uneven = derivative(heat) or any(m.thermal_curvature - heat for m in members)
        if None in found or (found and is_stepped) or is_uneven:
            return None
        return bay, [fit for fits in found for fit in fits or ()]

    def _rigid(self, case: LoadCase, bay: Bay, component: str, where: str | Segment) -> _Moves:
        """The bay's movement with its root, or with the line through its two ends."""
        first, segment = bay.points[0], bay.segments[0]
        distance, one = self.context.layout.axis(segment).distance, self.field.one
        arm = (self.field.x if isinstance(where, Segment) else distance[where]) - distance[first]
        if not bay.is_simple:
            turn = self._move(case, first, segment, "slope", arm if component == "v" else one)
            return (self._move(case, first, segment, "v", one) if component == "v" else []) + turn
        last, length = bay.points[-1], distance[bay.points[-1]] - distance[first]
        near, far = (
            (one - arm / length, arm / length)
            if component == "v"
            else (-one / length, one / length)
        )
        return self._move(case, first, segment, "v", near) + self._move(
            case, last, segment, "v", far
        )

    def _move(
        self, case: LoadCase, point: str, segment: Segment, component: str, factor: Ratio
    ) -> _Moves:
        """`factor` times a member's own deflection or slope at a point."""
        if component == "slope":
            side = f".{segment.other_end(point)}" * bool(
                self.released.slope_at(point, segment).side
            )
            return self._named(case, f"{point}.slope{side}", factor)
        across = self.across(segment)
        assert across is not None
        return self._named(case, f"{point}.{across[0]}", factor * across[1])

    def _named(self, case: LoadCase, key: str, factor: Ratio) -> _Moves:
        context = self.context
        ref = context.quantity(key)
        if not factor or not case.share(ref).terms:
            return []
        symbol = context.symbol(key)
        if self._is_aside:
            name = context.names.unused(f"{key} {self.released.keys}", [f"{symbol.name}0"])
            symbol = replace(symbol, name=name, released=self.released.keys)
        return [(share_of(context, case, symbol, ref, symbol.sign), factor * symbol.sign)]

    def _at_restraint(
        self, share: Share, movement: Unknown, sign: int, path: _Path
    ) -> Working | None:
        """From the law of the support or the link that holds the point."""
        case, rows = share.case, share.case.solution.rows
        held = (u for kind in ("support", "link") for u in rows if u.kind == kind)
        for restraint in held:
            sizes = rows[restraint].coefficients
            if restraint in self.released.cut or movement not in sizes:
                continue
            per_length = (
                self.context.solver.equations.link_scale.get(restraint.name)
                if restraint.kind == "link"
                else None
            )
            factor = (per_length or -self.field.one) / sizes[movement] * sign
            if factor.constant() not in (1, -1):
                continue
            give, way = give_of(self.context, case, restraint), 1 if factor.constant() == 1 else -1
            others = (other for other in sizes if other.is_movement and other != movement)
            moves = [
                move
                for other in others
                for move in self._named(case, other.key, -sizes[other] / sizes[movement] * sign)
            ]
            own = [(signed(give.formula, way), give.value * way)]
            if found := self._summed(share, give, moves, own, path):
                return found
        return None

    def _summed(
        self,
        share: Share,
        route: OnBay | Give,
        moves: _Moves,
        own: list[tuple[Formula, Ratio]],
        path: _Path,
    ) -> Working | None:
        """None unless the parts come to the whole, as they may not beside a sliding joint."""
        needs = [self._by_parts(move, path) for move, _ in moves]
        values = [move.size * factor for move, factor in moves] + [value for _, value in own]
        if None in needs or not self.field.is_zero(sum(values, -share.size)):
            return None
        sides = self._sides(share, moves, [formula for formula, _ in own], values)
        return Working(share, route, sides, tuple(filter(None, needs)))

    def _sides(
        self, share: Share, moves: _Moves, own: list[Formula], values: list[Ratio]
    ) -> tuple[Formula, ...]:
        present, redundant = self.context.present, share.case.redundant
        first = flat_sum([*(times(present(size), move.symbol) for move, size in moves), *own])
        terms = [written(present, term(value, redundant)) for value in values if value]
        return (first, flat_sum(terms)) if terms[1:] else (first,)

    def _integrated(self, share: Share) -> Working | None:
        context, case, segment = self.context, share.case, share.ref.segments[0]
        if not self.across(segment) or self.structure.is_released(segment.start, segment, "V"):
            return None
        member, region = case.solution.members[segment.name], context.region_of[segment]
        moment = case.solution.ratio(f"{segment.name}.M")
        curvature = moment * member.flexibility + member.thermal_curvature
        bent = integral(curvature, member.start)
        if share.ref.component == "v":
            bent = integral(bent, member.start)
        bay = Bay((segment.start, segment.end), (segment,), is_simple=False)
        rigid = self._rigid(case, bay, share.ref.component, segment)
        moves = [(move, size * share.sign) for move, size in rigid]
        own = written(context.present, term(bent * share.sign, case.redundant), region.interval)
        shown = written(context.present, term(curvature, case.redundant), region.interval)
        needs = tuple(filter(None, (self.of(move) for move, _ in moves)))
        return Working(share, Integrated(shown), self._sides(share, moves, [own], []), needs)
