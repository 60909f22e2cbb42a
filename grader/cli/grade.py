"""The command that marks hand-ins."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import grader
from grader.cli.console import Commands, Options, count, print_table, progress, warn

if TYPE_CHECKING:
    from grader.marking.changes import Change

_NOTICES_SHOWN = 20


def register(commands: Commands) -> None:
    parser = commands.add("grade", _grade, "mark hand-ins", "release hand-ins/ --out marks")
    parser.add_argument("release", metavar="DIR")
    parser.add_argument("hand_ins", metavar="HANDIN", nargs="+", help="a form, table or folder")
    parser.add_argument("--out", metavar="OUT", required=True, help="the folder for the marks")


def _grade(options: Options) -> None:
    graded = grader.grade(options.release, options.hand_ins, options.out, progress=progress)
    _warn_of(graded.notices, Path(options.out))
    marked = [each for each in graded.students if each.handed_in]
    summary = f"Marked {len(marked):,} of {count(len(graded.students), 'student')}"
    if total := sum(each.out_of for each in marked):
        summary += f"; their mean is {float(sum(each.score for each in marked) / total):.0%}"
    print(f"{summary}.")
    if graded.review:
        print(f"{count(len(graded.review), 'answer')} to look at in review.csv.")
    if graded.changes is not None:
        _print_changes([each for each in graded.changes if not each.problem])
    print(f"Wrote grades.csv, details.csv, report.html and feedback/ in {options.out}")


def _print_changes(totals: Sequence[Change]) -> None:
    print(f"Since the last run, {count(len(totals), 'total')} changed{':' if totals else '.'}")
    shown = totals[:_NOTICES_SHOWN]
    print_table(((c.student, f"{c.before:.4g} -> {c.after:.4g}", c.reason) for c in shown), "  ")
    if totals:
        print("changes.csv has every change, part by part.")


def _warn_of(notices: Sequence[grader.Notice], out: Path) -> None:
    others = [each for each in notices if each.code != "missing"]
    warn(f"{each.source or each.student}: {each.message}" for each in others[:_NOTICES_SHOWN])
    missing = [each.student for each in notices if each.code == "missing"]
    if missing:
        shown = ", ".join(missing[:_NOTICES_SHOWN])
        warn([f"no hand-in from {count(len(missing), 'student')}: {shown}"])
    if max(len(others), len(missing)) > _NOTICES_SHOWN:
        warn([f"there are more in {out / 'notices.csv'}"])
