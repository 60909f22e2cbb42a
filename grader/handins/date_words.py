"""The words of dates and durations in many languages, from Babel's locale data."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from typing import Literal

_LANGUAGES = """en af ar ar_SY bg bn bs ca cs cy da de de_AT el es es_PE et eu fa fi fil fr fr_CA
    ga gl he hi hr hu hy id is it ja ka kk ko lt lv mk ms nb nl nn pl pt pt_PT ro ru sk sl sq sr
    sr_Latn sv sw ta th tr uk ur vi zh zh_Hant"""
_WIDTHS: tuple[Literal["wide", "abbreviated"], ...] = ("wide", "abbreviated")
_CONTEXTS: tuple[Literal["format", "stand-alone"], ...] = ("format", "stand-alone")
_UNIT_LENGTHS: tuple[Literal["long", "short"], ...] = ("long", "short")
_UNITS = {
    "year": timedelta(days=365),
    "day": timedelta(days=1),
    "hour": timedelta(hours=1),
    "minute": timedelta(minutes=1),
    "second": timedelta(seconds=1),
}
_MOODLE_UNITS = {"nl": {"uren": "hour"}, "sv": {"dag": "day", "dagar": "day"}}
_SHORTEST_PREFIX = 3
# The vowel signs of Indian scripts and of Thai are no accents, and `\w` leaves them out.
_WORD = re.compile(r"(?:[^\W\d_]|[\u0900-\u0963\u0981-\u09e3\u0b82-\u0bd7\u0e31-\u0e4e])+")


@dataclass(frozen=True)
class _Calendar:
    months: dict[str, int]
    weekdays: dict[str, int]
    """Monday is 0."""
    has_dot_after_day: bool


def plain(text: str) -> str:
    """Without case or accents, and with digits of any script as 0 to 9."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    kept = (
        str(int(c)) if c.isdecimal() else c
        for c in letters
        if unicodedata.category(c) not in {"Mn", "Cf"} or _WORD.match(c)
    )
    return " ".join(unicodedata.normalize("NFC", "".join(kept)).split())


def words_of(text: str) -> list[str]:
    return _WORD.findall(plain(text))


def _languages(words: Iterable[str], english: Iterable[str]) -> list[str]:
    """Loading every language takes a noticeable time, which English files are spared."""
    return ["en"] if {*words} <= {*english} else _LANGUAGES.split()


@cache
def _calendar(language: str) -> _Calendar:
    from babel import Locale  # Slow to load, and dates in digits do not need it.

    locale = Locale.parse(language)
    months, weekdays = (
        {
            " ".join(words_of(name)): number
            for context in _CONTEXTS
            for width in _WIDTHS
            for number, name in names[context][width].items()
            if not re.search(r"\d", name)
        }
        for names in (locale.months, locale.days)
    )
    if language == "de":
        months["mrz"] = 3  # As Windows writes it.
    if language == "he":
        months |= {f"ב{name}": number for name, number in months.items()}  # "In February".
    return _Calendar(months, weekdays, "d." in locale.date_formats["long"].pattern)


def named_date(text: str, year: int, day: int) -> date | None:
    """The date whose month the text names, unless languages differ on which that is.

    The language that explains most of the text decides. `listopada` is November in Polish and
    October in Croatian, and only the weekday or the dot after the day tells them apart.
    """
    has_dot = bool(re.search(rf"(?<!\d)0?{day}\.", text))
    merits: dict[date, tuple[bool, int, bool]] = {}
    for calendar, month, weekdays, letters in _readings(tuple(words_of(text))):
        try:
            found = date(year, month, day)
        except ValueError:
            continue
        merit = found.weekday() in weekdays, letters, calendar.has_dot_after_day == has_dot
        merits[found] = max(merit, merits.get(found, merit))
    best = [found for found, merit in merits.items() if merit == max(merits.values())]
    return best[0] if len(best) == 1 else None


