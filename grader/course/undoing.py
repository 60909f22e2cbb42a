"""Tells which of the changes to a problem only go back to what it was before.

The givens and each part's question are compared apart, so other edits in between do not matter.
"""

from collections.abc import Iterable, Sequence

from grader.course.problem_version import ProblemVersion
from grader.course.variant import Variant

GIVENS, STEPS = "\0givens", "\0steps"
"""Stand beside the ids of results, among the things that a correction can change."""


def _facts(variant: Variant) -> dict[str, object]:
    version = ProblemVersion.of(variant)
    found: dict[str, object] = {GIVENS: version.givens, STEPS: version.has_steps}
    for part in variant.results:
        words = [option.text for option in part.options]
        right = part.key.reference if any(words) else ""
        found[part.id] = part.quantity, part.key.unit_shown, words, right
    return found


def changes(before: Sequence[Variant], sheet: Variant, later: Variant) -> dict[str, bool]:
    """What `later` has changed of the sheet, and whether each is as on one of those `before`."""
    past, old, new = list(map(_facts, before)), _facts(sheet), _facts(later)
    changed = (name for name in old | new if old.get(name) != new.get(name))
    return {name: any(own.get(name) == new.get(name) for own in past) for name in changed}


def undone_for_all(everyone: Iterable[dict[str, bool]]) -> tuple[str, ...]:
    """The changes that are an undo for each student who meets them."""
    found: dict[str, bool] = {}
    for own in everyone:
        found |= {name: is_undo and found.get(name, True) for name, is_undo in own.items()}
    return tuple(name for name, is_undo in found.items() if is_undo)
