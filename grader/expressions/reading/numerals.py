"""Numbers as they are written: decimal marks, groups of thousands and powers of ten."""

import re
from fractions import Fraction
from functools import lru_cache

from grader.errors import AnswerError
from grader.expressions.reading.limits import MAX_DIGITS, MAX_EXPONENT, too_large
from grader.expressions.tree import Formula, Number, Quotient, Sum

DIGITS = re.compile(
    r"(?:[1-9]\d{0,2}(?:[ '_]\d{3}(?![\d^]))+|\d*)(?:[.,]\d+)*"
    r"(?:(?<=[.,]\d{3})(?: \d{3}(?!\d))*(?: \d{1,2}(?![\d/^]))?(?![.,]\d))?(?:\.(?![\d.]))?"
)
"""The digits of a number, with all its marks and groups."""
EXPONENT_DIGITS = re.compile(r"\d*(?:[.,]\d+)?")
ARGUMENT_DIGITS = re.compile(r"\d*(?:\.\d*)?")
"""Between the brackets of `Rational(3,8)` a comma parts the arguments."""

TIGHT_POWER_OF_TEN = re.compile(r"[eE]([-+]?\d+)(?![.,]?\d)")
LOOSE_POWER_OF_TEN = re.compile(
    r"(?: ?(?:[eE] ?\^?|⏨)|[dD]|\*\^) ?(?:([-+]? ?\d+)(?![.,]?\d)|[({]([-+]?\d+)[)}])"
)
FRACTIONAL_PART = re.compile(
    r" (\d{1,3})/(\d{1,3})(?![.,]?\d|\^)| ?\\frac\{(\d{1,3})\}\{(\d{1,3})\}"
)

_ONE_COMMA = re.compile(r"[1-9]\d{0,2},\d{3}")
_GROUPED = re.compile(
    r"([1-9]\d{0,2}(?:,\d{2,3})*,\d{3})(\.\d*)?|([1-9]\d{0,2}(?:\.\d{3})+)(,\d+)?"
)


@lru_cache(maxsize=4096)
def numeral(digits: str, exponent: str = "", decimal_comma: bool = False) -> Number:
    is_plain = digits.replace(".", "", 1).isdigit()
    plain = digits if is_plain else _with_point(digits, decimal_comma)
    exponent = exponent.replace(" ", "")
    value = Fraction(*decimal_ratio(plain, exponent))
    if exponent:
        return Number(value, f"{plain}e{int(exponent)}")
    return Number(value, plain if "." in plain else None)


def decimal_ratio(digits: str, exponent: str) -> tuple[int, int]:
    """The numerator and denominator of digits with at most a point, times a power of ten."""
    if len(digits) + len(exponent) > MAX_DIGITS:
        raise too_large(f"a number of more than {MAX_DIGITS} digits")
    power = int(exponent) if exponent else 0
    if abs(power) > MAX_EXPONENT:
        raise too_large(f"a power of ten beyond {MAX_EXPONENT}")
    whole, _, decimals = digits.partition(".")
    size, shift = int(whole + decimals), power - len(decimals)
    return (size * 10**shift, 1) if shift > 0 else (size, 10**-shift)


def _with_point(digits: str, decimal_comma: bool) -> str:
    """The digits with no groups, and a point for the decimal mark."""
    if not decimal_comma and _ONE_COMMA.fullmatch(digits):
        return digits.replace(",", "")
    bare = digits.replace(" ", "").replace("'", "").replace("_", "")
    if bare.count(",") + bare.count(".") <= 1:
        return bare.replace(",", ".")
    if grouped := _GROUPED.fullmatch(bare):
        whole, decimals = grouped[1] or grouped[3], grouped[2] or grouped[4] or ""
        return re.sub("[.,]", "", whole) + decimals.replace(",", ".")
    raise AnswerError(
        "syntax",
        f"'{digits[:30]}' is not one number. Write it with one decimal point, as in 1234.5.",
    )


def mixed_number(whole: Number, part: re.Match[str]) -> Formula | None:
    """`1 1/2`, given a match of `FRACTIONAL_PART`; None unless the fraction is a proper one."""
    top, bottom = numeral(part[1] or part[3]), numeral(part[2] or part[4])
    return Sum((whole, Quotient(top, bottom))) if 0 < top.value < bottom.value else None


def significant_figures(number: Number) -> range:
    """The counts that a number may claim: 1200 has two, three or four figures."""
    mantissa = (number.written or str(number.value)).partition("e")[0]
    digits = mantissa.replace(".", "").lstrip("0")
    return range(len(digits if "." in mantissa else digits.rstrip("0")), len(digits) + 1)
