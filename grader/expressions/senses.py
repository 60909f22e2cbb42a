"""The directions in which a load can act, or a quantity can count as positive."""

from typing import NamedTuple


class Direction(NamedTuple):
    opposite: str
    words: str
    """To follow "positive" or "acts"."""
    vector: tuple[int, int] = (0, 0)
    """To the right and up."""
    turn: int = 0
    """Counterclockwise."""


DIRECTIONS = {
    "up": Direction("down", "upward", (0, 1)),
    "down": Direction("up", "downward", (0, -1)),
    "left": Direction("right", "to the left", (-1, 0)),
    "right": Direction("left", "to the right", (1, 0)),
    "ccw": Direction("cw", "counterclockwise", turn=1),
    "cw": Direction("ccw", "clockwise", turn=-1),
    "tension": Direction("compression", "in tension"),
    "compression": Direction("tension", "in compression"),
    "sagging": Direction("hogging", "when sagging"),
    "hogging": Direction("sagging", "when hogging"),
}

SENSES = {name: direction.opposite for name, direction in DIRECTIONS.items()}
"""Each positive sense that a part can have, with its opposite."""

DIAGONALS = {
    "up-left": "down-right",
    "up-right": "down-left",
    "down-left": "up-right",
    "down-right": "up-left",
}
"""The ways in which a force along a sloping line can point, each with its opposite."""

_CHANGES = {"hotter": "colder", "longer": "shorter", "inward": "outward"}
OPPOSITES = SENSES | DIAGONALS | _CHANGES | {other: own for own, other in _CHANGES.items()}
"""Of every sense that an answer can be said to have."""

AGAINST_AXES = ("down", "left", "cw")

FACES = {"top": "bottom", "left": "right", "inside": "outside"}
"""The faces of a member that bending can stretch, each with its opposite."""
FACES |= {other: face for face, other in FACES.items()}

_POSITIVE = {"Fx": "right", "u": "right", "Fy": "up", "v": "up", "M": "ccw", "slope": "ccw"}
_POSITIVE["R"] = "compression"  # A roller on a slope.


def sense_along(component: str, sign: int = 1) -> str:
    """The direction of a reaction or a movement of this sign."""
    return _POSITIVE[component] if sign > 0 else SENSES[_POSITIVE[component]]
