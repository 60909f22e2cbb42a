"""The commands that look into the bank."""

from __future__ import annotations

import grader
from grader.cli.console import (
    Commands,
    Options,
    add_flags,
    assignments,
    print_json,
    print_table,
    problem_folders,
    warn_of_encodings,
)


def register(commands: Commands) -> None:
    parser = commands.add("list", _list, "list the problems that can be set", "--family continuous")
    parser.add_argument("--family", help="only this family")
    parser.add_argument("--difficulty", type=int, choices=(1, 2, 3))
    parser.add_argument("--method", help="superposition, moment-equation or load-equation")
    parser.add_argument(
        "--composed", action="store_true", help="list the composed problems instead"
    )
    add_flags(parser, "--problems", "--json")

    parser = commands.add(
        "show",
        _show,
        "print one variant with its solution",
        "propped-uniform --seed 3 --form symbolic",
    )
    parser.add_argument("problem", metavar="ID", help="a problem's id, or the path of its file")
    parser.add_argument("--seed", metavar="N", type=int, default=0, help="which variant")
    parser.add_argument("--form", choices=("numeric", "symbolic", "choice"))
    parser.add_argument("--units", choices=("si", "us"))
    parser.add_argument("--plain", action="store_true", help="in its own symbols, unmirrored")
    parser.add_argument(
        "--value", metavar="L=6m", action="append", default=[], help="with this number of yours"
    )
    add_flags(parser, "--problems", "--json")


def _list(options: Options) -> None:
    warn_of_encodings(options)
    problems = grader.list_problems(
        problem_folders(options),
        family=options.family,
        difficulty=options.difficulty,
        method=options.method,
        composed=options.composed,
    )
    if options.json:
        print_json(problems)
    else:
        rows = ((p.id, p.family, p.difficulty, p.title) for p in problems)
        print_table([("id", "family", "difficulty", "title"), *rows])


def _show(options: Options) -> None:
    warn_of_encodings(options, [options.problem])
    variant = grader.show(
        options.problem,
        seed=options.seed,
        form=options.form,
        units=options.units,
        folders=problem_folders(options),
        plain=options.plain,
        values=assignments(options.value),
    )
    if options.json:
        print_json(_variant_data(variant))
        return
    from grader.publishing.plain_text import variant_text

    print(variant_text(variant))


def _variant_data(variant: grader.Variant) -> dict[str, object]:
    """With a design's unknowns filled in, so that `solve` reads it as it is."""
    parts = [
        {
            "id": part.id,
            "quantity": " without ".join([part.quantity, *part.released]),
            "answer": part.key.reference,
            "prompt": part.prompt,
            "options": {option.letter: option.value or "a sketch" for option in part.options},
        }
        for part in variant.parts
    ]
    names = ("title", "form", "statement", "structure", "define", "assume", "signed", "values")
    data = {name: getattr(variant, name) for name in names}
    home = "values" if variant.form == "numeric" else "define"
    return {"id": variant.problem, **data, home: {**data[home], **variant.design}, "parts": parts}
