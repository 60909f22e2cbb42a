"""The base classes of the parts of a structure and of their types."""

from dataclasses import dataclass, field
from enum import Enum


class StrEnum(str, Enum):
    """An enum whose members print as their values, as `enum.StrEnum` does from Python 3.11."""

    def __str__(self) -> str:
        return str(self.value)


@dataclass(frozen=True)
class Item:
    place: str = field(default="", compare=False, repr=False, kw_only=True)
    """The place in its file, for messages."""
