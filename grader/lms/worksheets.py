"""Ties the participant numbers in a submissions zip to students, through grading worksheets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from grader.course.grouping import group_by
from grader.course.identity import names_agree
from grader.course.student import Student
from grader.course.text import alphanumeric, quoted
from grader.handins.collector import Collector
from grader.handins.download_records import (
    Response,
    StatedTimes,
    SubmissionStatus,
    SubmittedFile,
)
from grader.handins.group_work import shared_out
from grader.handins.times import read_times, times_together


@dataclass(frozen=True)
class _Participant:
    """The facts about a submission that a worksheet knows better than the zip."""

    record: Student
    time: datetime | None = None
    is_late: bool = False
    is_finished: bool = True
    status: SubmissionStatus = SubmissionStatus()  # noqa: RUF009 - It is frozen.
    has_attempt: bool = False
    source: str = ""

    def applied_to(self, submission: SubmittedFile) -> SubmittedFile:
        return replace(
            submission,
            record=self.record,
            time=self.time,
            is_late=self.is_late,
            is_finished=self.is_finished,
            group=self.status.group,
        )


_Sheet = dict[str, _Participant]
"""By the participant's number."""


class Worksheets:
    def __init__(self, collector: Collector) -> None:
        self._collector = collector
        students = collector.expected.students
        self._roster = {s.participant: _Participant(Student(s.id, s.name)) for s in students}
        self._roster.pop("", None)
        self._sheets = [self._roster]
        self._fitting: list[_Sheet] | None = None
        """Those that fit some zip, once there has been one."""
        self._with_files: set[str] = set()
        self.listed: dict[str, list[Student]] = {}
        """The participants of each worksheet whose numbers take feedback, by its source."""

    def learn(self, source: str, rows: Sequence[Response], *, is_hand_in: bool) -> None:
        """A mere list may be older than the zip, so its rows without a time tell only names."""
        times = read_times((row.time for row in rows), source, self._collector)
        if any(row.status.group for row in rows):
            message = (
                "Students hand this in as groups, and a feedback file would reach a whole group, "
                "so no feedback zip was made. The worksheet's comments are each student's own."
            )
            self._collector.notice("no-feedback-file", message, source)
        else:
            self.listed[source] = [row.record for row in rows]
        sheet = {}
        for row in rows:
            self._collector.directory.learn(row.record)
            is_finished = row.is_finished or not (is_hand_in or row.time)
            sheet[row.record.participant] = _Participant(
                row.record,
                times.get(row.time),
                row.is_late,
                is_finished,
                row.status,
                bool(row.time),
                source,
            )
        self._sheets.insert(0, sheet)

    def applied_to(self, submissions: Sequence[SubmittedFile]) -> Iterator[SubmittedFile]:
        """The submissions, with what a worksheet of the same assignment knows of each."""
        names = {s.record.participant: s.record.name for s in submissions if s.record.participant}
        sheets = [sheet for sheet in self._sheets if not _is_of_other_work(sheet, names)]
        if names:
            self._fitting = [*(self._fitting or ()), *sheets]
        groups = [_groups(sheet) for sheet in sheets]
        for submission in submissions:
            number, name = submission.record.participant, submission.record.name
            rows = [s[number] for s in sheets if number in s and _agree(s[number].record, name)]
            # The zip leaves some signs out of a group's name.
            found = (own.get(alphanumeric(name)) for own in groups if number)
            members = next(filter(None, found), [])
            if rows and not members:
                self._with_files.add(number)
                yield self._told_apart(rows).applied_to(submission)
            elif members:
                copies = [
                    replace(m.applied_to(submission), account=m.record.participant) for m in members
                ]
                yield from shared_out(copies, self._collector)
            else:
                yield submission

    def _told_apart(self, rows: Sequence[_Participant]) -> _Participant:
        """A worksheet with no addresses leaves namesakes to the class list, which is last."""
        row = rows[0]
        if len(self._collector.directory.match(row.record).candidates) > 1 and rows[-1].record.id:
            return replace(row, record=replace(row.record, id=rows[-1].record.id))
        return row

    def stated_times(self, with_work: set[str]) -> dict[str, StatedTimes]:
        """By student id, once all hand-ins are read. Gives notices of what the rows leave open."""
        stated = {}
        for student, row in self._rows_by_student().items():
            self._check_status(student, row, has_work=student in with_work)
            extension = self._extension(student, row)
            stated[student] = StatedTimes(row.source, row.time, row.status.lateness, extension)
        return stated

    def _rows_by_student(self) -> dict[str, _Participant]:
        directory, found = self._collector.directory, dict[str, _Participant]()
        owners = {number: row.record.id for number, row in self._roster.items()}
        owners |= {number: student for student, number in self._collector.participants.items()}
        sheets = self._sheets if self._fitting is None else self._fitting
        rows = (row for sheet in sheets if sheet is not self._roster for row in sheet.values())
        for row in rows:
            match = directory.match(row.record, trusts_domain=True)
            owner = owners.get(row.record.participant, "")
            if owner in match.candidates or (owner and not match.candidates):
                found.setdefault(owner, row)
            elif match.student:
                found.setdefault(match.student, row)
            elif match.candidates and row.status.extension:
                message = (
                    f"{quoted(row.record.name)} has an extension, but several students have that "
                    "name. Add it to overrides.yaml."
                )
                self._collector.notice("unknown-extension", message, row.source)
        return found

    def _check_status(self, student: str, row: _Participant, *, has_work: bool) -> None:
        notice, state = self._collector.notice, quoted(row.status.state)
        if has_work and row.has_attempt and not row.status.is_known:
            fault = f"The status {state} is not known" if row.status.state else "It has no status"
            message = (
                f"{fault}, so such work was marked as submitted. If it was not, download the "
                "worksheet again in English."
            )
            notice("unknown-status", message, row.source)
        if has_work or not row.has_attempt or row.record.participant in self._with_files:
            return
        if row.status.group and row.is_finished:
            message = (
                f"Nothing that the group {quoted(row.status.group)} handed in was marked for this "
                "student. Each member has their own numbers, and needs their own answer form."
            )
            notice("no-own-form", message, row.source, student)
        elif not row.is_finished or (self._fitting is not None and not row.status.is_known):
            message = (
                f"The latest attempt has the status {state}, and no files in the download. No "
                "mark was given for it, so any earlier mark stands."
            )
            notice("no-files", message, row.source, student)

    def _extension(self, student: str, row: _Participant) -> datetime | None:
        if not (text := row.status.extension):
            return None
        deadline = self._collector.expected.deadline
        time = times_together([text], deadline.lms_zone or deadline.zone).get(text)
        if time is None and deadline.has_date:
            message = f"The extension until {quoted(text)} is unreadable. Add it to overrides.yaml."
            self._collector.notice("unknown-extension", message, row.source, student)
        return time


def _groups(sheet: _Sheet) -> dict[str, list[_Participant]]:
    members = (row for row in sheet.values() if row.status.group)
    return group_by(members, lambda row: alphanumeric(row.status.group))


def _agree(record: Student, name: str) -> bool:
    # Some releases put "group-" before the name.
    return any(names_agree(record.name, spelling) for spelling in (name, name.partition("-")[2]))


def _is_of_other_work(sheet: _Sheet, names: dict[str, str]) -> bool:
    """The numbers differ between assignments, which shows in names under others' numbers."""
    known = {row.record.name for row in sheet.values()}
    return any(
        name in known and not (number in sheet and _agree(sheet[number].record, name))
        for number, name in names.items()
    )
