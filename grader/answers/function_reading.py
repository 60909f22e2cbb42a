"""A typed function in a numeric problem, which may mix numbers, units and the problem's symbols."""

from __future__ import annotations

import math
import re
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache, partial

from grader.expressions import dimensions as dim
from grader.expressions.breakpoints import stretches
from grader.expressions.dimensions import Dimension
from grader.expressions.evaluation import evaluate, float_function
from grader.expressions.exactness import has_rounded_decimal
from grader.expressions.kinks import kinks_in, smoothed
from grader.expressions.number_terms import Monomial, Terms, terms_agree, terms_of
from grader.expressions.printer import to_latex, to_text
from grader.expressions.reading.formula_reader import FormulaReading
from grader.expressions.reading.quantity_reader import UnitSuffix, suffix_of
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import (
    Formula,
    Quotient,
    Symbol,
    children,
    number,
    substitute,
    symbols_in,
)
from grader.expressions.units import parse_unit, split_quantity

System = tuple[str, ...]
"""The units of force, length and temperature."""

STIFFNESSES = (dim.RIGIDITY, dim.STRESS, dim.LENGTH**4)
UNIT_FACTORS = [Fraction(base) ** n for base in (1000, 12) for n in (-3, -2, -1, 1, 2, 3)]
_SHARES = (0.01, 0.13, 0.27, 0.41, 0.53, 0.67, 0.79, 0.9, 0.99)
_SAME = 1e-9
_FAR = 1e6
"""A formula in a redundant holds for any value of it: here, up to this many times its own."""
_UNIT_AT_THE_END = re.compile(r"(?<=[\w)\]}>])(?: +\[?|(?<=[)\]}\d])\[?|\[)(?=[^\W\d]|°|\()")
_LONGEST_UNIT = 30
_LAST_TERM = re.compile(
    r"(?<![eE^(*/])[-+] ?(?:[\d.]+(?:[eE][-+]?\d+)?)? ?\*? ?"
    r"(?:(?P<name>[^\W\d]\w*)(?:\^(?P<power>\d))?)?$"
)


@lru_cache(maxsize=1024)
def unit_size(system: System, dimension: Dimension) -> Fraction:
    sizes = (parse_unit(unit).value for unit in system)
    powers = (Fraction(size**n) for size, n in zip(sizes, dimension.exponents, strict=False))
    return math.prod(powers, start=Fraction(1))


def in_base_units(
    formula: Formula, variables: Mapping[str, Fraction], unit: Fraction | int
) -> Formula:
    """In newtons and metres, for a formula whose variables and value have units of these sizes."""
    scaled = {name: Symbol(name) / size for name, size in variables.items() if size != 1}
    return substitute(formula, scaled) * number(unit)


def unit_endings(text: str, dimension: Dimension) -> Iterator[tuple[str, str, UnitSuffix]]:
    """Each way to take the end of the text for a unit, with what stands before it."""
    for cut in _UNIT_AT_THE_END.finditer(text, max(1, len(text) - _LONGEST_UNIT)):
        words = text[cut.end() :].removesuffix("]" * ("[" in cut[0]))
        words = words[1:-1] if words[0] + words[-1] == "()" else words
        stated = suffix_of(words[3:], dimension) if words.startswith("in ") else None
        if stated and stated.size.dimension == dimension:
            yield text[: cut.start()], words[3:], stated
        elif unit := suffix_of(words, dimension):
            yield text[: cut.start()], words, unit


def is_unit_of_whole(
    before: str, unit: Dimension, asked: Dimension, variables: Mapping[str, Dimension]
) -> bool:
    """Whether a unit after this text is not that of its last coefficient, as in `- 12x kN/m`."""
    if unit == asked or re.fullmatch(r"\([^()]*x[^()]*\)", before):
        return True
    if not (term := _LAST_TERM.search(before)) or "EI" in before:
        return False
    if not term["name"]:
        return True
    own = variables.get(term["name"])
    return own is not None and unit * own ** int(term["power"] or 1) != asked


def _places(formula: Formula, is_below: bool = False) -> Iterator[tuple[str, bool]]:
    """Each symbol as it occurs, and whether it is below a line there."""
    if isinstance(formula, Quotient):
        yield from _places(formula.numerator, is_below)
        yield from _places(formula.denominator, True)
    elif parts := children(formula):
        for part in parts:
            yield from _places(part, is_below)
    else:
        yield from ((name, is_below) for name in symbols_in(formula))


@dataclass(frozen=True)
class Domain:
    """Where two functions are compared, in newtons and metres."""

    start: float
    end: float
    sizes: tuple[tuple[str, float], ...]
    """Of each variable but x, a value of the size that it has in this problem."""

    @cached_property
    def reach(self) -> dict[str, float]:
        return {"x": self.end, **dict(self.sizes)}

    @cached_property
    def points(self) -> list[dict[str, float]]:
        """All along the interval, and with the other variables of either sign."""
        return [
            {"x": self.start + share * (self.end - self.start)}
            | {
                name: size * (4 * _SHARES[(count * (2 + place) + place) % len(_SHARES)] - 2)
                for place, (name, size) in enumerate(self.sizes)
            }
            for count, share in enumerate(_SHARES)
        ]


