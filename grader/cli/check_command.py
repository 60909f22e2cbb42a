"""The commands that judge or read answers without a release."""

from __future__ import annotations

import json
import sys
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

import grader
from grader.cli.console import (
    Commands,
    Options,
    add_flags,
    assignments,
    print_json,
    print_table,
    printable,
    warn,
)
from grader.errors import InputError
from grader.files import decode, one_file, read_bytes

if TYPE_CHECKING:
    from grader.workflows.preview import PreviewedAnswer

MAX_BATCH_BYTES = 200_000_000
_FLAGS = (
    "symbols",
    "define",
    "assume",
    "interval",
    "tolerance",
    "unit",
    "positive",
    "part_id",
    "forbidden",
)


def register(commands: Commands) -> None:
    parser = commands.add(
        "check",
        _check,
        "judge one answer, or a file of them",
        "--reference '5*q*L^4/(384*E*I)' --answer '5qL^4/384EI'",
    )
    add = parser.add_argument
    add(
        "file",
        metavar="FILE",
        type=one_file,
        nargs="?",
        help="a form or notebook: the same as preview FILE",
    )
    add("--batch", metavar="FILE", help="JSON lines with these flags' names as keys; - is stdin")
    add("--reference", help="a formula with explicit *, or a number and a unit")
    add("--answer", help="as a student typed it")
    add("--symbols", metavar="A,B", help="those allowed (default: the reference's)")
    add("--forbidden", metavar="A,B", help="symbols that the answer may not use")
    add("--define", metavar="b=L-a", action="append", help="a symbol fixed by others")
    add("--assume", metavar="a<L", action="append", help="a side condition")
    add("--interval", metavar="0,L", help="the range of x")
    add("--tolerance", help="relative (default: 0.01)")
    add("--unit", help="the unit shown beside the box")
    add("--part-id", help="the quantity's name, such as M_A, to tell its label from working")
    add("--positive", help="the positive sense, such as up, ccw or tension")
    add_flags(parser, "--json")

    parser = commands.add(
        "preview",
        _preview,
        "show how the answers in a form or notebook will be read; needs no key",
        "0000101.ipynb",
    )
    parser.add_argument("file", metavar="FILE", type=one_file, help="an answer form or a notebook")
    add_flags(parser, "--json")


def _check(options: Options) -> int:
    if options.file:
        if options.batch or options.reference is not None or options.answer is not None:
            raise InputError(
                f"'{options.file}' was not expected. Put an answer that has spaces in quotes, "
                "or give a form or notebook alone."
            )
        _preview(options)
        return 0
    if options.batch:
        return _check_batch(options.batch)
    if options.reference is None or options.answer is None:
        raise InputError("give --reference and --answer, or --batch FILE, or a form or notebook.")
    case = {name: getattr(options, name) for name in _FLAGS}
    for name in ("symbols", "forbidden", "interval"):
        case[name] = case[name] and case[name].split(",")
    case["define"] = assignments(case["define"] or ())
    judgement = grader.check(options.answer, options.reference, **case)
    if options.json:
        print(_line(judgement))
    else:
        read_as = f"read as {judgement.read_as}" if judgement.read_as else ""
        lines = filter(None, (judgement.verdict, read_as, judgement.message))
        print(*map(printable, lines), sep="\n")
    return 0


def _check_batch(name: str) -> int:
    """A faulty case still gets its line, so that the output stays in step with the input."""
    if name != "-":
        data = read_bytes(Path(name), MAX_BATCH_BYTES)
    elif len(data := sys.stdin.buffer.read(MAX_BATCH_BYTES + 1)) > MAX_BATCH_BYTES:
        raise InputError(f"the input is larger than the limit of {MAX_BATCH_BYTES:,} bytes.")
    status, lines = 0, []
    for number, line in enumerate(decode(data, name)[0].split("\n"), 1):
        if not line.strip():
            continue
        try:
            lines.append(_line(_judge_line(line)))
        except InputError as error:
            fault = grader.Judgement("invalid", "faulty-case", message=error.message)
            lines.append(_line(fault))
            print(f"beamgrader: {name}, line {number}: {printable(error.message)}", file=sys.stderr)
            status = 2
    sys.stdout.write("".join(f"{line}\n" for line in lines))
    return status


def _judge_line(line: str) -> grader.Judgement:
    from grader.answers.cases import read_case

    try:
        case = json.loads(line, strict=False, parse_float=str, parse_int=str)
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not JSON: {getattr(error, 'msg', 'it is too deep')}.") from None
    key, typed, rules = read_case(case)
    return key.judge(typed, rules)


def _line(judgement: grader.Judgement) -> str:
    names = ("verdict", "read_as", "message", "code", "review")
    return json.dumps({name: getattr(judgement, name) for name in names})


def _preview(options: Options) -> None:
    preview = grader.preview(options.file)
    if options.json:
        print_json(preview)
        return
    print_table([("Student ID:", preview.student), ("Release ID:", preview.release_id)])
    for problem in dict.fromkeys(answer.problem for answer in preview.answers):
        print(f"\n[{problem}]")
        rows = ((a.part, _reading_text(a)) for a in preview.answers if a.problem == problem)
        print_table(rows, "  ")
    counts = Counter(answer.status for answer in preview.answers)
    print(
        f"\n{counts['read']} read, {counts['invalid']} invalid, {counts['blank']} blank. "
        "This does not say whether an answer is right.",
        flush=True,
    )
    warn(preview.notes)


def _reading_text(answer: PreviewedAnswer) -> str:
    if answer.status == "blank":
        return "blank"
    if answer.status == "invalid":
        typed = f"'{answer.answer[:60]}'. " if answer.answer else ""
        return f"invalid: {typed}{answer.message}"
    return f"read as {answer.readings[0]}  {answer.message}"
