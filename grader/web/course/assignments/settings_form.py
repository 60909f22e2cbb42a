"""The boxes for dates and feedback, which are alike in an assignment file and in policy.yaml."""

from collections.abc import Callable
from datetime import datetime
from fractions import Fraction

from grader.course.deadlines import PERIODS
from grader.course.policy import ATTEMPTS, FEEDBACK_TIMES, PRACTICES, REVEALS, Policy
from grader.web.course.assignments.fields import Data, Field, at, labelled, put, tick


def number_text(number: Fraction | float) -> str:
    return f"{float(number):.10g}"


def _as_percent(text: str) -> str:
    return text and f"{text.removesuffix('%').strip()}%"


def _box(
    path: str,
    label: str,
    kind: str,
    was: str,
    note: str = "",
    spelt: Callable[[str], str] = str,
    options: dict[str, str] | None = None,
) -> Field:
    return Field(path, label, kind, was, at(*path.split("."), spelt=spelt), options or {}, note)


def _choice(path: str, label: str, was: str, options: dict[str, str], note: str = "") -> Field:
    return _box(path, label, "choice", was, note, options=options)


def _percent(path: str, label: str, share: Fraction | None, note: str) -> Field:
    was = "" if share is None else number_text(100 * share)
    return _box(path, f"{label} (%)", "number", was, note, _as_percent)


def settings_fields(policy: Policy, course_zone: str) -> dict[str, list[Field]]:
    """By heading."""
    dates, web = policy.deadline, policy.web

    def time(path: str, label: str, value: datetime | None, note: str = "") -> Field:
        was = f"{dates.local(value):%Y-%m-%dT%H:%M}" if value else ""
        return _box(path, label, "time", was, note, lambda text: text.replace("T", " "))

    grace = number_text(dates.grace.total_seconds() / 60) if dates.grace else ""
    zone_note = f"Empty for the course's, {course_zone}." if course_zone else "Needed with a date."
    return {
        "Dates": [
            time("due", "Due", dates.due),
            time("closes", "Closes", dates.closes, "The last time for late work, if there is one."),
            _box("time_zone", "Time zone", "zone", str(dates.zone or ""), zone_note),
        ],
        "Late work": [
            _percent("late.penalty", "Penalty", dates.penalty or None, "Of what late work adds."),
            _choice(
                "late.per",
                "Charged",
                dates.per,
                labelled(PERIODS, day="each day", hour="each hour"),
            ),
            _box("late.grace_minutes", "Grace (minutes)", "number", grace),
            _percent("late.most", "Largest penalty", None if dates.most == 1 else dates.most, ""),
        ],
        "Attempts and feedback": [
            _box(
                "web.max_attempts",
                "Attempts at each part",
                "number",
                str(web.max_attempts or ""),
                "Empty for no limit.",
                lambda text: text or "off",
            ),
            _choice("attempts", "The attempt that counts", policy.attempts, labelled(ATTEMPTS)),
            _choice(
                "web.feedback",
                "Say what is right",
                web.feedback,
                labelled(FEEDBACK_TIMES, after_due="after the due date"),
            ),
            _choice(
                "reveal",
                "Reveal",
                policy.reveal,
                labelled(REVEALS, solutions="answers and solutions"),
                "Once a student can no longer gain by it.",
            ),
        ],
        "Help": [
            _choice(
                "web.practice",
                "Practice problems",
                web.practice,
                labelled(PRACTICES, answers="with answers", solutions="with solutions"),
            ),
            _percent(
                "web.steps_cost",
                "Cost of opening the steps",
                web.steps_cost,
                "Empty keeps them shut.",
            ),
            _box("web.hints", "Hints for steps", "tick", tick(web.hints), "", lambda t: t or "off"),
        ],
    }


def points_fields(policy: Policy) -> list[Field]:
    """For policy.yaml, where a problem is found by its name."""

    def box(name: str, points: Fraction) -> Field:
        def write(data: Data, text: str) -> None:
            put(data, ("problems", name, "points"), text or "?")  # Empty is refused, not 10.

        return Field(f"points:{name}", name, "number", number_text(points), write)

    return [box(name, problem.points) for name, problem in policy.problems.items()]


def complete_dates(data: Data, course_zone: str) -> None:
    if ("due" in data or "closes" in data) and course_zone:
        data.setdefault("time_zone", course_zone)
    if "due" not in data and list(data.get("late") or ()) == ["per"]:
        del data["late"]  # Its box cannot be emptied.
