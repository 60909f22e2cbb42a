"""Whether the formulas that answer one problem also answer another.

They do if one problem is the other to a new scale, mirrored, renamed, or a special case: with a
force moved to midspan, a load left out or a spring made rigid. So each formula of one is tried with
the other's sizes in every place where they fit, and compared with the other's answers.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, islice, product

from grader.bank.draws.draw import Draw, plain_draw, plausible_draws
from grader.bank.files.problem import Problem
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension
from grader.expressions.evaluation import evaluate, float_function
from grader.expressions.tree import Formula, symbols_in
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.quantity_ref import Nature, QuantityKind, QuantityRef
from grader.mechanics.results import ratio_of

_SAME = 1e-7
_RIGID = 1e12
_MOST_TRIALS = 5000
_FORCES_AND_STIFFNESSES = (dim.FORCE, dim.INTENSITY, dim.RIGIDITY)

Sizes = Mapping[Dimension, set[float]]


@dataclass(frozen=True)
class _Sample:
    """A problem's formulas, and one draw of it."""

    formulas: list[tuple[Dimension, Formula]]
    answers: Sizes
    values: Mapping[str, float]
    dimensions: Mapping[str, Dimension]
    geometry: set[str]
    """The symbols that place its points."""
    loading: set[str]
    """Those of its loads, settlements and gaps."""
    distances: set[float]
    sizes: Sizes
    """Of all but the distances."""


@lru_cache(maxsize=16384)
def share_an_answer(first: Problem, second: Problem) -> bool:
    """Reactions and link forces count as answers, since every worked solution shows them."""
    one, other = _sample(first), _sample(second)
    return _gives_answer(one, other) or _gives_answer(other, one)


def _gives_answer(source: _Sample, target: _Sample) -> bool:
    for dimension, formula in source.formulas:
        if not (answers := target.answers.get(dimension)):
            continue
        # The last vary fastest, so it is unlikely stiffnesses that the limit on trials cuts off.
        names = sorted(
            symbols_in(formula), key=lambda n: (n in source.geometry | source.loading, n)
        )
        function = float_function(formula)
        trials = product(*(_candidate_values(name, source, target) for name in names))
        for trial in islice(trials, _MOST_TRIALS):
            with suppress(ArithmeticError, ValueError):
                found = abs(function(dict(zip(names, trial, strict=True))))
                if any(math.isclose(found, answer, rel_tol=_SAME) for answer in answers):
                    return True
    return False


def _candidate_values(name: str, source: _Sample, target: _Sample) -> list[float]:
    """The values that a symbol of the source might have in the target, the likeliest first."""
    dimension = source.dimensions[name]
    is_shared = name in target.values and target.dimensions[name] == dimension
    namesake = [target.values[name]] if is_shared else []
    if name in source.geometry and dimension == dim.LENGTH:
        return list(dict.fromkeys([*namesake, *sorted(target.distances, reverse=True), 0]))
    alike = sorted(target.sizes.get(dimension, ()))
    if name in source.loading:
        return list(dict.fromkeys([*namesake, *alike, 0]))
    own = source.values[name]
    rigid = [] if namesake else [own * _RIGID]
    return list(dict.fromkeys([*namesake, *(alike or [own]), *rigid]))


@lru_cache(maxsize=2048)
def _sample(problem: Problem) -> _Sample:
    units = problem.systems[0]
    if "numeric" in problem.forms:
        draw = next(plausible_draws(problem, "numeric", units, 0))
    else:
        draw = plain_draw(problem, {}, units)
    structure, solution = draw.shape.structure, draw.solution
    expand = solution.field.conditions.expand
    formulas = [
        (asked.dimension, expand(solution.field.formula(ratio)))
        for asked in _results(draw)
        if (ratio := ratio_of(solution, asked))
    ]
    answers: dict[Dimension, set[float]] = defaultdict(set)
    for dimension, formula in formulas:
        answers[dimension].add(abs(float(evaluate(formula, draw.values))))
    for question in draw.questions:
        if not (
            question.is_sketch or question.has_variables or question.kind is QuantityKind.DEGREE
        ):
            answers[question.asked.dimension].add(abs(float(draw.answer(question))))
    geometry = structure.geometry(solution.field.conditions)
    movements = tuple((support.settlement, support.gap) for support in structure.supports)
    loading = formulas_in((structure.loads, movements, tuple(link.gap for link in structure.links)))
    places = [[evaluate(at, draw.values) for at in (p.x, p.y)] for p in structure.points]
    return _Sample(
        formulas=formulas,
        answers={dimension: sizes - {0} for dimension, sizes in answers.items()},
        values={name: float(value) for name, value in draw.values.items()},
        dimensions=problem.dimensions,
        geometry=geometry,
        loading=symbols_in(*map(expand, loading)),
        distances={float(abs(a[n] - b[n])) for a, b in combinations(places, 2) for n in (0, 1)},
        sizes=_sizes(draw, geometry),
    )


def _results(draw: Draw) -> Iterator[QuantityRef]:
    structure = draw.shape.structure
    forces = [f"{s.at}.{component}" for s in structure.supports for component in s.reactions]
    forces += [f"{link.name}.N" for link in structure.links]
    forces = [key for key in forces if key not in draw.solution.undetermined]
    yield from map(draw.shape.solver.quantity, forces)
    for question in draw.questions:
        is_direct = question.is_plain and question.asked.nature is Nature.DIRECT
        if is_direct and question.kind is not QuantityKind.DEGREE:
            yield question.asked


def _sizes(draw: Draw, geometry: set[str]) -> Sizes:
    """Its givens and their products, also as E, I and A would be written for its rigidities."""
    sizes: dict[Dimension, set[float]] = defaultdict(set)
    for name in draw.values.keys() - geometry:
        sizes[draw.shape.problem.dimensions[name]].add(float(draw.values[name]))
    moduli = sizes[dim.STRESS] = sizes[dim.STRESS] or {1.0}
    for size in draw.shape.solver.sizes:
        is_couple = size.dimension == dim.MOMENT and not size.must_be_positive
        if (is_couple or size.dimension in _FORCES_AND_STIFFNESSES) and "x" not in size.symbols:
            value = float(evaluate(size.formula, draw.values))
            sizes[size.dimension].add(value)
            if size.must_be_positive and size.dimension in (dim.RIGIDITY, dim.FORCE):  # EI or EA
                sizes[size.dimension / dim.STRESS] |= {value / modulus for modulus in moduli}
    return {key: {float(f"{size:.12g}") for size in found} for key, found in sizes.items()}
