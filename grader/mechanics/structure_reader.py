"""From the `structure` mapping of a file to the model, with every name and key checked."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from typing_extensions import assert_never

from grader.documents import NOTHING, Entry, Fields
from grader.errors import listed, suggestion
from grader.expressions.conditions import Conditions
from grader.expressions.tree import Formula, Pi
from grader.mechanics.angles import read_angle
from grader.mechanics.entries import read_rules, read_size, symbol_name
from grader.mechanics.items import StrEnum
from grader.mechanics.load_paths import on_each_beam
from grader.mechanics.loads import (
    BeamTemperature,
    Couple,
    Distributed,
    Force,
    Gradient,
    LinkTemperature,
    Load,
    LoadType,
)
from grader.mechanics.model import (
    Beam,
    Link,
    LinkType,
    Point,
    Section,
    Segment,
    Structure,
    Support,
    SupportType,
)
from grader.mechanics.support_words import support_type

_Type = TypeVar("_Type", bound=StrEnum)
MAX_POINTS = 200
MAX_LOADS = 400

_LINK_SIZES = ("EA", "k", "gap", "A")
"""In the order of the fields of `Link`."""
_SUPPORT_SIZES = ("settlement", "gap", "k", "k_rotation", "piston", "angle")
_FORCE_KEYS, _MOMENT_KEYS = ("down", "up", "left", "right"), ("ccw", "cw")
_SHAPE_KEYS = {"rectangle": ("b", "h"), "circle": ("d",), "tube": ("d", "d_inner")}


def read_structure(entry: Entry) -> Structure:
    found = entry.fields(("points", "beams"), ("hinges", "supports", "links", "loads"))
    points = {name: _point(name, item) for name, item in found["points"].mapping().items()}
    load_entries = found.get("loads", NOTHING).items()
    if len(points) > MAX_POINTS or len(load_entries) > MAX_LOADS:
        entry.fail(f"a structure may have at most {MAX_POINTS} points and {MAX_LOADS} loads.")
    beams = _beams(found["beams"], points)
    link_entries = found.get("links", NOTHING).mapping()
    links = tuple(_link(name, link, points) for name, link in link_entries.items())
    reader = _AttachmentReader(bare := Structure(tuple(points.values()), beams, links=links))
    hinges = (reader.on_beam(item, "hinge") for item in found.get("hinges", NOTHING).items())
    supports = found.get("supports", NOTHING).mapping()
    return replace(
        bare,
        supports=tuple(reader.support(name, support) for name, support in supports.items()),
        hinges=tuple(dict.fromkeys(hinges)),
        loads=tuple(load for item in load_entries for load in reader.loads(item)),
        place=entry.place,
    )


def read_conditions(found: Fields) -> Conditions:
    """The `define`, `assume` and `signed` that stand beside a structure."""
    define = found.get("define", NOTHING)
    assume = [rule for item in found.get("assume", NOTHING).items() for rule in read_rules(item)]
    defined = [(symbol_name(n, size), read_size(size)) for n, size in define.mapping().items()]
    signed = [symbol_name(item.text(), item) for item in found.get("signed", NOTHING).items()]
    conditions = Conditions(tuple(defined), tuple(assume), frozenset(signed))
    with define.blamed():
        conditions.free_symbols(())
    return conditions


def _optional(found: Fields, key: str) -> Formula | None:
    return read_size(found[key]) if key in found else None


def _known_point(name: str, entry: Entry, points: Collection[str]) -> str:
    if name not in points:
        entry.fail(f"'{name}' is not one of the points. {suggestion(name, points)}")
    return name


def _type_of(entry: Entry, types: type[_Type]) -> _Type:
    if "type" not in entry.mapping():
        entry.fail(f"{entry.name} needs a 'type': {listed(types, 'or')}.")
    return types(entry.mapping()["type"].choice(list(types)))


def _name(name: str, entry: Entry, what: str) -> str:
    if not re.fullmatch(r"\w[\w']*", name):
        entry.fail(f"'{name}' cannot name a {what}. Use only letters, digits and _.")
    return name


def _point(name: str, entry: Entry) -> Point:
    coordinates = entry.items()
    if len(coordinates) not in (1, 2):
        entry.fail(f"point {name} needs a position: x, or [x, y].")
    return Point(_name(name, entry, "point"), *map(read_size, coordinates), place=entry.place)


def _beams(entry: Entry, points: Collection[str]) -> tuple[Beam, ...]:
    items = entry.items()
    if not any({"EI", "rigid"} & item.mapping().keys() for item in items):  # "EI is constant."
        items = [replace(i, value={**i.mapping(), "EI": replace(i, value="EI")}) for i in items]
    beams = tuple(_beam(item, points) for item in items)
    if not beams:
        entry.fail("there is no beam. Add one such as {through: [A, B], EI: E*I}.")
    for number, beam in enumerate(beams):
        for other in beams[:number]:
            shared = [name for name in beam.through if name in other.through]
            if len(shared) > 1:
                entry.items()[number].fail(
                    f"two beams overlap: both run through {listed(shared)}. Give each its own "
                    "points, and join them with links."
                )
    return beams


def _beam(entry: Entry, points: Collection[str]) -> Beam:
    is_rigid = "rigid" in entry.mapping() and entry.mapping()["rigid"].flag()
    if is_rigid and "EI" in entry.mapping():
        entry.fail("a beam with 'rigid: true' does not bend, so it has no 'EI'. Keep one.")
    found = entry.fields(("through", *["EI"] * (not is_rigid)), ("section", "EA", "rigid"))
    through = [_known_point(item.text(), item, points) for item in found["through"].items()]
    if len(through) < 2:
        found["through"].fail("a beam runs through at least two points, such as [A, B].")
    for name in through:
        if through.count(name) > 1:
            found["through"].fail(f"point {name} is listed twice on one beam. List it once.")
    count = len(through) - 1
    rigidities, axial = (
        [*map(read_size, _per_segment(found[key], count))] if key in found else [None] * count
        for key in ("EI", "EA")
    )
    sections = [_section(item) for item in _per_segment(found.get("section", NOTHING), count)]
    segments = map(Segment, through, through[1:], rigidities, sections, axial)
    return Beam(tuple(segments), place=entry.place)


def _per_segment(entry: Entry, count: int) -> list[Entry]:
    if not isinstance(entry.value, list):
        return [entry] * count
    if len(entry.value) != count:
        entry.fail(
            f"{entry.name} lists {len(entry.value)} values, but the beam has {count} "
            f"segment{'s' * (count != 1)}. Give one for each, or a single one for all."
        )
    return entry.value


def _section(entry: Entry) -> Section:
    if "shape" not in entry.mapping():
        found = entry.fields(optional=("I", "depth", "S", "A"))
        inertia, modulus = _optional(found, "I"), _optional(found, "S")
        if "depth" in found:
            if inertia is None or modulus is not None:
                entry.fail("give a section's 'depth' together with 'I', and in place of 'S'.")
            modulus = inertia * 2 / read_size(found["depth"])
        return Section(inertia, modulus, _optional(found, "A"))
    shape = entry.mapping()["shape"].choice(_SHAPE_KEYS)
    found = entry.fields(("shape", *_SHAPE_KEYS[shape]))
    sizes = [read_size(found[key]) for key in _SHAPE_KEYS[shape]]
    if shape == "rectangle":
        b, h = sizes
        return Section(b * h**3 / 12, b * h**2 / 6, b * h)
    d = sizes[0]
    if shape == "circle":
        return Section(Pi() * d**4 / 64, Pi() * d**3 / 32, Pi() * d**2 / 4)
    inertia = Pi() * (d**4 - sizes[1] ** 4) / 64
    return Section(inertia, inertia * 2 / d, Pi() * (d**2 - sizes[1] ** 2) / 4)


def _link_keys(kind: LinkType) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The sizes that it needs, and those that it may have."""
    match kind:
        case LinkType.ROD | LinkType.CABLE:
            return ("EA",), ("A",)
        case LinkType.SPRING:
            return ("k",), ()
        case LinkType.CONTACT:
            return (), ("gap", "k", "A")
    assert_never(kind)


