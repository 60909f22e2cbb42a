"""The help that one student has had with one problem, and the help that is on offer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from markupsafe import Markup

from grader.answers.step_key import DEGREE, REDUNDANTS
from grader.course.help import LINE, OPENING, Help
from grader.course.submissions import Submission
from grader.course.variant import Part
from grader.marking.attempts import PartStatus
from grader.marking.marks import shares_of_points
from grader.marking.steps.choice import Choice, choice_of, named_choice
from grader.publishing.hints.names import IDEA, METHOD, hint_names, needs_choice
from grader.publishing.pages import macro, released_html
from grader.web.locks import MARKING, SOLVING
from grader.web.statement_cache import StatementCache
from grader.web.visits import Visit

_CHOOSE_FIRST = "The next hint is for your own redundants, so submit a valid choice first."
_GIVES_AWAY = "The next hint is held back for now, as it would give an answer that is still marked."


@dataclass(frozen=True)
class _Written:
    html: Markup
    shows: tuple[str, ...]
    answers: tuple[tuple[str, str], ...]
    """The problems' own parts that it gives away, each after its problem's name."""


@dataclass(frozen=True)
class StepHints:
    shown: Sequence[Markup] = ()
    next: Help | None = None
    """The hint that they can take now."""
    forfeits: Sequence[str] = ()
    """The marked steps that it would show."""
    withheld: str = ""

    @property
    def token(self) -> str:
        """Names the next hint, with all that the student agrees to by taking it."""
        return "|".join([self.next.kind, *self.next.choice, *self.forfeits]) if self.next else ""


class ProblemHelp:
    def __init__(self, visit: Visit, name: str, history: Sequence[Submission]) -> None:
        self.visit, self.name, self.history = visit, name, history
        self.variant, self.statuses = visit.variant(name), visit.statuses(name, history)
        self.taken = visit.scorer.help_of(visit.student.id, name)
        self.answers = visit.scorer.meant(name, _present(self.statuses))
        self.steps = [part for part in self.variant.parts if part.is_step]
        self.is_guided = visit.shows_verdicts or self.taken.opened is not None
        """Whether hints and mechanisms show. They would give away a marked step's verdict."""

    def _record(
        self,
        kind: str,
        step: str = "",
        choice: tuple[str, ...] = (),
        cost: Fraction = Fraction(0),
        shows: tuple[str, ...] = (),
    ) -> Help:
        visit = self.visit
        student, revision = visit.student.id, visit.revisions.latest
        return Help(student, self.name, kind, visit.time, step, choice, cost, shows, revision)

    @cached_property
    def opening(self) -> Help | None:
        """The opening of the steps, if that is on offer."""
        visit, cost = self.visit, self.visit.served.policy.web.steps_cost
        if cost is None or self.steps or not visit.is_open:
            return None
        if all(status.is_right for status in self.statuses.values()):
            return None
        # Working that is copied from a solution must not lift the cap.
        if all(status.is_finished for status in self.statuses.values()):
            shown = visit.disclosures(visit.marks(self.history), self.history)
            if shown[self.name].shows_key:
                return None
        if not visit.served.statements.can_open(visit.student.id, self.name):
            return None
        # There is a box for each redundant's equation, which tells the degree.
        shows = tuple(part.id for part in self.variant.parts if part.quantity == DEGREE)
        return self._record(OPENING, cost=cost, shows=shows)

    @cached_property
    def named(self) -> Choice | None:
        with MARKING:
            return named_choice(self.variant, self.answers)

    def figure(self) -> Markup:
        """The released structure, for the choice that they submitted."""
        if self.named is None:
            return Markup()
        with SOLVING, MARKING:
            return released_html((self.variant, self.named, self.is_guided))

    @cached_property
    def _choice(self) -> Choice | None:
        """The key's, if they have no choice to make or no attempt left at it."""
        if self.named and self.named.is_valid:
            return self.named
        if REDUNDANTS in self.statuses and not self.statuses[REDUNDANTS].is_locked:
            return None
        with MARKING:
            return choice_of(self.variant)

    def hints(self, part: Part) -> StepHints:
        if not (part.is_step and self.is_guided and self.visit.served.policy.web.hints):
            return StepHints()
        had = {(own.kind, own.choice) for own in self.taken.taken if own.step == part.id}
        can_take = self.visit.is_open and not self.statuses[part.id].is_right
        shown: list[Markup] = []
        for kind in hint_names(self.variant, part):
            choice = self._choice if needs_choice(part, kind) else None
            names = choice.names if choice else ()
            if (kind, names) not in had and not can_take:
                continue
            if needs_choice(part, kind) and choice is None:
                return StepHints(shown, withheld=_CHOOSE_FIRST)
            is_new = (kind, names) not in had
            if is_new and kind in (IDEA, METHOD):
                return StepHints(shown, self._record(kind, part.id, names))
            written = self._written(part, kind, choice)
            answers = [*written.answers, *(self._added_up(written.shows) if is_new else ())]
            if any(self._is_marked(*answer) for answer in answers):
                if kind == LINE:
                    return StepHints(shown, withheld=_GIVES_AWAY)
            elif is_new:
                offer = self._record(kind, part.id, names, shows=written.shows)
                forfeits = [step for step in written.shows if self._is_marked(self.name, step)]
                return StepHints(shown, offer, forfeits)
            else:
                shown.append(written.html)
        return StepHints(shown)

    def _added_up(self, shows: Sequence[str]) -> list[tuple[str, str]]:
        """The results that these steps would give, together with those that hints have shown."""
        from grader.publishing.hints.giveaways import added_up_by

        before = {step for own in self.taken.taken for step in own.shows}
        with MARKING:
            given = {*added_up_by(before, self.variant)}
            parts = {*added_up_by({*before, *shows}, self.variant)} - given
        return [(self.name, part) for part in parts]

    def _written(self, part: Part, kind: str, choice: Choice | None) -> _Written:
        statements, student = self.visit.served.statements, self.visit.student.id
        with SOLVING, MARKING:
            return _written(statements, student, self.name, part.id, kind, choice)

    def _is_marked(self, name: str, part: str) -> bool:
        """Even without attempts left, as a file can still be handed in."""
        statuses = self.statuses if name == self.name else self.visit.statuses(name, self.history)
        policy = self.visit.scorer.policy.problems[name]
        has_points = bool(shares_of_points(self.visit.variant(name), policy)[part])
        taken = self.visit.scorer.help_of(self.visit.student.id, name).taken
        is_given = any(part in own.shows for own in taken)
        return has_points and not (statuses[part].is_right or is_given)


def _present(statuses: Mapping[str, PartStatus]) -> dict[str, str]:
    return {part: status.answers[-1] for part, status in statuses.items() if status.answers}


@lru_cache(maxsize=4096)
def _written(
    statements: StatementCache, student: str, name: str, step: str, kind: str, choice: Choice | None
) -> _Written:
    from grader.publishing.hints.derived import hint_of  # This loads the solver.
    from grader.publishing.hints.giveaways import answered_by, answered_elsewhere

    variants = statements.release.variants[student]
    variant = statements.opened(student, name) or variants[name]
    hint = hint_of(variant, variant.part(step), kind, choice or choice_of(variant))
    answers: list[tuple[str, str]] = []
    for other in variants if kind not in (IDEA, METHOD) else ():
        if other == name:
            parts = answered_by(hint.blocks, hint.shows, variant)
        else:
            parts = answered_elsewhere(hint.blocks, variants[other])
        answers += ((other, part) for part in parts)
    return _Written(macro("blocks.html.j2", "blocks", hint.blocks), hint.shows, tuple(answers))
