"""Numbers to draw by: the givens, and pleasant ones for the symbols that have none."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from grader.errors import InputError
from grader.expressions.conditions import Conditions, Inequality, sample_points
from grader.expressions.evaluation import Values, evaluate, float_function
from grader.expressions.tree import ZERO, Call, Formula, Symbol, symbols_in, walk
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.loads import Distributed, Force
from grader.mechanics.model import Beam, Structure
from grader.publishing.figures.like_terms import evident_sign, terms_of
from grader.publishing.figures.size_labels import SizeLabels

TRIALS = 40
USUAL_ANGLE = Fraction(5236, 10000)
"""About 30 degrees, at which an angle without a value is drawn."""


def drawing_values(structure: Structure, givens: SizeLabels) -> dict[str, Fraction]:
    """A value for every symbol that shapes the figure."""
    conditions, known = givens.conditions, givens.to_scale
    if angles := _angles(structure, conditions):
        known = dict.fromkeys(angles, USUAL_ANGLE) | known
    placing, needed = _shaping_symbols(structure, conditions)
    if (
        not givens.values
        and placing <= known.keys()
        and _meet_by_chance(structure, conditions, known)
    ):
        known = {name: value for name, value in known.items() if name not in placing}
    if needed <= known.keys():
        return conditions.complete(known)
    count = 1 if placing <= known.keys() else TRIALS
    for fixed in (tuple(sorted(known.items())), ()):
        if values := _pleasant(structure, conditions, needed, fixed, count):
            # A load that may have either sign is drawn the way that the author wrote it.
            either_way = conditions.signed - placing - givens.printable.keys()
            return {name: abs(v) if name in either_way else v for name, v in values.items()}
    raise InputError(
        "the structure cannot be drawn: no values put its points in the order of 'through' and "
        "meet 'assume'. Check the positions and the assumptions.",
        structure.place,
    )


def _meet_by_chance(structure: Structure, conditions: Conditions, values: Values) -> bool:
    """Whether two points would be drawn in line, and share a dimension, though they need not be."""
    for axis in _distinct_places(structure, conditions):
        if len({round(evaluate(place, values), 9) for place in axis}) < len(axis):
            return True
    return False


@lru_cache(maxsize=512)
def _distinct_places(structure: Structure, conditions: Conditions) -> list[list[Formula]]:
    """Across and upward. With only one symbol among them, none can meet by chance."""
    placing = _shaping_symbols(structure, conditions)[0]
    if len(placing) < 2:
        return []
    places = [conditions.expand(place) for place in _coordinates(structure)]
    anywhere = sample_points(placing, conditions, 1)
    return [
        [*{round(evaluate(place, point), 9): place for place in axis}.values()]
        for axis in (places[::2], places[1::2])
        for point in anywhere
    ]


@lru_cache(maxsize=512)
def _angles(structure: Structure, conditions: Conditions) -> set[str]:
    """The free symbols in the angles of its rollers and forces."""
    sizes = (force.size for force in structure.loads_of(Force))
    waves = (n for n in walk(*sizes) if isinstance(n, Call) and n.function in ("sin", "cos"))
    return (structure.angle_symbols | symbols_in(*waves)) - conditions.definitions.keys()


@lru_cache(maxsize=512)
def _shaping_symbols(
    structure: Structure, conditions: Conditions
) -> tuple[frozenset[str], frozenset[str]]:
    """Those that place the points, and those with all others that shape the figure."""
    placing = symbols_in(*map(conditions.expand, _coordinates(structure)))
    others = symbols_in(*map(conditions.expand, _other_sizes(structure))) - {"x"}
    return frozenset(placing), frozenset(placing | others)


def without_scale(structure: Structure, givens: SizeLabels) -> SizeLabels | None:
    """Givens that all students can share, if the figure is the same whatever their sizes."""
    names = None if givens.values else _scales(structure, givens.conditions)
    return None if names is None else replace(givens, proportions=dict.fromkeys(names, "1"))


@lru_cache(maxsize=512)
def _scales(structure: Structure, conditions: Conditions) -> frozenset[str] | None:
    """If all places are multiples of one positive symbol, and all other sizes of one more."""
    names = list[str]()
    for sizes in (_coordinates(structure), _other_sizes(structure)):
        terms = {term for size in sizes for term in terms_of(conditions.expand(size))}
        if len(terms) > 1 or not all(isinstance(term, Symbol) for term in terms):
            return None
        names += symbols_in(*terms)
    is_signed = conditions.signed.intersection(names) or conditions.assume
    return None if is_signed or "x" in names else frozenset(names)


def placing_symbols(structure: Structure) -> set[str]:
    return symbols_in(*_coordinates(structure))


def _coordinates(structure: Structure) -> list[Formula]:
    return [formula for point in structure.points for formula in (point.x, point.y)]


def intensities(structure: Structure) -> list[Formula]:
    return [size for load in structure.loads_of(Distributed) for size in formulas_in(load)]


def depth_sizes(beam: Beam) -> list[Formula | None]:
    """By which each segment's depth is drawn: EI, or EA if only that has steps."""
    bending = [segment.rigidity for segment in beam.segments]
    axial = [segment.axial_rigidity for segment in beam.segments]
    return axial if len(set(bending)) == 1 and None not in axial else bending


