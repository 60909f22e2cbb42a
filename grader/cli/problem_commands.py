"""The commands that look into the bank."""

from __future__ import annotations

import argparse

import grader
from grader.cli.console import (
    Commands,
    Options,
    add_flags,
    assignments,
    print_json,
    print_table,
    problem_folders,
    progress,
    warn_of_encodings,
)
from grader.course.assignment import METHODS
from grader.errors import listed


def register(commands: Commands) -> None:
    parser = commands.add("list", _list, "list the problems that can be set", "--family continuous")
    _add_filters(parser)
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

    parser = commands.add(
        "gallery", _gallery, "write the bank as pages, with figures and solutions", "--out gallery"
    )
    parser.add_argument("--out", metavar="DIR", required=True, help="the folder for the pages")
    _add_filters(parser)
    add_flags(parser, "--problems", "--jobs")

    parser = commands.add(
        "copy", _copy, "copy a problem of the bank, to edit it", "propped-uniform --as my-beam"
    )
    parser.add_argument("problem", metavar="ID")
    parser.add_argument(
        "--as", dest="name", metavar="ID", help="a new id; without one it replaces the original"
    )
    parser.add_argument(
        "--problems", metavar="DIR", default="problems", help="your folder (default: ./problems)"
    )

    parser = commands.add(
        "schema", _schema, "print the JSON Schema of a kind of file", "problem --out problems"
    )
    parser.add_argument("kind", choices=("problem", "assignment"))
    parser.add_argument("--out", metavar="DIR", help="write KIND.schema.json there instead")


def _add_filters(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--family", help="only this family")
    parser.add_argument("--difficulty", type=int, choices=(1, 2, 3))
    parser.add_argument("--method", help=listed(METHODS, "or"))


def _gallery(options: Options) -> None:
    warn_of_encodings(options)
    index = grader.gallery(
        options.out,
        problem_folders(options),
        family=options.family,
        difficulty=options.difficulty,
        method=options.method,
        jobs=options.jobs,
        progress=progress,
    )
    print(f"Open {index}")


def _copy(options: Options) -> None:
    path = grader.copy(options.problem, options.problems, name=options.name)
    print(f"Wrote {path}")
    if path.stem == options.problem:
        print(f"An assignment that reads {path.parent} now gets it in place of the built-in one.")
    print(f"Edit it, then check it:  beamgrader verify {path}")


def _schema(options: Options) -> None:
    from grader.workflows.schema import write_schema

    if options.out:
        print(f"Wrote {write_schema(options.kind, options.out)}")
    else:
        print_json(grader.schema(options.kind))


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
            "options": {
                option.letter: option.value or option.text or "a sketch" for option in part.options
            },
        }
        for part in variant.parts
    ]
    names = ("title", "form", "statement", "structure", "define", "assume", "signed", "values")
    data = {name: getattr(variant, name) for name in names}
    home = "values" if variant.form == "numeric" else "define"
    return {"id": variant.problem, **data, home: {**data[home], **variant.design}, "parts": parts}
