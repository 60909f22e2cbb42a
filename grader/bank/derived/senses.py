"""Which way a quantity counts as positive."""

from grader.expressions.senses import SENSES
from grader.mechanics.quantity_ref import QuantityRef

_AT_A_POINT = {"Fx": "right", "u": "right", "Fy": "up", "v": "up", "M": "ccw", "slope": "ccw"}

WORDS = {
    "up": "positive upward",
    "down": "positive downward",
    "left": "positive to the left",
    "right": "positive to the right",
    "ccw": "positive counterclockwise",
    "cw": "positive clockwise",
    "tension": "positive in tension",
    "compression": "positive in compression",
    "sagging": "positive when sagging",
    "hogging": "positive when hogging",
}


def solver_sense(asked: QuantityRef, *, runs_right: bool) -> str | None:
    """The sense in which the solver counts it. None for a magnitude, a place or a shear.

    `runs_right` says that its segments do, so that "up" and "sagging" mean what they say.
    """
    if asked.wants_place or asked.which == "largest" or asked.kind in ("diagram", "constant"):
        return None
    if asked.kind in ("reaction", "movement"):
        return _AT_A_POINT[asked.component]
    if asked.kind == "link" or asked.component in ("N", "force", "stress"):
        return "tension"
    if asked.component == "slope":
        return "ccw"
    return {"M": "sagging", "v": "up"}.get(asked.component) if runs_right else None


def allowed_senses(sense: str | None) -> tuple[str, ...]:
    return (sense, SENSES[sense]) if sense else ()
