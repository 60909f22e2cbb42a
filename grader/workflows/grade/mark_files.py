"""The files that a run of `grade` leaves, which replace the last run's only once all are ready."""

import hashlib
import json
import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache
from operator import attrgetter
from pathlib import Path

from grader.course.release import file_stem
from grader.course.student import Notice
from grader.lms.feedback.zips import is_zip_name
from grader.marking.changes import Change
from grader.marking.marks import Mark
from grader.marking.review import ReviewItem
from grader.marking.totals import StudentMarks
from grader.tables.output_table import OutputTable
from grader.workflows.support.backups import back_up

_REVIEW_COLUMNS = ("problem", "part", "answer", "code", "message", "count", "students")
_CHANGE_COLUMNS = ("student", "problem", "part", "before", "after", "reason")
_LATE_COLUMNS = ("student", "problem", "part", "submitted", "on_time", "added", "cost")
_SCORES = ("score", "out_of")
_DRAFT = ".draft"
_DIGESTS = ".tables.json"
_USUAL = re.compile(r"(grades|details|notices|review)\.(csv|xlsx)")
# Made only by some runs. One that is left over from an earlier run would hold old marks.
_OCCASIONAL = re.compile(r"(changes|late)\.(csv|xlsx)|upload(-\d\d?)?(-comments)?\.csv")


def is_output(name: str) -> bool:
    """Whether a run may replace or delete a table or zip of this name."""
    return bool(_USUAL.fullmatch(name.lower())) or _is_occasional(name.lower())


def _is_occasional(name: str) -> bool:
    return bool(_OCCASIONAL.fullmatch(name)) or is_zip_name(name)


def feedback_path(out: Path, student: str) -> Path:
    return out / "feedback" / f"{file_stem(student)}.html"


def score_text(score: Fraction | float) -> str:
    return _decimals(*score.as_integer_ratio())


@lru_cache(maxsize=1024)
def _decimals(top: int, bottom: int) -> str:
    return f"{top / bottom:.6f}".rstrip("0").rstrip(".")


@contextmanager
def drafted(out: Path) -> Iterator[Path]:
    """A folder to write into. If the run fails or is killed, `out` stays as it was."""
    draft = out / _DRAFT
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir(parents=True)
    try:
        yield draft
        new = sorted(draft.iterdir(), key=lambda path: path.name == "grades.csv")
        for target in (out / path.name for path in new):
            if target.is_file():
                target.open("ab").close()  # On Windows this fails while Excel has it open.
        for old in list(out.iterdir()):
            if _is_occasional(old.name) and not (draft / old.name).exists():
                old.unlink()
        for path in new:
            if path.is_dir():
                _move_files(path, out / path.name)
            else:
                path.replace(out / path.name)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _move_files(source: Path, target: Path) -> None:
    """One by one, so that anything else that the instructor keeps there stays."""
    target.mkdir(exist_ok=True)
    for path in source.iterdir():
        path.replace(target / path.name)


def _digests(folder: Path) -> dict[str, str]:
    found = sorted([*folder.glob("*.csv"), *folder.glob("*.xlsx")])
    paths = (path for path in found if is_output(path.name))
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in paths}


def record_tables(draft: Path) -> None:
    (draft / _DIGESTS).write_text(json.dumps(_digests(draft)), "utf-8")


def keep_edited_tables(out: Path) -> Iterator[Notice]:
    """People write decisions into review.csv, or mend a mark in grades.csv."""
    try:
        written = dict(json.loads((out / _DIGESTS).read_bytes()))
    except (OSError, ValueError, TypeError):
        written = {}
    for name, digest in _digests(out).items():
        # A workbook that no run wrote is one that the instructor saved under that name.
        if written.get(name, digest if name.endswith(".csv") else None) != digest:
            copy = back_up(out / name, out / "earlier")
            message = f"Your edits here are not read; use overrides.yaml. They are kept in {copy}."
            yield Notice("edited-table", message, str(out / name))


def details_table(students: Sequence[StudentMarks]) -> OutputTable:
    header = ("student", "problem", "part", "answer", "verdict", "score", "out_of", "diagnosis")
    details = (
        (marks.student.id, m.problem, m.part, m.answer, m.verdict, *_scores(m), m.diagnosis)
        for marks in students
        for m in marks.marks
    )
    return OutputTable("details", header, list(details), _SCORES)


def _scores(marked: Mark | StudentMarks) -> tuple[str, str]:
    return score_text(marked.score), score_text(marked.out_of)


def grades_table(students: Sequence[StudentMarks]) -> OutputTable:
    grades = ((marks.student.id, marks.student.name, *_scores(marks)) for marks in students)
    return OutputTable("grades", ("student", "name", *_SCORES), list(grades), _SCORES)


def _late_rows(students: Sequence[StudentMarks]) -> Iterator[tuple[str, ...]]:
    for marks in (marks for marks in students if marks.final is None):
        for late in marks.late_parts:
            points = map(score_text, (late.on_time, late.added, late.cost))
            time = late.submitted.isoformat(" ", "seconds") if late.submitted else ""
            yield (marks.student.id, late.problem, late.part, time, *points)


def notices_table(notices: Iterable[Notice]) -> OutputTable:
    columns = ("student", "code", "message", "source")
    return OutputTable("notices", columns, list(map(attrgetter(*columns), notices)))


def tables(
    students: Sequence[StudentMarks],
    notices: Iterable[Notice],
    review: Iterable[ReviewItem],
    changes: Sequence[Change] | None,
) -> Iterator[OutputTable]:
    yield grades_table(students)
    yield details_table(students)
    yield notices_table(notices)
    groups = (
        (r.problem, r.part, r.answer, r.code, r.message, len(r.students), " ".join(r.students))
        for r in review
    )
    yield OutputTable("review", _REVIEW_COLUMNS, list(groups), ("count",))
    if late := list(_late_rows(students)):
        yield OutputTable("late", _LATE_COLUMNS, late, ("on_time", "added", "cost"))
    if changes is not None:
        rows = (
            (c.student, c.problem, c.part, score_text(c.before), score_text(c.after), c.reason)
            for c in changes
        )
        yield OutputTable("changes", _CHANGE_COLUMNS, list(rows), ("before", "after"))
