"""From a problem and a seed to the frozen record of one variant."""

import random
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import islice

from grader.answers.base import Key
from grader.answers.formula_key import FormulaKey
from grader.answers.function_key import FunctionKey
from grader.answers.number_key import NumberKey
from grader.answers.rules import Rules
from grader.bank.derived.answer_keys import design_of, key_of
from grader.bank.derived.changed_rules import changed_rules
from grader.bank.derived.design_steps import rests_on, row_steps
from grader.bank.derived.drawing_keys import drawing_key, drawing_prompt
from grader.bank.derived.follow_rules import follow_rules
from grader.bank.derived.function_keys import function_key, function_mistakes
from grader.bank.derived.later_rules import later_rules, multiple_of, summed_results
from grader.bank.derived.method_mistakes import with_method_mistakes
from grader.bank.derived.mistakes import (
    MistakeEffect,
    mistake_effects,
    mistaken_formulas,
    numeric_mistakes,
    symbolic_mistakes,
)
from grader.bank.derived.questions import Question, blamed_on
from grader.bank.derived.steps import steps_of
from grader.bank.derived.variant_text import VariantText
from grader.bank.draws.draw import Draw, plain_draw, plausible_draws
from grader.bank.draws.kept_draw import Keeper
from grader.bank.files.problem import Problem
from grader.bank.options.choices import with_options, with_sketches, with_values
from grader.bank.options.exchanges import exchanged_values
from grader.bank.options.mistake_sketches import given_curve, sketches
from grader.bank.options.worded_options import offered_rows, with_own_options, with_rows
from grader.bank.steps.terms import with_terms
from grader.course.problem_version import ProblemVersion
from grader.course.variant import FORMULA, Part, Variant
from grader.errors import InputError, suggestion
from grader.expressions.printer import to_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import Symbol, substitute, symbols_in
from grader.mechanics.quantity_ref import QuantityKind

DEFAULT_TOLERANCE = float(Rules().tolerance)
REDRAWS = 6
# Room for a student's rounding on both sides of the tolerance.
_PREFERRED_DISTANCE = 2.5

Effects = dict[str, list[MistakeEffect]]


@dataclass(frozen=True)
class History:
    """What a student has had of a problem that is being corrected."""

    variant: Variant | None = None
    problem: Problem | None = None
    """The one that `variant` was drawn from."""
    past: tuple[tuple[str, Variant | None], ...] = ()
    """Oldest first, each after the digest of its givens. Older releases have only that."""


def draw_variant(
    problem: Problem,
    seed: int,
    form: str = "numeric",
    units: str = "si",
    *,
    choice: Collection[str] = (),
    unit_shown: bool = False,
    tolerance: float = DEFAULT_TOLERANCE,
    history: History | None = None,
) -> Variant:
    """Of a few draws, the first in which the fewest likely mistakes come close to the key.

    `choice` names the parts that are multiple choice; `*` or the form `choice` means all.
    A draw and options in the student's `history` come before any such preference.
    """
    if form == "choice":
        form, choice = problem.forms[0], "*"
    freeze = partial(variant_of, seed=seed, unit_shown=unit_shown, tolerance=tolerance)
    if history and (draw := _kept(Keeper(problem, form, units, seed), history, freeze)):
        variant = freeze(draw)
    else:
        draw, found = _telling_draw(plausible_draws(problem, form, units, seed), tolerance)
        variant = freeze(draw, found)
    variant = _as_choice(variant, draw, choice, seed) if choice else variant
    if history:
        givens = ProblemVersion.of(variant).givens
        same = [old for own, old in reversed(history.past) if own == givens]
        for old in filter(None, (history.variant, *same)):
            variant = _with_options_of(old, variant)
    return variant


def _telling_draw(draws: Iterable[Draw], tolerance: float) -> tuple[Draw, Effects]:
    tried: list[tuple[int, Draw, Effects]] = []
    for draw in islice(draws, REDRAWS):
        found = mistake_effects(draw) if draw.form == "numeric" else {}
        distances = (effect.distance for effects in found.values() for effect in effects)
        tried.append((sum(d < _PREFERRED_DISTANCE * tolerance for d in distances), draw, found))
        if not tried[-1][0]:
            break
    return min(tried, key=lambda attempt: attempt[0])[1:]


