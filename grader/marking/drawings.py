"""Drawn diagrams beside the student's other answers: their own reactions, and their own shear."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from grader.answers.base import INCORRECT, Fault, Judgement
from grader.answers.diagrams.diagram_key import DiagramKey
from grader.answers.diagrams.drawing import Drawing, Point
from grader.answers.diagrams.outline import (
    CONSTANT,
    CURVED,
    NEGATIVE,
    POSITIVE,
    STRAIGHT,
    Function,
    Stretch,
    outline_of,
)
from grader.answers.diagrams.principles import SLOPE_AND_SHEAR, SLOPE_WORDS, stretch_name
from grader.answers.rules import Rules
from grader.course.policy import ProblemPolicy
from grader.course.variant import FollowRule, Part, Variant
from grader.errors import AnswerError
from grader.expressions.evaluation import evaluate
from grader.expressions.exactness import is_inexact
from grader.expressions.tree import Formula
from grader.expressions.units import Quantity
from grader.marking.follow_through import EarlierAnswers
from grader.marking.steps.solved_structure import function_of


def followed_drawing(
    part: Part, typed: str, rules: Rules, earlier: EarlierAnswers
) -> tuple[FollowRule, Judgement] | None:
    """The diagram judged by the student's own forces, in the way that serves it best."""
    key, best = part.key, None
    if not isinstance(key, DiagramKey):
        return None
    drawn = key.read(typed, rules)
    for rule in earlier.usable_rules(part, rules):
        readings = {name: earlier.carried(name, rules).value for name in rule.sources}
        with suppress(ArithmeticError, LookupError, ValueError):
            right = [_outline(key, rule, readings, {**earlier.givens, **p}) for p in key.points]
            is_rounded = any(isinstance(v, Quantity) or is_inexact(v) for v in readings.values())
            judgement = key.compared(drawn, right, rules, is_rounded=is_rounded)
            if best is None or judgement.share > best[1].share:
                best = rule, judgement
    return best


def _outline(
    key: DiagramKey, rule: FollowRule, readings: Mapping[str, Quantity | Formula], point: Point
) -> list[Stretch]:
    values = {name: float(value) for name, value in point.items()}
    for name, reading in readings.items():
        exact = reading.value if isinstance(reading, Quantity) else evaluate(reading, point)
        values[name] = float(exact)

    def of(text: str) -> Function:
        function = function_of(text)
        return lambda x: function({**values, "x": x})

    curves = zip(rule.formula.split(";"), key.ends(point), strict=True)
    return outline_of([(of(text), *ends) for text, ends in curves])


def with_slope_faults(
    variant: Variant,
    part: Part,
    judgement: Judgement,
    typed: Mapping[str, str],
    policy: ProblemPolicy,
) -> Judgement:
    """A wrong moment diagram is also told where it contradicts the student's own shear."""
    key = part.key
    if not (
        isinstance(key, DiagramKey) and key.component == "M" and judgement.verdict == INCORRECT
    ):
        return judgement
    for other in variant.parts:
        shear = other.key
        if not isinstance(shear, DiagramKey) or (shear.component, shear.members) != (
            "V",
            key.members,
        ):
            continue
        with suppress(AnswerError):
            own = shear.read(typed.get(other.id, ""), policy.of_part(other.id).rules)
            moment = key.read(typed[part.id], policy.of_part(part.id).rules)
            slopes = tuple(_slope_faults(key, own, moment)) if judgement.faults else ()
            return replace(
                judgement, faults=(*judgement.faults[:1], *slopes, *judgement.faults[1:])
            )
    return judgement


def _slope_faults(key: DiagramKey, shear: Drawing, moment: Drawing) -> Iterator[Fault]:
    for segment, v, m in zip(key.segments, shear.stretches[0], moment.stretches[0], strict=True):
        signs = {v.first.sign, v.last.sign} - {0}
        is_known = m.first.value is not None and m.last.value is not None
        rise = (m.last.value or 0.0) - (m.first.value or 0.0)
        goes_against = (
            is_known
            and signs in ({1}, {-1})
            and not v.zeros
            and rise * sum(s or 0 for s in signs) <= 0
        )
        change = (
            0.0 if v.last.value is None or v.first.value is None else v.last.value - v.first.value
        )
        shapes = {CONSTANT: (CONSTANT, STRAIGHT), STRAIGHT: (POSITIVE if change < 0 else NEGATIVE,)}
        is_judged = m.shape not in ("", CURVED) and (
            v.shape == CONSTANT or (v.shape == STRAIGHT and change)
        )
        if goes_against or (is_judged and m.shape not in shapes[v.shape]):
            words = SLOPE_WORDS.format(place=f"${''.join(segment)}$")
            yield Fault(SLOPE_AND_SHEAR, stretch_name(segment), words)
