"""The problems that can be set: the built-in bank and an instructor's own folders."""

import re
from collections.abc import Iterable
from pathlib import Path

from grader.bank.composer import composed_problem
from grader.bank.files.loader import read_problem
from grader.bank.files.problem import Problem
from grader.documents import encoding_warnings, read_source
from grader.errors import InputError, listed, suggestion
from grader.files import rename_hint
from grader.resources import data_folder

SUFFIXES = (".yaml", ".yml")


class Library:
    """A problem in an instructor's folder takes the place of a built-in one with its id."""

    def __init__(self, folders: Iterable[Path] = ()) -> None:
        bank = data_folder("problems")
        self._built_in = _index([bank])
        own = {folder.resolve(): folder for folder in folders if folder.resolve() != bank.resolve()}
        self._folders = list(own.values())
        self._own = _index(self._folders)
        self._loaded: dict[str, Problem] = {}

    @property
    def ids(self) -> list[str]:
        return sorted(self._built_in | self._own)

    def is_built_in(self, problem_id: str) -> bool:
        return problem_id not in self._own and self.has(problem_id)

    def has(self, problem_id: str) -> bool:
        return problem_id in self.ids or composed_problem(problem_id) is not None

    def notes(self, ids: Iterable[str]) -> list[str]:
        notes = []
        for each in (fromkey for fromkey in dict.fromkeys(ids) if fromkey in self._own):
            path = self._own[each]
            notes += encoding_warnings(path)
            if each in self._loaded and (unused := self._loaded[each].unused):
                notes.append(f"{path}: no answer depends on {listed(unused, 'or')}.")
            if each in self._built_in:
                notes.append(f"{path} is used in place of the built-in problem '{each}'.")
        return notes

    def problem(self, problem_id: str) -> Problem:
        if problem_id not in self._loaded:
            path = self._own.get(problem_id) or self._built_in.get(problem_id)
            if path is None:
                if composed := composed_problem(problem_id):
                    return composed
                raise InputError(f"there is no problem '{problem_id}'.{self._hint(problem_id)}")
            self._loaded[problem_id] = load_problem(path)
        return self._loaded[problem_id]

    def _hint(self, problem_id: str) -> str:
        hints = (rename_hint(folder / f"{problem_id}.yaml") for folder in self._folders)
        nearest = f" {suggestion(problem_id, self.ids)} 'beamgrader list' shows them all."
        return next(filter(None, hints), nearest)


def load_problem(path: Path) -> Problem:
    if not re.fullmatch(r"\w[\w-]*", path.stem):
        raise InputError(
            "a problem's file name is its id. Use only letters, digits, - and _.", str(path)
        )
    folder = path.resolve().parent.name
    family = "other" if folder == "problems" else folder
    return read_problem(read_source(path), str(path), path.stem, family)


def _index(folders: Iterable[Path]) -> dict[str, Path]:
    paths: dict[str, Path] = {}
    for folder in folders:
        if not folder.is_dir():
            raise InputError("there is no such folder of problems.", str(folder))
        for path in sorted([*folder.glob("*"), *folder.glob("*/*")]):
            hidden = any(name[0] in "._" for name in path.relative_to(folder).parts)
            if path.suffix.lower() not in SUFFIXES or hidden:
                continue
            if path.stem in paths and not path.samefile(paths[path.stem]):
                raise InputError(
                    f"{paths[path.stem]} has the same id, '{path.stem}'. Rename one.", str(path)
                )
            paths[path.stem] = path
    return paths
