"""What a key knows of its quantity, by which words such as `colder` or `on the wall` are read."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class PartSenses:
    kind: Literal["reaction", "end-moment", "movement", "magnitude", "shear", "other"]
    positive: tuple[str, ...] = ()
    """What else a positive value is, such as `hotter`, or `hogging` for a wall's moment."""
    either: tuple[str, ...] = ()
    """Senses that may be said of it, as may their opposites, and that change nothing."""
    is_of_one: bool = False
    """Whether it is the value for one rod or support, and not a total."""
    is_against_axes: bool = False
    """Whether it counts down, left or clockwise, so that a student's axes may do so too."""
    member: tuple[str, ...] = ()
    """The points of the member whose faces give its sense."""

    def is_on(self, member: str) -> bool:
        """Whether a name such as AB is that member's, or a stretch of it."""
        names = {start + end for start in self.member for end in self.member if start != end}
        return member.replace("-", "") in names

    def note(self) -> dict[str, object]:
        """Without a magnitude's own sense, which would give a hint."""
        hidden = "positive" if self.kind == "magnitude" else ""
        return {name: value for name, value in vars(self).items() if value and name != hidden}
