"""Adds students to a course's class, and drops them."""

from collections.abc import Collection, Iterable, Sequence

from grader.course.class_comparison import with_details
from grader.course.class_list import ClassList
from grader.course.course_folder import CourseFolder, editing_record
from grader.course.release import Release, check_new_ids
from grader.course.student import Student
from grader.database.jobs import Jobs
from grader.files import write_atomically
from grader.tables.csv_writer import csv_text


def change_class(
    course: CourseFolder,
    releases: Iterable[Release],
    queue: Jobs,
    author: str,
    *,
    enrolled: Sequence[Student] = (),
    dropped: Collection[str] = (),
) -> int | None:
    """Gives the number of the job that brings the releases up to date, if one is needed.

    One of `enrolled` who is known already has their details updated, and is no longer dropped.
    """
    releases = list(releases)
    with editing_record(course) as record:
        before = ClassList.of(record, releases)
        everyone = {student.id: student for student in record.students} | before.everyone
        check_new_ids(everyone, (student.id for student in enrolled), "write '{first}'")
        for student in enrolled:
            everyone[student.id] = with_details(everyone.get(student.id, student), student)
        back = {student.id for student in enrolled}
        record.students = list(everyone.values())
        record.dropped = sorted(({*record.dropped} - back) | ({*dropped} & everyone.keys()))
        after = ClassList.of(record, ())
        _write_roster(course, after.enrolled.values())
    joined = [id_ for id_ in after.enrolled if id_ not in before.enrolled]
    updated = [id_ for id_, was in before.enrolled.items() if after.enrolled.get(id_, was) != was]
    # Also while nothing is published, as a job that is under way may be about to do that.
    is_needed = (joined or updated) and (releases or queue.unfinished())
    arguments = {"students": joined, "updated": updated}
    return queue.add("enrol", "", author, arguments) if is_needed else None


def _write_roster(course: CourseFolder, students: Iterable[Student]) -> None:
    rows = [(s.id, s.name, s.email, s.username) for s in students]
    write_atomically(course.roster, csv_text(("student id", "name", "email", "username"), rows))
