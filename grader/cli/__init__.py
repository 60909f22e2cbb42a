"""The command line: a thin shell over `grader`'s functions. Start at `main`.

Exit status: 0 done, 2 bad input, 1 anything else.
"""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

from grader.cli import (
    backup_commands,
    check_command,
    course_commands,
    export_command,
    grade_command,
    problem_commands,
    solve_command,
    verify_command,
    web_commands,
)
from grader.cli.console import Commands
from grader.errors import InputError


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="beamgrader",
        description="Homework on indeterminate beams and frames, with a variant for each student.",
        epilog=(
            "to start:\n"
            "  beamgrader demo        see a sample assignment, marked\n"
            "  beamgrader serve DIR   run a course in the browser, from an empty folder\n"
            "  beamgrader init DIR    set a homework as files\n"
            "\nEach command has --help."
        ),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    top.add_argument("--version", action="store_true", help="print the version")
    commands = Commands(top)
    for module in (
        course_commands, grade_command, web_commands, backup_commands, export_command,
        problem_commands, verify_command, solve_command, check_command,
    ):  # fmt: skip
        module.register(commands)
    return top


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # Results are piped into files, and names must survive whatever the locale is.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    atexit.register(gc.freeze)  # Or Python spends seconds on freeing the caches as it exits.
    gc.set_threshold(10_000)  # Loading the modules makes many objects, and little garbage.
    # Our matrices are tiny, and NumPy's idle threads would rule out forking the workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    top = parser()
    try:
        options = top.parse_args(
            _with_values_attached(sys.argv[1:] if arguments is None else arguments)
        )
    except InputError as error:
        return _fail(str(error), 2)
    if options.version:
        from importlib.metadata import version

        print(f"beamgrader {version('beamgrader')}")
        return 0
    if "run" not in options:
        top.print_help(sys.stderr)
        return 2
    try:
        status: int | None = options.run(options)
        sys.stdout.flush()
    except InputError as error:
        return _fail(str(error), 2)
    except BrokenPipeError:
        # The reader has all that it wanted; keep Python from complaining as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (NotADirectoryError, IsADirectoryError, FileExistsError) as error:
        return _fail(f"{error.filename}: a file and a folder cannot share this name.", 2)
    except ChildProcessError as error:
        return _fail(str(error), 1)
    except OSError as error:
        hint = " If it is open in another program, close it." * isinstance(error, PermissionError)
        return _fail(f"{error.filename2 or error.filename or 'a file'}: {error.strerror}.{hint}", 1)
    except KeyboardInterrupt:
        return _fail("stopped. No file is half written; run the command again to finish.", 1)
    return status or 0


def _with_values_attached(arguments: Sequence[str]) -> list[str]:
    """argparse would take the answer in `--answer -qL/8` for a flag."""
    joined: list[str] = []
    for argument in arguments:
        if joined and joined[-1] in ("--answer", "--reference", "--interval"):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


def _fail(message: str, status: int) -> int:
    print(f"beamgrader: {message}", file=sys.stderr)
    return status
