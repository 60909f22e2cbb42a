"""Solving a structure file."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from fractions import Fraction
from pathlib import Path
from typing import Any

from grader.documents import NOTHING, encoding_warnings, from_data, load_document
from grader.errors import InputError, listed
from grader.expressions import dimensions as dim
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import to_text
from grader.expressions.tree import Formula, Number, symbols_in, walk
from grader.files import StrPath
from grader.mechanics.closed_forms import NoFormulaError
from grader.mechanics.givens import read_givens
from grader.mechanics.quantity_ref import Nature, QuantityKind, QuantityRef, parse_quantity_name
from grader.mechanics.results import formula_of, value_of
from grader.mechanics.solution import Solution
from grader.mechanics.solver import solve as solve_structure
from grader.mechanics.solver import state_notes
from grader.mechanics.structure_reader import read_conditions, read_structure

_KEYS = {"define", "assume", "signed", "values"}
_SI_UNITS = {dim.FORCE: "N", dim.MOMENT: "N*m", dim.LENGTH: "m", dim.STRESS: "Pa", dim.RATIO: "rad"}
_EXTREMES = ("M.max", "M.min", "V.largest", "v.largest", "stress.largest")
# Past this, formulas for extremes take longer than the solve, and nobody would read them.
_MAX_SEGMENTS_FOR_FORMULAS = 6


@dataclass(frozen=True)
class Solved:
    results: Mapping[str, str]
    """A formula for each result key, and for each further quantity that was asked for."""
    numbers: Mapping[str, float] | None
    """In newtons, metres and radians. None if the file has no `values`."""
    degree: int
    """Of static indeterminacy."""
    notes: tuple[str, ...]
    units: Mapping[str, str]
    """For each number, its SI unit."""


def solve(
    source: StrPath | Mapping[str, Any], find: Iterable[str] = (), *, extremes: bool = False
) -> Solved:
    """Solve a YAML file, or the same content as a mapping.

    `find` names further quantities, such as `M.max` or `shortening`. With `extremes`, the usual
    ones are added wherever they have a formula or a value.
    """
    document = from_data(source) if isinstance(source, Mapping) else load_document(Path(source))
    found = document.mapping()
    if "structure" not in found:
        document.fail(
            "there is no 'structure'. Put the points, beams, supports and loads under one."
        )
    for key, entry in found.items():
        if meant := get_close_matches(key.lower(), _KEYS - found.keys(), n=1, cutoff=0.8):
            entry.fail(f"there is an unknown key '{key}'. Did you mean '{meant[0]}'?")
    structure = read_structure(found["structure"])
    givens = read_givens(found.get("values", NOTHING), structure, read_conditions(found))
    solution = solve_structure(structure, givens.conditions, givens.values)
    report = _Report(solution, givens.values)
    for key in (*solution.keys, *find):
        report.add(parse_quantity_name(structure, key))
    for asked in _usual_extremes(solution) if extremes else ():
        report.add_if_possible(asked)
    has_values = bool(givens.values) and "values" in found
    notes = [*givens.notes, *solution.notes, *state_notes(solution, givens.values)]
    notes += [] if isinstance(source, Mapping) else encoding_warnings(Path(source))
    if has_values and report.missing:
        notes.append(f"Results that need {listed(sorted(report.missing))} have no number.")
    return Solved(
        results=report.results,
        numbers=report.numbers if "values" in found or not structure.symbols else None,
        degree=solution.degree,
        notes=(*notes, *_orientation_notes(solution)),
        units=report.units,
    )


class _Report:
    def __init__(self, solution: Solution, values: Values) -> None:
        self.solution, self.values = solution, values
        self.results: dict[str, str] = {}
        self.numbers: dict[str, float] = {}
        self.units: dict[str, str] = {}
        self.missing: set[str] = set()
        needed = solution.field.conditions.free_symbols(solution.structure.symbols)
        self.complete = needed <= values.keys()

    def add(self, asked: QuantityRef) -> None:
        try:
            formula = formula_of(self.solution, asked, self.values)
        except NoFormulaError:
            if not self.complete:
                raise
            self._add_value(asked)
            return
        if asked.nature is Nature.SEARCHED and self.complete:
            self._add_value(asked)
            if not self._holds_nearby(asked, formula):
                return
        self.results[asked.key] = to_text(formula)
        unknown = symbols_in(formula) - self.values.keys()
        self.missing |= unknown - {"x"}
        if not unknown and asked.key not in self.numbers:
            try:
                self._add_number(asked, evaluate(formula, self.values))
            except ArithmeticError:
                raise InputError(
                    f"with these values the structure is a mechanism: {asked.key} has no value.",
                    self.solution.structure.place,
                ) from None

    def add_if_possible(self, asked: QuantityRef) -> None:
        with suppress(NoFormulaError):
            if len(self.solution.structure.segments) <= _MAX_SEGMENTS_FOR_FORMULAS:
                self.add(asked)
            elif self.complete:
                self._add_value(asked)

    def _holds_nearby(self, asked: QuantityRef, formula: Formula) -> bool:
        """A formula built on a root found for these values is shown only if it holds for all."""
        if not any(isinstance(node, Number) and node.written for node in walk(formula)):
            return True
        try:
            formula_of(self.solution, asked)
        except NoFormulaError:
            return False
        return True

    def _add_value(self, asked: QuantityRef) -> None:
        self._add_number(asked, value_of(self.solution, asked, self.values))

    def _add_number(self, asked: QuantityRef, value: Fraction) -> None:
        if abs(value) > 10**300:
            raise InputError(f"with these values {asked.key} is too large for a number.")
        self.numbers[asked.key] = float(value)
        is_count = asked.kind is QuantityKind.DEGREE
        self.units[asked.key] = "" if is_count else _SI_UNITS[asked.dimension]


def _usual_extremes(solution: Solution) -> Iterator[QuantityRef]:
    structure = solution.structure
    for beam in structure.beams:
        prefix = f"{beam.name}." if len(structure.beams) > 1 else ""
        names = [extreme + place for extreme in _EXTREMES for place in ("", ".x")]
        names += [f"inflection.{number}" for number in range(1, 2 * len(beam.segments) + 1)]
        for name in names:
            with suppress(InputError):  # A stress needs a section, which is optional.
                yield parse_quantity_name(structure, prefix + name)


def _orientation_notes(solution: Solution) -> Iterator[str]:
    for beam, axis in solution.layout.axes.items():
        if solution.field.sign(axis.direction[0]) == -1:
            yield (
                f"Beam {beam.name} runs to the left, so its v is positive downward, and its 'top' "
                "face is the lower one. List its points from the left to avoid that."
            )
