"""Which way a quantity counts as positive."""

from typing_extensions import assert_never

from grader.expressions.senses import DIRECTIONS, SENSES, sense_along
from grader.mechanics.quantity_ref import QuantityKind as Kind
from grader.mechanics.quantity_ref import QuantityRef

WORDS = {name: f"positive {direction.words}" for name, direction in DIRECTIONS.items()}


def solver_sense(asked: QuantityRef, *, runs_right: bool) -> str | None:
    """The sense in which the solver counts it. None for a magnitude, a place or a shear.

    `runs_right` says that its segments do, so that "up" and "sagging" mean what they say.
    """
    if asked.wants_place or asked.which == "largest":
        return None
    match asked.kind:
        case Kind.REACTION | Kind.MOVEMENT:
            return sense_along(asked.component)
        case Kind.LINK:
            return "tension"
        case Kind.SECTION | Kind.FUNCTION | Kind.EXTREME | Kind.SHORTENING:
            if asked.component in ("N", "force", "stress"):
                return "tension"
            level = {"M": "sagging", "v": "up"} if runs_right else {}
            return {"slope": "ccw", **level}.get(asked.component)
        case Kind.DIAGRAM | Kind.CONSTANT | Kind.DEGREE | Kind.INFLECTION | Kind.SIZE:
            return None
    assert_never(asked.kind)


def allowed_senses(sense: str | None) -> tuple[str, ...]:
    return (sense, SENSES[sense]) if sense else ()
