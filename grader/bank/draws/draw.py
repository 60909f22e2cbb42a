"""Draws a shape and round values for it, until they are plausible."""

import math
import random
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import cycle

from grader.bank.derived.questions import Question, blamed_on
from grader.bank.draws.changed_values import as_asked, check_design
from grader.bank.draws.chosen_sizes import Row, rounded, tried_rows
from grader.bank.draws.exclusions import Exclusions
from grader.bank.draws.plausibility import implausibility, largest_sizes
from grader.bank.draws.random_choices import pick
from grader.bank.draws.shape import ExcludedError, Shape, shape_of
from grader.bank.files.problem import Limits, Problem
from grader.bank.files.stand_ins import needs_a_range, symbols_left
from grader.errors import InputError, listed, suggestion
from grader.expressions.conditions import Inequality
from grader.expressions.tree import symbols_in
from grader.expressions.units import parse_quantity
from grader.mechanics.closed_forms import NoFormulaError
from grader.mechanics.design import DesignedSize
from grader.mechanics.quantity_ref import QuantityKind
from grader.mechanics.results import places_of
from grader.mechanics.solution import Solution
from grader.mechanics.solver import not_engaged

MAX_DRAWS = 3000
# Finding that a draw has no answer can take a long search, and then rarely is chance.
_MAX_UNANSWERABLE = 150
_SURVEYED = 100
_ENOUGH = 5
"""Of the surveyed draws, so many must meet the default limits for those to hold."""


@dataclass(frozen=True)
class Draw:
    """In symbolic form the values only set the figure's proportions."""

    shape: Shape
    form: str
    units: str
    printed: Mapping[str, str]
    values: Mapping[str, Fraction]
    """Exactly the printed ones, in newtons and metres, with the defined symbols."""
    solution: Solution
    findings: Mapping[str, DesignedSize] = field(default_factory=dict)
    """The solution for each unknown of a design problem."""
    row_names: Mapping[str, str] = field(default_factory=dict)
    """The row drawn from each table."""
    rows: tuple[Row, ...] = ()
    """Those of a table from which the student chooses, the lightest first."""

    @property
    def chosen_row(self) -> Row:
        return next(row for row in self.rows if row.will_do)

    @cached_property
    def questions(self) -> list[Question]:
        shape, state = self.shape, self.solution.released
        offered = (own for own in shape.questions if self.form in own.spec.forms)
        asked = (as_asked(shape, own, self.form, self.values, state) for own in offered)
        return list(filter(self._can_ask, asked))

    def _can_ask(self, question: Question) -> bool:
        try:
            if question.spec.is_peak:
                places = places_of(self.solution, question.asked, self.values)
                if places[0].start.point or places[0].end:
                    return False
            if question.spec.optional and not question.is_sketch:
                self.answer(question)
            may_lack = self.shape.problem.may_lack_formula(question.spec) and not question.is_sketch
            if self.form == "symbolic" and may_lack:
                question.formula(self.shape.solver)
        except NoFormulaError:
            return False
        return self.shape.can_ask(question)

    def unit(self, parameter: str) -> str:
        return self.shape.problem.parameters[parameter].ranges[self.units].unit

    def answer(self, question: Question) -> Fraction:
        """In the part's own sense."""
        values = self.values
        if question.spec.before_rounding:
            exact = {n: found.before_rounding or found.value for n, found in self.findings.items()}
            values = self.shape.conditions.complete({**values, **exact})
        with blamed_on(question.spec):
            return question.value(self.shape.solver, self.solution.released, values)


def plausible_draws(problem: Problem, form: str, units: str, seed: int) -> Iterator[Draw]:
    """The same seed always gives the same draws. There is at least one, or an error."""
    check_offered(problem, form, units)
    generator = random.Random(seed)
    reasons, unanswerable, drawn = Counter[str](), 0, False
    for _ in range(MAX_DRAWS):
        try:
            yield _draw(problem, form, units, generator)
            drawn = True
        except (ExcludedError, NoFormulaError) as error:
            reasons[error.message.rstrip(".")] += 1
            unanswerable += isinstance(error, NoFormulaError)
            if unanswerable == _MAX_UNANSWERABLE:
                break
    if not drawn:
        excluded = exclusions_of(problem, form, units, problem.limits)
        causes = excluded.causes() or [f"in {n} {reason}" for reason, n in reasons.most_common(3)]
        raise InputError(
            f"none of {reasons.total()} {form} draws in {units.upper()} units is usable: "
            f"{'; '.join(causes)}. {excluded.remedy()}",
            problem.source,
        )


def exclusions_of(problem: Problem, form: str, units: str, limits: Limits) -> Exclusions:
    """Of some draws that 'limits' and 'require' were not applied to."""
    found, generator, lenient = Exclusions(limits), random.Random(0), _lenient(problem)
    for _ in range(_SURVEYED):
        with suppress(ExcludedError, NoFormulaError):
            draw = _draw(lenient, form, units, generator)
            rules = [draw.shape.rewritten(rule) for rule in problem.require]
            values = {**draw.values, **(_answers(draw, rules) if form == "numeric" else {})}
            broken = [f"{rule} does not hold" for rule in rules if rule.is_broken_by(values)]
            idle = not_engaged(draw.solution.structure, draw.solution.released)
            broken += [f"{name} is not engaged" for name in idle if problem.limits.engaged]
            found.add(
                broken, largest_sizes(draw.solution, draw.values) if form == "numeric" else {}
            )
    return found


