"""The working that all variants of one shape share, derived once."""

from dataclasses import dataclass
from functools import lru_cache

from grader.bank.derived.variant_shape import VariantShape, shape_and_values
from grader.course.variant import Variant
from grader.expressions.evaluation import Values
from grader.mechanics.methods.derivation import Deriver
from grader.mechanics.methods.worked_structure import WorkedStructure
from grader.publishing.worked.working_figures import WorkingFigures


@dataclass(frozen=True)
class SharedWorking:
    working: WorkedStructure
    answers: Deriver
    sketches: WorkingFigures


def shared_working(variant: Variant) -> tuple[SharedWorking, Values]:
    shape, values = shape_and_values(variant)
    return _shared(shape, variant.crossing), values


@lru_cache(maxsize=1024)
def _shared(shape: VariantShape, crossing: bool) -> SharedWorking:
    working = shape.worked()
    return SharedWorking(working, Deriver(working), WorkingFigures(working, crossing=crossing))
