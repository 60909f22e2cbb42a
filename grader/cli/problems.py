"""The commands that look into the bank."""

from __future__ import annotations

import argparse
import textwrap
from dataclasses import asdict
from pathlib import Path

import grader
from grader.cli.console import Commands, Options, add_json_flag, print_json, print_table


def register(commands: Commands) -> None:
    parser = commands.add("list", _list, "list the problems that can be set", "--json")
    _add_folder_flag(parser)
    add_json_flag(parser)

    parser = commands.add(
        "show",
        _show,
        "print one variant with its solution",
        "propped-uniform --seed 3 --form symbolic",
    )
    parser.add_argument("problem", metavar="ID", help="a problem's id, or the path of its file")
    parser.add_argument("--seed", metavar="N", type=int, default=0, help="which variant")
    parser.add_argument("--form", choices=("numeric", "symbolic"))
    parser.add_argument("--units", choices=("si", "us"))
    _add_folder_flag(parser)
    add_json_flag(parser)


def _add_folder_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--problems",
        metavar="DIR",
        action="append",
        help="a folder of your own problems (default: ./problems, if there is one)",
    )


def _folders(options: Options) -> list[str]:
    return options.problems or (["problems"] if Path("problems").is_dir() else [])


def _list(options: Options) -> None:
    problems = grader.list_problems(_folders(options))
    if options.json:
        print_json([asdict(each) for each in problems])
    else:
        rows = ((each.id, each.family, each.difficulty, each.title) for each in problems)
        print_table([("id", "family", "difficulty", "title"), *rows])


def _show(options: Options) -> None:
    variant = grader.show(
        options.problem,
        seed=options.seed,
        form=options.form,
        units=options.units,
        folders=_folders(options),
    )
    if options.json:
        print_json(_variant_data(variant))
        return
    from grader.course.answer_form import readable
    from grader.course.rules import Rules
    from grader.workflows.keys import model_answer

    print(f"{readable(variant.title)} ({variant.problem}, seed {options.seed})")
    for paragraph in variant.statement.split("\n\n"):
        print("\n" + textwrap.fill(readable(paragraph), 90))
    for part in variant.parts:
        print(f"\n{readable(part.prompt)}\n  {part.id} = {model_answer(part.key, Rules())}")


def _variant_data(variant: grader.Variant) -> dict[str, object]:
    parts = [
        {"id": p.id, "quantity": p.quantity, "answer": p.key.reference, "prompt": p.prompt}
        for p in variant.parts
    ]
    names = ("title", "form", "statement", "structure", "define", "assume", "signed", "values")
    return {
        "id": variant.problem,
        **{name: getattr(variant, name) for name in names},
        "parts": parts,
    }
