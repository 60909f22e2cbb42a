"""Angles in degrees: the ways to mark them, and those such as `cos(30)` that have no mark."""

import re
from contextlib import suppress

from grader.expressions.evaluation import UndefinedError, evaluate
from grader.expressions.tree import Call, Formula, Number, Pi, Sum, Symbol, X, walk

ADVICE = (
    "An angle without a mark can be in degrees or in radians. For degrees write cos(30°), or "
    "cos(30 deg) on any keyboard."
)
_LEAST = 5
"""No problem has an angle of so many radians, and few have one of fewer degrees."""

_SMALLEST_SHARE = 4
_NAME, _SIZE = "(?:sin|cos|tan|cot|sec|csc)", r"\d+(?:\.\d+)?"
_WAVE = rf"{_NAME}(?:\^(?:\d|\{{\d\}}|\(\d\)))?"
_MARK = r"(?: ?(?:°|deg(?:rees?|s)?\b|\^o\b|\^[({]o[)}])|o(?=\)))"
_ANY_WAVE = re.compile(_NAME, re.IGNORECASE)
_SPELLINGS = [
    (re.compile(pattern, re.IGNORECASE), plain)
    for pattern, plain in (
        (rf"({_NAME})d ?\(({_SIZE})\)", r"\1(\2°)"),
        (rf"(?:radians|deg2rad) ?\(({_SIZE})\)", r"(\1°)"),
        (rf"({_WAVE}) ?\(({_SIZE})\)°", r"\1(\2°)"),
        (rf"({_WAVE} ?\( ?{_SIZE}){_MARK}", r"\1°"),
        (rf"({_WAVE}) ?({_SIZE}){_MARK}", r"\1(\2°)"),
        # In `P cos 30 L/2` the number is the whole angle, but not in `cos 30π/180`.
        (rf"({_WAVE}) ?((?:[5-9]|[1-9]\d+)(?:\.\d+)?)(?![\d.,^]|e-| ?(?:π|pi|rad))", r"\1(\2)"),
    )
]


def with_plain_angles(text: str) -> str:
    """`cos 30 deg`, `cos(30^o)` and `cosd(30)` as `cos(30°)`, and `cos 30` as `cos(30)`."""
    if _ANY_WAVE.search(text):
        for pattern, plain in _SPELLINGS:
            text = pattern.sub(plain, text)
    return text


def _is_bare_degrees(term: Formula) -> bool:
    if any(isinstance(node, Symbol | Pi | Call) for node in walk(term)):
        return False
    with suppress(UndefinedError):
        return abs(evaluate(term, {})) >= _LEAST
    return False


def has_bare_degrees(formula: Formula) -> bool:
    waves = (n for n in walk(formula) if isinstance(n, Call) and n.function not in ("sqrt", "abs"))
    return any(as_degrees(wave.argument) is not wave.argument for wave in waves)


def as_degrees(angle: Formula) -> Formula:
    """The 30 of `cos(30)` and the 90 of `cos(90 - θ)` in radians; any other angle as it is."""
    if _is_bare_degrees(angle):
        return angle * Pi() / 180
    if isinstance(angle, Sum) and any(map(_is_bare_degrees, angle.terms)):
        return Sum(tuple(map(as_degrees, angle.terms)))
    return angle


def may_divide(angle: Formula, below: Formula) -> bool:
    """`sin θ/2` may be of half the angle, but in `81P sin θ/128` no one means a 128th of it."""
    is_named = type(angle) is Symbol and angle != X
    return not (is_named and isinstance(below, Number) and below.value > _SMALLEST_SHARE)
