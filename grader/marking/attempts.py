"""Attempts on the web: the answers that a submission takes, and those that use an attempt."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from grader.answers.base import CORRECT, INVALID
from grader.answers.rules import Rules
from grader.answers.step_key import DEGREE, DISPLACEMENT, REDUNDANTS, StepKey
from grader.answers.step_reading import WrittenStep
from grader.course.policy import ProblemPolicy
from grader.course.submissions import Submission
from grader.course.variant import Part, Variant
from grader.errors import AnswerError
from grader.marking.diagnosis import expression_key
from grader.marking.steps.readings import read_step, repeats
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
    is_choice: bool = False
    """Of the redundants, where another right answer may suit the student better."""
    is_told: bool = True
    """Whether the student may see its verdict yet."""

    @property
    def is_finished(self) -> bool:
        return self.is_right or self.attempts_left == 0

    @property
    def is_locked(self) -> bool:
        return self.attempts_left == 0 if self.is_choice else self.is_finished


@dataclass
class AcceptedAnswers:
    """The new answers of a submission, and the parts among them that use an attempt."""

    answers: dict[str, str] = field(default_factory=dict)
    counted: list[str] = field(default_factory=list)


def part_statuses(
    scorer: Scorer,
    student: str,
    name: str,
    variant: Variant,
    history: Sequence[Submission],
    *,
    shows_verdicts: bool,
) -> dict[str, PartStatus]:
    """`history` is the student's, for any problems."""
    history = [submission for submission in history if submission.problem == name]
    answers = {
        p.id: tuple(s.answers[p.id] for s in history if p.id in s.answers) for p in variant.parts
    }
    present = {part: texts[-1] for part, texts in answers.items() if texts}
    told = {part.id for part in variant.parts if shows_verdicts or _is_told_early(variant, part)}
    is_marked = told and present
    typed = {part.id: present.get(part.id, "") for part in variant.parts}
    scorer = scorer.with_work(student, (submission.on_earlier_sheet for submission in history))
    marks = scorer.problem(student, name, variant, typed) if is_marked else []
    right = {m.part for m in marks if m.verdict == CORRECT and m.score == m.out_of}
    found = {}
    for part in variant.parts:
        limit = _limit(scorer, student, name, part, shows_verdicts=shows_verdicts)
        used = sum(part.id in submission.counted for submission in history)
        left = None if limit is None else max(limit - used, 0)
        is_choice = isinstance(part.key, StepKey) and part.key.step == REDUNDANTS
        is_told = part.id in told
        is_right = is_told and part.id in right
        found[part.id] = PartStatus(answers[part.id], left, is_right, is_choice, is_told)
    return found


def _limit(
    scorer: Scorer, student: str, name: str, part: Part, *, shows_verdicts: bool
) -> int | None:
    extra, usual = scorer.overrides.extra_attempts, scorer.policy.web.max_attempts
    own = extra.get((student, name, part.id), 0)
    # With a verdict after each try, any letter could be found by elimination. So only an extra
    # attempt that names this part counts.
    if part.options and shows_verdicts:
        return 1 + own
    wider = extra.get((student, name, ""), 0) + extra.get((student, "", ""), 0)
    return None if usual is None else usual + own + wider


def has_extra_attempts(scorer: Scorer, student: str, name: str) -> bool:
    granted = scorer.overrides.extra_attempts.items()
    return any(n and key[0] == student and key[1] in ("", name) for key, n in granted)


def can_retry(scorer: Scorer, student: str, name: str, history: Sequence[Submission]) -> bool:
    """Whether they have an attempt left by which the problem could earn more."""
    variant = scorer.variants(student)[name]
    parts = part_statuses(scorer, student, name, variant, history, shows_verdicts=True)
    # Opened steps can lift the cap, so they matter while any result is wrong.
    if all(parts[p.id].is_right for p in variant.parts if not p.is_opened):
        return False
    return not all(status.is_finished for status in parts.values())


def _is_told_early(variant: Variant, part: Part) -> bool:
    """While verdicts are hidden, an opened step has one only if it cannot test a result."""
    if not (part.is_opened and isinstance(part.key, StepKey)):
        return False
    if part.key.step == DISPLACEMENT:
        return not any(result.released for result in variant.results)
    return part.key.step in (DEGREE, REDUNDANTS)


def accept_answers(
    scorer: Scorer,
    name: str,
    variant: Variant,
    before: Mapping[str, PartStatus],
    typed: Mapping[str, str],
    *,
    shows_verdicts: bool = False,
) -> AcceptedAnswers:
    found, policy = AcceptedAnswers(), scorer.policy.problems[name]
    present = {part: status.answers[-1] for part, status in before.items() if status.answers}
    for part in variant.parts:
        text, status = typed.get(part.id, "").strip(), before[part.id]
        if not text or status.answers[-1:] == (text,) or (status.is_right and not status.is_choice):
            continue
        # Only answers that are taken count as the other steps: the rest would be free guesses.
        others = scorer.meant(name, present | found.answers)
        box = Box(variant, part, policy, others, are_judged=shows_verdicts)
        if accepted := scorer.acceptance(name, part.id, text):
            is_readable = accepted.read_as is None or not box.fault(accepted.read_as)
        else:
            is_readable = not box.refusal(text)
        if not is_readable:
            continue
        if any(box.is_same_value(text, earlier) for earlier in status.answers):
            found.answers[part.id] = text
        elif status.attempts_left != 0:
            found.answers[part.id] = text
            found.counted.append(part.id)
    return found


@dataclass(frozen=True)
class Box:
    """Reads what is typed for one part, with no word on whether it is right."""

    variant: Variant
    part: Part
    policy: ProblemPolicy
    others: Mapping[str, str] = field(default_factory=dict)
    """The answers to the problem's other parts, beside which a step is read."""
    are_judged: bool = False
    """Whether the student is told the verdicts on those."""

    @property
    def rules(self) -> Rules:
        return self.policy.of_part(self.part.id).rules

    def _step(self, text: str) -> WrittenStep:
        return read_step(
            self.variant, self.part, text, self.others, self.policy, are_judged=self.are_judged
        )

    def refusal(self, text: str) -> str:
        """The reason not to take the text, if there is one."""
        if not self.part.is_step:
            key, rules = self.part.key.without_secrets(text, self.rules)
            return key.refusal(text, rules)
        try:
            self._step(text)
        except AnswerError as error:
            return error.message
        return ""

    def fault(self, text: str) -> str:
        """As `refusal`, but only for what marking cannot read either."""
        if self.part.is_step:
            return self.refusal(text)
        judgement = self.part.key.judge(text, self.rules)
        return judgement.message if judgement.verdict == INVALID else ""

    def latex(self, text: str) -> str:
        """Of a text that is not refused."""
        if self.part.is_step:
            return self._step(text).latex
        key, rules = self.part.key.without_secrets(text, self.rules)
        return key.preview(text, rules)

    def is_same_value(self, text: str, earlier: str) -> bool:
        if not self.part.is_step:
            return _is_same_value(text, earlier, self.part, self.rules)
        try:
            return repeats(self._step(text), self._step(earlier))
        except AnswerError:
            return False


def _is_same_value(text: str, earlier: str, part: Part, rules: Rules) -> bool:
    """In value, however it is written. A text with a further reading is a further guess."""
    new = part.key.judge(text, rules)
    old = part.key.judge(earlier, rules)
    if new.answer is None or old.answer is None:
        return bool(new.read_as) and new.read_as == old.read_as
    return all(
        expression_key(part).matching(old.answer, reading.value, rules, exact=True)
        for reading in new.answer.readings
    )
