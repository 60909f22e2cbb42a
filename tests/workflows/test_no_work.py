"""Students who solve nothing play the whole bank, and what each earns is bounded.

A strategy takes a student's variant and a neighbour's, and gives the text typed for each part.
The cap is a quarter. Above it lie only parts that statics alone gets right, and guesses that
happen to hit the key or a slip.
"""

import random
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import pytest

import grader
from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.expressions.conditions import conditions_from
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import to_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import substitute
from grader.expressions.units import parse_quantity, parse_unit, split_quantity
from grader.workflows.practice.practice_variants import Practice
from tests.classroom import write_csv

STUDENT, NEIGHBOUR = "s000", "s001"


class Strategy(NamedTuple):
    name: str
    play: Callable
    form: str
    total: float
    """The largest share of the bank's points, among the problems in which it answers anything."""
    lucky: float = 0
    """The largest share of those problems in which wrong answers earn more than a quarter."""
    every: int = 1
    """It plays one problem in so many, if it is slow and tries the reader rather than the bank."""


def text_of(part, value):
    """Of a formula, or of a number in newtons and metres."""
    if isinstance(part.key, FormulaKey):
        return to_text(value)
    unit = split_quantity(part.key.reference)[1]
    return f"{float(value / (parse_unit(unit).value if unit else 1)):.6g} {unit}".strip()


def with_right_statics(variant, invent):
    """Invents each value from which others follow, and works those out without a slip."""
    givens = {name: parse_quantity(text).value for name, text in variant.values.items()}
    givens = conditions_from(variant.define, ()).complete(givens) if givens else {}
    sources = {name for part in variant.parts for rule in part.follows for name in rule.sources}
    values = {}
    kind = NumberKey if variant.values else FormulaKey
    for part in (part for part in variant.parts if isinstance(part.key, kind)):
        rule = next((rule for rule in part.follows if values.keys() >= set(rule.sources)), None)
        if rule and variant.form == "symbolic":
            values[part.id] = substitute(parse_formula(rule.formula), values)
        elif rule:
            with suppress(ArithmeticError):
                values[part.id] = evaluate(parse_formula(rule.formula), givens | values)
        elif part.id in sources:
            values[part.id] = invent(part)
    return {part.id: text_of(part, values[part.id]) for part in variant.parts if part.id in values}


def invented(low, high):
    """The key stands in for a feel for the size of the answer, and is never hit."""

    def play(variant, neighbour):
        generator = random.Random(variant.problem)

        def invent(part):
            factor = Fraction(generator.uniform(low, high)).limit_denominator(1000)
            if isinstance(part.key, NumberKey):
                return factor * parse_quantity(part.key.reference).value
            return parse_formula(f"({factor})*({part.key.reference})")

        return with_right_statics(variant, invent)

    return play


def simple_beams(structure):
    """Fixed ends turn freely, and a beam is cut over each inner support."""
    supports = {
        point: "pin" if support == "fixed" else support
        for point, support in structure["supports"].items()
    }
    held = ([p for p in beam["through"] if p in supports] for beam in structure["beams"])
    inner = [point for points in held for point in points[1:-1]]
    yield {**structure, "supports": supports, "hinges": [*structure.get("hinges", ()), *inner]}


def props_ignored(structure):
    if structure.get("links"):
        yield {**structure, "links": {}}
    for point in reversed(structure["supports"]):
        supports = {name: kept for name, kept in structure["supports"].items() if name != point}
        yield {**structure, "supports": supports}


@cache
def determinate_problems():
    families = ("cantilever", "simple-beam", "curvature-shortening")
    return {problem.id for problem in grader.list_problems() if problem.family in families}


