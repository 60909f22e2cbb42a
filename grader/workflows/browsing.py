"""Looking through the problems that can be set."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from grader.bank.library import SUFFIXES, Library, load_problem
from grader.bank.problem import Problem
from grader.bank.variants import draw_variant
from grader.course.variant import Variant

Folders = Iterable[str | PathLike[str]]


@dataclass(frozen=True)
class ProblemSummary:
    id: str
    family: str
    title: str
    difficulty: int
    method: str
    forms: tuple[str, ...]


def list_problems(folders: Folders = ()) -> list[ProblemSummary]:
    """The built-in bank, and the problems in the instructor's own `folders`."""
    library = Library(map(Path, folders))
    problems = sorted(map(library.problem, library.ids), key=lambda each: (each.family, each.id))
    return [
        ProblemSummary(p.id, p.family, p.title, p.difficulty, p.method, p.forms) for p in problems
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
) -> Variant:
    """One variant, with its key. The same seed gives the same variant."""
    found = find_problem(problem, folders)
    return draw_variant(found, seed, form or found.forms[0], units or found.systems[0])
