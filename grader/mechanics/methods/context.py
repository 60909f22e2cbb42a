"""The context of every method: a structure in one state, its unknown forces and their names."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from grader.expressions import dimensions as dim
from grader.expressions.printer import to_text
from grader.expressions.tree import ZERO, Formula, sum_of, symbols_in
from grader.mechanics.algebra.notation import flat_sum, signed
from grader.mechanics.algebra.presentation import Interval
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import Unknown
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.members import Member
from grader.mechanics.methods.equalities import Result, Steps
from grader.mechanics.methods.linear import KNOWN, Linear, coefficients, split, term, written
from grader.mechanics.methods.symbols import CaseShare, Curve, Derived, QuantitySymbol, SymbolTable
from grader.mechanics.model import Link, LinkType, Segment
from grader.mechanics.quantity_ref import DIMENSIONS, QuantityKind, QuantityRef
from grader.mechanics.results import ratio_of
from grader.mechanics.solver import Released, Solver

LONG = 80
"""In characters of plain text. Past this, a textbook gives a result as a number."""
_TERMS_WORTH_FACTORING = 60
_STIFFNESSES = (dim.RIGIDITY, dim.FORCE, dim.INTENSITY, dim.MOMENT)

_LETTERS = {
    "Fy": ("R", "F", "Y"), "Fx": ("H", "X"), "M": ("M", "M_R"), "moment": ("M", "M_b"),
    "shear": ("V", "Q"), "slip": ("Delta", "s"),
    "v": ("v", "w"), "down": ("delta", "w"), "u": ("u", "xi"), "slope": ("theta", "phi"),
    "V": ("V", "Q"), "R": ("R", "F", "N"), "axial": ("N", "F"),
}  # fmt: skip
_AT_A_PLACE = (
    QuantityKind.REACTION,
    QuantityKind.MOVEMENT,
    QuantityKind.SECTION,
    QuantityKind.LINK,
)
_STEMS = {"stress": "sigma", "slope": "theta", "shortening": "lambda", "force": "H", "degree": "n"}
_CURVE_LETTERS = {"v": ("v", "w", "y"), "M": ("M", "m"), "V": ("V", "Q"), "N": ("N", "n")}


@dataclass(frozen=True, eq=False)
class Restraint:
    """A reaction or a link's force."""

    symbol: QuantitySymbol
    unknown: Unknown
    scale: Ratio
    """The solver's unknown, when the symbol is 1."""
    pushes: dict[Unknown, Ratio]
    """The force or couple along each movement, when the symbol is 1."""


@dataclass(frozen=True, eq=False)
class BeamRegion:
    """Neighbouring segments over which one formula holds for each curve."""

    members: tuple[Member, ...]

    @property
    def first(self) -> Member:
        return self.members[0]

    @property
    def ends(self) -> tuple[str, str]:
        return self.first.segment.start, self.members[-1].segment.end

    @property
    def interval(self) -> Interval:
        return self.first.start, self.members[-1].end


