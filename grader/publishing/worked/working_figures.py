"""The free-body diagram and the released structures, in symbols so that a class shares them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property

from grader.expressions.senses import sense_along
from grader.expressions.tree import Symbol
from grader.mechanics.equations import Unknown
from grader.mechanics.loads import Couple, Force, LinkTemperature, Load
from grader.mechanics.methods.context import Restraint
from grader.mechanics.methods.linear import times
from grader.mechanics.methods.released import Cause, LoadCase, ReleasedStructure, turn_on
from grader.mechanics.methods.symbols import QuantitySymbol
from grader.mechanics.methods.worked_structure import WorkedStructure
from grader.mechanics.model import Beam, Structure, Support, SupportType
from grader.publishing.figures import Figure, PageLayout, SizeLabels, draw_structure, layout_of
from grader.publishing.worked.phrases import runs_right

SPAN = 380.0
FRAME_SPAN = 260.0


class WorkingFigures:
    def __init__(self, working: WorkedStructure, *, crossing: bool) -> None:
        self.working, self.context, self._crossing = working, working.context, crossing
        self._givens = SizeLabels(conditions=self.context.field.conditions)
        self._layout = cache(self._layout_of)
        self.case = cache(self._case)
        self.loaded = cache(self._loaded)

    @cached_property
    def free_body(self) -> tuple[Figure, ...]:
        structure = self.context.structure
        arrows = self._arrows(*self.context.restraints.values())
        loads = [load for load in structure.loads if not load.is_thermal]
        freed = replace(structure, supports=(), links=(), loads=(*arrows, *loads))
        return self._figures(freed, "Free-body diagram", dimensions=True)

    def _case(self, released: ReleasedStructure, case: LoadCase) -> tuple[Figure, ...]:
        structure, title = self._released(released, case.causes), f"Case {case.number}"
        if case.redundant is None:
            return self._figures(structure, title)
        if restraint := self.context.restraints.get(case.redundant.key):
            loads = (*structure.loads, *self._arrows(restraint))
            return self._figures(replace(structure, loads=loads), title)
        return self._at_hinge(structure, case.redundant, title)

    def _loaded(self, released: ReleasedStructure) -> tuple[Figure, ...]:
        return self._figures(self._released(released, released.causes), "The released structure")

    def _at_hinge(
        self, structure: Structure, moment: QuantitySymbol, title: str
    ) -> tuple[Figure, ...]:
        """The two sides are drawn apart if each can stand, to show which couple acts on which."""
        ref = self.context.quantity(moment.key)
        point = ref.subject
        if point not in structure.hinges:
            return self._figures(structure, title)
        couples, sides = [], []
        for segment in self.context.structure.touching(point):
            way = sense_along("slope", turn_on(self.context, moment, segment))
            couples.append(Couple(point, way, Symbol(moment.name)))
            sides.append(self.working.bodies.side(segment, segment.other_end(point)))
        if point not in structure.support or structure.links or None in sides:
            return self._figures(replace(structure, loads=(*structure.loads, *couples)), title)
        whole = replace(structure, hinges=tuple(h for h in structure.hinges if h != point))
        pieces = (_piece(whole, (*(side or ()), point)) for side in sides)
        return tuple(
            figure
            for piece, couple in zip(pieces, couples, strict=True)
            for figure in self._figures(replace(piece, loads=(*piece.loads, couple)), title)
        )

    def _arrows(self, *restraints: Restraint) -> Iterator[Load]:
        context = self.context
        for restraint in restraints:
            for movement, size in restraint.pushes.items():
                if movement.name in context.structure.on_beams:
                    sign = context.field.sign(size) or 1
                    label = times(context.present(size * sign), Symbol(restraint.symbol.name))
                    kind = Couple if movement.component == "slope" else Force
                    yield kind(movement.name, sense_along(movement.component, sign), label)

    def _released(self, released: ReleasedStructure, causes: Sequence[Cause]) -> Structure:
        structure, supports, arrows = released.under(causes), [], list[Load]()
        for support in structure.supports:
            held = {c for c in support.reactions if released.holds(support.at, c)}
            if support.at not in structure.on_beams or held == set(support.reactions):
                supports.append(support)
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

    def _figures(
        self, structure: Structure, title: str, *, dimensions: bool = False
    ) -> tuple[Figure, ...]:
        """Beams that nothing joins now are drawn apart, and left out if nothing acts on them."""
        joined = any(set(link.ends) <= structure.on_beams for link in structure.links)
        bodies = [body for body in self.working.bodies.bodies if structure.on_beams & {*body}]
        is_whole = joined or len(bodies) == 1
        pieces = [structure] if is_whole else [_piece(structure, body) for body in bodies]
        acted_on = [
            piece
            for piece in pieces
            if piece.loads or any(support.settlement or support.gap for support in piece.supports)
        ]
        layout = self._layout(self._crossing and joined)
        return tuple(
            draw_structure(piece, self._givens, layout, title, dimensions=dimensions, small=True)
            for piece in acted_on or pieces
        )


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
