"""The one rule by which a written value is matched to causes.

Every cause that is tried gives a guess one more chance to fit. So the likeliest are tried first,
and only as many as the value's figures can tell apart.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from msgspec import Struct

from grader.course.variant import Mistake
from grader.expressions.exactness import has_rounded_decimal
from grader.expressions.reading.numerals import significant_figures
from grader.expressions.tree import Formula, Number, Power, number, walk
from grader.marking.diagnosis import Diagnosis
from grader.marking.slips.slip import Cause, Slip

EXACTLY = 1e-6
_FEWEST_FIGURES = 3
"""A rounder number is taken as having this many, since it is as likely a guess."""
_ON_THE_WAY = 0.003
"""What rounding on the way may add, for the likeliest few causes and a value of three figures."""
_FEW = 4
_NAMED, _SURE = 0.044, 0.024
"""The most that the windows of a cause and of all likelier ones may add up to on one side, as a
share of the value: for it to be named, and for it to count as shown working."""
_LEAST_HALF = 0.0002
_NEAR = 3
_TEN = number(10)
RIVAL, _THIRD_RIVAL = 1 / 7, 1 / 4
"""How likely a second and a third cause must be, beside the first, to be named too."""
_SAYS_THE_SAME = {
    "treated-as-rigid": ("term-omitted",),
    "stretching-ignored": ("term-omitted",),
    "heating-ignored": ("load-omitted", "term-omitted", "later-omitted"),
    "component-ignored": ("load-omitted", "term-omitted", "later-omitted"),
    "term-omitted": ("load-omitted",),
    "term-sign": ("load-reversed",),
    "redundant-ignored": ("term-omitted", "later-omitted"),
    "load-omitted": ("term-omitted", "later-omitted"),
    "load-reversed": ("term-sign", "later-sign"),
    "lengths-swapped": ("wrong-length",),
}
_JOINED = ("unconverted", "wrong-length", "table-case", "term-sign")
"""Causes whose wording can name two subjects."""


class Written(NamedTuple):
    value: float
    half: float
    """Half a unit in its last figure, as a share of it."""
    size: float
    """Its magnitude, or for a zero the key's."""

    def distance(self, value: float) -> float:
        return abs(value - self.value) / self.size

    def window(self, rank: int = 1) -> float:
        slack = min(_ON_THE_WAY, 0.001 + 2 * self.half) if self.half > EXACTLY else 0
        return self.half + slack * min(1, _FEW / rank)


def written_as(value: float, formula: Formula, *, is_number: bool) -> Written:
    """Its least exact number sets its window. In a formula, whole numbers are exact."""
    halves = [EXACTLY]
    for node in walk(formula) if is_number or has_rounded_decimal(formula) else ():
        if isinstance(node, Number) and node.value and (is_number or node.written):
            figures = max(significant_figures(node).start, _FEWEST_FIGURES)
            leading = float(f"{float(node.value):.12e}".partition("e")[0])
            halves.append(0.5 * 10 ** (1 - figures) / leading)
        if isinstance(node, Power) and node.base == _TEN:
            break  # The rest is a power of ten.
    return Written(value, max(halves), abs(value))


class Candidate(Struct):
    cause: Cause
    weight: float
    value: float
    source: Slip | Mistake | None = None
    """None for a slip in the last step."""


def fitting(written: Written, candidates: Iterable[Candidate]) -> list[Candidate]:
    """The likeliest first. One that needs rounding on the way is less likely."""
    value, reach = written.value, written.window() * written.size
    found = [c for c in candidates if abs(c.value - value) <= reach]
    is_close = written.half * 1.05
    closer = (
        c
        if written.distance(c.value) <= is_close
        else Candidate(c.cause, c.weight / 3, c.value, c.source)
        for c in found
    )
    return sorted(closer, key=lambda candidate: -candidate.weight)


def verdict(
    written: Written, fit: Candidate, half: float, candidates: Sequence[Candidate]
) -> bool | None:
    """Whether a cause that fits is sure; None if it is too unlikely for so few figures.

    `half` is the value's half unit, or a smaller one that other answers allow.
    """
    if half <= EXACTLY:
        return True
    weights: dict[int, dict[str, float]] = {}
    for candidate in candidates:
        if 1 / _NEAR < (ratio := candidate.value / written.value) < _NEAR:
            codes = weights.setdefault(round(math.log(ratio) / 1e-3), {})
            codes[candidate.cause.code] = max(codes.get(candidate.cause.code, 0), candidate.weight)
    own = sum(weights[round(math.log(fit.value / written.value) / 1e-3)].values())
    totals = [sum(codes.values()) for codes in weights.values()]
    rank = sum(total > own for total in totals) + (totals.count(own) + 1) // 2
    distance = written.distance(fit.value)
    if distance > written.window(rank) or rank * half > _NAMED:
        return None
    return rank * max(half + _LEAST_HALF, distance * (distance > written.half)) <= _SURE


def diagnosis_of(fits: Sequence[Candidate], *, is_sure: bool) -> Diagnosis:
    """Of the first, with any rival that is not much less likely."""
    first, subjects = fits[0], dict[str, list[str]]()
    for fit in fits:
        code, subject = fit.cause.code, fit.cause.subject
        least = _THIRD_RIVAL if code not in subjects and len(subjects) == 2 else RIVAL
        is_said = any(code in _SAYS_THE_SAME.get(other, ()) for other in subjects)
        if fit.weight >= least * first.weight and not is_said:
            named = subjects.setdefault(code, [])
            if not named or (code in _JOINED and len(named) < 3 and _is_new(subject, named)):
                named.append(subject)
    if len(subjects.get("unconverted", ())) > 2:
        subjects["unconverted"] = ["one of the givens"]
    own, *others = (Diagnosis(code, " or ".join(named)) for code, named in subjects.items())
    mistake = first.source if isinstance(first.source, Mistake) else None
    return replace(own, mistake=mistake, others=tuple(others[:2]), is_sure=is_sure)


def _is_new(subject: str, named: Sequence[str]) -> bool:
    """A vaguer subject adds nothing to one that names a term."""
    vague = ("the working", "the compatibility equation", "the displacements under the loads")
    return not any(other in subject or subject in other for other in named) and not (
        subject in vague or named[0] in vague
    )
