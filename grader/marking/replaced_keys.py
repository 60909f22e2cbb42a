"""Compares a fresh variant, and answers handed in for it, with the keys that it replaced."""

from collections.abc import Mapping, Sequence

from grader.answers.base import CORRECT, Key
from grader.answers.expression_key import ExpressionKey
from grader.course.redraws import Redraw
from grader.course.variant import Variant


def unchanged_keys(variants: Mapping[str, Variant], redraws: Sequence[Redraw]) -> list[str]:
    """The parts, as problem.part, that one who knows a replaced key can still answer."""
    return [
        f"{name}.{part.id}"
        for name, variant in variants.items()
        for part in variant.parts
        if any(_gives_away(r.replaced.get(name, {}).get(part.id), part.key) for r in redraws)
    ]


def fits_replaced_keys(
    answers: Mapping[tuple[str, str], str],
    variants: Mapping[str, Variant],
    redraws: Sequence[Redraw],
) -> bool:
    """Whether more typed answers are right for a replaced variant than for the present one."""

    def right(keys: Mapping[str, Mapping[str, Key]]) -> int:
        return sum(
            isinstance(key := keys.get(name, {}).get(part), ExpressionKey)
            and key.judge(text).verdict == CORRECT
            for (name, part), text in answers.items()
        )

    present = right(keys_of(variants))
    return any(right(redraw.replaced) > present for redraw in redraws)


def keys_of(variants: Mapping[str, Variant]) -> dict[str, dict[str, Key]]:
    return {name: {p.id: p.key for p in variant.parts} for name, variant in variants.items()}


def _gives_away(old: Key | None, new: Key) -> bool:
    return old is not None and new.is_given_away_by(old)