def _other_sizes(structure: Structure) -> list[Formula]:
    sizes = intensities(structure)
    for beam in structure.beams:
        rigidities = {size for size in depth_sizes(beam) if size is not None}
        sizes += rigidities if len(rigidities) > 1 else ()
    return sizes


@lru_cache(maxsize=512)
def _pleasant(
    structure: Structure,
    conditions: Conditions,
    needed: frozenset[str],
    fixed: tuple[tuple[str, Fraction], ...],
    count: int,
) -> dict[str, Fraction] | None:
    ordered = conditions.assuming(*_order(structure, conditions))
    trials = sample_points(needed, ordered, count, dict(fixed))
    if len(trials) < 2:
        return trials[0] if trials else None
    xs = [float_function(point.x) for point in structure.points]
    ys = [float_function(point.y) for point in structure.points]
    placing = placing_symbols(structure)
    spans = [name for name in placing if name.startswith("L")]
    minor = [name for name in placing if name[0].islower()]

    def awkwardness(trial: dict[str, Fraction]) -> float:
        values = {name: float(value) for name, value in trial.items()}
        across, up = (sorted({round(at(values), 9) for at in axis}) for axis in (xs, ys))
        gaps = [b - a for a, b in pairwise(across)] or [1.0]
        # Unlike lengths should look unlike, and a figure should be wider than it is high.
        unevenness = abs(min(gaps) / max(gaps) - 0.6)
        tallness = abs((up[-1] - up[0]) / sum(gaps) - 0.55)
        # By custom L is the span, and a, b or h something shorter.
        excess = sum(values[name] > 0.8 * values[span] for span in spans for name in minor)
        return unevenness + tallness + excess

    return min(trials, key=awkwardness)


def _order(structure: Structure, conditions: Conditions) -> list[Inequality]:
    """Each beam keeps going the way that its plainest segment goes."""
    order = []
    for beam in structure.beams:
        points = [structure.point[name] for name in beam.through]
        for axis in ([point.x for point in points], [point.y for point in points]):
            steps = [conditions.expand(b - a) for a, b in pairwise(axis)]
            whole = conditions.expand(axis[-1] - axis[0])
            backward = next(filter(None, map(_sure_sign, [whole, *steps])), 1) < 0
            order += [
                Inequality(ZERO, -step if backward else step)
                for step in steps
                if terms_of(step) and symbols_in(step) and not evident_sign(step)
            ]
    return order


def _sure_sign(step: Formula) -> int:
    if symbols_in(step):
        return evident_sign(step)
    value = evaluate(step, {})
    return (value > 0) - (value < 0)
