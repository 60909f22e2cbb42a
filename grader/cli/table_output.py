"""Prints a release's table as CSV, or writes it to the file that --out names."""

from __future__ import annotations

from argparse import ArgumentParser
from pathlib import Path
from typing import TYPE_CHECKING

from grader.cli.console import Options
from grader.errors import InputError
from grader.files import write_atomically

if TYPE_CHECKING:
    from grader.tables.output_table import OutputTable


def add_out_flag(parser: ArgumentParser) -> None:
    parser.add_argument("--out", metavar="FILE", help="write a .csv, or an .xlsx for Excel")


def put_table(table: OutputTable, options: Options) -> None:
    from grader.course.release import ReleaseFolder
    from grader.tables.output_table import SUFFIXES

    if options.out is None:
        print(table.csv(), end="")
        return
    out = Path(options.out)
    if out.suffix.lower() not in SUFFIXES:
        raise InputError("give a file whose name ends in .csv or .xlsx.", str(out))
    if out.resolve().is_relative_to(ReleaseFolder(Path(options.release)).students.resolve()):
        raise InputError(f"students/ is handed out, so the {table.name} cannot go there.", str(out))
    write_atomically(out, table.content(out.suffix.lower()))
    print(f"Wrote {out}")
