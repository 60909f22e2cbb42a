"""The due date, the grace and the late penalty."""

import math
import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta, timezone, tzinfo
from fractions import Fraction
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from grader.documents import NOTHING, Entry, Fields
from grader.errors import suggestion

KEYS = ("due", "closes", "time_zone", "late", "lms_time_zone", "lms_lateness")
PERIODS = ("day", "hour", "once")

_HOUR = timedelta(hours=1)
_MOST_PERIODS = 10_000
_TIME = re.compile(
    r"(\d{4}-\d\d-\d\d)(?:[T ]+(\d?\d):(\d\d)(?::(\d\d))? *(Z|UTC|[-+]\d\d:\d\d)?)?", re.IGNORECASE
)


@dataclass(frozen=True)
class Deadline:
    """All times are in UTC. Days go by the calendar in `zone`; hours have a fixed length."""

    due: datetime | None = None
    closes: datetime | None = None
    """After this, nothing is accepted."""
    zone: tzinfo | None = None
    """Of times that are written without one, here or by an LMS."""
    penalty: Fraction = Fraction(0)
    """The share of what late work adds that is lost for each period begun."""
    per: str = "day"
    grace: timedelta = timedelta(0)
    most: Fraction = Fraction(1)
    lms_zone: tzinfo | None = None
    """Of the times that hand-ins give without one, if that is not `zone`."""
    checks_lms: bool = True
    """Whether lateness that an LMS reckons differently is left uncharged."""

    @property
    def has_date(self) -> bool:
        return self.due is not None or self.closes is not None

    @property
    def on_time_until(self) -> datetime | None:
        """The end of the grace. Nothing else adds the grace to a time."""
        return self.due and self.due + self.grace

    @property
    def end(self) -> datetime | None:
        """Late work is invited only where the policy says until when, or at what cost."""
        return self.closes if self.closes or self.penalty else self.on_time_until

    @property
    def last_chance(self) -> datetime | None:
        """The end, or without one the last time before lateness costs the whole mark."""
        if self.end or not (self.due and self.on_time_until) or self.most < 1:
            return self.end
        periods = math.ceil(1 / self.penalty) - 1
        if periods and (self.per == "once" or periods > _MOST_PERIODS):
            return None
        return max(self._end_of_period(self.due, periods), self.on_time_until)

    def extended_to(self, due: datetime) -> "Deadline":
        """`closes` moves as far on the calendar as `due`. An extension never takes time away."""
        usual = self.due or self.closes
        if usual is None or due <= usual:
            return self
        if self.closes is None:
            return replace(self, due=due)
        closes = self._moved(due, self._on_the_clock(self.closes) - self._on_the_clock(usual))
        return replace(self, due=due, closes=max(closes, due, self.closes))

    def local(self, time: datetime) -> datetime:
        return self.in_utc(time).astimezone(self.zone or timezone.utc)

    def _on_the_clock(self, time: datetime) -> datetime:
        return self.local(time).replace(tzinfo=None)

    def _moved(self, time: datetime, by: timedelta) -> datetime:
        """By the calendar, so that a day may have 23 or 25 hours."""
        return self.as_limit(self._on_the_clock(time) + by) if by else time

    def _end_of_period(self, due: datetime, number: int) -> datetime:
        if self.per == "day":
            return self._moved(due, timedelta(days=number))
        return due + number * _HOUR

    def _periods_begun(self, due: datetime, time: datetime) -> int:
        if self.per != "day":
            return math.ceil((time - due) / _HOUR) if self.per == "hour" else 1
        days = max((time - due).days, 1)
        while time > self._end_of_period(due, days):
            days += 1
        return days

    def as_limit(self, time: datetime) -> datetime:
        """In UTC. A time that the clocks repeat or skip has two readings, and this is the later."""
        return max(self.in_utc(time.replace(fold=fold)) for fold in (0, 1))

    def in_utc(self, time: datetime) -> datetime:
        zone = time.tzinfo or self.zone or timezone.utc
        return time.replace(tzinfo=zone).astimezone(timezone.utc)

    def from_lms(self, time: datetime) -> datetime:
        return time.replace(tzinfo=time.tzinfo or self.lms_zone)

    def is_closed(self, time: datetime) -> bool:
        return self.closes is not None and self.in_utc(time) > self.closes

    def is_open(self, time: datetime) -> bool:
        """Whether the web page still invites work."""
        return self.end is None or self.in_utc(time) <= self.end

    def is_late(self, time: datetime) -> bool:
        return self.on_time_until is not None and self.in_utc(time) > self.on_time_until

    def penalty_at(self, time: datetime) -> Fraction:
        """Past the grace, periods count from the due time."""
        if not (self.due and self.is_late(time)):
            return Fraction(0)
        return min(self.penalty * self._periods_begun(self.due, self.in_utc(time)), self.most)

    @property
    def untimed_penalty(self) -> Fraction | None:
        """For work past due by an unknown time: one period, or None if it may be on time."""
        return None if self.grace else min(self.penalty, self.most)

    def shown(self, time: datetime) -> str:
        return f"{self.local(time):%Y-%m-%d %H:%M %Z}"


