"""The pieces in templates/composer/, and every composition of them that the layouts allow."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations, product
from typing import Any

import yaml

from grader.documents import FastLoader
from grader.resources import data_folder

Fragment = Mapping[str, Any]
"""Part of a problem file, with placeholders such as <at>."""


@dataclass(frozen=True, eq=False)
class ProblemPiece:
    """pieces.yaml explains the fields."""

    id: str
    name: str = ""
    phrase: str = ""
    plural: str = ""
    sentence: str = ""
    note: str = ""
    symbol: str = ""
    uses: Sequence[str] = ()
    size: str = ""
    holds: int = 0
    stations: str = ""
    twin: str = ""
    joins: bool = False
    beam: Fragment = field(default_factory=dict)
    file: Fragment = field(default_factory=dict)


@cache
def composer_data(name: str) -> Fragment:
    path = data_folder("templates") / "composer" / f"{name}.yaml"
    data: Fragment = yaml.load(path.read_text("utf-8"), FastLoader)
    return data


@cache
def piece(piece_id: str) -> ProblemPiece:
    data = composer_data("pieces")
    return ProblemPiece(piece_id, **(data["supports"] | data["actions"])[piece_id])


FAMILIES = (
    "propped-cantilever", "fixed-fixed", "continuous", "cable-and-tie-rod", "temperature",
    "curvature-shortening",
)  # fmt: skip

Cell = tuple[ProblemPiece, ...]
"""The pieces at one joint, with its support first, or in one bay."""


@dataclass(frozen=True, eq=False)
class LayoutGroup:
    """A set of layouts with shared settings. layouts.yaml explains the fields."""

    family: str
    difficulty: int
    kind: str
    parts: Sequence[str]
    layouts: Mapping[str, int]
    method: str = "superposition"
    short: bool = False
    thirds: bool = False


@dataclass(frozen=True)
class Composition:
    group: LayoutGroup
    cells: tuple[Cell, ...]
    """Joints and bays in turn, from the left."""

    @property
    def id(self) -> str:
        return "-".join("_".join(piece.id for piece in cell) or "bare" for cell in self.cells)

    @property
    def joints(self) -> tuple[Cell, ...]:
        return self.cells[::2]

    @property
    def bays(self) -> tuple[Cell, ...]:
        return self.cells[1::2]

    @property
    def has_free_end(self) -> bool:
        return not self.cells[-1][0].holds


@cache
def catalogue() -> dict[str, Composition]:
    """By id, counting mirror images once."""
    found: dict[object, Composition] = {}
    for family in FAMILIES:
        for fields in composer_data("layouts")["families"][family]:
            group = LayoutGroup(family, **fields)
            for layout, take in group.layouts.items():
                for cells in _fillings(layout, take):
                    composition = Composition(group, cells)
                    if not _has_idle_end(composition):
                        found.setdefault(_either_way_round(cells), composition)
    omitted = composer_data("layouts")["omitted"]
    return {kept.id: kept for kept in found.values() if kept.id not in omitted}


def _fillings(layout: str, take: int) -> Iterator[tuple[Cell, ...]]:
    cells, groups = layout.split("-"), composer_data("layouts")["groups"]
    slots = [(index, word) for index, cell in enumerate(cells) for word in cell.split()]
    optional = [slot for slot in slots if slot[1].endswith("?")]
    for taken in combinations(optional, take):
        used = [(i, w.rstrip("?")) for i, w in slots if (i, w) in taken or (i, w) not in optional]
        for ids in product(*(groups.get(word, [word]) for _, word in used)):
            placed = [(index, piece(name)) for (index, _), name in zip(used, ids, strict=True)]
            yield tuple(tuple(p for at, p in placed if at == index) for index in range(len(cells)))


def _has_idle_end(composition: Composition) -> bool:
    """An overhang that carries nothing."""
    bay, end = composition.cells[-2:]
    return composition.has_free_end and not bay and len(end) == 1


def _either_way_round(cells: Sequence[Cell]) -> frozenset[object]:
    """With no load along the beam, a pin is as good as a roller."""
    ahead = ([piece.id for piece in cell] for cell in cells)
    back = ([piece.twin or piece.id for piece in cell] for cell in reversed(cells))
    return frozenset(
        tuple(frozenset("roller" if name == "pin" else name for name in cell) for cell in way)
        for way in (ahead, back)
    )