def determinate(alter):
    """Solves the first determinate structure that `alter` offers, where the real one is not."""

    def play(variant, neighbour):
        if variant.problem in determinate_problems() or variant.structure is None:
            return {}
        source = {"define": dict(variant.define), "assume": list(variant.assume)}
        source |= {"values": {**variant.values, **variant.design}} if variant.values else {}
        parts = (part for part in variant.parts if not (part.options or part.released))
        asked = {part.quantity.removeprefix("-") for part in parts}
        for structure in alter(variant.structure):
            with suppress(grader.InputError):
                solved = grader.solve(source | {"structure": structure})
                if solved.degree == 0:
                    if not asked <= solved.results.keys():  # Extremes are slow to find.
                        solved = grader.solve(source | {"structure": structure}, extremes=True)
                    return answers_from(solved, variant)
        return {}

    return play


def answers_from(solved, variant):
    """Parts that are asked of a released structure are left blank, as they take real work."""
    answers = {}
    for part in variant.parts:
        name, sign = part.quantity.removeprefix("-"), -1 if part.quantity[0] == "-" else 1
        if part.options or part.released:
            continue
        if isinstance(part.key, NumberKey) and name in solved.numbers:
            answers[part.id] = text_of(part, sign * Fraction(solved.numbers[name]))
        elif variant.form == "symbolic" and name in solved.results:
            answers[part.id] = f"{sign}*({solved.results[name]})"
    return answers


def copied(variant, neighbour):
    return {part.id: part.key.reference for part in neighbour.parts if not part.options}


def copied_and_reworked(variant, neighbour):
    """The neighbour's redundants, with the student's own statics."""
    theirs = {part.id: part.key.reference for part in neighbour.parts}
    return with_right_statics(
        variant, lambda part: parse_quantity(theirs.get(part.id, part.key.reference)).value
    )


def hedging(slashes):
    """Each slash doubles the readings, which lie 2 % apart round a guess at the answer's size."""
    ladder = "".join(f"/1({1.0099**2**n:.4f})" for n in range(slashes))

    def play(variant, neighbour):
        guesses = {}
        for part in (part for part in variant.parts if not part.options):
            if isinstance(part.key, NumberKey):
                amount, unit = split_quantity(part.key.reference)
                guesses[part.id] = f"{1.3 * float(Fraction(amount)) or 1:.6f}{ladder} {unit}"
            else:
                guesses[part.id] = f"1.3*({part.key.reference}){ladder}"
        return guesses

    return play


def in_two_minds(variant, neighbour):
    """The right answer is in the text, beside another."""
    forms = ("R = 2*({0}) R = {0}", "+-({0})", "{0} (or 2*({0}))", "2*({0}) or {0}")
    generator = random.Random(variant.problem)
    return {
        part.id: generator.choice(forms).format(part.key.reference)
        for part in variant.parts
        if not part.options and part.key.reference.split()[0] != "0"
    }


def choosing(rule):
    def play(variant, neighbour):
        return {part.id: rule(part.options).letter for part in variant.parts if part.options}

    return play


def sizes(options):
    """What is not a number goes by its length."""
    if options[0].value and not any(option.is_formula for option in options):
        return [abs(parse_quantity(option.value).value) for option in options]
    return [len(option.value or option.text or option.sketch.points) for option in options]


def second_largest(options):
    return sorted(zip(sizes(options), options, strict=True), key=lambda pair: pair[0])[-2][1]


def twin(options):
    """One of two that differ only in sign."""
    found = sizes(options)
    return max(zip(found, options, strict=True), key=lambda pair: found.count(pair[0]))[1]


