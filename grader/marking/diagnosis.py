"""Why a readable answer is wrong: a mistake derived from the structure, or a general one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from grader.course.rules import Rules
from grader.course.variant import Key, Mistake, Part
from grader.errors import AnswerError
from grader.expressions.dimensions import MixedDimensionsError, dimension_of
from grader.expressions.formula import parse_formula
from grader.expressions.printing import decimal_text
from grader.expressions.reading.formulas import FormulaReading
from grader.expressions.reading.quantities import QuantityReading
from grader.expressions.tree import ZERO, symbols_in
from grader.expressions.units import Quantity, parse_unit, split_quantity, symbol_dimensions
from grader.marking.answers import Answer, Reading
from grader.marking.brackets import is_right_with_brackets
from grader.marking.keys import reference_of, stored_quantity
from grader.marking.matching import Reference, matching_reading

# Prefixes, and feet for inches in up to the fourth power, with or without kips for pounds.
_UNIT_FACTORS = sorted(
    {Fraction(10) ** n for n in (*range(-4, 5), -12, -9, -6, 6, 9, 12)}
    | {Fraction(12) ** n * Fraction(1000) ** k for n in range(-4, 5) for k in (-1, 0, 1)} - {1}
)
_NEAR_MISS = Fraction(3, 100)
_WORST_ROUNDING = Fraction(5, 100)
"""Further off, a round number is as likely a guess."""


@dataclass(frozen=True, slots=True)
class Diagnosis:
    code: str
    subject: str = ""
    mistake: Mistake | None = None
    """If it comes from an altered structure."""

    @classmethod
    def of(cls, mistake: Mistake) -> "Diagnosis":
        return cls(mistake.code, mistake.subject, mistake)


def matches(answer: Answer, reference: Reference, key: Key, rules: Rules) -> bool:
    """An answer too large to compare with a reference is not that reference."""
    try:
        return matching_reading(answer, reference, key, rules) is not None
    except AnswerError:
        return False


def exact_mistake(answer: Answer, part: Part) -> Mistake | None:
    """A formula that is exactly a known mistake is wrong, however close to the key it lies."""
    key = part.key
    if key.symbols is None or not part.mistakes:
        return None
    if matching_reading(answer, key.reference, key, exact=True):
        return None
    known = (m for m in part.mistakes if matching_reading(answer, m.reference, key, exact=True))
    return next(known, None)


def diagnose(
    typed: str, answer: Answer, part: Part, others: Sequence[Part], rules: Rules
) -> Diagnosis | None:
    """`others` are the problem's other parts that were not answered correctly."""
    key = part.key
    if mistake := _known_mistake(answer, part, rules):
        return Diagnosis.of(mistake)
    if matches(answer, -reference_of(key), key, rules):
        return Diagnosis("sign")
    if any(is_answer_to(answer, other.key, key, rules) for other in others):
        return Diagnosis("parts-swapped")
    if is_right_with_brackets(typed, key, rules):
        return Diagnosis("missing-bracket")
    if fault := dimension_fault(answer, key):
        return Diagnosis("wrong-dimension", fault)
    if key.symbols is None and _is_off_by_a_unit(answer, key, rules):
        return Diagnosis("unit-factor")
    if _is_rounded_key(answer, key, rules):
        return Diagnosis("early-rounding")
    return None


def _known_mistake(answer: Answer, part: Part, rules: Rules) -> Mistake | None:
    found = [
        mistake for mistake in part.mistakes if matches(answer, mistake.reference, part.key, rules)
    ]
    reading = answer.readings[0]
    if len(found) > 1 and isinstance(reading, QuantityReading):
        value = reading.value.value
        return min(found, key=lambda mistake: abs(stored_quantity(mistake.reference).value - value))
    return found[0] if found else None


def is_answer_to(answer: Answer, other: Key, key: Key, rules: Rules) -> bool:
    if key.symbols is None or other.symbols is None:
        return key.symbols == other.symbols and matches(answer, other.reference, key, rules)
    readable = symbols_in(parse_formula(other.reference)) <= set(key.symbols)
    return readable and matches(answer, other.reference, key, rules)


def dimension_fault(answer: Answer, key: Key) -> str:
    """What is wrong with the dimension of every reading, if anything."""
    faults = [reading_dimension_fault(reading, key) for reading in answer.readings]
    return faults[0] if all(faults) else ""


def reading_dimension_fault(reading: Reading, key: Key) -> str:
    if isinstance(reading, QuantityReading):
        found, wanted = reading.value.dimension, stored_quantity(key.reference).dimension
    else:
        known = symbol_dimensions(key.symbol_units, key.define)
        reference = parse_formula(key.reference)
        if ZERO in (reading.value, reference) or not symbols_in(reading.value, reference) <= {
            *known
        }:
            return ""
        wanted = dimension_of(reference, known)
        try:
            found = dimension_of(reading.value, known)
        except MixedDimensionsError as error:
            return str(error)
        except ArithmeticError:
            return ""
    return "" if found == wanted else f"its dimension is {found}, but {wanted} is asked for"


def _is_off_by_a_unit(answer: Answer, key: Key, rules: Rules) -> bool:
    wanted, reading = stored_quantity(key.reference), answer.readings[0]
    assert isinstance(reading, QuantityReading)
    if not wanted.value:
        return False
    ratio, slack = float(reading.value.value / wanted.value), float(rules.tolerance)
    return any(abs(ratio / factor - 1) <= slack for factor in _unit_factors(reading, key))


def _unit_factors(reading: QuantityReading, key: Key) -> Iterator[float]:
    yield from (float(factor) for factor in _UNIT_FACTORS if factor != 1)
    unit = split_quantity(key.reference)[1]
    if reading.suffix:  # The key's number under another unit: 398 N for 398 lb.
        yield float(reading.suffix.size.value / parse_unit(unit).value)
    if unit == "rad":
        yield float(1 / parse_unit("deg").value)


def _is_rounded_key(answer: Answer, key: Key, rules: Rules) -> bool:
    loose = Rules(tolerance=max(_NEAR_MISS, min(3 * rules.tolerance, rules.tolerance + _NEAR_MISS)))
    reading = answer.readings[0]
    if isinstance(reading, FormulaReading):
        return reading.is_rounded and matches(answer, key.reference, key, loose)
    wanted = stored_quantity(key.reference)
    if not wanted.value or matches(answer, wanted, key, loose):
        return bool(wanted.value)
    if not matches(answer, wanted, key, Rules(tolerance=_WORST_ROUNDING)):
        return False
    unit = reading.suffix.size.value if reading.suffix else 1
    rounded = (Fraction(decimal_text(wanted.value / unit, n)) * unit for n in reading.figures)
    return any(reading.value == Quantity(value, wanted.dimension) for value in rounded)