def _kept(keeper: Keeper, history: History, freeze: Callable[[Draw], Variant]) -> Draw | None:
    """The oldest sheet that the problem offers wins, so that any undo brings the same one back."""
    present = history.variant
    for givens, old in history.past:
        if old or (present and ProblemVersion.of(present).givens == givens):
            draws: Iterable[Draw | None] = [keeper.same(own) for own in (old or present,) if own]
        else:
            draws = keeper.first_draws()
        for draw in filter(None, draws):
            if ProblemVersion.of(freeze(draw)).givens == givens:
                return draw
    return keeper.nearest(present, history.problem) if present else None


def _with_options_of(earlier: Variant, variant: Variant) -> Variant:
    """A part keeps its options while the right one is the same, so that letters still fit."""
    old_parts, parts = {part.id: part for part in earlier.parts}, []
    for part in variant.parts:
        old = old_parts.get(part.id, part)
        was, right = old.right_option, part.right_option
        if (
            was
            and right
            and not (was.text or right.text)
            and (was.value, was.sketch) == (right.value, right.sketch)
        ):
            part = replace(part, key=old.key, options=old.options, mistakes=old.mistakes)
        parts.append(part)
    return replace(variant, parts=tuple(parts))


def plain_variant(problem: Problem, values: Mapping[str, str], units: str) -> Variant:
    """Unmirrored and with no multiples: in the problem's own symbols, or with these values."""
    return variant_of(plain_draw(problem, values, units))


def variant_of(
    draw: Draw,
    found: Effects | None = None,
    *,
    seed: int = 0,
    unit_shown: bool = False,
    tolerance: float = DEFAULT_TOLERANCE,
) -> Variant:
    shape, problem, text = draw.shape, draw.shape.problem, VariantText(draw)
    numeric = draw.form == "numeric"
    found = found or (mistake_effects(draw) if numeric else {})
    follows, parts = follow_rules(draw), []
    rows = offered_rows(draw, random.Random(f"{problem.id} {seed} rows")) if draw.rows else ()
    for question in draw.questions:
        spec = question.spec
        part = Part(
            id=spec.id,
            prompt=text.prompt(question),
            quantity=_quantity(question),
            key=_key(draw, question, unit_shown),
            weight=spec.weight,
            released=spec.released,
            steps=steps_of(draw, question),
            rests_on=rests_on(draw, question),
            in_terms_of=tuple((own.spec.id, _quantity(own)) for own in question.redundants),
            multiple_of=multiple_of(draw, question),
            sum_of=summed_results(draw, question),
        )
        if spec.options:
            parts.append(with_own_options(part, spec, text.context, _generator(draw, seed, part)))
        elif spec.table:
            parts.append(with_rows(replace(part, steps=tuple(row_steps(draw, rows))), draw, rows))
        elif not question.is_sketch:
            if isinstance(part.key, FunctionKey):
                formulas, rules = mistaken_formulas(draw, question), Rules(Fraction(tolerance))
                mistakes = function_mistakes(draw, question, part.key, formulas, rules)
            elif numeric:
                mistakes = numeric_mistakes(draw, question, found[spec.id], tolerance)
            else:
                mistakes = symbolic_mistakes(draw, question)
            own = (*follows[spec.id], *later_rules(draw, question, rows))
            own += tuple(changed_rules(draw, question))
            parts.append(replace(part, mistakes=mistakes, follows=own))
        elif question.kind is QuantityKind.DRAWING:
            with blamed_on(spec):
                key = drawing_key(draw, question)
            prompt = drawing_prompt(part.prompt, key)
            parts.append(replace(part, prompt=prompt, key=key, follows=follows[spec.id]))
        elif drawn := sketches(draw, question, generator := _generator(draw, seed, part)):
            parts.append(with_sketches(part, *drawn, generator))
    variant = Variant(
        problem=problem.id,
        title=problem.title,
        form=draw.form,
        units=draw.units,
        statement=text.statement(),
        parts=tuple(parts),
        structure=None if problem.is_curve else shape.data,
        define={name: to_text(formula) for name, formula in shape.conditions.define},
        assume=tuple(map(str, shape.conditions.assume)),
        signed=tuple(sorted(shape.conditions.signed)),
        values=draw.printed if numeric else {},
        proportions={} if numeric else draw.printed,
        crossing=problem.crossing,
        method=problem.method,
        redundants=problem.redundants,
        design=design_of(draw),
        curve=given_curve(draw) if problem.is_curve else None,
        assumed=problem.assumed if numeric else (),
        has_usual_names=problem.reading_version > 2,
        hints=tuple((step, hint.render(text.context)[0]) for step, hint in problem.hints),
    )
    if picture := problem.picture:
        image = picture.images[picture.mirrored if shape.is_mirrored else picture.file]
        variant = replace(variant, picture=image, picture_words=picture.alt.render(text.context)[0])
    return with_terms(with_method_mistakes(variant, tolerance), draw)


