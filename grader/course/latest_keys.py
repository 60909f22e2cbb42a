"""Gives each question that a student was set the last key that it had.

A key that is changed under the same printed question was a mistake, so no sheet keeps it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.course.problem_version import ProblemVersion
from grader.course.variant import Part, Variant


def with_latest_keys(variants: Sequence[Variant]) -> list[Variant]:
    """Of one problem, oldest first."""
    found, versions = list(variants), [ProblemVersion.of(variant) for variant in variants]

    def last_to_ask(first: int, part: str) -> int:
        own = versions[first]
        alike = [
            later
            for later in range(first + 1, len(variants))
            if versions[later].reads_alike(part, own)
            and _is_worded_alike(part, variants[first], variants[later])
        ]
        same = [later for later in alike if versions[later].givens == own.givens]
        if not same and _is_in_words(variants[first].part(part)):
            # Other givens that left its right option alone did not make it another question.
            return next((n for n in alike if versions[n].has_same_key(part, own)), first)
        return max(same, default=first)

    for first, old in reversed(list(enumerate(variants))):
        last = {part.id: found[last_to_ask(first, part.id)] for part in old.results}
        changed = {p: new for p, new in last.items() if _answer(new, p) != _answer(old, p)}
        if changed:
            found[first] = _with_keys(old, changed)
    return found


def _answer(variant: Variant, part: str) -> str | None:
    return next((own.key.reference for own in variant.parts if own.id == part), None)


def _is_in_words(part: Part) -> bool:
    return any(option.text for option in part.options)


def _is_worded_alike(part: str, old: Variant, new: Variant) -> bool:
    """A statement may set a number's sense. The words about steps come at its end."""
    short, long = sorted((old.statement, new.statement), key=len)
    is_stated_alike = _is_in_words(old.part(part)) or long.startswith(short)
    return is_stated_alike and old.part(part).prompt == new.part(part).prompt


def _printed(variant: Variant) -> object:
    parts = [(part.id, part.prompt, part.options, part.weight) for part in variant.parts]
    return ProblemVersion.of(variant).givens, variant.statement, parts


def _with_keys(old: Variant, sources: Mapping[str, Variant]) -> Variant:
    if whole := next((new for new in sources.values() if _printed(new) == _printed(old)), None):
        return whole

    def corrected(part: Part) -> Part:
        source = sources.get(part.id, old)
        new = source.part(part.id)
        # A rule of follow-through holds only among the answers that it was derived with.
        follows = tuple(
            rule
            for rule in new.follows
            if all(_answer(source, p) == _answer(sources.get(p, old), p) for p in rule.sources)
        )
        return replace(new, weight=part.weight, follows=follows)

    return replace(old, parts=tuple(map(corrected, old.parts)))
