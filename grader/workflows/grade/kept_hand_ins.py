"""The hand-ins in a release's own folder, which `grade` and the web pages both mark.

Each upload is a numbered subfolder, so that a later one corrects an earlier one.
"""

import filecmp
import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import msgspec

from grader.course.course_folder import natural_order
from grader.course.deadlines import Deadline
from grader.course.grouping import group_by
from grader.course.release import Release, ReleaseFolder, file_stem
from grader.course.student import HandIn, Notice
from grader.errors import InputError
from grader.files import file_version, write_atomically
from grader.handins.download_records import StatedTimes
from grader.handins.expected import Expected
from grader.lms.hand_in_reader import read_hand_ins
from grader.marking.totals import Scorer
from grader.workflows.grade.lms_times import untimed_notices, with_extensions, without_disputed_time
from grader.workflows.support.digests import digest, program_digest

UPLOAD = re.compile(r"upload-(\d{1,9})")
LISTS = ".lists"
"""An upload's folder of gradebooks, which are no hand-ins but tell of their owners and times."""


class KeptWork(msgspec.Struct, frozen=True):
    """Its sources begin with the upload's name."""

    stamp: str = ""
    hand_ins: dict[str, list[HandIn]] = {}
    """By student id."""
    stated_times: dict[str, StatedTimes] = {}
    notices: list[Notice] = []
    worksheets: list[str] = []


def entries_of(folder: Path) -> list[Path]:
    """Oldest upload first."""
    try:
        names = os.listdir(folder)  # noqa: PTH208 - This runs on every request, and is quicker.
    except (FileNotFoundError, NotADirectoryError):
        return []
    return [folder / name for name in sorted(names, key=natural_order) if name[0] != "."]


def _paths(entries: Iterable[Path]) -> list[Path]:
    return [p for e in entries for p in (entries_of(e) if UPLOAD.fullmatch(e.name) else [e])]


def _lists(entries: Iterable[Path]) -> list[Path]:
    return [path for entry in entries for path in entries_of(entry / LISTS)]


def with_kept_hand_ins(
    folder: ReleaseFolder, release: Release, named: Sequence[Path], lists: Sequence[Path]
) -> tuple[list[Path], list[Path]]:
    """The hand-ins and the lists. One that is kept and named as well counts once, as kept."""
    entries = entries_of(folder.hand_ins)
    paths = [*_paths(entries), *not_yet_kept(folder, release, named)]
    return paths, [*_lists(entries), *unkept_lists(folder, lists)]


def kept_name(path: Path, release: Release) -> Path:
    """A file keeps its folder if that is called by a student's id, which says whose it is."""
    whole = Path(os.path.abspath(path))  # noqa: PTH100 - resolve() would rename a link.
    name, parent = whole.name.lstrip(".") or "file", whole.parent.name
    is_filed = path.is_file() and any(parent in (s.id, file_stem(s.id)) for s in release.students)
    return Path(parent, name) if is_filed else Path(name)


def not_yet_kept(folder: ReleaseFolder, release: Release, named: Sequence[Path]) -> list[Path]:
    if not (entries := entries_of(folder.hand_ins)):
        return list(named)
    homes = [folder.hand_ins, *(entry for entry in entries if UPLOAD.fullmatch(entry.name))]
    zips = [path for path in _paths(entries) if path.suffix.lower() == ".zip"]

    def is_kept(path: Path) -> bool:
        if path.exists() and path.resolve().is_relative_to(folder.hand_ins.resolve()):
            return True
        # A loose file's name may say whose it is, while a second download only gets another name.
        name = kept_name(path, release)
        return any(_is_same(path, other) for other in (*(home / name for home in homes), *zips))

    return [path for path in named if not is_kept(path)]


def unkept_lists(folder: ReleaseFolder, lists: Sequence[Path]) -> list[Path]:
    kept = _lists(entries_of(folder.hand_ins))
    return [path for path in lists if not any(_is_same(path, other) for other in kept)]


def _is_same(one: Path, other: Path) -> bool:
    if one.is_dir() and other.is_dir():
        names = [path.name for path in entries_of(one)]
        are_alike = names == [path.name for path in entries_of(other)] and not one.is_symlink()
        return are_alike and all(_is_same(one / name, other / name) for name in names)
    return one.is_file() and other.is_file() and filecmp.cmp(one, other, shallow=False)


def kept_versions(folder: ReleaseFolder) -> list[object]:
    return _versions(entries_of(folder.hand_ins))


def _versions(entries: Sequence[Path]) -> list[object]:
    paths = [*_paths(entries), *_lists(entries)]
    inner = (file for path in paths if path.is_dir() for file in sorted(path.rglob("*")))
    return [(path.name, file_version(path)) for path in (*paths, *inner)]


def _stamp(entries: Sequence[Path], release: Release, deadline: Deadline) -> str:
    revisions = {student: len(made) for student, made in release.revisions.items()}
    items = [(replace(own.item, place=""), own.text) for own in release.items]
    sources = (release.id, items, release.students, revisions, deadline)
    return digest(program_digest(), [e.name for e in entries], _versions(entries), *sources)


def kept_work(folder: ReleaseFolder, release: Release, deadline: Deadline) -> KeptWork:
    """What was read is saved, as a class's documents can take minutes."""
    if not (entries := entries_of(folder.hand_ins)):
        return KeptWork()
    with suppress(OSError, msgspec.MsgspecError):
        saved = msgspec.msgpack.decode(folder.hand_ins_read.read_bytes(), type=KeptWork)
        if saved.stamp == _stamp(entries, release, deadline):
            return saved
    save_kept(folder, work := read_kept(entries, release, deadline))
    return work


def with_kept_extensions(folder: ReleaseFolder, scorer: Scorer) -> Scorer:
    stated = kept_work(folder, scorer.release, scorer.policy.deadline).stated_times
    return with_extensions(scorer, stated)[0]


def save_kept(folder: ReleaseFolder, work: KeptWork) -> None:
    with suppress(OSError):
        write_atomically(folder.hand_ins_read, msgspec.msgpack.encode(work))


def read_kept(entries: Sequence[Path], release: Release, deadline: Deadline) -> KeptWork:
    """`entries` are as they are to stand among the kept hand-ins, wherever they lie now."""
    stamp, places = _stamp(entries, release, deadline), {entry.parent for entry in entries}

    def short(text: str) -> str:
        for place in places:
            text = text.replace(f"{place}{os.sep}", "")
        return text

    def source(text: str) -> str:
        return short(text).replace(os.sep, "/")

    try:
        read = read_hand_ins(_paths(entries), Expected.of(release, deadline), lists=_lists(entries))
    except InputError as error:
        raise InputError(short(error.message), source(error.place)) from None
    files, disputed = without_disputed_time(read.hand_ins, deadline, read.stated_times)
    notices = (*read.notices, *disputed, *untimed_notices(files, deadline))
    return KeptWork(
        stamp,
        group_by((replace(f, source=source(f.source)) for f in files), lambda own: own.student),
        {s: replace(own, source=source(own.source)) for s, own in read.stated_times.items()},
        [replace(own, message=short(own.message), source=source(own.source)) for own in notices],
        [
            source(own)
            for own in (*read.worksheets, *(s.source for s in read.stated_times.values()))
        ],
    )
