"""Matches answers from any kind of source to the release, and settles those given twice."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from grader.course.identity import Directory, without_zeros
from grader.course.revisions import is_sheet_name
from grader.course.student import HandIn, Notice, Student
from grader.course.text import quoted
from grader.errors import InputError, listed, suggestion
from grader.handins.attempt_work import UNDATED, Attempt, Work, oldest_first
from grader.handins.download_records import Receipt, StatedTimes
from grader.handins.expected import Expected, PartRef
from grader.handins.forms.candidates import join_alternatives
from grader.handins.forms.part_labels import spelled_as
from grader.handins.replaced_variants import screen


@dataclass(frozen=True, slots=True)
class Collected:
    hand_ins: tuple[HandIn, ...]
    """In the order of the class, and each student's attempts oldest first. No blank answers."""
    notices: tuple[Notice, ...]
    receipts: tuple[Receipt, ...] = ()
    worksheets: Mapping[str, list[Student]] = field(default_factory=dict)
    """The participants of each grading worksheet, by its source."""
    stated_times: Mapping[str, StatedTimes] = field(default_factory=dict)
    """By student id."""
    participants: Mapping[str, str] = field(default_factory=dict)
    """Each student's number in a submissions zip, by their id."""


@dataclass(slots=True)
class _DeferredWork:
    """Work of a student with revisions, until it is known which variant it is for."""

    sources: dict[str, None] = field(default_factory=dict)
    answers: list[tuple[PartRef, str]] = field(default_factory=list)


def replacements(earlier: Mapping[PartRef, str], later: Mapping[PartRef, str]) -> Iterator[str]:
    for part, answer in later.items():
        if (
            (old := earlier.get(part))
            and old.split() != answer.split()
            and not is_sheet_name(part[0])
        ):
            yield f"{' '.join(part)}: {quoted(answer)} replaces {quoted(old)}"


