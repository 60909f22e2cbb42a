"""The variety of a problem's variants, and the mistakes that its parts cannot detect."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from math import comb

from grader.answers.base import CORRECT
from grader.bank.derived.mistakes import mistake_effects, mistaken_solvers
from grader.bank.derived.variants import DEFAULT_TOLERANCE, REDRAWS
from grader.bank.draws.draw import Draw, plausible_draws
from grader.bank.files.problem import Problem
from grader.course.variant import Variant
from grader.errors import InputError
from grader.mechanics.quantity_ref import QuantityKind
from grader.workflows.verify.key_checks import model_answers

_NEIGHBOURS = 10
_DRAWS_PER_SEED = 10
# So few repeats give only a bound: the Poisson mean's 95% limit for 0, 1 and 2 of them.
_MOST_EXPECTED = (3.0, 4.74, 6.3)


@dataclass(frozen=True)
class Variety:
    form: str
    units: str
    seeds: int
    seen: int
    """The distinct variants among those seeds."""
    estimate: int
    """Of how many there are in all, from how often draws repeat."""
    is_lower_bound: bool
    parts_shared: float
    """The share of parts in which one variant's answer is right for another."""
    wholes_shared: float
    """The share of pairs of variants in which every answer is."""


@dataclass(frozen=True)
class BlindSpot:
    """A mistake whose result lies within the default tolerance of a part's key."""

    part: str
    mistake: str
    subject: str
    share: float
    """Of the numeric variants."""


def variety_of(problem: Problem, form: str, units: str, variants: Sequence[Variant]) -> Variety:
    marks = [repr((variant.statement, variant.structure)) for variant in variants]
    sample: list[Hashable] = list(marks)
    if form == "numeric":
        # Numbers are quick to draw without keys, and repeat too seldom for a few seeds to tell.
        draws = islice(plausible_draws(problem, form, units, 0), _DRAWS_PER_SEED * len(marks))
        sample = [(draw.shape, *draw.printed.values()) for draw in draws]
    repeats = sum(comb(count, 2) for count in Counter(sample).values())
    is_lower_bound = repeats < len(_MOST_EXPECTED)
    estimate = comb(len(sample), 2) / (_MOST_EXPECTED[repeats] if is_lower_bound else repeats)
    copies = list(_copies(variants))
    return Variety(
        form=form,
        units=units,
        seeds=len(variants),
        seen=len(set(marks)),
        estimate=max(int(float(f"{estimate:.2g}")), len(set(sample)), len(set(marks))),
        is_lower_bound=is_lower_bound,
        parts_shared=_share(chain.from_iterable(copies)),
        wholes_shared=_share(map(all, copies)),
    )


def _share(outcomes: Iterable[bool]) -> float:
    counts = Counter(outcomes)
    return counts[True] / (counts.total() or 1)


def _copies(variants: Sequence[Variant]) -> Iterator[list[bool]]:
    """For pairs of variants, which parts of one are right with the other's answers."""
    for index, source in enumerate(variants):
        answers = model_answers(source)
        for other in variants[index + 1 : index + 1 + _NEIGHBOURS]:
            yield [
                answers.get(part.id) == part.key.reference
                or part.key.judge(answers.get(part.id, "")).verdict == CORRECT
                for part in other.parts
            ]


def blind_spots(problem: Problem, drawn: Iterable[tuple[int, Variant]]) -> tuple[BlindSpot, ...]:
    """`drawn` has variants with their seeds."""
    hidden: dict[tuple[str, str, str], list[bool]] = defaultdict(list)
    for seed, variant in drawn:
        if variant.form == "numeric":
            draws = islice(plausible_draws(problem, "numeric", variant.units, seed), REDRAWS)
            draw = next((drawn for drawn in draws if drawn.printed == variant.values), None)
            for case, distance in _distances(draw).items() if draw else ():
                hidden[case].append(distance <= DEFAULT_TOLERANCE)
    return tuple(BlindSpot(*case, _share(misses)) for case, misses in hidden.items() if any(misses))


def _distances(draw: Draw) -> dict[tuple[str, str, str], float]:
    """From each part's key to what each mistake makes of it, as a share of the key."""
    found = {
        (part, slip.mistake.code, slip.mistake.subject): slip.distance
        for part, changes in mistake_effects(draw).items()
        for slip in changes
    }
    # A mistake that leaves a part as it is makes no slip.
    for mistake, solver, _ in mistaken_solvers(draw):
        for question in draw.questions:
            if question.is_plain and question.asked.kind is not QuantityKind.DEGREE:
                with suppress(InputError):  # The mistaken structure lacks what the part asks about.
                    question.asked_of(solver)
                    found.setdefault((question.spec.id, mistake.code, mistake.subject), 0)
    return found
