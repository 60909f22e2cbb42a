"""The vocabulary of a quantity: the units, and the ways that engineers write them."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from grader.errors import AnswerError, suggestion
from grader.expressions.dimensions import (
    FORCE,
    INTENSITY,
    LENGTH,
    MOMENT,
    RATIO,
    STRESS,
    TEMPERATURE,
    Dimension,
)
from grader.expressions.reading.tokens import COMMON_WORDS, Token
from grader.expressions.tree import Formula, Power, Unit, number

_POUND, _INCH, _FOOT = Fraction("4.4482216152605"), Fraction("0.0254"), Fraction("0.3048")
_KIP, _PSI = 1000 * _POUND, _POUND / _INCH**2
# Written out, so that reading a unit need not load the library that knows pi.
_PI = Fraction("3.14159265358979323846264338327950288419716939937510582097494459")
_TIME = Dimension(time=1)

_SIZES: dict[Dimension, dict[str, Fraction | int | str]] = {
    FORCE: {
        "N": 1, "mN": "1e-3", "daN": 10, "kN": 1000, "MN": 10**6, "GN": 10**9,
        "lb": _POUND, "kip": _KIP, "kgf": "9.80665", "tf": "9806.65",
    },
    LENGTH: {
        "m": 1, "km": 1000, "dm": "0.1", "cm": "0.01", "mm": "1e-3", "um": "1e-6", "nm": "1e-9",
        "in": _INCH, "ft": _FOOT, "yd": 3 * _FOOT, "mil": _INCH / 1000,
    },
    STRESS: {
        "Pa": 1, "mPa": "1e-3", "kPa": 1000, "MPa": 10**6, "GPa": 10**9, "bar": 10**5,
        "psi": _PSI, "ksi": 1000 * _PSI, "Msi": 10**6 * _PSI, "psf": _PSI / 144,
        "ksf": 1000 * _PSI / 144,
    },
    INTENSITY: {"plf": _POUND / _FOOT, "klf": _KIP / _FOOT, "pli": _POUND / _INCH},
    MOMENT: {"J": 1, "kJ": 1000},
    TEMPERATURE: {"K": 1, "degC": 1, "degF": "5/9"},
    RATIO: {"rad": 1, "mrad": "1e-3", "urad": "1e-6", "deg": _PI / 180, "percent": "0.01"},
    _TIME: {"s": 1},
    FORCE * _TIME**2 / LENGTH: {"kg": 1},
}  # fmt: skip
UNITS = {
    name: (Fraction(size), dimension)
    for dimension, sizes in _SIZES.items()
    for name, size in sizes.items()
}
"""Each unit's size in newtons, metres, kelvins and radians, and its dimension."""

_OTHER_NAMES = {
    "N": "newton", "kN": "kilonewton knewton", "MN": "meganewton",
    "lb": "lbf lb_f lb_{f} pound poundforce #", "kip": "k kipf klb klbf kilopound",
    "m": "meter metre", "cm": "centimeter centimetre", "mm": "millimeter millimetre",
    "km": "kilometer kilometre", "um": "μm micron micrometer micrometre",
    "in": "inch inches \" ''", "ft": "foot feet '", "yd": "yard",
    "mil": "thou",
    "Pa": "pascal", "kPa": "kilopascal", "MPa": "megapascal", "GPa": "gigapascal",
    "ksi": "kpsi", "Msi": "mpsi", "J": "joule", "K": "kelvin degk", "degC": "c celsius",
    "degF": "f fahrenheit", "rad": "radian", "mrad": "milliradian", "urad": "μrad microradian",
    "deg": "degree °", "percent": "%", "kg": "kilogram",
}  # fmt: skip
_ANY_CASE = {name.lower(): name for name in UNITS if name not in ("mPa", "K")} | {
    other: name for name, others in _OTHER_NAMES.items() for other in others.split()
}
_ANY_CASE |= {
    f"{spelling}s": name
    for spelling, name in _ANY_CASE.items()
    if len(spelling) > 3 or name in ("lb", "kip", "rad", "deg", "in", "kN")
}
# Milli or mega: here the case is the meaning.
del _ANY_CASE["mn"], _ANY_CASE["nm"]
_UNCLEAR = ("Mm", "Mrad")

