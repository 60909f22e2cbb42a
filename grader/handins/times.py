"""Times of hand-ins, as exports in any language write them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, tzinfo

from grader.course.text import alphanumeric, quoted
from grader.handins.collector import Collector
from grader.handins.date_words import is_afternoon, named_date, plain, words_of
from grader.handins.zones import in_zone, split_zone
from grader.tables.headed_table import HeadedTable

_CLOCKS = (
    re.compile(r"(?<![\d:+])(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?!\d)"),
    re.compile(r"(?<!\d)(\d\d?) ?[hH時时点시] ?(\d\d)(?: ?(?:min|[分분])(?: ?(\d\d) ?[s秒초])?)?"),
    # With dots, as in Finnish. It follows the year or a word, so that it cannot be the date.
    re.compile(r"(?:(?<=\d{4} )|(?<=[^\d\s] ))(\d\d?)\.(\d\d)(?:\.(\d\d))?(?![\d.])"),
    re.compile(r"(?<=[\d,] )(\d\d?)\.(\d\d)\.(\d\d)(?![\d.])"),
)
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年년] ?(\d\d?) ?[-/.月월] ?(\d\d?)(?!\d)")
_YEAR_LAST = re.compile(r"(?<!\d)(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)")
_NUMBERED_MONTH = re.compile(r"(\d\d?) ?[月월]|\b(?:thang|thg) (\d\d?)\b")
_WORD_BEFORE = re.compile(r"[^\W\d]+(?= ?$)")
_YEARS = range(1970, 2200)
"""Any other is of another calendar, such as the Thai or the Persian."""
_LONGEST = 120
_TITLES = """submitted, submitted at, submitted on, date submitted, submission time, timestamp,
    completion time, Zeitstempel, Horodateur, Marca temporal, Carimbo de data/hora, Tijdstempel,
    Informazioni cronologiche, Отметка времени, 时间戳记, タイムスタンプ, 타임스탬프,
    Fertigstellungszeit, Heure de fin, Hora de finalización, Hora de conclusão,
    Ora di completamento, Tijd van voltooien, 完成时间, 完了時刻"""
_TIME_TITLES = {alphanumeric(title) for title in _TITLES.split(",")}


def time_column(sheet: HeadedTable) -> int | None:
    """The column whose title says that it holds the time of handing in."""
    return sheet.column(*_TIME_TITLES)


def looks_like_time(text: str) -> bool:
    """Whether this has the digits of a date and a time of day, readable or not."""
    has_date = re.search(r"(?<![\d.,])\d{4}(?!\d)", text) or _YEAR_LAST.search(text)
    is_short = len(text) <= _LONGEST and "=" not in text
    return bool(is_short and has_date and _clock(" ".join(text.split())))


def read_times(texts: Iterable[str], source: str, collector: Collector) -> dict[str, datetime]:
    """One file's times by their text, with a notice if any cannot be read."""
    distinct = [text for text in dict.fromkeys(texts) if text]
    deadline = collector.expected.deadline
    times = times_together(distinct, deadline.lms_zone or deadline.zone)
    if unread := [text for text in distinct if text not in times]:
        fault, remedy = "is not a known time", "Write times as 2027-03-14 23:59."
        if unread[0] in times_together(distinct):
            fault, remedy = "has a zone that is not known", "Set 'lms_time_zone' in policy.yaml."
        elif any(read_time(unread[0], day_first=order) for order in (True, False)):
            fault = "could have the day or the month first"
        message = (
            f"{quoted(unread[0])} {fault}, so such attempts keep the file's order and count as "
            f"on time. {remedy}"
        )
        collector.notice("unknown-time", message, source)
    return times


def times_together(texts: Iterable[str], zone: tzinfo | None = None) -> dict[str, datetime]:
    """The readable times by their text. All of them decide whether days or months lead."""
    distinct = set(texts)
    readings = [
        {text: found for text in distinct if (found := read_time(text, day_first=order, zone=zone))}
        for order in (True, False)
    ]
    readable = readings[0].keys() | readings[1].keys()
    complete = [reading for reading in readings if reading.keys() == readable]
    if len(complete) == 1:
        return complete[0]
    return {text: found for text, found in readings[0].items() if readings[1].get(text) == found}


def read_time(text: str, *, day_first: bool, zone: tzinfo | None = None) -> datetime | None:
    """Aware if the text gives a zone. `day_first` matters only for dates such as 3/4/2027.

    An abbreviation with several meanings, such as CST, must be that of `zone`, if one is given.
    """
    text = " ".join(unicodedata.normalize("NFKC", text[:_LONGEST]).split())
    try:
        if not (clock := _clock(text)):
            # Digits that were not understood may be the time of day.
            day = _date(text, day_first) if len(re.findall(r"\d+", text)) == 3 else None
            return datetime.combine(day, time()) if day else None
        before = text[: clock.start()].removesuffix("T")
        stated_zone, after = split_zone(text[clock.end() :])
        # Some put the year, or the whole date, after the time of day.
        date_text = f"{before} {after}" if re.search(r"\d", after) else before
        if not (day := _date(re.sub(r"(?i)\b[ap]m\b", "", date_text), day_first)):
            return None
        hour = _hour(int(clock[1]), before, after)
        found = datetime.combine(day, time(hour, int(clock[2]), int(clock[3] or 0)))
        return in_zone(found, stated_zone, zone)
    except ValueError:
        return None


def _clock(text: str) -> re.Match[str] | None:
    return next(filter(None, (pattern.search(text) for pattern in _CLOCKS)), None)


def _hour(hour: int, before: str, after: str) -> int:
    if not 0 < hour <= 12:
        return hour
    words = words_of(re.split(r"[\d,]", after)[0])
    # Two words for "p. m.". Languages that put it first are not written in Latin letters.
    candidates = ["".join(words[:2]), "".join(words[:1])]
    if (word := _WORD_BEFORE.search(before)) and not word[0].isascii():
        candidates += [plain(word[0]), plain(word[0])[-2:]]
    elif word and word[0] in {"AM", "PM"}:
        candidates.append(word[0].lower())
    half = next((half for half in map(is_afternoon, candidates) if half is not None), None)
    return hour if half is None else hour % 12 + 12 * half


def _date(text: str, day_first: bool) -> date | None:
    found = _written_date(plain(text), day_first)
    return found if found and found.year in _YEARS else None


def _written_date(text: str, day_first: bool) -> date | None:
    if found := _YEAR_FIRST.search(text):
        return date(int(found[1]), int(found[2]), int(found[3]))
    if found := _YEAR_LAST.search(text):
        first, second = int(found[1]), int(found[3])
        # No country writes the month first with dots.
        day, month = (first, second) if day_first or found[2] == "." else (second, first)
        return date(_year(found[4]), month, day)
    numbered = _NUMBERED_MONTH.search(text)
    numbers = re.findall(r"\d+", _NUMBERED_MONTH.sub(" ", text))
    if len(numbers) != 2:
        return None
    day_digits, year_digits = reversed(numbers) if len(numbers[0]) == 4 else numbers
    if len(year_digits) not in {2, 4} or len(day_digits) > 2:
        return None
    if numbered:
        return date(_year(year_digits), int(numbered[1] or numbered[2]), int(day_digits))
    return named_date(text, _year(year_digits), int(day_digits))


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)
