"""The steps of superposition: the released structure's displacements, and compatibility."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from grader.answers.step_key import DISPLACEMENT, EQUATION
from grader.bank.steps.freezing import Freezer
from grader.bank.steps.shape_steps import ShapeStep, force_units, maths, stand_ins
from grader.bank.steps.usual_names import zero_moments
from grader.expressions import dimensions as dim
from grader.expressions.printer import to_text
from grader.mechanics.algebra.notation import flat_sum
from grader.mechanics.methods.linear import term, written

_STEMS = ("delta", "Delta", "D", "f")


def conventions(freezer: Freezer) -> str:
    keys = [force.key for force in freezer.forces]
    has_pairs = any(key not in freezer.context.restraints or key.endswith(".N") for key in keys)
    has_laws = any(any(freezer.own_law(force)) for force in freezer.forces)
    return (
        "Measure each displacement of the released structure where a redundant acts, positive in "
        "that redundant's positive sense; for a moment it is a rotation."
        + " At a hinge or a cut, add those of its two sides." * has_pairs
        + (
            " The stretch, gap or settlement of a released link or support belongs in the "
            "compatibility equation."
        )
        * has_laws
    )


def superposition_steps(
    freezer: Freezer, taken: Collection[str], *, is_prescribed: bool
) -> Iterator[ShapeStep]:
    count = len(freezer.redundants)
    pairs = [(i, j) for i in range(1, count + 1) for j in (0, *range(i, count + 1))]
    stem = next(s for s in _STEMS if all(f"{s}_{i}{j}" not in taken for i, j in pairs))
    ids = {(i, j): f"{stem}_{i}{j}" for i, j in sorted(pairs, key=lambda pair: pair[1] > 0)}
    names = [maths(symbol.name) for symbol in freezer.redundants]
    if not is_prescribed:
        names = [
            f"your redundant number {n}" if count > 1 else "your redundant"
            for n in range(1, count + 1)
        ]
    numbered = stand_ins(freezer, taken)
    for (i, j), name in ids.items():
        step = _displacement(freezer, name, i, j, names, weight=2 * count / len(ids))
        yield replace(step, earlier=numbered if j else ())
    mirrored = [f"{stem}_{j}{i}" for i, j in ids if j > i]
    earlier = tuple(name for name in (*ids.values(), *mirrored, *numbered) if name not in taken)
    for i in range(1, count + 1):
        yield replace(_equation(freezer, i, earlier), define=tuple(zero_moments(freezer, taken)))


def _displacement(
    freezer: Freezer, name: str, i: int, j: int, names: list[str], weight: float
) -> ShapeStep:
    context, along = freezer.context, freezer.redundants[i - 1]
    movements, loads = freezer.movements(along), len(freezer.released.load_cases)
    dimension = dim.MOMENT / along.dimension
    if j:
        value = context.present(movements[loads + j - 1])
        dimension /= freezer.redundants[j - 1].dimension
        cause = f"per unit of {'that redundant' if i == j else names[j - 1]}"
    else:
        value = flat_sum(context.present(share) for share in movements[:loads] if share)
        structure = context.structure
        moves = any(s.settlement or s.gap for s in structure.supports) or any(
            link.gap for link in structure.links
        )
        heats = any(load.is_thermal for load in structure.loads)
        cause = "under all loads" + " and temperature changes" * heats
        cause += ", with the settlements and gaps of the supports that remain" * moves
    prompt = f"The displacement of the released structure at {names[i - 1]}, {cause}."
    return ShapeStep(
        name, DISPLACEMENT, prompt, weight, value, dimension, (i, j), force_units(freezer)
    )


def _equation(freezer: Freezer, i: int, earlier: tuple[str, ...]) -> ShapeStep:
    context, along, field = freezer.context, freezer.redundants[i - 1], freezer.field
    flexibility, offset = freezer.own_law(along)
    shares = [
        (share, case.redundant)
        for share, case in zip(freezer.movements(along), freezer.released.cases, strict=True)
    ]
    sides = [shares, [(-flexibility, along), (-offset, None)]]
    left, right = (
        to_text(
            flat_sum(written(context.present, term(size, force)) for size, force in side if size)
        )
        for side in sides
    )
    terms = [*shares, (flexibility, along), (offset, None)]
    prompt = "The compatibility equation, with the forces by name."
    if len(freezer.redundants) > 1:
        prompt = f"Compatibility equation number {i}, with the forces by name."
    return ShapeStep(
        f"compatibility_{i}",
        EQUATION,
        prompt,
        1,
        f"{left} = {right}",
        unknowns=force_units(freezer),
        earlier=earlier,
        terms=tuple((field.formula(size), force.name if force else "") for size, force in terms),
    )
