"""Slips in the givens that go into right formulas: a wrong length, size or unit."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from math import pi

from msgspec.structs import astuple

from grader.course.variant import Variant
from grader.expressions import dimensions as dim
from grader.expressions.printer import symbol_latex
from grader.expressions.units import parse_unit, split_quantity
from grader.marking.slips.compatibility import FLEXIBILITY, under
from grader.marking.slips.figure import Figure, distinct
from grader.marking.slips.numbers import NO_VALUE, Choice, Numbers, total
from grader.marking.slips.slip import Cause, Slip
from grader.marking.steps.written_values import UnitSystem, unit_size

EQUATION = "the compatibility equation"
_METRIC: list[UnitSystem] = [("N", "m", "K"), ("N", "mm", "K"), ("kN", "m", "K"), ("kN", "mm", "K")]
_CUSTOMARY: list[UnitSystem] = [
    (f, length, "degF") for length in ("in", "ft") for f in ("lb", "kip")
]
_CUSTOMARY_UNITS = frozenset({"ft", "in", "psi", "ksi", "lb", "kip"})


@dataclass(frozen=True)
class Misread:
    cause: Cause
    numbers: Numbers
    is_length: bool
    """Whether it moves the points, and so may be in one formula and not in the next."""


def misread_givens(variant: Variant, numbers: Numbers, own: Mapping[str, float]) -> list[Misread]:
    """`own` has the values of the variant's own symbols."""
    terms, values = numbers.terms, numbers.values
    changes: list[tuple[Cause, dict[str, float]]] = []
    for misreading in terms.misreadings:
        with suppress(*NO_VALUE):
            cause = Cause(misreading.code, misreading.subject, misreading.weight)
            changes.append((cause, {name: numbers.number(f) for name, f in misreading.values}))
    for factor, weight in ((0.5, 1.2), (2, 0.6)):
        scaled = {name: values[name] * factor for name in terms.lengths}
        changes.append((Cause("wrong-length", "", weight), scaled))
    for name in variant.images.keys() & own.keys() & set(terms.lengths):
        # L for 2L, alone or with the lengths that were written in terms of it.
        ratio = own[name] / values[name]
        changes.append((Cause("wrong-length", "", 2), {name: own[name]}))
        scaled = {other: values[other] * ratio for other in terms.lengths}
        changes.append((Cause("wrong-length", "", 3), scaled))
    for cause, names, factor in _unconverted(variant, terms.lengths):
        changes.append((cause, {name: values[name] * factor for name in names}))
    found: dict[object, Misread] = {}
    for cause, changed in sorted(changes, key=lambda pair: -pair[0].weight):
        known_as = (cause.code, *changed.items())
        if known_as not in found and any(values.get(n, v) != v for n, v in changed.items()):
            with suppress(*NO_VALUE):
                is_length = not changed.keys().isdisjoint(terms.lengths)
                found[known_as] = Misread(cause, Numbers(terms, values | changed), is_length)
    return list(found.values())


def _unconverted(
    variant: Variant, lengths: Sequence[str]
) -> list[tuple[Cause, tuple[str, ...], float]]:
    units = tuple((name, split_quantity(text)[1]) for name, text in variant.values.items())
    return _unit_slips(units, tuple(lengths))


@lru_cache(maxsize=256)
def _unit_slips(
    units: tuple[tuple[str, str], ...], lengths: tuple[str, ...]
) -> list[tuple[Cause, tuple[str, ...], float]]:
    """A given's printed number, used as if it were in the units of the rest of the working."""
    stems = {unit.replace("^", "/").replace("*", "/").split("/")[0] for _, unit in units}
    systems = _CUSTOMARY if stems & _CUSTOMARY_UNITS else _METRIC
    spans = tuple(name for name, unit in units if name in lengths and unit in ("ft", "m"))
    groups: list[tuple[tuple[str, ...], str, str]]
    groups = [((name,), unit, f"${symbol_latex(name)}$") for name, unit in units if unit]
    groups += [(spans, dict(units)[name], "the lengths") for name in spans[1:2]]
    found = []
    for names, unit, subject in groups:
        size = parse_unit(unit)
        factors = [unit_size(system, size.dimension) / float(size.value) for system in systems]
        if unit == "deg":
            factors = [180 / pi]
        elif size.dimension.temperature:
            factors += [1.8, 1 / 1.8]
        elif systems is _METRIC and size.dimension in (dim.AREA, dim.LENGTH**4, dim.STRESS):
            factors += [1e3, 1e-3]  # A prefix raised to the wrong power.
        others = [factor for factor in distinct(factors) if abs(factor - 1) > 1e-9]
        for n, factor in enumerate(others):
            found.append((Cause("unconverted", subject, 4 / (n + 1)), names, factor))
    return found


def given_slips(
    figure: Figure, choice: Choice, misread: Misread, *, is_first: bool
) -> Iterator[Slip]:
    """In every step, in compatibility alone, or in just one of its terms."""
    (code, subject, weight), other = astuple(misread.cause), misread.numbers.choice(choice.names)

    def cause(words: str, share: float) -> Cause:
        return Cause(code, words if code == "wrong-length" else subject, weight * share)

    if is_first:
        everywhere = cause("the working", 0.5 if code == "wrong-length" else 1)
        yield Slip(everywhere, other, other.equations)
    if not choice.names:
        return
    yield Slip(cause(EQUATION, 0.8), choice, other.equations, source=other)
    if not misread.is_length:
        return
    loads = [load for load in figure.loads if not load.is_piece]
    scopes = [(under(load), load.cases) for load in loads]
    scopes += [("the displacements under the loads", tuple(range(choice.loads)))] * (len(loads) > 1)
    scopes += [(FLEXIBILITY, tuple(range(choice.loads, len(choice.columns))))]
    right, wrong = total(choice.bending), total(other.bending)
    for words, columns in scopes:
        equations = [row.copy() for row in choice.equations]
        for row, old, new in zip(equations, right, wrong, strict=True):
            for column in columns:
                row[column] += new[column] - old[column]
        yield Slip(cause(words, 0.3 if code == "unconverted" else 1), choice, equations)


def load_slips(figure: Figure, choice: Choice) -> Iterator[Slip]:
    """A load that is missing, or turned round, in every step."""
    count = choice.loads
    for load in figure.loads:
        if len(load.cases) < count or figure.terms.laws:
            for code, size, weight in (("load-omitted", 0.0, 4), ("load-reversed", -1.0, 2)):
                sizes = [size if case in load.cases else 1.0 for case in range(count)]
                cause = Cause(code, load.words, weight * (0.6 if load.is_piece else 1))
                yield Slip(cause, choice, choice.equations, sizes)
