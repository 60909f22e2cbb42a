"""The marking settings of policy.yaml, whose first values come from the assignment file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from grader.answers.rules import Rules
from grader.course import deadlines
from grader.course.diagnoses import FEEDBACK, FOLLOW_THROUGH, SIGNIFICANT_FIGURES
from grader.documents import NOTHING, Entry, Fields
from grader.errors import suggestion
from grader.expressions.reading.owners import PartNames
from grader.expressions.units import parse_quantity

VERSION = 2
"""Of policy.yaml and overrides.yaml."""
MARKING_VERSION = 2
"""Of the rules for follow-through. A release keeps the version that it was first made with."""
DEFAULT_POINTS = 10
CAP_KEY = "follow_through_cap"
ROUND_KEY = "round_points"
DEFAULT_CAP = Fraction(1, 4)
DEFAULT_CREDIT = {FOLLOW_THROUGH: Fraction(1), SIGNIFICANT_FIGURES: Fraction(1, 2)}
ATTEMPTS = ("last", "best")
REVEALS = ("nothing", "answers", "solutions")
FEEDBACK_TIMES = ("at-once", "after-due")
PRACTICES = ("off", "answers", "solutions")

_BARE_NUMBER = re.compile(r"\d+\.?\d*|\.\d+")
_WIDEST_BARE_TOLERANCE = 0.2
"""Whoever writes 0.5 means half a percent far more often than half of the key."""
_MARKING_KEYS = (
    "tolerance",
    "absolute_tolerance",
    "significant_figures",
    "decimal_comma",
    "credit",
)
PROBLEM_KEYS = (*_MARKING_KEYS, CAP_KEY, ROUND_KEY, "points", "parts")
ASSIGNMENT_KEYS = (*_MARKING_KEYS, CAP_KEY, ROUND_KEY, "reveal", "attempts", "web", *deadlines.KEYS)


@dataclass(frozen=True)
class PartPolicy:
    """The settings for one part. Each level inherits from the one above."""

    rules: Rules = field(default_factory=Rules)
    credit: Mapping[str, Fraction] = field(default_factory=lambda: DEFAULT_CREDIT)
    """The share of the mark that each diagnosis earns."""
    weight: Fraction | None = None


@dataclass(frozen=True)
class ProblemPolicy:
    points: Fraction
    marking: PartPolicy
    parts: Mapping[str, PartPolicy] = field(default_factory=dict)
    cap: Fraction | None = DEFAULT_CAP
    """The largest share of the points for work that rests on no compatibility. None is no cap."""
    round_points: bool = False
    """Whether each part's share of the points is a round number."""
    ids: frozenset[str] = frozenset()
    """Of all its parts, if they are known."""
    _named: dict[str, PartPolicy] = field(default_factory=dict, init=False, compare=False)

    def of_part(self, part: str) -> PartPolicy:
        if part not in self._named:
            own = self.parts.get(part, self.marking)
            rules = replace(own.rules, parts=PartNames(part, self.ids))
            self._named[part] = replace(own, rules=rules)
        return self._named[part]


@dataclass(frozen=True)
class WebPolicy:
    max_attempts: int | None = 5
    """For each part. None is no limit."""
    feedback: str = "at-once"
    practice: str = "off"
    """off, answers or solutions: what practice variants can show."""
    steps_cost: Fraction | None = None
    """The share of later gains in a problem that opening its steps costs. None keeps them shut."""
    hints: bool = True


@dataclass(frozen=True)
class Policy:
    problems: Mapping[str, ProblemPolicy]
    reveal: str = REVEALS[0]
    """The level of key that feedback shows."""
    attempts: str = ATTEMPTS[0]
    """The attempt that counts."""
    deadline: deadlines.Deadline = field(default_factory=deadlines.Deadline)
    web: WebPolicy = field(default_factory=WebPolicy)
    marking_version: int = MARKING_VERSION


def default_cap(marking_version: int) -> Fraction | None:
    return None if marking_version == 1 else DEFAULT_CAP


def share_text(share: Fraction | None) -> str:
    """As policy.yaml has it."""
    return "off" if share is None else f"{float(share * 100):g}%"


def check_version(found: Fields) -> None:
    known = [str(version) for version in range(1, VERSION + 1)]
    if "version" in found and found["version"].text() not in known:
        found["version"].fail("this file is from a newer beamgrader. Upgrade to read it.")


def read_policy(
    entry: Entry, parts: Mapping[str, tuple[str, ...]], marking_version: int = MARKING_VERSION
) -> Policy:
    """`parts` has the part ids of each problem, by name, so that a misspelt one is caught."""
    found = entry.fields(optional=("version", "problems", *ASSIGNMENT_KEYS))
    check_version(found)
    marking, cap = _marking(found, PartPolicy()), _cap(found, default_cap(marking_version))
    entries = found.get("problems", NOTHING).mapping()
    for name, item in entries.items():
        if name not in parts:
            item.fail(f"'{name}' is not a problem of this assignment. {suggestion(name, parts)}")
    return Policy(
        {
            name: _problem(entries.get(name, NOTHING), marking, cap, ids, found.get(ROUND_KEY))
            for name, ids in parts.items()
        },
        found["reveal"].choice(REVEALS) if "reveal" in found else REVEALS[0],
        found["attempts"].choice(ATTEMPTS) if "attempts" in found else ATTEMPTS[0],
        deadlines.read_deadline(found),
        _web(found.get("web", NOTHING), has_date="due" in found or "closes" in found),
        marking_version=marking_version,
    )


