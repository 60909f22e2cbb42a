"""The record that one run of `grade` leaves, by which the next says what changed.

It is JSON lines, a header and then each student, so that most are compared as text.
"""

import json
from collections.abc import Sequence
from pathlib import Path

from grader.course.student import Notice
from grader.errors import InputError
from grader.marking.changes import Change, Data, changes, has_answers, settings_of, snapshot
from grader.marking.totals import Scorer, StudentMarks

_NAME = ".marks.jsonl"
_VERSION = 1
_json_text = json.JSONEncoder(separators=(",", ":")).encode


def _header(out: Path) -> Data | None:
    try:
        with (out / _NAME).open(encoding="utf-8") as file:
            found = json.loads(file.readline())
        return {key: found[key] for key in ("version", "release", "settings")} | dict(found)
    except (OSError, ValueError, LookupError, TypeError):
        return None


def check_same_release(out: Path, release_id: str) -> None:
    if (header := _header(out)) and header["release"] != release_id:
        raise InputError(
            "this folder holds the marks of another release, which would be lost. Choose another "
            "folder, or delete this one.",
            str(out),
        )


def check_nothing_is_lost(out: Path, notices: Sequence[Notice]) -> None:
    """For a run that found no hand-in: a wrong file must not turn a class's marks into zeros."""
    earlier = (json.loads(line)[1] for line in (_lines(out) or {}).values())
    if any(map(has_answers, earlier)):
        cause = f" {notices[0].source}: {notices[0].message}" if notices else ""
        raise InputError(f"no hand-in could be read, so the marks in {out} are kept.{cause}")


def record_changes(
    out: Path,
    draft: Path,
    scorer: Scorer,
    students: Sequence[StudentMarks],
) -> tuple[Change, ...] | None:
    """Writes the new record to `draft`. None if `out` has no earlier one that can be read."""
    release, policy = scorer.release, scorer.policy
    extensions = {s: policy.deadline.shown(due) for s, due in scorer.overrides.extensions.items()}
    settings, header = settings_of(policy, students), _header(out) or {}
    earlier = _lines(out) if header.get("version") == _VERSION else None
    numbers = {student: made[-1].number for student, made in release.revisions.items()}
    found: list[Change] = []
    with (draft / _NAME).open("w", encoding="utf-8", newline="\n") as file:
        first = {"version": _VERSION, "release": release.id, "settings": settings}
        first |= {"revisions": numbers, "extensions": extensions}
        print(_json_text(first), file=file)
        for marks in students:
            student, now = marks.student.id, snapshot(marks)
            print(line := _json_text([student, now]), file=file)
            if earlier and earlier.get(student, line) != line:
                was, before = json.loads(earlier[student])[1], header["settings"]
                since = header.get("revisions", {}).get(student, 0)
                revisions = release.revisions_of(student)
                had, has = (
                    header.get("extensions", extensions).get(student),
                    extensions.get(student),
                )
                extension = _extension_text(has) if has != had else ""
                found += changes(was, now, before, settings, revisions, since, extension)
    return None if earlier is None else tuple(found)


def _extension_text(due: str | None) -> str:
    return f"an extension runs to {due}" if due else "an extension was withdrawn"


def _lines(out: Path) -> dict[str, str] | None:
    try:
        with (out / _NAME).open(encoding="utf-8") as file:
            next(file)
            return {json.loads(line)[0]: line.rstrip() for line in file}
    except (OSError, StopIteration, ValueError, LookupError, TypeError):
        return None
