"""The record of fresh variants, which replace those of a student who has seen their key."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from grader.answers.base import Key


@dataclass(frozen=True)
class Redraw:
    draw: int
    """Enters the student's seeds. Everyone's first draw is 0."""
    time: datetime
    replaced: Mapping[str, Mapping[str, Key]]
    """The keys until then, by problem and part."""


Redraws = Mapping[str, tuple[Redraw, ...]]
"""By student id, oldest first."""


def present_draws(redraws: Redraws) -> dict[str, int]:
    return {student: own[-1].draw for student, own in redraws.items()}


def draw_id(release_id: str, draw: int) -> str:
    """Stands on forms and in the database, so that answers stay with the variant they were for."""
    return f"{release_id}-{draw}" if draw else release_id


def release_of(draw_id: str) -> str:
    return draw_id.partition("-")[0]
