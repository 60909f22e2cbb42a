"""The hand-ins in a release's own folder, which `grade` and the web pages both mark.

Each upload is a numbered subfolder, so that a later one corrects an earlier one.
"""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from operator import attrgetter
from pathlib import Path

import msgspec

from grader.course.course_folder import natural_order
from grader.course.deadlines import Deadline
from grader.course.grouping import group_by
from grader.course.release import Release, ReleaseFolder
from grader.course.student import HandIn, Notice
from grader.files import StrPath, file_version, write_atomically
from grader.handins.download_records import StatedTimes
from grader.handins.expected import Expected
from grader.lms.hand_in_reader import read_hand_ins
from grader.workflows.grade.lms_times import untimed_notices, without_disputed_time
from grader.workflows.support.digests import digest, program_digest

_UPLOAD = re.compile(r"upload-\d+")


class KeptWork(msgspec.Struct, frozen=True):
    stamp: str = ""
    hand_ins: dict[str, list[HandIn]] = {}
    """By student id."""
    stated_times: dict[str, StatedTimes] = {}
    notices: list[Notice] = []


def kept_paths(folder: ReleaseFolder) -> list[Path]:
    """Oldest upload first."""
    return [
        path
        for entry in _listed(folder.hand_ins)
        for path in (_listed(entry) if _UPLOAD.fullmatch(entry.name) else [entry])
    ]


def _listed(folder: Path) -> list[Path]:
    return sorted(map(Path, _entries(folder)), key=lambda path: natural_order(path.name))


def _entries(folder: StrPath) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as entries:
            return sorted((e for e in entries if e.name[0] != "."), key=attrgetter("name"))
    except (FileNotFoundError, NotADirectoryError):
        return []


def with_kept_hand_ins(folder: ReleaseFolder, named: Sequence[Path]) -> list[Path]:
    kept = kept_paths(folder)
    if not kept:
        return list(named)
    return kept + [p for p in named if not p.resolve().is_relative_to(folder.hand_ins.resolve())]


def kept_versions(folder: ReleaseFolder) -> list[object]:
    """Of `kept_paths` and all in them. Every request asks, and strings are quicker than paths."""
    found: list[object] = []
    for entry in _entries(folder.hand_ins):
        for kept in _entries(entry) if _UPLOAD.fullmatch(entry.name) else [entry]:
            found.append((kept.name, file_version(kept)))
            for within, folders, files in os.walk(kept) if kept.is_dir() else ():
                folders.sort()
                found += ((name, file_version(f"{within}/{name}")) for name in sorted(files))
    return found


def kept_work(folder: ReleaseFolder, release: Release, deadline: Deadline) -> KeptWork:
    """What was read is saved, as a class's documents can take minutes."""
    if not (versions := kept_versions(folder)):
        return KeptWork()
    revisions = {student: len(made) for student, made in release.revisions.items()}
    sources = (release.id, release.items, release.students, revisions, deadline)
    stamp = digest(program_digest(), versions, *sources)
    with suppress(OSError, msgspec.MsgspecError):
        saved = msgspec.msgpack.decode(folder.hand_ins_read.read_bytes(), type=KeptWork)
        if saved.stamp == stamp:
            return saved
    collected = read_hand_ins(kept_paths(folder), Expected.of(release, deadline))
    files, disputed = without_disputed_time(collected.hand_ins, deadline, collected.stated_times)
    work = KeptWork(
        stamp,
        group_by(files, lambda hand_in: hand_in.student),
        dict(collected.stated_times),
        [*collected.notices, *disputed, *untimed_notices(files, deadline)],
    )
    with suppress(OSError):
        write_atomically(folder.hand_ins_read, msgspec.msgpack.encode(work))
    return work
