"""What may stand beside an equation in a line of working."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress

from grader.expressions.evaluation import float_function
from grader.expressions.tree import Formula, symbols_in
from grader.expressions.units import parse_unit

_ZEROS = re.compile(r"(?:(?:,|\b(?:and|with|since|as|where)\b)\s*)+(?:[^\W\d]\w* ?= ?)+0\s*$")


def without_zeros(line: str) -> str:
    """Less closing remarks such as `, M_DC = 0` or `with theta_A = 0`."""
    while (found := _ZEROS.search(line)) and "=" in line[: found.start()]:
        line = line[: found.start()]
    return line


def may_be_working(sides: Sequence[Formula], units: Collection[str], tolerance: float) -> bool:
    """Whether two sides of a chain have names, or are arithmetic that is true."""
    used = {name for side in sides for name in symbols_in(side)}
    if used - {*units}:
        return True
    # A unit that stands on one side alone is meant for both.
    is_converted = all(map(symbols_in, sides))
    values = {unit: float(parse_unit(unit).value) if is_converted else 1.0 for unit in used}
    with suppress(ArithmeticError, ValueError):
        first, second = (float_function(side)(values) for side in sides)
        return abs(first - second) <= tolerance * max(abs(first), abs(second))
    return False
