"""Finds the students whose key a set of answers is."""

import math
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from typing import Any

from grader.answers.base import Key
from grader.answers.expression_key import ExpressionKey
from grader.answers.reader import ReadAnswer
from grader.answers.rules import Rules
from grader.course.grouping import group_by
from grader.course.packing import References
from grader.course.variant import Variant
from grader.expressions.reading.quantity_reader import QuantityReading
from grader.expressions.units import parse_unit

# Tighter than marking: in a large class, any honest slip lies within 1% of somebody's key.
CLOSENESS = Fraction(1, 200)
_JUST_OVER = 1.01 * float(CLOSENESS)
_AROUND = 0.25
_RULES = Rules(tolerance=CLOSENESS)


class OtherKeys:
    def __init__(self, references: Mapping[str, References]) -> None:
        self.references = references
        self._problems: dict[str, _Problem] = {}

    def _problem(self, name: str) -> "_Problem":
        if name not in self._problems:
            self._problems[name] = _Problem(self.references, name)
        return self._problems[name]

    def owners(
        self, name: str, variant: Variant, answers: Mapping[str, ReadAnswer[Any]]
    ) -> Iterator[str]:
        """Those whose key to the problem `name` agrees with every one of these answers."""
        problem, keys = self._problem(name), {part.id: part.key for part in variant.parts}
        numbers: Sequence[int] | None = None
        # Numbers rule out most keys, and far more quickly than formulas do.
        for part, answer in sorted(answers.items(), key=lambda pair: not _values(pair[1])):
            numbers = problem.narrowed(numbers, part, answer, keys[part])
            if not numbers:
                return
        for number in numbers or ():
            theirs = problem.keys[number]
            if all(_agrees(answers[part], theirs[part], keys[part]) for part in answers):
                yield from problem.students[number]

    def share(self, name: str, variant: Variant, part: str, answer: ReadAnswer[Any]) -> float:
        """The chance that a newly drawn variant's key agrees with the answer, estimated high."""
        problem, size = self._problem(name), len(self.references)
        if values := _values(answer):
            # Most values are nobody's key, so one match overstates it; the keys around tell more.
            column, least = problem.column(part), float(CLOSENESS)
            near, around = (column.count(values[0], within) for within in (_JUST_OVER, _AROUND))
            return max((near - 1) / size, around / size * least / _AROUND, least)
        found = problem.narrowed(None, part, answer, variant.part(part).key)
        return sum(len(problem.students[number]) for number in found) / size


class _Problem:
    """The different keys that a class has to one problem, by number."""

    def __init__(self, references: Mapping[str, References], name: str) -> None:
        asked = (student for student, own in references.items() if name in own)
        groups = group_by(asked, lambda student: tuple(references[student][name].items()))
        self.students = list(groups.values())
        self.keys = [references[group[0]][name] for group in self.students]
        self._columns: dict[str, _Column] = {}
        self._agreeing: dict[object, set[str]] = {}

    def column(self, part: str) -> "_Column":
        if part not in self._columns:
            values = [_float(key[part]) if key.get(part) else math.nan for key in self.keys]
            self._columns[part] = _Column(values, self.students)
        return self._columns[part]

    def narrowed(
        self, numbers: Sequence[int] | None, part: str, answer: ReadAnswer[Any], key: Key
    ) -> Sequence[int]:
        """Those of the keys, or with None of all, that the answer may agree with."""
        if values := _values(answer):
            column = self.column(part)
            if numbers is None:
                return column.near(values[0], _JUST_OVER)
            low, high = min(values), max(values)
            low, high = low - _JUST_OVER * abs(low), high + _JUST_OVER * abs(high)
            # A key of zero is judged against a scale.
            return [n for n in numbers if low <= column.values[n] <= high or not column.values[n]]
        if numbers is not None and not key.is_shared:
            # Nearly everyone has a function of their own, so only those in question are tried.
            theirs = ((n, self.keys[n].get(part)) for n in numbers)
            return [n for n, formula in theirs if formula and _agrees(answer, formula, key)]
        asked = (part, key, *map(answer.text, answer.readings))
        if asked not in self._agreeing:
            formulas = {mapping[part] for mapping in self.keys if mapping.get(part)}
            self._agreeing[asked] = {
                formula for formula in formulas if _agrees(answer, formula, key)
            }
        agreeing = self._agreeing[asked]
        among = range(len(self.keys)) if numbers is None else numbers
        return [n for n in among if self.keys[n].get(part) in agreeing]


class _Column:
    """One numeric part of each key, in floats, which rule out most keys very cheaply."""

    def __init__(self, values: list[float], students: Sequence[Sequence[str]]) -> None:
        self.values = values
        asked = (number for number, value in enumerate(values) if not math.isnan(value))
        self._order = sorted(asked, key=values.__getitem__)
        self._sorted = [values[number] for number in self._order]
        self._students_below = [0, *accumulate(len(students[number]) for number in self._order)]

    def _span(self, value: float, within: float) -> tuple[int, int]:
        reach = abs(value) * within
        return bisect_left(self._sorted, value - reach), bisect_right(self._sorted, value + reach)

    def near(self, value: float, within: float) -> list[int]:
        return self._order[slice(*self._span(value, within))]

    def count(self, value: float, within: float) -> int:
        start, end = self._span(value, within)
        return self._students_below[end] - self._students_below[start]


def _values(answer: ReadAnswer[Any]) -> list[float]:
    """Of each reading. A formula has none."""
    readings = (reading for reading in answer.readings if isinstance(reading, QuantityReading))
    try:
        return [float(reading.value.value) for reading in readings]
    except OverflowError:
        return [sys.float_info.max / 2]


@lru_cache(maxsize=256)
def _unit_size(unit: str) -> float:
    return float(parse_unit(unit).value)


def _float(reference: str) -> float:
    amount, _, unit = reference.partition(" ")
    return float(amount) * _unit_size(unit)


def _agrees(answer: ReadAnswer[Any], reference: str, key: Key) -> bool:
    assert isinstance(key, ExpressionKey)
    return key.can_compare(reference) and key.matches(answer, reference, _RULES)
