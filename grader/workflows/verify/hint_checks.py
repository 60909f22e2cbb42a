"""Checks of an author's own hints."""

from collections.abc import Iterator

from grader.bank.steps.variants import with_steps
from grader.course.variant import Variant
from grader.errors import listed
from grader.publishing.blocks import Paragraph
from grader.publishing.hints.giveaways import answered_by
from grader.publishing.maths import MATHS, maths_element


def hint_faults(variant: Variant) -> Iterator[str]:
    """A hint for the other method's steps is no fault, as an assignment may prescribe that."""
    if not variant.hints:
        return
    stepped = with_steps(variant)
    if stepped is variant:
        yield "its hints would never be shown, as it is determinate and has no steps."
        return
    for _, text in variant.hints:
        for latex in MATHS.split(text)[1::2]:
            if maths_element(latex) is None:
                yield f"a hint has the formula ${latex}$, which cannot be typeset."
        if parts := answered_by([Paragraph(text)], (), stepped):
            yield f"the hint '{text[:60]}' gives the answer to {listed(parts)}. Leave that out."
