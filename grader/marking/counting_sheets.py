"""Decides how much of a sheet that a correction has replaced still counts."""

from collections.abc import Collection
from dataclasses import replace

from grader.course.frozen_solution import FrozenSolution
from grader.course.overrides import Overrides
from grader.course.problem_version import ProblemVersion
from grader.course.revisions import EarlierSheet, Revisions
from grader.course.undoing import GIVENS, STEPS
from grader.course.variant import Part, Variant


def overruled(overrides: Overrides, revisions: Revisions, sheet: EarlierSheet) -> set[str] | None:
    """The parts that count only as the present sheet has them. None if nothing else counts."""
    old, present = revisions.variant_of(sheet), revisions.present[sheet.problem]
    listed = {part for name, part in overrides.earlier_keys if name == sheet.problem}
    changed = present.differences(sheet.version)
    if changed <= listed or listed >= present.keys.keys():
        return set()
    if old is None:
        return None
    parts = _still_changed(revisions, sheet, listed)
    new = revisions.present_variant(sheet.problem)
    has_other_working = sheet.version.has_steps and _working(old) != _working(new)
    if parts == changed - listed and not has_other_working:
        return None
    # Steps lead to the results for their own givens.
    has_same_givens = revisions.changes(sheet, revisions.latest).get(GIVENS, True)
    return parts if has_same_givens or not parts & sheet.version.results & present.results else None


def _working(variant: Variant) -> object:
    return variant.method, variant.redundants, [part.id for part in variant.parts if part.is_step]


def _still_changed(revisions: Revisions, sheet: EarlierSheet, listed: Collection[str]) -> set[str]:
    """An undo costs nothing, for as long as what it brought back counts."""
    present = revisions.present[sheet.problem]
    parts = present.differences(sheet.version).difference(listed)
    for number in revisions.undoing(sheet):
        restored, changes = (
            revisions.sheet_of(number, sheet.problem),
            revisions.changes(sheet, number),
        )
        since = _still_changed(revisions, restored, listed) if restored else set()
        results = sheet.version.results | present.results
        for part in parts - since:
            causes = (GIVENS, part) if part in results else (STEPS,)
            if part not in sheet.version.keys or part not in present.keys:
                causes = causes[-1:]
            own = [changes[cause] for cause in causes if cause in changes]
            if own and all(own):
                parts.remove(part)
    return parts


def with_present_parts(old: Variant, new: Variant, parts: Collection[str]) -> Variant:
    """The earlier sheet, on which these parts are added, removed or asked as they are now."""
    if not parts:
        return old
    has_new_steps = any(part.is_step and part.id in parts for part in new.parts)
    base = new if has_new_steps else old
    own = {part.id: (part, new) for part in new.results if part.id in parts}
    own |= {part.id: (part, old) for part in old.results if part.id not in parts}
    order = dict.fromkeys(part.id for part in (*new.results, *old.results) if part.id in own)
    has_same_numbers = ProblemVersion.of(old).givens == ProblemVersion.of(new).givens
    other = old if base is new else new
    foreign = {name for name, (_, source) in own.items() if source is other}

    def fitted(part: Part, source: Variant) -> Part:
        # A rule of follow-through holds only among the answers that it was derived with.
        earlier = list(order)[: list(order).index(part.id)]
        keys = {result.id: result.key.reference for result in source.results}
        usable = {name for name in earlier if own[name][0].key.reference == keys.get(name)}
        rules = part.follows if source is base or has_same_numbers else ()
        return replace(part, follows=tuple(r for r in rules if usable.issuperset(r.sources)))

    steps = (part for part in base.parts if part.is_step)
    solution = base.solution and _with_results(
        base.solution, other.solution if has_same_numbers else None, foreign, own.keys() - foreign
    )
    return replace(
        base,
        parts=(*steps, *(fitted(*own[name]) for name in order)),
        solution=solution,
        terms=new.terms if has_same_numbers else base.terms,
    )


def _with_results(
    own: FrozenSolution, other: FrozenSolution | None, taken: set[str], kept: set[str]
) -> FrozenSolution:
    """So that a part from the other sheet follows from the steps, if it has their redundants."""
    results = tuple(result for result in own.results if result.part in kept)
    if other is None or (other.redundants, other.movements) != (own.redundants, own.movements):
        return replace(own, results=results)
    curves = {curve.key: curve for curve in (*other.curves, *own.curves)}
    results += tuple(result for result in other.results if result.part in taken)
    return replace(own, curves=tuple(curves.values()), results=results)
