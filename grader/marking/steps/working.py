"""One student's steps, judged together: what every method shares."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain, product
from typing import Any

from grader.answers.base import CORRECT, INCORRECT, INVALID, Judgement
from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.answers.reader import ReadAnswer
from grader.answers.rules import Rules
from grader.answers.step_key import BALANCE, DEGREE, EQUATION, REDUNDANTS, StepKey
from grader.answers.step_reading import WrittenStep
from grader.course.diagnoses import feedback, feedback_without_releases
from grader.course.frozen_solution import Curve
from grader.course.policy import ProblemPolicy
from grader.course.variant import Part, Variant
from grader.errors import AnswerError, listed
from grader.expressions.evaluation import float_function
from grader.expressions.printer import symbol_latex
from grader.expressions.tree import ZERO
from grader.expressions.units import Quantity
from grader.marking.diagnosis import Diagnosis, expression_key
from grader.marking.steps.left_out_loads import states_alike
from grader.marking.steps.results import State, System, gives_answer, solved_states
from grader.marking.steps.solved_structure import solved_structures
from grader.marking.steps.solving_slips import Line, back_substitutions, is_borne_out, through

NOT_LINEAR = AnswerError(
    "not-linear", "The unknowns stand in a product, a power or a function. Each should stand alone."
)
NO_VALUE = AnswerError("undefined", "The equation has no value. Check its denominators.")


class Working:
    """A subclass judges its own steps when it is made."""

    def __init__(
        self,
        variant: Variant,
        typed: Mapping[str, str],
        policy: ProblemPolicy,
        hinted: Collection[str],
    ) -> None:
        assert variant.solution is not None
        self.variant, self.typed, self.policy = variant, typed, policy
        self.solution, self.structures = variant.solution, solved_structures(variant)
        self.keys = {p.id: p.key for p in variant.parts if isinstance(p.key, StepKey)}
        self.judgements: dict[str, Judgement] = {}
        self.written: dict[str, WrittenStep] = {}
        self.diagnoses: dict[str, Diagnosis | None] = {}
        """With an entry for each readable, wrong step."""
        self.followed: dict[str, tuple[str, ...]] = {}
        """The earlier steps from which a wrong one follows."""
        self.shown: set[str] = set()
        """The steps that only somebody who did the working could have written, right or not."""
        no_work = (DEGREE, REDUNDANTS, EQUATION)  # An equation's hint has only its pattern.
        self.copied = [n for n, key in self.keys.items() if n in hinted and key.step not in no_work]
        """The steps whose working a hint gave."""
        self.general: set[str] = set()
        """The equations that are written as a book has them, with nothing put in."""
        self.applied: set[str] = set()
        """The steps which show that such equations were put to use."""
        self.unexplained: list[str] = []
        self.is_compatible = False
        """Whether the working has found the redundants, but for solving for them."""
        self.choice = self.solution.redundants if self.solution.is_prescribed else ()
        """The student's redundants, if they are valid."""
        for name, written in self.read(DEGREE):
            is_right = written.quantities[0].value == len(self.solution.redundants)
            self.record(
                name,
                written,
                is_right=is_right and written.quantities[0].dimension.exponents == (0,) * 4,
            )
        for name, written in self.read(REDUNDANTS):
            fault = self._fault_in_choice(written.names)
            self.record(name, written, is_right=fault is None, diagnosis=fault)
            self.choice = () if fault else written.names

    @property
    def chosen_keys(self) -> tuple[str, ...]:
        """The solver's names for the redundants, if the student named them or had to take them."""
        named = (self.judgements[name].verdict == CORRECT for name in self.steps(REDUNDANTS))
        choice = self.choice if self.solution.is_prescribed or any(named) else ()
        return tuple(self.structures[0].named[name].key for name in choice)

    def steps(self, step: str) -> list[str]:
        return [name for name, key in self.keys.items() if key.step == step]

    def rules(self, name: str) -> Rules:
        return self.policy.of_part(name).rules

    def read(self, step: str) -> Iterator[tuple[str, WrittenStep]]:
        """The readable steps of one kind. The others are judged here."""
        for name in self.steps(step):
            try:
                written = self.keys[name].read(self.typed.get(name, ""), self.rules(name))
            except AnswerError as error:
                self.refuse(name, error)
            else:
                yield name, written

    def refuse(self, name: str, error: AnswerError) -> None:
        self.judgements[name] = Judgement(INVALID, error.code, message=error.message)

    def record(
        self, name: str, written: WrittenStep, *, is_right: bool, diagnosis: Diagnosis | None = None
    ) -> None:
        self.judgements[name] = Judgement(CORRECT if is_right else INCORRECT, read_as=written.text)
        self.written[name] = written
        if not is_right:
            self.diagnoses[name] = diagnosis

    def show_as(self, name: str, reading: int) -> None:
        """Of a step with several readings, the student is shown the one that was judged."""
        text = self.written[name].as_read(reading).text
        self.judgements[name] = replace(self.judgements[name], read_as=text)

    def _fault_in_choice(self, names: tuple[str, ...]) -> Diagnosis | None:
        structure, degree = self.structures[0], len(self.solution.redundants)
        if len(names) > degree:
            return Diagnosis("too-many-redundants")
        if tied := [f"${symbol_latex(name)}$" for name in structure.tied(names)]:
            why = f"ties {listed(tied)} together" if tied[1:] else f"alone fixes {tied[0]}"
            return Diagnosis("mechanism", why)
        return Diagnosis("too-few-redundants") if len(names) < degree else None

    def wording(self, code: str, subject: str) -> str:
        """The feedback on a slip, in the terms of this method."""
        has_none = self.solution.beam or self.solution.equations
        return (feedback_without_releases if has_none else feedback)(code, subject)

    def narrowed(self, name: str, diagnosis: Diagnosis) -> Diagnosis:
        """Without the causes that the right steps rule out."""
        return diagnosis

    def has_summed(self, part: Part) -> bool:
        """Whether the part is only the sum of steps that are right."""
        return False

    def factors_of(self, part: Part, answer: ReadAnswer[Any]) -> list[float]:
        """The answer as a multiple of the key, at each structure. Empty if it is none."""
        key, reading = expression_key(part), answer.readings[0]
        with suppress(ArithmeticError, LookupError, ValueError):
            if isinstance(key, NumberKey) and reading.value.dimension == key.dimension:
                return [float(reading.value.value / key.value().value)]
            if isinstance(key, FormulaKey) and not part.has_variables:
                return [
                    number_of(reading, s.values) / s.number(key.reference) for s in self.structures
                ]
        return []

    def is_credited(self, name: str) -> bool:
        return name in self.followed or (name in self.written and name not in self.diagnoses)

    @property
    def echoes(self) -> Mapping[str, tuple[str, ...]]:
        """Those of `followed` that take no work of their own."""
        return self.followed

    @property
    def invented(self) -> list[str]:
        """Several wrong steps that are most of what the rest hangs on, whatever else is right."""
        return []

    @property
    def guess(self) -> str:
        """The step on which the rest hangs, if too little of the working is real to excuse it."""
        # An equation can be put together from the displacements that were given.
        own = self.shown - {*self.copied, *(self.steps(EQUATION) if self.copied else ())}
        # However many general formulas there are, they excuse one wrong step.
        is_stated = any(map(self.is_credited, self.general - {*self.copied, *self.steps(BALANCE)}))
        if len(self.unexplained) > max(len(own), is_stated):
            return self.unexplained[0]
        if invented := self.invented:
            return invented[0]
        if self.copied and not own:
            return self.copied[0]
        return self._determinate_step

    @cached_property
    def _determinate_step(self) -> str:
        """A wrong step that leaves the redundants zero, as statics alone would."""
        wrong: list[str] = []
        for sources, states in self.own_states() if self.diagnoses else ():
            if not any(map(states[0].lacks, self.left_out())):
                return ""
            wrong += (name for name in sources if name in self.diagnoses)
        return wrong[0] if wrong else ""

    def left_out(self) -> Sequence[tuple[str, ...]]:
        """The choices of redundants that the student's slips may have done away with."""
        return [self.choice or self.solution.redundants]

    def own_systems(self) -> Iterator[tuple[tuple[str, ...], list[System]]]:
        """The equations that the student's steps lead to, each after the wrong steps' names."""
        return iter(())

    def own_states(self) -> Iterator[tuple[tuple[str, ...], list[State]]]:
        """Their solutions."""
        for sources, systems in self.own_systems():
            if states := solved_states(systems):
                yield sources, states

    def slip_lines(self) -> Iterator[list[Line]]:
        """For each reading of the steps, where one slip after them can lead."""
        return (list(back_substitutions(systems)) for _, systems in self.own_systems())

    def slipped_together(
        self, answers: Mapping[str, ReadAnswer[Any]], wrong: Collection[str]
    ) -> set[str]:
        """The answers that one slip in solving the student's equations explains."""
        known = {result.part for result in self.solution.results}
        parts = [part for part in self.variant.results if part.id in answers.keys() & known]
        # A right zero says nothing, and no trace of rounding may be left beside it.
        parts = [p for p in parts if p.id in wrong or not is_zero(answers[p.id].readings[0])]
        pins = [p for p in parts if p.id in wrong and not p.has_variables]
        best: set[str] = set()
        for lines in self.slip_lines() if self.shown and not self.guess else ():
            for line, pin in product(lines, pins):
                states = self._pinned(line, pin, answers[pin.id].readings[0])
                if not states or (fits := self._steps_behind(states)) is None:
                    continue
                most, misfits = len(fits) + len(parts), 0
                for part in parts:
                    if self._gives(states, part, answers[part.id]):
                        fits.add(part.id)
                    elif not is_borne_out(most - (misfits := misfits + 1), misfits, len(lines)):
                        break
                if len(fits) > len(best) and is_borne_out(len(fits), misfits, len(lines)):
                    best = fits
                if best and not misfits:
                    return best
        return best

    def _steps_behind(self, states: Sequence[State]) -> set[str] | None:
        """The steps that have paid for these states' slip. None if the steps rule it out."""
        return set()

    def _pinned(self, line: Line, part: Part, reading: Any) -> list[State]:
        """The states that give this answer, unless statics alone would."""
        with suppress(ArithmeticError, LookupError, ValueError):
            wanted = [number_of(reading, structure.values) for structure in self.structures]
            states = through(line, partial(self._value, part), wanted) if all(wanted) else []
            if states and not any(map(states[0].lacks, self.left_out())):
                return states
        return []

    def _value(self, part: Part, state: State) -> float:
        if part.id in state.named:
            return state.named[part.id]
        result = next(result for result in self.solution.results if result.part == part.id)
        return replace(state, released=self.choice).value(result)

    def sources_of(self, part: Part, answer: ReadAnswer[Any]) -> tuple[str, ...]:
        """The steps from which a wrong answer to one of the problem's own parts follows, if any."""
        for sources, own in self.own_states():
            if self._follows(own, part, answer, any_factor=self._shows_loads):
                return sources
        return ()

    @property
    def _shows_loads(self) -> bool:
        """Whether the student's own states can tell how large they took the loads to be."""
        return not self.guess

    def _follows(
        self,
        states: Sequence[State],
        part: Part,
        answer: ReadAnswer[Any],
        *,
        any_factor: bool = False,
    ) -> bool:
        """Also where the statics have the same wrong load as the working that led here."""
        tolerance = float(self.rules(part.id).tolerance)
        choices = dict.fromkeys(filter(None, (self.choice, self.solution.redundants)))
        alike = (states_alike(states, own, tolerance, any_factor=any_factor) for own in choices)
        return any(self._gives(own, part, answer) for own in chain([states], *alike))

    def _is_idle(self, answer: ReadAnswer[Any]) -> bool:
        """Zeros all the way down need no work, not even statics."""
        return is_zero(answer.readings[0]) and bool(self.guess)

    def _curves_of(self, part: Part) -> list[Curve]:
        results = (result for result in self.solution.results if result.part == part.id)
        keys = {piece.curve for result in results for piece in result.pieces}
        return [curve for curve in self.solution.curves if curve.key in keys]

    def is_movement(self, part: Part) -> bool:
        return any(curve.key.endswith((".u", ".v", ".slope")) for curve in self._curves_of(part))

    def _gives(self, states: Sequence[State], part: Part, answer: ReadAnswer[Any]) -> bool:
        """A structure that does not fit moves as one releases it, and any release is a fair way."""
        if self._is_idle(answer):
            return False
        moves = any(curve.shifts for curve in self._curves_of(part))
        choices = dict.fromkeys([self.choice, *self.structures[0].choices] if moves else [()])
        return any(
            gives_answer(
                [replace(s, released=c) for s in states], part, answer, self.rules(part.id)
            )
            for c in choices
            if c or not moves
        )

    def forces_behind(
        self, part: Part, answer: ReadAnswer[Any], earlier: Mapping[str, Any]
    ) -> tuple[str, ...]:
        """As `sources_of`, but from the readings of earlier answers that are forces."""
        names = sorted(earlier.keys() & self.structures[0].forces.keys())
        names.sort(key=lambda name: name not in self.choice)
        states = []
        with suppress(ArithmeticError, LookupError, ValueError):
            for structure in self.structures:
                forces = {name: number_of(earlier[name], structure.values) for name in names}
                if redundants := structure.with_forces(forces):
                    states.append(State(structure, redundants))
        if len(states) == len(self.structures) and self._follows(states, part, answer):
            return tuple(names[: len(self.solution.redundants)])
        return ()


def is_zero(reading: Any) -> bool:
    value = reading.value
    return not value.value if isinstance(value, Quantity) else bool(value == ZERO)


def number_of(reading: Any, values: Mapping[str, float]) -> float:
    value = reading.value
    return float(value.value) if isinstance(value, Quantity) else float_function(value)(values)
