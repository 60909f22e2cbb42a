"""The time zone that follows a time of day, as an offset, an abbreviation or a name."""

import re
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

_OFFSET = re.compile(
    r"(?:\(?(?:GMT|UTC?) ?)?(?P<sign>[-+−–])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?(?![\d./-])"
    r"\)?(?: ?[(\[].*[)\]])?",
    re.IGNORECASE,
)
_NAME = re.compile(r"\b[A-Z][a-z]+(?:/[A-Z][\w-]+)+")
_ABBREVIATION = re.compile(r"\b(?!PTG)(?:Z|[A-Z]{3,5}|[ECMP]T)\b")  # PTG is Malay for PM.
_LONG_NAME = re.compile(r"\b(?:[A-Z][a-z]+ ){1,3}Time\b")
# Those that mean several zones, such as CST, PST and IST, are left out.
_ABBREVIATIONS = {
    -10: "HST",
    -9: "AKST",
    -8: "AKDT HNP",
    -7: "MST PDT HAP HNR",
    -6: "MDT HAR HNC",
    -5: "EST HNE HAC COT PET",
    -4: "EDT HAE CLT",
    -3: "BRT ART CLST",
    0: "Z UTC GMT WET WEZ",
    1: "CET MEZ HNEC WEST WESZ WAT",
    2: "CEST MESZ HAEC EET OEZ SAST CAT",
    3: "EEST OESZ MSK TRT EAT",
    5: "PKT",
    7: "ICT WIB",
    8: "SGT HKT MYT AWST",
    9: "JST KST",
    9.5: "ACST",
    10: "AEST",
    10.5: "ACDT",
    11: "AEDT",
    12: "NZST",
    13: "NZDT",
}
_HOURS = {name: hours for hours, names in _ABBREVIATIONS.items() for name in names.split()}


def split_zone(text: str) -> tuple[str, str]:
    """The zone in the text that follows a time of day, if there is one, and the rest."""
    for pattern in (_OFFSET, _NAME, _ABBREVIATION, _LONG_NAME):
        if found := pattern.search(text):
            return found[0], f"{text[: found.start()]} {text[found.end() :]}"
    if text.strip().upper() in _HOURS:
        return text.strip().upper(), ""
    return "", text


def in_zone(time: datetime, stated: str, usual: tzinfo | None) -> datetime | None:
    """None if the stated zone is neither known nor a name of the `usual` one."""
    if found := _OFFSET.match(stated):
        offset = timedelta(hours=int(found["hours"]), minutes=int(found["minutes"] or 0))
        return time.replace(tzinfo=timezone(offset if found["sign"] == "+" else -offset))
    if "/" in stated:
        try:
            return time.replace(tzinfo=ZoneInfo(stated))
        except (ZoneInfoNotFoundError, OSError):
            return None
    stated = "".join(word[0] for word in stated.split()) if " " in stated else stated
    if stated in _HOURS:
        return time.replace(tzinfo=timezone(timedelta(hours=_HOURS[stated])))
    if not stated or usual is None:
        return time
    name = time.replace(tzinfo=usual).tzname() or ""
    return time if stated in {name, name[:1] + name[2:]} else None
