"""Marks every assignment of a course, and writes the one gradebook."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from grader.course.class_list import ClassList
from grader.course.course_folder import CourseFolder, copy_error, holds_course, load_record
from grader.course.release_file import load_release
from grader.errors import InputError
from grader.files import StrPath, write_atomically
from grader.workflows.course.gradebook import gradebook_table
from grader.workflows.grade.command import Graded, grade_release
from grader.workflows.support.parallel import Progress, silently


@dataclass(frozen=True)
class GradedCourse:
    assignments: Mapping[str, Graded]
    """By the name of each release's folder."""
    gradebook: Path


def grade_course(
    course: StrPath,
    out: StrPath,
    *,
    database: str | None = None,
    feedback: bool = True,
    jobs: int | None = 1,
    progress: Progress = silently,
) -> GradedCourse:
    """Mark the web work and the kept hand-ins of each assignment, into its subfolder of `out`."""
    folder, out = CourseFolder(Path(course)), Path(out)
    if not (holds_course(folder.root) and folder.published()):
        raise InputError("this is not a course with a published assignment.", str(folder.root))
    if out.resolve() == folder.root.resolve():
        raise InputError(
            "the marks would be mixed with the releases. Choose another folder.", str(out)
        )
    record, first = load_record(folder), dict[str, str]()
    for name in folder.published():
        if (twin := first.setdefault(load_release(folder.release(name)).id, name)) != name:
            raise copy_error(twin, str(folder.release(name).root))
    graded = {
        name: grade_release(
            folder.release(name),
            out=out / name,
            database=database,
            feedback=feedback,
            jobs=jobs,
            progress=progress,
            needs_work=False,
        )
        for name in folder.published()
    }
    marks = {name: {m.student.id: m for m in own.students} for name, own in graded.items()}
    released = (m.student for own in graded.values() for m in own.students)
    for name, content in gradebook_table(ClassList.with_students(record, released), marks).files():
        write_atomically(out / name, content)
    return GradedCourse(graded, out / "gradebook.csv")
