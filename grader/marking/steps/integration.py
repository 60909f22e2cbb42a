"""The steps of integration: M(x), the boundary conditions and the constants."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

from grader.answers.reader import ReadAnswer
from grader.answers.rules import Rules
from grader.answers.step_equations import read_conditions
from grader.answers.step_key import CONDITIONS, MOMENT
from grader.answers.step_reading import WrittenStep, read_value
from grader.course.policy import ProblemPolicy
from grader.course.variant import Part, Variant
from grader.errors import AnswerError
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension
from grader.expressions.linear_forms import LinearForm, NotLinearError
from grader.expressions.reading.curve_values import COMPONENTS
from grader.expressions.tree import Singularity, walk
from grader.marking.diagnosis import Diagnosis
from grader.marking.steps.conditions import ConditionReading, condition_readings
from grader.marking.steps.constants import Constant, OwnBeam
from grader.marking.steps.integrated_beam import Beam
from grader.marking.steps.linear_systems import solution_of
from grader.marking.steps.moments import Reading, TrueMoments, Unknowns
from grader.marking.steps.printed_rigidity import as_printed
from grader.marking.steps.results import State
from grader.marking.steps.solved_structure import EXACT
from grader.marking.steps.solving_slips import Line
from grader.marking.steps.working import NOT_LINEAR, Working
from grader.marking.steps.written_functions import plain_value, shorter_functions, written_function
from grader.marking.steps.written_values import (
    WrittenFormula,
    readings,
    with_redundants,
)


class IntegrationWorking(Working):
    def __init__(
        self,
        variant: Variant,
        typed: Mapping[str, str],
        policy: ProblemPolicy,
        hinted: Collection[str],
    ) -> None:
        super().__init__(variant, typed, policy, hinted)
        assert self.solution.beam is not None
        self.frozen, self.beams = self.solution.beam, list(map(Beam, self.structures))
        self.given, self.conditions = map(self._frozen, (self.frozen.given, self.frozen.conditions))
        self.answers = self._solved(self.beams, self.conditions)
        self._moments = TrueMoments(self.beams, self.answers)
        self.slips: list[str] = []
        """The wrong steps that the later ones may follow from."""
        self._wrong_moments: dict[str, list[Reading]] = {}
        self._bracketed: dict[int, Reading] = {}
        """By stretch, a moment that is written with singularity brackets."""
        moments = {self.keys[n].indices[0] - 1: self._judge_moment(n) for n in self.steps(MOMENT)}
        for name, written in self.read(CONDITIONS):
            try:
                self._judge_conditions(name, written)
            except AnswerError as error:
                self.refuse(name, error)
        equations = partial(self._equations, conditions=self.conditions)
        self.own = [
            OwnBeam(beams, equations, has_slips=bool(self.slips)) for beams in self._beams(moments)
        ]
        self._constants: dict[str, Constant] = {}
        for key, name in self.frozen.constants:
            if name in self.keys:
                self._read_constant(name, key)
        if self.diagnoses and (printed := as_printed(self._constants, variant, self.beams)):
            self._constants = max(self._constants, printed, key=self._fit)
        for name in self._constants:
            self._judge_constant(name)

    def _beams(self, moments: Mapping[int, Sequence[Reading]]) -> Iterator[list[Beam]]:
        """For each system of units in which the plain numbers of a wrong moment may be."""
        open_to_doubt = (own.units for found in moments.values() if found[1:] for own in found)
        for units in dict.fromkeys(open_to_doubt) or [None]:
            chosen = {
                region: next((own for own in found if own.units == units), found[0]).values
                for region, found in moments.items()
                if found
            }
            yield [
                Beam(structure, {region: own[index] for region, own in chosen.items()})
                for index, structure in enumerate(self.structures)
            ]

    @property
    def echoes(self) -> Mapping[str, tuple[str, ...]]:
        """A later stretch adds its own loads, and a constant takes an integration."""
        return {}

    def _frozen(self, text: str) -> list[ConditionReading]:
        key = self.keys[CONDITIONS]
        steps = read_conditions(key.vocabulary, text, Rules()).conditions if text else ()
        return [condition_readings(step, key.vocabulary)[0] for step in steps]

    def _equations(self, beam: Beam, conditions: Sequence[ConditionReading]) -> list[LinearForm]:
        forms = (condition.form(beam) or {} for condition in (*self.given, *conditions))
        return [*beam.continuity(), *forms]

    def _solved(
        self, beams: Sequence[Beam], conditions: Sequence[ConditionReading]
    ) -> list[Unknowns]:
        """For each beam; empty unless all have a solution."""
        with suppress(ArithmeticError, AnswerError):
            found = [solution_of(self._equations(b, conditions), b.unknowns) for b in beams]
            return [unknowns for unknowns in found if unknowns] if all(found) else []
        return []

    def _values(self, name: str, dimension: Dimension) -> tuple[WrittenStep, list[Reading], str]:
        """Each reading, and the fault in its dimension if it has one."""
        key, rules = self.keys[name], self.rules(name)
        written = read_value(key.vocabulary, self.typed.get(name, ""), rules, dimension)
        if written.direction not in ("", "sagging" if key.step == MOMENT else ""):
            raise AnswerError("wrong-direction", "That direction does not fit here. Use a sign.")
        found = [
            Reading(
                [partial(plain_value, float(own.value))], float(rules.tolerance) + EXACT, None, n
            )
            for n, own in enumerate(written.quantities)
            if own.dimension == dimension
        ]
        choice = self.choice or self.solution.redundants
        formulas = [
            WrittenFormula(with_redundants(f, key.vocabulary, choice), key.vocabulary, dimension)
            for f in written.formulas
        ]
        errors = []
        for formula, system in readings([formula for formula in formulas if not formula.fault]):
            values = [
                written_function(formula, key.vocabulary, system, beam) for beam in self.beams
            ]
            try:
                # Tried now, so that whether a text is refused cannot depend on what is right.
                values[0](self.beams[0].places(0)[0])
            except AnswerError as error:
                errors.append(error)
                continue
            tolerance = formula.tolerance(rules)
            if key.step == MOMENT and system[1] not in ("m", "ft"):
                shorter = shorter_functions(formula, key.vocabulary, system, self.beams[0])
                if self._moments.hides_a_term(values, key.indices[0] - 1, shorter, tolerance):
                    continue
            units = system if formula.systems[1:] else None
            found.append(Reading(values, tolerance, units, formulas.index(formula)))
        if errors and not found:
            raise errors[0]
        fault = (
            formulas[0].fault
            if formulas
            else written.quantities[0].dimension.fault_beside(dimension)
        )
        return written, found, fault

    def _judge_moment(self, name: str) -> list[Reading]:
        """The readings of the student's own function, if it is wrong and can be carried on."""
        region = self.keys[name].indices[0] - 1
        try:
            written, found, fault = self._values(name, dim.MOMENT)
            errors = [(self._moments.error(own.values, region), own.tolerance) for own in found]
        except AnswerError as error:
            self.refuse(name, error)
            return []
        if found and any(type(node) is Singularity for node in walk(*written.formulas)):
            self._bracketed[region] = found[errors.index(min(errors))]
        if right := [own for own, (e, within) in zip(found, errors, strict=True) if e <= within]:
            self.record(name, written, is_right=True)
            self.show_as(name, right[0].written_as)
            self.shown.add(name)
            return []
        if not found:
            self.record(
                name, written, is_right=False, diagnosis=Diagnosis("wrong-dimension", fault)
            )
            return []
        opposite = [r for r in found if self._moments.error(r.values, region, -1) <= r.tolerance]
        diagnosis = Diagnosis("sign") if opposite else None
        self.record(name, written, is_right=False, diagnosis=diagnosis)
        found = opposite[:1] or self._moments.likeliest(found, region)
        self.show_as(name, found[0].written_as)
        for earlier, wrong in self._wrong_moments.items():
            stretch = self.keys[earlier].indices[0] - 1
            # With singularity brackets, one formula serves both stretches.
            is_same = self.written[earlier].text == written.text and region in self._bracketed
            if is_same or any(
                self._moments.repeats(own.values, region, first.values, stretch, own.tolerance)
                for own, first in product(found, wrong)
            ):
                self.followed[name] = (earlier,)
                return found
        self._wrong_moments[name] = found
        self.slips.append(name)
        if opposite or any(
            self._moments.has_a_true_share(own.values, region, self.choice, own.tolerance)
            for own in found
        ):
            self.shown.add(name)
        else:
            self.unexplained.append(name)
        return found

    def _judge_conditions(self, name: str, written: WrittenStep) -> None:
        key, rules = self.keys[name], self.rules(name)
        solutions = list(zip(self.beams, self.answers, strict=True))
        own, false = list[ConditionReading](), list[str]()
        for step in written.conditions:
            found = _linear(condition_readings(step, key.vocabulary), self.beams[0])
            true = (
                c for c in found if all(c.holds(beam, known, rules) for beam, known in solutions)
            )
            condition = next(true, None)
            if condition is None:
                false.append(step.latex)
                condition = next((c for c in found if c.form(self.beams[0])), found[0])
            if not condition.only_names_a_force:
                own.append(condition)
        is_enough = bool(self._solved(self.beams, own))
        fault = (
            Diagnosis("false-condition", f"${false[0]}$")
            if false
            else Diagnosis("too-few-conditions")
        )
        self.record(name, written, is_right=is_enough and not false, diagnosis=fault)
        if false and is_enough:
            self.conditions = own
            self.slips.append(name)
            if 2 * len(false) < len(own) and not self.steps(MOMENT):
                self.shown.add(name)
            else:
                self.unexplained.append(name)
        elif is_enough and not self.unexplained:  # They cannot vouch for an invented M(x).
            self.shown.add(name)

    def _read_constant(self, name: str, key: str) -> None:
        order = COMPONENTS.index(key.split(".")[1])
        try:
            written, found, fault = self._values(name, dim.RIGIDITY * dim.LENGTH ** (1 - order))
            constant = Constant(self._names_of(name, key), order, found)
            is_right = constant.fits(self.beams, self.answers)
        except AnswerError as error:
            self.refuse(name, error)
            return
        diagnosis = None if found else Diagnosis("wrong-dimension", fault)
        self.record(name, written, is_right=is_right, diagnosis=diagnosis)
        if found:
            self._constants[name] = constant

    def _fit(self, constants: Mapping[str, Constant]) -> int:
        """How many are right, or follow from the earlier steps."""
        return sum(
            constant.fits(self.beams, self.answers)
            or any(own.gives(own.solved, constant) for own in self.own if own.solved)
            for constant in constants.values()
        )

    def _judge_constant(self, name: str) -> None:
        constant, written, true = self._constants[name], self.written[name], self.answers
        self.diagnoses.pop(name, None)
        if constant.fits(self.beams, true):
            self.record(name, written, is_right=True)
            for own in reversed(constant.readings) if written.texts[1:] else ():
                if replace(constant, readings=[own]).fits(self.beams, true):
                    self.show_as(name, own.written_as)
        else:
            sign = Diagnosis("sign") if constant.fits(self.beams, true, -1) else None
            self.record(name, written, is_right=False, diagnosis=sign)
            self._trace_constant(name)

    def _trace_constant(self, name: str) -> None:
        constant, true = self._constants[name], self.answers[0]
        kept = [[states for states in own.open if own.gives(states, constant)] for own in self.own]
        first = next((self._constants[n] for n in self.slips if n in self._constants), None)
        if any(kept):
            self.followed[name] = tuple(self.slips)
            for own, states in zip(self.own, kept, strict=True):
                own.open = states
        elif first and any(
            own.has_one_slip(first, list(self._constants.values()), true) for own in self.own
        ):
            self.followed[name] = tuple(self.slips)
        else:
            self.slips.append(name)
            self.unexplained.append(name)
            for own in self.own:
                own.fix(constant, true)

    def _names_of(self, name: str, key: str) -> list[str]:
        """Brackets that are integrated whole leave every stretch with the first one's constants."""
        segment, _, component = key.partition(".")
        regions = self.frozen.regions
        region = next(n for n, each in enumerate(regions) if segment in each.segments)
        if region not in self._bracketed:
            return [name]
        values, tolerance, *_ = self._bracketed[region]
        own = TrueMoments(self.own[0].beams, self.answers)
        is_one_curve = all(
            each.rigidity == regions[region].rigidity
            and not (each.ends_at_hinge or each.is_heated)
            and own.error(values, earlier) <= tolerance
            for earlier, each in enumerate(regions[:region])
        )
        first = next(n for k, n in self.frozen.constants if k.partition(".")[2] == component)
        return [name, first] if is_one_curve else [name]

    def left_out(self) -> Sequence[tuple[str, ...]]:
        """A false condition may free any support."""
        return self.structures[0].choices if CONDITIONS in self.slips else super().left_out()

    def own_states(self) -> Iterator[tuple[tuple[str, ...], list[State]]]:
        return ((tuple(self.slips), states) for own in self.own for states in own.open)

    @property
    def _shows_loads(self) -> bool:
        return super()._shows_loads and self._constants.keys().isdisjoint(self.slips)

    def _gives(self, states: Sequence[State], part: Part, answer: ReadAnswer[Any]) -> bool:
        """A shear or a moment may come from the student's M(x), or afresh from statics."""
        afresh = [] if self.is_movement(part) else [[replace(own, curves={}) for own in states]]
        return any(map(partial(super()._gives, part=part, answer=answer), (states, *afresh)))

    def slip_lines(self) -> Iterator[list[Line]]:
        return (own.lines for own in self.own)

    def _steps_behind(self, states: Sequence[State]) -> set[str] | None:
        if any(all(own.gives(states, c) for c in self._constants.values()) for own in self.own):
            return self._constants.keys() & self.slips
        return None


def _linear(found: Sequence[ConditionReading], beam: Beam) -> list[ConditionReading]:
    linear = []
    for condition in found:
        with suppress(NotLinearError):
            condition.form(beam)
            linear.append(condition)
    if not linear:
        raise NOT_LINEAR
    return linear