def _web(entry: Entry, *, has_date: bool) -> WebPolicy:
    keys = ("max_attempts", "feedback", "practice", "steps_cost", "hints")
    found, web = entry.fields(optional=keys), WebPolicy()
    if item := found.get("max_attempts"):
        web = replace(web, max_attempts=None if _is_off(item) else item.whole_number(1, 1000))
    if item := found.get("feedback"):
        web = replace(web, feedback=item.choice(FEEDBACK_TIMES))
        if web.feedback == "after-due" and not has_date:
            item.fail("feedback after the due date needs a 'due' date. Add one.")
    if item := found.get("practice"):
        web = replace(web, practice=item.choice(PRACTICES))
    if (item := found.get("steps_cost")) and not _is_off(item):
        if _BARE_NUMBER.fullmatch(text := item.text()) and float(text) >= 1:
            item.fail(f"steps_cost is a share of the points. For {text} percent, add a %.")
        web = replace(web, steps_cost=item.number(0, 1))
    if item := found.get("hints"):
        web = replace(web, hints=item.flag())
    return web


def problem_tolerance(entry: Entry, name: str) -> Fraction:
    found = entry.mapping()
    own = found["problems"].mapping()[name].mapping()
    return _marking(own, _marking(found, PartPolicy())).rules.tolerance


def _problem(
    entry: Entry,
    inherited: PartPolicy,
    cap: Fraction | None,
    ids: tuple[str, ...],
    rounding: Entry | None,
) -> ProblemPolicy:
    found = entry.fields(optional=PROBLEM_KEYS)
    marking, parts = _marking(found, inherited), {}
    for name, item in found.get("parts", NOTHING).mapping().items():
        if ids and name not in ids:
            item.fail(f"'{name}' is not a part of this problem. {suggestion(name, ids)}")
        settings = item.fields(optional=(*_MARKING_KEYS, "weight"))
        weight = settings["weight"].number(0, 1000) if "weight" in settings else None
        parts[name] = replace(_marking(settings, marking), weight=weight)
    points = found["points"].number(0, 10_000) if "points" in found else Fraction(DEFAULT_POINTS)
    if points and ids and all(name in parts and parts[name].weight == 0 for name in ids):
        found["parts"].fail("every part has weight 0. Set the problem's points to 0 instead.")
    rounding = found.get(ROUND_KEY, rounding)
    is_round = rounding is not None and rounding.flag()
    return ProblemPolicy(points, marking, parts, _cap(found, cap), is_round, frozenset(ids))


def _cap(found: Fields, inherited: Fraction | None) -> Fraction | None:
    entry = found.get(CAP_KEY)
    if entry is None:
        return inherited
    if entry.value is None:
        entry.fail(f"{CAP_KEY} has no value. Write a share of the points, such as 25%, or off.")
    if _is_off(entry):
        return None
    if _BARE_NUMBER.fullmatch(text := entry.text()) and float(text) > 1:
        entry.fail(f"{CAP_KEY} is a share of the problem's points. For {text} percent, add a %.")
    return entry.number(0, 1)


def _marking(found: Fields, inherited: PartPolicy) -> PartPolicy:
    changes: dict[str, Any] = {}
    if entry := found.get("tolerance"):
        changes["tolerance"] = _tolerance(entry)
    if entry := found.get("absolute_tolerance"):
        changes["absolute_tolerance"] = _allowances(entry)
    if entry := found.get("significant_figures"):
        changes["significant_figures"] = None if _is_off(entry) else entry.whole_number(1, 12)
    if entry := found.get("decimal_comma"):
        changes["decimal_comma"] = entry.flag()
    credit = {
        code: Fraction(0) if _is_off(field) else field.number(0, 1)
        for code, field in found.get("credit", NOTHING).fields(optional=FEEDBACK).items()
    }
    return PartPolicy(replace(inherited.rules, **changes), {**inherited.credit, **credit})


def _tolerance(entry: Entry) -> Fraction:
    text = entry.text()
    if _BARE_NUMBER.fullmatch(text) and float(text) > _WIDEST_BARE_TOLERANCE:
        entry.fail(f"tolerance is a share of the key. For {text} percent, add a %.")
    tolerance = entry.number(0, 1)
    if tolerance > Fraction(1, 2):
        entry.fail(f"tolerance can be at most 50%, but is {text}.")
    return tolerance


def _allowances(entry: Entry) -> tuple[str, ...]:
    texts = entry.texts()
    for first, second in pairwise(texts):
        if first.isdigit() and second[:1].isdigit():
            entry.fail(f"a comma separates items here. For one number, write {first}.{second}.")
    for item in entry.items():
        with item.blamed():
            if parse_quantity(item.text()).value < 0:
                item.fail("an absolute tolerance cannot be negative.")
    return texts


def _is_off(entry: Entry) -> bool:
    return entry.value is None or entry.text().lower() in ("off", "none", "no", "false")
