"""Reads what is put on a structure's beams and links: supports, hinges and loads."""

from collections.abc import Collection

from grader.documents import Entry
from grader.errors import listed, suggestion
from grader.mechanics.entries import known_point, read_size, type_of
from grader.mechanics.model import (
    DIRECTIONS,
    HELD,
    TURNS,
    Beam,
    Couple,
    Distributed,
    Force,
    Gradient,
    LinkTemperature,
    Load,
    Support,
)

_LOAD_TYPES = ("force", "moment", "distributed", "gradient", "temperature")


class Attachments:
    def __init__(
        self,
        points: Collection[str],
        beams: tuple[Beam, ...],
        links: Collection[str],
        on_beams: Collection[str],
        attached: Collection[str],
    ) -> None:
        self.points, self.beams, self.links = points, beams, links
        self.on_beams, self.attached = on_beams, attached

    def _among(self, name: str, entry: Entry, what: str, allowed: Collection[str]) -> str:
        if known_point(name, entry, self.points) not in allowed:
            entry.fail(
                f"the {what} at {name} is off the beam: no beam runs through {name}. "
                f"Add {name} to a beam's 'through', or move the {what}."
            )
        return name

    def on_beam(self, entry: Entry, what: str) -> str:
        return self._among(entry.text(), entry, what, self.on_beams)

    def support(self, name: str, entry: Entry) -> Support:
        self._among(name, entry, "support", self.attached)
        if isinstance(entry.value, dict):
            kind = type_of(entry, HELD)
            found = entry.fields(("type",), ("settlement", "gap", "k", "k_rotation"))
        else:
            kind, found = entry.choice(HELD), {}
        if (kind == "spring") != ("k" in found):
            entry.fail(
                f"support {name}: 'type: spring' and 'k' go together: {{type: spring, k: k}}."
            )
        if "Fy" not in HELD[kind] and ("settlement" in found or "gap" in found):
            entry.fail(f"guided support {name} is free in y, so it can have no settlement or gap.")
        if "M" in HELD[kind] and "k_rotation" in found:
            entry.fail(f"{kind} support {name} cannot turn. With 'k_rotation', make it a pin.")
        sizes = {key: read_size(each) for key, each in found.items() if key != "type"}
        return Support(name, kind, **sizes, place=entry.place)

    def load(self, entry: Entry) -> Load:
        kind = type_of(entry, _LOAD_TYPES)
        if kind == "force":
            found = entry.fields(("type", "at"), DIRECTIONS)
            direction = _direction(entry, DIRECTIONS)
            at = self._among(found["at"].text(), found["at"], "force", self.attached)
            return Force(at, direction, read_size(found[direction]), place=entry.place)
        if kind == "moment":
            found = entry.fields(("type", "at"), TURNS)
            direction = _direction(entry, TURNS)
            at = self.on_beam(found["at"], "moment")
            return Couple(at, direction, read_size(found[direction]), place=entry.place)
        if kind == "distributed":
            return self._distributed(entry)
        if kind == "gradient":
            found = entry.fields(("type", "from", "to", "alpha", "depth", "top", "bottom"))
            start, end = self._stretch(entry, "gradient")
            top, bottom = (read_size(found[face], may_vary=True) for face in ("top", "bottom"))
            alpha, depth = read_size(found["alpha"]), read_size(found["depth"])
            return Gradient(start, end, alpha, depth, top, bottom, place=entry.place)
        found = entry.fields(("type", "link", "alpha", "change"))
        link = found["link"].text()
        if link not in self.links:
            found["link"].fail(f"'{link}' is not one of the links. {suggestion(link, self.links)}")
        alpha, change = read_size(found["alpha"]), read_size(found["change"])
        return LinkTemperature(link, alpha, change, place=entry.place)

    def _distributed(self, entry: Entry) -> Distributed:
        found = entry.fields(("type", "from", "to"), DIRECTIONS)
        direction = _direction(entry, DIRECTIONS)
        start, end = self._stretch(entry, "distributed load")
        size = found[direction]
        if not isinstance(size.value, list):
            return Distributed(
                start, end, direction, read_size(size, may_vary=True), place=entry.place
            )
        if len(size.value) != 2:
            size.fail("a ramp has two sizes, [at 'from', at 'to'].")
        return Distributed(start, end, direction, *map(read_size, size.value), place=entry.place)

    def _stretch(self, entry: Entry, what: str) -> tuple[str, str]:
        start, end = (self.on_beam(entry.mapping()[key], what) for key in ("from", "to"))
        if start == end:
            entry.fail(f"the {what} from {start} to {end} has no length. Give two points.")
        if not any({start, end} <= set(beam.through) for beam in self.beams):
            entry.fail(
                f"the {what} from {start} to {end} is off the beam: no one beam runs through "
                "both. Give one load for each beam."
            )
        return start, end


def _direction(entry: Entry, options: Collection[str]) -> str:
    given = [key for key in options if key in entry.mapping()]
    if len(given) != 1:
        entry.fail(f"{entry.name} needs exactly one of {listed(options, 'or')}, with its size.")
    return given[0]
