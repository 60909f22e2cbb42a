"""Fills the drawing cache shape by shape, so that no two workers solve the same structure."""

from collections.abc import Sequence
from functools import partial
from itertools import chain

from grader.course.release import Release
from grader.course.student import Student
from grader.publishing.pages import font_style, solution_html, statement_html
from grader.workflows.support.digests import digest
from grader.workflows.support.drawing_cache import Draw, DrawingCache, Row, drawing_key
from grader.workflows.support.parallel import Workers

_SECONDS: dict[Draw, float] = {statement_html: 0.003, solution_html: 0.02}
_BLOCK = 500
"""Students are grouped within blocks of this many, which a release keeps unpacked."""
_LARGEST_GROUP = 24

_Group = list[tuple[str, Draw, str, str]]
"""Each drawing's key and kind, with a student's id and a problem."""
_Drawings = list[tuple[str, Draw, object]]


def draw_missing(
    cache: DrawingCache,
    release: Release,
    students: Sequence[Student],
    workers: Workers,
    *,
    solutions: bool,
) -> None:
    wanted: list[Draw] = [statement_html, solution_html] if solutions else [statement_html]
    work = partial(_rows, cache)
    # The font that nearly every page uses also tells whether this program wrote the file.
    font: _Drawings = [(drawing_key(font_style, ""), font_style, "")]
    afresh = not cache.find(font[0][0])
    # Any workers cut it while the drawings are listed.
    fonts = workers.map(work, [font], list, 0, None) if afresh else ()
    groups = _groups(None if afresh else cache, release, students, wanted)

    def task_of(batch: Sequence[_Group]) -> list[_Drawings]:
        return [
            [(key, draw, release.variants[student][name]) for key, draw, student, name in group]
            for group in batch
        ]

    seconds = sum(_SECONDS[draw] for group in groups for _, draw, _, _ in group)
    if groups or afresh:
        drawn = workers.map(work, groups, task_of, seconds, "Drawing figures")
        cache.add((row for _, rows in chain(fonts, drawn) for row in rows), afresh=afresh)


def _groups(
    cache: DrawingCache | None,
    release: Release,
    students: Sequence[Student],
    wanted: Sequence[Draw],
) -> list[_Group]:
    shapes: dict[tuple[int, str, str], _Group] = {}
    seen: set[str] = set()
    for number, student in enumerate(students):
        for name, variant in release.variants[student.id].items():
            keys = {drawing_key(draw, variant): draw for draw in wanted}
            if new := [key for key in keys if key not in seen and not (cache and cache.find(key))]:
                shape = number // _BLOCK, name, digest(variant.structure)
                shapes.setdefault(shape, []).extend((k, keys[k], student.id, name) for k in new)
            seen.update(keys)
    # One kind after another, as the same code runs faster while it is in the processor's cache.
    return [
        sorted(members[start : start + _LARGEST_GROUP], key=lambda own: wanted.index(own[1]))
        for _, members in sorted(shapes.items())
        for start in range(0, len(members), _LARGEST_GROUP)
    ]


def _rows(cache: DrawingCache, task: list[_Drawings]) -> list[list[Row]]:
    return [[cache.row(*drawing) for drawing in group] for group in task]
