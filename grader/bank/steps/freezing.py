"""The frozen solution of one shape, from its released structure."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import starmap

from typing_extensions import assert_never

from grader.bank.derived.questions import solver_sense
from grader.course.frozen_solution import Curve, Force, FrozenSolution, Piece, Result, Row
from grader.errors import InputError
from grader.expressions import dimensions as dim
from grader.expressions.printer import to_text
from grader.expressions.senses import SENSES, sense_along
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import Unknown
from grader.mechanics.layout import Vector
from grader.mechanics.methods.context import Restraint
from grader.mechanics.methods.released import LoadCase, ReleasedStructure
from grader.mechanics.methods.symbols import PartTarget, QuantitySymbol
from grader.mechanics.model import Segment
from grader.mechanics.quantity_ref import QuantityKind as Kind
from grader.mechanics.quantity_ref import QuantityRef
from grader.mechanics.results import ratio_of

MOST_REDUNDANTS = 6


def text_of(ratio: Ratio) -> str:
    """Not factored, as nobody reads it."""
    return to_text(ratio.field.formula(ratio))


class Freezer:
    def __init__(self, released: ReleasedStructure, targets: tuple[PartTarget, ...]) -> None:
        self.released, self.context = released, released.context
        self.field, self.targets = self.context.field, [t for t in targets if not t.released]
        self.redundants = tuple(map(self.context.symbol, released.keys))
        self.forces = tuple(map(self.context.symbol, dict.fromkeys(self._force_keys())))
        self._under_unit_load = cache(self._forces_under)

    def frozen(
        self,
        *,
        with_shifts: bool,
        multiples: Iterable[tuple[str, str, str]] = (),
        sums: Iterable[tuple[str, Iterable[tuple[str, str]]]] = (),
    ) -> FrozenSolution:
        """Only marked steps need the shifts, which take further solutions."""
        results = tuple(filter(None, map(self._result, self.targets)))
        results += tuple(filter(None, starmap(self._multiple, multiples)))
        results += tuple(filter(None, starmap(self._sum, sums)))
        keys = dict.fromkeys(piece.curve for result in results for piece in result.pieces)
        curves = (key for key in keys if not key.endswith(".constant"))
        stiffnesses = self.context.structure.rigidities
        return FrozenSolution(
            assume=tuple(map(str, self.field.conditions.assume)),
            forces=tuple(map(self._force, self.forces)),
            redundants=tuple(symbol.name for symbol in self.redundants),
            movements=tuple(tuple(map(text_of, self.movements(r))) for r in self.redundants),
            rigidities=tuple(
                {text_of(self.context.layout.ratio(size)): None for size in stiffnesses}
            ),
            curves=tuple(self._curve(key, with_shifts) for key in curves),
            results=results,
        )

    def movements(self, redundant: QuantitySymbol) -> list[Ratio]:
        """Along a redundant, in each case."""
        pushes = self.released.pushes(redundant).items()
        return [
            sum((case.solution.unknown(where) * size for where, size in pushes), self.field.zero)
            for case in self.released.cases
        ]

    def own_law(self, force: QuantitySymbol) -> tuple[Ratio, Ratio]:
        """The flexibility and the offset of the support or link itself."""
        restraint = self.context.restraints.get(force.key)
        if restraint is None:
            return self.field.zero, self.field.zero
        row = self.context.solver.equations.rows[restraint.unknown]
        scale = restraint.scale * (-1 if restraint.unknown.kind == "link" else 1)
        flexibility = row.coefficients.get(restraint.unknown, self.field.zero) * restraint.scale
        return flexibility * scale, row.constant * scale

    def _force_keys(self) -> Iterator[str]:
        context, structure = self.context, self.context.structure
        asked = [t.key for t in self.targets if _is_force(context.quantity(t.key))]
        asked = [key for key in asked if self._share_of_roller(context.quantity(key)) is None]
        named = [*context.restraints, *asked, *self.released.keys]
        yield from named
        for point in (point.name for point in structure.points):
            touching = structure.touching(point)
            if len(touching) < 2 or point in structure.hinges:
                continue
            key = f"{point}.moment"
            is_turned = f"{point}.M" in context.restraints or point in structure.jumps("M")
            if len(touching) > 2 or is_turned:
                yield from (f"{key}.{segment.other_end(point)}" for segment in touching)
            elif not any(name == key or name.startswith(f"{key}.") for name in named):
                is_in_line = (
                    touching[0].end == touching[1].start or touching[0].start == touching[1].end
                )
                yield key if is_in_line else f"{key}.{touching[0].other_end(point)}"

    def _share_of_roller(self, ref: QuantityRef) -> Ratio | None:
        """For a component of a sloping roller's reaction, which cannot be released by itself."""
        if ref.kind is not Kind.REACTION or ref.component not in ("Fx", "Fy"):
            return None
        support, layout = self.context.structure.support[ref.subject], self.context.layout
        return layout.surface_normal(support)[ref.component == "Fy"] if support.is_sloping else None

    def _value(self, case: LoadCase, force: QuantitySymbol) -> Ratio:
        if force == case.redundant or force.key in self.released.keys:
            return self.field.number(int(force == case.redundant))
        share = case.share(self.context.quantity(force.key))
        return sum(share.terms.values(), self.field.zero) * force.sign

    def _force(self, symbol: QuantitySymbol) -> Force:
        restraint = self.context.restraints.get(symbol.key)
        return Force(
            symbol.name,
            symbol.key,
            tuple(text_of(self._value(case, symbol)) for case in self.released.cases),
            symbol.dimension == dim.MOMENT,
            self._direction(restraint) if restraint else "",
            *map(text_of, self.own_law(symbol)),
        )

    def _direction(self, restraint: Restraint) -> str:
        on_beams = self.context.structure.on_beams
        pushes = [(m, size) for m, size in restraint.pushes.items() if m.name in on_beams]
        sign = self.field.sign(pushes[0][1]) if len(pushes) == 1 else None
        return sense_along(pushes[0][0].component, sign) if sign else ""

    def sense(self, force: QuantitySymbol) -> str | None:
        """Its positive sense as a part would state it, if one word can."""
        ref = self.context.quantity(force.key)
        runs = (self.context.layout.axis(segment).direction for segment in ref.segments)
        runs_right = all(self.field.sign(across) == 1 and not up for across, up in runs)
        sense = solver_sense(ref, runs_right=runs_right)
        return sense and (sense if force.sign > 0 else SENSES[sense])

    def _result(self, target: PartTarget) -> Result | None:
        ref, sign = self.context.quantity(target.key), self.field.number(target.sign)
        match ref.kind:
            case Kind.REACTION if (share := self._share_of_roller(ref)) is not None:
                pieces = [Piece(f"{ref.subject}.R", text_of(sign * share))]
            case Kind.REACTION | Kind.CONSTANT:
                pieces = [Piece(ref.key, text_of(sign))]
            case Kind.LINK:
                area = self.context.structure.link[ref.subject].area
                per = self.context.layout.ratio(area) if area and ref.component == "stress" else 1
                pieces = [Piece(f"{ref.subject}.N", text_of(sign / per))]
            case Kind.MOVEMENT | Kind.SECTION:
                pieces = list(self._at_point(ref, sign)) or [Piece(ref.key, text_of(sign))]
            case Kind.FUNCTION | Kind.EXTREME:
                pieces = [self._along(segment, ref.component, sign) for segment in ref.segments]
            case Kind.SHORTENING:
                length = self.context.quantity(ref.key.removesuffix(f".{ref.component}"))
                whole = ratio_of(self.context.solution, length)
                if not whole:
                    return None
                times = ratio_of(self.context.solution, ref) / whole * sign
                pieces = [self._along(segment, "slope", times) for segment in ref.segments]
                return Result(target.id, tuple(pieces), "shortening")
            case Kind.DEGREE | Kind.INFLECTION | Kind.DIAGRAM | Kind.DRAWING | Kind.SIZE:
                return None
            case _:
                assert_never(ref.kind)
        search = ref.which if ref.kind is Kind.EXTREME else ""
        return Result(target.id, tuple(pieces), search, ref.wants_place)

    def _multiple(self, part: str, key: str, factor: str) -> Result | None:
        if not (result := self._result(PartTarget(part, key, 1, ()))):
            return None
        pieces = (replace(piece, factor=f"({piece.factor})*({factor})") for piece in result.pieces)
        return replace(result, pieces=tuple(pieces))

    def _sum(self, part: str, terms: Iterable[tuple[str, str]]) -> Result | None:
        found = [self._multiple(part, key, factor) for key, factor in terms]
        pieces = tuple(own.pieces[0] for own in found if own and not own.search)
        return Result(part, pieces, "sum") if len(pieces) == len(found) else None

    def _along(self, segment: Segment, component: str, factor: Ratio) -> Piece:
        layout = self.context.layout
        if component == "stress" and segment.section.modulus:
            component, factor = "M", factor / layout.ratio(segment.section.modulus)
        ends = map(text_of, layout.interval(segment))
        return Piece(f"{segment.name}.{component}", text_of(factor), *ends)

    def _at_point(self, ref: QuantityRef, sign: Ratio) -> Iterator[Piece]:
        """On a beam's own curve where there is one, since integration finds only those."""
        for segment in ref.segments or self.context.structure.touching(ref.subject):
            x, component = text_of(self.context.x_of(segment, ref.subject)), ref.component
            factor = sign
            if ref.kind is Kind.MOVEMENT and component != "slope":
                normal = self.context.solver.members[segment.name].normal
                if normal[component == "u"]:
                    continue
                component, factor = "v", factor * normal[component == "v"]
            yield Piece(f"{segment.name}.{component}", text_of(factor), x, x)
            if component != "slope":  # Only a slope differs between the sides of a misfit.
                return

    def _curve(self, key: str, with_shifts: bool) -> Curve:
        force = next((force for force in self.forces if force.key == key), None)
        cases = self.released.cases
        values = (
            self._value(c, force) * force.sign if force else c.solution.ratio(key) for c in cases
        )
        row: Row = tuple(map(text_of, values))
        if with_shifts and key.rpartition(".")[2] in ("u", "v", "slope"):
            with suppress(InputError):  # A beam that is free to slide takes no load that way.
                shifts = zip(self.forces, self._shifts(key), strict=True)
                return Curve(key, row, tuple((f.name, text_of(s)) for f, s in shifts if s))
        return Curve(key, row)

    def _shifts(self, key: str) -> list[Ratio]:
        """By virtual work, a misfit moves a point by minus its force under a unit load there."""
        subject, _, component = key.rpartition(".")
        member = self.context.solver.members.get(subject)
        if member is None:
            return [-force for force in self._under_unit_load(subject, component)]
        ends = (member.segment.start, member.segment.end)
        first, last = (self._under_unit_load(end, member.segment.name) for end in ends)
        turns = [(a - b) / (member.end - member.start) for a, b in zip(first, last, strict=True)]
        if component == "slope":
            return turns
        return [t * (self.field.x - member.start) - a for t, a in zip(turns, first, strict=True)]

    def _forces_under(self, point: str, way: str) -> list[Ratio]:
        """`way` is u, v, or a segment across which the load acts."""
        one, zero, members = self.field.one, self.field.zero, self.context.solver.members
        vector: Vector = {"u": (one, zero), "v": (zero, one)}.get(way) or members[way].normal
        pushes = {
            Unknown("point", point, axis): size for axis, size in zip("uv", vector, strict=True)
        }
        case = LoadCase(0, self.released.solved((), pushes))
        return [self._value(case, force) for force in self.forces]


def _is_force(ref: QuantityRef) -> bool:
    if ref.kind is Kind.SECTION:
        return ref.component in ("M", "V")
    return ref.kind is Kind.REACTION or (ref.kind is Kind.LINK and ref.component == "N")
