"""Dataclasses of which every answer or student builds dozens."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

_T = TypeVar("_T")

if TYPE_CHECKING:
    from dataclasses import field

    from typing_extensions import dataclass_transform

    @dataclass_transform(frozen_default=True, field_specifiers=(field,))
    def record(cls: type[_T]) -> type[_T]: ...

else:

    def record(cls):
        """Frozen for the type checker alone: freezing at run time triples the cost of building."""
        return dataclass(cls, slots=True, unsafe_hash=True)
