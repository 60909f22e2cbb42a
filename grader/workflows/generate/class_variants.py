"""Each student's variants, drawn from a release's frozen problems."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from grader.bank.composer import compose
from grader.bank.derived.drawing_keys import on_tension_side, with_drawn_diagrams
from grader.bank.derived.variants import draw_variant
from grader.bank.files.library import shared_problem
from grader.bank.files.problem import Problem
from grader.bank.steps.variants import prescribed, with_steps
from grader.course.assignment import AssignmentItem
from grader.course.packing import PackedVariants, Variants
from grader.course.release import FrozenItem, seed_of
from grader.course.revisions import ClassRevisions, Revisions
from grader.course.student import Student
from grader.course.variant import Variant
from grader.errors import InputError
from grader.workflows.support.parallel import Workers

_SECONDS_A_VARIANT = 0.005
_BLOCK = 500
"""One worker draws a problem for this many students, and so solves each of its shapes once."""

_Seed = tuple[int, Variant | None, Collection[str]]
"""A student's seed, any variant that they have, and the givens that they once had."""
_Seeds = Mapping[str, _Seed]


@dataclass(frozen=True)
class ProblemSource:
    frozen: FrozenItem
    redraw: bool = False
    """Whether students who already have this problem might now get something else."""
    file: str = ""
    """For messages."""
    family: str = ""
    """The file's, so that its problem is not read and solved again."""

    @property
    def name(self) -> str:
        return self.frozen.item.name

    def problem(self, seed: int) -> Problem:
        item = self.frozen.item
        if item.difficulty:
            return compose(item.problem, item.difficulty, seed)
        source = self.file or f"the release's {item.problem}"
        text, version = self.frozen.text, self.frozen.reading_version
        return shared_problem(
            text, source, item.problem, self.family, version, self.frozen.pictures
        )

    def variant(
        self, seed: int, earlier: Variant | None = None, past_givens: Collection[str] = ()
    ) -> Variant:
        item = self.frozen.item
        problem = self.problem(seed)
        variant = draw_variant(
            with_drawn_diagrams(problem) if item.diagrams else problem,
            seed,
            item.form,
            item.units,
            choice=item.choice,
            unit_shown=item.unit_shown,
            tolerance=self.frozen.tolerance,
            earlier=earlier,
            past_givens=past_givens,
        )
        variant = on_tension_side(variant) if item.on_tension_side else variant
        try:
            if item.method or item.redundants:
                variant = prescribed(variant, item.method, item.redundants)
            return (
                with_steps(variant, is_prescribed=bool(item.redundants)) if item.steps else variant
            )
        except InputError as error:
            raise InputError(f"{item.name}: {error.message}", item.place) from None


@dataclass(frozen=True)
class VariantGenerator:
    sources: tuple[ProblemSource, ...]
    secret: str
    revisions: ClassRevisions
    keeps_draws: bool = True
    """False under a new secret, whose purpose is other numbers."""

    def draw_class(
        self, students: Sequence[Student], had: PackedVariants, workers: Workers
    ) -> PackedVariants:
        ids = [student.id for student in students]
        blocks = [ids[start : start + _BLOCK] for start in range(0, len(ids), _BLOCK)]
        jobs = [(source, self._seeds(source, b, had)) for b in blocks for source in self.sources]
        seconds = _SECONDS_A_VARIANT * sum(len(seeds) for _, seeds in jobs)
        results = workers.map(_drawn, jobs, list, seconds, "Drawing variants")

        def everyone() -> Iterator[tuple[str, Variants]]:
            for block in blocks:
                new = {job[0].name: drawn for job, drawn in islice(results, len(self.sources))}
                for student in block:
                    names = self._names(student, had)
                    yield student, {n: new[n].get(student) or had[student][n] for n in names}
            next(results, None)  # Ends the report of progress.

        return PackedVariants.of(everyone())

    def _seeds(self, source: ProblemSource, block: Sequence[str], had: PackedVariants) -> _Seeds:
        """For the students who are set this problem and do not keep the variant that they have."""
        return {
            student: self._seed(source, student, had)
            for student in block
            if (source.redraw or source.name not in had.references.get(student, ()))
            and (not source.frozen.item.pick or source.name in self._names(student, had))
        }

    def _seed(self, source: ProblemSource, student: str, had: PackedVariants) -> _Seed:
        own, name = Revisions(student, self.revisions, had), source.name
        is_kept = source.redraw and self.keeps_draws and student in had
        past = [made.replaced[name].givens for made in own.made if name in made.replaced]
        earlier = had[student].get(name) if is_kept else None
        return seed_of(self.secret, student, name, own.draw), earlier, past

    def _names(self, student: str, had: PackedVariants) -> Iterator[str]:
        """The problems that a student is set. Of a pool, they keep those that they have."""
        items = [source.frozen.item for source in self.sources]
        own = had.references.get(student, ())

        def rank(item: AssignmentItem) -> tuple[bool, int]:
            return item.name not in own, seed_of(self.secret, student, f"pick\0{item.name}")

        for item in items:
            pool = (other for other in items if other.pick and other.pool == item.pool)
            if not item.pick or item in sorted(pool, key=rank)[: item.pick]:
                yield item.name


def _drawn(jobs: Sequence[tuple[ProblemSource, _Seeds]]) -> list[dict[str, Variant]]:
    return [{s: source.variant(*own) for s, own in seeds.items()} for source, seeds in jobs]
