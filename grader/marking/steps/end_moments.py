"""The steps of slope-deflection and of the three-moment equation."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from typing import Any

from grader.answers.reader import ReadAnswer
from grader.answers.step_key import END_MOMENT, THREE_MOMENT
from grader.course.frozen_equations import Relation
from grader.course.policy import ProblemPolicy
from grader.course.variant import Part, Variant
from grader.errors import AnswerError
from grader.expressions.linear_forms import CONSTANT, LinearForm, combined
from grader.expressions.printer import symbol_latex
from grader.marking.diagnosis import Diagnosis
from grader.marking.slips.end_moments import equation_slips
from grader.marking.steps.equation_system import EquationSystem, expanded
from grader.marking.steps.linear_systems import substituted
from grader.marking.steps.results import State, System, gives_answer, solved_states
from grader.marking.steps.span_terms import READINGS, SpanTerms
from grader.marking.steps.support_slips import SupportSlips
from grader.marking.steps.unbalanced_moments import as_they_stand
from grader.marking.steps.working import Working, number_of
from grader.marking.steps.written_equations import Reading
from grader.marking.steps.written_relations import is_general, later_chords, read_relation
from grader.marking.steps.written_values import BASE
from grader.marking.steps.wrong_factors import View, WrongFactors

_ALIKE = 0.02
"""A sway's equation that has less than this share of its own repeats the others."""


