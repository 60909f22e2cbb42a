"""Every slip that one variant allows, with the answer that each leads to."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property, lru_cache
from threading import get_ident

from grader.answers.formula_key import FormulaKey
from grader.course.frozen_solution import Result
from grader.course.variant import Part, Variant
from grader.expressions.conditions import conditions_from, sample_points
from grader.marking.slips.compatibility import term_slips
from grader.marking.slips.figure import Figure
from grader.marking.slips.givens import Misread, given_slips, load_slips, misread_givens
from grader.marking.slips.later import LaterSlips, is_movement
from grader.marking.slips.numbers import NO_VALUE, Choice, Names, Numbers, Vector, dot
from grader.marking.slips.places import place_slips
from grader.marking.slips.slip import Cause, Slip
from grader.marking.steps.results import SHARES
from grader.marking.steps.solved_structure import function_of, given_values

_OTHER_CHOICE, _BESIDE_A_LINK = 0.6, 0.15
"""How likely a choice of redundants is beside the first. Few pass over a link or a spring."""
_LIKELIEST = 7
_SAME = 1e-4


class DerivedSlips:
    """`own` has the values of the variant's symbols, and `chosen` the keys of the student's
    redundants, if those are known."""

    def __init__(self, variant: Variant, own: Mapping[str, float], chosen: Names = ()) -> None:
        assert variant.terms is not None
        self.variant, self.terms, self.own, self.chosen = variant, variant.terms, own, chosen
        images = {name: function_of(text)(own) for name, text in variant.images.items()}
        self.numbers = Numbers(self.terms, {**own, **images})
        self.names = {force.key: force.name for force in self.terms.solution.forces}
        self._least: float | None = None
        self._slips: list[Slip] = []
        self._results: dict[str, Result | None] = {}
        self._rows: dict[tuple[Choice, str], Vector] = {}
        self._searched: dict[object, float] = {}
        self._later: dict[str, list[tuple[Cause, float]]] = {}

    @cached_property
    def figure(self) -> Figure:
        return Figure(self.numbers)

    @cached_property
    def choices(self) -> list[tuple[Choice, float]]:
        """Each with how likely it is."""
        if self.chosen and self.names.keys() >= set(self.chosen):
            with suppress(*NO_VALUE):
                return [(self.numbers.choice(tuple(map(self.names.__getitem__, self.chosen))), 1)]
        first, *others = self.numbers.customary
        is_link = any(law.force in first.names and law.kind == "stretch" for law in self.terms.laws)
        return [(first, 1), *((c, _BESIDE_A_LINK if is_link else _OTHER_CHOICE) for c in others)]

    @cached_property
    def misreads(self) -> list[Misread]:
        return misread_givens(self.variant, self.numbers, self.own)

    def slips(self, least: float = 0) -> list[Slip]:
        """Those with at least this weight whose equations can be solved."""
        if self._least is None or least < self._least:
            self._least, self._slips = least, []
            for choice, share in self.choices:
                for slip in self._for_choice(choice, least / share, is_first=share == 1):
                    slip.weight = slip.cause.weight * share
                    if slip.weight >= least:
                        try:
                            slip.sizes = slip.choice.solve(slip.equations, slip.loads)
                        except ZeroDivisionError:
                            continue
                        self._slips.append(slip)
        return [slip for slip in self._slips if slip.weight >= least]

    def _for_choice(self, choice: Choice, least: float, *, is_first: bool) -> Iterator[Slip]:
        figure = self.figure
        if choice.names and least <= _LIKELIEST:
            yield from term_slips(figure, choice)
            yield from place_slips(figure, choice)
        if is_first:
            yield from load_slips(figure, choice)
        for misread in self.misreads:
            # Other than a length, a given spoils the working alike for every choice.
            is_new = is_first or (misread.is_length and misread.cause.code != "unconverted")
            if is_new and misread.cause.weight >= least:
                with suppress(*NO_VALUE):
                    yield from given_slips(figure, choice, misread, is_first=is_first)

    def x(self, part: Part) -> float | None:
        """The place at which a function of x is compared."""
        interval = getattr(part.key, "interval", None)
        if not interval:
            return None
        start, end = (function_of(text)(self.own) for text in interval)
        return start + SHARES[1] * (end - start)

    def number(self, part: Part, text: str) -> float:
        """Of a formula for a symbolic part."""
        return function_of(text)({**self.own, "x": self.x(part) or 0.0})

    def result(self, part: Part, key: float) -> Result | None:
        """None unless the terms give the key, as they do not for a design's size, say."""
        if part.id not in self._results:
            self._results[part.id] = None
            with suppress(StopIteration, *NO_VALUE):
                result = next(r for r in self.terms.solution.results if r.part == part.id)
                frozen = self.numbers.choice(self.terms.solution.redundants)
                value = frozen.value(result, self.numbers.right, self.x(part))
                if not key or abs(value - key) <= _SAME * abs(key):
                    self._results[part.id] = result
        return self._results[part.id]

    def predictor(self, part: Part, result: Result) -> Callable[[Slip], tuple[float, ...]]:
        """A movement has a value for each released structure that it may be found from."""
        x, moves, piece = self.x(part), is_movement(result), result.pieces[0]

        def value(choice: Choice, sizes: Vector) -> float:
            if result.search:
                # Several slips often lead to the same sizes.
                if (known_as := (choice, part.id, *sizes)) not in self._searched:
                    self._searched[known_as] = choice.value(result, choice.frozen_sizes(sizes))
                return self._searched[known_as]
            if (row := self._rows.get((choice, part.id))) is None:
                number = choice.numbers.number
                row = choice.curve(piece.curve, number(piece.start) if x is None else x)
                row = self._rows[choice, part.id] = [number(piece.factor) * size for size in row]
            return dot(row, sizes)

        def values(slip: Slip) -> tuple[float, ...]:
            choice = slip.choice
            try:
                if not moves or slip.equations is choice.equations:
                    return (value(choice, slip.sizes),)
                frozen = choice.frozen_sizes(slip.sizes)
                others = [c for c in choice.numbers.customary if c is not choice]
                return (value(choice, slip.sizes), *[value(c, c.own_sizes(frozen)) for c in others])
            except NO_VALUE:
                return ()

        return values

    def later(self, part: Part, result: Result) -> Iterable[tuple[Cause, float]]:
        if part.id not in self._later:
            found = self._later[part.id] = []
            with suppress(*NO_VALUE):
                is_stress = "stress" in part.quantity
                slips = LaterSlips(self.figure, result, self.x(part), is_stress=is_stress)
                found += slips.values(self.choices, lambda: self.misreads)
        return self._later[part.id]


