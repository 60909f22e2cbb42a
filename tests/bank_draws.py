"""Shared by the tests of the whole bank."""

from grader.bank.derived.drawing_keys import with_drawn_diagrams
from grader.bank.derived.variants import draw_variant


def in_symbols(problem, **options):
    """Each seed has a shape of its own to solve, so all of them take this one."""
    units = problem.systems[len(problem.id) % len(problem.systems)]
    return draw_variant(with_drawn_diagrams(problem), 2, "symbolic", units, **options)
