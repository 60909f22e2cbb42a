"""The steps of virtual work on a determinate structure."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, product
from operator import mul
from typing import Any

from grader.answers.base import INCORRECT
from grader.answers.reader import ReadAnswer
from grader.answers.step_key import SHARE
from grader.course.frozen_unit_loads import Moment, UnitLoadCase, WorkTerm
from grader.course.policy import ProblemPolicy
from grader.course.variant import Part, Variant
from grader.errors import AnswerError
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension
from grader.marking.diagnosis import Diagnosis
from grader.marking.steps.results import State, gives_answer
from grader.marking.steps.solved_structure import EXACT
from grader.marking.steps.unit_load_moments import (
    ORIGINS,
    ReadStep,
    SampledStretch,
    Samples,
    Slip,
    Value,
    agree,
    factors_between,
    read_step,
    scaled,
)
from grader.marking.steps.working import Working, number_of
from grader.marking.steps.written_values import is_near, remoteness

_SMALL = 0.05
"""An integral that cancels is judged on this share of its magnitude's."""
_SHAPE = 4
"""A moment in the wrong units can have the right size, but seldom the right shape as well."""
_Found = list[tuple[Samples, float]]
"""Each reading, with its tolerance."""


class UnitLoadWorking(Working):
    def __init__(
        self,
        variant: Variant,
        typed: Mapping[str, str],
        policy: ProblemPolicy,
        hinted: Collection[str],
    ) -> None:
        super().__init__(variant, typed, policy, hinted)
        assert self.solution.unit_loads is not None
        self.frozen = frozen = self.solution.unit_loads
        self.stretches = [SampledStretch(own, self.structures) for own in frozen.stretches]
        self._read: dict[str, ReadStep] = {}
        self._factors: dict[str, list[float]] = {}
        """Of each step that is wrong by a factor alone."""
        self._slips: dict[str, dict[str, Slip]] = {}
        """The wrong moments, by the part whose unit load causes them; real ones by none."""
        self._moments: dict[str, _Found] = {}
        """The readings of each wrong moment, the likeliest first."""
        self._shares: dict[str, Samples] = {}
        self._attempts: set[str] = set()
        """The wrong moments that have the true shape, or a true term."""
        self._out_of_place: set[str] = set()
        """The other wrong ones that are not even zero at a free end."""
        self._sampled: dict[str, list[tuple[Samples, int]]] = {}
        """Each step's readings, with their places among those that were written."""
        for number in range(len(self.stretches)):
            self._judge_stretch(number)
        for case in frozen.cases:
            for term in case.terms:
                self._judge_share(case, term)

    def _take(
        self, name: str, dimension: Dimension, positive: str, unit_load: Dimension | None = None
    ) -> ReadStep:
        typed, rules = self.typed.get(name, ""), self.rules(name)
        return read_step(self.keys[name], typed, rules, dimension, positive, unit_load)

    def _sample(self, name: str, read: ReadStep, take: Callable[[Value], Samples]) -> _Found:
        found = [(samples, value) for value in read.values if (samples := take(value))]
        self._sampled.setdefault(name, []).extend((own, value.index) for own, value in found)
        return [(samples, value.tolerance) for samples, value in found]

    def _show(self, name: str, judged: Samples) -> None:
        self.show_as(name, next(index for own, index in self._sampled[name] if own is judged))

    def _judge_stretch(self, number: int) -> None:
        """Its moments are all taken in the one x that makes most of them right."""
        stretch = self.stretches[number]
        asked: list[tuple[Moment, UnitLoadCase | None]] = [(stretch.frozen.moment, None)]
        for case in self.frozen.cases:
            asked += ((t.moment, case) for t in case.terms if t.moment and t.stretch == number)
        true = {moment: stretch.true(moment.formula) for moment, _ in asked}
        found: dict[Moment, dict[str, _Found]] = {}
        for moment, cause in (pair for pair in asked if pair[0].step):
            load = _unit_load(cause) if cause else None
            try:
                read = self._take(moment.step, dim.MOMENT / (load or dim.RATIO), "sagging", load)
                found[moment] = {
                    origin: self._sample(
                        moment.step, read, partial(stretch.own, origin=origin, true=true[moment])
                    )
                    for origin in ORIGINS
                }
                self._read[moment.step] = read
            except AnswerError as error:
                self.refuse(moment.step, error)

        def fit(origin: str) -> tuple[int, int]:
            pairs = [(own[origin], true[moment]) for moment, own in found.items()]
            alike = (any(_is_multiple(s, wanted, t) for s, t in own) for own, wanted in pairs)
            return sum(_matching(*pair) is not None for pair in pairs), sum(alike)

        # The sheet's own x is first, so it wins a tie.
        origins = sorted(ORIGINS, key=fit, reverse=True)
        origins = [origin for origin in origins if fit(origin) == fit(origins[0])]
        for moment, cause in (pair for pair in asked if pair[0] in found):
            own = [found[moment][origin] for origin in origins]
            self._judge_moment(moment.step, stretch, own, true[moment], cause.part if cause else "")

    def _judge_moment(
        self, name: str, stretch: SampledStretch, found: list[_Found], true: Samples, cause: str
    ) -> None:
        """`found` has its readings for each x that the student may have meant."""
        if self._read[name].names_forces:
            self.general.add(name)
        if self._settle(name, found[0], true):
            return
        likeliest = [min(own, key=partial(_distance, true)) for own in found]
        seconds = (sorted(own, key=partial(_distance, true))[1:2] for own in found)
        self._moments[name] = [*likeliest, *chain(*seconds)]
        slips = self._slips.setdefault(cause, {})
        own = [stretch.slip(samples, true, tolerance) for samples, tolerance in likeliest]
        sources = [step for step, earlier in slips.items() for slip in own if slip.carries(earlier)]
        if any(_is_attempt(stretch, samples, true, within) for samples, within in likeliest):
            self._attempts.add(name)
        elif not any(stretch.keeps_zeros(samples, true) for samples, _ in likeliest):
            self._out_of_place.add(name)
        # Any two invented moments that agree at a corner have the same error there.
        sources = [
            s for s in sources if {s, name} & self._attempts or not {s, name} & self._out_of_place
        ]
        if not (sources or cause):
            sources = [part for part, fits in self._wrong_forces(own) if fits]
            self.unexplained += (part for part in sources[:1] if part not in self.unexplained)
        if any(map(any, likeliest[0][0])):
            slips[name] = own[0]
        self._explain(name, likeliest, true, tuple(sources[:1]) if name in slips else ())

    def _wrong_forces(self, slips: Sequence[Slip]) -> Iterator[tuple[str, bool]]:
        """Each force that the student has answered wrongly, and whether it gives a slip."""
        for part in self.variant.results:
            if force := self.structures[0].named.get(part.id):
                judgement = part.key.judge(self.typed.get(part.id, ""), self.rules(part.id))
                if judgement.verdict != INCORRECT or not judgement.answer:
                    continue
                with suppress(ArithmeticError, LookupError, ValueError):
                    reading = judgement.answer.readings[0]
                    errors = [
                        number_of(reading, s.values) - s.all_forces({})[part.id]
                        for s in self.structures
                    ]
                    fits = (slip.comes_from(errors, is_couple=force.is_moment) for slip in slips)
                    yield part.id, any(fits)

    def _settle(
        self, name: str, found: _Found, true: Samples, sizes: Samples | None = None
    ) -> bool:
        """Records a step that is right or of the wrong dimension, and says whether it was."""
        read = self._read[name]
        if right := _matching(found, true, sizes):
            self.record(name, read.written, is_right=True)
            self.shown |= {name} - self.general
            self._shares[name] = right
            self._show(name, right)
        elif not found:
            diagnosis = Diagnosis("wrong-dimension", read.fault) if read.fault else None
            self.record(name, read.written, is_right=False, diagnosis=diagnosis)
        return name in self.written

    def _explain(self, name: str, found: _Found, true: Samples, sources: tuple[str, ...]) -> None:
        """Records a wrong step. One wrong factor, such as a sign or an EI, is charged once."""
        is_opposite = _matching(found, scaled(true, [-1.0] * len(true))) is not None
        diagnosis = Diagnosis("sign") if is_opposite else None
        self.record(name, self._read[name].written, is_right=False, diagnosis=diagnosis)
        self._show(name, found[0][0])
        same = (
            s for s, factors in self._factors.items() if _matching(found, scaled(true, factors))
        )
        if sources := sources or tuple(same)[:1]:
            self.followed[name] = sources
        elif is_opposite:
            self.shown.add(name)
        else:
            self.unexplained.append(name)
        # A factor that a share only inherits from its moments is already on record.
        if not sources and (own := next((s for s, t in found if _is_multiple(s, true, t)), None)):
            self._factors[name] = factors_between(own, true)

    def _own_integrals(self, term: WorkTerm) -> Iterator[tuple[Samples, Samples, float]]:
        """With their sizes and tolerances. A moment that is left out is taken as right."""
        assert term.stretch is not None and term.moment is not None
        stretch = self.stretches[term.stretch]
        moments = (
            self._moments.get(own.step) or [(stretch.true(own.formula), EXACT)]
            for own in (stretch.frozen.moment, term.moment)
        )
        for (real, first), (virtual, second) in product(*moments):
            value, whole = stretch.integral(real, virtual)
            yield value, scaled(whole, [_SMALL] * len(whole)), max(first, second)

    def _wrong_moments(self, term: WorkTerm) -> tuple[str, ...]:
        if term.stretch is None or term.moment is None:
            return ()
        steps = (self.frozen.stretches[term.stretch].moment.step, term.moment.step)
        return tuple(step for step in steps if step in self._moments)

    def _true(self, term: WorkTerm) -> Samples:
        return [[structure.number(term.value)] for structure in self.structures]

    def _judge_share(self, case: UnitLoadCase, term: WorkTerm) -> None:
        name, true, wrong = term.step, self._true(term), self._wrong_moments(term)
        load = _unit_load(case)
        integrals = list(self._own_integrals(term)) if term.moment else []
        self._shares[name] = integrals[0][0] if wrong else true
        try:
            read = self._read[name] = self._take(name, dim.MOMENT / load, case.positive, load)
            found = self._sample(name, read, lambda v: [[v.at(s, 0.0)] for s in self.structures])
        except AnswerError as error:
            self.refuse(name, error)
            return
        if self._settle(name, found, true, integrals[0][1] if integrals and not wrong else None):
            return
        for value, sizes, rounding in integrals if wrong else ():
            loose = [(samples, max(tolerance, rounding)) for samples, tolerance in found]
            if (own := _matching(loose, value, sizes)) and all(map(any, sizes)):
                self.record(name, read.written, is_right=False)
                self.followed[name], self._shares[name] = wrong, own
                self.shown.add(name)
                self._show(name, own)
                return
        likeliest = min(found, key=partial(_distance, true))
        self._shares[name] = likeliest[0]
        self._explain(name, [likeliest], true, ())

    @property
    def invented(self) -> list[str]:
        """An integral shows no work if most of the moments, by their weights, are no attempt."""
        weights = {p.id: p.weight for p in self.variant.parts if p.id in self._read}
        wrong = [n for n in self.unexplained if n in self._moments and n not in self._attempts]
        real = {*self.shown, *self._attempts, *self.general} - {*self.steps(SHARE), *wrong}
        is_most = sum(map(weights.__getitem__, wrong)) > sum(map(weights.__getitem__, real))
        return wrong if wrong[1:] and is_most else []

    @property
    def echoes(self) -> Mapping[str, tuple[str, ...]]:
        """An integral is work, whatever is integrated."""
        return {name: own for name, own in self.followed.items() if name not in self.shown}

    def own_states(self) -> Iterator[tuple[tuple[str, ...], list[State]]]:
        """There are no redundants for a slip to change."""
        return iter(())

    def sources_of(self, part: Part, answer: ReadAnswer[Any]) -> tuple[str, ...]:
        """A movement is the sum of its shares, unless those are only made up."""
        curves = {p.curve for r in self.solution.results if r.part == part.id for p in r.pieces}
        for case in (case for case in self.frozen.cases if case.part in curves):
            shares = [term.step for term in case.terms]
            wrong = [step for term in case.terms for step in self._wrong_moments(term)]
            sources = [s for s in shares if s in self.diagnoses] or wrong
            bent = (term.stretch for term in case.terms if term.stretch is not None)
            work = {*shares, *(self.frozen.stretches[number].moment.step for number in bent)}
            if not sources or len({*self.unexplained} & {*shares, *wrong}) > len(self.shown & work):
                continue
            totals = [
                sum(self._shares[s][n][0] for s in shares) for n in range(len(self.structures))
            ]
            states = [
                State(structure, {}, curves={case.part: partial(_constant, total)})
                for structure, total in zip(self.structures, totals, strict=True)
            ]
            if any(totals) and gives_answer(states, part, answer, self.rules(part.id)):
                return tuple(sources)
        return ()

    def has_summed(self, part: Part) -> bool:
        shares = [t.step for case in self.frozen.cases if case.part == part.id for t in case.terms]
        return bool(shares) and all(s in self.written and s not in self.diagnoses for s in shares)

    def forces_behind(
        self, part: Part, answer: ReadAnswer[Any], earlier: Mapping[str, Any]
    ) -> tuple[str, ...]:
        return ()


