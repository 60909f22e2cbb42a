"""Equations as LaTeX, with the symbols that a method brings in."""

from functools import lru_cache, partial

from grader.expressions.printer import symbol_latex, to_inline_latex, to_latex
from grader.expressions.tree import ONE, Formula, Symbol, map_children
from grader.mechanics.methods.symbols import CaseShare, Curve, Integral

_PRIVATE_USE = 0xE000


class Verbatim(Symbol, frozen=True):
    """Its name is LaTeX already."""


_SPECIAL = Curve, CaseShare, Integral, Verbatim


def latex(formula: Formula) -> str:
    """Each special symbol is printed as one private character, which its LaTeX then replaces."""
    leaves: dict[int, str] = {}
    return to_latex(_marked(leaves, formula)).translate(leaves)


def _marked(leaves: dict[int, str], node: Formula) -> Formula:
    if not isinstance(node, _SPECIAL):
        return map_children(node, partial(_marked, leaves))
    leaves[_PRIVATE_USE + len(leaves)] = _leaf(node)
    return Symbol(chr(max(leaves)))


def _leaf(symbol: Symbol) -> str:
    if isinstance(symbol, CaseShare):
        return rf"\left({latex(symbol.whole)}\right)_{{{symbol.case}}}"
    if isinstance(symbol, Integral):
        low, high = to_inline_latex(symbol.low), to_inline_latex(symbol.high)
        scale = "" if symbol.scale == ONE else f"{latex(symbol.scale)} "
        return rf"{scale}\int_{{{low}}}^{{{high}}} {latex(symbol.integrand)} \, dx"
    if not isinstance(symbol, Curve):
        return symbol.name
    stem = symbol_latex(symbol.stem)
    if symbol.order:
        stem += "^{" + r"\prime" * symbol.order + "}"
    return stem if symbol.at is None else f"{stem}({to_inline_latex(symbol.at)})"


@lru_cache(maxsize=16384)
def line(*sides: Formula) -> str:
    return " = ".join(dict.fromkeys(map(latex, sides)))


@lru_cache(maxsize=4096)
def maths(formula: Formula) -> str:
    """For running text."""
    return f"${latex(formula) if isinstance(formula, Symbol) else to_inline_latex(formula)}$"
