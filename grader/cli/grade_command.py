"""The command that marks hand-ins."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import grader
from grader.cli.console import (
    Commands,
    Options,
    add_flags,
    count,
    print_table,
    printable,
    progress,
    warn,
)

if TYPE_CHECKING:
    from grader.marking.changes import Change

_NOTICES_SHOWN = 20
_OF_THE_CLASS = (
    "lateness-disputed",
    "unknown-time",
    "unknown-status",
    "unknown-extension",
    "other-database",
    "key-seen",
    "keys-unrecorded",
    "edited-table",
    "override-only",
    "override-shadowed",
    "upload-removed",
    "unused-accept",
    "new-column",
    "check-column",
    "unknown-maximum",
    "scaled",
    "overrides-assignment",
    "other-worksheet",
)


def register(commands: Commands) -> None:
    example = "release submissions.zip --out marks --gradebook export.csv"
    parser = commands.add("grade", _grade, "mark hand-ins", example)
    parser.add_argument("release", metavar="DIR", help="a release, or a whole course")
    parser.add_argument(
        "hand_ins",
        metavar="HANDIN",
        nargs="*",
        help="a form, notebook, table, zip or folder; web submissions always count",
    )
    parser.add_argument("--out", metavar="OUT", required=True, help="the folder for the marks")
    parser.add_argument(
        "--gradebook",
        metavar="FILE",
        action="append",
        help="the LMS's export, to be filled in as upload.csv; a second becomes upload-2.csv",
    )
    parser.add_argument(
        "--column", metavar="TITLE", help="its column for the marks; by default the assignment's"
    )
    parser.add_argument(
        "--no-feedback", action="store_true", help="write the marks, but no feedback pages"
    )
    parser.add_argument(
        "--keep",
        action="store_true",
        help="copy the hand-ins into the release, for the web pages and every later run",
    )
    add_flags(parser, "--database", "--jobs")


def _grade_course(options: Options) -> None:
    course = grader.grade_course(
        options.release,
        options.out,
        database=options.database,
        feedback=not options.no_feedback,
        jobs=options.jobs,
        progress=progress,
    )
    for name, graded in course.assignments.items():
        print(f"{name}:", flush=True)
        _report(graded, options, Path(options.release, name), Path(options.out, name))
    print(f"Wrote {course.gradebook}")


def _grade(options: Options) -> None:
    from grader.course.course_folder import holds_course

    is_for_one = options.hand_ins or options.gradebook or options.column or options.keep
    if holds_course(Path(options.release)) and not is_for_one:
        _grade_course(options)
        return
    from grader.workflows.support.parallel import collect_seldom

    collect_seldom()  # While the modules load too.
    graded = grader.grade(
        options.release,
        options.hand_ins,
        options.out,
        gradebook=options.gradebook,
        column=options.column,
        database=options.database,
        feedback=not options.no_feedback,
        keep=options.keep,
        jobs=options.jobs,
        progress=progress,
    )
    _report(graded, options, Path(options.release), Path(options.out))


def _report(graded: grader.Graded, options: Options, release: Path, out: Path) -> None:
    _warn_of(graded.notices, out)
    marked = [marks for marks in graded.students if marks.handed_in]
    summary = f"Marked {len(marked):,} of {count(len(graded.students), 'student')}"
    if total := sum(marks.out_of for marks in marked):
        summary += f"; their mean is {float(sum(marks.score for marks in marked) / total):.0%}"
    print(f"{summary}.")
    if after_key := sum(notice.code == "after-key" for notice in graded.notices):
        print(f"{count(after_key, 'student')} handed in answers after the key: see notices.csv.")
    _print_times(graded.notices)
    if graded.review:
        print(f"{count(len(graded.review), 'answer')} to look at in review.csv.")
    if not options.no_feedback or any(upload.commented for upload in graded.uploads):
        _print_withheld(graded.withheld)
    if graded.changes is not None:
        _print_changes([change for change in graded.changes if not change.problem])
    if graded.changes == ():
        policy = release / "instructor" / "policy.yaml"
        print(f"To change marks, edit {policy} or the overrides.yaml beside it.")
    last = " and report.html" if options.no_feedback else ", report.html and feedback/"
    print(f"Wrote grades.csv, details.csv{last} in {out}")
    print("In Excel, open the .xlsx beside each table.")
    _print_returns(graded, out)


def _is_untimed(notice: grader.Notice) -> bool:
    """Whether it is about one hand-in. Without a student, it is about a file's times."""
    return notice.code == "unknown-time" and bool(notice.student)


