"""The steps of superposition, for whichever redundants the student chose."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice, permutations, product
from typing import Any

from grader.answers.reader import ReadAnswer
from grader.answers.step_key import DISPLACEMENT, EQUATION
from grader.answers.step_reading import WrittenStep
from grader.course.policy import ProblemPolicy
from grader.course.variant import Part, Variant
from grader.errors import AnswerError
from grader.expressions import dimensions as dim
from grader.expressions.linear_forms import CONSTANT, LinearForm, NotLinearError
from grader.expressions.tree import Number, symbols_in, walk
from grader.marking.diagnosis import Diagnosis
from grader.marking.slips.steps import StepSlips
from grader.marking.steps.displacements import Displacement, has_same_factor, judge_displacement
from grader.marking.steps.equations import Equation, holding
from grader.marking.steps.linear_systems import solution_of, substituted
from grader.marking.steps.named_displacements import in_own_names
from grader.marking.steps.results import State, System, restates
from grader.marking.steps.solved_structure import Release
from grader.marking.steps.working import NO_VALUE, NOT_LINEAR, Working
from grader.marking.steps.written_values import (
    BASE,
    WrittenFormula,
    is_near,
    readings,
    unit_size,
)

_CHOICES_TRIED = 60
_OWN_TERM = "the stretch, gap or settlement of the released link or support"
_IN_A_DISPLACEMENT = ("table-case", "wrong-point", "step-ignored", "wrong-length")
Equations = list[Equation]
"""One reading of an equation, at each solved structure."""


class SuperpositionWorking(Working):
    def __init__(
        self,
        variant: Variant,
        typed: Mapping[str, str],
        policy: ProblemPolicy,
        hinted: Collection[str],
        senses: Mapping[str, int],
    ) -> None:
        super().__init__(variant, typed, policy, hinted)
        self._senses = senses if self.choice else {}
        written = dict(self.read(EQUATION))
        self.choice = self.choice or self._likeliest_choice(list(written.values()))
        self.displacements: dict[str, Displacement] = {}
        for name in self.steps(DISPLACEMENT):
            self._judge_displacement(name)
        self._credited: list[Equations] = []
        self._right: dict[str, Equations] = {}
        self._own_equations: dict[str, list[Equations]] = {}
        """The readings that later answers may follow from."""
        for name, step in written.items():
            try:
                self._judge_equation(name, step)
            except AnswerError as error:
                self.refuse(name, error)
        if self.unexplained:
            self.shown |= {name for name, right in self._right.items() if self._takes_work(right)}
        is_complete = len(self._credited) == len(self.solution.redundants)
        self.is_compatible = is_complete and not self.guess

    @property
    def invented(self) -> list[str]:
        """The flexibilities are in a table, so it is the loads' displacements that take work."""
        loaded = [name for name in self.displacements if not self.keys[name].indices[1]]
        wrong = [name for name in loaded if name in self.unexplained]
        return wrong if wrong[1:] and 2 * len(wrong) > len(loaded) else []

    def _releases(self, choice: tuple[str, ...]) -> list[Release]:
        found = [structure.release(choice) for structure in self.structures]
        return [release for release in found if release] if all(found) else []

    def _displacement(self, name: str, choice: tuple[str, ...]) -> Displacement:
        typed, releases = self.typed.get(name, ""), self._releases(choice)
        return judge_displacement(
            self.keys[name], typed, self.rules(name), self.structures, releases, self._senses
        )

    def _likeliest_choice(self, equations: Sequence[WrittenStep]) -> tuple[str, ...]:
        """Without a valid choice, the other steps are marked for the one that fits them best."""
        forces, count = self.structures[0].forces, len(self.solution.redundants)
        used = symbols_in(*(step.formulas[0] for step in equations))
        named = [name for name in forces if name in used]
        own = [self.solution.redundants] * (set(named) == set(self.solution.redundants))
        own += islice(permutations(named, count), _CHOICES_TRIED)
        answered = [name for name in self.steps(DISPLACEMENT) if self.typed.get(name, "").strip()]
        others = islice(permutations(forces, count), _CHOICES_TRIED if answered else 0)

        def fit(choice: tuple[str, ...]) -> int:
            right = 0
            for name in answered:
                with suppress(AnswerError):
                    right += self._displacement(name, choice).is_right
            return right

        choices = dict.fromkeys([*own, self.solution.redundants, *others])
        best, most = self.solution.redundants, -1
        for choice in filter(self._releases, choices):
            if (right := fit(choice)) > most:
                best, most = choice, right
            if most == len(answered):
                break
        return best

    def _judge_displacement(self, name: str) -> None:
        try:
            found = self.displacements[name] = self._displacement(name, self.choice)
        except AnswerError as error:
            self.refuse(name, error)
            return
        slip, (i, j) = None, self.keys[name].indices
        if found.values and not (found.is_right or found.diagnosis) and self._slips:
            slip = self._slips.displacement(i, j, found.values[0], found.written)
            if slip and self._slips.has_own_term(i, j, found.values[0], found.written):
                self.displacements[name] = replace(found, has_own_law=True)
        self.record(name, found.written, is_right=found.is_right, diagnosis=found.diagnosis or slip)
        self.show_as(name, found.reading)
        if found.values and not found.is_right and (first := self._repeated(name)):
            self.followed[name] = (first,)
        if found.values and (found.is_right or found.diagnosis or (slip and slip.shows_working)):
            self.shown.add(name)
        elif found.values and name not in self.followed:
            self.unexplained.append(name)

    def _repeated(self, name: str) -> str:
        wrong = {
            n: (self.keys[n].indices, found)
            for n, found in self.displacements.items()
            if found.values and not found.is_right and n not in self.followed
        }
        own, tolerance = wrong.pop(name), float(self.rules(name).tolerance)
        alike = partial(has_same_factor, self.structures, self.choice, tolerance)
        return next((n for n, first in wrong.items() if alike(first, own)), "")

    @cached_property
    def _slips(self) -> StepSlips | None:
        variant = self.variant
        return StepSlips(variant, self.structures[0], self.choice) if variant.terms else None

    @cached_property
    def _wrong_displacements(self) -> tuple[str, ...]:
        return tuple(
            n for n, found in self.displacements.items() if found.values and not found.is_right
        )

    @cached_property
    def _own_misfits(self) -> list[list[LinearForm]]:
        """At each structure, the equations of the student's displacements, or else of true ones."""
        if not any(found.values for found in self.displacements.values()):
            return []
        return [self._misfits(*pair) for pair in enumerate(self._releases(self.choice))]

    def _misfits(self, index: int, release: Release) -> list[LinearForm]:
        misfits = [dict(misfit) for misfit in release.misfits]
        for name, found in self.displacements.items():
            i, j = self.keys[name].indices
            for row, column in {(i, j), (j or i, j and i)} if found.values else ():
                cause = release.names[column - 1] if column else CONSTANT
                law = 0.0 if found.has_own_law else release.own_laws[row - 1].get(cause, 0.0)
                misfits[row - 1][cause] = found.values[index] + law
        return [substituted(misfit, self.structures[index].forces) for misfit in misfits]

    def _solved(self, equations: Sequence[Sequence[LinearForm]]) -> list[dict[str, float]]:
        """At each structure; empty unless all have a solution."""
        found = [solution_of(forms, self.solution.redundants) for forms in equations]
        return [redundants for redundants in found if redundants] if all(found) else []

    def _readings(self, name: str, step: WrittenStep) -> tuple[list[Equations], str]:
        """And the fault in its dimensions, if it has one."""
        vocabulary = self.keys[name].vocabulary
        named, own = in_own_names(self, name, step, self.displacements, self._senses)
        dimensions = {n: found.dimension for n, found in own.items()}
        formulas = [WrittenFormula(formula, vocabulary, None, dimensions) for formula in named]
        found, is_linear = list[Equations](), False
        for formula, system in readings(formulas):
            # A displacement that was rounded carries its rounding into the equation.
            tolerance = formula.tolerance(self.rules(name), is_rounded=bool(own))
            with suppress(NotLinearError):
                forms = [
                    formula.form(
                        system, {**s.values, **{n: d.values[i] for n, d in own.items()}}, s.forces
                    )
                    for i, s in enumerate(self.structures)
                ]
                is_linear = True
                pairs = zip(self.structures, forms, strict=True)
                if None not in forms:
                    n = formulas.index(formula)
                    found.append([Equation(s, f or {}, tolerance, system, n) for s, f in pairs])
        if not is_linear:
            raise NOT_LINEAR
        if not found:
            raise NO_VALUE
        return found, formulas[0].fault

    def _judge_equation(self, name: str, step: WrittenStep) -> None:
        found, fault = self._readings(name, step)
        right = holding(found, [structure.answer for structure in self.structures])
        followed, own = None, None
        if self._wrong_displacements or not right:
            followed, own = self._following(name, found)
        equations, solution = right or followed, self.structures[0].answer if right else own
        if equations and not self._adds(equations, self._credited, solution):
            self.record(name, step, is_right=False, diagnosis=Diagnosis("repeated-equation"))
        elif equations:
            self.record(name, step, is_right=right is not None)
            self.show_as(name, equations[0].index)
            self._credited.append(equations)
            self._own_equations[name] = [followed or equations]
            if right:
                self._right[name] = right
            else:
                self.followed[name] = self._wrong_displacements or tuple(self.displacements)
                if self._has_a_true_term([equations]):
                    self.applied.add(name)
        elif not found[0][0].names or any(reading[0].is_statics for reading in found):
            code = "equilibrium" if found[0][0].names else "identity"
            self.record(name, step, is_right=False, diagnosis=Diagnosis(code))
        elif fault:
            self.record(name, step, is_right=False, diagnosis=Diagnosis("wrong-dimension", fault))
        else:
            slip = self._slips.equation([each[0] for each in found]) if self._slips else None
            self.record(name, step, is_right=False, diagnosis=slip or self._omission(found))
            self._own_equations[name] = found
            if (slip and slip.shows_working) or self._has_a_true_term(found):
                self.shown.add(name)
            else:
                self.unexplained.append(name)

    def _following(
        self, name: str, found: Sequence[Equations]
    ) -> tuple[Equations | None, Mapping[str, float] | None]:
        """The reading that the student's own displacements satisfy, and their solution."""
        if self._wrong_displacements and any(d.is_rounded for d in self.displacements.values()):
            tolerance = float(self.rules(name).tolerance)
            found = [[replace(e, tolerance=tolerance) for e in equations] for equations in found]
        solutions = self._solved(self._own_misfits)
        equations = holding(found, solutions)
        return equations, solutions[0] if equations else None

    def _omission(self, found: Sequence[Equations]) -> Diagnosis | None:
        """Of an equation that has the student's displacements, and nothing else."""
        releases = self._releases(self.choice) if self._wrong_displacements else ()
        bare = (replace(own, own_laws=tuple({} for _ in own.own_laws)) for own in releases)
        solutions = self._solved([self._misfits(*pair) for pair in enumerate(bare)])
        return Diagnosis("term-omitted", _OWN_TERM) if holding(found, solutions) else None

    def _takes_work(self, equations: Equations) -> bool:
        """Symmetry gives a right equation too, which some released structure also satisfies."""
        structure = self.structures[0]
        released = map(structure.without, structure.choices)
        return self._has_a_true_term([equations]) or not any(map(equations[0].holds_at, released))

    def _adds(
        self,
        equations: Equations,
        others: Sequence[Equations],
        solution: Mapping[str, float] | None = None,
    ) -> bool:
        if not others:
            return True
        forces, true = self.structures[0].forces, self._releases(self.choice)[0].misfits
        own = self._own_misfits[0] if self._own_misfits else [substituted(m, forces) for m in true]
        return equations[0].adds_to([other[0] for other in others], own, solution)

    def _has_a_true_term(self, found: Sequence[Equations]) -> bool:
        """Whether a redundant's coefficient is its flexibility, perhaps times a rigidity."""
        first, numbers = self.structures[0], range(1, len(self.choice) + 1)
        factors = [
            (1.0, dim.RATIO),
            *((first.number(r), dim.RIGIDITY) for r in self.solution.rigidities),
        ]
        for equation, *_ in found:
            for release in filter(None, map(first.release, (self.choice, tuple(equation.names)))):
                for i, j, (factor, times) in product(numbers, numbers, factors):
                    term = abs(equation.written.get(release.names[j - 1], 0.0))
                    whole = times * dim.MOMENT / first.dimension(release.names[i - 1])
                    scale = factor / unit_size(equation.system, whole)
                    sizes = (abs(release.displacement(i, j, with_own_law=w)) for w in (False, True))
                    if term and any(is_near(term, s * scale, equation.tolerance) for s in sizes):
                        return True
        return False

    def own_systems(self) -> Iterator[tuple[tuple[str, ...], list[System]]]:
        """For each system of units in which the plain numbers of a wrong equation may be."""
        if len(self.choice) == 1 and not self.diagnoses:
            return  # With several, the rounding of right equations can add up.
        wrong = (found for name, found in self._own_equations.items() if name in self.diagnoses)
        for system in dict.fromkeys(e[0].system for found in wrong for e in found) or [BASE]:
            yield from self._systems(
                next((e for e in found if e[0].system == system), found[0])
                for found in self._own_equations.values()
            )

    def _systems(self, own: Iterable[Equations]) -> Iterator[tuple[tuple[str, ...], list[System]]]:
        """A step that is left out is taken from those before it, or else as right."""
        chosen: list[Equations] = []
        for equations in own:
            if self._adds(equations, chosen):
                chosen.append(equations)
        wrong = tuple(name for name in self._own_equations if name in self.diagnoses)
        if len(chosen) < len(self.choice):
            wrong += self._wrong_displacements
        sources = wrong or tuple(self._own_equations) or tuple(self.displacements)
        if sources:
            misfits = self._own_misfits or [structure.misfits for structure in self.structures]
            yield sources, [self._system(n, forms, chosen) for n, forms in enumerate(misfits)]

    def _system(
        self, index: int, misfits: Sequence[LinearForm], chosen: Sequence[Equations]
    ) -> System:
        """The misfits least like the student's equations come first, to stand for missing ones."""
        structure, own = self.structures[index], [equations[index].reduced for equations in chosen]
        rest = sorted(misfits, key=lambda form: -structure.novelty(form, own)) if own else misfits
        sought = [structure.forces[name] for name in self.choice]
        return System([*own, *rest], structure.redundants, partial(State, structure), sought)

    def narrowed(self, name: str, diagnosis: Diagnosis) -> Diagnosis:
        steps = self.steps(DISPLACEMENT)
        are_right = all(step in self.written and step not in self.diagnoses for step in steps)
        if name in self.steps(EQUATION) and name in self.written:
            nodes = walk(*self.written[name].formulas)
            if not any(isinstance(node, Number) and node.value for node in nodes):
                diagnosis = diagnosis.without(["unconverted"])  # Names alone have no units.
        is_next = name in self.steps(EQUATION) or name in self.choice
        return diagnosis.without(_IN_A_DISPLACEMENT) if are_right and is_next else diagnosis

    def sources_of(self, part: Part, answer: ReadAnswer[Any]) -> tuple[str, ...]:
        for name in self._wrong_displacements if part.released else ():
            true = [r.displacement(*self.keys[name].indices) for r in self._releases(self.choice)]
            own = self.displacements[name].values
            if restates(part, answer, self.rules(part.id), self.structures, true, own):
                return (name,)
        return super().sources_of(part, answer)