def _link(name: str, entry: Entry, points: Collection[str]) -> Link:
    kind = _type_of(entry, LinkType)
    required, optional = _link_keys(kind)
    found = entry.fields(("type", "ends", *required), optional)
    ends = [_known_point(item.text(), item, points) for item in found["ends"].items()]
    if len(ends) != 2 or ends[0] == ends[1]:
        found["ends"].fail(f"link '{name}' needs two different points as its ends.")
    name, sizes = _name(name, entry, "link"), [_optional(found, key) for key in _LINK_SIZES]
    return Link(name, kind, (ends[0], ends[1]), *sizes, place=entry.place)


@dataclass(frozen=True)
class _AttachmentReader:
    """The reader of supports, hinges and loads, for a structure that has none yet."""

    structure: Structure

    @property
    def attached(self) -> Collection[str]:
        return self.structure.on_beams.union(self.structure.link_ends)

    def _among(self, name: str, entry: Entry, what: str, allowed: Collection[str]) -> str:
        if _known_point(name, entry, self.structure.point) not in allowed:
            entry.fail(
                f"the {what} at {name} is off the beam: no beam runs through {name}. "
                f"Add {name} to a beam's 'through', or move the {what}."
            )
        return name

    def on_beam(self, entry: Entry, what: str) -> str:
        return self._among(entry.text(), entry, what, self.structure.on_beams)

    def support(self, name: str, entry: Entry) -> Support:
        self._among(name, entry, "support", self.attached)
        found: Fields = {}
        if isinstance(entry.value, dict):
            if "type" not in entry.value:
                entry.fail(f"{entry.name} needs a 'type': {listed(SupportType, 'or')}.")
            found = entry.fields(("type",), (*_SUPPORT_SIZES, "wall"))
        kind = support_type(found.get("type", entry))
        is_wall = "wall" in found and found["wall"].flag()
        if is_wall and (kind is not SupportType.PIN or found.keys() & {"piston", "k_rotation"}):
            entry.fail(f"support {name} has 'wall', which only a plain pin can have.")
        if (kind is SupportType.SPRING) != ("k" in found):
            entry.fail(
                f"support {name}: 'type: spring' and 'k' go together: {{type: spring, k: k}}."
            )
        if "M" in kind.reactions and "k_rotation" in found:
            entry.fail(f"{kind} support {name} cannot turn. With 'k_rotation', make it a pin.")
        if "piston" in found and kind not in (SupportType.PIN, SupportType.ROLLER):
            entry.fail(f"{kind} support {name} cannot be a piston. Make it a pin or a roller.")
        sizes = {key: read_size(item) for key, item in found.items() if key in _SUPPORT_SIZES}
        if "angle" in found:
            if kind is not SupportType.ROLLER or "piston" in found:
                entry.fail(f"support {name} has an 'angle', which only a plain roller can have.")
            with found["angle"].blamed():
                sizes["angle"] = read_angle(sizes["angle"])
        support = Support(name, kind, **sizes, wall=is_wall, place=entry.place)
        if support.bearing not in support.reactions and ("settlement" in found or "gap" in found):
            fault = f"{kind} support {name} is free in y, so it can have no settlement or gap."
            entry.fail(fault + " For a bar, stand it upright on a roller." * support.is_on_wall)
        return support

    def loads(self, entry: Entry) -> Sequence[Load]:
        """One entry may be the two components of a force, or a load on several beams."""
        match kind := _type_of(entry, LoadType):
            case LoadType.FORCE:
                return self._force(entry)
            case LoadType.MOMENT:
                return [self._couple(entry)]
            case LoadType.DISTRIBUTED:
                return on_each_beam(self.structure, self._distributed(entry))
            case LoadType.GRADIENT:
                return [self._gradient(entry)]
            case LoadType.TEMPERATURE:
                return self._temperature(entry)
        assert_never(kind)

    def _force(self, entry: Entry) -> list[Force]:
        if "angle" in entry.mapping():
            entry.fail("give a force's components, as in 'down: P*sin(t), right: P*cos(t)'.")
        found = entry.fields(("type", "at"), _FORCE_KEYS)
        ways = [key for key in _FORCE_KEYS if key in found]
        if not ways or {"down", "up"} <= {*ways} or {"left", "right"} <= {*ways}:
            entry.fail(
                f"{entry.name} needs exactly one of {listed(_FORCE_KEYS, 'or')}, with its size; "
                "or, if it is inclined, one vertical and one horizontal component."
            )
        at = self._among(found["at"].text(), found["at"], "force", self.attached)
        return [Force(at, w, read_size(found[w]), len(ways) > 1, place=entry.place) for w in ways]

    def _couple(self, entry: Entry) -> Couple:
        found, way = entry.fields(("type", "at"), _MOMENT_KEYS), _direction(entry, _MOMENT_KEYS)
        at = self.on_beam(found["at"], "moment")
        return Couple(at, way, read_size(found[way]), place=entry.place)

    def _gradient(self, entry: Entry) -> Gradient:
        found = entry.fields(("type", "from", "to", "alpha", "depth", "top", "bottom"))
        start, end = self._stretch(entry, "gradient")
        beam = self.structure.beam_through(start, end)
        if beam is None:
            entry.fail(
                f"the gradient from {start} to {end} is off the beam: no one beam runs through "
                "both. Give one for each beam, as each has a top face of its own."
            )
        if beam.segments[0].rigid:
            entry.fail(f"beam {beam.name} is rigid, so no gradient bends it. Give it an 'EI'.")
        top, bottom = (read_size(found[face], may_vary=True) for face in ("top", "bottom"))
        alpha, depth = read_size(found["alpha"]), read_size(found["depth"])
        return Gradient(start, end, alpha, depth, top, bottom, place=entry.place)

    def _temperature(self, entry: Entry) -> Sequence[Load]:
        found = entry.fields(("type", "alpha", "change"), ("link", "from", "to"))
        alpha, change = read_size(found["alpha"]), read_size(found["change"])
        places = found.keys() & {"link", "from", "to"}
        if places == {"from", "to"}:
            ends = self._stretch(entry, "temperature change")
            whole = BeamTemperature(*ends, alpha, change, place=entry.place)
            return on_each_beam(self.structure, whole)
        if places != {"link"}:
            entry.fail("a temperature change needs either a 'link', or 'from' and 'to' on a beam.")
        link, links = found["link"].text(), self.structure.link
        if link not in links:
            found["link"].fail(f"'{link}' is not one of the links. {suggestion(link, links)}")
        return [LinkTemperature(link, alpha, change, place=entry.place)]

    def _distributed(self, entry: Entry) -> Distributed:
        found = entry.fields(("type", "from", "to"), (*_FORCE_KEYS, "per"))
        direction = _direction(entry, _FORCE_KEYS)
        start, end = self._stretch(entry, "distributed load")
        size = found[direction]
        if not isinstance(size.value, list):
            sizes = [read_size(size, may_vary=True)]
        elif len(size.value) == 2:
            sizes = [read_size(item) for item in size.value]
        else:
            size.fail("a ramp has two sizes, [at 'from', at 'to'].")
        projected = "per" in found and found["per"].choice(("length", "projection")) != "length"
        last = sizes[1] if sizes[1:] else None
        return Distributed(start, end, direction, sizes[0], last, projected, place=entry.place)

    def _stretch(self, entry: Entry, what: str) -> tuple[str, str]:
        start, end = (self.on_beam(entry.mapping()[key], what) for key in ("from", "to"))
        if start == end:
            entry.fail(f"the {what} from {start} to {end} has no length. Give two points.")
        return start, end


def _direction(entry: Entry, options: Collection[str]) -> str:
    given = [key for key in options if key in entry.mapping()]
    if len(given) != 1:
        entry.fail(f"{entry.name} needs exactly one of {listed(options, 'or')}, with its size.")
    return given[0]
