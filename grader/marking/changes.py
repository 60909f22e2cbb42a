"""The changes that a regrade makes to marks, with their reasons."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from grader.course.diagnoses import CAP_REASONS, FOLLOW_THROUGH
from grader.course.policy import CAP_KEY, Policy, ProblemPolicy, share_text
from grader.course.revisions import Revisions
from grader.course.undoing import GIVENS
from grader.errors import listed
from grader.marking.decided_marks import ACCEPTED, BY_EARLIER_KEY, OVERRIDE
from grader.marking.lateness import MOST_PARTS_NAMED
from grader.marking.totals import StudentMarks

Data = Mapping[str, Any]
"""The record that one run leaves for the next to compare with."""

_REDRAWN = "a fresh variant replaced the one that was marked"
_SOURCE_CHANGED = "an answer that it follows from counts differently"
_ON_TIME_KEPT = "the on-time answer counts, as the late answers to the problem earn less"
_CAP_SHARED = "other answers to the problem count differently towards the cap"


@dataclass(frozen=True)
class Change:
    """To one part; or, with no problem and part, to the student's total."""

    student: str
    problem: str
    part: str
    before: float
    after: float
    reason: str


class _StoredMark(NamedTuple):
    answer: str
    verdict: str
    diagnosis: str
    score: float
    out_of: float
    meant: str
    capped: str
    help_cost: float


def snapshot(student: StudentMarks) -> Data:
    marks = {f"{mark.problem}.{mark.part}": mark for mark in student.marks}
    parts = {name: [m.answer, m.verdict, m.diagnosis, *m.in_floats()] for name, m in marks.items()}
    meant = {name: mark.meant for name, mark in marks.items() if mark.meant}
    capped = {name: mark.capped for name, mark in marks.items() if mark.capped}
    helped = {name: float(mark.help_cost) for name, mark in marks.items() if mark.help_cost}
    late = [f"{part.problem} {part.part}" for part in student.late_parts]
    accepted = [name for name, mark in marks.items() if mark.diagnosis == ACCEPTED]
    by_earlier_key = [name for name in accepted if marks[name].feedback.startswith(BY_EARLIER_KEY)]
    return {
        "score": float(student.score),
        "penalty": float(student.penalty),
        "final": student.final is not None,
        "parts": parts,
        **({"meant": meant} if meant else {}),
        **({"capped": capped} if capped else {}),
        **({"help": helped} if helped else {}),
        **({"late": late} if late else {}),
        **({"kept": list(student.kept_on_time)} if student.kept_on_time else {}),
        **({"earlier_keys": by_earlier_key} if by_earlier_key else {}),
        **({"sheets": list(student.sheets)} if student.sheets else {}),
    }


def has_answers(student: Data) -> bool:
    return any(_part(student, name).answer for name in student["parts"])


def settings_of(policy: Policy, students: Iterable[StudentMarks]) -> Data:
    asked = sorted({(m.problem, m.part) for marks in students for m in marks.marks})
    return {f"{p}.{part}": _settings(policy.problems[p], part) for p, part in asked}


def _settings(problem: ProblemPolicy, part: str) -> dict[str, str]:
    marking = problem.of_part(part)
    rules = marking.rules
    return {
        "tolerance": share_text(rules.tolerance),
        "absolute_tolerance": ", ".join(rules.absolute_tolerance) or "none",
        "significant_figures": str(rules.significant_figures or "off"),
        "decimal_comma": str(rules.decimal_comma).lower(),
        CAP_KEY: share_text(problem.cap),
        **{f"credit for {code}": share_text(share) for code, share in marking.credit.items()},
    }


