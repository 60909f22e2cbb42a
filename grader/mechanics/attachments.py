"""The reader of a structure's supports, hinges and loads."""

from collections.abc import Collection
from dataclasses import dataclass

from typing_extensions import assert_never

from grader.documents import Entry
from grader.errors import listed, suggestion
from grader.expressions.tree import Formula
from grader.mechanics.entries import known_point, read_size, type_of
from grader.mechanics.loads import (
    Couple,
    Distributed,
    Force,
    Gradient,
    LinkTemperature,
    Load,
    LoadType,
)
from grader.mechanics.model import Structure, Support, SupportType

_FORCE_KEYS, _MOMENT_KEYS = ("down", "up", "left", "right"), ("ccw", "cw")


@dataclass(frozen=True)
class AttachmentReader:
    """The reader of supports, hinges and loads, for a structure that has none yet."""

    structure: Structure

    @property
    def attached(self) -> Collection[str]:
        return self.structure.on_beams.union(self.structure.link_ends)

    def _among(self, name: str, entry: Entry, what: str, allowed: Collection[str]) -> str:
        if known_point(name, entry, self.structure.point) not in allowed:
            entry.fail(
                f"the {what} at {name} is off the beam: no beam runs through {name}. "
                f"Add {name} to a beam's 'through', or move the {what}."
            )
        return name

    def on_beam(self, entry: Entry, what: str) -> str:
        return self._among(entry.text(), entry, what, self.structure.on_beams)

    def support(self, name: str, entry: Entry) -> Support:
        self._among(name, entry, "support", self.attached)
        if isinstance(entry.value, dict):
            kind = type_of(entry, SupportType)
            found = entry.fields(("type",), ("settlement", "gap", "k", "k_rotation"))
        else:
            kind, found = SupportType(entry.choice(list(SupportType))), {}
        if (kind is SupportType.SPRING) != ("k" in found):
            entry.fail(
                f"support {name}: 'type: spring' and 'k' go together: {{type: spring, k: k}}."
            )
        if "Fy" not in kind.reactions and ("settlement" in found or "gap" in found):
            entry.fail(f"{kind} support {name} is free in y, so it can have no settlement or gap.")
        if "M" in kind.reactions and "k_rotation" in found:
            entry.fail(f"{kind} support {name} cannot turn. With 'k_rotation', make it a pin.")
        sizes = {key: read_size(item) for key, item in found.items() if key != "type"}
        return Support(name, kind, **sizes, place=entry.place)

    def load(self, entry: Entry) -> Load:
        match kind := type_of(entry, LoadType):
            case LoadType.FORCE:
                return Force(*self._at(entry, kind, _FORCE_KEYS), place=entry.place)
            case LoadType.MOMENT:
                return Couple(*self._at(entry, kind, _MOMENT_KEYS), place=entry.place)
            case LoadType.DISTRIBUTED:
                return self._distributed(entry)
            case LoadType.GRADIENT:
                return self._gradient(entry)
            case LoadType.TEMPERATURE:
                return self._link_temperature(entry)
        assert_never(kind)

    def _at(self, entry: Entry, kind: LoadType, keys: Collection[str]) -> tuple[str, str, Formula]:
        found, direction = entry.fields(("type", "at"), keys), _direction(entry, keys)
        allowed = self.attached if kind is LoadType.FORCE else self.structure.on_beams
        at = self._among(found["at"].text(), found["at"], kind, allowed)
        return at, direction, read_size(found[direction])

    def _gradient(self, entry: Entry) -> Gradient:
        found = entry.fields(("type", "from", "to", "alpha", "depth", "top", "bottom"))
        start, end = self._stretch(entry, "gradient")
        top, bottom = (read_size(found[face], may_vary=True) for face in ("top", "bottom"))
        alpha, depth = read_size(found["alpha"]), read_size(found["depth"])
        return Gradient(start, end, alpha, depth, top, bottom, place=entry.place)

    def _link_temperature(self, entry: Entry) -> LinkTemperature:
        found = entry.fields(("type", "link", "alpha", "change"))
        link, links = found["link"].text(), self.structure.link
        if link not in links:
            found["link"].fail(f"'{link}' is not one of the links. {suggestion(link, links)}")
        alpha, change = read_size(found["alpha"]), read_size(found["change"])
        return LinkTemperature(link, alpha, change, place=entry.place)

    def _distributed(self, entry: Entry) -> Distributed:
        found = entry.fields(("type", "from", "to"), _FORCE_KEYS)
        direction = _direction(entry, _FORCE_KEYS)
        start, end = self._stretch(entry, "distributed load")
        size = found[direction]
        if not isinstance(size.value, list):
            sizes = [read_size(size, may_vary=True)]
        elif len(size.value) == 2:
            sizes = [read_size(item) for item in size.value]
        else:
            size.fail("a ramp has two sizes, [at 'from', at 'to'].")
        return Distributed(start, end, direction, *sizes, place=entry.place)

    def _stretch(self, entry: Entry, what: str) -> tuple[str, str]:
        start, end = (self.on_beam(entry.mapping()[key], what) for key in ("from", "to"))
        if start == end:
            entry.fail(f"the {what} from {start} to {end} has no length. Give two points.")
        if not self.structure.beam_through(start, end):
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
