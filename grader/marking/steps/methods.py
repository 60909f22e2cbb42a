"""The marking of whichever method a variant's steps follow."""

from collections.abc import Collection, Mapping

from grader.course.policy import ProblemPolicy
from grader.course.variant import Variant
from grader.marking.steps.working import Working


def working_of(
    variant: Variant, typed: Mapping[str, str], policy: ProblemPolicy, hinted: Collection[str] = ()
) -> Working | None:
    """None for a variant without steps. `hinted` are the steps whose answers a hint gave."""
    if variant.solution is None or not variant.parts[0].is_step:
        return None
    # Imported here, since most assignments ask for no steps.
    from grader.marking.steps.end_moments import EndMomentWorking
    from grader.marking.steps.integration import IntegrationWorking
    from grader.marking.steps.superposition import SuperpositionWorking
    from grader.marking.steps.unit_loads import UnitLoadWorking

    if variant.solution.unit_loads:
        return UnitLoadWorking(variant, typed, policy, hinted)
    if variant.solution.equations:
        return EndMomentWorking(variant, typed, policy, hinted)
    method = IntegrationWorking if variant.solution.beam else SuperpositionWorking
    return method(variant, typed, policy, hinted)