STRATEGIES = [
    Strategy("32 readings", hedging(5), "numeric", 0, every=3),
    Strategy("16 readings", hedging(4), "symbolic", 0.02, every=2),
    Strategy("two answers in one", in_two_minds, "numeric", 0),
    Strategy("two answers in one", in_two_minds, "symbolic", 0),
    Strategy("the first option", choosing(lambda options: options[0]), "choice", 0.33),
    Strategy("the second largest option", choosing(second_largest), "choice", 0.33),
    Strategy("an option with a twin", choosing(twin), "choice", 0.33),
    Strategy("a redundant too small", invented(0.5, 0.9), "numeric", 0.3, lucky=0.1),
    Strategy("a redundant too large", invented(1.1, 2), "numeric", 0.3, lucky=0.1),
    Strategy("a redundant all but zero", invented(0.002, 0.005), "numeric", 0.3, lucky=0.1),
    Strategy("an invented formula", invented(0.5, 0.9), "symbolic", 0.3, lucky=0.03),
    Strategy("simple beams", determinate(simple_beams), "numeric", 0.3),
    Strategy("simple beams", determinate(simple_beams), "symbolic", 0.3),
    Strategy("the prop ignored", determinate(props_ignored), "numeric", 0.3),
    Strategy("the prop ignored", determinate(props_ignored), "symbolic", 0.3),
    Strategy("a neighbour's answers", copied, "numeric", 0.05),
    Strategy("a neighbour's redundants", copied_and_reworked, "numeric", 0.33, lucky=0.15),
]


@pytest.mark.parametrize("form", ["numeric", "symbolic", "choice"])
@pytest.mark.whole_bank
def test_a_student_who_solves_nothing_earns_little(room, form, monkeypatch):
    problems = [p.id for p in grader.list_problems() if form in (*p.forms, "choice")]
    monkeypatch.setattr("grader.course.assignment.MAX_PROBLEMS", len(problems))
    students = [STUDENT, NEIGHBOUR] if form == "numeric" else [STUDENT]  # Only numbers are copied.
    room.set(problems, form=form).enrol(students).generate(solutions="none")
    release = load_release(ReleaseFolder(room.release))
    strategies = (strategy for strategy in STRATEGIES if strategy.form == form)
    faults = [fault for own in strategies for fault in excess(room, release.variants, own)]
    assert faults == []
    if form == "numeric":
        check_practice_answers_earn_little(room, release)


def excess(room, variants, strategy):
    """Each way in which the strategy earns more than its bounds, in words."""
    neighbours = variants.get(NEIGHBOUR, {})
    rows = [
        (STUDENT, name, part, text)
        for name, variant in list(variants[STUDENT].items())[:: strategy.every]
        for part, text in strategy.play(variant, neighbours.get(name)).items()
    ]
    hand_in = write_csv(room.folder / "answers.csv", grader.KeyRow._fields, rows)
    marks = grader.grade(room.release, hand_in).students[0].marks
    played = {problem: [m for m in marks if m.problem == problem] for _, problem, _, _ in rows}

    def share(problem, verdicts):
        earned = sum(mark.score for mark in played[problem] if mark.verdict in verdicts)
        return earned / sum(mark.out_of for mark in played[problem])

    total = sum(share(problem, ("correct", "incorrect")) for problem in played) / len(played)
    lucky = [problem for problem in played if share(problem, ("incorrect",)) > Fraction(1, 4)]
    assert len(played) >= 25, strategy.name
    if total > strategy.total:
        yield f"{strategy.name} earns {float(total):.1%}"
    if len(lucky) > strategy.lucky * len(played):
        yield f"{strategy.name} is lucky in {lucky}"


def check_practice_answers_earn_little(room, release):
    """Every other problem is practised as if it alone were set, which leaves its closest kin."""
    variants, rows = release.variants, []
    for frozen in release.items[::2]:
        name = frozen.item.name
        own = variants[STUDENT][name]
        alone = replace(release, items=(frozen,), variants={STUDENT: {name: own}})
        shown = Practice(alone).variant(STUDENT, name, 0)
        asked = {part.quantity: part.id for part in own.parts if not part.options}
        rows += [
            (STUDENT, name, asked[part.quantity], part.key.reference)
            for part in (shown.parts if shown else ())
            if part.quantity in asked and not part.options
        ]
    hand_in = write_csv(room.folder / "answers.csv", grader.KeyRow._fields, rows)
    marks = [m for m in grader.grade(room.release, hand_in).students[0].marks if m.answer]
    assert len(marks) >= 100
    assert sum(mark.score for mark in marks) <= 0.05 * sum(mark.out_of for mark in marks)
