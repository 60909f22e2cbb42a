"""The flags and the printing that commands share."""

import argparse
import json
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

_T = TypeVar("_T")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")

_SHARED_FLAGS: dict[str, dict[str, Any]] = {
    "--json": {"action": "store_true", "help": "print JSON"},
    "--jobs": {
        "metavar": "N",
        "type": int,
        "help": "processes to use (default: every core that helps)",
    },
    "--database": {
        "metavar": "URL",
        "help": "of the web submissions (default: $BEAMGRADER_DATABASE, or SQLite in the release)",
    },
    "--problems": {
        "metavar": "DIR",
        "action": "append",
        "help": "a folder of your own problems (default: ./problems, if there is one)",
    },
    "--id-column": {"metavar": "NAME", "help": "the class list's column of ids"},
    "--encoding": {"metavar": "NAME", "help": "its text encoding, such as cp1252"},
    "--sheet": {"metavar": "NAME", "help": "its sheet, in a workbook"},
}

Options = argparse.Namespace


class Commands:
    """The parser's subcommands, to which each module adds its own."""

    def __init__(self, top: argparse.ArgumentParser) -> None:
        self._parsers = top.add_subparsers(title="commands", metavar="COMMAND")

    def add(
        self, name: str, run: Callable[[Options], int | None], summary: str, example: str
    ) -> argparse.ArgumentParser:
        parser = self._parsers.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=f"example:\n  beamgrader {name} {example}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        parser.set_defaults(run=run)
        return parser


def add_flags(parser: argparse.ArgumentParser, *names: str) -> None:
    for name in names:
        parser.add_argument(name, **_SHARED_FLAGS[name])


def problem_folders(options: Options) -> list[str]:
    return options.problems or (["problems"] if Path("problems").is_dir() else [])


def warn_of_encodings(options: Options, problems: Sequence[str] = ()) -> None:
    """Before they are read, as a wrongly decoded sign may be the cause of an error."""
    from grader.bank.files.library import Library

    warn(Library(map(Path, problem_folders(options))).encoding_notes(problems))


def assignments(texts: Iterable[str]) -> dict[str, str]:
    """From flags such as `--value L=6m`."""
    pairs = (text.partition("=") for text in texts)
    return {name.strip(): value.strip() for name, _, value in pairs}


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2, ensure_ascii=False, default=asdict))


def printable(text: str) -> str:
    """Typed text, without the characters that a terminal would obey."""
    return _CONTROL.sub(" ", text)


def print_table(rows: Iterable[Sequence[object]], indent: str = "") -> None:
    cells = [[printable(str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        print(indent + "  ".join(map(str.ljust, row, widths)).rstrip())


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        print(f"note: {printable(message)}", file=sys.stderr)


def progress(items: Sequence[_T], task: str, /) -> Iterable[_T]:
    if not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, desc=task, unit="", leave=False, delay=0.3)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
