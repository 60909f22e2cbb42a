"""Writes one student's blank form, unless that would lose what somebody has typed into it."""

from grader.course.policy import Policy
from grader.course.release import Release, ReleaseFolder
from grader.course.student import Student
from grader.files import write_atomically
from grader.handins.forms.blank_form import without_notes, write_form
from grader.workflows.support.backups import back_up


def write_blank_form(
    folder: ReleaseFolder,
    release: Release,
    policy: Policy,
    student: Student,
    earlier: Release | None,
) -> None:
    path, form = folder.sheet(student.id, "txt"), _form(release, student, policy)
    if path.exists() and (found := without_notes(path.read_bytes())) != without_notes(form):
        before = [own for own in earlier.students if own.id == student.id] if earlier else []
        old = without_notes(_form(earlier, before[0]) if earlier and before else b"")
        if old == without_notes(form):
            return  # Somebody has filled it in where it lies.
        if old != found:
            back_up(path, folder.earlier)
    write_atomically(path, form)


def _form(release: Release, student: Student, policy: Policy | None = None) -> bytes:
    variants = release.variants[student.id]
    own_id, rules = release.id_for(student.id), release.answer_rules
    return write_form(release.title, own_id, student, variants, policy, rules).encode()
