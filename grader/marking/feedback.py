"""All that a student is told of their marks, in the words that every page and file uses."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from grader.answers.base import CORRECT, INVALID
from grader.course.diagnoses import FOLLOW_THROUGH
from grader.course.student import Student
from grader.course.text import readable
from grader.course.variant import Part, Variant
from grader.errors import listed
from grader.expressions.records import record
from grader.marking.decided_marks import ACCEPTED, OVERRIDE
from grader.marking.disclosure import (
    ATTEMPTS_LEFT,
    NEVER_CLOSES,
    NO_ANSWERS,
    STILL_OPEN,
    Disclosure,
    Disclosures,
)
from grader.marking.earlier_sheets import EARLIER_SHEET
from grader.marking.lateness import LatePart
from grader.marking.marks import Mark, points_text
from grader.marking.steps.choice import Choice, choice_of, key_note, named_choice, with_names
from grader.marking.totals import StudentMarks, sum_of_points

_LONGEST_QUOTE = 400
_UNREAD_SHOWN = 30
_WITHHELD = {
    NO_ANSWERS: "The right answers are shown only to those who have handed in answers.",
    STILL_OPEN: "The right answers are held back while you can hand in, which is until {until}.",
    NEVER_CLOSES: "The right answers are held back while late work is taken.",
    ATTEMPTS_LEFT: "A problem's right answers are held back while you have attempts left at it.",
}


@record
class Verdict:
    words: str
    tone: str
    """right, partly or wrong."""
    explanation: str = ""
    """Our own words, with maths between dollar signs."""
    message: str = ""
    """Plain text, which may quote the student."""


@record
class PartFeedback:
    part: Part
    score: Fraction
    out_of: Fraction
    quotes: tuple[tuple[str, str], ...]
    """The answer and its reading, each after the words that introduce it."""
    verdict: Verdict
    is_followed_through: bool
    remarks: tuple[str, ...]
    comment: str
    key: str
    """The sentence that gives the right answer. Empty if it is withheld or not needed."""
    key_note: str = ""
    """The redundants that a step's key is for, with maths between dollar signs."""
    read_as: str = ""
    """In full, for the picture of a drawn part."""


@record
class ProblemFeedback:
    variant: Variant
    parts: Mapping[str, PartFeedback]
    disclosure: Disclosure
    keeps_on_time: bool
    """Whether these are the on-time answers, as the late ones earn less."""
    as_set: Variant
    """Without any steps that the student opened."""
    choice: Choice | None = None
    """The redundants that the student named."""
    is_earlier_sheet: bool = False
    """Whether the variant is the one from before a correction."""

    @property
    def total(self) -> str:
        score = sum_of_points([part.score for part in self.parts.values()])
        out_of = sum_of_points([part.out_of for part in self.parts.values()])
        return f"{points_text(score)} / {points_text(out_of)}"

    @property
    def has_mechanism(self) -> bool:
        return self.choice is not None and self.choice.is_mechanism

    @property
    def own_variant(self) -> Variant | None:
        """With the student's redundants, if a solution may be shown and would differ."""
        choice = self.choice
        if not (choice and choice.is_valid and self.disclosure.shows_solution):
            return None
        is_usual = {*choice.names} == {*choice_of(self.variant).names}
        return None if is_usual else replace(self.variant, redundants=choice.keys)


@record
class Feedback:
    """Every text is plain, and may quote the student, unless its field says otherwise."""

    student: Student
    total: str
    adjustment: str
    """The reason why the total is not the sum of the parts."""
    remarks: tuple[str, ...]
    comment: str
    unread: tuple[str, ...]
    """Notes on their files that were not found or not read."""
    withheld: str
    """The reason why right answers that the policy reveals are not here."""
    problems: Mapping[str, ProblemFeedback]


def feedback_of(
    marks: StudentMarks, variants: Mapping[str, Variant], disclosures: Disclosures
) -> Feedback:
    """A problem that `disclosures` leaves out shows no key."""
    by_part = {(mark.problem, mark.part): mark for mark in marks.marks}
    # A total that the instructor has set leaves lateness nothing to cost.
    late = {(p.problem, p.part): p for p in marks.late_parts if marks.final is None}
    problems = {}
    for name, as_set in {**variants, **marks.sheets}.items():
        shown, variant = disclosures.get(name, Disclosure()), marks.opened.get(name, as_set)
        steps = (by_part[name, part.id] for part in variant.parts if part.is_step)
        choice = named_choice(variant, {mark.part: mark.meant or mark.answer for mark in steps})
        parts = {}
        for part in variant.parts:
            mark, part = by_part[name, part.id], with_names(variant, part, choice)
            parts[part.id] = _part(mark, variant, part, shown, late.get((name, part.id)))
        problems[name] = ProblemFeedback(
            variant, parts, shown, name in marks.kept_on_time, as_set, choice, name in marks.sheets
        )
    held = next((shown for shown in disclosures.values() if shown.withheld), None)
    return Feedback(
        student=marks.student,
        total=_total(marks),
        adjustment=_adjustment(marks, list(variants)),
        remarks=tuple(
            dict.fromkeys(n.message for n in marks.notices if n.code in ("closed", EARLIER_SHEET))
        ),
        comment=_comment(marks.comment),
        unread=tuple(unread_notes(marks)),
        withheld=_WITHHELD[held.withheld].format(until=held.until) if held else "",
        problems=problems,
    )


