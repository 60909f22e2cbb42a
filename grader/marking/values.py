"""One text is right for one value: which readings of a text count, and how many values they are."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from grader.course.variant import Key
from grader.expressions.degrees import Weights, degree, weights_for
from grader.expressions.dimensions import Exponent
from grader.expressions.formula import parse_formula
from grader.expressions.reading.formulas import FormulaReading
from grader.expressions.reading.quantities import QuantityReading
from grader.expressions.tree import ZERO, Symbol
from grader.expressions.units import parse_unit
from grader.marking.keys import reader_of, stored_quantity

Reading = FormulaReading | QuantityReading


@lru_cache(maxsize=1024)
def _weights(key: Key) -> tuple[Weights, Exponent | None]:
    """Those of the symbols, and the part's degree. For a key of zero only its unit tells that."""
    reference = parse_formula(key.reference)
    known = {name: parse_unit(unit).dimension for name, unit in key.symbol_units}
    if reference == ZERO and key.unit:
        reference, known["answer"] = Symbol("answer"), parse_unit(key.unit).dimension
    weights = weights_for(reader_of(key).region, known, reference)
    return weights, None if reference == ZERO else degree(reference, weights)


def is_pure_number(key: Key) -> bool:
    if key.symbols is None:
        return not any(stored_quantity(key.reference).dimension.exponents)
    return _weights(key)[1] == 0


def of_the_parts_dimension(readings: Sequence[Reading], key: Key) -> list[Reading]:
    if key.symbols is None:
        wanted = stored_quantity(key.reference).dimension
        return [
            r for r in readings if isinstance(r, QuantityReading) and r.value.dimension == wanted
        ]
    weights, target = _weights(key)
    degrees = [degree(r.value, weights) for r in readings if isinstance(r, FormulaReading)]
    if target is None:
        target = next((found for found in degrees if found is not None), 0)
    return [reading for reading, found in zip(readings, degrees, strict=True) if found == target]


def agree(first: Reading, second: Reading, tolerance: Fraction = Fraction(0)) -> bool:
    if isinstance(first, FormulaReading):
        assert isinstance(second, FormulaReading)
        return first.agrees_with(second, tolerance)
    assert isinstance(second, QuantityReading)
    return first.agrees_with(second, tolerance)


def distinct(readings: Sequence[Reading], limit: int) -> list[Reading]:
    """The first reading of each value, up to so many."""
    found: list[Reading] = []
    for reading in readings:
        if not any(agree(reading, other) for other in found):
            found.append(reading)
            if len(found) == limit:
                break
    return found