@lru_cache(maxsize=256)
def _plain(problem: Problem) -> Problem:
    """Always the same object, so that its shape is solved once."""
    parameters = {n: replace(p, symbolic=p.symbolic[:1]) for n, p in problem.parameters.items()}
    return replace(problem, mirror=False, parameters=parameters)


@lru_cache(maxsize=256)
def _lenient(problem: Problem) -> Problem:
    return replace(problem, require=(), limits=replace(problem.limits.lifted(), engaged=False))


def check_offered(problem: Problem, form: str, units: str) -> None:
    form = problem.forms[0] if form == "choice" else form
    if form not in problem.forms:
        raise InputError(f"'{problem.id}' has no {form} form. Use {listed(problem.forms, 'or')}.")
    if form == "numeric" and units not in problem.systems:
        raise InputError(
            f"'{problem.id}' has no '{units}' ranges. Use 'units: {problem.systems[0]}', or add "
            "them to its parameters."
        )


def _draw(problem: Problem, form: str, units: str, generator: random.Random) -> Draw:
    parameters = problem.parameters
    varied = parameters.values() if form == "symbolic" else ()
    choices = tuple((parameter.name, pick(generator, parameter.symbolic)) for parameter in varied)
    shape = shape_of(problem, choices, problem.mirror and generator.random() < 0.5)
    system = units if units in problem.systems else problem.systems[0]
    printed, row_names = _picked(shape, system, generator)
    return replace(draw_with_values(shape, form, system, printed), row_names=row_names)


def _picked(
    shape: Shape, system: str, generator: random.Random
) -> tuple[dict[str, str], dict[str, str]]:
    """The givens as printed, and the name of the row from each table."""
    rows: dict[str, int] = {}
    printed, row_names = {}, {}
    for parameter in map(shape.problem.parameters.__getitem__, shape.free):
        values, table = parameter.ranges[system], parameter.table
        index = rows[table] if table in rows else pick(generator, range(len(values.amounts)))
        printed[parameter.name] = values.text(index)
        if table:
            rows[table], row_names[table] = index, parameter.row_names[system][index]
    return printed, row_names


@lru_cache(maxsize=2048)
def limits_in_force(shape: Shape, units: str) -> Limits:
    """Textbook numbers are often too flexible for a real structure, and their keys still right."""
    limits, generator = shape.problem.limits, random.Random(0)
    eased, usable, within, unanswerable = limits.eased(), 0, 0, 0
    for _ in range(MAX_DRAWS if limits.may_ease else 0):
        printed, _ = _picked(shape, units, generator)
        try:
            draw = draw_with_values(shape, "numeric", units, printed, eased)
            usable += 1
            within += not implausibility(draw.solution, limits, draw.values)
        except (ExcludedError, NoFormulaError) as error:
            unanswerable += isinstance(error, NoFormulaError)
        if within == _ENOUGH or usable == _SURVEYED or unanswerable == _MAX_UNANSWERABLE:
            break
    return eased if within * _SURVEYED < _ENOUGH * usable else limits


def plain_draw(problem: Problem, values: Mapping[str, str], units: str) -> Draw:
    """Unmirrored. With no values, in symbols; otherwise those left out are drawn, and no limit
    or requirement applies to the author's own numbers."""
    for name, text in values.items():
        if name not in problem.parameters or name in (goal.unknown for goal in problem.design):
            raise InputError(f"'{name}' is not a given. {suggestion(name, problem.parameters)}")
        if parse_quantity(text).dimension != problem.dimensions[name]:
            raise InputError(f"{name} is {problem.dimensions[name]}, which '{text}' is not.")
    plain = _plain(problem)
    if not values:
        return next(plausible_draws(plain, "symbolic", units, 0))
    drawn = next(plausible_draws(plain, "numeric", units, 0)).printed
    return draw_with_values(shape_of(_lenient(plain)), "numeric", units, {**drawn, **values})


def draw_with_values(
    shape: Shape, form: str, units: str, printed: Mapping[str, str], limits: Limits | None = None
) -> Draw:
    """The draw with these values, unless the problem excludes it."""
    try:
        given = {name: parse_quantity(text).value for name, text in printed.items()}
        values = shape.conditions.complete(given)
        _check_rules(shape, values)
        values, findings = _designed(shape, form, units, values)
        rows = tried_rows(shape, units, values) if shape.table_goal else ()
        if chosen := next((row.values for row in rows if row.will_do), None):
            values = shape.conditions.complete(values | chosen)
            findings = {name: DesignedSize(value) for name, value in chosen.items()}
            _check_rules(shape, values)
        try:
            solution = shape.solver.solution_for(values)
        except InputError as error:
            raise ExcludedError(error.message) from None
        draw = Draw(shape, form, units, printed, values, solution, findings, rows=rows)
        if form == "symbolic":
            if solution.released:
                raise ExcludedError("a cable, gap or contact is not engaged")
            if any(question.varied for question in shape.questions):
                _ = draw.questions  # A part's own values may exclude the draw.
        else:
            _check_plausible(draw, limits)
            if shape.problem.assumed:
                _check_assumed(draw)
            _check_answers(draw)
    except ArithmeticError as error:
        raise ExcludedError(f"a formula has {error}") from None
    return draw


