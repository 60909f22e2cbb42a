"""From a problem and a seed to the frozen record of one variant."""

from itertools import islice

from grader.bank.drawing import Draw, plausible_draws
from grader.bank.follow_rules import follow_rules
from grader.bank.keys import key_of
from grader.bank.mistakes import Slip, numeric_mistakes, slips, symbolic_mistakes
from grader.bank.problem import Problem
from grader.bank.wording import Wording
from grader.course.rules import Rules
from grader.course.variant import Part, Variant
from grader.expressions.printing import to_text

DEFAULT_TOLERANCE = float(Rules().tolerance)
REDRAWS = 6
# Room for a student's rounding on both sides of the tolerance.
_PREFERRED_DISTANCE = 2.5

Slips = dict[str, list[Slip]]


def draw_variant(
    problem: Problem,
    seed: int,
    form: str = "numeric",
    units: str = "si",
    *,
    unit_shown: bool = False,
    tolerance: float = DEFAULT_TOLERANCE,
) -> Variant:
    """Of a few draws, the first in which the fewest likely mistakes come close to the key."""
    draws = plausible_draws(problem, form, units, seed)
    if form == "symbolic":
        return variant_of(next(draws))
    tried: list[tuple[int, Draw, Slips]] = []
    for draw in islice(draws, REDRAWS):
        found = slips(draw)
        distances = (slip.distance for each in found.values() for slip in each)
        tried.append(
            (sum(each < _PREFERRED_DISTANCE * tolerance for each in distances), draw, found)
        )
        if not tried[-1][0]:
            break
    _, draw, found = min(tried, key=lambda each: each[0])
    return variant_of(draw, found, unit_shown=unit_shown, tolerance=tolerance)


def variant_of(
    draw: Draw,
    found: Slips | None = None,
    *,
    unit_shown: bool = False,
    tolerance: float = DEFAULT_TOLERANCE,
) -> Variant:
    shape, wording, numeric = draw.shape, Wording(draw), draw.form == "numeric"
    keys = {each.spec.id: key_of(draw, each, unit_shown=unit_shown) for each in draw.questions}
    found = found or (slips(draw) if numeric else {})
    follows = follow_rules(draw)
    parts = tuple(
        Part(
            id=question.spec.id,
            prompt=wording.prompt(question),
            quantity=("-" if question.sign < 0 else "") + question.asked.key,
            key=keys[question.spec.id],
            weight=question.spec.weight,
            mistakes=(
                numeric_mistakes(draw, question, found[question.spec.id], tolerance)
                if numeric
                else symbolic_mistakes(draw, question)
            ),
            follows=follows[question.spec.id],
        )
        for question in draw.questions
    )
    return Variant(
        problem=shape.problem.id,
        title=shape.problem.title,
        form=draw.form,
        units=draw.units,
        statement=wording.statement(),
        parts=parts,
        structure=shape.data,
        define={name: to_text(formula) for name, formula in shape.conditions.define},
        assume=tuple(map(str, shape.conditions.assume)),
        signed=tuple(sorted(shape.conditions.signed)),
        values=draw.printed if numeric else {},
        proportions={} if numeric else draw.printed,
        crossing=shape.problem.crossing,
        method=shape.problem.method,
        redundants=shape.problem.redundants,
    )
