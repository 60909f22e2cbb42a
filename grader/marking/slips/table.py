"""Recognises a term as a case from the deflection tables, and gives its neighbours there."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from grader.marking.slips.slip import Cause

# By the kind of load and whether it is a rotation: each coefficient, and those that are taken for
# it, the likeliest first.
_NEIGHBOURS = {
    ("force", False): {
        "1/3": "1/2 1/48 1/6 1/8 5/48",
        "1/48": "1/3 1/24 1/16 1/192 5/384 1/96",
        "5/48": "1/3 1/24 1/48 1/8 5/384",
    },
    ("force", True): {"1/2": "1/3 1 1/16 1/6", "1/16": "1/48 1/24 1/8 1/2", "1/8": "1/2 1/16"},
    ("uniform", False): {
        "1/8": "1/6 5/384 1/3 1/30 1/24 1/4",
        "5/384": "1/384 1/48 1/8 1/24 5/48 5/768",
        "7/384": "41/384 1/8 1/128 5/384",
        "41/384": "7/384 1/8 1/16",
        "17/384": "7/384 1/8 5/384",
        "5/768": "5/384 1/384",
    },
    ("uniform", True): {
        "1/6": "1/8 1/24 1/2 1/3",
        "1/24": "1/12 1/16 1/6 1/8 5/384 1/48",
        "3/128": "7/384 1/24",
        "7/384": "3/128 1/24",
    },
    ("ramp", False): {
        "1/30": "11/120 1/8 1/24 1/15 1/120",
        "11/120": "1/30 1/8 11/192",
        "5/768": "5/384 1/120",
    },
    ("ramp", True): {
        "1/24": "1/8 1/30 1/6",
        "1/8": "1/24 1/6",
        "7/360": "1/45 1/24",
        "1/45": "7/360 1/24",
    },
    ("couple", False): {"1/2": "1 1/3 1/16 1/8", "1/16": "1/8 1/2 1/3", "3/8": "1/2 1/8"},
    ("couple", True): {
        "1": "1/2 1/3",
        "1/3": "1/6 1/2 1 1/4",
        "1/6": "1/3 1/2",
        "1/24": "1/12 1/6",
    },
    ("heat", False): {"1/2": "1 1/8 1/3", "1/8": "1/2 1/4 1/16"},
    ("heat", True): {"1/2": "1", "1": "1/2"},
}
_TABLE = {
    case: [
        (float(Fraction(own)), [float(Fraction(n) / Fraction(own)) for n in others.split()])
        for own, others in rows.items()
    ]
    for case, rows in _NEIGHBOURS.items()
}
_POWERS = {"force": 3, "uniform": 4, "ramp": 4, "couple": 2, "heat": 2}
"""Of the length in a deflection. A rotation has one less."""
_WEIGHTS = (5, 3.5, 2.5, 1.5, 1, 1)
_SAME = 1e-9


class Entry(NamedTuple):
    """A term that is a coefficient, times a power of `length`, times a power of an arm."""

    factors: list[float]
    """To each neighbour. Terms from one row of the table share this list."""
    length: float
    power: int
    arm: float = 1
    arm_power: int = 0


def entry_of(
    kind: str, is_rotation: bool, values: Sequence[float], lengths: Sequence[float]
) -> Entry | None:
    """`values` are the term per unit of the load, times each rigidity that it may have."""
    readings = [(kind, is_rotation, 0)]
    # A rotation may turn an arm, and a force on an arm is a couple.
    readings += [(kind, True, 1)] * (not is_rotation)
    readings += [("couple", is_rotation, 1), ("couple", True, 2 - is_rotation)] * (kind == "force")
    for load, turns, arm_power in readings if kind in _POWERS else ():
        power = _POWERS[load] - turns
        for value, length, arm in product(values, lengths, lengths if arm_power else (1.0,)):
            found = abs(value) / length**power / arm**arm_power
            for coefficient, factors in _TABLE[load, turns]:
                if abs(found / coefficient - 1) < _SAME:
                    return Entry(factors, length, power, arm, arm_power)
    return None


def neighbours(entry: Entry | None, subject: str) -> Iterator[tuple[Cause, float]]:
    """Each with the factor by which it changes the term."""
    factors = entry.factors if entry else []
    for factor, weight in zip(factors, _WEIGHTS, strict=False):
        yield Cause("table-case", subject, weight), factor
    for factor in (2, 0.5):
        if factor not in factors:
            yield Cause("table-case", subject, 0.7 if entry else 2), factor


def other_lengths(
    entry: Entry, subject: str, lengths: Sequence[float]
) -> Iterator[tuple[Cause, float]]:
    """`lengths` has the likeliest first."""
    ratios = [(length / entry.length, 3.5 - 0.4 * n) for n, length in enumerate(lengths[:7])]
    for ratio, weight in (*ratios, (0.5, 0.8), (2, 0.6)):
        if abs(ratio - 1) > _SAME:
            yield Cause("wrong-length", subject, weight), ratio**entry.power
    if entry.arm_power:
        yield Cause("wrong-length", subject, 1), (entry.length / entry.arm) ** entry.arm_power
