"""What a process remembers between requests. Each limit is for all assignments together."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Collection, Hashable, Mapping
from typing import Generic, TypeVar

from grader.course.variant import Variant
from grader.marking.marks import Mark, Marker

_Value = TypeVar("_Value")


class Recent(Generic[_Value]):
    """Unlike `lru_cache`, it does not keep alive the release that a value was made from."""

    def __init__(self, size: int) -> None:
        self._size, self._lock = size, threading.Lock()
        self._values: OrderedDict[Hashable, _Value] = OrderedDict()

    def get(self, key: Hashable, make: Callable[[], _Value]) -> _Value:
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
                return self._values[key]
        value = make()
        with self._lock:
            self._values[key] = value
            if len(self._values) > self._size:
                self._values.popitem(last=False)
        return value


_MARKS = Recent[tuple[Variant, list[Mark]]](8192)


class RememberingMarker(Marker):
    """A page needs each problem's marks several times, and most are as on the page before.

    They depend on nothing but the arguments and the marker, and a changed policy or release has a
    new marker. Overrides, help and lateness are applied afterwards.
    """

    def __init__(self, marker: Marker) -> None:
        super().__init__(marker.policy, marker.other_keys)
        self._owner = object()

    def problem(
        self, name: str, variant: Variant, typed: Mapping[str, str], hinted: Collection[str] = ()
    ) -> list[Mark]:
        # The variant is kept with its marks, so no other can come to have its id.
        key = (self._owner, name, id(variant), *typed.items(), frozenset(hinted))
        mark = super().problem
        return list(_MARKS.get(key, lambda: (variant, mark(name, variant, typed, hinted)))[1])
