"""Equations as LaTeX, with the symbols that a method brings in."""

import re
from dataclasses import dataclass
from functools import lru_cache

from grader.expressions.printing import symbol_latex, to_inline_latex, to_latex, to_text
from grader.expressions.tree import Formula, Quotient, Symbol, map_children
from grader.mechanics.methods.symbols import Curve, Share, SquareIntegral

_PRIVATE_USE = 0xE000
_LINE = 70
"""About how many characters fit across a printed page."""


@dataclass(frozen=True, slots=True)
class Verbatim(Symbol):
    """Its name is LaTeX already."""


def latex(formula: Formula) -> str:
    leaves: dict[int, str] = {}

    def marked(node: Formula) -> Formula:
        if isinstance(node, Curve | Share | SquareIntegral | Verbatim):
            text = _leaf(node)
        elif isinstance(node, Quotient) and _is_too_wide(node):
            text = (
                rf"\left[{latex(node.numerator)}\right] \div \left[{latex(node.denominator)}\right]"
            )
        else:
            return map_children(node, marked)
        leaves[_PRIVATE_USE + len(leaves)] = text
        return Symbol(chr(max(leaves)))

    return to_latex(marked(formula)).translate(leaves)


def _is_too_wide(fraction: Quotient) -> bool:
    """A page can break a long numerator over a short denominator, but no other fraction."""
    if len(to_text(fraction.denominator)) < _LINE / 2:
        return False
    above, below = (_width(each) for each in (fraction.numerator, fraction.denominator))
    return below > _LINE / 2 and max(above, below) > _LINE


def _width(formula: Formula) -> float:
    text = re.sub(r"\\(left|right|text|frac|,)|[{}^_ ]", "", latex(formula))
    return len(re.sub(r"\\[a-zA-Z]+", "a", text)) + text.count("+") + text.count("-")


def _leaf(symbol: Symbol) -> str:
    if isinstance(symbol, Share):
        return rf"\left({latex(symbol.whole)}\right)_{{{symbol.case}}}"
    if isinstance(symbol, SquareIntegral):
        low, high = to_inline_latex(symbol.low), to_inline_latex(symbol.high)
        return rf"\int_{{{low}}}^{{{high}}} \left({latex(symbol.curve)}\right)^{{2}} \, dx"
    if not isinstance(symbol, Curve):
        return symbol.name
    stem = symbol_latex(symbol.stem)
    if symbol.order:
        stem += "^{" + r"\prime" * symbol.order + "}"
    return stem if symbol.at is None else f"{stem}({to_inline_latex(symbol.at)})"


@lru_cache(maxsize=16384)
def line(*sides: Formula) -> str:
    return " = ".join(dict.fromkeys(map(latex, sides)))


def maths(formula: Formula) -> str:
    """For running text."""
    return f"${latex(formula) if isinstance(formula, Symbol) else to_inline_latex(formula)}$"
