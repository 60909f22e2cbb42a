"""Parts that are answered by choosing a letter."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from grader.bank.keys import in_unit
from grader.course.variant import Key, Mistake, Option, Part, Sketch
from grader.expressions.conditions import conditions_from, sample_points
from grader.expressions.evaluation import evaluate
from grader.expressions.formula import parse_formula
from grader.expressions.printing import to_text
from grader.expressions.tree import ZERO, Formula
from grader.expressions.units import parse_quantity, split_quantity
from grader.mechanics.results import signed
from grader.mechanics.transforms import tidy

LETTERS = "ABCD"
_FIGURES = 3
# Options differ by this much, so that a student's rounding cannot land between two.
_APART = Fraction(6, 100)
_FACTORS = tuple(map(Fraction, ("2", "1/2", "3/2", "2/3", "3", "1/3", "4/3", "3/4")))
_UNEXPLAINED = Mistake("", "")


def with_options(part: Part, generator: random.Random) -> Part:
    """Distractors are the derived mistakes and, if those are too few, slips of sign or factor."""
    key = part.key
    if key.symbols is None:
        right, *wrong = _numbers(part, generator)
    else:
        right, *wrong = _formulas(part, generator)
    options = [(m, Option("", m.reference, key.symbols is not None)) for m in (right, *wrong)]
    return _lettered(part, options, generator)


def with_sketches(
    part: Part, right: Sketch, wrong: Sequence[tuple[Mistake, Sketch]], generator: random.Random
) -> Part:
    pairs = [(_UNEXPLAINED, right), *wrong]
    return _lettered(part, [(m, Option("", sketch=sketch)) for m, sketch in pairs], generator)


def _lettered(part: Part, options: list[tuple[Mistake, Option]], generator: random.Random) -> Part:
    """The first is the right one, and every order is as likely as any other."""
    options = options[: len(LETTERS)]
    order = sorted(range(len(options)), key=lambda _: generator.random())
    letters = tuple(LETTERS[: len(options)])
    shown = [(letter, *options[index]) for letter, index in zip(letters, order, strict=True)]
    values = tuple(option.value for *_, option in shown if option.value)
    return replace(
        part,
        key=Key(letters[order.index(0)], symbols=(), letters=letters, values=values),
        options=tuple(replace(option, letter=letter) for letter, _, option in shown),
        mistakes=tuple(replace(m, reference=letter) for letter, m, _ in shown if m.code),
        follows=(),
    )


def _by_plausibility(part: Part) -> list[Mistake]:
    """One mistake of each kind before a second of any, and a zero only after all others."""
    codes = [each.code for each in part.mistakes]

    def rank(index: int) -> tuple[bool, int]:
        return part.mistakes[index].reference.split(" ")[0] == "0", codes[:index].count(
            codes[index]
        )

    return [part.mistakes[index] for index in sorted(range(len(codes)), key=rank)]


def _factors(generator: random.Random) -> list[Fraction]:
    """In a random order, so that the key is not always the middle value."""
    return sorted(_FACTORS, key=lambda _: generator.random())


def _numbers(part: Part, generator: random.Random) -> Iterator[Mistake]:
    key = part.key
    unit, value = split_quantity(key.reference)[1], parse_quantity(key.reference).value
    candidates = [(m, parse_quantity(m.reference).value) for m in _by_plausibility(part)]
    if part.quantity == "degree":
        candidates = [(_UNEXPLAINED, Fraction(n)) for n in range(9) if abs(n - value) <= 3]
        candidates.sort(key=lambda _: generator.random())
    elif key.positive and not part.prompt.endswith("as a magnitude."):
        candidates.append((Mistake("sign", ""), -value))
    base = value or (parse_quantity(key.scale or f"1 {unit}").value / 4)
    candidates += [(_UNEXPLAINED, base * factor) for factor in _factors(generator)]
    kept: list[Fraction] = []
    for mistake, size in ((_UNEXPLAINED, value), *candidates):
        if all(abs(size - other) > _APART * max(abs(size), abs(other)) for other in kept):
            kept.append(size)
            yield replace(mistake, reference=in_unit(size, unit, _FIGURES))


def _formulas(part: Part, generator: random.Random) -> Iterator[Mistake]:
    formula = parse_formula(part.key.reference)
    candidates = [replace(_UNEXPLAINED, reference=part.key.reference), *_by_plausibility(part)]
    if formula != ZERO and not part.prompt.endswith("as a magnitude.") and part.key.positive:
        candidates.append(Mistake("sign", to_text(signed(formula, -1))))
    base = formula if formula != ZERO else _stand_in(part)
    candidates += [Mistake("", to_text(tidy(base * factor))) for factor in _factors(generator)]
    kept: list[list[Fraction]] = []
    points = sample_points(
        [*(part.key.symbols or ()), "x"], conditions_from(dict(part.key.define), part.key.assume), 2
    )
    for mistake in candidates:
        sizes = [evaluate(parse_formula(mistake.reference), point) for point in points]
        if not any(_alike(sizes, other) for other in kept):
            kept.append(sizes)
            yield mistake


def _alike(first: Sequence[Fraction], second: Sequence[Fraction]) -> bool:
    return all(abs(a - b) <= abs(b) / 1000 for a, b in zip(first, second, strict=True))


def _stand_in(part: Part) -> Formula:
    """Something of the right dimension to offer beside a key of zero."""
    known = (parse_formula(each.reference) for each in part.mistakes)
    return next(known, None) or parse_formula(part.key.scale or "1")
