"""Whose name a factor stands on: `-M_BC = 5` gives M_BC as -5, but is only working for M_BA."""

import re
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from grader.expressions.dimensions import FORCE, LENGTH, MOMENT, RATIO, STRESS, Dimension

RESULTS = {
    name: dimension
    for dimension, names in (
        (FORCE, "R V N T F reaction force shear tension"),
        (MOMENT, "M moment"),
        (
            LENGTH,
            "v w y u f δ Δ delta defl deflection displacement elongation extension shortening",
        ),
        (RATIO, "θ φ ϕ theta phi slope rotation angle"),
        (STRESS, "σ sigma stress"),
    )
    for word in names.split()
    for name in {word, word.capitalize() if len(word) > 1 else word}
}
"""The usual names of what is asked for. Any other letter in a product is taken for a given."""
RIGIDITY = r"(?:E ?\*? ?[IA]|A ?\*? ?E)(?:_?\d)?"

_KINDS = RESULTS | {"H": FORCE, "FEM": MOMENT}
_SPELLED_OUT = {"δ": "delta", "Δ": "Delta", "θ": "theta", "φ": "phi", "ϕ": "phi", "σ": "sigma"}
_STEM = re.compile(rf"(?:{'|'.join(sorted(_KINDS, key=len, reverse=True))})(?![a-z]{{4}})")
_POINTS = re.compile(r"([A-Z]+|\d+)[xyz]?")
_MOVEMENT_STEP = re.compile(r"delta_\d\d|share_\d+")
"""These may be a displacement or a rotation."""
_NO_RESULT = re.compile(r"(?:C|virtual)_\d+")
"""A constant of integration and a unit load's moment, which no result's name stands for."""


class PartNames(NamedTuple):
    """The id of the part that is answered, and those of its problem. Either may be unknown."""

    own: str = ""
    all: frozenset[str] = frozenset()


NO_NAMES = PartNames()


class Owner(Enum):
    THIS = "this part"
    OTHER = "another quantity"
    UNKNOWN = "either"


class _Name(NamedTuple):
    stem: str
    subscript: str
    kind: Dimension | None


@lru_cache(maxsize=4096)
def owner_of(typed: str, factor: str, parts: PartNames) -> Owner:
    if not parts.own:
        return Owner.THIS  # An answer that is checked alone has no other quantity beside it.
    name, own = _split(typed), _split(parts.own)
    if parts.own.endswith("_x"):
        factor = factor.removeprefix("-")  # No other function is at hand for `-EI y` to mean.
    # A positive multiple of EI v has the wrong dimension to be working for a movement.
    is_rigid = name.kind in (LENGTH, RATIO) and bool(re.fullmatch(rf"[\d. *]*{RIGIDITY}", factor))
    if _is_same(name, own, parts.own) or typed in own_names(parts):
        return Owner.THIS
    is_step = _MOVEMENT_STEP.fullmatch(parts.own)
    kinds = (LENGTH, RATIO) if is_step else (own.kind,)
    if _NO_RESULT.fullmatch(parts.own) or (all(kinds) and name.kind and name.kind not in kinds):
        return Owner.OTHER
    # In a step, δ_B may be that of the released structure, though a result has that name.
    others = filter(_MOVEMENT_STEP.fullmatch, parts.all) if is_step else parts.all
    if name in map(_split, others):
        return Owner.UNKNOWN if is_rigid else Owner.OTHER
    if is_rigid:
        return Owner.THIS
    return Owner.OTHER if _is_elsewhere(name, own) else Owner.UNKNOWN


def own_names(parts: PartNames) -> tuple[str, ...]:
    """Its id, if a subscript sets that apart from a symbol or a unit, and `A_y` for R_A."""
    if found := re.fullmatch(r"([RH])_([A-Z])", parts.own):
        axis = "y" if found[1] == "R" else "x"
        return parts.own, found[1] + found[2], f"{found[2]}_{axis}", found[2] + axis
    return (parts.own,) if "_" in parts.own else ()


def _split(name: str) -> _Name:
    """The function `v(x)` has no subscript, and nor has its id, v_x."""
    found = _STEM.match(name)
    stem = found[0] if found else ""
    kind = RATIO if "'" in name or "dx" in name else _KINDS.get(stem)
    subscript = re.sub(r"\(x\)|_x$|[_{}, ]", "", name[len(stem) :])
    if not stem and not re.search(r"[_(]| (?:at|of) ", name.removesuffix("(x)")):
        stem, subscript = name, ""  # Of `tip deflection` and `dv/dx`.
    return _Name(_SPELLED_OUT.get(stem, stem), subscript, kind)


def _is_same(name: _Name, own: _Name, own_id: str) -> bool:
    if re.fullmatch(r"moment_\d+", own_id):
        return name.stem == "M" and name.subscript in ("", own.subscript)
    is_vertical = own.stem == "R" and name.subscript == f"{own.subscript}y"
    return name == own or (name.stem == "R" and is_vertical)


def _is_elsewhere(name: _Name, own: _Name) -> bool:
    """Whether the subscripts name different points or members. V_B may be the reaction R_B."""
    first, second = _POINTS.fullmatch(name.subscript), _POINTS.fullmatch(own.subscript)
    if not (first and second and own.kind) or first[1].isdigit() != second[1].isdigit():
        return False
    is_end_moment = name.kind == own.kind == MOMENT and len(first[1]) == len(second[1])
    if name.stem == own.stem == "M" or is_end_moment:
        return first[1] != second[1]  # Each end of a member has its own moment.
    if name.stem == own.stem:
        return {*first[1]} != {*second[1]}
    return not first[1].isdigit() and {*first[1]}.isdisjoint(second[1])