def _unit_load(case: UnitLoadCase) -> Dimension:
    return dim.MOMENT if case.is_rotation else dim.FORCE


def _matching(found: _Found, wanted: Samples, sizes: Samples | None = None) -> Samples | None:
    return next((own for own, tolerance in found if agree(own, wanted, tolerance, sizes)), None)


def _is_multiple(own: Samples, true: Samples, tolerance: float) -> bool:
    factors = factors_between(own, true)
    return all(factors) and agree(own, scaled(true, factors), tolerance)


def _is_attempt(stretch: SampledStretch, own: Samples, true: Samples, tolerance: float) -> bool:
    """Every constant is a multiple of any other, so only a plain factor tells there."""
    if _is_multiple(own, true, tolerance):
        sizes = [abs(factor) for factor in factors_between(own, true)]
        varies = max(true[0]) - min(true[0]) > _SMALL * max(map(abs, true[0]))
        if varies or any(all(is_near(s, f, tolerance) for s in sizes) for f in (0.5, 2)):
            return True
    return stretch.shares_a_term(own, true, tolerance)


def _distance(true: Samples, reading: tuple[Samples, float]) -> float:
    """For choosing the units in which a wrong value's plain numbers were meant."""
    own, right = reading[0][0], true[0]
    sizes = math.hypot(*own), math.hypot(*right)
    likeness = abs(sum(map(mul, own, right))) / (sizes[0] * sizes[1] or 1)
    return remoteness(*sizes) + _SHAPE * (1 - likeness)


def _constant(value: float, _: float) -> float:
    return value
