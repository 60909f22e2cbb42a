"""The `list` command: the problems that can be set."""

from itertools import product
from pathlib import Path

from grader.bank.composer import FAMILIES, composed_ids
from grader.bank.files.library import Folders, Library
from grader.bank.files.summary import DIFFICULTIES, ProblemSummary
from grader.course.assignment import METHODS
from grader.errors import InputError, suggestion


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
        ids = [problem_id for group in groups for problem_id in composed_ids(*group)]
    problems = sorted(map(library.summary, ids), key=lambda problem: (problem.family, problem.id))
    families = sorted({problem.family for problem in problems})
    for name, known in ((family, families), (method, METHODS)):
        if name and name not in known:
            raise InputError(f"there is no '{name}'. {suggestion(name, known)}")
    return [
        problem
        for problem in problems
        if family in (None, problem.family)
        and difficulty in (None, problem.difficulty)
        and method in (None, problem.method)
    ]
