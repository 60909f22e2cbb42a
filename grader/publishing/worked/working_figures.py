"""The free bodies and the released structures, in symbols so that a class shares them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property, partial

from grader.expressions.evaluation import Values, evaluate, float_function
from grader.expressions.senses import sense_along
from grader.expressions.tree import ONE, Formula, Pi, Symbol, symbols_in
from grader.mechanics.algebra.field import floats
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.equations import Unknown
from grader.mechanics.loads import BeamTemperature, Couple, Force, Gradient, LinkTemperature, Load
from grader.mechanics.methods.context import Restraint
from grader.mechanics.methods.end_moments.sways import Sway, Sways
from grader.mechanics.methods.linear import magnitude
from grader.mechanics.methods.released import Cause, LoadCase, ReleasedStructure, Share
from grader.mechanics.methods.symbols import QuantitySymbol
from grader.mechanics.methods.worked_structure import WorkedStructure
from grader.mechanics.model import Beam, Segment, Structure, Support, SupportType
from grader.mechanics.solution import Solution
from grader.publishing.figures import Figure, PageLayout, SizeLabels, draw_structure, layout_of
from grader.publishing.figures.length_order import Proportions
from grader.publishing.figures.structure_figure import Overlay
from grader.publishing.figures.svg import side_by_side
from grader.publishing.figures.text_line import formula_text
from grader.publishing.worked.cut_figure import draw_cut
from grader.publishing.worked.marks import DeflectedShape, draw_motion, draw_pushes
from grader.publishing.worked.phrases import runs_right

SPAN = 380.0
FRAME_SPAN = 260.0
_ROW = 640

Figures = tuple[Figure, ...]
_Pushes = Mapping[Unknown, Ratio]


class WorkingFigures:
    def __init__(
        self, working: WorkedStructure, proportions: Proportions = (), *, crossing: bool
    ) -> None:
        self.working, self.context, self._crossing = working, working.context, crossing
        self._givens = SizeLabels({}, self.context.field.conditions, dict(proportions))
        self._layout, self._deflected = cache(self._layout_of), cache(self._case)
        self.swayed = cache(self._swayed)
        self.loaded, self.unit = cache(self._loaded), cache(self._unit)
        self.cut, self.cuts, self.beyond = cache(self._cut), cache(self._cuts), cache(self._beyond)

    @cached_property
    def _freed(self) -> Structure:
        structure = self.context.structure
        arrows = self._arrows(*self.context.restraints.values())
        loads = [load for load in structure.loads if not load.is_thermal]
        return replace(structure, supports=(), links=(), loads=(*arrows, *loads))

    @cached_property
    def free_body(self) -> Figures:
        return self.figures_of(self._freed, "Free-body diagram")

    @cached_property
    def sizes(self) -> dict[str, float]:
        """To draw deflections by: the figure's own lengths, and any loads and stiffnesses."""
        field, drawn = self.context.field, self._layout(False).values
        free = {n: Fraction(v) for n, v in drawn.items() if n not in field.conditions.definitions}
        point = (field.points(1, free) or field.points(1))[0]
        return {n: abs(v) if n in field.conditions.signed else v for n, v in floats(point).items()}

    def case(
        self, released: ReleasedStructure, case: LoadCase, marked: Sequence[Share], values: Values
    ) -> Figures:
        """Deflected, with these displacements marked. `values` say which way a temperature acts."""
        changes = filter(None, map(temperature_change, case.causes))
        signs = (evaluate(size, values) * float_function(size)(self.sizes) for size in changes)
        return self._deflected(released, case, tuple(marked), any(sign < 0 for sign in signs))

    def _case(
        self, released: ReleasedStructure, case: LoadCase, marked: Sequence[Share], is_turned: bool
    ) -> Figures:
        structure = self.released_under(released, case.causes)
        title = f"Case {case.number}" if case.number else "The released structure"
        arrows, overlays = self._redundant(released, case)
        overlays.append(DeflectedShape(case.solution, self.sizes, marked, is_turned).draw)
        structure = replace(structure, loads=(*structure.loads, *arrows))
        moving = {share.ref.subject for share in marked}
        if case.redundant and not arrows:
            moving.add(self.context.quantity(case.redundant.key).subject)
        return self.figures_of(structure, title, overlays, moving)

    def _swayed(self, sways: Sways, sway: Sway) -> Figures:
        """Nothing if it moves no member, as at a point where only links meet."""
        structure, field = self.context.structure, self.context.field

        def move(point: str) -> complex:
            sizes = map(field.formula, sways.movement_of(point, sway.motion))
            return complex(*(float_function(size)(self.sizes) for size in sizes))

        motion = {
            segment: (move(segment.start), move(segment.end)) for segment in structure.segments
        }
        if not any(map(any, motion.values())):
            return ()
        overlays = [partial(draw_motion, motion=motion)]
        return self.figures_of(
            replace(structure, loads=()), "The sway", overlays, structure.on_beams
        )

    def _loaded(self, released: ReleasedStructure) -> Figures:
        return self.figures_of(
            self.released_under(released, released.causes), "The released structure"
        )

    def _unit(self, released: ReleasedStructure, movement: Unknown, sign: int) -> Figures:
        arrows, overlays = self.pushed({movement: self.context.field.number(sign)}, None)
        freed = self._in_balance(released.under_unit(movement, sign), None, arrows)
        return self.figures_of(freed, "The unit load", overlays)

    def _cut(self, segment: Segment, point: str = "") -> Figures:
        """With the unknown reactions, at x or at one end of the segment. Nothing within a ring."""
        end = self.working.bodies.simpler_end(segment)
        side = end and self.working.bodies.side(segment, end)
        if not side or point == end:
            return ()
        return (
            draw_cut(
                self.context, self._freed, side, segment, self._layout(False), at_point=bool(point)
            ),
        )

    def _cuts(self, released: ReleasedStructure, case: LoadCase, cut: Sequence[Segment]) -> Figures:
        def effort(side: Sequence[str]) -> tuple[bool, int]:
            held = (
                u.name
                for u in case.solution.rows
                if u.kind == "support" and case.solution.unknown(u)
            )
            return any(point in side for point in held), len(side)

        bodies, figures = self.working.bodies, []
        for segment in cut:
            if sides := [
                s for end in (segment.start, segment.end) if (s := bodies.side(segment, end))
            ]:
                figures.append(self._free(released, case, min(sides, key=effort), segment, False))
        return side_by_side(figures, _ROW)

    def _beyond(
        self, released: ReleasedStructure, case: LoadCase, segment: Segment, point: str
    ) -> Figures:
        side = self.working.bodies.side(segment, segment.other_end(point))
        assert side is not None, "a single beam has no ring"
        return (self._free(released, case, side, segment, True),)

    def _free(
        self,
        released: ReleasedStructure,
        case: LoadCase,
        side: Sequence[str],
        segment: Segment,
        at_point: bool,
    ) -> Figure:
        # A pair at a release is internal to the free body, so it is left out.
        freed = self._in_balance(case.solution, case.redundant, self._redundant(released, case)[0])
        return draw_cut(self.context, freed, side, segment, self._layout(False), at_point=at_point)

    def _redundant(
        self, released: ReleasedStructure, case: LoadCase
    ) -> tuple[list[Load], list[Overlay]]:
        return self.pushed(
            released.pushes(case.redundant) if case.redundant else {}, case.redundant
        )

    def pushed(
        self, pushes: _Pushes, symbol: QuantitySymbol | None
    ) -> tuple[list[Load], list[Overlay]]:
        """As loads on the points; but at a release, which no load can show, as an overlay."""
        if not any(push.side for push in pushes):
            loads = list(self._loads(pushes, symbol))
            return _as_one_force(loads) if symbol and symbol.key.endswith(".R") else loads, []
        signs = {push: self.context.field.sign(size) or 1 for push, size in pushes.items()}
        label = formula_text(Symbol(symbol.name) if symbol else ONE)
        return [], [partial(draw_pushes, pushes=signs, label=label)]

    def _in_balance(
        self,
        solution: Solution,
        redundant: QuantitySymbol | None,
        arrows: Sequence[Load],
    ) -> Structure:
        """With the reactions of one case, by their sizes, in place of its supports and links."""
        loads = [*arrows, *(load for load in solution.structure.loads if not load.is_thermal)]
        for unknown in solution.rows:
            if unknown.kind in ("support", "link") and (force := solution.unknown(unknown)):
                rows = ((m, row.coefficients) for m, row in solution.rows.items() if m.is_movement)
                pushes = {m: sizes[unknown] * force for m, sizes in rows if unknown in sizes}
                loads += self._loads(pushes, redundant)
        return replace(solution.structure, supports=(), links=(), loads=tuple(loads))

    def _loads(self, pushes: _Pushes, symbol: QuantitySymbol | None) -> Iterator[Load]:
        for movement, size in pushes.items():
            if movement.name in self.context.structure.on_beams:
                sign, label = magnitude(self.context.present, size, symbol)
                kind = Couple if movement.component == "slope" else Force
                yield kind(movement.name, sense_along(movement.component, sign), label)

    def _arrows(self, *restraints: Restraint) -> Iterator[Load]:
        for restraint in restraints:
            loads = list(self._loads(restraint.pushes, restraint.symbol))
            yield from _as_one_force(loads) if restraint.unknown.component == "R" else loads

    def released_under(self, released: ReleasedStructure, causes: Sequence[Cause]) -> Structure:
        structure, supports, arrows = released.under(causes), [], list[Load]()
        for support in structure.supports:
            held = {c for c in support.reactions if released.holds(support.at, c)}
            if support.at not in structure.on_beams or held == set(support.reactions):
                supports.append(replace(support, piston=None))
            elif remaining := self._remaining(support, held):
                supports.append(remaining)
            else:  # No symbol holds just these ways, so its reactions are drawn instead.
                found = (self.context.restraints.get(f"{support.at}.{c}") for c in sorted(held))
                arrows += self._arrows(*filter(None, found))
        links = [
            link for link in structure.links if Unknown("link", link.name, "N") not in released.cut
        ]
        loads = (*structure.loads, *arrows)
        return replace(structure, supports=tuple(supports), links=tuple(links), loads=loads)

    def _remaining(self, support: Support, held: set[str]) -> Support | None:
        if held == {"Fx", "Fy"}:
            return replace(support, type=SupportType.PIN, k_rotation=None)
        if support.angle is not None and held and "M" not in held:
            return replace(support, k_rotation=None)
        if held == {"Fx"}:
            return Support(support.at, SupportType.ROLLER, angle=Pi() / 2)
        if held == {"Fy"}:
            kind = SupportType.SPRING if support.k else SupportType.ROLLER
            return replace(support, type=kind, k_rotation=None)
        if "M" in held and "Fy" not in held and support.k_rotation is None:
            is_sliding = "Fx" in held or f"{support.at}.Fx" not in self.context.restraints
            return Support(support.at, SupportType.GUIDED) if is_sliding else None
        return None

    def _layout_of(self, crossing: bool) -> PageLayout:
        structure = self.context.structure
        span = SPAN if runs_right(self.context, structure.beams) else FRAME_SPAN
        return layout_of(structure, self._givens, span, crossing=crossing)

    def figures_of(
        self,
        structure: Structure,
        title: str,
        overlays: Sequence[Overlay] = (),
        moving: Collection[str] = (),
    ) -> Figures:
        """Beams that nothing joins now are drawn apart, and left out if nothing acts on them."""
        joined = any(set(link.ends) <= structure.on_beams for link in structure.links)
        bodies = [body for body in self.working.bodies.bodies if structure.on_beams & {*body}]
        is_whole = joined or len(bodies) == 1
        pieces = [structure] if is_whole else [_piece(structure, body) for body in bodies]
        acted_on = [
            piece
            for piece in pieces
            if piece.loads
            or piece.on_beams.intersection(moving)
            or any(support.settlement or support.gap for support in piece.supports)
        ]
        layout = self._layout(self._crossing and joined)
        return tuple(
            draw_structure(piece, self._givens, layout, title, small=True, overlays=overlays)
            for piece in acted_on or pieces
        )


