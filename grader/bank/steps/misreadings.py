"""The ways of putting a wrong given into a right formula, other than by its unit."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import combinations, permutations

from grader.bank.draws.shape import Shape
from grader.bank.steps.shape_steps import maths
from grader.course.frozen_terms import Misreading
from grader.expressions import dimensions as dim
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.printer import to_text
from grader.expressions.tree import ZERO, Formula, Pi, Symbol, number, symbols_in, walk
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.loads import Gradient

_OF_A_SECTION = (dim.LENGTH, dim.LENGTH**3, dim.LENGTH**4)
_FOURTH_ROOT = number(2) ** Fraction(1, 4)
_Changes = Mapping[str, Formula]


def misreadings(shape: Shape) -> Iterator[Misreading]:
    names = sorted(shape.problem.parameters)
    sample = shape.solver.field.points(1)[0]
    point = {name: sample.get(name, Fraction(7 + n, 11)) for n, name in enumerate(names)}
    for code, subject, weight, changes in (*_lengths(shape, point), *_sections(shape, point)):
        values = tuple((name, to_text(formula)) for name, formula in changes.items())
        yield Misreading(code, subject, float(weight), values)


def _lengths(shape: Shape, point: Values) -> Iterator[tuple[str, str, float, _Changes]]:
    """Those that leave every point at some distance that the figure has, however it is named."""
    layout, conditions = shape.solver.layout, shape.conditions
    beams = [
        [conditions.expand(layout.field.formula(x)) for x in axis.distance.values()]
        for axis in layout.axes.values()
    ]

    def places(changes: _Changes) -> list[list[Fraction]]:
        values = {**point, **{name: evaluate(f, point) for name, f in changes.items()}}
        return [[evaluate(x, values) for x in beam] for beam in beams]

    right = places({})
    distances = {abs(a - b) for beam in right for a, b in combinations(beam, 2)}
    seen = [right]
    on_beams = sorted(symbols_in(*(x for beam in beams for x in beam)))
    for first, second in permutations(on_beams, 2):
        s, t = Symbol(first), Symbol(second)
        options: list[tuple[float, _Changes]] = [
            (2, {first: t}),
            (2, {first: t - s}),
            (1.5, {first: t, second: s}),
            (1.5, {first: ZERO}),
            (1, {first: s + t, second: ZERO}),
            (1, {first: s + t, second: -t}),
            (0.7, {first: s + t}),
            (0.7, {first: s - t}),
        ]
        for weight, changes in options:
            try:
                found = places(changes)
            except ArithmeticError:
                continue
            is_known = all(x in distances or not x for beam in found for x in beam)
            is_plain = changes in ({first: t}, {first: t, second: s})
            if found not in seen and (is_known or is_plain):
                seen.append(found)
                yield "wrong-length", "", weight if is_known else weight / 2, changes


def _sections(shape: Shape, point: Values) -> Iterator[tuple[str, str, float, _Changes]]:
    structure, expand, dimensions = (
        shape.structure,
        shape.conditions.expand,
        shape.problem.dimensions,
    )
    geometry = structure.geometry(shape.conditions)
    rigidities = dict.fromkeys(map(expand, structure.rigidities))
    others = (
        *((link.axial_rigidity, link.k, link.area) for link in structure.links),
        *((support.k, support.k_rotation) for support in structure.supports),
        *((segment.section, segment.axial_rigidity) for segment in structure.segments),
        *(load.depth for load in structure.loads_of(Gradient)),
    )
    formulas = [*rigidities, *map(expand, formulas_in(others))]

    def sizes(*within: Formula) -> list[str]:
        return sorted(n for n in symbols_in(*within) - geometry if dimensions[n] == dim.LENGTH)

    round_ones = (f for f in formulas if Pi() in walk(f))
    for group in dict.fromkeys(filter(None, (tuple(sizes(f)) for f in round_ones))):
        for weight, factor in ((5, Fraction(2)), (3, Fraction(1, 2))):
            yield "diameter-for-radius", "", weight, {n: Symbol(n) * factor for n in group}
    for rigidity in rigidities:
        names = sizes(rigidity)
        if Pi() in walk(rigidity):
            # The polar moment is twice that about a diameter.
            yield "wrong-axis", "", 1.5, {n: Symbol(n) * _FOURTH_ROOT for n in names}
            continue
        for first, second in combinations(names, 2):
            yield "wrong-axis", "", 5, {first: Symbol(second), second: Symbol(first)}
        for name in names:
            if evaluate(rigidity, {**point, name: 2 * point[name]}) == 2 * evaluate(
                rigidity, point
            ):
                yield "wrong-axis", "", 1.5, {name: Symbol(name) * 4}  # About an edge.
    used = sorted(symbols_in(*formulas) - geometry)
    for name, other in permutations(sorted(point), 2):
        if name not in used or dimensions[name] != dimensions[other]:
            continue
        if other in shape.problem.unused and dimensions[name] in _OF_A_SECTION:
            yield (
                "wrong-axis",
                "",
                1 if dimensions[name] == dim.LENGTH else 5,
                {name: Symbol(other)},
            )
        elif other in used and not any({name, other} <= symbols_in(f) for f in formulas):
            subject = " and ".join(map(maths, sorted((name, other))))
            yield "wrong-stiffness", subject, 3, {name: Symbol(other)}
            if name < other:
                yield "wrong-stiffness", subject, 1.5, {name: Symbol(other), other: Symbol(name)}
