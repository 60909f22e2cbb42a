"""The working of one displacement, for a hint."""

from dataclasses import dataclass, replace

from grader.course.variant import Variant
from grader.errors import InputError, listed
from grader.mechanics.methods.superposition import Superposition
from grader.publishing.blocks import Block
from grader.publishing.worked.outline import page_for
from grader.publishing.worked.phrases import capital, case_words, enumerated
from grader.publishing.worked.shared_working import shared_working
from grader.publishing.worked.superposition_steps import write_case

_COMBINING = (
    "Now measure each of these along the way that the positive redundant acts on its own side of "
    "the release, which may change its sign, and add them."
)


@dataclass(frozen=True)
class DisplacementHelp:
    idea: str
    """Which table case or cut to use, with no result. Maths stands between dollar signs."""
    lines: tuple[Block, ...]
    """The figures, sentences and equations that end at the displacement."""


def displacement_help(variant: Variant, along: str, under: str | None = None) -> DisplacementHelp:
    """How the released structure moves at the redundant `along`, such as B.Fy.

    It is loaded by the redundant `under`, or else by each of the loads. For a student's own
    choice, pass `dataclasses.replace(variant, redundants=keys)`. No redundant's value is given.
    """
    if variant.method != "virtual-work":
        variant = replace(variant, method="superposition")
    shape, values = shared_working(variant)
    method, context = shape.working.method, shape.working.context
    assert isinstance(method, Superposition)
    released = method.equilibrium.released
    if strangers := {along, under or along} - {*released.keys}:
        raise InputError(f"{listed(sorted(strangers))} is not among the redundants.")
    movements = method.compatibility[released.keys.index(along)].movements
    page, writer = page_for(variant, shape, values), shape.writer(released)
    page.say(f"Find {enumerated(context, movements)}." if movements else "")
    ideas = []
    for case in released.cases:
        if (case.redundant.key if case.redundant else None) == under:
            shares = [s for symbol in movements for s in method.shares[symbol] if s.case is case]
            write_case(page, writer, case, shares)
            ways = " ".join(dict.fromkeys(map(writer.idea, writer.workings(shares))))
            cause = case_words(context.structure, case)
            ideas.append(f"For {cause}: {ways}" if ways else f"{capital(cause)} adds nothing here.")
    if movements[1:]:
        page.say(_COMBINING)
    idea = " ".join(ideas) or "Nothing acts on the released structure but the redundants."
    return DisplacementHelp(idea, tuple(page.blocks))
