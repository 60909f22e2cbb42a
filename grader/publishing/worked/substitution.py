"""One student's numbers, put into formulas with their units."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

from grader.expressions.conditions import Conditions
from grader.expressions.dimensions import MixedDimensionsError, dimension_of
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import to_text
from grader.expressions.tree import (
    ONE,
    Formula,
    Negative,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    X,
    map_children,
    sum_of,
    walk,
)
from grader.expressions.units import parse_quantity, quantity_latex
from grader.mechanics.methods.context import LONG
from grader.mechanics.methods.equalities import Result
from grader.mechanics.methods.symbols import Derived, derived_in
from grader.publishing.worked.display_units import FIGURES, DisplayUnits, amount_latex, per
from grader.publishing.worked.equation_latex import Verbatim, latex, line

_FIRST_BLANK = 0xF0000


class Substitution:
    """A quantity's number is put into a formula only after a line has given it."""

    def __init__(
        self, givens: Mapping[str, str], values: Values, conditions: Conditions, units: DisplayUnits
    ) -> None:
        self.units, self._definitions = units, dict(conditions.define)
        self._values = dict(values)
        self._dimensions = {name: parse_quantity(text).dimension for name, text in givens.items()}
        self._shown = {name: quantity_latex(text) for name, text in givens.items()}
        self._results: dict[Derived, Result] = {}

    def learn(self, *results: Result) -> None:
        self._results.update((result.symbol, result) for result in results)

    def value(self, result: Result) -> Fraction:
        for symbol in result.in_closed:
            self._values[symbol.name] = self.value(self._results[symbol])
        return evaluate(result.closed, self._values)

    def lines(self, result: Result, *, with_working: bool) -> Iterator[str]:
        """The formula, the numbers put in, and the value; after the lines that these rest on."""
        symbol = result.symbol
        if symbol.name in self._shown:
            yield f"{latex(symbol)} = {self._shown[symbol.name]}"
            return
        recipe, closed = self.recipe(result), result.closed
        sides = result.working if with_working else ()
        if recipe is None:
            sides += () if result.is_long else (closed,)
        elif recipe is closed:
            sides += (closed,)
        else:
            sides = (*sides[:-1], recipe)
        text = line(symbol, *sides)
        if recipe is not None:
            yield from self.prerequisites(recipe)
            if not isinstance(-recipe if isinstance(recipe, Negative) else recipe, Symbol | Number):
                text += f" = {self._with_numbers(recipe)}" if _symbols(recipe) else ""
        shown = self._shown[symbol.name] = amount_latex(self.value(result), self.units.of(symbol))
        yield text if text.endswith(f"= {shown}") else f"{text} = {shown}"

    def coefficients(self, terms: Sequence[tuple[Formula, Formula]], unit: str) -> str:
        """A sum in x or in unknown forces, with each coefficient as a number."""
        shown = []
        for coefficient, multiplier in terms:
            if value := evaluate(coefficient, self._values):
                amount = amount_latex(abs(value), per(unit, self._unit_of(multiplier)), FIGURES + 1)
                bracketed = Verbatim(rf"\left({amount}\right)")
                product = Verbatim(amount) if multiplier == ONE else bracketed * multiplier
                shown.append(product if value > 0 else -product)
        return latex(sum_of(shown))

    def _unit_of(self, multiplier: Formula) -> str:
        if isinstance(multiplier, Product):
            return "*".join(filter(None, map(self._unit_of, multiplier.factors)))
        if isinstance(multiplier, Derived):
            return self.units.of(multiplier)
        if multiplier == X or (isinstance(multiplier, Power) and multiplier.base == X):
            return self.units.span + to_text(multiplier).removeprefix("x")
        return ""

    def recipe(self, result: Result) -> Formula | None:
        """The formula to put numbers into: the closed form, unless the working is handier."""
        working = result.working[-1] if result.working else None
        closed_length, length, used = _measured(result)
        if working is not None and all(symbol in self._results for symbol in used):
            ready = all(symbol.name in self._shown for symbol in used)
            if result.is_long or ((ready or closed_length > LONG / 2) and length < closed_length):
                return working if length < 1.5 * LONG else None
        return None if result.is_long or closed_length > LONG else result.closed

    def prerequisites(self, formula: Formula) -> Iterator[str]:
        for symbol in _symbols(formula):
            if symbol.name in self._shown or symbol == X:
                continue
            if isinstance(symbol, Derived):
                yield from self.lines(self._results[symbol], with_working=False)
            else:
                yield from self._definition(symbol)

    def _definition(self, symbol: Symbol) -> Iterator[str]:
        formula = self._definitions[symbol.name]
        yield from self.prerequisites(formula)
        try:
            self._dimensions[symbol.name] = dimension = dimension_of(formula, self._dimensions)
            unit = self.units.of_size(dimension)
        except (KeyError, MixedDimensionsError):  # Its plain numbers stand for newtons and metres.
            unit = ""
        shown = self._shown[symbol.name] = amount_latex(self._values[symbol.name], unit)
        yield " = ".join(dict.fromkeys([line(symbol, formula), self._with_numbers(formula), shown]))

    def _with_numbers(self, formula: Formula) -> str:
        return _with_texts(formula, *[self._shown[symbol.name] for symbol in _symbols(formula)])


@lru_cache(maxsize=4096)
def _measured(result: Result) -> tuple[int, int, list[Derived]]:
    """The lengths of its closed form and of the end of its working, and the latter's symbols."""
    last = result.working[-1:]
    return len(to_text(result.closed)), sum(map(len, map(to_text, last))), derived_in(*last)


@lru_cache(maxsize=4096)
def _symbols(formula: Formula) -> list[Symbol]:
    return list(dict.fromkeys(node for node in walk(formula) if isinstance(node, Symbol)))


def _with_texts(formula: Formula, *texts: str) -> str:
    """With LaTeX for each of its symbols, of which only the sign affects the rest."""
    blank = _blank(formula, tuple([text.startswith("-") for text in texts]))
    return blank.translate(dict(enumerate(texts, _FIRST_BLANK)))


@lru_cache(maxsize=4096)
def _blank(formula: Formula, negative: tuple[bool, ...]) -> str:
    """With a private character for each symbol, in brackets where its number needs them."""
    numbers = {symbol: number for number, symbol in enumerate(_symbols(formula))}

    def put(node: Formula, parent: Formula | None = None) -> Formula:
        if not isinstance(node, Symbol):
            return map_children(node, lambda child: put(child, node))
        blank = chr(_FIRST_BLANK + numbers[node])
        is_bare = not isinstance(parent, Product | Power) and (
            not negative[numbers[node]] or not isinstance(parent, Sum | Negative)
        )
        return Verbatim(blank if is_bare else rf"\left({blank}\right)")

    return latex(put(formula))
