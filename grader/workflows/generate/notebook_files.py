"""Writes a student's notebook, unless that would lose what somebody has put in it."""

from grader.course.policy import Policy
from grader.course.release import Release, ReleaseFolder
from grader.course.student import Student
from grader.workflows.generate.build_cache import BuildCache, Sources
from grader.workflows.support.backups import back_up

_LEFT = "Notebooks that were changed where they lie were left alone. Delete one to get it afresh."
_KEPT = (
    "Notebooks that were changed where they lie had out-of-date problems, and were replaced. "
    "They are kept in instructor/earlier."
)


def write_notebook(
    folder: ReleaseFolder,
    release: Release,
    policy: Policy,
    student: Student,
    build_cache: BuildCache,
    sources: Sources,
) -> str:
    """Gives a note for the instructor, or nothing."""
    # nbformat and Typst are slow to import, and other formats do without them.
    from grader.publishing.notebooks import edition, student_notebook

    path, note = folder.sheet(student.id, "ipynb"), ""
    notebook = student_notebook(release, policy, student).encode()
    if (
        path.exists()
        and not build_cache.is_intact(path)
        and (found := path.read_bytes()) != notebook
    ):
        if edition(release, student).encode() in found:
            return _LEFT
        back_up(path, folder.earlier)
        note = _KEPT
    build_cache.write(path, notebook, sources)
    return note
