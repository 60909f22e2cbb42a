"""A student's draw under a corrected problem, though their seed may now give another.

What only guides a first draw does not apply here. A given moves only if the author's own ranges,
rules or limits exclude it, or the problem would have no key.
"""

import math
import random
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, product

from grader.bank.draws.draw import Draw, draw_with_values, plausible_draws
from grader.bank.draws.random_choices import pick
from grader.bank.draws.shape import ExcludedError, Shape, shape_of
from grader.bank.files.problem import Limits, Problem
from grader.bank.files.ranges import ValueRange
from grader.course.variant import Variant
from grader.errors import InputError, listed
from grader.expressions.units import parse_quantity
from grader.mechanics.closed_forms import NoFormulaError

# Each must be solved to be compared.
_MOST_SHAPES = 512
_SEARCHED = 24
"""Of a seed's draws, since a looser limit lets more pass before the one that a student has."""
_TRIES = 30

_Rows = dict[str, list[int]]
"""For each table, or parameter outside a table, the places in its range that may be drawn."""


@dataclass(frozen=True)
class Keeper:
    """For one student, and the problem as it is now."""

    problem: Problem
    form: str
    units: str
    seed: int

    @property
    def _system(self) -> str:
        return self.units if self.units in self.problem.systems else self.problem.systems[0]

    def first_draws(self) -> Iterator[Draw]:
        with suppress(InputError):
            draws = plausible_draws(self.problem, self.form, self.units, self.seed)
            yield from islice(draws, _SEARCHED)

    def same(self, old: Variant) -> Draw | None:
        """With that very structure and those values, if the problem offers them."""
        shape = self._is_set_like(old) and _shape_of(old, self.problem, self.seed)
        if not shape or set(shape.free) != set(_printed(old)) or self._obstacle(shape, old):
            return None
        return self._drawn(shape, self._rows(shape, old), self.problem.limits.as_stated())

    def nearest(self, old: Variant, was: Problem | None) -> Draw | None:
        """With as much of the variant as the problem allows. `was` is the problem it came from."""
        shape = self._successor(old, was) if self._is_set_like(old) else None
        if shape is None:
            return None
        kept, limits = self._rows(shape, old), self.problem.limits
        missing = {group: rows for group, rows in self._rows(shape).items() if not kept[group]}
        # A value that must be drawn anyway is plausible if it can be.
        attempts = [(kept | missing, own) for own in (limits, limits.as_stated())[not missing :]]
        anew = self._rows(shape)
        attempts += [(kept | missing | {g: anew[g]}, limits) for g in anew if anew[g][1:]]
        generator = random.Random(self.seed)
        for rows, own in (*attempts, *[(anew, limits)] * _TRIES):
            for _ in range(min(_TRIES, math.prod(map(len, rows.values())) * 2 - 1)):
                with suppress(ExcludedError, NoFormulaError):
                    return self._drawn(
                        shape, {g: [pick(generator, r)] for g, r in rows.items()}, own
                    )
        return None

    def reason_to_move(self, old: Variant, was: Problem | None) -> str:
        """Empty if nothing that the student was given has to change."""
        if not self._is_set_like(old):
            return "its form or its units are new"
        before = _shape_of(old, was or self.problem, self.seed)
        if not (shape := self._successor(old, was)):
            return "it no longer has their arrangement"
        if before and before.is_mirrored != shape.is_mirrored:
            return "it is no longer mirrored"
        if before and (
            lost := [n for n, f in before.choices if dict(shape.choices).get(n, f) != f]
        ):
            return f"their formula for {listed(lost)} is no longer offered"
        if old.values:
            return self._obstacle(shape, old)
        return "" if self.nearest(old, was) else "their formulas break its rules"

    def _is_set_like(self, old: Variant) -> bool:
        return old.form == self.form and (old.units == self._system or not old.values)

    def _successor(self, old: Variant, was: Problem | None) -> Shape | None:
        """The shape with the variant's hand and symbolic choices."""
        problem, generator = self.problem, random.Random(self.seed)
        before = was and _shape_of(old, was, self.seed)
        if not before or (old.problem != problem.id and old.title != problem.title):
            return _shape_of(old, problem, self.seed)
        had = dict(before.choices)
        varied = problem.parameters.values() if self.form == "symbolic" else ()
        offered = {
            own.name: [f for f in own.symbolic if f == had.get(own.name)] or own.symbolic
            for own in varied
        }
        for _ in range(_TRIES):
            choices = tuple((name, pick(generator, own)) for name, own in offered.items())
            with suppress(ExcludedError, NoFormulaError):
                return shape_of(problem, choices, before.is_mirrored and problem.mirror)
        return None

    def _rows(self, shape: Shape, old: Variant | None = None) -> _Rows:
        """Those that have the variant's values. A given that it lacks may have any."""
        found: _Rows = {}
        for name in shape.free:
            parameter = self.problem.parameters[name]
            span, group = parameter.ranges[self._system], parameter.table or name
            text = old and _printed(old).get(name)
            own = _places(span, text) if text else range(len(span.amounts))
            found[group] = [row for row in own if group not in found or row in found[group]]
        return found

    def _obstacle(self, shape: Shape, old: Variant) -> str:
        rows = self._rows(shape, old)
        if outside := [group for group, own in rows.items() if not own]:
            return f"their {listed(outside)} is no longer in its range"
        if set(shape.free) <= set(_printed(old)):
            try:
                self._drawn(shape, rows, self.problem.limits.as_stated())
            except (ExcludedError, NoFormulaError) as error:
                return f"with their numbers {error.message.rstrip('.')}"
        return ""

    def _drawn(self, shape: Shape, rows: _Rows, limits: Limits) -> Draw:
        printed, row_names, system = {}, {}, self._system
        for parameter in map(self.problem.parameters.__getitem__, shape.free):
            row = rows[parameter.table or parameter.name][0]
            printed[parameter.name] = parameter.ranges[system].text(row)
            if parameter.table:
                row_names[parameter.table] = parameter.row_names[system][row]
        draw = draw_with_values(shape, self.form, system, printed, limits)
        return replace(draw, row_names=row_names)


