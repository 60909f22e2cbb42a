"""The steps of integration: M(x), the boundary conditions and the constants."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial

from grader.answers.rules import Rules
from grader.answers.step_key import CONDITIONS, MOMENT
from grader.answers.step_reading import WrittenStep, read_conditions, read_value
from grader.course.policy import ProblemPolicy
from grader.course.variant import Variant
from grader.errors import AnswerError
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension
from grader.expressions.linear_forms import CONSTANT, LinearForm, NotLinearError, combined, value_at
from grader.expressions.reading.curve_values import COMPONENTS
from grader.marking.diagnosis import Diagnosis
from grader.marking.steps.conditions import ConditionReading, condition_readings
from grader.marking.steps.integrated_beam import Beam, FormOfX
from grader.marking.steps.linear_systems import solution_of, substituted
from grader.marking.steps.results import State
from grader.marking.steps.solved_structure import EXACT
from grader.marking.steps.working import NOT_LINEAR, Working
from grader.marking.steps.written_values import UnitSystem, WrittenFormula, readings, remoteness

Unknowns = dict[str, float]
Values = list[FormOfX]
"""One reading of a value, for each solved structure."""
_PADDING = 3
"""Large terms that cancel may widen a tolerance by at most this factor."""
_ZERO_SHARE = 0.01


class IntegrationWorking(Working):
    def __init__(self, variant: Variant, typed: Mapping[str, str], policy: ProblemPolicy) -> None:
        super().__init__(variant, typed, policy)
        assert self.solution.beam is not None
        self.frozen, self.beams = self.solution.beam, list(map(Beam, self.structures))
        self.given, self.conditions = map(self._frozen, (self.frozen.given, self.frozen.conditions))
        self.answers = self._solved(self.beams, self.conditions)
        self.slips: list[str] = []
        """The wrong steps that the later ones may follow from."""
        moments = {self.keys[n].indices[0] - 1: self._judge_moment(n) for n in self.steps(MOMENT)}
        self.own_beams = [
            Beam(structure, {region: own[index] for region, own in moments.items() if own})
            for index, structure in enumerate(self.structures)
        ]
        for name, written in self.read(CONDITIONS):
            try:
                self._judge_conditions(name, written)
            except AnswerError as error:
                self.refuse(name, error)
        self.own: list[list[Unknowns]] = []
        """The solutions that the student's slips may lead to."""
        if self.slips:
            self.own = [*filter(None, [self._solved(self.own_beams, self.conditions)])]
        self._fixed: list[list[LinearForm]] = [[] for _ in self.beams]
        for key, name in self.frozen.constants:
            if name in self.keys:
                self._judge_constant(name, key)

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

    def _values(
        self, name: str, dimension: Dimension
    ) -> tuple[WrittenStep, list[tuple[Values, float]], str]:
        """Each reading with its tolerance, and the fault in its dimension if it has one."""
        key, rules = self.keys[name], self.rules(name)
        written = read_value(key.vocabulary, self.typed.get(name, ""), rules, dimension)
        if written.direction not in ("", "sagging" if key.step == MOMENT else ""):
            raise AnswerError("wrong-direction", "That direction does not fit here. Use a sign.")
        found: list[tuple[Values, float]] = [
            ([partial(_plain, float(quantity.value))], float(rules.tolerance) + EXACT)
            for quantity in written.quantities
            if quantity.dimension == dimension
        ]
        formulas = [
            WrittenFormula(formula, key.vocabulary, dimension) for formula in written.formulas
        ]
        errors = []
        for formula, system in readings([formula for formula in formulas if not formula.fault]):
            values = [partial(_form_at, formula, system, beam) for beam in self.beams]
            try:
                # Tried now, so that whether a text is refused cannot depend on what is right.
                values[0](self.beams[0].places(0)[0])
            except AnswerError as error:
                errors.append(error)
            else:
                found.append((list(values), formula.tolerance(rules)))
        if errors and not found:
            raise errors[0]
        fault = (
            formulas[0].fault
            if formulas
            else written.quantities[0].dimension.fault_beside(dimension)
        )
        return written, found, fault

    def _judge_moment(self, name: str) -> Values | None:
        """The student's own function, if it is wrong and can be carried on."""
        region = self.keys[name].indices[0] - 1
        try:
            written, found, fault = self._values(name, dim.MOMENT)
            errors = [(self._error(values, region, 1), tolerance) for values, tolerance in found]
        except AnswerError as error:
            self.refuse(name, error)
            return None
        if any(error <= tolerance for error, tolerance in errors):
            self.record(name, written, is_right=True)
            self.shown.add(name)
            return None
        if not found:
            self.record(
                name, written, is_right=False, diagnosis=Diagnosis("wrong-dimension", fault)
            )
            return None
        opposite = next(
            (v for v, tolerance in found if self._error(v, region, -1) <= tolerance), None
        )
        self.record(
            name, written, is_right=False, diagnosis=Diagnosis("sign") if opposite else None
        )
        self.slips.append(name)
        if opposite:
            self.shown.add(name)
        else:
            self.unexplained.append(name)
        return opposite or min(zip(errors, found, strict=True), key=lambda pair: pair[0])[1][0]

    def _error(self, values: Values, region: int, sign: int) -> float:
        """Of a bending moment at the true solution, as a share of its size."""
        errors = []
        for function, beam, unknowns in zip(values, self.beams, self.answers, strict=True):
            known, largest = _known(beam, unknowns), beam.size(2, unknowns)
            for x in beam.places(region):
                form = function(x)
                terms = max(
                    (abs(size * known.get(n, 1.0)) for n, size in form.items()), default=0.0
                )
                error = abs(
                    value_at(form, known) - sign * value_at(beam.curve(region, 2, x), unknowns)
                )
                errors.append(error / (min(max(terms, largest), _PADDING * largest) or 1.0))
        return max(errors)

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
            self.unexplained.append(name)
        elif is_enough:
            self.shown.add(name)

    def _judge_constant(self, name: str, key: str) -> None:
        order = COMPONENTS.index(key.split(".")[1])
        try:
            written, found, fault = self._values(name, dim.RIGIDITY * dim.LENGTH ** (1 - order))
            is_right = self._is_constant(name, order, found, self.beams, self.answers)
        except AnswerError as error:
            self.refuse(name, error)
            return
        diagnosis = None if found else Diagnosis("wrong-dimension", fault)
        self.record(name, written, is_right=is_right, diagnosis=diagnosis)
        if is_right or not found:
            return
        if kept := [
            own for own in self.own if self._is_constant(name, order, found, self.own_beams, own)
        ]:
            self.followed[name], self.own = tuple(self.slips), kept
            return
        self.slips.append(name)
        self.unexplained.append(name)
        known, wanted = _known(self.beams[0], self.answers[0]), self.answers[0][name]
        values = min(
            (v for v, _ in found), key=lambda v: remoteness(value_at(v[0](0), known), wanted)
        )
        for fixed, value, beam in zip(self._fixed, values, self.own_beams, strict=True):
            fixed.append(combined([(1, substituted(value(0), beam.forces)), (-1, {name: 1.0})]))
        self.own = list(self._with_fixed_constants())

    def _with_fixed_constants(self) -> Iterator[list[Unknowns]]:
        """A wrong constant takes the place of one condition, and nothing says of which."""
        systems = [self._equations(beam, self.conditions) for beam in self.own_beams]
        for dropped in range(len(systems[0])):
            found = [
                solution_of([*fixed, *forms[:dropped], *forms[dropped + 1 :]], self.frozen.unknowns)
                for fixed, forms in zip(self._fixed, systems, strict=True)
            ]
            if all(found):
                yield [unknowns for unknowns in found if unknowns]

    def _is_constant(
        self,
        name: str,
        order: int,
        found: Sequence[tuple[Values, float]],
        beams: Sequence[Beam],
        solutions: Sequence[Unknowns],
    ) -> bool:
        def fits(value: FormOfX, beam: Beam, unknowns: Unknowns, tolerance: float) -> bool:
            rigidity = beam.structure.number(beam.regions[0].rigidity) if order < 2 else 1.0
            size = max(abs(unknowns[name]), _ZERO_SHARE * rigidity * beam.size(order, unknowns))
            return (
                abs(value_at(value(0), _known(beam, unknowns)) - unknowns[name]) <= tolerance * size
            )

        return any(
            all(fits(*case, tolerance) for case in zip(values, beams, solutions, strict=True))
            for values, tolerance in found
        )

    def own_states(self) -> Iterator[tuple[tuple[str, ...], list[State]]]:
        for solutions in self.own:
            pairs = zip(self.own_beams, solutions, strict=True)
            yield tuple(self.slips), [beam.state(unknowns) for beam, unknowns in pairs]


def _linear(found: Sequence[ConditionReading], beam: Beam) -> list[ConditionReading]:
    linear = []
    for condition in found:
        with suppress(NotLinearError):
            condition.form(beam)
            linear.append(condition)
    if not linear:
        raise NOT_LINEAR
    return linear


def _known(beam: Beam, unknowns: Unknowns) -> Unknowns:
    return {name: value_at(form, unknowns) for name, form in beam.forces.items()} | unknowns


def _plain(value: float, x: float) -> LinearForm:
    return {CONSTANT: value}


def _form_at(formula: WrittenFormula, system: UnitSystem, beam: Beam, x: float) -> LinearForm:
    try:
        form = formula.form(system, {**beam.structure.values, "x": x}, formula.forces)
    except NotLinearError:
        raise NOT_LINEAR from None
    if form is None:
        raise AnswerError("undefined", "The formula has no value. Check its denominators.")
    return form
