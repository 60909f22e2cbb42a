"""The commands that save a release or a course, and put it back."""

import grader
from grader.cli.console import Commands, Options, add_flags, count, warn
from grader.files import one_file


def register(commands: Commands) -> None:
    summary = "save a release or a course with its web work in one zip, even while it is served"
    parser = commands.add("backup", _backup, summary, "release --out release.zip")
    parser.add_argument("release", metavar="DIR", help="a release or a course")
    parser.add_argument(
        "--out", metavar="FILE", help="a zip, or a folder for one (default: the working folder)"
    )
    add_flags(parser, "--database")

    summary = "put a release or a course and its web work back as they were at a backup"
    parser = commands.add("restore", _restore, summary, "release release.zip")
    parser.add_argument("release", metavar="DIR", help="its folder, or a new one")
    parser.add_argument(
        "file", metavar="FILE", type=one_file, help="a zip from 'backup', or a SQLite database"
    )
    add_flags(parser, "--database")


def _backup(options: Options) -> None:
    print(grader.backup(options.release, options.out, database=options.database))


def _restore(options: Options) -> None:
    restored = grader.restore(options.release, options.file, database=options.database)
    warn(restored.notes)
    print(f"Restored {options.release}, with {count(restored.submissions, 'web submission')}.")
    if restored.replaced:
        print(f"What was there before is in {restored.replaced}")
