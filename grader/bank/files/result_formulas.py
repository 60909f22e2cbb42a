"""Reads an author's formula in results of the structure: `C.slope.D - C.slope.B`."""

import re
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction

from grader.documents import Fields
from grader.errors import InputError
from grader.expressions.evaluation import evaluate
from grader.expressions.linear_forms import NotLinearError, linear_form
from grader.expressions.tree import Formula, symbols_in
from grader.mechanics.model import Structure
from grader.mechanics.quantity_ref import Nature, QuantityRef, parse_quantity_name

Results = tuple[tuple[str, QuantityRef], ...]
"""Each after the symbol that stands in for it."""

_PERCENTAGE = re.compile(r"\bpercentage\b|\b(?:in|what|as a) (?:per ?cent\b|%)", re.IGNORECASE)
_QUANTITY = re.compile(r"(?<![\w.])(?:[^\W\d]\w*(?:-\w+)?(?:\.\w+)+|shortening\b)")


def with_stand_ins(text: str, structure: Structure) -> tuple[str, Results]:
    quantities: dict[str, QuantityRef] = {}

    def stand_in(found: re.Match[str]) -> str:
        asked = parse_quantity_name(structure, found[0])
        if asked.nature is Nature.CURVE:
            raise InputError(f"{asked.key} varies along the beam. Name a point or an extreme.")
        name = re.sub(r"\W", "_", asked.key) + "_"
        quantities[name] = asked
        return name

    return _QUANTITY.sub(stand_in, text), tuple(quantities.items())


def check_percentage(found: Fields, units: Mapping[str, str]) -> None:
    """Otherwise either 35 or 35% would be marked wrong."""
    is_percent = not {"percent", "%"}.isdisjoint(units.values())
    is_asked = "ask" in found and _PERCENTAGE.search(found["ask"].prose())
    has_hundred = re.search(r"(?<![\w./])100(?![\d.])", found["quantity"].text())
    if (is_percent and has_hundred) or (is_asked and not is_percent):
        found["quantity"].fail(
            "for a percentage, give the plain ratio, with no factor of 100, and 'unit: percent'."
        )


def is_same_in_a_mirror(formula: Formula, results: Results) -> bool:
    """Whether it keeps its value when every result that turns in a mirror is reversed."""
    turning = {name for name, asked in results if asked.turns_in_a_mirror}
    for sign in (1, -1):
        point = _some_values(formula, {name: sign**n for n, (name, _) in enumerate(results)})
        turned = {name: -value if name in turning else value for name, value in point.items()}
        with suppress(ArithmeticError):
            if evaluate(formula, point) != evaluate(formula, turned):
                return False
    return True


def is_linear(formula: Formula, results: Results) -> bool:
    values = {name: float(value) for name, value in _some_values(formula, {}).items()}
    try:
        linear_form(formula, values, dict(results))
    except (NotLinearError, ValueError):
        return False
    return True


def _some_values(formula: Formula, signs: Mapping[str, int]) -> dict[str, Fraction]:
    names = enumerate(sorted(symbols_in(formula)))
    return {name: Fraction(37 + 11 * n * n + n, 13) * signs.get(name, 1) for n, name in names}
