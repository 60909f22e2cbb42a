"""Each student's variants, drawn from a release's frozen problems."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

from grader.bank.composer import compose
from grader.bank.derived.drawing_keys import on_tension_side, with_drawn_diagrams
from grader.bank.derived.variants import History, draw_variant
from grader.bank.draws.kept_draw import Keeper
from grader.bank.files.library import shared_problem
from grader.bank.files.problem import Problem
from grader.bank.steps.variants import prescribed, with_steps
from grader.course.assignment import AssignmentItem
from grader.course.packing import PackedVariants, Variants
from grader.course.release import FrozenItem, Release, seed_of
from grader.course.revisions import secret_digest
from grader.course.student import Student
from grader.course.variant import Variant
from grader.errors import InputError
from grader.workflows.support.parallel import Workers

_SECONDS_A_VARIANT = 0.005
_BLOCK = 500
"""One worker draws a problem for this many students, and so solves each of its shapes once."""

_Seed = tuple[int, History | None]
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
    was: FrozenItem | None = None
    """As it was before this correction."""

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

    def _as_set(self, seed: int) -> Problem:
        problem = self.problem(seed)
        return with_drawn_diagrams(problem) if self.frozen.item.diagrams else problem

    def _as_it_was(self, seed: int) -> Problem | None:
        with suppress(InputError):
            return ProblemSource(self.was)._as_set(seed) if self.was else None
        return None

    def reason_to_move(self, seed: int, old: Variant) -> str:
        """Why a student cannot keep what they were given. Empty if they can."""
        problem, item = self._as_set(seed), self.frozen.item
        form = problem.forms[0] if item.form == "choice" else item.form
        return Keeper(problem, form, item.units, seed).reason_to_move(old, self._as_it_was(seed))

    def variant(self, seed: int, history: History | None = None) -> Variant:
        item = self.frozen.item
        variant = draw_variant(
            self._as_set(seed),
            seed,
            item.form,
            item.units,
            choice=item.choice,
            unit_shown=item.unit_shown,
            tolerance=self.frozen.tolerance,
            history=history and replace(history, problem=self._as_it_was(seed)),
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
    earlier: Release | None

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
            student: self._seed(source.name, student)
            for student in block
            if (source.redraw or source.name not in had.references.get(student, ()))
            and (not source.frozen.item.pick or source.name in self._names(student, had))
        }

    def _seed(self, name: str, student: str) -> _Seed:
        """The purpose of a new secret is other numbers, so what another gave is not kept."""
        earlier = self.earlier
        if not earlier or student not in earlier.variants:
            return seed_of(self.secret, student, name), None
        own = earlier.revisions_of(student)
        alike = {r.number for r in own.made if r.secret in ("", secret_digest(self.secret))}
        past = tuple(
            (s.version.givens, own.as_set(s)) for s in own.sheets(name) if s.until in alike
        )
        variant = earlier.variants[student].get(name) if earlier.secret == self.secret else None
        history = History(variant, past=past) if variant or past else None
        return seed_of(self.secret, student, name, own.draw), history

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
