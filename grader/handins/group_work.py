"""Shares out the files that a group handed in. Each member has a variant of their own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from grader.course.student import Student
from grader.course.text import quoted
from grader.errors import listed
from grader.handins.collector import Collector
from grader.handins.download_records import SubmittedFile
from grader.handins.submitted_files import claims_of, is_blank


def shared_out(members: Sequence[SubmittedFile], collector: Collector) -> Iterator[SubmittedFile]:
    """One file, as it would be if each member had handed it in. Gives it for its one author."""
    directory, submitted = collector.directory, members[0]
    claims = claims_of([submitted], directory)
    named = claims or directory.with_id(PurePosixPath(submitted.file.name).stem)
    authors = [m for m in members if named & directory.match(m.record).candidates]
    if not named and len(members) == 1:
        authors = [submitted]
    if len(authors) > 1 and len(named) == 1:
        # Namesakes with no address: the work is surely this student's, but neither row is.
        record = Student(min(named))
        yield replace(authors[0], record=record, account=f"id {record.id}")
    elif len(authors) == 1 and len(named) < 2:
        yield authors[0]
    elif named:
        message = (
            f"The group {quoted(submitted.group)} handed in answers under the id of "
            f"{listed(sorted(named), 'or')}, who is not one of it. They were marked for nobody."
        )
        collector.notice("student-mismatch", message, submitted.file.source)
    elif not is_blank(submitted):
        message = (
            f"This does not say which member of {quoted(submitted.group)} it is from, so it was "
            "not marked. If it holds answers, add a line 'Student ID: ...' at its top."
        )
        collector.notice("no-student", message, submitted.file.source)
