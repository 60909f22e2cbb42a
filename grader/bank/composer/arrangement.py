"""Gives a composition its points, lengths and symbols."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import pairwise
from zlib import crc32

from grader.bank.composer.catalogue import Cell, Composition, ProblemPiece
from grader.expressions.printer import to_text
from grader.expressions.strict_parser import parse_formula
from grader.mechanics.transforms import tidy

# E, H, I and L are taken by symbols.
_LETTERS = "ABCDFGJK"
_HALF, _THIRDS = Fraction(1, 2), (Fraction(1, 3), Fraction(2, 3))


@dataclass(frozen=True)
class Bay:
    start: str
    end: str
    length: str
    stations: Mapping[str, Fraction]
    """The points within it, each with its share of the way from the start."""

    @property
    def names(self) -> dict[str, str]:
        """The text for each placeholder."""
        roles = ("near", "far") if len(self.stations) > 1 else ("at",)
        stations = dict(zip(roles, self.stations, strict=False))
        return {"start": self.start, "end": self.end, **stations}


@dataclass(frozen=True)
class PlacedPiece:
    piece: ProblemPiece
    names: Mapping[str, str]
    """The text for each of its placeholders."""


@dataclass(frozen=True)
class Arrangement:
    points: Mapping[str, str]
    """Those on the beam, from the left, each with its x."""
    bays: tuple[Bay, ...]
    supports: tuple[PlacedPiece, ...]
    actions: tuple[PlacedPiece, ...]

    @property
    def pieces(self) -> tuple[PlacedPiece, ...]:
        return (*self.supports, *self.actions)


def arrange(composition: Composition) -> Arrangement:
    letters = iter(_LETTERS)
    joints = [next(letters) for _ in composition.joints]
    bays = tuple(_bays(composition, joints, letters))
    points, anchor = {joints[0]: "0"}, next(letters)
    for bay in bays:
        for name, share in (*bay.stations.items(), (bay.end, 1)):
            points[name] = _tidied(f"{points[bay.start]} + {share}*{bay.length}")
    supports, actions = [], list[PlacedPiece]()
    for index, cell in enumerate(composition.cells):
        if index % 2:
            for piece in cell:
                _add(actions, PlacedPiece(piece, bays[index // 2].names))
        else:
            at = joints[index // 2]
            names = {"at": at, "x": points[at], "anchor": anchor}
            supports.append(PlacedPiece(cell[0], names))
            actions += [PlacedPiece(piece, names) for piece in cell[1:]]
    return Arrangement(points, bays, tuple(supports), tuple(_with_symbols(actions)))


@cache
def _tidied(formula: str) -> str:
    return to_text(tidy(parse_formula(formula)))


def _bays(composition: Composition, joints: list[str], letters: Iterator[str]) -> Iterator[Bay]:
    # Of three spans the outer two are equal, which keeps the keys short.
    lengths = ["L", "L_2", "L"][: len(composition.bays)]
    if composition.has_free_end and len(lengths) > 1:
        lengths[-1] = "a"
    for (start, end), cell, length in zip(pairwise(joints), composition.bays, lengths, strict=True):
        yield Bay(start, end, length, {next(letters): s for s in _shares(composition, cell)})


def _shares(composition: Composition, cell: Cell) -> tuple[Fraction, ...]:
    needs = {piece.stations for piece in cell}
    if "thirds" in needs:
        return _THIRDS
    if "any" in needs and "half" not in needs and composition.group.thirds:
        options = (_HALF, *_THIRDS)
        return (options[crc32(composition.id.encode()) % len(options)],)
    next_letter = _LETTERS[len(composition.joints)]
    is_asked_about = any(part.endswith(f"_{next_letter}") for part in composition.group.parts)
    return (_HALF,) if needs & {"any", "half"} or is_asked_about else ()


def _add(actions: list[PlacedPiece], new: PlacedPiece) -> None:
    """A piece that runs on from the bay before lengthens that one."""
    for index, old in enumerate(actions):
        if old.piece is new.piece and old.piece.joins and old.names["end"] == new.names["start"]:
            actions[index] = replace(old, names={**old.names, "end": new.names["end"]})
            return
    actions.append(new)


def _with_symbols(actions: list[PlacedPiece]) -> Iterator[PlacedPiece]:
    """One force is P; two are P_1 and P_2."""
    totals, seen = Counter(action.piece.symbol for action in actions), Counter[str]()
    for placed in actions:
        symbol = placed.piece.symbol
        seen[symbol] += 1
        if symbol and totals[symbol] > 1:
            symbol = f"{symbol.partition('_')[0]}_{seen[symbol]}"
        yield replace(placed, names={**placed.names, "s": symbol})
