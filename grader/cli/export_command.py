"""The command that writes an assignment for another system."""

import grader
from grader.cli.console import Commands, Options, add_flags, printable, progress, warn
from grader.files import one_file


class _Targets:
    """The help on `--to`, worded only when it is shown, as loading the systems takes time."""

    def __str__(self) -> str:
        from grader.lms.registry import export_targets

        targets = export_targets().values()
        return ", ".join(f"{to.name} ({to.suffix} for {system.name})" for system, to in targets)


def register(commands: Commands) -> None:
    parser = commands.add(
        "export",
        _export,
        "write a quiz or an autograder for an LMS",
        "assignment.yaml --to moodle --out homework.xml",
    )
    parser.add_argument(
        "source", metavar="SOURCE", type=one_file, help="an assignment file or a release's folder"
    )
    parser.add_argument(
        "--to", metavar="TARGET", required=True, default=_Targets(), help="%(default)s"
    )
    parser.add_argument(
        "--out", metavar="FILE", required=True, help="the file to write, with the target's ending"
    )
    parser.add_argument(
        "--variants", metavar="N", type=int, help="of each problem in a quiz; by default 20"
    )
    add_flags(parser, "--database")


def _export(options: Options) -> None:
    made = grader.export(
        options.source,
        options.to.lower(),
        options.out,
        variants=options.variants,
        database=options.database,
        progress=progress,
    )
    warn(made.notes)
    print(f"Wrote {made.path}, out of {made.points:g}.")
    for heading, lines in (("What it cannot hold:", made.limits), ("Next:", made.steps)):
        if lines:
            print(f"\n{heading}", *(f"  - {printable(line)}" for line in lines), sep="\n")