@cache
def _readings(words: tuple[str, ...]) -> list[tuple[_Calendar, int, set[int], int]]:
    """Each language's month, the weekdays beside it, and how many letters name the month."""
    english = _calendar("en")
    phrases = {" ".join(words[n : n + size]) for n in range(len(words)) for size in (1, 2, 3)}
    # Of two English months, one is another language's weekday.
    has_one_month = sum(word in english.months for word in words) < 2
    known = [*english.months, *english.weekdays, "at"] if has_one_month else []
    calendars = list(map(_calendar, _languages(words, known)))
    for is_exact in (True, False):
        found = [
            (calendar, month, _weekdays(calendar, phrases - {phrase}), len(phrase))
            for calendar in calendars
            for phrase, month in _months(calendar, phrases if is_exact else words, is_exact)
        ]
        # A weekday such as the Spanish "mar" is no month, so it must not end the search.
        is_alone = sum(len(word) >= _SHORTEST_PREFIX for word in words) < 2
        if any(is_alone or days or letters > _SHORTEST_PREFIX for _, _, days, letters in found):
            return found
    return found


def _weekdays(calendar: _Calendar, phrases: set[str]) -> set[int]:
    return {calendar.weekdays[phrase] for phrase in phrases & calendar.weekdays.keys()}


def _months(
    calendar: _Calendar, phrases: Iterable[str], is_exact: bool
) -> Iterator[tuple[str, int]]:
    """If not exact, a word may be a name cut short, or one with an ending, as in Basque."""
    for phrase in phrases:
        if phrase in calendar.months:
            yield phrase, calendar.months[phrase]
        elif not is_exact and len(phrase) >= _SHORTEST_PREFIX:
            for name, month in calendar.months.items():
                if name.startswith(phrase) or (len(name) > 4 and phrase.startswith(name)):
                    yield phrase, month


@cache
def _half_days() -> dict[str, set[bool]]:
    from babel import Locale

    # Chinese also divides the day more finely.
    found = {"凌晨": {False}, "晚上": {True}, "中午": {True}}
    for language in _LANGUAGES.split():
        periods = Locale.parse(language).day_periods["format"]
        for width in _WIDTHS:
            for half in ("am", "pm"):
                name = "".join(words_of(periods[width].get(half, half)))
                found.setdefault(name, set()).add(half == "pm")
    return found


def is_afternoon(word: str) -> bool | None:
    """None unless the word, run together and plain, means AM or PM."""
    if word in {"", "am", "pm"}:
        return word == "pm" if word else None
    meanings = _half_days().get(word, set())
    return min(meanings) if len(meanings) == 1 else None


@cache
def _unit_words(language: str) -> dict[str, timedelta]:
    from babel.units import format_unit

    return {word: _UNITS[unit] for word, unit in _MOODLE_UNITS.get(language, {}).items()} | {
        words[-1]: length
        for unit, length in _UNITS.items()
        for style in _UNIT_LENGTHS
        for number in (1, 3, 5, 21)
        if (words := words_of(format_unit(number, f"duration-{unit}", style, locale=language)))
    }


def durations(words: Sequence[str]) -> list[timedelta] | None:
    """The length of each unit of time, if the languages that know all the words agree."""
    words = [word.removesuffix("s") if word in {"mins", "secs", "segs"} else word for word in words]
    found = set()
    for units in map(_unit_words, _languages(words, _unit_words("en"))):
        lengths = [_unit(word, units) for word in words]
        if all(lengths):
            found.add(tuple(filter(None, lengths)))
    return list(found.pop()) if len(found) == 1 else None


def _unit(word: str, units: dict[str, timedelta]) -> timedelta | None:
    """Chinese and Japanese run the next word on, and Moodle has abbreviations of its own."""
    if word in units:
        return units[word]
    is_run_on = unicodedata.east_asian_width(word[0]) == "W"
    found = {
        length
        for name, length in units.items()
        if name.startswith(word) or (is_run_on and word.startswith(name))
    }
    return found.pop() if len(found) == 1 else None
