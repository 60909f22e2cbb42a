"""Formulas and numbers as plain text, which `parse_formula` reads back, and as LaTeX."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache

from grader.expressions.tree import (
    Call,
    Formula,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Singularity,
    Sum,
    Symbol,
    Unit,
)

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ",
    "eta": "η", "theta": "θ", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ",
    "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω",
    "Gamma": "Γ", "Delta": "Δ", "Theta": "Θ", "Lambda": "Λ", "Sigma": "Σ", "Phi": "Φ",
    "Psi": "Ψ", "Omega": "Ω",
}  # fmt: skip
_NUMBER_START = re.compile(r"[\d.]|\\frac\{\d")
_GREEK_START = re.compile(f"({'|'.join(GREEK)})(?![a-z])")


def decimal_text(value: Fraction | float, figures: int = 12, *, padded: bool = False) -> str:
    """Rounded to significant figures; `padded` keeps trailing zeros. Extreme sizes get an `e`."""
    if not value:
        return "0"
    top, bottom = value.as_integer_ratio()
    context = _rounding(figures)
    rounded = context.divide(Decimal(top), Decimal(bottom)).normalize(context)
    size = rounded.adjusted()
    if padded:
        rounded = rounded.quantize(Decimal(1).scaleb(size - figures + 1), context=context)
    return f"{rounded:f}" if -5 <= size < 7 else f"{rounded:e}".replace("e+", "e")


@lru_cache(maxsize=64)
def _rounding(figures: int) -> Context:
    return Context(prec=figures, rounding=ROUND_HALF_UP)


def to_text(formula: Formula) -> str:
    # Every verdict prints its answer, and tests of type are several times quicker than `match`.
    if type(formula) is Product:
        return "*".join([_text_within(factor, _NO_FACTOR) for factor in formula.factors])
    if type(formula) is Number or isinstance(formula, Symbol):
        return _text_within(formula)
    if type(formula) is Power:
        return f"{_text_within(formula.base)}^{_text_within(formula.exponent)}"
    if type(formula) is Quotient:
        below = _text_within(formula.denominator, (Product, *_NO_FACTOR))
        return f"{_text_within(formula.numerator, (Sum, Quotient))}/{below}"
    if type(formula) is Negative:
        return "-" + _text_within(formula.operand, (Sum, Negative))
    if type(formula) is Sum:
        return _signed(list(map(to_text, formula.terms)))
    match formula:
        case Singularity(argument, exponent):
            return f"<{to_text(argument)}>^{_text_within(exponent)}"
        case Call(function, argument):
            return f"{function}({to_text(argument)})"
    return "pi"


_COMPOUND = (Sum, Negative, Product, Quotient, Power, Singularity)
_NO_FACTOR = (Sum, Negative, Quotient)


def _text_within(formula: Formula, bracketed: tuple[type[Formula], ...] = _COMPOUND) -> str:
    if isinstance(formula, Symbol):
        return formula.name
    if type(formula) is Number:
        top, bottom = formula.value.as_integer_ratio()
        return formula.written or (str(top) if bottom == 1 else f"({top}/{bottom})")
    return f"({to_text(formula)})" if type(formula) in bracketed else to_text(formula)


def _signed(terms: list[str]) -> str:
    text = terms[0]
    for term in terms[1:]:
        text += f" - {term[1:]}" if term[0] == "-" else f" + {term}"
    return text


def to_latex(formula: Formula) -> str:
    if isinstance(formula, Symbol):
        name = formula.name
        return (
            rf"\,\text{{{name.replace('deg', '°')}}}"
            if type(formula) is Unit
            else symbol_latex(name)
        )
    match formula:
        case Product(factors):
            first, *others = [_latex_within(factor, Sum, Negative) for factor in factors]
            return first + "".join(
                [rf" \cdot {text}" if _NUMBER_START.match(text) else f" {text}" for text in others]
            )
        case Number(value, written):
            if written or value.denominator == 1:
                return number_latex(written or str(value))
            return rf"\frac{{{value.numerator}}}{{{value.denominator}}}"
        case Negative(operand):
            return "-" + _latex_within(operand, Sum, Negative)
        case Sum(terms):
            return _signed([to_latex(term) for term in terms])
        case Quotient(numerator, denominator):
            return rf"\frac{{{to_latex(numerator)}}}{{{to_latex(denominator)}}}"
        case Power(base, exponent):
            raised = _latex_within(base, *_COMPOUND, Call)
            if isinstance(base, Number) and "\\" in raised:
                raised = rf"\left({raised}\right)"
            return f"{raised}^{{{_exponent_latex(exponent)}}}"
        case Singularity(argument, exponent):
            return rf"\langle {to_latex(argument)} \rangle^{{{_exponent_latex(exponent)}}}"
        case Call("sqrt", argument):
            return rf"\sqrt{{{to_latex(argument)}}}"
        case Call("abs", argument):
            return rf"\left|{to_latex(argument)}\right|"
        case Call(function, argument):
            return rf"\{function}\left({to_latex(argument)}\right)"
    return r"\pi"


def to_inline_latex(formula: Formula) -> str:
    """With a slash, for running text: 3L/4."""
    if not isinstance(formula, Quotient):
        return to_latex(formula)
    below = _latex_within(formula.denominator, Sum, Negative, Product, Quotient)
    return f"{_latex_within(formula.numerator, Sum)}/{below}"


def _latex_within(formula: Formula, *bracketed: type[Formula]) -> str:
    latex = to_latex(formula)
    return rf"\left({latex}\right)" if isinstance(formula, bracketed) else latex


def _exponent_latex(exponent: Formula) -> str:
    match exponent:
        case Quotient(Number() as top, Number() as bottom):
            return f"{to_latex(top)}/{to_latex(bottom)}"
    return to_latex(exponent)


def number_latex(written: str) -> str:
    mantissa, _, exponent = written.lower().partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa


@lru_cache(maxsize=1024)
def symbol_latex(name: str) -> str:
    """`q_0`, `A1`, `DeltaT` and `delta_max` as a textbook sets them."""
    stem, _, subscript = name.partition("_")
    if not subscript and (numbered := re.fullmatch(r"([A-Za-z]+)([0-9]+)", name)):
        stem, subscript = numbered.groups()
    stem = _GREEK_START.sub(r"\\\1 ", stem).strip()
    if not subscript:
        return stem
    subscript = subscript.replace("_", ",")
    if subscript in GREEK:
        subscript = "\\" + subscript
    elif len(subscript) > 2 and subscript.islower():
        subscript = rf"\text{{{subscript}}}"
    return f"{stem}_{{{subscript}}}"


@lru_cache(maxsize=1024)
def name_latex(name: str) -> str:
    """A part's id, which may be a word such as `graph` or `compatibility_1`."""
    found = re.fullmatch(r"([a-z]{3,})(?:_(\d+))?", name)
    if not found or found[1] in GREEK:
        return symbol_latex(name)
    return rf"\text{{{found[1]}}}" + (f"_{{{found[2]}}}" if found[2] else "")
