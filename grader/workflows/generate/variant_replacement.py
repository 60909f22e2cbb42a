"""Draws a student's problems again, and moves nobody else."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from grader.course.overrides import Overrides
from grader.course.packing import PackedVariants, Variants
from grader.course.release import Release, seed_of
from grader.course.revisions import Revision, Revisions
from grader.errors import InputError, listed, suggestion
from grader.marking.replaced_keys import unchanged_keys
from grader.workflows.generate.class_variants import ProblemSource

_TRIES = 12


def with_fresh_variants(
    release: Release, students: Iterable[str], overrides: Overrides, time: datetime
) -> Release:
    fresh, revisions = dict[str, Variants](), dict(release.revisions)
    for student in dict.fromkeys(students):
        _check(release, student, overrides)
        fresh[student], revisions[student] = _redrawn(release, student, time)
    everyone = ((s, fresh.get(s) or release.variants[s]) for s in release.variants)
    return replace(release, variants=PackedVariants.of(everyone), revisions=revisions)


def fresh_variant_note(release: Release, student: str) -> str:
    note = (
        f"{student} has a fresh variant: hand out their files again. Their earlier answers are "
        "kept, but no longer marked."
    )
    same = unchanged_keys(release.revisions_of(student))
    return f"{note} The old key still answers {listed(same)}." if same else note


def _check(release: Release, student: str, overrides: Overrides) -> None:
    if student not in release.variants:
        hint = suggestion(student, release.variants)
        raise InputError(f"'{student}' is not a student's id. {hint}")
    decided = [
        f"{problem} {part}" if problem else "the total"
        for (owner, problem, part), decision in overrides.marks.items()
        if owner == student and (problem or decision.score is not None)
    ]
    if decided:
        raise InputError(
            f"{student} has an override for {listed(decided)}, which would be applied to the "
            "fresh variant. Withdraw that first."
        )


def _redrawn(
    release: Release, student: str, time: datetime
) -> tuple[Variants, tuple[Revision, ...]]:
    """Of the next few draws, the first for which the old keys answer fewest parts."""
    old, before = release.variants[student], release.revisions_of(student)
    sources = {frozen.item.name: ProblemSource(frozen) for frozen in release.items}
    tried = []
    for draw in range(before.latest + 1, before.latest + 1 + _TRIES):
        made = (*before.made, Revision(draw, time, before.present, is_fresh=True))
        new = {n: sources[n].variant(seed_of(release.secret, student, n, draw)) for n in old}
        same = set(unchanged_keys(Revisions(student, {student: made}, {student: new})))
        tried.append((same, new, made))
        if not same:
            break
    same, new, made = min(tried, key=lambda candidate: len(candidate[0]))
    # A new letter for the same sketch is no new problem.
    telling = [(n, p) for n, own in new.items() for p in own.parts if p.value_key]
    if telling and all(f"{name}.{part.id}" in same for name, part in telling):
        raise InputError(
            f"no other variant was found that {student}'s key does not answer. Set them other "
            "problems in an assignment of their own."
        )
    return new, made
