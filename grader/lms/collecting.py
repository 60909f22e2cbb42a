"""Matches answers from any kind of source to the release, and settles those given twice."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from grader.course.answer_form import one_line
from grader.course.filled_form import either, spelled_as
from grader.course.student import HandIn, Notice, Student
from grader.errors import listed, suggestion

_QUOTED_LENGTH = 60


@dataclass(frozen=True, slots=True)
class Expected:
    release_id: str
    students: tuple[Student, ...]
    parts: Mapping[str, Mapping[str, tuple[str, ...]]]
    """The ids of the parts, by student id and then by the problem's name."""


@dataclass(frozen=True, slots=True)
class Receipt:
    """A file or typed text in an LMS's submissions zip, and whose it is."""

    system: str
    """canvas, moodle, blackboard or brightspace."""
    student: str
    entry: str
    """Its name as the LMS wrote it, with / between folders and no wrapping folder."""


@dataclass(frozen=True, slots=True)
class Collected:
    hand_ins: tuple[HandIn, ...]
    """At most one for each student, in the order of the class. Blank answers are left out."""
    notices: tuple[Notice, ...]
    receipts: tuple[Receipt, ...] = ()


def quoted(text: str) -> str:
    """Typed text for a message: short, and on one line."""
    shown = one_line(text[:_QUOTED_LENGTH])
    return f"'{shown}...'" if len(text) > _QUOTED_LENGTH else f"'{shown}'"


class Collector:
    """Readers report into this. Sources of one batch have no order; a later batch wins."""

    def __init__(self, expected: Expected) -> None:
        self.expected = expected
        self._by_id: dict[str, set[str]] = defaultdict(set)
        self._by_alias: dict[str, set[str]] = defaultdict(set)
        for student in expected.students:
            self._by_id[_folded(student.id)].add(student.id)
            for alias in (student.email, student.username, _without_zeros(student.id)):
                if alias:
                    self._by_alias[_folded(alias)].add(student.id)
        self._notices: dict[Notice, None] = {}
        self._sources: dict[str, dict[str, None]] = defaultdict(dict)
        self._answers: dict[str, dict[tuple[str, str], str]] = defaultdict(dict)
        self._batch: dict[tuple[str, str, str], str] = {}
        self._repeats: dict[tuple[str, str, str], list[str]] = defaultdict(list)

    def notice(self, code: str, message: str, source: str, student: str = "") -> None:
        self._notices[Notice(code, message, source, student)] = None

    def with_id(self, typed: str) -> set[str]:
        """The students whose id this is, in any letter case."""
        found = self._by_id.get(_folded(typed), set())
        return {typed} if typed in found else found

    def candidates(self, typed: str) -> set[str]:
        """The students who may be meant by an id, an address or a username."""
        aliases = {_folded(typed), _without_zeros(typed)}
        return self.with_id(typed) or {
            student for alias in aliases for student in self._by_alias.get(alias, ())
        }

    def identify(self, typed: str, source: str) -> str | None:
        """The one student meant; otherwise None, with a notice."""
        found = self.candidates(typed)
        if not found:
            message = f"{quoted(typed)} is not in the class, so these answers were not marked."
            self.notice("unknown-student", message, source)
            return None
        if len(found) > 1:
            message = f"{quoted(typed)} could be {listed(sorted(found), 'or')}. Give the exact id."
            self.notice("ambiguous-student", message, source)
            return None
        (student,) = found
        if typed != student and _without_zeros(typed) == _without_zeros(student) != "":
            message = f"{quoted(typed)} was taken as {student}, the only id with these digits."
            self.notice("id-zeros", message, source, student)
        return student

    def received(self, student: str, source: str) -> None:
        self._sources[student][source] = None

    def add(self, student: str, problem: str, part: str, answer: str, source: str) -> None:
        """One answer of an identified student, with problem and part as they were typed."""
        if not answer:
            return
        problems = self.expected.parts.get(student, {})
        name = spelled_as(problem, problems)
        if name is None:
            message = f"{quoted(problem)} is not one of this student's problems."
            self.notice(
                "unknown-problem", f"{message} {suggestion(problem, problems)}", source, student
            )
        elif (part_id := spelled_as(part, problems[name])) is None:
            message = f"{name} has no part {quoted(part)}. {suggestion(part, problems[name])}"
            self.notice("unknown-part", message, source, student)
        elif self._batch.setdefault((student, name, part_id), answer) != answer:
            self._repeats[student, name, part_id].append(answer)

    def end_batch(self, source: str) -> None:
        for key, answer in self._batch.items():
            student, problem, part = key
            if key in self._repeats and (joined := either([answer, *self._repeats[key]])) != answer:
                answer = joined
                message = (
                    f"{problem} {part} has different answers and nothing says which is later: "
                    f"{quoted(answer)}. Remove one, or name the file that counts last."
                )
                self.notice("conflicting-answers", message, self._from(student), student)
            earlier = self._answers[student].get((problem, part))
            if earlier and earlier.split() != answer.split():
                message = f"{problem} {part}: {quoted(answer)} replaces {quoted(earlier)}."
                self.notice("answer-replaced", message, source, student)
            self._answers[student][problem, part] = answer
        self._batch.clear()
        self._repeats.clear()

    def collected(self) -> Collected:
        hand_ins = tuple(
            HandIn(student.id, self._from(student.id), self._answers[student.id])
            for student in self.expected.students
            if student.id in self._sources
        )
        for hand_in in hand_ins:
            if not hand_in.answers:
                self.notice("no-answers", "No answer was found.", hand_in.source, hand_in.student)
        return Collected(hand_ins, tuple(self._notices))

    def _from(self, student: str) -> str:
        return "; ".join(self._sources[student])


def _folded(text: str) -> str:
    return one_line(text).casefold()


def _without_zeros(text: str) -> str:
    """An all-digit id as a spreadsheet's number; empty for any other id."""
    digits = text.removesuffix(".0")
    return (digits.lstrip("0") or "0") if digits.isdecimal() else ""
