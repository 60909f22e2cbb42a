"""Problems composed from supports, spans, loads and links, written as ordinary problem files.

Start at `catalogue.py`. The writer and the loader are imported late, as they load the solver.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from hashlib import sha256
from typing import TYPE_CHECKING

from grader.bank.composer.catalogue import FAMILIES, catalogue
from grader.bank.files.summary import DIFFICULTIES, ProblemSummary, read_summary
from grader.documents import from_data
from grader.errors import InputError, listed, suggestion

if TYPE_CHECKING:
    from grader.bank.files.problem import Problem

__all__ = ["FAMILIES", "compose", "composed_ids", "composed_problem", "composed_summary"]


def compose(family: str, difficulty: int, seed: int) -> Problem:
    """Each problem is equally likely, and adding others to the family moves few seeds."""
    ids = composed_ids(family, difficulty)
    return _problem(min(ids, key=lambda name: sha256(f"{seed} {name}".encode()).digest()))


@cache
def composed_ids(family: str, difficulty: int) -> Sequence[str]:
    if family not in FAMILIES:
        raise InputError(
            f"problems of the family '{family}' cannot be composed. {suggestion(family, FAMILIES)}"
        )
    if difficulty not in DIFFICULTIES:
        choices = listed(map(str, DIFFICULTIES), "or")
        raise InputError(f"there is no difficulty {difficulty}. Choose {choices}.")
    return tuple(
        composition.id
        for composition in catalogue().values()
        if (composition.group.family, composition.group.difficulty) == (family, difficulty)
    )


def composed_problem(problem_id: str) -> Problem | None:
    return _problem(problem_id) if problem_id in catalogue() else None


def composed_summary(problem_id: str) -> ProblemSummary:
    from grader.bank.composer.problem_writer import problem_content

    composition = catalogue()[problem_id]
    document = from_data(problem_content(composition))
    return read_summary(document, problem_id, composition.group.family)


@cache
def _problem(problem_id: str) -> Problem:
    from grader.bank.composer.problem_writer import problem_text
    from grader.bank.files.loader import read_problem

    composition = catalogue()[problem_id]
    source = f"the composed problem {problem_id}"
    problem = read_problem(problem_text(composition), source, problem_id, composition.group.family)
    # Its wide ranges rely on the limits to pick the draws.
    return replace(problem, limits=replace(problem.limits, may_ease=()))
