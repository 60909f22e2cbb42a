"""The instructor's decisions in overrides.yaml, which every regrade applies again."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from fractions import Fraction
from typing import Any

from grader.answers.step_key import StepKey
from grader.course.deadlines import read_time
from grader.course.policy import Policy, check_version
from grader.course.release import Release
from grader.course.student import Notice
from grader.course.text import quoted
from grader.documents import NOTHING, Entry, Fields, from_data
from grader.errors import suggestion

_GUARD = re.compile(r"^'(?=[-+=@])")

Decisions = Mapping[str, Mapping[str, Any]]
"""The overrides made on the web, by their subject."""


@dataclass(frozen=True)
class MarkOverride:
    score: Fraction | None = None
    comment: str = ""
    place: str = field(default="", compare=False)
    answer: str | None = None
    """The answer that the score was given for, if that is recorded."""
    is_share: bool = False
    """Whether the score is a share of the mark on offer, and not points."""


@dataclass(frozen=True)
class Acceptance:
    """Either a share of the mark, or another text to judge against each student's own key."""

    credit: Fraction = Fraction(1)
    read_as: str | None = None
    comment: str = ""
    place: str = field(default="", compare=False)


@dataclass(frozen=True)
class Overrides:
    marks: Mapping[tuple[str, str, str], MarkOverride] = field(default_factory=dict)
    """By student, problem and part. With both of those empty, it is about the total."""
    accepted: Mapping[tuple[str, str, str], Acceptance] = field(default_factory=dict)
    """By problem, part and the answer's `plain_answer`."""
    dropped: frozenset[tuple[str, str]] = frozenset()
    extensions: Mapping[str, datetime] = field(default_factory=dict)
    earlier_keys: frozenset[tuple[str, str]] = frozenset()
    """The parts to which an answer is also right by the key from before a correction."""
    withdrawn_keys: frozenset[tuple[str, str]] = frozenset()
    """Those of them that are listed singly, for which even a mistaken key counts."""
    lost_markup: frozenset[tuple[str, str]] = frozenset()
    """The parts whose answers are judged with their flattened superscripts put back."""
    extra_attempts: Mapping[tuple[str, str, str], int] = field(default_factory=dict)
    """By student, problem and part. The part may be empty, or both, for all of them."""
    from_web: Decisions = field(default_factory=dict)
    """Those of the above that are not in the file, as they are stored."""
    shadowed: tuple[Notice, ...] = ()
    """About the file's entries that a decision on the web has replaced."""

    def applied_to(self, policy: Policy, parts: Mapping[str, tuple[str, ...]]) -> Policy:
        """A dropped part's points go to the problem's other parts."""
        problems = dict(policy.problems)
        for name, part in self.dropped:
            old = problems[name]
            new = replace(
                old, parts={**old.parts, part: replace(old.of_part(part), weight=Fraction(0))}
            )
            nothing_left = all(new.of_part(other).weight == 0 for other in parts[name])
            problems[name] = replace(new, points=Fraction(0)) if nothing_left else new
        return replace(policy, problems=problems)


def plain_answer(answer: str) -> str:
    """With plain spacing, and without the apostrophe that guards a cell of review.csv."""
    return _GUARD.sub("", " ".join(answer.split()))


def read_overrides(entry: Entry, release: Release, policy: Policy) -> Overrides:
    lists = ("marks", "accept", "drop", "earlier_keys", "lost_markup", "extra_attempts")
    found = entry.fields(optional=("version", *lists, "extensions"))
    check_version(found)
    reader = _OverridesReader(release)
    extensions = {}
    for student, item in found.get("extensions", NOTHING).mapping().items():
        if not policy.deadline.has_date:
            item.fail("an extension needs a 'due' date in policy.yaml. Add one.")
        extensions[reader.student(student, item)] = read_time(item, policy.deadline.zone)
    return Overrides(
        marks=reader.marks(found.get("marks", NOTHING)),
        accepted=reader.accepted(found.get("accept", NOTHING)),
        dropped=reader.named_parts(found.get("drop", NOTHING)),
        earlier_keys=reader.named_parts(found.get("earlier_keys", NOTHING)),
        withdrawn_keys=reader.named_parts(found.get("earlier_keys", NOTHING), singly=True),
        lost_markup=reader.parts_or_all(found.get("lost_markup", NOTHING)),
        extensions=extensions,
        extra_attempts=reader.extra_attempts(found.get("extra_attempts", NOTHING)),
    )


def with_decisions(
    overrides: Overrides, decisions: Decisions, release: Release, policy: Policy
) -> Overrides:
    """A decision on the web takes the place of the file's on the same subject."""
    content: dict[str, Any] = {"marks": [], "accept": [], "extra_attempts": [], "extensions": {}}
    for decision in decisions.values():
        for key in ("marks", "accept", "extra_attempts"):
            content[key] += decision.get(key, [])
        content["extensions"] |= decision.get("extensions", {})
    web = read_overrides(from_data(content, "a decision made on the web"), release, policy)
    return replace(
        overrides,
        marks={**overrides.marks, **web.marks},
        accepted={**overrides.accepted, **web.accepted},
        extensions={**overrides.extensions, **web.extensions},
        extra_attempts={**overrides.extra_attempts, **web.extra_attempts},
        from_web=decisions,
        shadowed=tuple(_shadowed(overrides, web)),
    )


