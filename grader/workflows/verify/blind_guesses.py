"""The success rate of guessing rules that see only the options of a multiple-choice part.

A rule ranks the options by one trait and takes one rank. Ruling some ranks out and guessing among
the rest averages such rules, and so never beats the best of them.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy

from grader.bank.options.coefficients import rough_size
from grader.bank.options.sketch_curves import heights, likeness, rank_shares
from grader.course.variant import Option, Part
from grader.expressions.strict_parser import parse_formula

MOST = 0.33
"""The score that no rule should pass."""
_RANKS = ("lowest", "second lowest", "second highest", "highest")
_COMMON_RATIOS = (1.5, 2, 3, 4, 10, 12, 1000)
# The best of some fifty rules passes this many standard errors by luck once in a hundred times.
_STANDARD_ERRORS = 3.5
# With fewer, the margin is over a third, and the normal distribution does not hold.
_FEWEST_PARTS = 20

Traits = Mapping[str, Sequence[float]]
"""The size of each trait in each option."""


@dataclass(frozen=True)
class KeyRanks:
    kind: str
    """numbers, formulas or sketches."""
    parts: int
    counts: Mapping[str, tuple[float, ...]]
    """By trait, in how many parts the key has each rank, from the lowest. Ties share theirs."""


@dataclass(frozen=True)
class Guess:
    kind: str
    parts: int
    rule: str
    score: float
    margin: float
    """The most that luck may add to the best rule's score, with so many parts."""

    @property
    def can_tell(self) -> bool:
        return self.parts >= _FEWEST_PARTS


def key_ranks(parts: Iterable[Part]) -> tuple[KeyRanks, ...]:
    """For each kind of option among the multiple-choice parts."""
    found = []
    for part in parts:
        if part.options and not part.options[0].text:
            options = sorted(part.options, key=lambda option: option.letter != part.key.reference)
            kind, traits = _traits(options)
            shares = rank_shares(numpy.array(list(traits.values()), dtype=float), 1e-9).tolist()
            found.append(KeyRanks(kind, 1, dict(zip(traits, map(tuple, shares), strict=True))))
    return _added(found)


def best_guesses(ranks: Iterable[KeyRanks]) -> list[Guess]:
    """The best rule for each kind of option."""
    guesses = []
    for total in _added(ranks):
        right, rule = max(
            (count, f"{rank} {trait}")
            for trait, counts in total.counts.items()
            for rank, count in zip(_RANKS, counts, strict=True)
        )
        margin = _STANDARD_ERRORS * math.sqrt(1 / 4 * 3 / 4 / total.parts)
        guesses.append(Guess(total.kind, total.parts, rule, right / total.parts, margin))
    return guesses


def _added(ranks: Iterable[KeyRanks]) -> tuple[KeyRanks, ...]:
    parts = Counter[str]()
    counts: dict[str, dict[str, tuple[float, ...]]] = defaultdict(dict)
    for more in ranks:
        parts[more.kind] += more.parts
        for trait, new in more.counts.items():
            old = counts[more.kind].get(trait, (0,) * len(new))
            counts[more.kind][trait] = tuple(round(a + b, 6) for a, b in zip(old, new, strict=True))
    return tuple(KeyRanks(kind, parts[kind], counts[kind]) for kind in sorted(parts))


def _traits(options: Sequence[Option]) -> tuple[str, Traits]:
    letters = {"letter": [ord(option.letter) for option in options]}
    if options[0].sketch:
        return "sketches", {**letters, **_of_sketches(options)}
    if options[0].is_formula:
        texts = [option.value for option in options]
        sizes = [rough_size(parse_formula(text)) for text in texts]
        return "formulas", {**letters, **_of_sizes(sizes), **_of_formulas(texts)}
    amounts = [option.value.partition(" ")[0] for option in options]
    figures = [len(re.sub(r"e.*|\D", "", amount).strip("0")) for amount in amounts]
    sizes = [float(amount) for amount in amounts]
    return "numbers", {**letters, **_of_sizes(sizes), "count of figures": figures}


def _of_sizes(sizes: Sequence[float]) -> Traits:
    unit = max(map(abs, sizes)) or 1
    sizes = [size / unit for size in sizes]

    def related(ratios: Iterable[float]) -> list[float]:
        both_ways = [way for ratio in ratios for way in (ratio, 1 / ratio)]
        return [
            sum(
                math.isclose(other, size * way, rel_tol=0.01)
                for other in sizes
                for way in both_ways
            )
            for size in sizes
        ]

    return {
        "value": sizes,
        "magnitude": [abs(size) for size in sizes],
        "sign": [(size > 0) - (size < 0) for size in sizes],
        "count of options with its sign": [sum(a * b > 0 for b in sizes) for a in sizes],
        "count of twins of opposite sign": related([-1]),
        "count of options in a common ratio": related(_COMMON_RATIOS),
        "distance from the mean": [abs(size - sum(sizes) / len(sizes)) for size in sizes],
        "distance from the nearest": [sorted(abs(a - b) for b in sizes)[1] for a in sizes],
    }


def _of_formulas(texts: Sequence[str]) -> Traits:
    words = [set(re.findall(r"[\w.]+", text)) for text in texts]
    numbers = [re.findall(r"(?<![\w^.])\d+", text) for text in texts]
    return {
        "length": [len(text) for text in texts],
        "count of terms": [len(re.findall(" [-+] ", text)) for text in texts],
        "product of its numbers": [sum(math.log(int(n) or 1) for n in own) for own in numbers],
        "likeness to the others": [sum(len(a & b) / len(a | b) for b in words) for a in words],
    }


def _of_sketches(options: Sequence[Option]) -> Traits:
    lines = [option.sketch.points for option in options if option.sketch]
    curves = numpy.array([heights(points) for points in lines])
    curves /= numpy.abs(curves).max()
    sizes, (apart, opposed) = numpy.abs(curves), likeness(curves)
    traits = {
        "mean height": curves.mean(axis=1),
        "area": sizes.mean(axis=1),
        "fall from left to right": curves[:, 0] - curves[:, -1],
        "asymmetry": numpy.abs(sizes - sizes[:, ::-1]).mean(axis=1),
        "roughness": numpy.abs(numpy.diff(curves, 2)).sum(axis=1),
        "count of sign changes": (curves[:, 1:] * curves[:, :-1] < 0).sum(axis=1),
        "distance from the others": apart,
        "distance from another's opposite": opposed,
    }
    return {
        **{name: trait.round(2).tolist() for name, trait in traits.items()},
        "count of ends at zero": [(not line[0][1]) + (not line[-1][1]) for line in lines],
        "count of jumps": [len(line) - len({x for x, _ in line}) for line in lines],
    }
