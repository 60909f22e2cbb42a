"""The round values that a parameter can take: `3 to 9 m by 0.25`, `70 or 200 GPa`, `6 ft`."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache

from grader.errors import InputError
from grader.expressions.dimensions import RATIO, TEMPERATURE
from grader.expressions.units import parse_unit, with_exponents

MAX_VALUES = 100_000
_DEFAULT_COUNT = 20

_NUMBER = r"[-+]?(?:\d{1,15}\.?\d{0,15}|\.\d{1,15})(?:[eE][-+]?\d{1,2})?(?![\d.])"
_SPAN = re.compile(
    rf"({_NUMBER})\s*(?P<first>.*?)\s*\bto\s+({_NUMBER})\s*(?P<unit>.*?)"
    rf"(?:\s*\bby\s+({_NUMBER})\s*(?P<last>.*))?"
)
_DASHED = re.compile(r"([\d.]+(?: ?[A-Za-z/]+(?<![eE]))?) *(?:[-–—]|\.\.) *(\d.*)")
_FRACTION = re.compile(r"(?<![\w.^/*])(?:(\d{1,6})[ -])?(\d{1,9})/(\d{1,6})(?![\w.^/])")
_CHOICES = re.compile(rf"({_NUMBER}(?:\s+or\s+{_NUMBER})*)\s*(.*)")
_US_UNIT = re.compile(r"(?<![a-z])(f(?:t|eet|oot)|in|lb|k(?![a-z])|kip|[pk](?:s[if]|lf)|degf|°f)")


@dataclass(frozen=True)
class ValueRange:
    amounts: tuple[Decimal, ...]
    unit: str
    exponent: int = 0
    """The power of ten that the author wrote, and that is printed: the 6 of `120e6`."""

    @property
    def limits(self) -> tuple[Fraction, Fraction]:
        """The least and the greatest, in newtons and metres."""
        size = parse_unit(self.unit).value
        return Fraction(min(self.amounts)) * size, Fraction(max(self.amounts)) * size

    @cached_property
    def texts(self) -> tuple[str, ...]:
        return tuple(map(self.text, range(len(self.amounts))))

    def text(self, index: int) -> str:
        mantissa = f"{self.amounts[index].scaleb(-self.exponent).normalize():f}"
        return f"{mantissa}{f'e{self.exponent}' if self.exponent else ''} {self.unit}".strip()


@lru_cache(maxsize=4096)
def parse_range(text: str) -> ValueRange:
    if re.search(r"\d,\d", text):
        raise InputError(f"'{text}' has a comma. Write decimals with a point, and no separators.")
    text = _FRACTION.sub(_as_decimal, _with_powers(text))
    if dashed := _DASHED.match(text):
        raise InputError(f"write 'to' in place of the dash: '{dashed[1]} to {dashed[2]}'.")
    if span := _SPAN.fullmatch(text):
        low, _, high, unit, step, _ = span.groups()
        if {span["first"], span["last"] or ""} - {"", unit}:
            raise InputError(f"'{text}' mixes units. Write one, as in '3 to 9 m by 0.25'.")
        written = low
        amounts = _steps(Decimal(low), Decimal(high), Decimal(step) if step else None)
    elif choices := _CHOICES.fullmatch(text):
        numbers, unit = re.split(r"\s+or\s+", choices[1]), choices[2]
        written, amounts = numbers[0], tuple(map(Decimal, numbers))
    else:
        raise InputError(
            f"'{text}' is not a range. Write '3 to 9 m by 0.25', '70 or 200 GPa' or '6 ft'."
        )
    parse_unit(unit)
    return ValueRange(amounts, unit, int(written.lower().partition("e")[2] or 0))


def _with_powers(typed: str) -> str:
    """In `200 to 300(10^6) mm^4` the power may be meant for both numbers, or for one."""
    text = with_exponents(typed)
    numbers = re.findall(rf"(?:^|\b(?:to|or|by)\s+)({_NUMBER})", text) if text != typed else ()
    if any("e" not in number.lower() and Decimal(number) for number in numbers):
        raise InputError(f"give each number in '{typed}' its own power of ten.")
    return text


def _as_decimal(found: re.Match[str]) -> str:
    """Inches come as `5/8` or `1 1/2`. A given is printed as a decimal, which must be exact."""
    whole, top, bottom = (int(digits or 0) for digits in found.groups())
    if not bottom or 10**12 * top % bottom or (found[1] and top >= bottom):
        raise InputError(f"write {found[0]} as a decimal, with the figures that students get.")
    return f"{whole + Decimal(top) / bottom:f}"


def systems_using(unit: str) -> tuple[str, ...]:
    if parse_unit(unit).dimension == RATIO:
        return "si", "us"
    if parse_unit(unit).dimension in (TEMPERATURE, TEMPERATURE**-1) and "f" not in unit.lower():
        return ("si",)  # The K of kelvins is no kip.
    return ("us",) if _US_UNIT.search(unit.lower()) else ("si",)


def _steps(low: Decimal, high: Decimal, step: Decimal | None) -> tuple[Decimal, ...]:
    if high <= low:
        raise InputError(f"the range runs from {low} down to {high}. Put the smaller number first.")
    if step is None:
        step = _round_step((high - low) / _DEFAULT_COUNT)
        low = (low / step).to_integral_value("ROUND_CEILING") * step
    if step <= 0 or not 1 <= (high - low) / step <= MAX_VALUES:
        raise InputError(
            f"the step {step} does not suit the range {low} to {high}: it must give between 2 and "
            f"{MAX_VALUES:,} values. It is in the same unit, with its own power of ten."
        )
    return tuple(low + step * count for count in range(int((high - low) / step) + 1))


def _round_step(most: Decimal) -> Decimal:
    power = Decimal(1).scaleb(most.adjusted())
    return next(power * digit for digit in (5, 2, 1) if power * digit <= most)