def _total(marks: StudentMarks) -> str:
    if not marks.has_mark and any(notice.code == "no-files" for notice in marks.unread):
        return "You have no new mark."
    return f"Your mark: {points_text(marks.score)} out of {points_text(marks.out_of)}."


def verdict_of(mark: Mark) -> Verdict:
    if not mark.answer.strip() and not mark.diagnosis.startswith("cell-"):
        return Verdict("No answer.", "wrong")
    if mark.verdict == CORRECT:
        words, tone = "Correct.", "right"
    elif mark.verdict == INVALID:
        words, tone = "Could not be read.", "partly"
    elif mark.missed and mark.score:
        words, tone = "Partly right.", "partly"
    elif mark.diagnosis == FOLLOW_THROUGH:
        words, tone = "Followed through.", "partly"
    else:
        words, tone = "Incorrect.", "wrong"
    return Verdict(words, tone, mark.feedback, mark.message)


def _part(
    mark: Mark, variant: Variant, part: Part, shown: Disclosure, late: LatePart | None
) -> PartFeedback:
    needs_key = shown.shows_key and mark.verdict != CORRECT
    note = key_note(variant, part) if needs_key else ""
    return PartFeedback(
        part=part,
        score=mark.score,
        out_of=mark.out_of,
        quotes=tuple(_quotes(mark)),
        verdict=verdict_of(mark),
        is_followed_through=mark.diagnosis == FOLLOW_THROUGH,
        remarks=tuple(() if part.is_opened else _part_remarks(mark, late)),
        comment=_comment(mark.comment),
        key=f"{readable(note) or 'The answer is'} {part.key.text()}." if needs_key else "",
        key_note=note,
        read_as=mark.read_as,
    )


def _quotes(mark: Mark) -> Iterator[tuple[str, str]]:
    if mark.answer.strip():
        yield "You wrote", _shortened(mark.answer)
        if mark.read_as and "".join(mark.read_as.split()) != "".join(mark.answer.split()):
            yield "which was read as", _shortened(mark.read_as)


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}..."


def _part_remarks(mark: Mark, late: LatePart | None) -> Iterator[str]:
    if not mark.out_of:
        yield "This part does not count."
    elif mark.diagnosis in (OVERRIDE, ACCEPTED):
        yield "Your instructor has decided this mark."
    if late:
        added, cost = points_text(late.added), points_text(late.cost)
        yield f"Late work added {added} to this part, and the penalty takes {cost} off your total."


def _comment(text: str) -> str:
    return f"Your instructor writes: {text}" if text else ""


def _adjustment(marks: StudentMarks, problems: Sequence[str]) -> str:
    if marks.final is not None:
        return "Your instructor has set this total."
    numbers = {name: str(number) for number, name in enumerate(problems, 1)}
    sentences = []
    if marks.late_cost:
        earned, cost = points_text(marks.earned), points_text(marks.late_cost)
        charged = {numbers[late.problem]: None for late in marks.late_parts}
        where = f", in {_problems(list(charged))}" if charged else ""
        sentences.append(f"Your answers earned {earned}. Handing in late cost {cost}{where}.")
    if kept := [numbers[name] for name in marks.kept_on_time]:
        sentences.append(
            f"In {_problems(kept)} your on-time answers count, as the late ones earn less."
        )
    return " ".join(sentences)


def _problems(numbers: Sequence[str]) -> str:
    return f"problem{'s' * (len(numbers) > 1)} {listed(numbers)}"


def unread_notes(marks: StudentMarks) -> Iterator[str]:
    for notice in marks.unread[:_UNREAD_SHOWN]:
        # That of a cell, or of answers that are set aside, says for itself what became of them.
        yield notice.message if notice.part or notice.unanswered else f"Not read: {notice.message}"
    if not marks.handed_in and not marks.unread:
        yield "No hand-in of yours was found. If you did hand one in, tell your instructor."
