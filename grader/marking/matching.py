"""The second step of judging: whether a read answer equals a reference, the key's or another."""

from collections.abc import Sequence
from fractions import Fraction
from typing import cast

from grader.course.rules import Rules
from grader.course.variant import Key
from grader.expressions.equivalence import Comparand, are_equivalent, are_plainly_equal
from grader.expressions.evaluation import UndefinedError
from grader.expressions.reading.formulas import FormulaReading
from grader.expressions.reading.quantities import QuantityReading
from grader.expressions.tree import Formula
from grader.expressions.units import Quantity
from grader.marking.answers import DEFAULT_RULES, Answer, Reading
from grader.marking.keys import reader_of, stored_comparand, stored_quantity

Reference = str | Formula | Quantity
"""A tree, a quantity, or a text stored like the key's reference, which is prepared only once."""


def matching_reading(
    answer: Answer,
    reference: Reference,
    key: Key,
    rules: Rules = DEFAULT_RULES,
    *,
    exact: bool = False,
) -> Reading | None:
    """A reading that equals the reference under the key's conditions, if any does.

    `exact` allows no tolerance. Without it, a formula that is too large to be multiplied out
    raises AnswerError.
    """
    if key.symbols is None:
        wanted = stored_quantity(reference) if isinstance(reference, str) else reference
        assert isinstance(wanted, Quantity), "a numeric key is compared with quantities"
        for reading in answer.readings:
            assert isinstance(reading, QuantityReading)
            found = reading.value
            if found == wanted if exact else _is_near(found, wanted, key, rules):
                return reading
        return None
    assert not isinstance(reference, Quantity), "a symbolic key is compared with formulas"
    reader = reader_of(key)
    try:
        target = (
            stored_comparand(reference, reader)
            if isinstance(reference, str)
            else Comparand(reference, reader.region)
        )
    except UndefinedError:
        return None
    readings = cast("Sequence[FormulaReading]", answer.readings)
    # Proving a reading wrong can be slow, so one that is plainly right is looked for first.
    for reading in readings:
        if are_plainly_equal(reading.comparand, target):
            return reading
    for reading in readings:
        if are_equivalent(reading.comparand, target, 0 if exact else rules.tolerance):
            return reading
    return None


def _is_near(found: Quantity, wanted: Quantity, key: Key, rules: Rules) -> bool:
    if found.dimension != wanted.dimension:
        return False
    size = wanted.value or (stored_quantity(key.scale).value if key.scale else 0)
    if _is_within(found.value, wanted.value, rules.tolerance, size):
        return True
    return any(
        allowance.dimension == wanted.dimension
        and _is_within(found.value, wanted.value, 1, allowance.value)
        for allowance in map(stored_quantity, rules.absolute_tolerance)
    )


def _is_within(
    found: Fraction, wanted: Fraction, share: Fraction | int, size: Fraction | int
) -> bool:
    """Whether |found - wanted| <= share * |size|, in whole numbers because they are quicker."""
    (a, b), (c, d) = found.as_integer_ratio(), wanted.as_integer_ratio()
    (e, f), (g, h) = share.as_integer_ratio(), size.as_integer_ratio()
    return abs(a * d - c * b) * f * h <= e * abs(g) * b * d
