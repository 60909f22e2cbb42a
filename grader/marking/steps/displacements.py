"""A student's displacements of the released structure, beside those of one choice of redundants."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from grader.answers.rules import Rules
from grader.answers.step_key import StepKey
from grader.answers.step_reading import WrittenStep, read_value
from grader.errors import AnswerError
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension
from grader.expressions.linear_forms import CONSTANT, NotLinearError
from grader.expressions.senses import SENSES
from grader.expressions.tree import Sum, symbols_in
from grader.marking.diagnosis import Diagnosis
from grader.marking.steps.left_out_loads import load_groups, with_factor
from grader.marking.steps.solved_structure import EXACT, Release, SolvedStructure
from grader.marking.steps.written_values import (
    WrittenFormula,
    is_near,
    readings,
    remoteness,
    unit_size,
    unit_systems,
    with_redundants,
    written_formula,
)

_ZERO_SHARE = 0.01
"""A displacement of zero is judged against this share of a typical one."""


@dataclass(frozen=True)
class Displacement:
    written: WrittenStep
    dimension: Dimension
    values: Sequence[float] = ()
    """At each solved structure. There are none if nothing can follow from it."""
    is_right: bool = False
    has_own_law: bool = False
    """Whether the released link's or support's own movement is seen to be counted in."""
    diagnosis: Diagnosis | None = None
    is_rounded: bool = False
    reading: int = 0
    """The one that was judged."""


def read_displacement(
    key: StepKey, typed: str, rules: Rules, structure: SolvedStructure, names: Sequence[str]
) -> tuple[WrittenStep, Dimension, int]:
    """With the dimension that these redundants call for, and the sign of any direction word."""
    i, j = key.indices
    dimension = dim.MOMENT / structure.dimension(names[i - 1])
    dimension = dimension / structure.dimension(names[j - 1]) if j else dimension
    written = read_value(key.vocabulary, typed, rules, dimension)
    return (
        written,
        dimension,
        direction_sign(written.direction, structure.named[names[i - 1]].direction),
    )


def judge_displacement(
    key: StepKey,
    typed: str,
    rules: Rules,
    structures: Sequence[SolvedStructure],
    releases: Sequence[Release],
    senses: Mapping[str, int],
) -> Displacement:
    """In the sheet's senses, whichever the student took. Raises AnswerError."""
    (i, j), names = key.indices, releases[0].names
    written, dimension, sign = read_displacement(key, typed, rules, structures[0], names)
    cause = names[j - 1] if j else CONSTANT
    formulas = tuple(with_redundants(f, key.vocabulary, names) for f in written.formulas)
    written = replace(written, formulas=formulas)
    sign *= 1 if written.direction else senses.get(names[i - 1], 1)
    sign *= 1 if cause in symbols_in(*formulas) else senses.get(cause, 1)
    each = list(_values(written, key, rules, dimension, structures, cause))
    found = [([sign * value for value in values], tolerance) for values, tolerance, _ in each]

    def reading(values: Sequence[float]) -> int:
        return each[[own for own, _ in found].index(list(values))][2]

    def matching(factor: int, *, with_own_law: bool) -> list[float] | None:
        wanted, sizes = [], []
        for structure, release in zip(structures, releases, strict=True):
            value = factor * release.displacement(i, j, with_own_law=with_own_law)
            typical = _typical(structure, release, i, j)
            # Some proportions make it zero, and floats then leave a trace.
            is_zero = abs(value) <= EXACT * typical
            wanted.append(0.0 if is_zero else value)
            sizes.append(typical if is_zero else 0.0)
        for values, tolerance in found:
            triples = zip(values, wanted, sizes, strict=True)
            if all(is_near(value, right, tolerance, size) for value, right, size in triples):
                return values
        return None

    judged = partial(Displacement, written, dimension, is_rounded=any(t > EXACT for _, t in found))
    for with_own_law in (False, True):
        if right := matching(1, with_own_law=with_own_law):
            return judged(right, True, with_own_law, reading=reading(right))
    for with_own_law in (False, True):
        if opposite := matching(-1, with_own_law=with_own_law):
            return judged(
                opposite, False, with_own_law, Diagnosis("sign"), reading=reading(opposite)
            )
    if not found:
        fault = dimension_fault(written, key, dimension)
        return Displacement(
            written, dimension, diagnosis=Diagnosis("wrong-dimension", fault) if fault else None
        )
    wanted = releases[0].displacement(i, j)
    values = min((values for values, _ in found), key=lambda v: remoteness(v[0], wanted))
    laws = [abs(release.own_laws[i - 1].get(cause, 0.0)) for release in releases]
    terms = _values(_terms(written), key, rules, dimension, structures, cause) if any(laws) else ()
    has_law = any(
        all(is_near(abs(value), law, tolerance) for value, law in zip(own, laws, strict=False))
        for own, tolerance, _ in terms
    )
    return judged(values if any(values) or i != j else (), False, has_law, reading=reading(values))