def _print_times(notices: Sequence[grader.Notice]) -> None:
    if untimed := sum(map(_is_untimed, notices)):
        print(
            f"{count(untimed, 'hand-in')} had no readable time, and counted as on time: see "
            "notices.csv. For a Moodle zip, add its grading worksheet."
        )
    tally = Counter(notice.code for notice in notices)
    if late := tally["late-unknown"]:
        print(f"{count(late, 'hand-in')} had no readable time, but the LMS says late.")
    if disputed := tally["lateness-disputed"]:
        print(
            f"Before you return marks: the LMS and the policy disagree on the lateness of "
            f"{count(disputed, 'hand-in')}. notices.csv says how each was counted. Check "
            "'due' and 'lms_time_zone' in policy.yaml."
        )


def _print_withheld(withheld: Mapping[str, str]) -> None:
    from grader.marking.disclosure import ATTEMPTS_LEFT, NEVER_CLOSES, NO_ANSWERS, STILL_OPEN

    reasons = {
        NO_ANSWERS: "no answers were handed in",
        STILL_OPEN: "their deadline is still open; run this again after it",
        NEVER_CLOSES: "late work is taken without end; set 'closes' in policy.yaml",
        ATTEMPTS_LEFT: "they have attempts left on the web; set 'closes' in policy.yaml",
    }
    if withheld:
        print(f"The key is withheld from {count(len(withheld), 'student')}:")
        tally = Counter(withheld.values()).most_common()
        print_table(((f"{number:,}", reasons[code]) for code, number in tally), "  ")


def _print_returns(graded: grader.Graded, out: Path) -> None:
    from grader.workflows.grade.uploads import upload_name

    for position, upload in enumerate(graded.uploads):
        marks = f"{count(upload.entered, 'mark')} in '{printable(upload.column)}'"
        path = out / upload_name(position)
        if not upload.is_needed:
            print(f"Not needed beside the worksheet: {path} ({marks})")
            continue
        if upload.with_comments:
            first = out / upload_name(position, with_comments=True)
            comments = count(len(upload.commented), "comment")
            print(f"Import into {upload.system} first: {first} ({comments})")
        print(f"Import into {upload.system}: {path} ({marks})")
    for path in graded.feedback_zips:
        print(f"Upload as feedback: {path}")


def _print_changes(totals: Sequence[Change]) -> None:
    print(f"Since the last run, {count(len(totals), 'total')} changed{':' if totals else '.'}")
    shown = totals[:_NOTICES_SHOWN]
    print_table(((c.student, f"{c.before:.4g} -> {c.after:.4g}", c.reason) for c in shown), "  ")
    if totals:
        print("changes.csv has every change, part by part.")


def _place(notice: grader.Notice) -> str:
    """With the student, where neither the source nor the message says whose work it is."""
    if notice.source and notice.student not in f"{notice.source} {notice.message}":
        return f"{notice.source} ({notice.student})"
    return notice.source or notice.student


def _warn_of(notices: Sequence[grader.Notice], out: Path) -> None:
    others = [notice for notice in notices if notice.code != "missing" and not _is_untimed(notice)]
    # What concerns the whole class must not be lost among notices of single students.
    others.sort(key=lambda notice: notice.code not in _OF_THE_CLASS)
    warn(f"{_place(other)}: {other.message}" for other in others[:_NOTICES_SHOWN])
    missing = [notice.student for notice in notices if notice.code == "missing"]
    if missing:
        shown = ", ".join(missing[:_NOTICES_SHOWN])
        warn([f"no hand-in from {count(len(missing), 'student')}: {shown}"])
    if max(len(others), len(missing)) > _NOTICES_SHOWN:
        warn([f"there are more in {out / 'notices.csv'}"])
