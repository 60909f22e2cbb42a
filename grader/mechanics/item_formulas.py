"""Lists or changes every size in a structure, or in any item of one."""

from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import TypeVar, cast

from grader.expressions.tree import Formula

_T = TypeVar("_T")


def map_formulas(item: _T, change: Callable[[Formula], Formula]) -> _T:
    """A copy of a structure, or of any item in one, with every size changed."""
    if isinstance(item, Formula):
        return cast(_T, change(item))
    if isinstance(item, tuple):
        return cast(_T, tuple(map_formulas(part, change) for part in item))
    if is_dataclass(item) and not isinstance(item, type):
        parts = {f.name: map_formulas(getattr(item, f.name), change) for f in fields(item)}
        return replace(item, **parts)
    return item


def formulas_in(item: object) -> Iterator[Formula]:
    pending = [item]
    while pending:
        item = pending.pop()
        if item is None or isinstance(item, str):
            continue
        if isinstance(item, tuple):
            pending += item[::-1]
        elif isinstance(item, Formula):
            yield item
        else:
            kind: type = type(item)
            pending += [getattr(item, name) for name in _fields_last_first(kind)]


@cache
def _fields_last_first(kind: type) -> list[str]:
    return [member.name for member in fields(kind)[::-1]] if is_dataclass(kind) else []
