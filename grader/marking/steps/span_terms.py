"""A student's fixed-end moments or load terms."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

from grader.answers.step_key import FIXED_END, LOAD_TERM
from grader.answers.step_reading import WrittenStep, read_value
from grader.course.frozen_equations import Relation, Term
from grader.errors import AnswerError
from grader.expressions import dimensions as dim
from grader.expressions.linear_forms import CONSTANT, LinearForm, combined
from grader.marking.diagnosis import Diagnosis
from grader.marking.slips.end_moments import value_slips
from grader.marking.steps.displacements import dimension_fault, direction_sign
from grader.marking.steps.equation_system import EquationSystem
from grader.marking.steps.solved_structure import EXACT
from grader.marking.steps.working import Working
from grader.marking.steps.written_values import readings, remoteness, written_formula

DIMENSIONS = {FIXED_END: dim.MOMENT, LOAD_TERM: dim.RIGIDITY}
READINGS = ("plain", "propped", "scaled")
"""Of a fixed-end moment beside a pinned end, whose own is not asked for. That end's is then the
true one; or none, as the student's is for a propped member; or wrong by the same factor."""

_SMALL = 0.2
_Values = tuple[list[float], float, int]
"""At each solved structure, with the tolerance and the number of the reading."""


class SpanTerms:
    """Judges them, and records the verdicts in the working."""

    def __init__(self, working: Working, systems: Sequence[EquationSystem]) -> None:
        self.working, self.systems = working, systems
        self.relations = {own.name: own for own in systems[0].frozen.definitions}
        self.asked = [own for own in self.relations.values() if own.role == "load" and own.step]
        self.at_pinned_ends = {own.far for own in self.asked if own.is_far_pinned}
        self.wrong: dict[str, list[float]] = {}
        self._tolerances: dict[str, float] = {}
        self._plain: set[str] = set()
        """Those that are right for a member that is fixed at both ends."""
        for relation in self.asked:
            try:
                self._judge(relation)
            except AnswerError as error:
                working.refuse(relation.step, error)

    def _true(self, name: str) -> list[float]:
        return [system.forms[name].get(CONSTANT, 0.0) for system in self.systems]

    def _propped(self, relation: Relation) -> list[float]:
        pairs = zip(self._true(relation.name), self._true(relation.far), strict=True)
        return [near - far / 2 for near, far in pairs]

    def _judge(self, relation: Relation) -> None:
        working, name = self.working, relation.step
        key, rules = working.keys[name], working.rules(name)
        dimension = DIMENSIONS[key.step]
        written = read_value(key.vocabulary, working.typed.get(name, ""), rules, dimension)
        sign = direction_sign(written.direction, "cw" if key.step == FIXED_END else "sagging")
        each = list(self._values(name, written))
        found = [([sign * v for v in own], within) for own, within, _ in each]
        true = self._true(relation.name)
        # Loads whose shares nearly cancel leave a value that is judged on a share of the largest.
        sizes = [
            max((abs(s.structure.number(term.size)) for term in relation.terms), default=0.0)
            for s in self.systems
        ]

        def matching(wanted: Sequence[float], least: float = 0.0) -> list[float] | None:
            for values, own in found:
                tolerance = max(own, least)
                triples = zip(values, wanted, sizes, strict=True)
                if all(abs(v - w) <= tolerance * max(abs(w), _SMALL * s) for v, w, s in triples):
                    return values
            return None

        if matching(true):
            self._plain.add(name)
        if name in self._plain or (relation.is_far_pinned and matching(self._propped(relation))):
            working.record(name, written, is_right=True)
            working.shown.add(name)
        elif not found:
            fault = dimension_fault(written, key, dimension)
            diagnosis = Diagnosis("wrong-dimension", fault) if fault else None
            working.record(name, written, is_right=False, diagnosis=diagnosis)
        else:
            slips = (
                (slip, own) for slip, wanted in self._slips(relation) if (own := matching(wanted))
            )
            nearest = min((own for own, _ in found), key=lambda own: remoteness(own[0], true[0]))
            slip, self.wrong[name] = next(slips, (None, nearest))
            self._tolerances[name] = max(tolerance for _, tolerance in found)
            working.record(name, written, is_right=False, diagnosis=slip)
            for source, wanted in self._repeats(relation):
                if all(wanted) and (values := matching(wanted, self._tolerances[source])):
                    self.wrong[name], working.followed[name] = values, (source,)
                    break
            if slip:
                working.shown.add(name)
            elif name not in working.followed:
                working.unexplained.append(name)
        if found:
            judged = self.wrong.get(name) or matching(true) or matching(self._propped(relation))
            working.show_as(name, each[[own for own, _ in found].index(judged or [])][2])
        # A table's formula can be copied, but its value has to be worked out.
        if name in working.shown and all(tolerance > EXACT for _, tolerance in found):
            working.applied.add(name)

    def _repeats(self, relation: Relation) -> Iterator[tuple[str, list[float]]]:
        """Its value by an earlier wrong factor: the far end's, a known slip's or a load's."""
        for source, terms in self.with_wrong_loads(relation):
            yield source, [form.get(CONSTANT, 0.0) for form in terms]
        for other in self.asked[: self.asked.index(relation)]:
            own = self.wrong.get(other.step, [0.0])
            is_tied = other.name == relation.far or self.working.diagnoses.get(other.step)
            if not (is_tied and all(own)) or other.step in self.working.followed:
                continue
            for near, first in product(self._right(relation), self._right(other)):
                if all(first):
                    triples = zip(near, own, first, strict=True)
                    yield other.step, [value * wrong / true for value, wrong, true in triples]

    def with_wrong_loads(self, relation: Relation) -> Iterator[tuple[str, list[LinearForm]]]:
        """The relation in each system, with a load as large as a wrong term took it to be."""
        for other in self.asked:
            if other is relation or other.step in self.working.followed:
                continue
            pairs = product(self._terms(other), self._terms(relation))
            for first, terms in pairs if other.step in self.wrong else ():
                for load in dict.fromkeys(term.words for term in terms if not term.name):
                    each = zip(self.systems, self.wrong[other.step], strict=True)
                    with suppress(ZeroDivisionError):
                        yield (
                            other.step,
                            [_with_load(s, terms, load, first, own) for s, own in each],
                        )

    def _terms(self, relation: Relation) -> list[tuple[Term, ...]]:
        """Its own, and those of a fixed-end moment for a propped member."""
        if relation.role != "load" or not relation.is_far_pinned:
            return [relation.terms]
        far = (
            replace(term, size=f"-({term.size})/2") for term in self.relations[relation.far].terms
        )
        return [relation.terms, (*relation.terms, *far)]

    def _right(self, relation: Relation) -> list[list[float]]:
        propped = [self._propped(relation)] if relation.is_far_pinned else []
        return [self._true(relation.name), *propped]

    def _slips(self, relation: Relation) -> Iterator[tuple[Diagnosis, list[float]]]:
        is_fixed_end = self.working.keys[relation.step].step == FIXED_END
        if relation.is_far_pinned:
            yield Diagnosis("sign", shows_working=True), [-own for own in self._propped(relation)]
        far = self.relations.get(relation.far)
        for slip, terms in value_slips(
            relation, far, self.systems[0].frozen.conditions, is_fixed_end=is_fixed_end
        ):
            values = [system.form(terms).get(CONSTANT, 0.0) for system in self.systems]
            if all(values):
                yield slip, values

    def _values(self, name: str, written: WrittenStep) -> Iterator[_Values]:
        key, rules = self.working.keys[name], self.working.rules(name)
        dimension = DIMENSIONS[key.step]
        for n, quantity in enumerate(written.quantities):
            if quantity.dimension == dimension or not quantity.value:
                yield [float(quantity.value)], float(rules.tolerance) + EXACT, n
        formulas = [written_formula(own, key.vocabulary, dimension) for own in written.formulas]
        for formula, units in readings(formulas):
            forms = [formula.form(units, system.structure.values, ()) for system in self.systems]
            if not formula.fault and None not in forms:
                values = [(form or {}).get(CONSTANT, 0.0) for form in forms]
                yield values, formula.tolerance(rules), formulas.index(formula)

    def definitions(self, index: int, way: str, *, is_own: bool) -> dict[str, LinearForm]:
        """Those that differ from the frozen ones: the student's, or else right ones."""
        found: dict[str, float] = {}
        for relation in (own for own in self.asked if own.step not in self._plain):
            wrong = (
                self.wrong[relation.step][index] if is_own and relation.step in self.wrong else None
            )
            true = self._true(relation.name)[index]
            if relation.is_far_pinned and way == "propped":
                found |= {relation.name: self._propped(relation)[index], relation.far: 0.0}
            elif relation.is_far_pinned and way == "scaled" and wrong is not None and true:
                found[relation.far] = self._true(relation.far)[index] * wrong / true
            if wrong is not None:
                found[relation.name] = wrong
        return {name: {CONSTANT: value} if value else {} for name, value in found.items()}


def _with_load(
    system: EquationSystem, terms: Sequence[Term], load: str, first: Sequence[Term], wrong: float
) -> LinearForm:
    """The terms, with that factor on the load which makes the `first` add up to `wrong`."""

    def share(own: Sequence[Term]) -> float:
        return system.form([term for term in own if term.words == load]).get(CONSTANT, 0.0)

    excess = (wrong - system.form(first).get(CONSTANT, 0.0)) / share(first)
    return combined([(1, system.form(terms)), (excess, {CONSTANT: share(terms)})])
