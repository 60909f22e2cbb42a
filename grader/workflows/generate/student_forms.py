"""Writes one student's blank form, unless that would lose what somebody has typed into it."""

from grader.course.policy import Policy
from grader.course.release import Release, ReleaseFolder
from grader.course.student import Student
from grader.files import write_atomically
from grader.handins.forms.blank_form import form_of, without_notes
from grader.workflows.support.backups import back_up


def write_blank_form(
    folder: ReleaseFolder,
    release: Release,
    policy: Policy,
    student: Student,
    earlier: Release | None,
) -> None:
    path, form = folder.sheet(student.id, "txt"), form_of(release, student, policy).encode()
    if path.exists() and (found := without_notes(path.read_bytes())) != (
        new := without_notes(form)
    ):
        before = [own for own in earlier.students if own.id == student.id] if earlier else []
        old = without_notes(form_of(earlier, before[0]).encode() if earlier and before else b"")
        if old == new:
            return  # Somebody has filled it in where it lies.
        if old != found:
            back_up(path, folder.earlier)
    write_atomically(path, form)
