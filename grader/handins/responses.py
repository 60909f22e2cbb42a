"""Collects the attempts in a quiz's or an online form's export."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial

from grader.course.grouping import group_by
from grader.course.identity import folded
from grader.course.text import quoted
from grader.errors import InputError
from grader.handins.accounts import Account, owners
from grader.handins.answer_tables import checked_answer, is_shifted
from grader.handins.attempt_work import Attempt
from grader.handins.collector import Collector
from grader.handins.download_records import Reply, Response
from grader.handins.expected import PartRef
from grader.handins.exported_quizzes import without_exported
from grader.handins.forms.candidates import join_alternatives
from grader.handins.forms.collect import entries_of, form_owner, stated_id
from grader.handins.forms.essays import essay_form
from grader.handins.forms.filled_form import Form
from grader.handins.forms.form_answers import read_answers
from grader.handins.question_parts import QuestionMatcher, QuestionParts
from grader.handins.rich_text import plain_text
from grader.handins.times import read_times
from grader.tables.headed_table import HeadedTable
from grader.tables.table_reader import Table

_UNIT = re.compile(r"([^\W\d_][\w*·/^.-]*)?")


def collect_responses(sheet: HeadedTable, rows: Sequence[Response], collector: Collector) -> None:
    rows = without_exported(rows, sheet.table.source, collector)
    times = read_times((response.time for response in rows), sheet.table.source, collector)
    reader = _ResponseReader(sheet, collector)
    for student, responses in _by_student(sheet.table, rows, collector).items():
        for response, attempt in _attempts(responses, times):
            place = sheet.table.place(response.row)
            if not response.is_finished:
                message = "This attempt was never finished, so it was not marked."
                collector.notice("unfinished", message, place, student)
                continue
            with collector.submission(student, attempt):
                try:
                    reader.read(response, student, place)
                except InputError as error:
                    collector.unreadable(error, place)
    reader.report_unplaced()


def _by_student(
    table: Table, rows: Sequence[Response], collector: Collector
) -> dict[str, list[Response]]:
    accounts = []
    for record, group in group_by(rows, lambda response: response.record).items():
        key = folded(record.email or record.lms_id or record.username or record.id or record.name)
        claims = partial(_claims, group, collector)
        accounts.append(Account(key, record, table.place(group[0].row), claims))
    students = {account.record: student for account, student in owners(accounts, collector).items()}
    owned = (response for response in rows if response.record in students)
    return group_by(owned, lambda response: students[response.record])


def _claims(responses: Sequence[Response], collector: Collector) -> set[str]:
    claims: set[str] = set()
    for reply in (reply for response in responses for reply in response.replies):
        with suppress(InputError):  # Reported when the answers are read.
            form = essay_form(plain_text(reply.text), {}, "")
            claims |= collector.directory.candidates(stated_id(form, collector.directory))
    return claims


def _attempts(
    responses: Sequence[Response], times: Mapping[str, datetime]
) -> Iterator[tuple[Response, Attempt]]:
    """One student's rows, by their attempt numbers or else as they stand."""
    seen: Counter[datetime | None] = Counter()
    # A lone row without a time is like a form; several are attempts, and so need ranks.
    seen[None] = int(sum(response.is_finished for response in responses) > 1)
    for response in sorted(responses, key=lambda response: response.number):
        time = times.get(response.time)
        yield response, Attempt(time, response.is_late, seen[time])
        seen[time] += response.is_finished


class _ResponseReader:
    def __init__(self, sheet: HeadedTable, collector: Collector) -> None:
        self.sheet, self.collector = sheet, collector
        self.questions = QuestionMatcher(collector.expected)
        self.unplaced: dict[str, dict[str, None]] = defaultdict(dict)
        """The students whose replies were left unread, by question."""

    def read(self, response: Response, student: str, place: str) -> None:
        collector, table = self.collector, self.sheet.table
        if is_shifted(response.row, self.sheet, student, collector):
            return
        direct: dict[PartRef, list[str]] = defaultdict(list)
        pasted: dict[PartRef, list[str]] = defaultdict(list)
        forms: dict[PartRef, Form] = {}
        replies = [(reply, text) for reply in response.replies if (text := plain_text(reply.text))]
        for reply, text in replies:
            asked = self.questions.asked(reply.titles, student)
            form = None if reply.blanks else self._form(text, asked, student, place)
            if form is None:
                for part, answer in self._placed(reply, text, asked, student):
                    direct[part].append(checked_answer(answer, part[1], place, student, collector))
            elif form_owner(form, place, collector):
                for entry in entries_of(form, student, place, collector):
                    pasted[entry.problem, entry.part].append(entry.answer)
                    forms[entry.problem, entry.part] = form
        # Work that could not be read must not be entered as a zero.
        if not replies:
            collector.received(student, table.source)
        for part, answers in (pasted | direct).items():
            with collector.form(None if part in direct else forms[part].revision):
                collector.received(student, table.source)
                for answer in answers:
                    collector.add(student, part, answer, place)
        for part in direct:
            if part in pasted:
                self._compare(part, direct[part], pasted[part], place)

    def _form(self, text: str, asked: QuestionParts, student: str, place: str) -> Form | None:
        """The reply as a form, if it has lines such as `R_B = 5` and is not just one answer."""
        if not re.search("[=:＝：]", text):
            return None
        parts = self.collector.expected.labels(student)
        form = essay_form(text, parts, place)
        if asked.problem in parts and f"[{asked.problem}]" not in form.lines:
            form = Form((f"[{asked.problem}]", *form.lines), form.student, form.release_id)
        known = [
            (entry.problem, entry.part)
            for entry in read_answers(form, parts).entries
            if not entry.problem or entry.part in parts.get(entry.problem, ())
        ]
        is_one_answer = len(asked.parts) == 1 and asked.parts[0] not in known and len(known) < 2
        return form if form.student or (known and not is_one_answer) else None

    def _placed(
        self, reply: Reply, text: str, asked: QuestionParts, student: str
    ) -> list[tuple[PartRef, str]]:
        answers = [plain_text(blank) for blank in reply.blanks] or [text]
        if len(answers) == len(asked.parts):
            return [pair for pair in zip(asked.parts, answers, strict=True) if pair[1]]
        if any(answers):
            self.unplaced[reply.label][student] = None
        return []

    def _compare(self, part: PartRef, own: list[str], in_text: list[str], place: str) -> None:
        direct, pasted = join_alternatives(own), join_alternatives(in_text)
        short, long = sorted(("".join(direct.split()), "".join(pasted.split())), key=len)
        if short and not (long.startswith(short) and _UNIT.fullmatch(long[len(short) :])):
            message = (
                f"{' '.join(part)}: {quoted(direct)}, given to its own question, "
                f"replaces {quoted(pasted)} in a longer text."
            )
            self.collector.notice("answer-replaced", message, place)

    def report_unplaced(self) -> None:
        for label, students in self.unplaced.items():
            first, *others = students
            problem, ids = next(iter(self.collector.expected.parts[first].items()))
            whose = f"{first} and {len(others)} more" if others else first
            message = (
                f"The replies of {whose} to {quoted(label)} were not read. Name one part for each "
                f"box in the question, as in '{problem}.{ids[0]}', and export the questions' text "
                f"too; or have students write lines such as '{ids[0]} = ...'."
            )
            source = self.sheet.table.source
            self.collector.notice("unknown-question", message, source, "" if others else first)
