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
    from grader.marking.steps.open_senses import in_each_sense
    from grader.marking.steps.superposition import SuperpositionWorking
    from grader.marking.steps.unit_loads import UnitLoadWorking

    if variant.solution.unit_loads:
        return UnitLoadWorking(variant, typed, policy, hinted)
    if variant.solution.equations:
        return EndMomentWorking(variant, typed, policy, hinted)
    first, *others = (
        IntegrationWorking(own, typed, policy, hinted)
        if variant.solution.beam
        else SuperpositionWorking(own, typed, policy, hinted, senses)
        for own, senses in in_each_sense(variant, typed)
    )
    return max(first, *others, key=_consistency) if others else first


def _consistency(working: Working) -> tuple[int, int]:
    """The steps that earn credit, and those of them that are right."""
    credited = [name for name in working.keys if working.is_credited(name)]
    return len(credited), sum(name not in working.diagnoses for name in credited)
