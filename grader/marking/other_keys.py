"""Finds the students whose key a set of answers is."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

from grader.course.packing import References
from grader.course.rules import Rules
from grader.course.variant import Key, Variant
from grader.expressions.formula import parse_formula
from grader.expressions.reading.quantities import QuantityReading
from grader.expressions.tree import symbols_in
from grader.expressions.units import parse_unit
from grader.marking.answers import Answer
from grader.marking.diagnosis import matches

# Tighter than marking: in a large class, any honest slip lies within 1% of somebody's key.
CLOSENESS = Fraction(1, 200)
_JUST_OVER = 1.01 * float(CLOSENESS)
_AROUND = 0.25
_RULES = Rules(tolerance=CLOSENESS)

Place = tuple[str, str]
"""A problem's name and a part's id."""


class OtherKeys:
    def __init__(self, references: Mapping[str, References]) -> None:
        self.references = references
        self._by_value: dict[Place, tuple[list[float], list[str]]] = {}
        self._by_formula: dict[Place, dict[str, list[str]]] = {}
        self._agreeing: dict[object, list[str]] = {}

    def owners(self, name: str, variant: Variant, answers: Mapping[str, Answer]) -> Iterator[str]:
        """Those whose key to the problem `name` agrees with every one of these answers."""
        if not answers:
            return
        keys, first = {part.id: part.key for part in variant.parts}, next(iter(answers))
        values = {part: _values(answer) for part, answer in answers.items()}
        verdicts: dict[tuple[object, ...], bool] = {}

        def agrees(theirs: Mapping[str, str]) -> bool:
            # Floats rule out nearly everyone, at a fiftieth of the cost of an exact comparison.
            return all(
                theirs.get(part) and _may_agree(values[part], theirs[part]) for part in answers
            ) and all(_agrees(answers[part], theirs[part], keys[part]) for part in answers)

        for student in self._candidates((name, first), answers[first], keys[first]):
            theirs = self.references[student][name]
            known_as = tuple(theirs.items())
            if known_as not in verdicts:
                verdicts[known_as] = agrees(theirs)
            if verdicts[known_as]:
                yield student

    def share(self, name: str, variant: Variant, part: str, answer: Answer) -> float:
        """How likely a newly drawn variant's key is to agree with the answer, estimated high."""
        place, size = (name, part), len(self.references)
        if values := _values(answer):
            # Most values are nobody's key, so one match overstates it; the keys around tell more.
            near, around = (len(self._span(place, values[0], w)) for w in (_JUST_OVER, _AROUND))
            least = float(CLOSENESS)
            return max((near - 1) / size, around / size * least / _AROUND, least)
        key = next(each.key for each in variant.parts if each.id == part)
        return sum(map(len, self._groups(place, answer, key))) / size

    def _candidates(self, place: Place, answer: Answer, key: Key) -> Iterator[str]:
        if values := _values(answer):
            span = self._span(place, values[0], _JUST_OVER)
            return map(self._by_value[place][1].__getitem__, span)
        return (student for group in self._groups(place, answer, key) for student in group)

    def _of(self, place: Place) -> Iterator[tuple[str, str]]:
        name, part = place
        for student, own in self.references.items():
            if reference := name in own and own[name].get(part):
                yield reference, student

    def _span(self, place: Place, value: float, within: float) -> range:
        if place not in self._by_value:
            pairs = sorted((_float(text), student) for text, student in self._of(place))
            self._by_value[place] = [each for each, _ in pairs], [each for _, each in pairs]
        ordered, reach = self._by_value[place][0], abs(value) * within
        return range(bisect_left(ordered, value - reach), bisect_right(ordered, value + reach))

    def _groups(self, place: Place, answer: Answer, key: Key) -> list[list[str]]:
        """For each formula that the answer agrees with, the students whose key it is."""
        if place not in self._by_formula:
            self._by_formula[place] = {}
            for text, student in self._of(place):
                self._by_formula[place].setdefault(text, []).append(student)
        groups, asked = self._by_formula[place], (place, key, *map(answer.text, answer.readings))
        if asked not in self._agreeing:
            self._agreeing[asked] = [text for text in groups if _agrees(answer, text, key)]
        return [groups[text] for text in self._agreeing[asked]]


def _values(answer: Answer) -> list[float]:
    """Of each reading. A formula has none."""
    exact = (each.value.value for each in answer.readings if isinstance(each, QuantityReading))
    return [float(each) if abs(each) < 10**100 else 1e100 for each in exact]


@lru_cache(maxsize=256)
def _unit_size(unit: str) -> float:
    return float(parse_unit(unit).value)


def _float(reference: str) -> float:
    amount, _, unit = reference.partition(" ")
    return float(amount) * _unit_size(unit)


def _may_agree(values: Sequence[float], reference: str) -> bool:
    wanted = _float(reference) if values else 0
    return not wanted or any(abs(each - wanted) <= _JUST_OVER * abs(wanted) for each in values)


def _agrees(answer: Answer, reference: str, key: Key) -> bool:
    if key.symbols is not None and not symbols_in(parse_formula(reference)) <= set(key.symbols):
        return False
    return matches(answer, reference, key, _RULES)
