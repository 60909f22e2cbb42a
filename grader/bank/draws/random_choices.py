"""Random choices that are the same in every Python version, as only `random()` is."""

import random
from bisect import bisect
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import TypeVar

_T = TypeVar("_T")


def pick(generator: random.Random, options: Sequence[_T]) -> _T:
    return options[int(generator.random() * len(options))]


def pick_weighted(generator: random.Random, options: Sequence[_T], weights: Iterable[float]) -> _T:
    totals = list(accumulate(weights))
    return options[bisect(totals, generator.random() * totals[-1], hi=len(totals) - 1)]


def shuffled(generator: random.Random, options: Iterable[_T]) -> list[_T]:
    return sorted(options, key=lambda _: generator.random())
