"""A student's request: their identity, its time, and their typed answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from flask import abort, g, request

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
from grader.web.guards import check_form, cookie_name, deny_access, limit
from grader.web.locks import MARKING
from grader.web.places import site
from grader.web.site import ServedRelease

MAX_ANSWER_LENGTH = 2000


@dataclass(frozen=True)
class Visit:
    served: ServedRelease
    student: Student
    generation: int
    time: datetime
    had_help: bool
    """Whether they took any before their first revision. Knowing that saves a query."""

    def token(self, purpose: str) -> str:
        # A page of a replaced variant must not send its answers to the fresh one.
        purpose = f"form {self.draw}" if purpose == "form" and self.draw else purpose
        return self.served.signer.token(purpose, self.student.id, self.generation)

    @cached_property
    def revisions(self) -> Revisions:
        return self.served.release.revisions_of(self.student.id)

    @property
    def draw(self) -> int:
        return self.revisions.draw

    def stored(self) -> list[Submission]:
        """All their submissions, whether or not these still count."""
        return site().store.history(self.student.id, self.revisions.numbers)

    def work(self, stored: list[Submission]) -> WebWork:
        return self.served.work(self.student.id, stored)

    def is_behind(self, name: str) -> bool:
        """Whether the problem has been corrected since the page that sent this request."""
        shown = request.form.get("revision", self.revisions.latest, type=int)
        return self.revisions.earlier(shown, name) is not None

    @cached_property
    def scorer(self) -> Scorer:
        """With the help that they have taken."""
        if not (self.had_help or self.revisions.latest):
            return self.served.scorer
        return self.served.scorer_with(site().store.help(self.student.id, self.revisions.numbers))

    @cached_property
    def variants(self) -> dict[str, Variant]:
        """With any steps that they have opened."""
        return self.scorer.variants(self.student.id)

    def marks(self, history: Sequence[Submission]) -> StudentMarks:
        return self.served.marks(self.scorer, self.student.id, history)

    def disclosures(self, marks: StudentMarks, history: Sequence[Submission]) -> Disclosures:
        scorer = self.scorer  # It may take the solver's lock, which comes first.
        with MARKING:
            return student_disclosures(scorer, marks, history, self.time, is_on_web=True)

    def statuses(self, name: str, history: Sequence[Submission]) -> dict[str, PartStatus]:
        scorer, student, variant = self.scorer, self.student.id, self.variant(name)
        with MARKING:
            return part_statuses(
                scorer, student, name, variant, history, shows_verdicts=self.shows_verdicts
            )

    def variant(self, name: str) -> Variant:
        return self.variants.get(name) or abort(404)

    @cached_property
    def deadline(self) -> Deadline:
        return self.served.scorer.deadline(self.student.id)

    @cached_property
    def is_open(self) -> bool:
        return self.deadline.is_open(self.time)

    @cached_property
    def shows_verdicts(self) -> bool:
        return self.served.shows_verdicts(self.student.id, self.time)


def present_time() -> datetime:
    """The one clock by which the pages judge deadlines."""
    return now()


def visit_of(link: str | None = None) -> Visit:
    """By the personal link, or by the session that it began. A course has said who it is."""
    time, store, known = present_time(), site().store, g.get("student")
    token = request.cookies.get(cookie_name("student"), "") if link is None else link
    served = site().refresh(0)
    served.statements.pause()
    student = known or served.signer.claimant(token)
    if student is None:
        deny_access()
    counts = store.change_counts(student)
    served = site().served if site().knows(counts.decisions) else site().refresh(counts.decisions)
    if student not in served.students:
        abort(404, "This assignment has not been set for you.")
    visit = Visit(served, served.students[student], counts.generation, time, bool(counts.help))
    if not (known or same_secret(token, visit.token("session" if link is None else "link"))):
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
