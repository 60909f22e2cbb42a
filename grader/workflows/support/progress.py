"""The progress callback."""

from collections.abc import Iterable, Sequence
from typing import Protocol, TypeVar

_T = TypeVar("_T")


class Progress(Protocol):
    def __call__(self, items: Sequence[_T], task: str, /) -> Iterable[_T]: ...


def silently(items: Sequence[_T], task: str, /) -> Iterable[_T]:
    return items
