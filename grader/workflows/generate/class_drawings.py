"""Fills the drawing cache shape by shape, so that no two workers solve the same structure."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from grader.course.release import Release
from grader.course.student import Student
from grader.publishing.pages import font_style, solution_html, statement_html
from grader.workflows.support.digests import digest
from grader.workflows.support.drawing_cache import Draw, DrawingCache, Row, drawing_key
from grader.workflows.support.parallel import Workers

_SECONDS: dict[Draw, float] = {statement_html: 0.003, solution_html: 0.02}
_BLOCK = 500
"""Students are grouped within blocks of this many, which a release keeps unpacked."""
_LARGEST_GROUP = 12

_Task = list[list[tuple[Any, dict[str, Draw]]]]


class _Missing(NamedTuple):
    student: str
    problem: str
    drawings: dict[str, Draw]
    """By their keys."""


def draw_missing(
    cache: DrawingCache,
    release: Release,
    students: Sequence[Student],
    workers: Workers,
    *,
    solutions: bool,
) -> None:
    wanted = [statement_html, solution_html] if solutions else [statement_html]
    groups = _groups(cache, release, students, wanted)

    def task_of(batch: Sequence[list[_Missing]]) -> _Task:
        return [[(release.variants[s][name], keys) for s, name, keys in group] for group in batch]

    seconds = sum(_SECONDS[d] for group in groups for one in group for d in one.drawings.values())
    results = workers.map(partial(_rows, cache), groups, task_of, seconds, "Drawing figures")
    # The font that nearly every page uses also tells whether this program wrote the file.
    font_key = drawing_key(font_style, "")
    if not cache.find(font_key):
        cache.add([cache.row(font_key, font_style(""))], afresh=True)
    if groups:
        cache.add((row for _, rows in results for row in rows), afresh=False)


def _groups(
    cache: DrawingCache, release: Release, students: Sequence[Student], wanted: Sequence[Draw]
) -> list[list[_Missing]]:
    shapes: dict[tuple[int, str, str], list[_Missing]] = {}
    seen: set[str] = set()
    for number, student in enumerate(students):
        for name, variant in release.variants[student.id].items():
            keys = {drawing_key(draw, variant): draw for draw in wanted}
            if missing := {k: d for k, d in keys.items() if k not in seen and not cache.find(k)}:
                seen.update(missing)
                shape = number // _BLOCK, name, digest(variant.structure)
                shapes.setdefault(shape, []).append(_Missing(student.id, name, missing))
    return [
        members[start : start + _LARGEST_GROUP]
        for _, members in sorted(shapes.items())
        for start in range(0, len(members), _LARGEST_GROUP)
    ]


def _rows(cache: DrawingCache, task: _Task) -> list[list[Row]]:
    return [
        [cache.row(key, draw(variant)) for variant, keys in group for key, draw in keys.items()]
        for group in task
    ]