class EndMomentWorking(Working):
    def __init__(
        self,
        variant: Variant,
        typed: Mapping[str, str],
        policy: ProblemPolicy,
        hinted: Collection[str],
    ) -> None:
        super().__init__(variant, typed, policy, hinted)
        assert self.solution.equations is not None
        self.frozen = frozen = self.solution.equations
        self.systems = [EquationSystem(frozen, structure) for structure in self.structures]
        self._terms = SpanTerms(self, self.systems)
        self._kept: dict[Relation, Sequence[Reading]] = {}
        """The readings of each equation that later answers may follow from."""
        self._sways: list[LinearForm] = []
        self._factors = WrongFactors(self.systems)
        self._supports = SupportSlips(self.systems)
        self._stated: list[str] = []
        """The wrong equations that only state the value of an unknown."""
        self._ways = list(READINGS if self._terms.at_pinned_ends else READINGS[:1])
        self._true = {way: self._view(way) for way in self._ways[:2]}
        laws = [own for own in frozen.definitions if own.step and own.role != "load"]
        # A chord that is given in terms of a later one waits for it.
        waiting = {own for own in frozen.definitions if later_chords(self, own)}
        laws = sorted(laws, key=lambda own: (own.role != "chord", own in waiting))
        for relation in (*laws, *frozen.conditions):
            try:
                self._judge(relation)
            except AnswerError as error:
                self.refuse(relation.step, error)
            if kept := self._kept.get(relation):
                self.show_as(relation.step, kept[0].index)
        credited = [self.is_credited(name) or name in self.shown for name in self.keys]
        self.applied |= self.shown.intersection(self.steps(END_MOMENT) + self.steps(THREE_MOMENT))
        self.applied -= self.general
        self.shown -= self.general
        is_set_up = {own.step for own in frozen.conditions} <= self.applied - {*self.diagnoses}
        self.is_compatible = (
            all(credited) or (is_set_up and bool(frozen.conditions))
        ) and not self.guess

    @property
    def guess(self) -> str:
        return self._stated[0] if self._stated else super().guess

    @property
    def chosen_keys(self) -> tuple[str, ...]:
        return ()

    @property
    def _sources(self) -> tuple[str, ...]:
        """The wrong steps so far that later ones can follow from."""
        used = {*self._terms.wrong, *(relation.step for relation in self._kept)}
        return tuple(name for name in self.diagnoses if name in used and name not in self.followed)

    def _view(
        self,
        way: str,
        own: Mapping[Relation, Reading] | None = None,
        turns: Sequence[Mapping[str, LinearForm]] = (),
    ) -> View:
        """With the student's own terms and these of their equations; or else the true one."""
        laws = [(law, reading) for law, reading in (own or {}).items() if self._is_law(law)]
        return [
            system.meanings(
                self._terms.definitions(index, way, is_own=own is not None)
                | {law.name: system.right_side(law, r.forms[index]) or {} for law, r in laws}
                | dict(turns[index] if turns else {})
            )
            for index, system in enumerate(self.systems)
        ]

    def _own_views(self) -> Iterator[tuple[View, dict[Relation, Reading]]]:
        """For each system of units in which the plain numbers of a wrong equation may be."""
        open_to_doubt = (own.units for found in self._kept.values() if found[1:] for own in found)
        for units in dict.fromkeys(open_to_doubt) or [BASE]:
            chosen = {
                relation: next((own for own in found if own.units == units), found[0])
                for relation, found in self._kept.items()
            }
            for turns in ((), *self._factors.turns(chosen)):
                yield from ((self._view(way, chosen, turns), chosen) for way in self._ways)

    def _judge(self, relation: Relation) -> None:
        name = relation.step
        step, found, fault = read_relation(self, relation, self.systems, self._kept)
        record = partial(self.record, name, step)
        if step.names or is_general(relation, found[0], self.systems[0]):
            self.general.add(name)
        own = [view for view, _ in self._own_views()] if self._sources else []
        # Whoever names a pinned end's own fixed-end moment does not take it to be zero.
        is_plain = not self._terms.at_pinned_ends.isdisjoint(found[0].forms[0])
        true = {way: view for way, view in self._true.items() if way == "plain" or not is_plain}
        right = {way: hit for way in true if (hit := self._match(relation, found, true[way]))}
        hits = [*right.values()] or [
            hit for view in own if (hit := self._match(relation, found, view))
        ]
        views = [*true.values(), *own]
        repeats = self._supports if relation.role == "support" else self._factors
        if hits and relation.role == "sway" and not self._adds(hits[0][1]):
            record(is_right=False, diagnosis=Diagnosis("repeated-equation"))
        elif hits:
            if not right:
                self.followed[name] = self._sources
            elif len(right) < len(self._true):
                self._ways = [
                    w for w in self._ways if (w == "propped") == ("propped" in right)
                ] or self._ways
            record(is_right=bool(right))
            self._kept[relation] = [hits[0][0]]
            # That the moments at a joint add up to zero can be written without any working.
            if relation.role != "joint":
                self.shown.add(name)
            if right and not self._is_law(relation) and len(found[0].forms[0]) > 1:
                self.applied.add(name)
        elif not all(self._is_usable(relation, reading) for reading in found):
            code = "not-this-equation" if found[0].forms[0].keys() - {CONSTANT} else "no-unknown"
            record(is_right=False, diagnosis=Diagnosis(code))
        elif fault:
            record(is_right=False, diagnosis=Diagnosis("wrong-dimension", fault))
        elif again := self._wrong_load(relation, found, views) or repeats.repeated(
            relation, found, views
        ):
            record(is_right=False)
            self.followed[name], self._kept[relation] = again
            # One chord's rotation may only have been copied from another's.
            if relation.role != "chord":
                self.shown.add(name)
        else:
            slip, fitting = self._supports.slip(relation) or self._slip(relation, found, views)
            if not self._is_law(relation):
                written, is_slip = found[0].forms[0], slip is not None
                if self.systems[0].is_only_a_value(relation, written, is_slip=is_slip):
                    self._stated.append(name)
            record(is_right=False, diagnosis=slip)
            self._kept[relation] = fitting
            if slip:
                self.shown.add(name)
            else:
                self.unexplained.append(name)

    def _wrong_load(
        self, relation: Relation, found: Sequence[Reading], views: Sequence[View]
    ) -> tuple[tuple[str, ...], list[Reading]] | None:
        """The term that took a load to be as large as this does, and the reading that has it."""
        for source, forms in self._terms.with_wrong_loads(relation):
            for own, view in product(found, views):
                if all(self._faults(relation, own, f, view, n) == [] for n, f in enumerate(forms)):
                    return (source,), [own]
        return None

    def _is_law(self, relation: Relation) -> bool:
        return relation.step not in self.systems[0].conditions

    def _faults(
        self, relation: Relation, reading: Reading, wanted: LinearForm, view: View, index: int
    ) -> list[str] | None:
        system, form = self.systems[index], reading.forms[index]
        if not self._is_law(relation):
            return system.faults_in_condition(form, wanted, view[index], reading.tolerance)
        side = system.right_side(relation, form)
        if side is None:
            return None
        return system.faults_in_law(side, wanted, view[index], reading.tolerance)

    def _match(
        self, relation: Relation, found: Sequence[Reading], view: View
    ) -> tuple[Reading, LinearForm] | None:
        """A reading that is the relation, with its share of each sway's equation."""

        def shares(reading: Reading, index: int) -> LinearForm | None:
            system, form = self.systems[index], reading.forms[index]
            options = (
                iter([(LinearForm(), system.forms[relation.name])])
                if self._is_law(relation)
                else system.combinations(relation, form, reading.tolerance)
            )
            fitting = (
                s for s, own in options if self._faults(relation, reading, own, view, index) == []
            )
            return next((own for own in fitting if own or relation.role != "sway"), None)

        for reading in found:
            first = shares(reading, 0)
            others = (shares(reading, index) for index in range(1, len(self.systems)))
            if first is not None and None not in others:
                return reading, first
        return None

    def _adds(self, shares: LinearForm) -> bool:
        """Whether a sway's equation is more than a combination of the earlier ones."""
        rest = shares
        for earlier in self._sways:
            pivot = max(earlier, key=lambda name: abs(earlier[name]))
            rest = combined([(1, rest), (-rest.get(pivot, 0.0) / earlier[pivot], earlier)])
        if max(map(abs, rest.values()), default=0.0) <= _ALIKE * max(map(abs, shares.values())):
            return False
        self._sways.append(rest)
        return True

    def _is_usable(self, relation: Relation, reading: Reading) -> bool:
        """Whether it can stand for the relation in finding the unknowns."""
        pairs = list(zip(self.systems, reading.forms, strict=True))
        if self._is_law(relation):
            return all(system.right_side(relation, form) is not None for system, form in pairs)
        return all(expanded(form, system.true).form.keys() - {CONSTANT} for system, form in pairs)

    def _slip(
        self, relation: Relation, found: Sequence[Reading], views: Sequence[View]
    ) -> tuple[Diagnosis | None, Sequence[Reading]]:
        """With the readings, the likeliest first."""

        def faults(reading: Reading, forms: Sequence[LinearForm], view: View) -> set[str] | None:
            each = [self._faults(relation, reading, form, view, n) for n, form in enumerate(forms)]
            return None if None in each else {name for own in each for name in own or ()}

        tries = [(reading, view) for reading in found for view in views]
        for slip, terms in equation_slips(relation, self.systems[0].roles):
            forms = [system.form(terms) for system in self.systems]
            for reading, view in tries:
                if faults(reading, forms, view) == set():
                    # It may fit by chance, in units that the student never meant.
                    return slip, [reading, *(own for own in found if own is not reading)]
        forms = [system.form(relation.terms) for system in self.systems]
        for reading, view in tries:
            wrong = faults(reading, forms, view) or set()
            if len(wrong) == 1 and self._has_other_terms(relation, reading, name := wrong.pop()):
                term = f"the term in ${symbol_latex(name)}$" if name else "the known term"
                likeliest = sorted(found, key=lambda own: own.index != reading.index)
                return Diagnosis("equation-term", term, shows_working=True), likeliest
        return None, found

    def _has_other_terms(self, relation: Relation, reading: Reading, wrong: str) -> bool:
        """Whether enough is right beside one wrong term. In a condition, one sets the scale."""
        system = self.systems[0]
        form = substituted(reading.forms[0], system.aliases)
        if self._is_law(relation):
            return bool(system.true[relation.name].form.keys() & {*system.unknowns} - {wrong})
        named = form.keys() & {*system.forces} or expanded(form, system.true).form.keys()
        return len(named - {wrong}) > 1

    def _systems(self, view: View, equations: Sequence[Sequence[LinearForm]]) -> list[System]:
        return list(map(EquationSystem.to_solve, self.systems, view, equations))

    def own_systems(self) -> Iterator[tuple[tuple[str, ...], list[System]]]:
        """A step that is left out is taken as right. The rounding of right ones can add up."""
        conditions = [relation for relation in self._kept if not self._is_law(relation)]
        sources = self._sources or tuple(relation.step for relation in conditions)
        boxes = {relation.step for relation in conditions}
        for view, chosen in self._own_views() if sources else ():
            equations = [
                [
                    *(chosen[relation].forms[index] for relation in conditions),
                    *(form for step, form in system.conditions.items() if step not in boxes),
                    *(system.conditions[step] for step in system.sways),
                    *system.symmetries(),
                ]
                for index, system in enumerate(self.systems)
            ]
            yield sources, self._systems(view, equations)

    def _gives(self, states: Sequence[State], part: Part, answer: ReadAnswer[Any]) -> bool:
        if self._is_idle(answer):
            return False
        for result in (own for own in self.solution.results if own.part == part.id):
            for own in as_they_stand(self.systems, states, result):
                if gives_answer(own, part, answer, self.rules(part.id)):
                    return True
        return super()._gives(states, part, answer)

    def forces_behind(
        self, part: Part, answer: ReadAnswer[Any], earlier: Mapping[str, Any]
    ) -> tuple[str, ...]:
        """Also from earlier answers that fix the unknowns, as a wrongly solved rotation does."""
        unknowns, first = self.frozen.unknowns, self.systems[0]
        names = [
            n
            for n in earlier
            if n in unknowns or (n in first.true and first.true[n].form.keys() & {*unknowns})
        ]
        try:
            equations = [
                [
                    {name: 1.0, CONSTANT: -number_of(earlier[name], structure.values)}
                    for name in names
                ]
                for structure in self.structures
            ]
        except (ArithmeticError, LookupError, ValueError):
            names = []
        for view, _ in self._own_views() if names else ():
            states = solved_states(self._systems(view, equations))
            if states and self._follows(states, part, answer):
                return tuple(names[: len(unknowns)])
        return super().forces_behind(part, answer, earlier)
