"""A course: a folder whose subfolders are releases, with one record of its class."""

import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import msgspec

from grader.course.release import ReleaseFolder, ServedFolder
from grader.course.student import Student
from grader.errors import InputError
from grader.files import locked, write_atomically

VERSION = 1
_RELEASE = ReleaseFolder(Path()).release.as_posix()
_BEFORE_ANY_RELEASE = ("instructor", "problems", "lost+found", "desktop.ini", "Thumbs.db")


class CourseRecord(msgspec.Struct):
    version: int
    id: str
    title: str
    time_zone: str = ""
    """The default for new assignments."""
    students: list[Student] = []
    """Anyone else who is in one of the releases is in the class too."""
    dropped: list[str] = []


class CourseFolder(ServedFolder):
    """The paths of a course's files."""

    kind = "course"

    def __init__(self, root: Path) -> None:
        super().__init__(root)
        self.record = self.instructor / "course.json"
        self.roster = self.instructor / "roster.csv"
        """A copy of the class list, for `generate`."""
        self.backups = self.instructor / ".backups"
        """The last one that was made for downloading."""
        self.class_lists = self.instructor / ".class-lists"
        """Uploads that wait to be confirmed."""
        self.jobs_lock = self.instructor / ".jobs.lock"
        self.cache = self.instructor / ".cache"
        """Samples of the bank, and the staff's trials. It can be deleted at any time."""
        self.problems = root / "problems"

    def release(self, name: str) -> ReleaseFolder:
        return ReleaseFolder(self.root / name)

    def assignment_file(self, name: str) -> Path:
        return self.root / f"{name}.yaml"

    def published(self) -> list[str]:
        """The names of the releases, with hw2 before hw10."""
        # Most requests come here, and strings are many times quicker than paths.
        with os.scandir(self.root) as entries:
            names = [
                entry.name
                for entry in entries
                if entry.name[0] != "." and os.path.isfile(f"{entry.path}/{_RELEASE}")  # noqa: PTH113
            ]
        return sorted(names, key=natural_order)

    def assignments(self) -> list[str]:
        """The names of the releases and of the drafts, which are assignment files alone."""
        files = (path for path in self.root.glob("[!.]*.yaml") if path.is_file())
        return sorted({*self.published(), *(path.stem for path in files)}, key=natural_order)


def copy_error(original: str, place: str = "") -> InputError:
    """Two folders with one release would count its marks twice."""
    return InputError(f"this is a copy of {original}. Move one of them away.", place)


def natural_order(name: str) -> list[str]:
    return [piece.zfill(12) if piece.isdigit() else piece for piece in re.split(r"(\d+)", name)]


def is_course(path: Path) -> bool:
    """An empty folder is one. A release that has lost some of its files is not."""
    course, release = CourseFolder(path), ReleaseFolder(path)
    if not path.is_dir() or release.release.exists():
        return False
    if course.record.exists():
        return True
    if release.policy.exists() or release.students.exists():
        return False
    names = (entry.name for entry in path.iterdir() if not entry.name.startswith("."))
    return bool(course.published()) or all(name in _BEFORE_ANY_RELEASE for name in names)


def holds_course(path: Path) -> bool:
    """As `is_course`, but not if it is still empty."""
    course = CourseFolder(path)
    return is_course(path) and (course.record.exists() or bool(course.published()))


def load_record(folder: CourseFolder) -> CourseRecord:
    """The first call makes it."""
    if not folder.record.exists():
        _start_record(folder)
    place = str(folder.record)
    try:
        stored = msgspec.json.decode(folder.record.read_text("utf-8-sig"))
        if stored["version"] > VERSION:
            raise InputError("this course is from a newer beamgrader. Upgrade to open it.", place)
        return msgspec.convert(stored, CourseRecord)
    except (msgspec.MsgspecError, ValueError, LookupError, TypeError):
        raise InputError("the file is damaged. Restore it from a backup.", place) from None


def _start_record(folder: CourseFolder) -> None:
    folder.instructor.mkdir(exist_ok=True)
    with locked(folder.lock):
        if folder.record.exists():
            return
        if folder.database.exists() or folder.database_record.exists():
            raise InputError(
                "the file is missing, and without it nobody could sign in. Restore it from a "
                "backup.",
                str(folder.record),
            )
        title = folder.root.resolve().name
        _save(folder, CourseRecord(VERSION, f"course{secrets.token_hex(4)}", title))


@contextmanager
def editing_record(folder: CourseFolder) -> Iterator[CourseRecord]:
    """Change what it gives. That is saved unless an exception is raised."""
    with locked(folder.lock):
        record = load_record(folder)
        yield record
        _save(folder, record)


def _save(folder: CourseFolder, record: CourseRecord) -> None:
    write_atomically(folder.record, msgspec.json.format(msgspec.json.encode(record)))
