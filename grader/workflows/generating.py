"""From an assignment file and a class list to a release folder."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from grader.course.answer_form import without_notes, write_form
from grader.course.assignment import load_assignment
from grader.course.policy import Policy, read_policy
from grader.course.release import Release, ReleaseFolder
from grader.course.release_file import load_release, save_release
from grader.course.student import Student
from grader.documents import encoding_warnings
from grader.errors import InputError
from grader.files import write_atomically
from grader.lms.roster import Roster, read_roster
from grader.workflows.keeping import keep
from grader.workflows.keys import key_csv, key_rows
from grader.workflows.outputs import Outputs
from grader.workflows.policy_file import start_overrides, updated_policy
from grader.workflows.progress import Progress, silently
from grader.workflows.publishing import publish
from grader.workflows.releasing import Releaser


@dataclass(frozen=True)
class Generated:
    folder: Path
    students: tuple[Student, ...]
    added: tuple[Student, ...]
    """Those who were not in the release before this run."""
    problems: tuple[str, ...]
    formats: tuple[str, ...]
    notes: tuple[str, ...]


def generate(
    assignment: str | PathLike[str],
    roster: str | PathLike[str] | Roster,
    out: str | PathLike[str],
    *,
    formats: Iterable[str] | None = None,
    solutions: str | None = None,
    paper: str | None = None,
    fonts: str | PathLike[str] | Iterable[str | PathLike[str]] = (),
    force: bool = False,
    jobs: int | None = 1,
    progress: Progress = silently,
) -> Generated:
    """Make a release in `out`, or add new students and problems to the one that is there.

    A change to variants that were already released is refused unless `force` is set.
    `solutions` is all or none, `paper` is a4 or letter, and `fonts` names folders of fonts.
    Those and `formats` (at first html) stay as in the last run unless they are given.
    """
    font_folders = [fonts] if isinstance(fonts, str | PathLike) else fonts
    setting, folder = load_assignment(Path(assignment)), ReleaseFolder(Path(out))
    outputs = Outputs.last_used(folder).changed(
        formats, solutions, paper, tuple(map(Path, font_folders))
    )
    class_list = roster if isinstance(roster, Roster) else read_roster(Path(roster))
    earlier = _earlier_release(folder, force=force)
    releaser = Releaser(setting, earlier, force)
    release = releaser.release(class_list.students, progress, jobs)
    read_policy(setting.policy, release.part_ids())
    policy, policy_text = updated_policy(folder, earlier, release)

    # The release goes first: a sheet must never exist without the key that marks it.
    if earlier and force:
        keep(folder.release, folder.earlier)
    save_release(release, folder)
    if policy_text is not None:
        keep(folder.policy, folder.earlier)
        write_atomically(folder.policy, policy_text)
    start_overrides(folder)
    outputs.remember(folder)
    write_atomically(folder.instructor / "key.csv", key_csv(key_rows(release, policy)))
    _write_forms(folder, earlier, release, policy)
    notes = publish(folder, release, policy, outputs, jobs, progress)
    return Generated(
        folder=folder.root,
        students=release.students,
        added=tuple(s for s in release.students if not earlier or s.id not in earlier.variants),
        problems=tuple(each.item.name for each in release.items),
        formats=outputs.formats,
        notes=(*encoding_warnings(Path(assignment)), *class_list.warnings, *releaser.notes, *notes),
    )


def _earlier_release(folder: ReleaseFolder, *, force: bool) -> Release | None:
    if folder.root.exists() and not folder.root.is_dir():
        raise InputError("this is a file. Give a folder for the release.", str(folder.root))
    if folder.release.exists():
        return load_release(folder)
    if folder.students.is_dir() and any(folder.students.iterdir()) and not force:
        raise InputError(
            "there are sheets here, but instructor/release.jsonl is missing, so new ones would "
            "differ. Restore that file, choose another folder, or use --force.",
            str(folder.root),
        )
    return None


def _write_forms(
    folder: ReleaseFolder, earlier: Release | None, release: Release, policy: Policy
) -> None:
    before: dict[str, Student] = {each.id: each for each in earlier.students} if earlier else {}
    for student in release.students:
        path, form = folder.sheet(student.id, "txt"), _form(release, student, policy)
        old_form = _form(earlier, before[student.id]) if earlier and student.id in before else b""
        blanks = without_notes(form), without_notes(old_form)
        if path.exists() and without_notes(path.read_bytes()) not in blanks:
            if blanks[0] == blanks[1]:
                continue  # Somebody has filled it in where it lies.
            keep(path, folder.earlier)
        write_atomically(path, form)


def _form(release: Release, student: Student, policy: Policy | None = None) -> bytes:
    variants = release.variants[student.id]
    return write_form(release.title, release.id, student, variants, policy).encode()
