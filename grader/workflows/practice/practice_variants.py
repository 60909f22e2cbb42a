"""Practice on a related structure, whose answers are of no use for any graded problem."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice

import numpy

from grader.bank.composer import composed_problem
from grader.bank.derived.drawing_keys import on_tension_side, with_drawn_diagrams
from grader.bank.derived.variants import variant_of
from grader.bank.draws.draw import Draw, plausible_draws
from grader.bank.draws.random_choices import shuffled
from grader.bank.files.problem import Problem
from grader.bank.options.mistake_sketches import diagrams_of
from grader.bank.options.sketch_curves import ALIKE, SAME, Array, Points, gap, outline
from grader.bank.practice.overlap import share_an_answer
from grader.bank.practice.related import related_problems
from grader.course.release import Release, seed_of
from grader.course.variant import Part, Variant
from grader.workflows.generate.class_variants import ProblemSource
from grader.workflows.practice.scale_factors import coefficients_of, have_one_in_common

_PROBLEMS_OFFERED = 3
_DRAWS_TRIED = 5
# Room for rounding beyond the tolerance.
_MARGIN = 1.5


class Practice:
    """Keep one for a release: it remembers what it has found out about it."""

    def __init__(self, release: Release) -> None:
        self.release = release
        self._items = {frozen.item.name: frozen for frozen in release.items}

    def variant(
        self, student: str, name: str, number: int, others: Sequence["Practice"] = ()
    ) -> Variant | None:
        """A numeric variant for each `number`, or None if nothing related is safe to show.

        It gives away nothing of the `others` either, which are releases that the student has too.
        """
        item, own = self._items[name].item, self.release.variants[student]
        seed, guarded = (
            seed_of(self.release.secret, student, f"practice\0{name}\0{number}"),
            (self, *others),
        )
        graded = [
            coefficients_of(v) for one in guarded for v in one.release.variants[student].values()
        ]
        tolerance = _MARGIN * max(
            frozen.tolerance for one in guarded for frozen in one.release.items
        )
        for problem in _candidates(self._problem(name, own[name].problem), seed, guarded):
            units = item.units if item.units in problem.systems else problem.systems[0]
            asked = with_drawn_diagrams(problem) if item.diagrams else problem
            for draw in islice(plausible_draws(asked, "numeric", units, seed), _DRAWS_TRIED):
                if any(one._shows_a_graded_diagram(draw) for one in guarded):
                    continue
                variant = variant_of(draw, seed=seed, unit_shown=item.unit_shown)
                found = coefficients_of(variant)
                if not any(have_one_in_common(found, other, tolerance) for other in graded):
                    parts = (
                        p for p in variant.parts if not any(one._looks_graded(p) for one in guarded)
                    )
                    variant = replace(variant, parts=tuple(parts))
                    return on_tension_side(variant) if item.on_tension_side else variant
        return None

    def _problem(self, name: str, problem_id: str) -> Problem:
        frozen = self._items[name]
        composed = composed_problem(problem_id) if frozen.item.difficulty else None
        return composed or ProblemSource(frozen).problem(0)

    @cached_property
    def problems(self) -> list[Problem]:
        """Every problem that anyone has, and those of a pool that nobody has yet."""
        set_for = {
            (name, frozen.item.problem) for name, frozen in self._items.items() if frozen.text
        }
        for variants in self.release.variants.values():
            set_for |= {(name, variant.problem) for name, variant in variants.items()}
        return [self._problem(name, problem_id) for name, problem_id in sorted(set_for)]

    @cached_property
    def _graded_outlines(self) -> dict[str, Array]:
        """Of the sketches that are keys, by kind: also mirrored, upside down, and both."""
        sketches = {
            sketch
            for variants in self.release.variants.values()
            for variant in variants.values()
            for part in variant.parts
            if (option := part.right_option) and (sketch := option.sketch)
        }
        found = {}
        for kind in {sketch.kind for sketch in sketches}:
            plain = numpy.array([outline(s.points) for s in sketches if s.kind == kind])
            found[kind] = numpy.concatenate([plain, -plain, plain[:, ::-1], -plain[:, ::-1]])
        return found

    def _is_graded(self, kind: str, points: Points, within: float) -> bool:
        graded = self._graded_outlines.get(kind)
        return graded is not None and bool(gap(graded, outline(points)).min() < within)

    def _shows_a_graded_diagram(self, draw: Draw) -> bool:
        """The worked solution draws them all, whatever is asked."""
        return any(self._is_graded(kind, points, SAME) for kind, points in diagrams_of(draw))

    def _looks_graded(self, part: Part) -> bool:
        sketch = part.right_option.sketch if part.right_option else None
        return sketch is not None and self._is_graded(sketch.kind, sketch.points, ALIKE)


def _candidates(problem: Problem, seed: int, guarded: Sequence[Practice]) -> Iterator[Problem]:
    """The closest few in any order, and then the rest."""
    graded = [problem, *(each for one in guarded for each in one.problems)]
    safe = (
        other
        for other in related_problems(problem)
        if not any(share_an_answer(other, each) for each in graded)
    )
    yield from shuffled(random.Random(seed), islice(safe, _PROBLEMS_OFFERED))
    yield from safe
