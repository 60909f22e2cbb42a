"""The assignment files in a course's folder: their names, their checks, and their rebuilding."""

import base64
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path, PureWindowsPath

from grader.bank.files.library import Library
from grader.course.assignment import Assignment, AssignmentItem, read_assignment
from grader.course.course_folder import CourseFolder
from grader.course.policy import Policy, read_policy
from grader.course.release import FrozenItem, Release, file_stem
from grader.documents import NOTHING, Entry, load_document, parse_document, read_source
from grader.errors import InputError
from grader.files import write_atomically
from grader.workflows.copy import without_id
from grader.workflows.course.samples import library_of
from grader.workflows.generate.definition import Definition, is_own
from grader.workflows.generate.only_settings import with_only_settings
from grader.workflows.support.backups import back_up
from grader.workflows.support.yaml_edits import with_data

_NAME = re.compile(r"[a-z0-9][\w-]{0,39}", re.ASCII | re.IGNORECASE)


def new_name(course: CourseFolder, typed: str, title: str) -> str:
    """The name that was typed, or else one like the title."""
    present = (course.instructor, course.problems, *course.root.iterdir())
    taken = {path.name.casefold().removesuffix(".yaml") for path in present}
    if not typed:
        letters = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode()
        stem = "-".join(re.findall(r"[a-z0-9]+", letters.lower()))[:34].strip("-") or "assignment"
        names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        return next(name for name in names if name not in taken and file_stem(name) == name)
    if not _NAME.fullmatch(typed) or file_stem(typed) != typed:
        raise InputError("a short name has up to 40 letters, digits, - and _, as in hw4.")
    if typed.casefold() in taken:
        raise InputError(f"the name '{typed}' is taken. Choose another.")
    return typed


def read_file(course: CourseFolder, name: str, text: str | None = None) -> Assignment:
    """`text` stands in for the file's own. A draft may have no problems yet."""
    path = course.assignment_file(name)
    document = load_document(path) if text is None else parse_document(text, str(path))
    return read_assignment(document, course.root, may_be_empty=True)


def first_policy(assignment: Assignment) -> Policy:
    """The names of parts are checked on publishing, when they are known."""
    return read_policy(assignment.policy, {item.name: () for item in assignment.items})


def check_file(course: CourseFolder, name: str, text: str, before: str) -> None:
    """For a text from the browser. Folders and problems that were listed `before` may stay."""
    from grader.workflows.generate.release_builder import item_problem  # This loads the solver.

    folders: tuple[str, ...] = ()
    items: tuple[AssignmentItem, ...] = ()
    with suppress(InputError):
        folders = _folder_entries(parse_document(before, "")).texts()
        items = read_file(course, name, before).items
    for entry in _folder_entries(parse_document(text, str(course.assignment_file(name)))).items():
        if entry.text() not in folders and not _is_inside(course, entry.text()):
            entry.fail("a folder named here must lie inside the course's folder.")
    assignment = read_file(course, name, text)
    first_policy(assignment)
    library = Library(assignment.folders)
    for item in (item for item in assignment.items if item not in items):
        if not re.fullmatch(r"[\w-]{1,200}", item.problem):
            raise InputError(f"'{item.problem[:80]}' is not a problem's id.", item.place)
        alone = replace(assignment, items=(item,))
        item_problem(with_only_settings(alone, library, None)[0][0], library)


def _folder_entries(document: Entry) -> Entry:
    return document.mapping().get("folders", NOTHING)


def _is_inside(course: CourseFolder, typed: str) -> bool:
    path = PureWindowsPath(typed)
    if path.anchor or ".." in path.parts or not typed.isprintable() or len(typed.encode()) > 200:
        return False
    return course.root.joinpath(*path.parts).resolve().is_relative_to(course.root.resolve())


def unpublished_changes(course: CourseFolder, name: str, release: Release) -> list[str]:
    """A sentence for each way in which the course's files differ from the release."""
    path = course.assignment_file(name)
    if not path.exists():
        return []
    assignment = read_file(course, name)
    old, new = Definition.of(release), Definition.wanted(assignment, release)
    secret = ["The secret changes."] * (assignment.secret not in (None, release.secret))
    return [*old.changes_to(new), *old.setting_changes(new), *secret]


def rebuild_file(course: CourseFolder, name: str, release: Release) -> list[str]:
    """Write the assignment file that gives this release, and its own problems. Gives notes.

    The settings are those that it was generated with, so that policy.yaml keeps its edits.
    """
    path, text = course.assignment_file(name), ""
    library, folders = library_of(course), {}
    with suppress(InputError):
        found = read_source(path)
        assignment = read_file(course, name, found)
        library, text = Library(assignment.folders), found
        _undo_edits(course, name, release, assignment)
        listed = _folder_entries(parse_document(text, "")).plain()
        folders = {"folders": listed} if listed else {}
    items, notes = [], []
    for frozen in release.items:
        own = _restored(course, library, frozen, name) if is_own(frozen) else frozen.item.problem
        items.append(replace(frozen.item, problem=own))
        if own != frozen.item.problem:
            notes.append(
                f"This course has another problem called {frozen.item.problem}, so the published "
                f"one is now the file {own}."
            )
    data = replace(Definition.of(release), items=items).data()
    back_up(path, course.earlier)
    write_atomically(path, with_data(text, {"title": release.title, **folders, **data}))
    return list(dict.fromkeys(notes))


def _undo_edits(course: CourseFolder, name: str, release: Release, assignment: Assignment) -> None:
    """In those of the course's problem files that no other assignment lists."""
    free = {item.problem for item in assignment.items}
    for other in course.assignments():
        if other != name and course.assignment_file(other).exists():
            try:
                free -= {item.problem for item in read_file(course, other).items}
            except InputError:
                return
    own = library_of(course).own
    for frozen in (f for f in release.items if is_own(f) and f.item.problem in free & own.keys()):
        if not _holds(path := own[frozen.item.problem], frozen.text):
            back_up(path, course.earlier)
            write_atomically(path, frozen.text)


def _restored(course: CourseFolder, library: Library, frozen: FrozenItem, name: str) -> str:
    """The id of a file that holds this problem. No other problem is replaced or hidden."""
    for problem_id in _ids(frozen.item.problem, name):
        text = frozen.text if problem_id == frozen.item.problem else without_id(frozen.text)
        path = library.own.get(problem_id) or course.problems / f"{problem_id}.yaml"
        if not (path.exists() or library.path(problem_id)):
            write_atomically(path, text)
        if _holds(path, text):
            _restore_pictures(path.parent.resolve(), frozen)
            return problem_id
    raise AssertionError


def _restore_pictures(folder: Path, frozen: FrozenItem) -> None:
    for name, image in frozen.pictures:
        path = (folder / name.replace("\\", "/")).resolve()
        if path.is_relative_to(folder) and not path.exists():
            write_atomically(path, base64.b64decode(image.data))


def _ids(problem_id: str, name: str) -> Iterator[str]:
    yield problem_id
    stem = "-".join([problem_id, *re.findall(r"\w+", name)])
    yield stem
    yield from (f"{stem}-{number}" for number in count(2))


def _holds(path: Path, text: str) -> bool:
    with suppress(InputError):
        return bool(load_document(path).plain() == parse_document(text, "").plain())
    return False
