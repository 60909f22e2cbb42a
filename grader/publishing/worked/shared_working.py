"""The working that all variants of one shape share, derived once."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache

from grader.bank.derived.variant_shape import VariantShape, shape_and_values
from grader.course.variant import Variant
from grader.expressions.evaluation import Values
from grader.mechanics.methods.derivation import Deriver
from grader.mechanics.methods.displacements import Displacements
from grader.mechanics.methods.equalities import Result
from grader.mechanics.methods.released import ReleasedStructure
from grader.mechanics.methods.worked_structure import WorkedStructure
from grader.publishing.figures.length_order import Proportions, shared_proportions
from grader.publishing.worked.displacement_steps import DisplacementWriter
from grader.publishing.worked.working_figures import WorkingFigures
from grader.publishing.worked.writer import SolutionWriter


@dataclass(frozen=True)
class SharedWorking:
    working: WorkedStructure
    answers: Deriver
    sketches: WorkingFigures
    _writers: dict[ReleasedStructure, DisplacementWriter] = field(default_factory=dict)

    def writer(self, released: ReleasedStructure) -> DisplacementWriter:
        """For the method's released structure, or for one that a part asks about."""
        if released not in self._writers:
            equilibrium = self.working.method.equilibrium
            is_aside = equilibrium is None or released is not equilibrium.released
            displacements = _displacements(released, is_aside)
            self._writers[released] = DisplacementWriter(displacements, self.sketches)
        return self._writers[released]

    def write_shares(
        self,
        page: SolutionWriter,
        results: Iterable[Result],
        aside: ReleasedStructure | None = None,
    ) -> bool:
        """The working of any that are new displacements in one case. Returns whether any were."""
        equilibrium = self.working.method.equilibrium
        released = aside or (equilibrium.released if equilibrium else None)
        return released is not None and self.writer(released).write_new(page, results)


def shared_working(variant: Variant) -> tuple[SharedWorking, Values]:
    shape, values = shape_and_values(variant)
    return _shared(shape, variant.crossing, shared_proportions(variant)), values


@lru_cache(maxsize=1024)
def _shared(shape: VariantShape, crossing: bool, proportions: Proportions) -> SharedWorking:
    working, answers = _derived(shape)
    return SharedWorking(working, answers, WorkingFigures(working, proportions, crossing=crossing))


@lru_cache(maxsize=1024)
def _derived(shape: VariantShape) -> tuple[WorkedStructure, Deriver]:
    working = shape.worked()
    return working, Deriver(working)


_displacements = lru_cache(maxsize=1024)(Displacements)
