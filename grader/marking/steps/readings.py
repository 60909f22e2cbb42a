"""Reads one step beside the others, without letting on whether it is right."""

from collections.abc import Mapping

from grader.answers.base import INVALID
from grader.answers.step_key import DISPLACEMENT, EQUATION, REDUNDANTS, StepKey
from grader.answers.step_reading import WrittenStep, read_value
from grader.course.policy import ProblemPolicy
from grader.course.variant import Part, Variant
from grader.errors import AnswerError
from grader.expressions import dimensions as dim
from grader.marking.steps.choice import choice_of, named_choice
from grader.marking.steps.displacements import read_displacement
from grader.marking.steps.methods import working_of
from grader.marking.steps.solved_structure import solved_structures


def read_step(
    variant: Variant,
    part: Part,
    text: str,
    others: Mapping[str, str],
    policy: ProblemPolicy,
    *,
    are_judged: bool,
) -> WrittenStep:
    """Raises AnswerError where marking would find it invalid for a reason that is no verdict.

    `are_judged` says that the student is told the verdicts on the `others`. If not, only their
    presence and the names that they choose may count.
    """
    key = part.key
    assert isinstance(key, StepKey)
    if key.step == DISPLACEMENT:
        return _displacement(variant, part, text, others, policy)
    is_blind = key.step == EQUATION and not are_judged
    if is_blind:
        given = (p for p in variant.parts if others.get(p.id, "").strip() or p.id == REDUNDANTS)
        others = {p.id: p.key.text() for p in given if p.is_step}
    working = working_of(variant, {**others, part.id: text}, policy)
    assert working is not None
    judgement = working.judgements[part.id]
    # Beside the key's displacements, a denominator could be used to try out values for them.
    if judgement.verdict == INVALID and not (is_blind and judgement.code == "undefined"):
        raise AnswerError(judgement.code, judgement.message)
    return working.written.get(part.id) or key.read(text, policy.of_part(part.id).rules)


def _displacement(
    variant: Variant, part: Part, text: str, others: Mapping[str, str], policy: ProblemPolicy
) -> WrittenStep:
    key, rules, solution = part.key, policy.of_part(part.id).rules, variant.solution
    assert isinstance(key, StepKey) and solution is not None
    choice = choice_of(variant) if solution.is_prescribed else named_choice(variant, others)
    if choice and len(choice.names) == len(solution.redundants):
        structure = solved_structures(variant)[0]
        written, dimension, _ = read_displacement(key, text, rules, structure, choice.names)
    else:
        # Marking takes the choice that the answers fit best, so its refusals would be verdicts.
        dimension = dim.LENGTH / dim.FORCE if key.indices[1] else dim.LENGTH
        written = read_value(key.vocabulary, text, rules, dimension)
    if len({q.value for q in written.quantities if q.dimension == dimension}) > 1:
        raise AnswerError("two-values", "This has two values. Add brackets to show which you mean.")
    return written


def repeats(new: WrittenStep, old: WrittenStep) -> bool:
    """Whether it makes no guess that the old one did not. A further reading is a further guess."""
    if new.conditions and new.text != old.text:
        return False
    return (
        (new.names, new.direction) == (old.names, old.direction)
        and {*new.formulas} <= {*old.formulas}
        and {*new.quantities} <= {*old.quantities}
        and all(map(repeats, new.conditions, old.conditions))
    )
