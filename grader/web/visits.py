"""A student's request: their identity, its time, and their typed answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from flask import abort, request

from grader.course.deadlines import Deadline, now
from grader.course.revisions import Revisions
from grader.course.student import Student
from grader.course.submissions import Submission
from grader.course.variant import Variant
from grader.marking.attempts import PartStatus, part_statuses
from grader.marking.disclosure import Disclosures, student_disclosures
from grader.marking.earlier_work import WebWork
from grader.marking.totals import Scorer, StudentMarks
from grader.web.access import same_secret
from grader.web.guards import check_form, cookie_name, deny_access, limit, site
from grader.web.locks import MARKING
from grader.web.site import Course

MAX_ANSWER_LENGTH = 2000


@dataclass(frozen=True)
class Visit:
    course: Course
    student: Student
    generation: int
    time: datetime

    def token(self, purpose: str) -> str:
        # A page of a replaced variant must not send its answers to the fresh one.
        purpose = f"form {self.draw}" if purpose == "form" and self.draw else purpose
        return self.course.signer.token(purpose, self.student.id, self.generation)

    @cached_property
    def revisions(self) -> Revisions:
        return self.course.release.revisions_of(self.student.id)

    @property
    def draw(self) -> int:
        return self.revisions.draw

    def stored(self) -> list[Submission]:
        """All their submissions, whether or not these still count."""
        return site().store.history(self.student.id, self.revisions.numbers)

    def work(self, stored: list[Submission]) -> WebWork:
        return self.course.work(self.student.id, stored)

    def is_behind(self, name: str) -> bool:
        """Whether the problem has been corrected since the page that sent this request."""
        shown = request.form.get("revision", self.revisions.latest, type=int)
        return self.revisions.earlier(shown, name) is not None

    @cached_property
    def scorer(self) -> Scorer:
        """With the help that they have taken."""
        return self.course.scorer_with(site().store.help(self.student.id, self.revisions.numbers))

    @cached_property
    def variants(self) -> dict[str, Variant]:
        """With any steps that they have opened."""
        return self.scorer.variants(self.student.id)

    def marks(self, history: Sequence[Submission]) -> StudentMarks:
        return self.course.marks(self.scorer, self.student.id, history)

    def disclosures(self, marks: StudentMarks, history: Sequence[Submission]) -> Disclosures:
        scorer = self.scorer  # It may take the solver's lock, which comes first.
        with MARKING:
            return student_disclosures(scorer, marks, history, self.time)

    def statuses(self, name: str, history: Sequence[Submission]) -> dict[str, PartStatus]:
        own, variant = [made for made in history if made.problem == name], self.variant(name)
        with MARKING:
            return part_statuses(
                self.scorer, name, variant, own, shows_verdicts=self.shows_verdicts
            )

    def variant(self, name: str) -> Variant:
        return self.variants.get(name) or abort(404)

    @property
    def deadline(self) -> Deadline:
        return self.course.scorer.deadline(self.student.id)

    @property
    def is_open(self) -> bool:
        return self.deadline.is_open(self.time)

    @property
    def shows_verdicts(self) -> bool:
        """Within the grace, a verdict would let an answer be corrected free of charge."""
        if self.course.policy.web.feedback == "at-once":
            return True
        last = self.deadline.on_time_until or self.deadline.closes
        return last is not None and self.time > last


def visit_of(link: str | None = None) -> Visit:
    """By the personal link, or else by the session that it began."""
    time, store = now(), site().store
    token = request.cookies.get(cookie_name("student"), "") if link is None else link
    course = site().refresh(0)
    course.statements.pause()
    student = course.signer.claimant(token)
    if student is None:
        deny_access()
    counts = store.change_counts(student)
    course = site().course if site().knows(counts.decisions) else site().refresh(counts.decisions)
    visit = Visit(course, course.students[student], counts.generation, time)
    if not same_secret(token, visit.token("session" if link is None else "link")):
        deny_access()
    limit("student", student)
    check_form(visit.token("form"))
    return visit


def typed_answers(variant: Variant) -> dict[str, str]:
    boxes = {part.id: request.form.get(f"answer.{part.id}") for part in variant.parts}
    found = {part: text for part, text in boxes.items() if text is not None}
    if any(len(text) > MAX_ANSWER_LENGTH for text in found.values()):
        abort(413)
    return found
