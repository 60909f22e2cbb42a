"""Proportions that keep a sheet's order of lengths, and that many students share."""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, groupby, pairwise, product
from operator import itemgetter

from grader.course.variant import Variant
from grader.errors import InputError
from grader.expressions.conditions import Conditions, Inequality
from grader.expressions.evaluation import Values, float_function
from grader.expressions.printer import decimal_text
from grader.expressions.tree import Formula, symbols_in
from grader.mechanics.model import Structure
from grader.publishing.figures.like_terms import collected, terms_of
from grader.publishing.figures.proportions import drawing_values
from grader.publishing.figures.size_labels import SizeLabels
from grader.publishing.figures.variant_figure import sheet_givens

_MOST_POINTS = 10

Proportions = tuple[tuple[str, str], ...]
_Ranking = tuple[tuple[Formula, ...], ...]
"""From the shortest up, with equal lengths together."""


def shared_proportions(variant: Variant) -> Proportions:
    """For the figures in symbols. There are none if the usual ones will do."""
    structure, givens = sheet_givens(variant)
    conditions = givens.conditions
    if len(symbols_in(*_lengths(structure, conditions))) < 2:
        return ()
    own = drawing_values(structure, givens)
    found = _in_order(structure, conditions, _ranking(structure, conditions, own))
    return _as_texts(structure, conditions, own) if found is None else found


@lru_cache(maxsize=512)
def _lengths(structure: Structure, conditions: Conditions) -> tuple[Formula, ...]:
    """The run and the rise of each member, or of all that a frame's dimensions may span."""
    ends = [(part.start, part.end) for part in structure.segments]
    ends += [(beam.start, beam.end) for beam in structure.beams]
    ends += [(link.ends[0], link.ends[1]) for link in structure.links]
    if structure.beams[1:] and len(structure.points) <= _MOST_POINTS:
        ends += combinations(structure.point, 2)
    pairs = ((structure.point[start], structure.point[end]) for start, end in ends)
    steps = (step for a, b in pairs for step in (b.x - a.x, b.y - a.y))
    return tuple(filter(terms_of, dict.fromkeys(collected(conditions.expand(s)) for s in steps)))


def _ranking(structure: Structure, conditions: Conditions, values: Values) -> _Ranking:
    point, sized = {name: float(value) for name, value in values.items()}, []
    for length in _lengths(structure, conditions):
        size = float(f"{float_function(length)(point):.9g}")
        sized.append((abs(size), length if size > 0 else collected(-length)))
    groups = groupby(sorted(sized, key=itemgetter(0)), itemgetter(0))
    return tuple(tuple(length for _, length in group) for _, group in groups)


@lru_cache(maxsize=1024)
def _in_order(
    structure: Structure, conditions: Conditions, ranking: _Ranking
) -> Proportions | None:
    rules = [Inequality(*pair) for a, b in pairwise(ranking) for pair in product(a, b)]
    rules += [Inequality(-length, length, strict=False) for length in ranking[0]]
    usual = SizeLabels(conditions=conditions)
    with suppress(InputError):
        values = drawing_values(structure, usual)
        if not any(rule.is_broken_by(values) for rule in rules):
            return ()
        ordered = replace(usual, conditions=conditions.assuming(*rules))
        return _as_texts(structure, conditions, drawing_values(structure, ordered))
    return None


def _as_texts(structure: Structure, conditions: Conditions, values: Values) -> Proportions:
    names = sorted(structure.geometry(conditions))
    return tuple((name, decimal_text(values[name])) for name in names)