class Collector:
    """The store of all readers' answers. Sources of one batch have no order; a later batch wins."""

    def __init__(
        self, expected: Expected, is_test_account: Callable[[Student], bool] = lambda _: False
    ) -> None:
        self.expected, self.is_test_account = expected, is_test_account
        self.directory = Directory(expected.students)
        self.receipts: dict[Receipt, None] = {}
        self.participants: dict[str, str] = {}
        self.sender: str | None = None
        """The student whose submission is being read, if any."""
        self._attempt = UNDATED
        self._asked: set[PartRef] = set()
        self._notices: dict[Notice, None] = {}
        self._work: dict[str, dict[Attempt, Work]] = defaultdict(dict)
        self._batch: dict[str, dict[Attempt, Work]] = defaultdict(dict)
        self._conflicts: dict[tuple[str, Attempt, PartRef], list[str]] = {}
        self._deferred: dict[tuple[str, Attempt, int | None], _DeferredWork]
        self._deferred = defaultdict(_DeferredWork)
        self._set_aside: set[tuple[str, Attempt, PartRef]] = set()
        self._revision: int | None = None
        self.blank_comments: set[str] = set()
        """The comment lines of the blank forms that have been looked at."""
        self._given: dict[tuple[str, Attempt, PartRef], tuple[int, str]] = {}
        """The first answer to each part in this batch, and the rank of its file."""
        self._postponed: list[tuple[int, Callable[[], None]]] = []
        self._rank = 0

    def notice(
        self, code: str, message: str, source: str, student: str = "", part: PartRef | None = None
    ) -> None:
        self._notices[Notice(code, message, source, student or self.sender or "", part)] = None

    def unreadable(
        self, error: InputError, source: str, code: str = "unreadable-file", student: str = ""
    ) -> None:
        message = error.message[0].upper() + error.message[1:]
        self.notice(code, message, error.place or source, student)

    def has_answers(self, student: str) -> bool:
        """In the batches that have ended."""
        return any(work.answers for work in self._work.get(student, {}).values())

    def begin_export(self) -> None:
        self._asked = set()

    @contextmanager
    def submission(self, student: str, attempt: Attempt) -> Iterator[None]:
        """A block in which all answers count only for this student and attempt."""
        self.sender, self._attempt = student, attempt
        try:
            yield
        finally:
            self.sender, self._attempt = None, UNDATED

    @contextmanager
    def form(self, revision: int | None) -> Iterator[None]:
        """A block in which answers are from a form that names this revision, if it names one."""
        self._revision = revision
        try:
            yield
        finally:
            self._revision = None

    def postpone(self, rank: int, add_answers: Callable[[], None]) -> None:
        """Adds answers at the end of the batch, to parts that no file of a lower rank answers."""
        state = self.sender, self._attempt, self._revision, rank

        def add() -> None:
            self.sender, self._attempt, self._revision, self._rank = state
            add_answers()
            self.sender, self._attempt, self._revision, self._rank = None, UNDATED, None, 0

        self._postponed.append((rank, add))

    def _deferred_work(self, student: str, attempt: Attempt) -> _DeferredWork | None:
        is_deferred = self._may_be_earlier(student)
        return self._deferred[student, attempt, self._revision] if is_deferred else None

    def _may_be_earlier(self, student: str) -> bool:
        made = self.expected.revisions.get(student, ())
        return bool(made) and self._revision != made[-1].number

    def _settle_deferred(self, source: str) -> None:
        for (student, attempt, revision), deferred in self._deferred.items():
            time = self.expected.in_utc(attempt.submitted)
            revisions = self.expected.revisions_of(student)
            found = screen(dict(deferred.answers), revisions, revision, time)
            for notice in found.notices:
                files = "; ".join(deferred.sources) or source
                self._notices[replace(notice, source=files, student=student)] = None
            if not found.is_replaced:
                self._pending(student, attempt).sources.update(deferred.sources)
                for part, answer in deferred.answers:
                    if part in found.set_aside:
                        self._set_aside.add((student, attempt, part))
                    else:
                        self._put(student, attempt, part, answer, revision)
                    for place in sorted(found.on_earlier_sheets.get(part, ())):
                        self._pending(student, attempt).asked.add(place)
                        self._put(student, attempt, place, answer, revision)
        self._deferred.clear()

    def identify(self, typed: str, source: str) -> str | None:
        """The one student meant; otherwise None, with a notice."""
        found = self.directory.match(Student(typed)).candidates
        if self.sender:
            return self._cross_checked(typed, found, source)
        if not found:
            message = f"{quoted(typed)} is not in the class, so these answers were not marked."
            self.notice("unknown-student", message, source)
            return None
        if len(found) > 1:
            message = f"{quoted(typed)} could be {listed(sorted(found), 'or')}. Give the exact id."
            self.notice("ambiguous-student", message, source)
            return None
        (student,) = found
        if typed != student and without_zeros(typed) == without_zeros(student) != "":
            message = f"{quoted(typed)} was taken as {student}, the only id with these digits."
            self.notice("id-zeros", message, source, student)
        return student

    def _cross_checked(self, typed: str, found: set[str], source: str) -> str | None:
        if self.sender in found:
            return self.sender
        whose = f"the id of {min(found)}" if found else f"{quoted(typed)}, an id not in the class"
        message = f"{self.sender} handed in answers under {whose}. They were marked for nobody."
        self.notice("student-mismatch", message, source)
        return None

    def received(self, student: str, source: str, attempt: Attempt = UNDATED) -> None:
        attempt = self._attempt if self.sender else attempt
        work = self._deferred_work(student, attempt) or self._pending(student, attempt)
        work.sources[source] = None

    def has_received(self) -> bool:
        """Whether the submission being read has given anything to mark."""
        revised = self.expected.revisions_of(self.sender or "").numbers
        is_held = any((self.sender, self._attempt, n) in self._deferred for n in (None, *revised))
        return is_held or self._attempt in self._batch.get(self.sender or "", ())

    def _pending(self, student: str, attempt: Attempt) -> Work:
        attempts = self._batch[student]
        if attempt not in attempts:
            attempts[attempt] = Work(asked=self._asked)
        return attempts[attempt]

    def add(
        self, student: str, typed: PartRef, answer: str, source: str, attempt: Attempt = UNDATED
    ) -> None:
        """One answer of an identified student, with problem and part as they were typed."""
        if not answer:
            return
        problem, part = typed
        problems = self.expected.parts.get(student, {})
        name = spelled_as(problem, problems)
        if name and part not in problems[name] and self._may_be_earlier(student):
            problems = self.expected.labels(student)
        if name is None:
            message = f"{quoted(problem)} is not one of this student's problems."
            advice = suggestion(problem, problems)
            self.notice("unknown-problem", f"{message} {advice}", source, student)
        elif (part_id := spelled_as(part, problems[name])) is None:
            message = f"{name} has no part {quoted(part)}. {suggestion(part, problems[name])}"
            self.notice("unknown-part", message, source, student)
        else:
            self._asked.add((name, part_id))
            attempt = self._attempt if self.sender else attempt
            place = student, attempt, (name, part_id)
            rank, first = self._given.setdefault(place, (self._rank, answer))
            if rank < self._rank:
                if first.split() != answer.split():
                    message = f"{name} {part_id}: {quoted(first)} in another file was marked, not "
                    self.notice("extra-answer", f"{message}{quoted(answer)}.", source, student)
            elif deferred := self._deferred_work(student, attempt):
                deferred.answers.append(((name, part_id), answer))
            else:
                self._put(student, attempt, (name, part_id), answer, self._revision)

    def _put(
        self, student: str, attempt: Attempt, part: PartRef, answer: str, form: int | None
    ) -> None:
        work = self._pending(student, attempt)
        if form is not None and student in self.expected.revisions:
            if work.has_newer(part, form):
                return
            if work.has_older(part, form):
                del work.answers[part]
                self._conflicts.pop((student, attempt, part), None)
            work.forms[part] = form
        first = work.answers.setdefault(part, answer)
        if first != answer:
            self._conflicts.setdefault((student, attempt, part), [first]).append(answer)

    def end_batch(self, source: str) -> None:
        for _, add in sorted(self._postponed, key=lambda postponed: postponed[0]):
            add()
        self._postponed.clear()
        self._given.clear()
        self._settle_deferred(source)
        for student in self._batch:
            self._spread_undated(student)
        for (student, attempt, part), answers in self._conflicts.items():
            work = self._batch[student][attempt]
            work.answers[part] = joined = join_alternatives(answers)
            if joined != answers[0] and not is_sheet_name(part[0]):
                message = (
                    f"{' '.join(part)} has different answers and nothing says which is later: "
                    f"{quoted(joined)}. Remove one, or name the file that counts last."
                )
                self.notice("conflicting-answers", message, "; ".join(work.sources), student)
        for student, attempts in self._batch.items():
            for attempt, work in attempts.items():
                self._overlay(student, attempt, work, source)
        self._batch.clear()
        self._conflicts.clear()

    def _spread_undated(self, student: str) -> None:
        """Undated answers beside dated ones are part of each attempt, as neither is later."""
        attempts = self._batch[student]
        if len(attempts) > 1 and (undated := attempts.pop(UNDATED, None)):
            for part, answer in undated.answers.items():
                for text in self._conflicts.pop((student, UNDATED, part), [answer]):
                    for attempt in attempts:
                        self._put(student, attempt, part, text, undated.forms.get(part))
            for work in attempts.values():
                work.sources.update(undated.sources)

    def _overlay(self, student: str, attempt: Attempt, work: Work, source: str) -> None:
        known = self._work[student]
        if not known or (attempt != UNDATED and attempt not in known):
            if UNDATED in known:
                self._note_replaced(student, known[UNDATED], work, source)
            known[attempt] = work
            return
        for earlier in known.values() if attempt == UNDATED else [known[attempt]]:
            self._note_replaced(student, earlier, work, source)
            earlier.update(work)

    def _note_replaced(self, student: str, earlier: Work, later: Work, source: str) -> None:
        new = {
            p: t for p, t in later.answers.items() if not earlier.has_newer(p, later.forms.get(p))
        }
        for change in replacements(earlier.answers, new):
            self.notice("answer-replaced", f"{change}.", source, student)

    def collected(self) -> Collected:
        hand_ins = [hand_in for s in self.expected.students for hand_in in self._hand_ins(s.id)]
        notices, receipts = tuple(self._notices), tuple(self.receipts)
        return Collected(tuple(hand_ins), notices, receipts, participants=self.participants)

    def students_with_work(self) -> set[str]:
        return {student for student, attempts in self._work.items() if attempts}

    def _hand_ins(self, student: str) -> list[HandIn]:
        hand_ins: list[HandIn] = []
        before: dict[PartRef, str] = {}
        dropped: tuple[PartRef, ...] = ()
        last: Mapping[PartRef, str] = {}
        for attempt in oldest_first(self._work[student]):
            work = self._work[student][attempt]
            source, answers = "; ".join(work.sources), work.answers
            if answers and self.expected.is_corrected(student, work.newest_form, attempt.submitted):
                answers = work.left_blank(last) | answers
            if not all(is_sheet_name(name) for name, _ in answers):
                # Another quiz may have asked for the other problems.
                answers = {p: text for p, text in before.items() if p not in work.asked} | answers
                gone = (p for p in before if not (p in answers or is_sheet_name(p[0])))
                dropped = tuple(p for p in gone if (student, attempt, p) not in self._set_aside)
                before |= answers
            elif not answers:
                self.notice("no-answers", "No answer was found.", source, student)
            last = answers or last
            time = attempt.submitted and self.expected.deadline.from_lms(attempt.submitted)
            hand_ins.append(HandIn(student, source, answers, time, attempt.late))
        if dropped:
            parts, source = listed([" ".join(part) for part in dropped]), hand_ins[-1].source
            message = f"The last attempt leaves out {parts}, which an earlier one has."
            self._notices[Notice("fewer-answers", message, source, student, None, dropped)] = None
        return hand_ins
