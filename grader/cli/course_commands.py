"""The commands that take a class from a list to its sheets and key."""

from __future__ import annotations

from pathlib import Path

import grader
from grader.cli.console import (
    Commands,
    Options,
    add_flags,
    count,
    print_json,
    print_table,
    progress,
    warn,
)
from grader.cli.table_output import add_out_flag, put_table
from grader.files import one_file


def register(commands: Commands) -> None:
    parser = commands.add("demo", _demo, "generate and grade a sample assignment", "my-demo")
    parser.add_argument("folder", metavar="DIR", nargs="?", default="beamgrader-demo")

    parser = commands.add("init", _init, "write a starter assignment, roster and problem", "hw4")
    parser.add_argument("folder", metavar="DIR", nargs="?", default=".")

    parser = commands.add("roster", _roster, "show how a class list is read", "class.csv")
    parser.add_argument("roster", metavar="FILE", type=one_file)
    add_flags(parser, "--id-column", "--encoding", "--sheet", "--json")

    parser = commands.add(
        "generate",
        _generate,
        "make each student's sheet and the key; run it again to add late students",
        "assignment.yaml --roster class.csv --out release",
    )
    parser.add_argument("assignment", metavar="ASSIGNMENT", type=one_file)
    parser.add_argument(
        "--roster", metavar="FILE", type=one_file, required=True, help="the class list"
    )
    parser.add_argument("--out", metavar="DIR", required=True, help="the release's folder")
    parser.add_argument(
        "--worksheet",
        metavar="FILE",
        action="append",
        help="Moodle's grading worksheet, for a zip that hands each student their sheet",
    )
    parser.add_argument(
        "--format", help="one or more of html,pdf,ipynb; by default as last time, or html"
    )
    parser.add_argument(
        "--solutions",
        metavar="all|none",
        help="worked solutions; by default as last time, or all for up to 300 students",
    )
    parser.add_argument(
        "--paper", metavar="a4|letter", help="of PDFs; by default letter if all units are US"
    )
    parser.add_argument(
        "--layout", metavar="homework|exam", help="an exam has answer boxes and room to work"
    )
    parser.add_argument(
        "--fonts", metavar="DIR", action="append", help="more fonts for names in PDFs"
    )
    parser.add_argument("--force", action="store_true", help="allow released variants to change")
    parser.add_argument(
        "--fresh",
        metavar="ID",
        action="append",
        help="give this student a fresh variant; their earlier answers are no longer marked",
    )
    add_flags(parser, "--id-column", "--encoding", "--sheet", "--database", "--jobs")

    parser = commands.add("key", _key, "print a release's key as CSV", "release > key.csv")
    parser.add_argument("release", metavar="DIR", help="the release's folder")
    add_out_flag(parser)


def _read_roster(options: Options) -> grader.Roster:
    return grader.read_roster(
        Path(options.roster),
        id_column=options.id_column,
        encoding=options.encoding,
        sheet=options.sheet,
    )


def _demo(options: Options) -> None:
    demo = grader.demo(options.folder, progress=progress)
    print("Generated six problems for a sample class, and marked simulated hand-ins:\n")
    totals = []
    for marks in demo.graded.students:
        score = f"{float(marks.score):5.1f} / {marks.out_of}"
        totals.append((marks.student.name, score, "" if marks.handed_in else "no hand-in"))
    print_table(totals, "  ")
    print("\nOpen these:\n")
    rows = [
        ("a student's sheet", demo.sheet),
        ("their answer form", demo.form),
        ("their feedback", demo.feedback),
        ("their solutions", demo.solutions),
        ("the grades", demo.grades),
        ("the class report", demo.report),
    ]
    print_table(rows, "  ")


def _init(options: Options) -> None:
    for path in grader.init(options.folder):
        print(f"Wrote {path}")
    print("Edit them, then run this in that folder:")
    print("  beamgrader generate assignment.yaml --roster roster.csv --out release")


def _roster(options: Options) -> None:
    roster = _read_roster(options)
    warn(roster.warnings)
    header, rows = ("id", "name", "email"), [(s.id, s.name, s.email) for s in roster.students]
    if options.json:
        print_json([dict(zip(header, row, strict=True)) for row in rows])
    else:
        print_table([header, *rows])
        print(count(len(rows), "student"))


def _generate(options: Options) -> None:
    from grader.workflows.support.parallel import collect_seldom

    collect_seldom()  # While the modules load too.
    if options.roster.lower().endswith((".yaml", ".yml")):
        raise grader.InputError(
            "--roster takes the class list. The assignment file comes straight after 'generate'.",
            options.roster,
        )
    formats = None if options.format is None else options.format.lower().split(",")
    made = grader.generate(
        options.assignment,
        _read_roster(options),
        options.out,
        formats=formats and [name.strip() for name in formats],
        solutions=options.solutions and options.solutions.lower(),
        paper=options.paper and options.paper.lower(),
        layout=options.layout and options.layout.lower(),
        fonts=options.fonts or (),
        force=options.force,
        fresh=options.fresh or (),
        worksheet=options.worksheet or (),
        database=options.database,
        jobs=options.jobs,
        progress=progress,
    )
    warn(made.notes)
    added = "" if made.added == made.students else f" ({len(made.added):,} new)"
    students = count(len(made.students), "student")
    print(f"{count(len(made.problems), 'problem')} for {students}{added}.")
    print(f"Hand out:  {made.folder / 'students'} (to each student, the files named by their id)")
    for path in made.sheet_zips:
        print(f"Or upload: {path} (as feedback files, which gives each student theirs)")
    if "pdf" in made.formats:
        print(f"Print:     {made.folder / 'instructor' / 'print.pdf'} (on both sides)")
    print(f"Keep:      {made.folder / 'instructor'}")


def _key(options: Options) -> None:
    from grader.workflows.key import key_table

    put_table(key_table(grader.key(options.release)), options)
