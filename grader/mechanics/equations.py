"""The equations of a structure: equilibrium of each point, compatibility of each connection.

Forces and movements are both unknowns, so rigid members and supports need no special treatment.
Each equation is filed under the unknown that does work on it: equilibrium under a movement,
compatibility under a force.
"""

from collections.abc import Collection
from typing import Literal, NamedTuple

from typing_extensions import assert_never

from grader.errors import InputError
from grader.expressions.senses import DIRECTIONS
from grader.mechanics.algebra.calculus import at
from grader.mechanics.algebra.elimination import Equation
from grader.mechanics.algebra.ratio import Ratio
from grader.mechanics.layout import Layout, Vector
from grader.mechanics.loads import (
    BeamTemperature,
    Couple,
    Distributed,
    Force,
    Gradient,
    LinkTemperature,
)
from grader.mechanics.members import Member, members_of
from grader.mechanics.model import Link, LinkType, Segment, Structure, Support

MOVEMENT_OF = {"Fx": "u", "Fy": "v", "M": "slope"}


class Unknown(NamedTuple):
    """A movement of a point, or a force. At a hinge, `side` names the slope's segment."""

    kind: Literal["point", "support", "segment", "link"]
    name: str
    component: str
    side: str = ""

    @property
    def key(self) -> str:
        return f"{self.name}.{self.component}"

    @property
    def is_movement(self) -> bool:
        return self.kind == "point"


def force_unknown(name: str, component: str) -> Unknown:
    """A link's force, if the component is N, or else a reaction."""
    return Unknown("link" if component == "N" else "support", name, component)


def slope_unknown(structure: Structure, point: str, segment: Segment) -> Unknown:
    is_hinged = point in structure.hinges or structure.is_released(point, segment, "M")
    return Unknown("point", point, "slope", segment.name if is_hinged else "")


def slip_unknown(point: str, segment: Segment) -> Unknown:
    """How far an end that passes no shear moves past its joint, toward the segment's normal."""
    return Unknown("point", point, "slip", segment.name)


def one_way_unknown(connection: Support | Link) -> Unknown:
    if isinstance(connection, Support):
        return Unknown("support", connection.at, connection.bearing)
    return Unknown("link", connection.name, "N")