def _terms(written: WrittenStep) -> WrittenStep:
    """With each term of a sum as a reading."""
    sums = (own for own in (written.arithmetic, *written.formulas) if isinstance(own, Sum))
    return replace(written, quantities=(), formulas=tuple(t for own in sums for t in own.terms))


def has_same_factor(
    structures: Sequence[SolvedStructure],
    choice: tuple[str, ...],
    tolerance: float,
    *pair: tuple[Sequence[int], Displacement],
) -> bool:
    """Whether one wrong factor gives both: on all of each, as a wrong EI is, or on some loads."""
    tolerance = tolerance if any(found.is_rounded for _, found in pair) else 10 * EXACT

    def values(structure: SolvedStructure) -> list[float]:
        release = structure.release(choice)
        return [release.displacement(*indices) if release else 0.0 for indices, _ in pair]

    def fits(index: int, group: int | None) -> bool:
        structure = structures[index]
        rests = [0.0, 0.0] if group is None else values(with_factor(structure, group, 0.0))
        # A wrong EI scales a flexibility and the loads' terms, but not a settlement's.
        rests = [0.0 if j else rest for rest, ((_, j), _) in zip(rests, pair, strict=True)]
        first, second = (true - rest for true, rest in zip(values(structure), rests, strict=True))
        source, own = (found.values[index] for _, found in pair)
        if not (own and source) or abs(first) <= EXACT * abs(rests[0]):
            return False
        return is_near(own, rests[1] + second * (source - rests[0]) / first, tolerance)

    groups = (None, *load_groups(structures[0]))
    return any(all(fits(index, group) for index in range(len(structures))) for group in groups)


def direction_sign(word: str, positive: str) -> int:
    if word and positive not in (word, SENSES.get(word)):
        along = "Give the part of the movement that lies along the redundant, with a sign."
        advice = along if positive in ("tension", "compression") else "Use a sign."
        raise AnswerError("wrong-direction", f"That direction does not fit here. {advice}")
    return -1 if word and word != positive else 1


def _typical(structure: SolvedStructure, release: Release, i: int, j: int) -> float:
    name = release.names[i - 1]
    own = release.misfits[i - 1][name]
    if j:
        return _ZERO_SHARE * float((own * release.misfits[j - 1][release.names[j - 1]]) ** 0.5)
    return _ZERO_SHARE * own * structure.size(name, structure.all_forces(structure.answer))


def _values(
    written: WrittenStep,
    key: StepKey,
    rules: Rules,
    dimension: Dimension,
    structures: Sequence[SolvedStructure],
    cause: str,
) -> Iterator[tuple[list[float], float, int]]:
    """At each structure, with the tolerance and reading. A multiple of the redundant will do."""
    for n, quantity in enumerate(written.quantities):
        if quantity.dimension == dimension:
            yield [float(quantity.value)], float(rules.tolerance) + EXACT, n
        elif cause and quantity.dimension == dimension * structures[0].dimension(cause):
            # It is the displacement under one kN, or one of some other unit.
            for system in unit_systems(key.vocabulary)[1:]:
                size = unit_size(system, structures[0].dimension(cause))
                yield [float(quantity.value) / size], float(rules.tolerance) + EXACT, n
    forces = structures[0].forces
    formulas = _formulas(written, key, dimension, structures[0], cause)
    for formula, system in readings(formulas):
        unknown = cause if cause in formula.names else CONSTANT
        try:
            forms = [formula.form(system, structure.values, forces) for structure in structures]
        except NotLinearError:
            continue
        if not formula.fault and all(
            form is not None and form.keys() <= {unknown} for form in forms
        ):
            values = [(form or {}).get(unknown, 0.0) for form in forms]
            yield values, formula.tolerance(rules), formulas.index(formula)


def _formulas(
    written: WrittenStep, key: StepKey, dimension: Dimension, structure: SolvedStructure, cause: str
) -> list[WrittenFormula]:
    found = [written_formula(formula, key.vocabulary, dimension) for formula in written.formulas]
    if found and cause in found[0].names:
        dimension *= structure.dimension(cause)
        found = [
            written_formula(formula, key.vocabulary, dimension) for formula in written.formulas
        ]
    return found


def dimension_fault(written: WrittenStep, key: StepKey, dimension: Dimension) -> str:
    if written.quantities:
        return written.quantities[0].dimension.fault_beside(dimension)
    formula = written_formula(written.formulas[0], key.vocabulary, dimension)
    return formula.fault if formula.names.isdisjoint(formula.forces) else ""
