"""The unit in which each quantity of a numeric solution is shown."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

from grader.bank.derived.answer_keys import customary_units
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import decimal_text
from grader.expressions.tree import Formula, Power, Product, Quotient, Symbol
from grader.expressions.units import parse_unit, quantity_latex, split_quantity, unit_formula
from grader.mechanics.methods.symbols import CaseShare, Curve, Derived, QuantitySymbol

FIGURES = 4


class DisplayUnits:
    """`asked` has the units of the keys, by the parts' ids."""

    def __init__(self, system: str, givens: Mapping[str, str], asked: Mapping[str, str]) -> None:
        self._given = [split_quantity(text)[1] for text in givens.values()]
        self._customary = customary_units(system, tuple(self._given))
        self._asked = asked
        self.span = self._customary["place"]

    def of(self, symbol: Derived) -> str:
        if isinstance(symbol, CaseShare):
            return self.of(symbol.whole)
        if symbol.name in self._asked:
            return self._asked[symbol.name]
        if isinstance(symbol, QuantitySymbol) and symbol.is_place:
            return self.span
        if isinstance(symbol, Curve) and symbol.order > 1:
            return per("rad", f"{self.span}^{symbol.order - 1}")
        return self.of_result(symbol.dimension)

    def of_result(self, dimension: Dimension) -> str:
        """A length is taken to be a deflection, and a pure number an angle."""
        if dimension in self._customary:
            return self._customary[dimension]
        powers = {self._customary[dim.FORCE]: dimension.force, self.span: dimension.length}
        return _text(powers)

    def of_size(self, dimension: Dimension) -> str:
        """For a size that follows from the givens, such as an area."""
        if dimension in (dim.RATIO, dim.LENGTH):
            return self.span if dimension == dim.LENGTH else ""
        for unit in self._given:
            if parse_unit(unit).dimension == dimension:
                return unit
        if not dimension.force and not dimension.temperature:
            return _text({self._customary[dim.LENGTH]: dimension.length})
        base = {"N": dimension.force, "m": dimension.length, "K": dimension.temperature}
        return _text(base) if dimension.temperature else self.of_result(dimension)


def rounded(quantity: str) -> str:
    amount, unit = split_quantity(quantity)
    return f"{decimal_text(Fraction(amount), FIGURES)} {unit}"


def amount_latex(value: Fraction, unit: str, figures: int = FIGURES) -> str:
    if not value:
        return "0"
    return quantity_latex(f"{decimal_text(value / parse_unit(unit).value, figures)} {unit}")


@lru_cache(maxsize=1024)
def per(above: str, below: str) -> str:
    """One unit over another, cancelled where their names agree."""
    powers = Counter[str]()
    for unit, sign in ((above, 1), (below, -1)):
        if unit:
            _add_powers(powers, unit_formula(unit), sign)
    return _text(powers)


def _add_powers(powers: Counter[str], unit: Formula, power: int) -> None:
    match unit:
        case Symbol(name):
            powers[name] += power
        case Power(base, exponent):
            _add_powers(powers, base, power * int(evaluate(exponent, {})))
        case Product(factors):
            for factor in factors:
                _add_powers(powers, factor, power)
        case Quotient(numerator, denominator):
            _add_powers(powers, numerator, power)
            _add_powers(powers, denominator, -power)


def _text(powers: Mapping[str, int | Fraction]) -> str:
    above = [name if n <= 1 else f"{name}^{n}" for name, n in powers.items() if n > 0]
    below = [name if n >= -1 else f"{name}^{-n}" for name, n in powers.items() if n < 0]
    if not below:
        return "*".join(above)
    return ("*".join(above) or "1") + (f"/({'*'.join(below)})" if below[1:] else f"/{below[0]}")