def derived_slips(variant: Variant, chosen: Names) -> DerivedSlips:
    if variant.values:
        return _in_numbers(_SameVariant(variant), chosen, get_ident())
    return _in_symbols(_SameShape(variant), chosen, get_ident())


class _SameVariant:
    def __init__(self, variant: Variant) -> None:
        self.variant = variant

    def __hash__(self) -> int:
        return id(self.variant)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _SameVariant) and self.variant is other.variant


@lru_cache(maxsize=2)
def _in_numbers(same: _SameVariant, chosen: Names, _thread: int) -> DerivedSlips:
    """A problem is marked again for each answer that may lack a power."""
    return DerivedSlips(same.variant, given_values(same.variant), chosen)


class _SameShape:
    """Symbolic variants of one shape have the same slips."""

    def __init__(self, variant: Variant) -> None:
        self.variant = variant
        keys = (part.key for part in variant.results if isinstance(part.key, FormulaKey))
        self.assume = next((key.assume for key in keys), variant.assume)
        """With the order of the points."""
        self.texts = tuple(variant.images.items()), tuple(variant.design.items()), self.assume

    def __hash__(self) -> int:
        return hash((self.variant.problem, self.texts))

    def __eq__(self, other: object) -> bool:
        own = self.texts, self.variant.terms
        return isinstance(other, _SameShape) and own == (other.texts, other.variant.terms)


@lru_cache(maxsize=1024)
def _in_symbols(shape: _SameShape, chosen: Names, _thread: int) -> DerivedSlips:
    """At one point in general position, where two formulas agree only if they are the same.

    Each thread of the server has its own, as another would find it half filled in.
    """
    variant = shape.variant
    conditions = conditions_from({**variant.define, **variant.design}, shape.assume, variant.signed)
    point = sample_points(variant.proportions, conditions, 1)[0]
    return DerivedSlips(variant, {name: float(value) for name, value in point.items()}, chosen)
