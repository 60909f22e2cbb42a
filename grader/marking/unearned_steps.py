"""The answers that agree with the key or with earlier steps, but rest on no work."""

from collections.abc import Mapping

from grader.answers.base import CORRECT, Judgement
from grader.answers.step_key import DEGREE
from grader.course.diagnoses import GENERAL_FORM, INVENTED
from grader.errors import listed
from grader.expressions.printer import name_latex
from grader.marking.diagnosis import Diagnosis
from grader.marking.origins import Origins
from grader.marking.steps.statics_alone import needs_equations
from grader.marking.steps.working import Working, is_zero


def unearned_steps(
    working: Working, origins: Origins, judgements: Mapping[str, Judgement]
) -> dict[str, Diagnosis]:
    """Each with the reason. There are none once the student is seen to have used the method."""
    general = [name for name in working.general if working.is_credited(name)]
    is_invented = len(working.unexplained) > len(working.shown)
    if not (general or is_invented):
        return {}
    results = _Results(working, origins, judgements)
    if results.show_use():
        return {}
    # One result among many may follow from invented steps by chance.
    echoes = {**working.echoes, **({} if results.are_carried else results.from_steps)}
    found = {
        name: Diagnosis(INVENTED, listed(f"${name_latex(source)}$" for source in sources))
        for name, sources in echoes.items()
        if is_invented and working.shown.isdisjoint(sources)
    }
    return found | dict.fromkeys(general, Diagnosis(GENERAL_FORM))


class _Results:
    """What the answers to the problem's own parts say of the steps."""

    def __init__(
        self, working: Working, origins: Origins, judgements: Mapping[str, Judgement]
    ) -> None:
        self.working, self.judgements = working, judgements
        parts = [part for part in working.variant.results if part.quantity != DEGREE]
        answers = {part.id: found for part in parts if (found := judgements[part.id].answer)}
        # A letter or a zero can be guessed.
        told = [part for part, answer in answers.items() if not is_zero(answer.readings[0])]
        right = (part for part in parts if judgements[part.id].verdict == CORRECT)
        self.has_right = any(part.id in told or part.key.is_drawn for part in right)
        wrong = [part for part in told if part in origins.diagnoses]
        rules = {part: origins.followed[part] for part in wrong if part in origins.followed}
        self.from_steps = {
            part: rule.sources for part, rule in rules.items() if working.keys.keys() & rule.sources
        }
        worked: set[str] = set()
        by_statics: set[str] = set()
        answered = [part for part in parts if part.id in answers]
        for n, part in enumerate(answered):
            if part.id not in wrong:
                continue
            rule, diagnosis = rules.get(part.id), origins.diagnoses[part.id]
            if diagnosis and (diagnosis.code == "sign" or (diagnosis.shows_working and not rule)):
                worked.add(part.id)
            elif rule:
                is_own = part.id in self.from_steps or not worked.isdisjoint(rule.sources)
                is_own = is_own or needs_equations(working, part, answered[:n])
                (worked if is_own else by_statics).add(part.id)
        # Statics from a guess uses no step, so it counts neither for the student nor against.
        self.are_carried = 2 * len(worked) >= len(wrong) - len(by_statics) > 0
        self.has_slip = any(part not in rules for part in worked)

    def show_use(self) -> bool:
        working = self.working
        if self.has_right or all(own.verdict == CORRECT for own in self.judgements.values()):
            return True
        if working.applied and len(working.unexplained) <= len(working.shown | working.applied):
            return True
        has_work = bool(working.shown or self.has_slip or self.from_steps)
        return self.are_carried and has_work and not working.guess