def _designed(
    shape: Shape, form: str, units: str, given: dict[str, Fraction]
) -> tuple[dict[str, Fraction], dict[str, DesignedSize]]:
    """The values with the unknowns found, in order, each within its range."""
    if not shape.designers:
        return given, {}
    spans = {name: shape.problem.parameters[name].ranges[units].limits for name in shape.unknowns}
    values = shape.conditions.complete(given | {n: (a + b) / 2 for n, (a, b) in spans.items()})
    findings: dict[str, DesignedSize] = {}
    for designer, (name, (low, high)) in zip(shape.designers, spans.items(), strict=True):
        earlier = {
            other: found.formula
            for other, found in findings.items()
            if found.formula and not found.before_rounding
        }
        findings[name] = designer.find(values, earlier)
        if designer.goal.steps:
            findings[name] = rounded(designer, findings[name], values, units)
        if shape.structure.one_way and form == "numeric":
            check_design(shape.solver, designer, values, findings[name])
        if form == "numeric" and not low <= findings[name].value <= high:
            raise ExcludedError(f"{name} comes out beyond its range")
        values = designer.at(values, findings[name].value)
    for designer in shape.designers[:-1]:
        finding = findings[designer.goal.unknown]
        found = finding.before_rounding or finding.value
        if abs(designer.find(values, {}).value - found) > found / 10**9:
            raise InputError(
                f"the condition for {designer.goal.unknown} depends on a later unknown. List the "
                "unknowns so that each needs only earlier ones.",
                shape.problem.source,
            )
    _check_rules(shape, values)
    return values, findings


def _check_plausible(draw: Draw, limits: Limits | None) -> None:
    own = limits or draw.shape.problem.limits
    fault = implausibility(draw.solution, own, draw.values)
    if fault and own.may_ease and (in_force := limits_in_force(draw.shape, draw.units)) != own:
        fault = implausibility(draw.solution, in_force, draw.values)
    if fault:
        raise ExcludedError(fault)


def _check_rules(shape: Shape, values: Mapping[str, Fraction]) -> None:
    for rule in (*shape.solver.field.conditions.assume, *shape.require):
        if rule.is_broken_by(values):
            raise ExcludedError(f"{rule} does not hold")


def _check_answers(draw: Draw) -> None:
    """Apply the rules under 'require' that name parts. A place must be unique to be asked for."""
    if answers := _answers(draw, draw.shape.require):
        _check_rules(draw.shape, {**draw.values, **answers})


def _answers(draw: Draw, rules: Sequence[Inequality]) -> dict[str, Fraction]:
    """Those that the rules name, with the signs of the unmirrored problem."""
    mirror = -1 if draw.shape.is_mirrored else 1
    needed = symbols_in(*(side for rule in rules for side in (rule.smaller, rule.larger)))
    answers = {
        question.spec.id: draw.answer(question)
        * (mirror if question.asked.turns_in_a_mirror else 1)
        for question in draw.questions
        if not question.has_variables
        and not question.is_sketch
        and (question.spec.id in needed or question.asked.wants_place or question.goal)
    }
    return answers if needed & answers.keys() else {}


def _check_assumed(draw: Draw) -> None:
    """No answer may depend on a stiffness whose value the sheet does not give."""
    problem, solution = draw.shape.problem, draw.solution
    moments = (solution.formula(f"{segment.name}.M") for segment in solution.structure.segments)
    in_forces = {name for own in moments for name in symbols_left(own, draw.shape.conditions)}
    if needed := [name for name in problem.assumed if name in in_forces]:
        raise InputError(needs_a_range(needed, "the forces depend"), problem.source)
    primes = (3, 7, 13, 29, 53)
    changed = {n: draw.values[n] * p for n, p in zip(problem.assumed, cycle(primes))}
    other = replace(draw, values=draw.shape.conditions.complete({**draw.values, **changed}))
    for question in draw.questions:
        if question.redundants:
            formula = question.formula(draw.shape.solver, solution.released)
            depends = not symbols_left(formula, draw.shape.conditions).isdisjoint(problem.assumed)
        elif question.is_sketch or question.kind is QuantityKind.FUNCTION:
            depends = question.asked.component in ("v", "slope", "u")
            depends &= question.kind is not QuantityKind.DIAGRAM
        else:
            depends = not math.isclose(draw.answer(question), other.answer(question))
        if depends:
            what = f"part {question.spec.id} depends"
            raise InputError(needs_a_range(problem.assumed, what), question.spec.place)
