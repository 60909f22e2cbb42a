"""Gives students who join a course their variants of every published assignment."""

from grader.course.class_list import ClassList
from grader.course.course_folder import load_record
from grader.course.release_file import load_release
from grader.database.jobs import Jobs
from grader.errors import InputError
from grader.workflows.course.job_context import JobContext
from grader.workflows.generate.command import enrol
from grader.workflows.support.parallel import Workers


def enrol_students(context: JobContext) -> list[str]:
    """`students` lists their ids. A job that names an assignment is about that alone.

    Those in `updated` have new details, and get no assignment that they lack.
    """
    course, job = context.course, context.job
    # Many may join within a minute, and saving a release once for each would take long.
    waiting = Jobs(context.store).unfinished()
    alike = [j.arguments for j in waiting if (j.kind, j.assignment) == (job.kind, job.assignment)]
    joining = {id_ for arguments in alike for id_ in arguments["students"]}
    ids = joining.union(*(arguments.get("updated", ()) for arguments in alike))
    record, notes, faults = load_record(course), list[str](), list[str]()
    unlisted = ids - {student.id for student in record.students}
    releases = (load_release(course.release(name)) for name in course.published() if unlisted)
    students = [s for id_, s in ClassList.of(record, releases).enrolled.items() if id_ in ids]
    with Workers(context.processes) as workers:
        for name in context.progress(
            [job.assignment] if job.assignment else course.published(), "Assignments"
        ):
            try:
                told = enrol(course.release(name), students, joining, workers)
                notes += (f"{name}: {note}" for note in told)
            except InputError as error:
                faults.append(f"{name}: {error}")
    if faults:
        raise InputError("\n".join(["not every assignment could take them.", *faults]))
    return notes
