"""The steps that a student opens, which are derived from the frozen variant when needed."""

from grader.course.release import Release
from grader.course.variant import Variant
from grader.errors import InputError


def opened_variant(release: Release, student: str, name: str) -> Variant | None:
    """None if it has marked steps, or can have none."""
    from grader.bank.steps.variants import with_steps  # This loads the solver.

    variant = release.variants[student][name]
    if variant.results != variant.parts:
        return None
    is_prescribed = any(own.item.redundants for own in release.items if own.item.name == name)
    try:
        opened = with_steps(variant, is_prescribed=is_prescribed, is_marked=False)
    except InputError:
        return None
    return None if opened is variant else opened