def changes(
    was: Data,
    now: Data,
    before: Data,
    after: Data,
    revisions: Revisions,
    since: int,
    extension: str,
) -> Iterator[Change]:
    """Between two snapshots of one student, made under the settings `before` and `after`.

    `since` is the number of the student's revision at the first.
    `extension` says what has become of theirs since then, if anything.
    """
    student, reasons = revisions.student, list[str]()
    in_both = set.intersection(*({n.partition(".")[0] for n in s["parts"]} for s in (was, now)))
    parts = {name: (_part(was, name), _part(now, name)) for name in was["parts"] | now["parts"]}
    reread = {
        name.partition(".")[0]
        for name, (old, new) in parts.items()
        if (old.answer, old.meant) != (new.answer, new.meant)
    }
    for name, (old, new) in parts.items():
        if old.score != new.score:
            problem, _, part = name.partition(".")
            reason = _reason(old, new, before.get(name), after.get(name), problem in reread)
            was_listed, is_listed = (name in own.get("earlier_keys", ()) for own in (was, now))
            if was_listed != is_listed and old.answer == new.answer and new.diagnosis != OVERRIDE:
                reason = f"the earlier key is {'now' if is_listed else 'no longer'} accepted"
            if problem in now.get("kept", ()) and old.answer != new.answer:
                reason = _ON_TIME_KEPT
            if problem in in_both and not (old.verdict and new.verdict):
                reason = f"the part was {'added' if new.verdict else 'removed'}"
            if (is_earlier := problem in now.get("sheets", ())) != (
                problem in was.get("sheets", ())
            ):
                reason = f"the {'earlier' if is_earlier else 'corrected'} sheet now counts"
            reason = _revised(revisions, since, problem, part) or reason
            if new.capped:
                reason += f", and the mark is capped as it {CAP_REASONS[new.capped]}"
            if _differ(old.help_cost, new.help_cost):
                cost = f"the cost of help went from {old.help_cost:.4g} to {new.help_cost:.4g}"
                is_all = not _differ(old.score + old.help_cost, new.score + new.help_cost)
                reason = cost if is_all and new.diagnosis != OVERRIDE else f"{reason}, and {cost}"
            reasons.append(reason)
            yield Change(student, problem, part, old.score, new.score, reason)
    costs = [own["penalty"] * _sum(own, "score") for own in (was, now)]
    if _differ(*costs):
        late = now.get("late", ())
        if len(late) > MOST_PARTS_NAMED:
            late = dict.fromkeys(name.rpartition(" ")[0] for name in late)
        where = f", on {listed(late)}" if late else ""
        reasons.append(f"the cost of lateness went from {costs[0]:.4g} to {costs[1]:.4g}{where}")
    if extension and (_differ(*costs) or reread or was.get("kept") != now.get("kept")):
        reasons.insert(0, extension)
    if was["final"] or now["final"]:
        reasons = ["the total is overridden" if now["final"] else "an override was removed"]
    # Dropping a problem changes the grade even of those who earned nothing for it.
    most = [_sum(own, "out_of") for own in (was, now)]
    if _differ(*most):
        reasons.append(f"the total is now out of {most[1]:.6g} instead of {most[0]:.6g}")
    if _differ(was["score"], now["score"]) or _differ(*most) or was["final"] != now["final"]:
        reason = "; ".join(dict.fromkeys(reasons))
        yield Change(student, "", "", was["score"], now["score"], reason)


def _sum(student: Data, field: str) -> float:
    return math.fsum(getattr(_part(student, name), field) for name in student["parts"])


def _differ(before: float, after: float) -> bool:
    return abs(before - after) > 1e-9


def _revised(revisions: Revisions, since: int, problem: str, part: str) -> str:
    if since < revisions.draw:
        return _REDRAWN
    if (old := revisions.earlier(since, problem)) is None or problem not in revisions.present:
        return ""
    sheet = revisions.sheet_of(since, problem)
    undone = revisions.changes(sheet, revisions.latest) if sheet else {}
    if (causes := [undone[cause] for cause in (GIVENS, part) if cause in undone]) and all(causes):
        return "a correction was undone"
    if part not in old.keys or not revisions.keeps_answers(since, problem, part):
        return "the problem was changed"
    return "the key was corrected" if revisions.corrected_key(since, problem, part) else ""


def _part(student: Data, name: str) -> _StoredMark:
    stored = student["parts"].get(name, ("", "", "", 0, 0))
    meant, capped = (student.get(key, {}).get(name, "") for key in ("meant", "capped"))
    return _StoredMark._make([*stored, meant, capped, student.get("help", {}).get(name, 0)])


def _reason(
    old: _StoredMark,
    new: _StoredMark,
    was: Mapping[str, str] | None,
    now: Mapping[str, str] | None,
    reread: bool,
) -> str:
    """`reread` says whether any answer to the same problem is not what it was."""
    if was is None or now is None or not (old.verdict and new.verdict):
        return "the problem was added" if new.verdict else "the problem was removed"
    if old.answer != new.answer:
        return f"the answer is {'new' if not old.answer else 'different' if new.answer else 'gone'}"
    if not new.out_of:
        return "the part was dropped"
    if new.diagnosis == OVERRIDE:
        return "it is overridden"
    if new.meant and old.meant != new.meant:
        return f"the answer is read as {new.meant} for everyone"
    if new.diagnosis == ACCEPTED and not new.meant:
        return "the answer is accepted for everyone"
    was_decided = old.diagnosis == OVERRIDE or (old.diagnosis == ACCEPTED and not old.meant)
    if was_decided or old.meant != new.meant:
        return "an override was removed"
    if old.out_of != new.out_of and (old.verdict, old.diagnosis) == (new.verdict, new.diagnosis):
        return "the part's points changed"
    edits = _edits(old, new, was, now)
    if FOLLOW_THROUGH in (old.diagnosis, new.diagnosis) and (reread or not edits):
        same_work = old.diagnosis == new.diagnosis and (old.capped or new.capped)
        edits.insert(0, _CAP_SHARED if same_work else _SOURCE_CHANGED)
    elif not edits and (old.capped or new.capped):
        edits.append(_CAP_SHARED)
    return ", ".join(edits) or f"it was {old.verdict} and is now {new.verdict}"


def _edits(
    old: _StoredMark, new: _StoredMark, was: Mapping[str, str], now: Mapping[str, str]
) -> list[str]:
    """The changed settings that can matter to this part."""
    credits = {f"credit for {part.diagnosis}" for part in (old, new)}
    names = [name for name in {**was, **now} if name in credits or " " not in name]
    if not (old.capped or new.capped):
        names.remove(CAP_KEY)
    was = {CAP_KEY: share_text(None), **was}  # A record from before the cap does not name it.
    return [
        f"{name} went from {was.get(name, '0%')} to {now.get(name, '0%')}"
        for name in names
        if was.get(name, "0%") != now.get(name, "0%")
    ]
