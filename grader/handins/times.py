"""Times of hand-ins, as exports in several languages write them."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta, timezone

from grader.course.text import alphanumeric, quoted
from grader.handins.collector import Collector
from grader.tables.headed_table import HeadedTable

_MONTHS = (
    "january januar janner janvier enero gennaio januari janeiro",
    "february februar fevrier febrero febbraio februari fevereiro",
    "march marz mrz mars marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
# Abbreviations that mean several zones, such as CST and IST, are left to the policy.
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2}
_ZONES |= {"eest": 3, "est": -5, "edt": -4, "mst": -7, "mdt": -6, "pdt": -7, "aest": 10, "aedt": 11}
_CLOCK = re.compile(
    r"(?<![\d:])(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?"
    r"\s*(?:(?P<half>[ap])\.?\s?m\b\.?)?\s*(?P<zone>[a-z]{1,4}\b)?"
    r"\s*(?:(?P<sign>[-+−])(?P<hours>\d\d?):?(?P<minutes>\d\d)?$)?"
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)(?!\d)")
_YEAR_LAST = re.compile(r"(?<!\d)(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)")
_AFTERNOON, _MORNING = re.compile("下午|午後|오후"), re.compile("上午|午前|오전")
_LONGEST = 80
_TITLES = """submitted, submitted at, submitted on, date submitted, submission time, timestamp,
    completion time, Zeitstempel, Horodateur, Marca temporal, Carimbo de data/hora, Tijdstempel,
    Informazioni cronologiche, Отметка времени, 时间戳记, タイムスタンプ, 타임스탬프,
    Fertigstellungszeit, Heure de fin, Hora de finalización, Hora de conclusão,
    Ora di completamento, Tijd van voltooien, 完成时间, 完了時刻"""
_TIME_TITLES = {alphanumeric(title) for title in _TITLES.split(",")}


def time_column(sheet: HeadedTable) -> int | None:
    """The column whose title says that it holds the time of handing in."""
    return sheet.column(*_TIME_TITLES)


def read_times(texts: Iterable[str], source: str, collector: Collector) -> dict[str, datetime]:
    """One file's times by their text. All of them decide whether days or months lead."""
    distinct = [text for text in dict.fromkeys(texts) if text]
    readings = [
        {text: time for text in distinct if (time := read_time(text, day_first=day_first))}
        for day_first in (True, False)
    ]
    agreed = {text: time for text, time in readings[0].items() if readings[1].get(text) == time}
    readable = readings[0].keys() | readings[1].keys()
    complete = [reading for reading in readings if reading.keys() == readable]
    times = complete[0] if len(complete) == 1 else agreed
    if unread := [text for text in distinct if text not in times]:
        is_ambiguous = any(unread[0] in reading for reading in readings)
        fault = "could have the day or the month first" if is_ambiguous else "is not a known time"
        message = (
            f"{quoted(unread[0])} {fault}, so such attempts keep the file's order and count as "
            "on time. Write times as 2027-03-14 23:59."
        )
        collector.notice("unknown-time", message, source)
    return times


def read_time(text: str, *, day_first: bool) -> datetime | None:
    """Aware if the text gives a zone. `day_first` matters only for dates such as 3/4/2027."""
    text = " ".join(text[:_LONGEST].casefold().split())
    clock = _CLOCK.search(text)
    day = _day(text[: clock.start()] if clock else text, day_first)
    # Digits that were not understood may be the time of day.
    if day is None or (not clock and len(re.findall(r"\d+", text)) > 3):
        return None
    try:
        if not clock:
            return datetime(*day)
        hour = int(clock["hour"])
        is_afternoon = clock["half"] == "p" or _AFTERNOON.search(text)
        if is_afternoon or clock["half"] or _MORNING.search(text):
            hour = hour % 12 + (12 if is_afternoon else 0)
        minute, second = int(clock["minute"]), int(clock["second"] or 0)
        return datetime(*day, hour, minute, second, tzinfo=_zone(clock))
    except ValueError:
        return None


def _day(text: str, day_first: bool) -> tuple[int, int, int] | None:
    if found := _YEAR_FIRST.search(text):
        return int(found[1]), int(found[2]), int(found[3])
    if found := _YEAR_LAST.search(text):
        first, second = int(found[1]), int(found[3])
        # No country writes the month first with dots.
        day, month = (first, second) if day_first or found[2] == "." else (second, first)
        return _year(found[4]), month, day
    numbers = re.findall(r"\d+", text)
    # The last such word, as a weekday such as the Spanish "mar" comes before the month.
    months = list(filter(None, map(_month, re.findall(r"[^\W\d]{3,}", text))))
    if len(numbers) != 2 or not months or len(numbers[1]) not in {2, 4}:
        return None
    return _year(numbers[1]), months[-1], int(numbers[0])


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


def _month(word: str) -> int | None:
    found = [n for n, names in enumerate(_MONTHS, 1) if f" {alphanumeric(word)}" in f" {names}"]
    return found[0] if len(found) == 1 else None


def _zone(clock: re.Match[str]) -> timezone | None:
    if clock["sign"]:
        offset = timedelta(hours=int(clock["hours"]), minutes=int(clock["minutes"] or 0))
        return timezone(offset if clock["sign"] == "+" else -offset)
    hours = _ZONES.get(clock["zone"])
    return None if hours is None else timezone(timedelta(hours=hours))
