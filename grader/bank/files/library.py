"""The problems that can be set: the built-in bank and an instructor's own folders."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import fields
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from grader.bank.composer import composed_problem, composed_summary
from grader.bank.files.summary import ProblemSummary, read_summary
from grader.course.image import Image
from grader.course.release import READING_VERSION, file_stem
from grader.documents import encoding_warnings, load_document, read_source
from grader.errors import InputError, suggestion
from grader.files import rename_hint
from grader.resources import data_folder

if TYPE_CHECKING:
    from grader.bank.files.problem import Problem

SUFFIXES = (".yaml", ".yml")
_ID = re.compile(r"\w[\w-]*")

Folders = Iterable[str | PathLike[str]]


class Library:
    """A problem in an instructor's folder takes the place of a built-in one with its id."""

    def __init__(self, folders: Iterable[Path] = ()) -> None:
        bank = data_folder("problems")
        self._built_in = _index([bank])
        own = {folder.resolve(): folder for folder in folders}
        self._is_editing_bank = own.pop(bank.resolve(), None) is not None
        self._folders = list(own.values())
        self._own = _index(self._folders)
        self._paths = self._built_in | self._own
        self._loaded: dict[str, Problem] = {}

    @property
    def ids(self) -> list[str]:
        return sorted(self._paths)

    @property
    def own(self) -> Mapping[str, Path]:
        """The instructor's files, by id."""
        return self._own

    def path(self, problem_id: str) -> Path | None:
        """A composed problem has none."""
        return self._paths.get(problem_id)

    def is_built_in(self, problem_id: str) -> bool:
        return problem_id not in self._own and self.has(problem_id)

    def has(self, problem_id: str) -> bool:
        return problem_id in self._paths or composed_problem(problem_id) is not None

    def encoding_notes(self, problems: Sequence[str] = ()) -> list[str]:
        """Of the problems named by id or by path, or else of all the instructor's own."""
        notes = []
        for name in problems or self._own:
            path = Path(name) if Path(name).suffix.lower() in SUFFIXES else self._own.get(name)
            with suppress(InputError):  # Reported when the problem is loaded.
                notes += encoding_warnings(path) if path else []
        return notes

    def notes(self, ids: Iterable[str]) -> list[str]:
        notes = []
        for problem_id in filter(self._own.__contains__, dict.fromkeys(ids)):
            path = self._own[problem_id]
            notes += encoding_warnings(path)
            if problem_id in self._loaded:
                notes += [f"{path}: {note}" for note in self._loaded[problem_id].cautions]
            if problem_id in self._built_in:
                notes.append(f"{path} is used in place of the built-in problem '{problem_id}'.")
        return notes

    def problem(self, problem_id: str) -> Problem:
        if problem_id not in self._paths:
            if composed := composed_problem(problem_id):
                return composed
            raise InputError(f"there is no problem '{problem_id}'.{self._hint(problem_id)}")
        if problem_id not in self._loaded:
            self._loaded[problem_id] = load_problem(self._paths[problem_id])
        return self._loaded[problem_id]

    def summary(self, problem_id: str) -> ProblemSummary:
        """A file in a folder that the user has named is checked in full, which loads the solver."""
        path = self._paths.get(problem_id)
        if path is None:
            return composed_summary(problem_id)
        if problem_id in self._own or self._is_editing_bank:
            problem = vars(self.problem(problem_id))
            return ProblemSummary(*(problem[field.name] for field in fields(ProblemSummary)))
        return load_summary(path)

    def _hint(self, problem_id: str) -> str:
        hints = (rename_hint(folder / f"{problem_id}.yaml") for folder in self._folders)
        nearest = f" {suggestion(problem_id, self.ids)} 'beamgrader list' shows them all."
        return next(filter(None, hints), nearest)


def load_problem(path: Path) -> Problem:
    problem_id, family = _id_and_family(path)
    text = read_source(path)
    # A picture's file can change while the text stays as it is.
    read = shared_problem.__wrapped__ if "picture" in text else shared_problem
    return read(text, str(path), problem_id, family, READING_VERSION, ())


@lru_cache(maxsize=512)
def shared_problem(
    text: str,
    source: str,
    problem_id: str,
    family: str,
    version: int,
    pictures: tuple[tuple[str, Image], ...],
) -> Problem:
    """A problem's solutions are remembered by its identity, so one text is read only once."""
    from grader.bank.files.loader import read_problem  # This loads the solver.

    return read_problem(text, source, problem_id, family, version, dict(pictures))


def load_summary(path: Path) -> ProblemSummary:
    return read_summary(load_document(path), *_id_and_family(path))


def check_id(problem_id: str) -> None:
    """For a new file, which must not be one that a folder's index passes over."""
    if not _ID.fullmatch(problem_id) or problem_id[0] == "_" or file_stem(problem_id) != problem_id:
        raise InputError(
            f"'{problem_id[:80]}' cannot name a problem. Use up to 60 letters, digits, - and _, "
            "with a letter or digit first."
        )


def _id_and_family(path: Path) -> tuple[str, str]:
    if not _ID.fullmatch(path.stem):
        raise InputError(
            "a problem's file name is its id. Use only letters, digits, - and _.", str(path)
        )
    folder = path.resolve().parent.name
    return path.stem, "other" if folder == "problems" else folder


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
