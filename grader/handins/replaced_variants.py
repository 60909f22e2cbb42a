"""Keeps answers to a replaced variant from being marked against the fresh one."""

from collections.abc import Mapping
from datetime import datetime

from grader.handins.expected import Expected, PartRef
from grader.marking.replaced_keys import fits_replaced_keys

REPLACED, UNKNOWN = "replaced-variant", "variant-unknown"
OF_REPLACED = "These answers are for a variant that has been replaced, so they were not marked."
_LIKE_REPLACED = (
    "These answers fit a variant that has been replaced better than the fresh one, so they were "
    "not marked."
)
_ASSUMED = (
    "Nothing says whether these answers are for the student's fresh variant or the replaced one. "
    "They were marked against the fresh one."
)


def variant_notice(
    student: str, answers: Mapping[PartRef, str], submitted: datetime | None, expected: Expected
) -> tuple[str, str]:
    """The code and message, if any, for answers that come without a release id."""
    variants, redraws = expected.variants[student], expected.redraws[student]
    if submitted and expected.deadline.in_utc(submitted) < redraws[-1].time:
        return REPLACED, OF_REPLACED
    if fits_replaced_keys(answers, variants, redraws):
        return REPLACED, _LIKE_REPLACED
    return (UNKNOWN, _ASSUMED) if answers and not submitted else ("", "")
