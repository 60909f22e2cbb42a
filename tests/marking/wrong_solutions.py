"""Hands in the wrong solutions of tests/data/slips, and random values, and sorts the feedback."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import NamedTuple

import yaml

from grader.bank.derived.variants import draw_variant
from grader.bank.files.loader import read_problem
from grader.course.diagnoses import FEEDBACK
from grader.expressions.conditions import conditions_from
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import decimal_text, to_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import substitute
from grader.expressions.units import parse_quantity, parse_unit, split_quantity
from tests.marking.stepped import marks_of

FOLDER = Path(__file__).parents[1] / "data" / "slips"
GROUPS = ("first", "second", "third")
RIGHT, NONE, WRONG = "right", "none", "wrong"


class Solution(NamedTuple):
    group: str
    problem: str
    causes: tuple[str, ...] = ()
    style: tuple[str, ...] = ("4",)
    steps: tuple[tuple[str, str], ...] = ()


@cache
def problems(group):
    return yaml.safe_load((FOLDER / f"{group}.yaml").read_text())


def solutions(group):
    return [
        Solution(group, name, tuple(causes.split()), tuple(str(style).split()), (*steps.items(),))
        for name, entry in problems(group).items()
        for causes, style, steps in entry["wrong"]
    ]


@cache
def variant_of(group, name, form="numeric"):
    entry = problems(group)[name]
    system = "us" if any(text.endswith(" ft") for text in entry["values"].values()) else "si"
    file = {key: entry[key] for key in ("structure", "define", "parts") if key in entry} | {
        "title": "A beam",
        "statement": "A beam.",
        "parameters": {symbol: {system: text} for symbol, text in entry["values"].items()},
        "limits": {"slope": 1, "deflection": 1, "strain": 1},
    }
    problem = read_problem(yaml.safe_dump(file, sort_keys=False), name, name, "")
    return draw_variant(problem, 0, form, system)


def in_unit_of(part, value, figures):
    unit = split_quantity(part.key.reference)[1]
    return f"{decimal_text(value / parse_unit(unit).value, figures, padded=True)} {unit}"


def handed_in(solution):
    """The variant, and the answers as typed."""
    entry, style = problems(solution.group)[solution.problem], solution.style
    is_symbolic = "symbols" in style
    variant = variant_of(solution.group, solution.problem, "symbolic" if is_symbolic else "numeric")
    givens = {name: parse_quantity(text).value for name, text in entry["values"].items()}
    values, formulas = conditions_from(entry.get("define", {}), ()).complete(givens), {}
    for name, text in (entry["working"] | dict(solution.steps)).items():
        formula = parse_formula(str(text))
        formulas[name], values[name] = substitute(formula, formulas), evaluate(formula, values)
        if "rounded" in style:
            values[name] = Fraction(decimal_text(values[name], 3))
    typed = {
        part.id: to_text(formulas[part.id])
        if is_symbolic
        else in_unit_of(part, values[part.id], int(style[0]))
        for part in variant.parts
    }
    if "alone" in style:
        marks = marks_of(variant, typed)
        first = next(name for name in typed if marks[name].verdict != "correct")
        typed = {first: typed[first]}
    return variant, typed


def names(mark, code):
    """Whether the feedback has that cause's wording, alone or as one of several."""
    return all(piece in mark.feedback for piece in FEEDBACK[code].split("{subject}"))


def outcome(solution):
    """It is right if the first wrong answer is told its cause, and no answer is told another."""
    wrong = [m for m in marks_of(*handed_in(solution)).values() if m.verdict == "incorrect"]
    told = [mark for mark in wrong if mark.diagnosis not in ("", "follow-through")]
    if any(not any(names(mark, code) for code in solution.causes) for mark in told):
        return WRONG
    return RIGHT if wrong[0] in told else NONE


def outcomes(group):
    return Counter(map(outcome, solutions(group)))


def guesses(variant, count, figures=3):
    """The marks of random values within a factor of three of each key, handed in alone."""
    generator = random.Random(variant.problem)
    for part in variant.parts:
        for _ in range(count):
            value = part.key.value().value * Fraction(3 ** generator.uniform(-1, 1))
            mark = marks_of(variant, {part.id: in_unit_of(part, value, figures)})[part.id]
            if mark.verdict == "incorrect":
                yield mark
