"""What a student's page shows: each problem's boxes, with their verdicts, previews and help."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from flask import Response, request

from grader.course.grouping import group_by
from grader.course.queries import Query
from grader.course.submissions import Submission, as_attempts
from grader.course.variant import Part
from grader.database.queries import queries
from grader.marking.attempts import Box, PartStatus
from grader.marking.earlier_sheets import is_accepted
from grader.marking.feedback import Feedback, feedback_of, unread_notes
from grader.marking.help_costs import opening_cost
from grader.marking.steps.choice import with_names
from grader.web.drafts import stamp
from grader.web.guards import page
from grader.web.help import ProblemHelp, StepHints
from grader.web.locks import MARKING
from grader.web.places import site
from grader.web.previews import AnswerPreview, preview
from grader.web.visits import Visit


@dataclass(frozen=True)
class AnswerBox:
    """One part's answer box."""

    part: Part
    text: str
    status: PartStatus
    preview: AnswerPreview
    is_draft: bool
    missed: str
    """A draft that the closing has overtaken."""
    before_closing: str
    """The last answer to be marked. A closing that was moved may have shut out later ones."""
    hints: StepHints

    @property
    def stamp(self) -> str:
        return stamp(self.text)


def _before_closing(visit: Visit, history: Sequence[Submission]) -> list[Submission]:
    return [made for made in history if not visit.deadline.is_closed(made.submitted)]


def feedback_on(visit: Visit, history: Sequence[Submission]) -> tuple[Feedback, Feedback]:
    """On the attempt that counts, and on the answers in the boxes. Keys in it count as seen."""
    served, marks = visit.served, visit.marks(history)
    disclosures = visit.disclosures(marks, history)
    if shown := [name for name, disclosure in disclosures.items() if disclosure.shows_key]:
        site().store.record_keys_seen(visit.student.id, visit.revisions.latest, shown, visit.time)
    attempts = as_attempts(_before_closing(visit, history))
    with MARKING:
        counted = feedback_of(marks, visit.variants, disclosures)
        is_rivalled = served.policy.attempts == "best" or marks.kept_on_time
        if not (
            (attempts and is_rivalled) or marks.sheets or visit.student.id in served.files.hand_ins
        ):
            return counted, counted
        latest = visit.scorer.latest(visit.student, attempts)
        same = {(mark.problem, mark.part) for mark in latest.marks if mark in marks.marks}
        late = tuple(part for part in marks.late_parts if (part.problem, part.part) in same)
        return counted, feedback_of(replace(latest, late_parts=late), visit.variants, disclosures)


def _problem(
    visit: Visit, name: str, history: Sequence[Submission], draft: Mapping[str, str]
) -> dict[str, Any]:
    problem_help, boxes = ProblemHelp(visit, name, history), {}
    variant, policy = problem_help.variant, visit.scorer.policy
    own = [submission for submission in history if submission.problem == name]
    marked = {p: text for made in _before_closing(visit, own) for p, text in made.answers.items()}
    for part in variant.parts:
        status = problem_help.statuses[part.id]
        submitted = status.answers[-1] if status.answers else ""
        is_open = visit.is_open and not status.is_locked
        text = (draft.get(part.id) if is_open else "") or submitted
        box = Box(variant, part, policy.problems[name], problem_help.answers, visit.shows_verdicts)
        missed = "" if visit.is_open or status.is_locked else draft.get(part.id, "").strip()
        boxes[part.id] = AnswerBox(
            part=with_names(variant, part, problem_help.named),
            text=text,
            status=status,
            preview=preview(box, text),
            is_draft=text.strip() != submitted,
            missed="" if missed == submitted else missed,
            before_closing=marked.get(part.id, ""),
            hints=problem_help.hints(part),
        )
    opening, as_set = (
        problem_help.taken.opening,
        visit.served.release.variants[visit.student.id][name],
    )
    statement, editors = visit.served.statements.of(visit.student.id, name)
    return {
        "name": name,
        "variant": variant,
        "statement": statement,
        "editors": editors,
        "about_steps": variant.statement.removeprefix(as_set.statement),
        "boxes": boxes,
        "receipts": [submission for submission in own if submission.answers],
        "released": problem_help.figure(),
        "offer": problem_help.opening,
        "cost": opening_cost(opening, policy) if opening and problem_help.taken.opened else None,
    }


def _unread(visit: Visit, history: Sequence[Submission]) -> list[str]:
    """What could not be read of their own files, which is no verdict."""
    if visit.student.id not in visit.served.file_notices:
        return []
    marks = visit.marks(history)
    return list(unread_notes(marks)) if marks.unread else []


def _may_count(visit: Visit, made: Submission) -> bool:
    own, name = visit.revisions, made.problem
    sheet = own.sheet_of(made.revision, name) if name in own.present else None
    return sheet is not None and is_accepted(visit.scorer, own, sheet)


def work_page(visit: Visit) -> Response:
    served, student, stored = visit.served, visit.student, visit.stored()
    history, set_aside = visit.work(stored)
    drafts = site().store.drafts(student.id, visit.draw)
    earlier = [made for made in set_aside if _may_count(visit, made)]
    total = present = None
    asked: Sequence[Query] = ()
    if visit.shows_verdicts:
        total, present = feedback_on(visit, history)
        asked = queries(site().store, student.id)
    elif any(variant.parts[0].is_opened for variant in visit.variants.values()):
        with MARKING:
            latest = visit.scorer.latest(student, as_attempts(_before_closing(visit, history)))
            present = feedback_of(latest, visit.variants, {})
    return page(
        "work",
        visit=visit,
        student=student,
        instructions=served.release.instructions,
        answer_rules=served.release.answer_rules,
        policy=served.scorer.policy,
        total=total,
        has_files=student.id in served.files.hand_ins,
        asked=group_by(asked, lambda query: (query.problem, query.part)),
        unread=_unread(visit, history),
        seen=len(stored),
        set_aside=[
            made for made in set_aside if made.revision >= visit.draw and made not in earlier
        ],
        on_earlier_sheets=group_by(earlier, lambda made: made.problem),
        present=present,
        problems=[_problem(visit, name, history, drafts.get(name, {})) for name in visit.variants],
        outcome={key: request.args.get(key, "") for key in ("problem", "outcome", "part")},
        has_reference=served.release.reference_sheet,
    )
