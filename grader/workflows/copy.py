"""The `copy` command: a problem of the bank, as a file of the instructor's own."""

import re
from pathlib import Path

from grader.bank.files.library import Library, check_id
from grader.documents import parse_document
from grader.errors import InputError
from grader.files import StrPath
from grader.workflows.schema import write_with_schema


def copy(problem: str, folder: StrPath = "problems", *, name: str | None = None) -> Path:
    """Write the problem into `folder`, to be edited. No problem is ever overwritten.

    Without a new `name` as its id, the copy takes the place of the built-in problem.
    """
    found = Library().problem(problem)
    path = new_problem_path(Path(folder), problem if name is None else name)
    has_family = "family" in parse_document(found.text, found.source).mapping()
    # In the bank its folder says so.
    family = "" if has_family else f"family: {found.family}\n"
    write_with_schema(path, family + without_id(found.text), "problem")
    return path


def new_problem_path(folder: Path, problem_id: str) -> Path:
    check_id(problem_id)
    for own, path in Library([folder] if folder.exists() else []).own.items():
        if own.casefold() == problem_id.casefold():
            raise InputError("this problem is there already. Choose another name.", str(path))
    return folder / f"{problem_id}.yaml"


def without_id(text: str) -> str:
    """So that the file can have any name."""
    return re.sub(r"(?m)^id:.*\n?", "", text)
