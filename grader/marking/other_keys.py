"""Finds the students whose key a set of answers is."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from fractions import Fraction

from grader.course.release import Release
from grader.course.rules import Rules
from grader.course.variant import Key, Variant
from grader.expressions.formula import parse_formula
from grader.expressions.reading.quantities import QuantityReading
from grader.expressions.tree import symbols_in
from grader.marking.answers import Answer
from grader.marking.diagnosis import matches
from grader.marking.keys import stored_quantity

# Tighter than marking: in a large class, any honest slip lies within 1% of somebody's key.
CLOSENESS = Fraction(1, 200)
_JUST_OVER = CLOSENESS * Fraction(101, 100)
_AROUND = Fraction(1, 4)
_RULES = Rules(tolerance=CLOSENESS)


class OtherKeys:
    def __init__(self, release: Release) -> None:
        self._release = release
        self._sorted: dict[tuple[str, str], list[tuple[float, str]]] = {}
        self._by_formula: dict[tuple[str, str], dict[str, list[str]]] = {}

    def owners(self, name: str, variant: Variant, answers: Mapping[str, Answer]) -> list[str]:
        """Those whose key to the problem `name` agrees with every one of these answers."""
        keys = {part.id: part.key for part in variant.parts}
        if not answers:
            return []
        first = next(iter(answers))
        verdicts: dict[tuple[str, str], bool] = {}

        def agrees(part: str, reference: str | None) -> bool:
            if reference is not None and (part, reference) not in verdicts:
                verdicts[part, reference] = _agrees(answers[part], reference, keys[part])
            return reference is not None and verdicts[part, reference]

        found = []
        for student in self._candidates(name, first, answers[first], keys[first]):
            theirs = {p.id: p.key.reference for p in self._release.variants[student][name].parts}
            if all(agrees(part, theirs.get(part)) for part in answers):
                found.append(student)
        return found

    def share(self, name: str, variant: Variant, part: str, answer: Answer) -> float:
        """How likely a newly drawn variant's key is to agree with the answer, estimated high."""
        key = next(each.key for each in variant.parts if each.id == part)
        size = len(self._release.students)
        share = len(self._candidates(name, part, answer, key)) / size
        if isinstance(answer.readings[0], QuantityReading):
            # Most values are nobody's key, so one match overstates it; the keys around tell more.
            around = len(self._candidates(name, part, answer, key, _AROUND)) / size
            return max(share - 1 / size, around * float(CLOSENESS / _AROUND), float(CLOSENESS))
        return share

    def _references(self, name: str, part: str) -> Iterable[tuple[str, Key]]:
        for student, variants in self._release.variants.items():
            parts = variants[name].parts if name in variants else ()
            yield from ((student, each.key) for each in parts if each.id == part)

    def _candidates(
        self, name: str, part: str, answer: Answer, key: Key, within: Fraction = _JUST_OVER
    ) -> list[str]:
        reading = answer.readings[0]
        if isinstance(reading, QuantityReading):
            if (name, part) not in self._sorted:
                self._sorted[name, part] = sorted(
                    (float(stored_quantity(each.reference).value), student)
                    for student, each in self._references(name, part)
                    if each.symbols is None
                )
            ordered, value = self._sorted[name, part], reading.value.value
            if abs(value) > 10**100:
                return []
            low, high = sorted(float(value * (1 + sign * within)) for sign in (1, -1))
            start, end = (
                bisect_left(ordered, (low, "")),
                bisect_right(ordered, (high, "\U0010ffff")),
            )
            return [student for _, student in ordered[start:end]]
        if (name, part) not in self._by_formula:
            groups = self._by_formula[name, part] = {}
            for student, each in self._references(name, part):
                if each.symbols is not None:
                    groups.setdefault(each.reference, []).append(student)
        groups = self._by_formula[name, part]
        return [
            student for text in groups if _agrees(answer, text, key) for student in groups[text]
        ]


def _agrees(answer: Answer, reference: str, key: Key) -> bool:
    if key.symbols is not None and not symbols_in(parse_formula(reference)) <= set(key.symbols):
        return False
    return matches(answer, reference, key, _RULES)
