"""The `show` command: one variant of a problem, with its key."""

from collections.abc import Mapping
from pathlib import Path

from grader.bank.derived.variants import draw_variant, plain_variant
from grader.bank.files.library import SUFFIXES, Folders, Library, load_problem
from grader.bank.files.problem import Problem
from grader.course.variant import Variant
from grader.errors import InputError
from grader.files import StrPath


def find_problem(problem: StrPath, folders: Folders = ()) -> Problem:
    """By id, or by the path of its file."""
    if Path(problem).suffix.lower() in SUFFIXES:
        return load_problem(Path(problem))
    return Library(map(Path, folders)).problem(str(problem))


def show(
    problem: StrPath,
    *,
    seed: int = 0,
    form: str | None = None,
    units: str | None = None,
    folders: Folders = (),
    plain: bool = False,
    values: Mapping[str, str] | None = None,
) -> Variant:
    """One variant, with its key. The same seed gives the same variant.

    `plain` gives the problem in its own symbols, unmirrored; `values` gives it with your numbers.
    """
    found = find_problem(problem, folders)
    units = units or found.systems[0]
    if not plain and not values:
        return draw_variant(found, seed, form or found.forms[0], units)
    if form not in (None, "numeric" if values else "symbolic"):
        raise InputError("a plain variant is symbolic, and one with values is numeric.")
    return plain_variant(found, values or {}, units)
