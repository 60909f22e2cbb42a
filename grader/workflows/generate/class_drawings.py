"""Fills the drawing cache shape by shape, so that no two workers solve the same structure."""

from collections.abc import Iterator, Sequence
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
_SHORTEST_TASK, _LONGEST_TASK, _TASKS_AHEAD = 0.25, 4.0, 6
"""In seconds. Long tasks repeat less work, and short ones at the end keep every worker busy."""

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
    shapes = _by_shape(None if afresh else cache, release, students, wanted)
    # One kind after another, as the same code runs faster while it is in the processor's cache.
    groups = [sorted(group, key=lambda own: wanted.index(own[1])) for group in _tasks(shapes)]

    def task_of(batch: Sequence[_Group]) -> list[_Drawings]:
        return [
            [(key, draw, release.variants[student][name]) for key, draw, student, name in group]
            for group in batch
        ]

    if groups or afresh:
        seconds = sum(map(_seconds, groups))
        drawn = workers.map(work, groups, task_of, seconds, "Drawing figures")
        cache.add((row for _, rows in chain(fonts, drawn) for row in rows), afresh=afresh)


def _by_shape(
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
    return [members for _, members in sorted(shapes.items())]


def _tasks(shapes: Sequence[_Group]) -> Iterator[_Group]:
    """A shape is split only if it is too long for one task."""
    remaining, task = sum(map(_seconds, shapes)), _Group()
    room = 0.0
    for members in shapes:
        if _seconds(members) > room:
            room = 0
        for drawing in members:
            if room <= 0:
                yield from [task] if task else ()
                task, room = [], min(max(remaining / _TASKS_AHEAD, _SHORTEST_TASK), _LONGEST_TASK)
            task.append(drawing)
            room, remaining = room - _SECONDS[drawing[1]], remaining - _SECONDS[drawing[1]]
    yield from [task] if task else ()


def _seconds(group: _Group) -> float:
    return sum(_SECONDS[draw] for _, draw, _, _ in group)


def _rows(cache: DrawingCache, task: list[_Drawings]) -> list[list[Row]]:
    return [[cache.row(*drawing) for drawing in group] for group in task]