class EquationSystem:
    """Assembled with every one-way connection engaged.

    With `is_share`, the solution is one of several that will be added up.
    """

    def __init__(self, layout: Layout, *, is_share: bool = False) -> None:
        self.is_share = is_share
        self.layout, self.field, self.structure = layout, layout.field, layout.structure
        self.rows: dict[Unknown, Equation[Unknown]] = {}
        self.link_scale: dict[str, Ratio] = {}
        """A link's force over its unknown."""
        self.members = members_of(layout)
        for member in self.members.values():
            self._add_member(member)
        for link in self.structure.links:
            self._add_link(link)
        for support in self.structure.supports:
            self._add_support(support)
        for load in self.structure.loads:
            match load:
                case Force():
                    self._apply(None, load.at, layout.vector(load))
                case Couple():
                    self._add_couple(load)
                case Distributed() | Gradient() | LinkTemperature() | BeamTemperature():
                    pass  # These came in with their members and links.
                case _:
                    assert_never(load)

    def without(self, released: Collection[Unknown]) -> dict[Unknown, Equation[Unknown]]:
        """The equations once some connections have let go."""
        rows = {unknown: row for unknown, row in self.rows.items() if unknown not in released}
        for unknown, row in rows.items() if released else ():
            kept = {name: size for name, size in row.coefficients.items() if name not in released}
            rows[unknown] = Equation(kept, row.constant)
        return rows

    def slope(self, point: str, segment: Segment) -> Unknown:
        return slope_unknown(self.structure, point, segment)

    def _row(self, unknown: Unknown) -> Equation[Unknown]:
        if unknown not in self.rows:
            self.rows[unknown] = Equation({}, self.field.zero)
        return self.rows[unknown]

    def _apply(self, force: Unknown | None, point: str, vector: Vector) -> None:
        """Let a vector act on a point: times an unknown force, or as a known load."""
        for component, size in zip("uv", vector, strict=True):
            row = self._row(Unknown("point", point, component))
            if force is None:
                row.constant += size
            elif size:
                row.add(force, size)

    def _measure(self, force: Unknown, start: str, end: str, along: Vector) -> Equation[Unknown]:
        """Begin a compatibility equation with the movement of `end` relative to `start`."""
        row = self._row(force)
        for component, size in zip("uv", along, strict=True):
            if size:
                row.add(Unknown("point", end, component), size)
                row.add(Unknown("point", start, component), -size)
        return row

    def _add_member(self, member: Member) -> None:
        segment, one, far = member.segment, self.field.one, member.loaded_end
        start, end = segment.start, segment.end
        length = member.end - member.start
        (tx, ty), (nx, ny) = member.direction, member.normal
        axial, shear, moment = (Unknown("segment", segment.name, name) for name in "NVM")
        first_slope, last_slope = self.slope(start, segment), self.slope(end, segment)

        self._apply(axial, start, (tx, ty))
        self._apply(axial, end, (-tx, -ty))
        self._apply(shear, start, (-nx, -ny))
        self._apply(shear, end, (nx, ny))
        self._apply(None, end, member.end_force)
        self._row(first_slope).add(moment, one)
        turning = self._row(last_slope)
        turning.add(moment, -one)
        turning.add(shear, -length)
        turning.constant -= far.M

        stretch = self._measure(axial, start, end, member.direction)
        if member.changes_length:
            stretch.add(axial, -length * member.axial_flexibility)
            stretch.constant -= at(member.lengthening(member.loaded.N), member.end)
        flexibility = length * member.flexibility
        rotation = self._row(moment)
        rotation.add(last_slope, one)
        rotation.add(first_slope, -one)
        rotation.add(moment, -flexibility)
        rotation.add(shear, -flexibility * length / 2)
        rotation.constant -= far.slope
        deflection = self._measure(shear, start, end, member.normal)
        deflection.add(first_slope, -length)
        deflection.add(moment, -flexibility * length / 2)
        deflection.add(shear, -flexibility * length * length / 6)
        deflection.constant -= far.v

        for point, sign in ((start, -one), (end, one)):
            if self.structure.is_released(point, segment, "M"):
                self._row(Unknown("point", point, "slope"))  # The joint itself can still turn.
            if self.structure.is_released(point, segment, "V"):
                slip = slip_unknown(point, segment)
                deflection.add(slip, sign)
                self._row(slip).add(shear, sign)
                if point == end:
                    self.rows[slip].constant += far.V

    def _add_link(self, link: Link) -> None:
        layout, field = self.layout, self.field
        first, second = link.ends
        force = Unknown("link", link.name, "N")
        strain = field.zero
        for load in self.structure.loads_of(LinkTemperature):
            if load.link == link.name:
                strain += layout.ratio(load.alpha * load.change, load.place)
        match link.type:
            case LinkType.CONTACT:
                along, scale = (field.zero, -field.one), field.one
                length = layout.distance(first, second) if strain else field.zero
            case LinkType.ROD | LinkType.CABLE | LinkType.SPRING:
                # The unknown is the force per unit length, which keeps a root out of equilibrium.
                along = layout.offset(first, second)
                scale = length = layout.distance(first, second)
            case _:
                assert_never(link.type)
        if not scale or (strain and not length):
            raise InputError(
                f"link '{link.name}' has no length, as {first} and {second} are at the same "
                "place. Move one end, or, for one beam resting on another, use an unheated "
                "'contact'.",
                link.place,
            )
        flexibility = field.zero
        if link.axial_rigidity is not None:
            flexibility = length / layout.ratio(link.axial_rigidity, link.place)
        elif link.k is not None:
            flexibility = layout.ratio(link.k, link.place).reciprocal()
        self.link_scale[link.name] = scale
        self._apply(force, first, along)
        self._apply(force, second, (-along[0], -along[1]))
        row = self._measure(force, first, second, along)
        row.add(force, -flexibility * scale * scale)
        row.constant -= strain * length * scale
        if link.gap is not None:
            row.constant += layout.ratio(link.gap, link.place)

    def _add_support(self, support: Support) -> None:
        one = self.field.one
        for component in support.reactions:
            if component == "R":
                self._add_sloping_roller(support)
                continue
            movement = Unknown("point", support.at, MOVEMENT_OF[component])
            if movement not in self.rows:
                continue  # A hinge or an anchor point has no slope, and passes on no moment.
            reaction = Unknown("support", support.at, component)
            self.rows[movement].add(reaction, one)
            row = self._row(reaction)
            row.add(movement, one)
            stiffness = {"Fy": support.k, "M": support.k_rotation}.get(component)
            if stiffness is not None:
                row.add(reaction, self.layout.ratio(stiffness, support.place).reciprocal())
            for drop in (support.settlement, support.gap) if component == "Fy" else ():
                if drop is not None:
                    row.constant += self.layout.ratio(drop, support.place)

    def _add_sloping_roller(self, roller: Support) -> None:
        reaction, normal = Unknown("support", roller.at, "R"), self.layout.surface_normal(roller)
        self._apply(reaction, roller.at, normal)
        row = self._row(reaction)
        for component, size in zip("uv", normal, strict=True):
            row.add(Unknown("point", roller.at, component), size)
        for drop in (roller.settlement, roller.gap):
            if drop is not None:  # The surface goes straight down, and not square to itself.
                row.constant += self.layout.ratio(drop, roller.place) * normal[1]

    def _add_couple(self, load: Couple) -> None:
        size, sides = self.layout.ratio(load.size, load.place), self.structure.touching(load.at)
        if load.at in self.structure.hinges and len(sides) > 1:
            raise InputError(
                f"the moment at {load.at} acts on a hinge, which cannot carry it. Put it at a "
                "point to one side of the hinge.",
                load.place,
            )
        side = sides[0].name if load.at in self.structure.hinges else ""
        row = self.rows[Unknown("point", load.at, "slope", side)]
        row.constant += size * DIRECTIONS[load.direction].turn
