"""Boundary conditions as linear forms in an integrated beam's unknowns."""

from collections.abc import Mapping
from dataclasses import dataclass

from grader.answers.rules import Rules
from grader.answers.step_equations import PointName
from grader.answers.step_reading import Vocabulary, WrittenStep
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension
from grader.expressions.linear_forms import CONSTANT, LinearForm, value_at
from grader.expressions.reading.curve_values import CurveValue
from grader.expressions.tree import Formula
from grader.marking.steps.integrated_beam import Beam
from grader.marking.steps.linear_systems import substituted
from grader.marking.steps.written_values import BASE, UnitSystem, WrittenFormula, readings

_ZERO_SHARE = 0.1
"""A condition is judged on at least this share of its curve's largest value."""


def _dimension(value: CurveValue) -> Dimension:
    if value.is_force:
        return dim.MOMENT / dim.LENGTH ** (value.order - 2)
    return dim.LENGTH ** (1 - value.order)


@dataclass(frozen=True)
class ConditionReading:
    """One condition, with its plain numbers in one system of units."""

    formula: WrittenFormula
    system: UnitSystem
    places: Mapping[str, tuple[CurveValue, WrittenFormula | PointName]]
    place_system: UnitSystem

    def _parts(self, beam: Beam) -> tuple[LinearForm, dict[str, LinearForm]] | None:
        """As written, and the meaning of each name in it. Raises NotLinearError."""
        meanings, values = dict(beam.forces), beam.structure.values
        for name, (asked, place) in self.places.items():
            if isinstance(place, PointName):
                x: float | None = beam.points[place.name]
            else:
                form = place.form(self.place_system if place.systems[1:] else BASE, values, ())
                x = None if form is None else form.get(CONSTANT, 0.0)
            if x is None or (meaning := beam.value(asked, x)) is None:
                return None
            meanings[name] = meaning
        written = self.formula.form(self.system, values, meanings)
        return None if written is None else (written, meanings)

    def form(self, beam: Beam) -> LinearForm | None:
        parts = self._parts(beam)
        return parts and substituted(*parts)

    def holds(self, beam: Beam, unknowns: Mapping[str, float], rules: Rules) -> bool:
        if not (parts := self._parts(beam)):
            return False
        written, meanings = parts
        known = {name: value_at(meanings[name], unknowns) for name in written if name}
        sizes = [abs(written[name] * value) for name, value in known.items()]
        for name, (asked, _) in self.places.items():
            size = beam.size(asked.order, unknowns)
            if asked.order > 1 and not asked.is_force:
                size /= beam.structure.number(beam.regions[0].rigidity)
            sizes.append(_ZERO_SHARE * abs(written.get(name, 0.0)) * size)
        is_rounded = any(
            isinstance(p, WrittenFormula) and not p.is_exact for _, p in self.places.values()
        )
        tolerance = self.formula.tolerance(rules, is_rounded=is_rounded)
        return abs(value_at(written, known)) <= tolerance * max(sizes)

    @property
    def only_names_a_force(self) -> bool:
        """As `V(0) = R_A` does, which finds a reaction and says nothing about the beam."""
        has_force = any(asked.order > 1 for asked, _ in self.places.values())
        return has_force and not self.formula.names.isdisjoint(self.formula.forces)


def condition_readings(step: WrittenStep, vocabulary: Vocabulary) -> list[ConditionReading]:
    dimensions = {name: _dimension(asked) for name, (asked, _) in step.curves.items()}
    places = {name: (asked, _place(at, vocabulary)) for name, (asked, at) in step.curves.items()}
    lengths = [p.systems for _, p in places.values() if isinstance(p, WrittenFormula)]
    systems = {system[1]: system for system in max(lengths, key=len, default=[BASE])}.values()
    formulas = [WrittenFormula(formula, vocabulary, None, dimensions) for formula in step.formulas]
    return [
        ConditionReading(formula, system, places, place_system)
        for formula, system in readings(formulas)
        for place_system in systems
    ]


def _place(formula: Formula, vocabulary: Vocabulary) -> WrittenFormula | PointName:
    if isinstance(formula, PointName):
        return formula
    return WrittenFormula(formula, vocabulary, dim.LENGTH)