def _as_one_force(components: Sequence[Load]) -> list[Load]:
    """Those of a sloping roller's reaction, so that one arrow is drawn."""
    forces = [replace(f, is_component=True) for f in components if isinstance(f, Force)]
    return [*sorted(forces, key=lambda force: not force.is_vertical)]


def temperature_change(cause: Cause) -> Formula | None:
    if isinstance(cause, Gradient):
        size = cause.bottom - cause.top
        return None if "x" in symbols_in(size) else size
    return cause.change if isinstance(cause, LinkTemperature | BeamTemperature) else None


def _piece(structure: Structure, points: Sequence[str]) -> Structure:
    links = tuple(link for link in structure.links if set(link.ends) & set(points))
    names = {*points, *(end for link in links for end in link.ends)}

    runs = (
        tuple(s for s in beam.segments if {s.start, s.end} <= names) for beam in structure.beams
    )

    def acts(load: Load) -> bool:
        if isinstance(load, LinkTemperature):
            return any(link.name == load.link for link in links)
        return load.points[0] in names

    return Structure(
        points=tuple(point for point in structure.points if point.name in names),
        beams=tuple(Beam(run) for run in runs if run),
        supports=tuple(support for support in structure.supports if support.at in names),
        hinges=tuple(name for name in structure.hinges if name in names),
        links=links,
        loads=tuple(filter(acts, structure.loads)),
        end_releases=tuple(end for end in structure.end_releases if end.point in names),
    )