def _printed(variant: Variant) -> Mapping[str, str]:
    return variant.values or variant.proportions


def _places(span: ValueRange, text: str) -> list[int]:
    """A range that was rewritten in another unit still has the value."""
    if text in span.texts:
        return [row for row, own in enumerate(span.texts) if own == text]
    given = parse_quantity(text)
    values = enumerate(map(parse_quantity, span.texts))
    return [n for n, own in values if (own.value, own.dimension) == (given.value, given.dimension)]


def _shape_of(variant: Variant, problem: Problem, seed: int) -> Shape | None:
    """The seed tells shapes with one structure apart, and is quicker than solving them all."""
    if variant.form not in problem.forms:
        return None
    if variant.form == "symbolic" or variant.structure is None:
        for draw in Keeper(problem, variant.form, variant.units, seed).first_draws():
            if draw.printed == _printed(variant) and variant.structure in (None, draw.shape.data):
                return draw.shape
    shapes = _shapes(problem, variant.form)
    if variant.structure is None:
        return found[0] if len(found := list(islice(shapes, 2))) == 1 else None
    return next((shape for shape in shapes if shape.data == variant.structure), None)


def _shapes(problem: Problem, form: str) -> Iterator[Shape]:
    varied = problem.parameters.values() if form == "symbolic" else ()
    choices = [[(own.name, formula) for formula in dict.fromkeys(own.symbolic)] for own in varied]
    hands = (False, True) if problem.mirror else (False,)
    if math.prod(map(len, choices)) * len(hands) <= _MOST_SHAPES:
        for chosen, is_mirrored in product(product(*choices), hands):
            with suppress(ExcludedError, NoFormulaError):
                yield shape_of(problem, chosen, is_mirrored)
