"""Problems composed from supports, spans, loads and links, written as ordinary problem files."""

from collections.abc import Sequence
from functools import cache
from hashlib import sha256

from grader.bank.composer.catalogue import FAMILIES, catalogue
from grader.bank.composer.problem_writer import problem_text
from grader.bank.files.loader import DIFFICULTIES, read_problem
from grader.bank.files.problem import Problem
from grader.errors import InputError, listed, suggestion

__all__ = ["FAMILIES", "compose", "composed_ids", "composed_problem"]


def compose(family: str, difficulty: int, seed: int) -> Problem:
    """Each problem is equally likely, and adding others to the family moves few seeds."""
    ids = composed_ids(family, difficulty)
    return _problem(min(ids, key=lambda each: sha256(f"{seed} {each}".encode()).digest()))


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
        if (composition.setting.family, composition.setting.difficulty) == (family, difficulty)
    )


def composed_problem(problem_id: str) -> Problem | None:
    return _problem(problem_id) if problem_id in catalogue() else None


@cache
def _problem(problem_id: str) -> Problem:
    composition = catalogue()[problem_id]
    source = f"the composed problem {problem_id}"
    return read_problem(problem_text(composition), source, problem_id, composition.setting.family)