_WORD = re.compile(r"lb_(?:f|\{f\})|[^\W\d_]+(?:(?<=float)64)?|''|.")
_AFTER_UNIT = re.compile(
    r"(?:\.(?!\d)|(?<=in)\.)?"
    r"(?: ?\^ ?(?:[({](-?\d)[)}]|(-?\d)(?![.,]?\d))(?! ?\^)|([1-9](?![.,]?\d| ?\^)|-[1-4]$))?"
)
_HYPHEN = re.compile(r" ?- ?(?=([^\W\d_]+))")
_INCHES = r"(?:in(?:ch(?:es)?)?\b|\"|'')"
_MIXED_NUMBER = re.compile(r"^(-?\d+)-(\d+/(?:2|4|8|16|32|64))(?=$| ?[^\W\d])")
"""A whole answer of `1-1/2` is one and a half, as on an American drawing."""
_PHRASES = [
    (re.compile(pattern, re.IGNORECASE), plain)
    for pattern, plain in (
        (rf"(?<![\d.,/^])(\d+)-(\d+/(?:2|4|8|16|32|64) ?(?:{_INCHES}|ft\b))", r"\1 \2"),
        (r"(?<=\d) ?(?:\^o\b|\^\{o\}|\^?o(?=[CF]\b))", "°"),
        (r"\b([pk])\.s\.([if])\b", r"\1s\2"),
        (
            rf"(?<![\d.,/^])(\d+) ?(?:(?:ft|feet|foot)\.?|') ?-? ?"
            rf"(\d[\d./ ]*(?:\\frac\{{\d+\}}\{{\d+\}} ?)?){_INCHES}",
            r"(\1 ft + \2 in)",
        ),
        (r"^(\d+)' ?-?(\d+)$", r"(\1 ft + \2 in)"),
        (r"(?:°|(?<![a-z])deg(?:rees?)?[ _.]?) ?([CFK])(?:elsius|ahrenheit|elvin)?\b", r" deg\1"),
        (r"(?<![a-z])([CF])°", r"deg\1"),
        (r"\bper\b", "/"),
        (r"\b(?:sq\.? ?|square )(in|inch(?:es)?|f(?:oo|ee)?t|[cm]?m|\w*met[er]{2}s?)\b", r"\1^2"),
        (r" squared\b", "^2"),
        (r" cubed\b", "^3"),
        (r"(kilo|mega|giga|milli|centi|micro|μ)[- ]", r"\1"),
        (r"(?<![a-z])(?-i:([kK]) (?=N)|([kMG]) (?=Pa))", r"\1\2"),
        (r"(pounds?|lbs?)[- ]force\b", "lb"),
        (r"(?<=[a-z])x(?= ?\d)", "*"),
    )
]  # fmt: skip


@dataclass(frozen=True, slots=True)
class UnitNames:
    """`expected` settles two spellings: `K` for a kip, and `nm` for a newton metre."""

    expected: Dimension | None = None

    def has(self, name: str) -> bool:
        return False

    def prepared(self, text: str) -> str:
        if "/" in text and self.expected and self.expected != RATIO:
            text = _MIXED_NUMBER.sub(r"\1 \2", text)
        for pattern, plain in _PHRASES:
            text = pattern.sub(plain, text)
        return text

    def words_at(self, text: str, position: int) -> tuple[tuple[Token, ...], int]:
        found = _WORD.match(text, position)
        assert found
        names = _unit_names(self._meant(found[0]))
        if not names:
            return (_common_word(found[0], self.expected),), found.end()
        after = _AFTER_UNIT.match(text, found.end())
        assert after
        units: list[Formula] = [Unit(name) for name in names]
        if power := after[1] or after[2] or after[3]:
            units[-1] = Power(units[-1], number(int(power)))
        hyphen = _HYPHEN.match(text, after.end())
        end = hyphen.end() if hyphen and _unit_names(hyphen[1]) else after.end()
        return tuple(Token("unit", unit) for unit in units), end

    def _meant(self, word: str) -> str:
        if self.expected and self.expected.force and not self.expected.temperature:
            return {"K": "kip", "nm": "Nm"}.get(word, word)
        return "K" if word == "k" and self.expected and self.expected.temperature else word


def _common_word(word: str, expected: Dimension | None) -> Token:
    if common := COMMON_WORDS.get(word) or COMMON_WORDS.get(word.lower()):
        return common
    if re.fullmatch(r"at|over|under|near|on|(?:up|down)(?:wards?)?|left|right", word):
        message = f"The words from '{word}' on cannot be read. Leave the remark out"
        raise AnswerError("unknown-unit", f"{message}, and give only the value and its direction.")
    hint = suggestion(word, UNITS)
    if word.lower() in ("mn", "mm", "mrad"):
        hint = "Write m for milli and M for mega, as in mm and MN."
    elif expected == RATIO and not hint.startswith(("Did you mean 'deg", "Did you mean 'rad")):
        hint = "Give only the number. An angle is then in radians."
    elif not hint.startswith("Did"):
        hint = "Give a number and a unit, such as 12.5 kN*m or 3.2 kip."
    raise AnswerError("unknown-unit", f"'{word[:30]}' is not a known unit. {hint}")


@lru_cache(maxsize=1024)
def _unit_names(word: str) -> tuple[str, ...]:
    """One unit, or a force and a length run together as in `kNm` and `ftlb`; or none."""
    if name := _unit_name(word):
        return (name,)
    if word.lower() == "mn":
        return ()
    pairs = []
    for cut in range(1, min(len(word), 14)):
        first = "kip" if word[:cut] == "K" else _unit_name(word[:cut])
        second = _unit_name(word[cut:])
        if first and second and {UNITS[first][1], UNITS[second][1]} == {FORCE, LENGTH}:
            pairs.append((first, second))
    # `kNm` is not a kip times a nanometre.
    return next((pair for pair in pairs if "kip" not in pair or {"ft", "in"} & {*pair}), ())


def _unit_name(word: str) -> str | None:
    if word in UNITS:
        return word
    return None if word in _UNCLEAR else _ANY_CASE.get(word.lower())