class MethodContext:
    """With `numeric`, long results are not put into a form for reading.

    `hinged` are points at which a method may put a hinge. With `by_virtual_work` the loads are one
    case, and each displacement is found by a unit load.
    """

    def __init__(
        self,
        solver: Solver,
        released: Released,
        names: SymbolTable,
        *,
        numeric: bool,
        hinged: Collection[str],
        by_virtual_work: bool = False,
    ) -> None:
        self.by_virtual_work = by_virtual_work
        self.solver, self.solution = solver, solver.state(released)
        self.structure, self.layout = solver.structure, solver.layout
        self.field, self.present = solver.field, self.layout.present
        self.names, self.numeric = names, numeric
        self.restraints = {restraint.symbol.key: restraint for restraint in self._restraints()}
        self.regions = tuple(self._regions(hinged))
        self.region_of = {m.segment: region for region in self.regions for m in region.members}

    def quantity(self, key: str) -> QuantityRef:
        """Also for the slip, such as B.slip.C, where a shear force has been released."""
        if key.split(".")[1:2] != ["slip"]:
            return self.solver.quantity(key)
        point, _, *side = key.split(".")
        shear = self.solver.quantity(".".join([point, "shear", *side]))
        return replace(shear, key=key, component="slip", measures=dim.LENGTH)

    def x_of(self, segment: Segment, point: str) -> Ratio:
        return self.layout.axis(segment).distance[point]

    def symbol(self, key: str) -> QuantitySymbol:
        """For any one value, such as a force, a moment or a movement at a point."""
        ref = self.quantity(key)
        if ref.kind not in _AT_A_PLACE or ref.component == "stress":
            stem = _STEMS.get("x" if ref.wants_place else ref.component, ref.component)
            place = (
                "".join(self.structure.link[ref.subject].ends)
                if ref.kind is QuantityKind.LINK
                else ""
            )
            index = place or ("min" if ref.which == "min" else "max" if ref.which else "0")
            return self.names.of(key, ref.dimension, [f"{stem}_{index}"])
        subject, component, *side = key.split(".")
        if component == "N":
            link = self.structure.link[subject]
            sign = link.type.force_sign or 1
            return self.names.of(key, dim.FORCE, self._link_names(link), sign)
        # Deflections that are compared read best if they all count the way that the parts do.
        targets = (target for target in self.names.targets.values() if "-" not in target.key)
        down = component == "v" and any(q.key.endswith(".v") and q.sign < 0 for q in targets)
        component = "V" if component == "shear" else component
        letters = _LETTERS["down" if down else component]
        choices = [f"{letter}_{subject}{''.join(side)}" for letter in letters]
        return self.names.of(key, ref.dimension, choices, -1 if down else 1)

    def curve(
        self, segment: Segment, component: str, at: Formula | None = None, order: int = 0
    ) -> Curve:
        if component == "slope":
            component, order = "v", order + 1
        region = self.region_of[segment]
        key = f"{region.first.segment.name}.{component}"
        stem = self._stem(region, component)
        name = stem + "'" * order + (f"({to_text(at)})" if at else "")
        return Curve(name, DIMENSIONS[component] / dim.LENGTH**order, key, stem, order, at)

    def result(
        self,
        symbol: Derived,
        value: Linear,
        *working: Formula,
        interval: Interval | None = None,
        room: int = LONG,
    ) -> Result:
        closed = self._readable(symbol, value, interval)
        is_long = closed is None or (self.numeric and len(to_text(closed)) > room)
        if closed is None:
            closed = sum_of(coefficient * shape for coefficient, shape in coefficients(value))
        return Result(symbol, working, closed, value, is_long)

    def results(self, symbols: Iterable[Derived], values: Mapping[Derived, Linear]) -> Steps:
        return tuple(self.result(symbol, values[symbol]) for symbol in symbols)

    def quoted(self, symbol: Derived, ref: QuantityRef, sign: int) -> Result:
        """The general solver's value, for what a method has no step of its own."""
        return self.result(symbol, term(ratio_of(self.solution, ref) * sign))

    def _readable(
        self, symbol: Derived, value: Linear, interval: Interval | None
    ) -> Formula | None:
        size = sum(len(term.top) + len(term.denominator().top) for term in value.terms.values())
        if self.numeric and size > _TERMS_WORTH_FACTORING:
            return None
        if isinstance(symbol, CaseShare) and len(pieces := self._by_stiffness(value)) > 1:
            return flat_sum(written(self.present, piece) for piece in pieces)
        if value.symbols:
            return written(self.present, value)
        if not value.terms:
            return ZERO
        # Spelt in the solver's sense first, as keys are, so that the two look alike.
        sign = symbol.sign if isinstance(symbol, QuantitySymbol) else 1
        return signed(self.present(value.terms[KNOWN] * sign, interval), sign)

    def _by_stiffness(self, value: Linear) -> list[Linear]:
        """One term for the flexibility of each beam, link and spring."""
        sizes = (size for size in self.solver.sizes if size.must_be_positive)
        names = symbols_in(*(size.formula for size in sizes if size.dimension in _STIFFNESSES))
        names -= symbols_in(*formulas_in(self.structure.points))
        indices = [i for i, symbol in enumerate(self.field.generators) if to_text(symbol) in names]
        return [
            term(coefficient * shape, key)
            for key, ratio in value.terms.items()
            for coefficient, shape in split(ratio, indices)
        ]

    @cached_property
    def is_level(self) -> bool:
        """Whether all beams are level and all links upright, so that nothing turns a load aside."""
        rises = [axis.direction[1] for axis in self.layout.axes.values()]
        links = [link for link in self.structure.links if link.type is not LinkType.CONTACT]
        runs = [self.layout.offset(*link.ends)[0] for link in links]
        slopes = any(support.is_sloping for support in self.structure.supports)
        return not slopes and all(map(self.field.is_zero, rises + runs))

    @cached_property
    def has_axial_forces(self) -> bool:
        """Whether a cut must show N."""
        return not self.is_level or any(key.endswith(".Fx") for key in self.restraints)

    def _restraints(self) -> Iterator[Restraint]:
        rows = self.solver.equations.rows
        order = [point.name for point in self.structure.points]
        supports = [row for row in rows if row.kind == "support"]
        supports.sort(key=lambda reaction: order.index(reaction.name))
        for unknown in (*supports, *(row for row in rows if row.kind == "link")):
            if unknown in self.solution.released or self._is_idle(unknown):
                continue
            symbol, scale = self.symbol(unknown.key), self.field.one
            if unknown.kind == "link":
                scale /= self.solver.equations.link_scale[unknown.name]
            scale *= symbol.sign
            pushes = {
                movement: row.coefficients[unknown] * scale
                for movement, row in rows.items()
                if movement.is_movement and unknown in row.coefficients
            }
            yield Restraint(symbol, unknown, scale, pushes)

    def _is_idle(self, unknown: Unknown) -> bool:
        if unknown.kind == "support" and self.is_anchor(unknown.name):
            return True
        if unknown in self.solution.left_out:
            return True
        # Between two walls a beam with an EA has one more redundant, even if that comes to zero.
        is_unstrained = self.is_level and not self.structure.stretches
        return unknown.component == "Fx" and is_unstrained and not self.solution.unknown(unknown)

    def is_anchor(self, point: str) -> bool:
        """Whether it only holds the end of a link, by reactions that no part asks for."""
        reactions = {f"{point}.Fx", f"{point}.Fy"}
        return point in self.structure.anchors and reactions.isdisjoint(self.names.targets)

    def _link_names(self, link: Link) -> list[str]:
        letters = ("T", "F") if link.type in (LinkType.ROD, LinkType.CABLE) else ("F", "Q")
        free = [letter for letter in letters if letter not in self.structure.point]
        alone = free if len(self.structure.links) == 1 else []
        return [*alone, *(f"{letter}_{''.join(link.ends)}" for letter in letters)]

    def _stem(self, region: BeamRegion, component: str) -> str:
        keys = [f"{member.segment.name}.{component}" for member in region.members]
        for key in keys:
            if key in self.names.targets and self.names.targets[key].sign > 0:
                return self.names.targets[key].id
        letters = _CURVE_LETTERS[component]
        alone = letters[:1] if len(self.regions) == 1 else ()
        choices = [*alone, *(f"{letter}_{''.join(region.ends)}" for letter in letters)]
        return self.names.unused(keys[0], choices)

    def _regions(self, hinged: Collection[str]) -> Iterator[BeamRegion]:
        structure = self.structure
        breaks = {*hinged, *structure.hinges, *structure.held, *structure.jumps("V", "M")}
        breaks |= {point for point in structure.on_beams if len(structure.touching(point)) > 2}
        for beam in structure.beams:
            run: list[Member] = []
            for member in (self.solver.members[segment.name] for segment in beam.segments):
                if run and (member.segment.start in breaks or self._differ(run[0], member)):
                    yield BeamRegion(tuple(run))
                    run = []
                run.append(member)
            yield BeamRegion(tuple(run))

    def _differ(self, first: Member, second: Member) -> bool:
        sizes = ("flexibility", "load", "axial_load", "thermal_curvature")
        return not all(self.field.is_zero(getattr(first, n) - getattr(second, n)) for n in sizes)