def now() -> datetime:
    return datetime.now(timezone.utc)


def read_deadline(found: Fields) -> Deadline:
    zone = read_zone(found["time_zone"]) if "time_zone" in found else None
    due, closes = (read_time(found[key], zone) if key in found else None for key in KEYS[:2])
    if due and closes and closes < due:
        found["closes"].fail("'closes' is before 'due'. It is the last time for late work.")
    if (due or closes) and zone is None:
        entry = found["due" if due else "closes"]
        entry.fail("add a 'time_zone', such as Europe/Berlin: some LMSs give times without one.")
    late = found.get("late", NOTHING).fields(optional=("penalty", "per", "grace_minutes", "most"))
    if late and not due:
        found["late"].fail("a late penalty needs a 'due' date. Add one.")
    grace = late["grace_minutes"].number(0, 10**5) if "grace_minutes" in late else 0
    check = found["lms_lateness"].choice(("check", "ignore")) if "lms_lateness" in found else ""
    return Deadline(
        lms_zone=read_zone(found["lms_time_zone"]) if "lms_time_zone" in found else None,
        checks_lms=check != "ignore",
        due=due,
        closes=closes,
        zone=zone,
        penalty=late["penalty"].number(0, 1) if "penalty" in late else Fraction(0),
        per=late["per"].choice(PERIODS) if "per" in late else "day",
        grace=timedelta(minutes=float(grace)),
        most=late["most"].number(0, 1) if "most" in late else Fraction(1),
    )


def read_zone(entry: Entry) -> tzinfo:
    try:
        return ZoneInfo(entry.text())
    except (ZoneInfoNotFoundError, ValueError, OSError):
        hint = suggestion(entry.text(), sorted(available_timezones()))
        hint = hint if hint.startswith("Did") else "Write one such as America/New_York."
        entry.fail(f"'{entry.text()}' is not a time zone. {hint}")


def read_time(entry: Entry, zone: tzinfo | None) -> datetime:
    """The end of the day or of the minute that is named, so that 23:59:30 is within 23:59."""
    found = _TIME.fullmatch(entry.text())
    if not found:
        entry.fail(f"write {entry.name} as 2027-03-14 23:59, not '{entry.text()}'.")
    day, hour, minute, second, offset = found.groups()
    offset = "+00:00" if offset and offset[0].isalpha() else offset or ""
    try:
        clock = f"{int(hour or 23):02}:{minute or 59}:{second or 59}"
        return Deadline(zone=zone).as_limit(datetime.fromisoformat(f"{day}T{clock}{offset}"))
    except (ValueError, OverflowError):
        entry.fail(f"there is no such time as '{entry.text()}'.")
