"""The files that a run of `grade` leaves, which replace the last run's only once all are ready."""

from __future__ import annotations

import hashlib
import json
import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache
from pathlib import Path

from grader.course.student import Notice
from grader.lms.feedback.zips import is_zip_name
from grader.marking.changes import Change
from grader.marking.review import ReviewItem
from grader.marking.totals import StudentMarks
from grader.tables.csv_writer import csv_text
from grader.workflows.support.backups import back_up

_DRAFT = ".draft"
_DIGESTS = ".tables.json"
# Made only by some runs. One that is left over from an earlier run would hold old marks.
_OCCASIONAL = re.compile(r"changes\.csv|upload(-\d\d?)?\.csv")


def is_output(name: str) -> bool:
    """Whether a run may replace or delete a table or zip of this name."""
    tables = ("grades.csv", "details.csv", "notices.csv", "review.csv")
    return name.lower() in tables or _is_occasional(name.lower())


def _is_occasional(name: str) -> bool:
    return bool(_OCCASIONAL.fullmatch(name)) or is_zip_name(name)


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
    tables = (path for path in sorted(folder.glob("*.csv")) if is_output(path.name))
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in tables}


def record_tables(draft: Path) -> None:
    (draft / _DIGESTS).write_text(json.dumps(_digests(draft)), "utf-8")


def keep_edited_tables(out: Path) -> Iterator[Notice]:
    """People write decisions into review.csv, or mend a mark in grades.csv."""
    try:
        written = dict(json.loads((out / _DIGESTS).read_bytes()))
    except (OSError, ValueError, TypeError):
        return
    for name, digest in _digests(out).items():
        if written.get(name, digest) != digest:
            copy = back_up(out / name, out / "earlier")
            message = f"Your edits here are not read; use overrides.yaml. They are kept in {copy}."
            yield Notice("edited-table", message, str(out / name))


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    path.write_bytes(csv_text(header, rows).encode())


def write_marks(folder: Path, students: Sequence[StudentMarks]) -> None:
    (folder / "details.csv").write_bytes(details_csv(students).encode())
    (folder / "grades.csv").write_bytes(grades_csv(students).encode())


def details_csv(students: Sequence[StudentMarks]) -> str:
    header = ("student", "problem", "part", "answer", "verdict", "score", "out_of", "diagnosis")
    details = (
        (
            marks.student.id,
            m.problem,
            m.part,
            m.answer,
            m.verdict,
            score_text(m.score),
            score_text(m.out_of),
            m.diagnosis,
        )
        for marks in students
        for m in marks.marks
    )
    return csv_text(header, details)


def grades_csv(students: Sequence[StudentMarks]) -> str:
    grades = (
        (marks.student.id, marks.student.name, score_text(marks.score), score_text(marks.out_of))
        for marks in students
    )
    return csv_text(("student", "name", "score", "out_of"), grades)


def write_lists(
    folder: Path,
    notices: Iterable[Notice],
    review: Iterable[ReviewItem],
    changes: Sequence[Change] | None,
) -> None:
    rows = ((notice.student, notice.code, notice.message, notice.source) for notice in notices)
    write_table(folder / "notices.csv", ("student", "code", "message", "source"), rows)
    write_table(
        folder / "review.csv",
        ("problem", "part", "answer", "code", "message", "count", "students"),
        (
            (r.problem, r.part, r.answer, r.code, r.message, len(r.students), " ".join(r.students))
            for r in review
        ),
    )
    if changes is not None:
        write_table(
            folder / "changes.csv",
            ("student", "problem", "part", "before", "after", "reason"),
            (
                (c.student, c.problem, c.part, score_text(c.before), score_text(c.after), c.reason)
                for c in changes
            ),
        )
