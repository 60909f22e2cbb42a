"""Ties the participant numbers in a submissions zip to students, through grading worksheets."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from grader.course.identity import names_agree
from grader.course.student import Student
from grader.handins.collector import Collector
from grader.handins.download_records import Response, SubmittedFile
from grader.handins.times import read_times


class _Participant(NamedTuple):
    """The fields of a `SubmittedFile` that a worksheet knows better than the zip."""

    record: Student
    time: datetime | None = None
    is_late: bool = False
    is_finished: bool = True


class Worksheets:
    def __init__(self, collector: Collector) -> None:
        self._collector = collector
        students = collector.expected.students
        from_roster = {s.participant: _Participant(Student(s.id, s.name)) for s in students}
        from_roster.pop("", None)
        self._sheets = [from_roster]
        self.listed: dict[str, list[Student]] = {}
        """The participants of each worksheet, by its source."""

    def learn(self, source: str, rows: Sequence[Response], *, is_hand_in: bool) -> None:
        """A mere list may be older than the zip, so its rows without a time tell only names."""
        times = read_times((row.time for row in rows), source, self._collector)
        self.listed[source] = [row.record for row in rows]
        sheet = {}
        for row in rows:
            self._collector.directory.learn(row.record)
            sheet[row.record.participant] = (
                _Participant(row.record, times.get(row.time), row.is_late, row.is_finished)
                if is_hand_in or row.time
                else _Participant(row.record)
            )
        self._sheets.insert(0, sheet)

    def applied_to(self, submissions: Sequence[SubmittedFile]) -> Iterator[SubmittedFile]:
        """The submissions, with what a worksheet of the same assignment knows of each."""
        names = {s.record.participant: s.record.name for s in submissions if s.record.participant}
        sheets = [sheet for sheet in self._sheets if not _is_of_other_work(sheet, names)]
        for submission in submissions:
            number, name = submission.record.participant, submission.record.name
            rows = (sheet[number] for sheet in sheets if number in sheet)
            row = next((row for row in rows if _agree(row.record, name)), None)
            yield replace(submission, **row._asdict()) if row else submission


def _agree(record: Student, name: str) -> bool:
    # Some releases put "group-" before the name.
    return any(names_agree(record.name, spelling) for spelling in (name, name.partition("-")[2]))


def _is_of_other_work(sheet: dict[str, _Participant], names: dict[str, str]) -> bool:
    """The numbers differ between assignments, which shows in names under others' numbers."""
    known = {row.record.name for row in sheet.values()}
    return any(
        name in known and not (number in sheet and _agree(sheet[number].record, name))
        for number, name in names.items()
    )
