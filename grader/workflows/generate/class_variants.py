"""Each student's variants, drawn from a release's frozen problems."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from grader.bank.composer import compose
from grader.bank.derived.variants import draw_variant
from grader.bank.files.loader import read_problem
from grader.bank.files.problem import Problem
from grader.course.assignment import AssignmentItem
from grader.course.packing import PackedVariants
from grader.course.release import FrozenItem, seed_of
from grader.course.student import Student
from grader.course.variant import Variant
from grader.workflows.support.parallel import map_batches
from grader.workflows.support.progress import Progress

_SECONDS_A_VARIANT = 0.004

Wanted = tuple[str, Collection[str]]
"""A student's id, and the problems that they have already."""


@dataclass(frozen=True)
class ProblemSource:
    frozen: FrozenItem
    redraw: bool = False
    """Whether students who already have this problem might now get something else."""
    file: str = ""
    """For messages."""

    def problem(self, seed: int) -> Problem:
        item = self.frozen.item
        if item.difficulty:
            return compose(item.problem, item.difficulty, seed)
        return _read(self.frozen.text, self.file or f"the release's {item.problem}", item.problem)

    def variant(self, seed: int) -> Variant:
        item = self.frozen.item
        return draw_variant(
            self.problem(seed),
            seed,
            item.form,
            item.units,
            choice=item.choice,
            unit_shown=item.unit_shown,
            tolerance=self.frozen.tolerance,
        )


@lru_cache(maxsize=256)
def _read(text: str, source: str, problem_id: str) -> Problem:
    """A problem's solutions are remembered by its identity."""
    return read_problem(text, source, problem_id, "")


@dataclass(frozen=True)
class VariantGenerator:
    sources: tuple[ProblemSource, ...]
    secret: str
    draws: Mapping[str, int] = field(default_factory=dict)
    """Of the students who have had a fresh variant."""

    def __call__(self, students: Sequence[Wanted]) -> list[dict[str, Variant | None]]:
        """None stands for a variant that the student keeps."""
        return [self._variants(*student) for student in students]

    def _variants(self, student: str, had: Collection[str]) -> dict[str, Variant | None]:
        items = [each.frozen.item for each in self.sources]

        def rank(item: AssignmentItem) -> tuple[bool, int]:
            return item.name not in had, seed_of(self.secret, student, f"pick\0{item.name}")

        variants = {}
        for source, item in zip(self.sources, items, strict=True):
            pool = (each for each in items if each.pick and each.pool == item.pool)
            if not item.pick or item in sorted(pool, key=rank)[: item.pick]:
                keeps = item.name in had and not source.redraw
                seed = seed_of(self.secret, student, item.name, self.draws.get(student, 0))
                variants[item.name] = None if keeps else source.variant(seed)
        return variants


def draw_class(
    generator: VariantGenerator,
    students: Sequence[Student],
    had: PackedVariants,
    jobs: int | None,
    progress: Progress,
) -> PackedVariants:
    def wanted(batch: Sequence[Student]) -> list[Wanted]:
        return [(student.id, tuple(had.references.get(student.id, ()))) for student in batch]

    def joined(student: str, new: Mapping[str, Variant | None]) -> dict[str, Variant]:
        return {name: variant or had[student][name] for name, variant in new.items()}

    results = map_batches(
        generator,
        students,
        wanted,
        seconds_each=_SECONDS_A_VARIANT * max(len(generator.sources), 1),
        jobs=jobs,
        progress=progress,
        title="Drawing variants",
    )
    return PackedVariants.of((student.id, joined(student.id, new)) for student, new in results)