def _key(draw: Draw, question: Question, unit_shown: bool) -> Key:
    if question.is_sketch:
        return NumberKey("")
    if question.has_variables and draw.form == "numeric":
        return function_key(draw, question)
    return key_of(draw, question, unit_shown)


def _quantity(question: Question) -> str:
    """A plain result key only if the answer is that result."""
    name = ("-" if question.sign < 0 else "") + question.asked.key
    if question.results and question.size:
        keys = {stand_in: Symbol(asked.key) for stand_in, asked in question.results}
        name = FORMULA + to_text(substitute(question.size, keys))
    if question.redundants:
        return f"{name} in terms of {', '.join(own.spec.id for own in question.redundants)}"
    for symbol, grows in question.spec.limit:
        name += f" as {symbol} goes to {'infinity' if grows else '0'}"
    if question.spec.plot:
        return f"{name} against {question.spec.plot.against}"
    if question.goal:
        return f"{name} that meets a condition"
    changes = ", ".join(f"{symbol} = {to_text(value)}" for symbol, value in question.when.items())
    return f"{name} when {changes}" if changes else name


def _generator(draw: Draw, seed: int, part: Part) -> random.Random:
    return random.Random(f"{draw.shape.problem.id} {draw.form} {draw.units} {seed} {part.id}")


def check_choice(problem: Problem, choice: Collection[str]) -> None:
    ids = [part.id for part in problem.parts]
    for name in choice:
        if name != "*" and name not in ids:
            raise InputError(f"'{name}' is not a part of {problem.id}. {suggestion(name, ids)}")


def _as_choice(variant: Variant, draw: Draw, choice: Collection[str], seed: int) -> Variant:
    # Only where half the variants are mirror images is either sign as likely as the other.
    either_sign = {
        question.spec.id
        for question in draw.questions
        if draw.shape.problem.mirror
        and question.asked.turns_in_a_mirror
        and question.kind in (QuantityKind.REACTION, QuantityKind.MOVEMENT, QuantityKind.SECTION)
        and question.runs_right
    }
    problem, dimensions = draw.shape.problem, {}
    if draw.form == "symbolic" and problem.reading_version > 3:
        keys = (
            parse_formula(p.key.reference) for p in variant.parts if isinstance(p.key, FormulaKey)
        )
        dimensions = {n: problem.dimensions[n] for n in symbols_in(*keys) & {*problem.dimensions}}
    sizes = {name: float(draw.values[name]) for name in dimensions.keys() & draw.values.keys()}

    def chosen(part: Part) -> Part:
        generator = _generator(draw, seed, part)
        if sizes and (values := exchanged_values(part, dimensions, sizes, generator)):
            return with_values(part, values, generator)
        return with_options(part, generator, either_sign=part.id in either_sign)

    parts = (
        chosen(part)
        if not (part.options or part.key.is_drawn) and ("*" in choice or part.id in choice)
        else part
        for part in variant.parts
    )
    return replace(variant, parts=tuple(parts))