def _shadowed(file: Overrides, web: Overrides) -> Iterator[Notice]:
    def differing(ours: Mapping[Any, object], theirs: Mapping[Any, object]) -> list[Any]:
        return [key for key, own in ours.items() if theirs.get(key, own) != own]

    found = [
        *((key[0], "marks", key) for key in differing(file.marks, web.marks)),
        *(("", "accept", (*k[:2], quoted(k[2]))) for k in differing(file.accepted, web.accepted)),
        *((key, "extensions", (key,)) for key in differing(file.extensions, web.extensions)),
        *((k[0], "extra_attempts", k) for k in differing(file.extra_attempts, web.extra_attempts)),
    ]
    for student, key, subject in found:
        message = (
            f"The entry for {' '.join(subject).strip()} under '{key}' in overrides.yaml is not in "
            "force, as a decision on the web takes its place. Delete the entry, or withdraw that."
        )
        yield Notice("override-shadowed", message, "overrides.yaml", student)


class _OverridesReader:
    def __init__(self, release: Release) -> None:
        self.variants, self.parts = release.variants, release.part_ids()
        self.revisions_of = release.revisions_of
        # Work by an earlier method is still marked, so its steps can be decided on.
        steps = (
            (name, part)
            for made in release.revisions.values()
            for revision in made
            for name, old in revision.replaced.items()
            if name in self.parts and not revision.is_fresh
            for part, key in old.keys.items()
            if isinstance(key, StepKey)
        )
        for name, part in dict.fromkeys(steps):
            self.parts[name] += (part,) * (part not in self.parts[name])

    def student(self, student: str, entry: Entry) -> str:
        if student not in self.variants:
            entry.fail(f"'{student}' is not a student's id. {suggestion(student, self.variants)}")
        return student

    def part(self, problem: str, part: str, entry: Entry) -> tuple[str, str]:
        if problem not in self.parts:
            entry.fail(f"'{problem}' is not a problem. {suggestion(problem, self.parts)}")
        if part not in self.parts[problem]:
            entry.fail(f"{problem} has no part '{part}'. {suggestion(part, self.parts[problem])}")
        return problem, part

    def extra_attempts(self, entry: Entry) -> dict[tuple[str, str, str], int]:
        granted = {}
        for item in entry.items():
            found = item.fields(("student",), ("problem", "part", "count"))
            student, place = self.student(found["student"].text(), item), ("", "")
            if "part" in found:
                item.fields(("problem", "part"), found)
                # A fresh variant may lack the part, and then the entry gives nothing.
                place = self.part(found["problem"].text(), found["part"].text(), item)
            elif "problem" in found:
                problem = found["problem"].text()
                self.part(problem, self.parts.get(problem, ("",))[0], item)
                place = problem, ""
            if (student, *place) in granted:
                subject = " ".join((student, *place)).strip()
                item.fail(f"{subject} has extra attempts already. Keep one entry, with a 'count'.")
            count = found["count"].whole_number(0, 1000) if "count" in found else 1
            granted[(student, *place)] = count
        return granted

    def marks(self, entry: Entry) -> dict[tuple[str, str, str], MarkOverride]:
        decisions = {}
        for item in entry.items():
            found = item.fields(("student",), ("problem", "part", "score", "comment", "answer"))
            student, place = self.student(found["student"].text(), item), ("", "")
            if "problem" in found or "part" in found:
                item.fields(("problem", "part"), found)
                place = self.part(found["problem"].text(), found["part"].text(), item)
                own = self.variants[student].get(place[0])
                asked = [part.id for part in own.parts] if own else []
                if place[1] not in (*asked, *self.revisions_of(student).earlier_parts(place[0])):
                    item.fail(f"{student} was not asked {' '.join(place)}.")
            if "score" not in found and "comment" not in found:
                item.fail("give a 'score', a 'comment' or both.")
            if (student, *place) in decisions:
                item.fail(
                    f"there is already an override for {student} {' '.join(place)}. Keep one."
                )
            score, is_share = None, False
            if "score" in found:
                is_share = found["score"].text().endswith("%")
                score = found["score"].number(0, 1) if is_share else found["score"].number()
            answer = plain_answer(found["answer"].prose()) if "answer" in found else None
            decisions[(student, *place)] = MarkOverride(
                score, _comment(found), item.place, answer, is_share
            )
        return decisions

    def accepted(self, entry: Entry) -> dict[tuple[str, str, str], Acceptance]:
        accepted = {}
        for item in entry.items():
            found = item.fields(("problem", "part", "answer"), ("credit", "read_as", "comment"))
            if "credit" in found and "read_as" in found:
                item.fail("give 'credit' or 'read_as', not both.")
            place = self.part(found["problem"].text(), found["part"].text(), item)
            answer = plain_answer(found["answer"].prose())
            if (*place, answer) in accepted:
                item.fail(f"'{answer}' is already accepted for {' '.join(place)}. Keep one.")
            accepted[(*place, answer)] = Acceptance(
                credit=found["credit"].number(0, 1) if "credit" in found else Fraction(1),
                read_as=found["read_as"].text() if "read_as" in found else None,
                comment=_comment(found),
                place=item.place,
            )
        return accepted

    def named_parts(self, entry: Entry, *, singly: bool = False) -> frozenset[tuple[str, str]]:
        """Each item is problem.part, or a problem for all of its parts."""
        named = []
        for item in entry.items():
            problem, dot, part = item.text().partition(".")
            whole = () if singly else self.parts.get(problem, ("",))
            named += [self.part(problem, name, item) for name in ([part] if dot else whole)]
        return frozenset(named)

    def parts_or_all(self, entry: Entry) -> frozenset[tuple[str, str]]:
        if entry.value != "all":
            return self.named_parts(entry)
        return frozenset((problem, part) for problem, ids in self.parts.items() for part in ids)


def _comment(found: Fields) -> str:
    return found["comment"].prose() if "comment" in found else ""
