"""A student's bending moment in one stretch, beside the beam's own."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from grader.errors import AnswerError
from grader.expressions.breakpoints import stretches
from grader.expressions.linear_forms import CONSTANT, LinearForm, combined, value_at
from grader.marking.steps.integrated_beam import Beam, FormOfX
from grader.marking.steps.linear_systems import solution_of, substituted
from grader.marking.steps.solved_structure import EXACT
from grader.marking.steps.written_values import UnitSystem, hides_a_term

Unknowns = dict[str, float]
Values = list[FormOfX]
"""One reading of a value, for each solved structure."""
_PADDING = 3
"""Large terms that cancel may widen a tolerance by at most this factor."""


_OUT_OF_SCALE = 100
_NUDGE = 1e-4


class Reading(NamedTuple):
    values: Values
    tolerance: float
    units: UnitSystem | None = None
    """Those in which its plain numbers were taken, if that is open to doubt."""
    written_as: int = 0
    """Its place among the step's quantities or formulas."""


@dataclass(frozen=True)
class WithKinks:
    """A function of x with the arguments of its brackets and absolute values."""

    function: FormOfX
    kinks: Sequence[FormOfX]

    def __call__(self, x: float) -> LinearForm:
        return self.function(x)


def _between_kinks(function: FormOfX, start: float, end: float) -> list[float]:
    """Two places in each stretch, if its own breakpoints cut the interval."""
    kinks = function.kinks if isinstance(function, WithKinks) else ()
    found = stretches((partial(_known_term, kink) for kink in kinks), start, end)
    return [low + share * (high - low) for low, high in found if found[1:] for share in (0.1, 0.9)]


def _value(function: FormOfX, known: Unknowns, x: float) -> float:
    return value_at(function(x), known)


def _known_term(function: FormOfX, x: float) -> float:
    with suppress(AnswerError):
        return function(x).get(CONSTANT, 0.0)
    return 0.0


@dataclass(frozen=True)
class TrueMoments:
    """With a beam and its solution for each solved structure."""

    beams: Sequence[Beam]
    answers: Sequence[Unknowns]

    def error(self, values: Values, region: int, sign: int = 1) -> float:
        """At the true solution, as a share of the moment's size."""
        errors = []
        for function, beam, unknowns in zip(values, self.beams, self.answers, strict=True):
            known, largest = beam.known(unknowns), beam.size(2, unknowns)
            for x in (*beam.places(region), *_between_kinks(function, *beam.ends[region])):
                form, true = function(x), value_at(beam.curve(region, 2, x), unknowns)
                terms = max((abs(s * known.get(n, 1.0)) for n, s in form.items()), default=0.0)
                size = min(max(terms, largest), _PADDING * largest) or 1.0
                errors.append(abs(value_at(form, known) - sign * true) / size)
        return max(errors)

    def hides_a_term(
        self, values: Values, region: int, shorter: Iterable[FormOfX], tolerance: float
    ) -> bool:
        """Whether it only looks right because its x is read in small units, as `R (x - 2)` does.

        Each of the `shorter` functions lacks one of its terms.
        """
        beam, unknowns, error = self.beams[0], self.answers[0], self.error(values, region)
        if not EXACT < error <= tolerance:
            return False
        known, size = beam.known(unknowns), beam.size(2, unknowns) or 1.0
        whole, *others = (partial(_value, own, known) for own in (values[0], *shorter))
        return hides_a_term(whole, others, beam.places(region), size, error)

    def likeliest(self, found: Sequence[Reading], region: int) -> list[Reading]:
        """Of a wrong moment. In the wrong units a wrong term all but vanishes, and looks better."""
        beam, unknowns = self.beams[0], self.answers[0]
        known, size = beam.known(unknowns), beam.size(2, unknowns)

        def odd_terms(reading: Reading) -> int:
            forms = [reading.values[0](x) for x in beam.places(region)]
            terms = (
                max(abs(form.get(name, 0.0) * known.get(name, 1.0)) for form in forms)
                for name in forms[-1]
            )
            return sum(not size / _OUT_OF_SCALE < term < size * _OUT_OF_SCALE for term in terms)

        fewest = min(map(odd_terms, found))
        kept = (reading for reading in found if odd_terms(reading) == fewest)
        return sorted(kept, key=lambda reading: self.error(reading.values, region))

    def repeats(
        self, values: Values, region: int, wrong: Values, earlier: int, tolerance: float
    ) -> bool:
        """Whether its only error is that of an earlier stretch's `wrong` moment.

        That is carried on, or is one factor on all of it, on one force's term or on the loads.
        """
        beam = self.beams[0]
        rests = [
            combined([(1, _slip(beam, values, region, x)), (-1, _slip(beam, wrong, earlier, x))])
            for x in beam.places(region)
        ]
        if self._vanish(rests, tolerance):
            return True
        cases = [(wrong, earlier, x) for x in beam.places(earlier)]
        cases += ((values, region, x) for x in beam.places(region))
        slips = [_slip(beam, *case) for case in cases]
        for shares in self._shares(cases):
            sizes = [value_at(share, self.answers[0]) for share in shares[: len(rests)]]
            if size := max(sizes, key=abs):
                excess = value_at(slips[sizes.index(size)], self.answers[0]) / size
                pairs = zip(slips, shares, strict=True)
                left = [combined([(1, slip), (-excess, share)]) for slip, share in pairs]
                if self._vanish(left, tolerance / _PADDING):
                    return True
        return False

    def _shares(self, cases: Sequence[tuple[Values, int, float]]) -> Iterator[list[LinearForm]]:
        """What one wrong factor can scale, in each of these moments at its place."""
        beam, structure = self.beams[0], self.beams[0].structure
        written = [own[0](x) for own, _, x in cases]
        yield [substituted(form, beam.forces) for form in written]
        for name in written[0]:
            yield [substituted({name: form.get(name, 0.0)}, beam.forces) for form in written]
        for name, size in structure.values.items():
            # Any change of a load will do, and a small one cannot spoil the structure.
            other = Beam(structure.with_value(name, size * (1 + _NUDGE)))
            if other.ends == beam.ends:
                yield [combined([(1, _slip(other, *c)), (-1, _slip(beam, *c))]) for c in cases]

    def has_a_true_share(
        self, values: Values, region: int, choice: Sequence[str], tolerance: float
    ) -> bool:
        """Whether the redundants' share of it is right, or else that of the loads."""
        beam, structure = self.beams[0], self.beams[0].structure
        slips = [_slip(beam, values, region, x) for x in beam.places(region)]
        if self._vanish([{**slip, CONSTANT: 0.0} for slip in slips], tolerance):
            return True
        zeros = [beam.forces[name] for name in choice or structure.redundants]
        released = solution_of(zeros, structure.redundants) or {}
        return self._vanish([{CONSTANT: value_at(slip, released)} for slip in slips], tolerance)

    def _vanish(self, moments: Sequence[LinearForm], tolerance: float) -> bool:
        """Term by term, so for any values of the redundants."""
        beam, unknowns = self.beams[0], self.answers[0]
        terms = (size * unknowns.get(name, 1.0) for form in moments for name, size in form.items())
        return max(map(abs, terms), default=0.0) <= tolerance * _PADDING * beam.size(2, unknowns)


def _slip(beam: Beam, values: Values, region: int, x: float) -> LinearForm:
    return combined([(1, substituted(values[0](x), beam.forces)), (-1, beam.curve(region, 2, x))])
