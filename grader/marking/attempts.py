"""Attempts on the web: the answers that a submission takes, and those that use an attempt."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from grader.answers.base import CORRECT, INVALID, Judgement
from grader.answers.rules import Rules
from grader.course.submissions import Submission
from grader.course.variant import Part, Variant
from grader.marking.diagnosis import expression_key
from grader.marking.totals import Scorer


@dataclass(frozen=True)
class PartStatus:
    """A student's answers to one part, and their attempts left."""

    answers: tuple[str, ...]
    """All that they have submitted, the present one last."""
    attempts_left: int | None
    """None if there is no limit."""
    is_right: bool
    """Known to the student to be right, so that there is nothing more to do."""

    @property
    def is_finished(self) -> bool:
        return self.is_right or self.attempts_left == 0


@dataclass
class AcceptedAnswers:
    """The new answers of a submission, and the parts among them that use an attempt."""

    answers: dict[str, str] = field(default_factory=dict)
    counted: list[str] = field(default_factory=list)


def part_statuses(
    scorer: Scorer,
    name: str,
    variant: Variant,
    history: Sequence[Submission],
    *,
    shows_verdicts: bool,
) -> dict[str, PartStatus]:
    answers = {
        p.id: tuple(s.answers[p.id] for s in history if p.id in s.answers) for p in variant.parts
    }
    present = {part: texts[-1] for part, texts in answers.items() if texts}
    is_marked = shows_verdicts and present
    marks = scorer.problem(history[0].student, name, variant, present) if is_marked else []
    right = {m.part for m in marks if m.verdict == CORRECT and m.score == m.out_of}
    found = {}
    for part in variant.parts:
        # With a verdict after each try, any letter could be found by elimination.
        limit = 1 if part.options and shows_verdicts else scorer.policy.web.max_attempts
        used = sum(part.id in submission.counted for submission in history)
        left = None if limit is None else max(limit - used, 0)
        found[part.id] = PartStatus(answers[part.id], left, part.id in right)
    return found


def accept_answers(
    scorer: Scorer,
    name: str,
    variant: Variant,
    before: Mapping[str, PartStatus],
    typed: Mapping[str, str],
) -> AcceptedAnswers:
    found = AcceptedAnswers()
    for part in variant.parts:
        text, status = typed.get(part.id, "").strip(), before[part.id]
        if not text or status.answers[-1:] == (text,):
            continue
        rules = scorer.policy.problems[name].of_part(part.id).rules
        judgement = part.key.judge(text, rules)
        is_readable = not part.key.refusal(text, rules)
        if accepted := scorer.acceptance(name, part.id, text):
            meant = accepted.read_as
            is_readable = meant is None or part.key.judge(meant, rules).verdict != INVALID
        if status.is_right or not is_readable:
            continue
        if any(_is_same_value(judgement, earlier, part, rules) for earlier in status.answers):
            found.answers[part.id] = text
        elif status.attempts_left != 0:
            found.answers[part.id] = text
            found.counted.append(part.id)
    return found


def _is_same_value(new: Judgement, earlier: str, part: Part, rules: Rules) -> bool:
    """In value, however it is written. A text with a further reading is a further guess."""
    old = part.key.judge(earlier, rules)
    if new.answer is None or old.answer is None:
        return bool(new.read_as) and new.read_as == old.read_as
    return all(
        expression_key(part).matching(old.answer, reading.value, rules, exact=True)
        for reading in new.answer.readings
    )
