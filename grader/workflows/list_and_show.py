"""Looking through the problems that can be set."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from os import PathLike
from pathlib import Path

from grader.bank.composer import FAMILIES, composed_ids
from grader.bank.derived.variants import draw_variant, plain_variant
from grader.bank.files.library import SUFFIXES, Library, load_problem
from grader.bank.files.loader import DIFFICULTIES, METHODS
from grader.bank.files.problem import Problem
from grader.course.variant import Variant
from grader.errors import InputError, suggestion

Folders = Iterable[str | PathLike[str]]


@dataclass(frozen=True)
class ProblemSummary:
    id: str
    family: str
    title: str
    difficulty: int
    method: str
    forms: tuple[str, ...]


def list_problems(
    folders: Folders = (),
    *,
    family: str | None = None,
    difficulty: int | None = None,
    method: str | None = None,
    composed: bool = False,
) -> list[ProblemSummary]:
    """The bank and the instructor's own `folders`; or else the problems that can be composed."""
    library = Library(map(Path, folders))
    ids = library.ids
    if composed:
        groups = product(
            [family] if family else FAMILIES, [difficulty] if difficulty else DIFFICULTIES
        )
        ids = [each for group in groups for each in composed_ids(*group)]
    problems = sorted(map(library.problem, ids), key=lambda problem: (problem.family, problem.id))
    for name, known in (
        (family, sorted({problem.family for problem in problems})),
        (method, METHODS),
    ):
        if name and name not in known:
            raise InputError(f"there is no '{name}'. {suggestion(name, known)}")
    return [
        ProblemSummary(p.id, p.family, p.title, p.difficulty, p.method, p.forms)
        for p in problems
        if family in (None, p.family)
        and difficulty in (None, p.difficulty)
        and method in (None, p.method)
    ]


def find_problem(problem: str | PathLike[str], folders: Folders = ()) -> Problem:
    """By id, or by the path of its file."""
    if Path(problem).suffix.lower() in SUFFIXES:
        return load_problem(Path(problem))
    return Library(map(Path, folders)).problem(str(problem))


def show(
    problem: str | PathLike[str],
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
