"""A part as a quiz can mark it: a bare number in a stated unit, or a letter."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

from grader.answers.number_key import NumberKey
from grader.answers.rules import Rules
from grader.course.diagnoses import feedback
from grader.course.policy import PartPolicy
from grader.course.variant import Mistake, Part
from grader.expressions.printer import decimal_text
from grader.expressions.units import parse_quantity, parse_unit, quantity_latex, split_quantity

# Canvas keeps four decimals, of a key and of what is typed.
_FINEST, _SMALLEST, _LARGEST = Fraction(1, 10_000), Fraction(1, 100), 100_000
_LADDERS = (
    ("mrad", "rad"),
    ("N", "kN", "MN"),
    ("lb", "kip"),
    ("mm", "m"),
    ("kPa", "MPa", "GPa"),
    ("psi", "ksi"),
)


@dataclass(frozen=True, slots=True)
class KnownAnswer:
    """An answer that the quiz knows: a letter, or a number within a margin."""

    credit: Fraction
    code: str = ""
    """The diagnosis, for a mistake."""
    feedback: str = ""
    letter: str = ""
    value: Fraction = Fraction(0)
    margin: Fraction = Fraction(0)


@dataclass(frozen=True, slots=True)
class AnswerField:
    part: Part
    points: Fraction
    marking: PartPolicy
    outcomes: tuple[KnownAnswer, ...]
    """One for each option; or else the key and then the mistakes. The first that fits counts."""
    unit: str = ""
    """As LaTeX."""


def answer_field(part: Part, points: Fraction, marking: PartPolicy) -> AnswerField:
    if part.options:
        choices = (_choice(part, option.letter, marking) for option in part.options)
        return AnswerField(part, points, marking, tuple(choices))
    key, rules = part.key, marking.rules
    assert isinstance(key, NumberKey)
    right = key.value().value
    unit, size = _unit(key, rules)
    wrong: dict[Fraction, Mistake] = {}
    for mistake in part.mistakes:
        wrong.setdefault(parse_quantity(mistake.reference).value, mistake)
    if right:
        wrong.setdefault(-right, Mistake("sign", ""))
    outcomes = [_number(KnownAnswer(Fraction(1)), right, key.margin(right, rules), size)]
    for value, mistake in wrong.items():
        # Where two mistakes overlap, the nearer one counts.
        margin, halves = key.margin(value, rules), [(value + other) / 2 for other in wrong]
        low = max([value - margin, *(half for half in halves if half < value)])
        high = min([value + margin, *(half for half in halves if half > value)])
        outcomes.append(_number(_wrong(mistake, marking), (low + high) / 2, (high - low) / 2, size))
    return AnswerField(part, points, marking, tuple(outcomes), unit)


def _choice(part: Part, letter: str, marking: PartPolicy) -> KnownAnswer:
    for mistake in part.mistakes:
        if mistake.reference == letter:
            return _wrong(mistake, marking, letter)
    return KnownAnswer(Fraction(letter == part.key.reference), letter=letter)


def _wrong(mistake: Mistake, marking: PartPolicy, letter: str = "") -> KnownAnswer:
    credit = marking.credit.get(mistake.code, Fraction(0))
    return KnownAnswer(credit, mistake.code, feedback(mistake.code, mistake.subject), letter)


def _number(outcome: KnownAnswer, value: Fraction, margin: Fraction, size: Fraction) -> KnownAnswer:
    value, margin = (Fraction(decimal_text(amount / size)) for amount in (value, margin))
    return replace(outcome, value=value, margin=margin)


def _unit(key: NumberKey, rules: Rules) -> tuple[str, Fraction]:
    """A unit's LaTeX and size: the key's own, or else one that makes the answer a handy number."""
    own, amount = split_quantity(key.reference)[1], key.size(key.value().value)
    least = min(max(_SMALLEST, _FINEST / (rules.tolerance or 1)), Fraction(1))
    powers = sorted(range(-30, 31, 3), key=abs)
    choices = [(0, unit) for unit in (own, *_related_units(own))] + [(n, own) for n in powers]

    def size(power: int, unit: str) -> Fraction:
        return Fraction(10) ** power * parse_unit(unit).value

    power, unit = next((c for c in choices if least <= amount / size(*c) < _LARGEST), choices[0])
    latex = quantity_latex(f"1 {unit}").removeprefix("1").removeprefix("\\,")
    return rf"\times 10^{{{power}}}\,{latex}" if power else latex, size(power, unit)


def _related_units(unit: str) -> list[str]:
    """The unit with other multiples of its first factor: `N*m` for `kN*m`."""
    first, rest = re.findall(r"(?s)^([^*/]*)(.*)", unit)[0]
    return [other + rest for ladder in _LADDERS if first in ladder for other in ladder]