class Curve:
    """A formula in the variables alone, in newtons and metres."""

    def __init__(self, formula: Formula, domain: Domain) -> None:
        self.formula, self.domain = formula, domain

    @cached_property
    def points(self) -> list[dict[str, float]]:
        """The domain's, and one in every stretch between its own breakpoints."""
        domain, kinks = self.domain, list(dict.fromkeys(kinks_in(self.formula)))
        ranges = {"x": (domain.start, domain.end)}
        ranges |= {name: (-_FAR * size, _FAR * size) for name, size in domain.sizes}
        points, at = list(domain.points), domain.points[0]
        for name, ends in ranges.items():
            own = [partial(_along, kink, at, name) for kink in kinks if name in symbols_in(kink)]
            if own:
                points += (at | {name: (low + high) / 2} for low, high in stretches(own, *ends))
        return points

    @cached_property
    def pieces(self) -> list[Terms] | None:
        """Its terms on each side of any kink. None if it has no such terms."""
        with suppress(ArithmeticError):
            formulas = [self.formula]
            if any(kinks_in(self.formula)):
                exact = ({n: Fraction(v) for n, v in at.items()} for at in self.points)
                formulas = list(dict.fromkeys(smoothed(self.formula, at) for at in exact))
            return [terms_of(formula, {}, all_met=True) for formula in formulas]
        return None

    @cached_property
    def heights(self) -> list[float]:
        return self._heights_at(self.domain.points)

    def _heights_at(self, points: Sequence[Mapping[str, float]]) -> list[float]:
        with suppress(ArithmeticError, ValueError, TypeError):
            return [float(float_function(self.formula)(at)) for at in points]
        return [math.nan] * len(points)

    def agrees_with(self, right: Curve, tolerance: float) -> bool:
        if self.pieces is not None and right.pieces is not None:
            pairs = ((found, wanted) for found in self.pieces for wanted in right.pieces)
            return all(terms_agree(*pair, tolerance, self.domain.reach) for pair in pairs)
        # Near a polynomial lie curves of other kinds, which no rounding of it would give.
        allowed = (_SAME + tolerance * (right.pieces is None)) * max(map(abs, right.heights))
        found, wanted = (curve._heights_at(self.points) for curve in (self, right))
        return all(abs(a - b) <= allowed for a, b in zip(found, wanted, strict=True))


def _along(formula: Formula, at: Mapping[str, float], name: str, value: float) -> float:
    return float(float_function(formula)({**at, name: value}))


@dataclass(frozen=True)
class FunctionReading:
    source: FormulaReading
    written: Formula
    """As it was typed, with upright units."""
    curves: tuple[Curve, ...]
    """One; or two before a unit, to which a whole formula or EI may or may not be converted."""
    dimension: Dimension | None
    """None if numbers in it stand for quantities."""
    is_in_symbols: bool
    """Whether it has givens and no units."""

    @property
    def value(self) -> Formula:
        return self.curves[0].formula

    @property
    def text(self) -> str:
        return to_text(self.written)

    @property
    def latex(self) -> str:
        return to_latex(self.written)

    @property
    def has_minus_sign(self) -> bool:
        return self.source.has_minus_sign

    @property
    def is_rounded(self) -> bool:
        """A whole number that stands for a quantity may have been rounded too."""
        is_whole = self.is_in_symbols and self.dimension is not None
        return not is_whole or has_rounded_decimal(self.source.written)

    def reversed(self) -> FunctionReading:
        return replace(self, curves=tuple(Curve(-c.formula, c.domain) for c in self.curves))

    def fits(self, right: Curve, tolerance: Fraction | int) -> bool:
        return any(curve.agrees_with(right, float(tolerance)) for curve in self.curves)

    def may_have(self, monomial: Monomial, size: float, tolerance: Fraction) -> bool:
        """A quick test that lets pass every reading with this term, and few others."""
        pieces = (piece for curve in self.curves for piece in curve.pieces or ())
        found = (piece[monomial] for piece in pieces if monomial in piece)
        slack = float(tolerance) + _SAME
        return any(abs(net - size) <= slack * max(abs(size), gross) for net, gross in found)

    def agrees_with(self, other: FunctionReading, tolerance: Fraction) -> bool:
        return any(
            one.fits(curve, tolerance)
            for one, two in ((self, other), (other, self))
            for curve in two.curves
        )

    def outranks(self, later: FunctionReading) -> bool:
        return later.is_rounded and not self.is_rounded

    def is_written_like(self, other: FunctionReading) -> bool:
        return self.is_rounded and other.is_rounded


def likeliest(
    readings: Sequence[FunctionReading], variables: Container[str], stiff: Container[str]
) -> list[FunctionReading]:
    def faults(reading: FunctionReading) -> tuple[int, bool, int]:
        places = list(_places(reading.source.written))
        return (
            sum(name in variables for name, is_below in places if is_below),
            reading.dimension is None,
            sum(name in stiff for name, is_below in places if not is_below),
        )

    fewest = min(map(faults, readings))
    return [reading for reading in readings if faults(reading) == fewest]


def blanked(pairs: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
    """Each symbol with one of its unit, in place of its value."""
    return [(name, f"1 {split_quantity(text)[1]}") for name, text in pairs]


def has_a_value(curves: Sequence[Curve]) -> bool:
    """Somewhere in the domain, with the problem's numbers put in."""
    for curve in curves:
        for at in curve.domain.points if symbols_in(curve.formula) else curve.domain.points[:1]:
            with suppress(ArithmeticError):
                evaluate(curve.formula, {name: Fraction(value) for name, value in at.items()})
                return True
    return False


@lru_cache(maxsize=16384)
def leading_term(
    system: System, measures: str, variables: tuple[tuple[str, Dimension], ...], reference: str
) -> tuple[Monomial, float] | None:
    """A polynomial's highest term, in newtons and metres."""
    sizes = {name: unit_size(system, own) for name, own in variables}
    unit = unit_size(system, parse_unit(measures).dimension)
    terms = terms_of(in_base_units(parse_formula(reference), sizes, unit), {})
    highest = max(terms, key=lambda monomial: len(monomial.powers), default=None)
    return (highest, terms[highest].net) if highest and not highest.wave else None
