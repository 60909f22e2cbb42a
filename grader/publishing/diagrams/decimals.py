"""Decimal coefficients, where an exact formula would say less than its first four figures."""

import math
import re
from fractions import Fraction

from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import decimal_text, to_text
from grader.expressions.strict_parser import parse_formula
from grader.expressions.tree import Formula, Number, Symbol, product_of, walk

FIGURES = 4
_LONGEST_SURD = 36


def readable(formula: Formula, values: Values) -> Formula:
    """With shorter decimals, and with one in place of a long coefficient full of roots."""
    text = to_text(formula)
    if "sqrt" in text and len(text) > _LONGEST_SURD and (term := _single_term(formula, values)):
        return term
    short = re.sub(r"\d+\.\d{4,}", lambda match: decimal_text(Fraction(match[0]), FIGURES), text)
    return formula if short == text else parse_formula(short)


def _single_term(formula: Formula, values: Values) -> Formula | None:
    """The formula as a number times powers of its symbols, if that is all that it is."""
    names = list(dict.fromkeys(node.name for node in walk(formula) if isinstance(node, Symbol)))
    moved = {name: values[name] * (1 + Fraction(1, 7 + 4 * n)) for n, name in enumerate(names)}
    try:
        size = evaluate(formula, values)
        powers = {
            name: round(math.log2(evaluate(formula, {**values, name: 2 * values[name]}) / size))
            for name in names
        }
        coefficient, again = (
            evaluate(formula, at) / math.prod(at[name] ** n for name, n in powers.items())
            for at in (values, moved)
        )
    except (ArithmeticError, ValueError):
        return None
    if abs(again / coefficient - 1) > 1e-9:
        return None
    above, below = (
        [Symbol(s) ** abs(n) if abs(n) > 1 else Symbol(s) for s, n in powers.items() if n * way > 0]
        for way in (1, -1)
    )
    written = decimal_text(abs(coefficient), FIGURES)
    term = product_of([Number(Fraction(written), written), *above])
    term = term / product_of(below) if below else term
    return term if coefficient > 0 else -term
