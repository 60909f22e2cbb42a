"""A student's formula in newtons and metres, whichever consistent units its numbers are in."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache

from grader.answers.rules import Rules
from grader.answers.step_reading import Vocabulary, words_of
from grader.errors import AnswerError
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension, MixedDimensionsError, dimension_of
from grader.expressions.exactness import is_inexact
from grader.expressions.linear_forms import LinearForm, NotLinearError, linear_form
from grader.expressions.tree import (
    Formula,
    Sum,
    Symbol,
    map_children,
    substitute,
    sum_of,
    symbols_in,
    walk,
)
from grader.expressions.units import parse_unit
from grader.marking.steps.solved_structure import EXACT

UnitSystem = tuple[str, str, str]
BASE: UnitSystem = ("N", "m", "K")
_HIDDEN = 0.02
_SYSTEMS: dict[str, list[UnitSystem]] = {
    "": [BASE],
    "si": [BASE, ("kN", "m", "K"), ("N", "mm", "K"), ("kN", "mm", "K"), ("kN", "cm", "K")],
    "us": [BASE, *((force, length, "degF") for force in ("kip", "lb") for length in ("ft", "in"))],
}


@lru_cache(maxsize=4096)
def unit_size(system: UnitSystem, dimension: Dimension) -> float:
    sizes = (float(parse_unit(unit).value) for unit in system)
    return math.prod(size ** float(n) for size, n in zip(sizes, dimension.exponents, strict=False))


class WrittenFormula:
    """`dimension` is that of the value, or None for the difference between an equation's sides.

    `others` has the dimensions of names that the vocabulary does not give one.
    """

    def __init__(
        self,
        formula: Formula,
        vocabulary: Vocabulary,
        dimension: Dimension | None,
        others: Mapping[str, Dimension] | None = None,
    ) -> None:
        words = words_of(vocabulary)
        self.formula, self.wanted, self.names = formula, dimension, symbols_in(formula)
        self.dimensions = {**words.dimensions, **others} if others else words.dimensions
        self.units = {u: float(parse_unit(u).value) for u in self.names.intersection(words.units)}
        self.forces = dict(vocabulary.forces).keys()
        self.dimension: Dimension | None = None
        self.fault = ""
        """Why its dimension cannot be right, if no number in it can stand for a quantity."""
        try:
            self.dimension = dimension_of(formula, self.dimensions)
            self.fault = self.dimension.fault_beside(dimension or self.dimension)
        except MixedDimensionsError as error:
            self.fault = str(error)
        except (KeyError, ArithmeticError):
            self.fault = "it cannot be worked out"
        self.systems = unit_systems(vocabulary) if self.fault else [BASE]
        lengths = {name for name, unit in vocabulary.symbols if unit == "m" and name != "x"}
        # Numbers that stand for lengths may have been rounded to whole ones.
        has_numbers = self.fault or self.units or lengths.isdisjoint(self.names)
        self.is_exact = not is_inexact(formula, irrational=False) and not (
            vocabulary.system and has_numbers
        )
        self.fault = "" if vocabulary.system or not self.names else self.fault

    def tolerance(self, rules: Rules, *, is_rounded: bool = False) -> float:
        """A formula that the student wrote exactly is judged exactly."""
        return EXACT if self.is_exact and not is_rounded else float(rules.tolerance) + EXACT

    def form(
        self, system: UnitSystem, values: Mapping[str, float], unknowns: Collection[str]
    ) -> LinearForm | None:
        """None where it has no value. Raises NotLinearError."""
        known = {**values, **self.units}
        with suppress(KeyError):
            sizes = {name: unit_size(system, self.dimensions[name]) for name in self.names}
            scaled = {
                name: known[name] / sizes[name] for name in self.names if name not in unknowns
            }
            try:
                form = linear_form(self.formula, scaled, unknowns, is_zero=self.wanted is None)
            except NotLinearError:
                raise
            except (ArithmeticError, ValueError, TypeError):
                return None
            whole = unit_size(system, self.wanted or dim.RATIO)
            found = {name: size * whole / sizes.get(name, 1.0) for name, size in form.items()}
            return found if all(abs(size) < 1e100 for size in found.values()) else None
        return None


written_formula = lru_cache(maxsize=4096)(WrittenFormula)
"""Many students type the same formula."""


def with_redundants(formula: Formula, vocabulary: Vocabulary, choice: Sequence[str]) -> Formula:
    """With the student's redundants in place of X_1, X_2 and so on."""
    used = symbols_in(formula).intersection(vocabulary.earlier)
    names = {"X": choice[0], **{f"X_{n}": force for n, force in enumerate(choice, 1)}}
    found = {name: Symbol(names[name]) for name in used if name in names}
    return substitute(formula, found) if found else formula


def unit_systems(vocabulary: Vocabulary) -> list[UnitSystem]:
    return _SYSTEMS[vocabulary.system]


def readings(formulas: Collection[WrittenFormula]) -> Iterator[tuple[WrittenFormula, UnitSystem]]:
    return ((formula, system) for formula in formulas for system in formula.systems)


def is_near(found: float, wanted: float, tolerance: float, size: float = 0.0) -> bool:
    """`size` stands in for that of a zero."""
    return abs(found - wanted) <= tolerance * (abs(wanted) or size)


def remoteness(found: float, wanted: float) -> float:
    """For choosing the reading of a wrong value that the student most likely meant."""
    return abs(math.log(abs(found / wanted))) if found and wanted else 0.0


def shortened(
    formula: WrittenFormula, vocabulary: Vocabulary, system: UnitSystem
) -> Iterator[WrittenFormula]:
    """For `hides_a_term`. There are none in metres or feet, in which no term hides."""
    for own in _without_each_term(formula.formula) if system[1] not in ("m", "ft") else ():
        yield written_formula(own, vocabulary, formula.wanted)


def _without_each_term(formula: Formula) -> Iterator[Formula]:
    """The formula less one term of one of its sums, in every way."""
    for node in walk(formula):
        for n in range(len(node.terms)) if isinstance(node, Sum) else ():
            assert isinstance(node, Sum)
            yield _exchanged(formula, node, sum_of((*node.terms[:n], *node.terms[n + 1 :])))


def _exchanged(formula: Formula, old: Formula, new: Formula) -> Formula:
    return new if formula is old else map_children(formula, lambda own: _exchanged(own, old, new))


def hides_a_term(
    whole: Callable[[float], float],
    shorter: Iterable[Callable[[float], float]],
    places: Sequence[float],
    size: float,
    error: float,
) -> bool:
    """Whether a function only looks right because its x is read in small units.

    In millimetres, `3 - x` is all but `-x`. So a term that is next to nothing beside `size` must
    not be what the `error`, a share of `size`, comes from. Each of the `shorter` lacks one term.
    """
    for function in shorter:
        with suppress(AnswerError):
            effect = max(abs(function(x) - whole(x)) for x in places) / size
            if 0 < effect < min(_HIDDEN, 4 * error):
                return True
    return False
