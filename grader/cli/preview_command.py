"""The command by which a student sees how a form or notebook will be read."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict
from typing import TYPE_CHECKING

import grader
from grader.cli.console import Commands, Options, add_flags, print_json, print_table, warn

if TYPE_CHECKING:
    from grader.workflows.preview import PreviewedAnswer


def register(commands: Commands) -> None:
    parser = commands.add(
        "preview",
        show_preview,
        "show how the answers in a form or notebook will be read; needs no key",
        "0000101.ipynb",
    )
    parser.add_argument("file", metavar="FILE", help="an answer form or a notebook")
    add_flags(parser, "--json")


def show_preview(options: Options) -> int:
    preview = grader.preview(options.file)
    if options.json:
        print_json(asdict(preview))
        return 0
    print_table([("Student ID:", preview.student), ("Release ID:", preview.release_id)])
    for problem in dict.fromkeys(answer.problem for answer in preview.answers):
        print(f"\n[{problem}]")
        print_table(
            ((a.part, _reading_text(a)) for a in preview.answers if a.problem == problem), "  "
        )
    counts = Counter(answer.status for answer in preview.answers)
    print(
        f"\n{counts['read']} read, {counts['invalid']} invalid, {counts['blank']} blank. "
        "This does not say whether an answer is right.",
        flush=True,
    )
    warn(preview.notes)
    return 0


def _reading_text(answer: PreviewedAnswer) -> str:
    if answer.status == "blank":
        return "blank"
    if answer.status == "invalid":
        typed = f"'{answer.answer[:60]}'. " if answer.answer else ""
        return f"invalid: {typed}{answer.message}"
    return f"read as {answer.readings[0]}  {answer.message}"
