"""Adds uploads to a release's kept hand-ins, withdraws them, and puts them back.

The outcome is read before any folder is moved, so that a server finds it ready.
"""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from tempfile import mkdtemp

from grader.course.course_folder import natural_order
from grader.course.deadlines import Deadline
from grader.course.release import Release, ReleaseFolder
from grader.errors import InputError
from grader.files import locked
from grader.workflows.grade.kept_hand_ins import (
    LISTS,
    UPLOAD,
    KeptWork,
    entries_of,
    kept_name,
    not_yet_kept,
    read_kept,
    save_kept,
    unkept_lists,
)

_NOTICES_SHOWN = 20


def new_arrival(folder: ReleaseFolder) -> Path:
    """An empty folder, in which files wait until they have been read."""
    folder.arrivals.mkdir(exist_ok=True)
    return Path(mkdtemp(dir=folder.arrivals))


@contextmanager
def removed_afterwards(arrival: Path) -> Iterator[None]:
    try:
        yield
    finally:
        shutil.rmtree(arrival, ignore_errors=True)


def keep_files(
    folder: ReleaseFolder,
    release: Release,
    deadline: Deadline,
    named: Sequence[Path],
    lists: Sequence[Path],
) -> None:
    """Copy hand-ins, and the gradebooks that say whose they are and when they came."""
    named, lists = not_yet_kept(folder, release, named), unkept_lists(folder, lists)
    arrival, number, last = new_arrival(folder), 0, list[str]()
    with removed_afterwards(arrival):
        for path in named:
            name = kept_name(path, release)
            # An upload is read in the order of its names, and these must be read as given.
            number += natural_order(name.parts[0]) <= last
            last = natural_order(name.parts[0])
            _copy(path, arrival / str(number) / name)
        for position, path in enumerate(lists, 1):
            _copy(path, arrival / str(number) / LISTS / f"{position}-{path.name}")
        keep_arrival(folder, release, deadline, arrival, needs_work=bool(named))


def _copy(source: Path, target: Path) -> None:
    if not source.exists():
        raise InputError("there is no such file or folder.", str(source))
    target.parent.mkdir(parents=True, exist_ok=True)
    if not source.is_dir():
        shutil.copyfile(source, target)
        return
    for path in source.rglob("*"):
        # A link could lead to the key, and reading a pipe would never end.
        if path.is_symlink() or not (path.is_file() or path.is_dir()):
            raise InputError("this is a link or a device, and cannot be kept.", str(path))
    shutil.copytree(source, target)


def keep_arrival(
    folder: ReleaseFolder,
    release: Release,
    deadline: Deadline,
    arrival: Path,
    *,
    needs_work: bool = True,
) -> dict[str, set[str]]:
    """Each of its subfolders becomes an upload. Gives their names, with whose answers each has."""
    with locked(folder.hand_ins_lock):
        taken = (*entries_of(folder.hand_ins), *entries_of(folder.withdrawn))
        numbers = (int(named[1]) for path in taken if (named := UPLOAD.fullmatch(path.name)))
        names = (f"upload-{number}" for number in count(max(numbers, default=0) + 1))
        new = [path.rename(arrival / next(names)) for path in entries_of(arrival)]
        if not new:
            return {}
        work = _outcome(folder, release, deadline, added=new)
        found = {path.name: _students_in(work, path.name) for path in new}
        has_worksheet = any(_is_from(source, name) for source in work.worksheets for name in found)
        if needs_work and not (any(found.values()) or has_worksheet):
            own = [n for n in work.notices if any(_is_from(n.source, name) for name in found)]
            causes = (f"{n.source.partition('/')[2]}: {n.message}" for n in own[:_NOTICES_SHOWN])
            refusal = "nothing was kept, as no answer could be read in these files."
            raise InputError("\n".join([refusal, *causes]))
        _move(folder, work, new, folder.hand_ins)
        return found


def _is_from(sources: str, upload: str) -> bool:
    return any(source.startswith(f"{upload}/") for source in sources.split("; "))


def _students_in(work: KeptWork, upload: str) -> set[str]:
    return {
        student
        for student, attempts in work.hand_ins.items()
        if any(own.answers and _is_from(own.source, upload) for own in attempts)
    }


def move_upload(
    folder: ReleaseFolder, release: Release, deadline: Deadline, name: str, *, withdraws: bool
) -> bool:
    """False if it is there already. It keeps its number, and so its place among the others."""
    here, there = (folder.hand_ins, folder.withdrawn)[:: 1 if withdraws else -1]
    with locked(folder.hand_ins_lock):
        if not (UPLOAD.fullmatch(name) and (here / name).is_dir()):
            return False
        if withdraws:
            work = _outcome(folder, release, deadline, removed=name)
        else:
            work = _outcome(folder, release, deadline, added=[here / name])
        _move(folder, work, [here / name], there)
        return True


def _outcome(
    folder: ReleaseFolder,
    release: Release,
    deadline: Deadline,
    added: Sequence[Path] = (),
    removed: str = "",
) -> KeptWork:
    entries = [*(path for path in entries_of(folder.hand_ins) if path.name != removed), *added]
    return read_kept(sorted(entries, key=lambda path: natural_order(path.name)), release, deadline)


def _move(folder: ReleaseFolder, work: KeptWork, uploads: Sequence[Path], to: Path) -> None:
    to.mkdir(exist_ok=True)
    save_kept(folder, work)
    for path in uploads:
        path.rename(to / path.name)
