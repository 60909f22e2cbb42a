"""Ranges for the symbols that the author need give none for.

A problem in symbols needs numbers only for its figure's proportions, and a stiffness on which no
answer depends needs one only for the working.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from grader.bank.files.parameters import DIMENSIONS, read_parameters
from grader.bank.files.ranges import parse_range, systems_using
from grader.course.assignment import SYSTEMS
from grader.documents import NOTHING, Entry, Fields
from grader.errors import InputError, listed
from grader.expressions import dimensions as dim
from grader.expressions.conditions import Conditions
from grader.expressions.dimensions import Dimension, MixedDimensionsError, dimension_of
from grader.expressions.tree import Call, Formula, Symbol, symbols_in, walk
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.model import Structure
from grader.mechanics.sizes import sizes_of
from grader.mechanics.transforms import tidy

_RANGES = {
    dim.LENGTH: ("2 to 6 m by 0.2", "6 to 20 ft by 1"),
    dim.FORCE: ("20 to 60 kN by 5", "5 to 15 kip by 1"),
    dim.MOMENT: ("20 to 80 kN*m by 5", "15 to 60 kip*ft by 5"),
    dim.INTENSITY: ("10 to 30 kN/m by 2", "1 to 2 kip/ft by 0.1"),
    dim.RIGIDITY: ("10 to 30 MN*m^2 by 2", "4e6 to 10e6 kip*in^2 by 1e6"),
    dim.STRESS: ("200 GPa", "29000 ksi"),
    dim.AREA: ("100 to 400 mm^2 by 50", "0.2 to 0.6 in^2 by 0.1"),
    dim.LENGTH**3: ("400e3 to 900e3 mm^3 by 50e3", "25 to 55 in^3 by 5"),
    dim.LENGTH**4: ("50e6 to 150e6 mm^4 by 10e6", "120 to 360 in^4 by 20"),
    dim.TEMPERATURE: ("10 to 60 degC by 5", "20 to 100 degF by 10"),
    dim.TEMPERATURE**-1: ("12e-6 1/degC", "6.5e-6 1/degF"),
    dim.FORCE / dim.LENGTH**3: ("10 kN/m^3", "62.4 lb/ft^3"),
    dim.RATIO: ("0.2 to 0.8 by 0.05",) * 2,
}
_SPAN = ("4 to 8 m by 0.2", "13 to 26 ft by 1")
_DEPTH = ("200 to 400 mm by 20", "8 to 16 in by 1")
_MOVEMENT = ("1 to 5 mm by 1", "0.05 to 0.2 in by 0.05")
_ANGLE = ("20 to 40 deg by 5",) * 2
_STIFF = {
    dim.FORCE: ("20 to 80 MN by 5", "5000 to 18000 kip by 1000"),
    dim.MOMENT: ("4 to 12 MN*m by 1", "3000 to 9000 kip*ft by 1000"),
    dim.INTENSITY: ("400 to 2000 kN/m by 100", "2 to 12 kip/in by 1"),
}
# These settle a product of two symbols, whose own dimension cannot.
_CUSTOMARY = {
    r"E(_\w+|\d*)": dim.STRESS, r"I(_\w+|\d*)": dim.LENGTH**4, r"A(_\w+|\d*)": dim.AREA,
    r"EI(_\w+|\d*)": dim.RIGIDITY, r"EA(_\w+|\d*)": dim.FORCE, r"[Labcdht](_\w+|\d*)": dim.LENGTH,
    r"(theta|phi|beta|n)(_\w+|\d*)": dim.RATIO,
}  # fmt: skip

_Use = tuple[Formula, Dimension]


@dataclass(frozen=True)
class Completed:
    parameters: Entry
    """With a range for every symbol."""
    forms: tuple[str, ...]
    assumed: tuple[str, ...]
    """The stiffnesses whose values in a numeric variant are not the author's."""


def completed(
    found: Fields, structure: Structure | None, conditions: Conditions, forms: tuple[str, ...]
) -> Completed:
    """A given curve has no `structure` yet, so its symbols must be declared."""
    entry = found.get("parameters", replace(found["title"], value=None))
    sizes = sizes_of(structure) if structure else []
    measured = _measured([size.formula for size in sizes], conditions)
    items = {name: _by_system(item, name in measured) for name, item in entry.mapping().items()}
    items |= _in_every_system(items)
    ranged = {name: item for name, item in items.items() if _has_values(item)}
    given = read_parameters(replace(entry, value=ranged)) if ranged else {}
    if not given and "forms" not in found:
        forms = ("symbolic",)
    used = structure.symbols if structure else frozenset[str]()
    used = (used | symbols_in(*conditions.definitions.values())) - {*conditions.definitions}
    declared = {*items, *given}
    new = (name for name in sorted(used - declared) if not _is_slip(name, declared, used))
    bare = [name for name in (*items, *new) if name not in ranged]
    if "numeric" in forms:
        bare = [name for name in bare if structure and name in _only_bending(structure)]
    known = {name: parameter.dimension for name, parameter in given.items()}
    for name in bare:
        if stated := items.get(name, NOTHING).mapping().get("dimension"):
            known[name] = DIMENSIONS[stated.choice(DIMENSIONS)]
    uses = [(conditions.expand(size.formula), size.dimension) for size in sizes]
    known = _inferred(bare, uses, known | {"x": dim.LENGTH})
    offered = (s for s in SYSTEMS if all(s in parameter.ranges for parameter in given.values()))
    systems = [*offered] if given else SYSTEMS[:1]
    for name in bare:
        item = items.get(name, replace(entry, name=f"'{name}'", value=None))
        if known.get(name) not in _RANGES:
            item.fail(f"say what {name} measures, as in '{name}: {{dimension: length}}'.")
        texts = dict(zip(SYSTEMS, _typical(name, known[name], structure, conditions), strict=True))
        if "numeric" in forms:
            texts = {system: parse_range(text).texts[-1] for system, text in texts.items()}
        ranges = {system: replace(item, value=texts[system]) for system in systems or SYSTEMS}
        items[name] = replace(item, value={**item.mapping(), **ranges})
    return Completed(replace(entry, value=items), forms, tuple(bare) * ("numeric" in forms))


def _by_system(item: Entry, needs_unit: bool) -> Entry:
    """`4 to 8 m` is short for `{si: 4 to 8 m}`."""
    if not isinstance(item.value, str):
        return item
    with item.blamed():
        unit = parse_range(item.text()).unit
    if needs_unit and not unit:
        item.fail(f"{item.name} has no unit. Add one after its last number.")
    return replace(item, value={systems_using(unit)[0]: item})


def _measured(sizes: Sequence[Formula], conditions: Conditions) -> set[str]:
    """The symbols that are a size by themselves or an angle, and so are no pure number."""
    nodes = (node for own in (*sizes, *conditions.definitions.values()) for node in walk(own))
    angles = (n for n in nodes if isinstance(n, Call) and n.function in ("sin", "cos", "tan"))
    return symbols_in(*(own for own in sizes if isinstance(own, Symbol)), *angles)


def _in_every_system(items: Mapping[str, Entry]) -> dict[str, Entry]:
    """A pure number or an angle with one range has it in each system that the others have."""
    ranges = {
        name: {system: own for system, own in item.value.items() if system in SYSTEMS}
        for name, item in items.items()
        if isinstance(item.value, dict)
    }
    pure = {}
    for name, own in ranges.items():
        with suppress(InputError):  # Its reader reports that.
            if len(own) == 1 and systems_using(parse_range(own[min(own)].text()).unit)[1:]:
                pure[name] = own[min(own)]
    systems = {system for name, own in ranges.items() if name not in pure for system in own}
    changed = {}
    for name, span in pure.items() if systems else ():
        rest = {key: own for key, own in items[name].mapping().items() if key not in SYSTEMS}
        changed[name] = replace(items[name], value=dict.fromkeys(sorted(systems), span) | rest)
    return changed


def _has_values(item: Entry) -> bool:
    return isinstance(item.value, list) or not item.mapping().keys() <= {"dimension", "symbolic"}


def _is_slip(name: str, declared: Collection[str], used: Collection[str]) -> bool:
    """Such as `l` for a declared `L`, or `wL` for `w*L`. It is then reported as not declared."""
    is_product = len(name) > 1 and set(name) <= {*declared, *used}
    return is_product or name.lower() in map(str.lower, declared)


def _only_bending(structure: Structure) -> set[str]:
    rigidities = symbols_in(*structure.rigidities)
    return rigidities - symbols_in(*formulas_in(replace(structure, beams=())))


def _inferred(
    names: Sequence[str], uses: Sequence[_Use], known: dict[str, Dimension]
) -> dict[str, Dimension]:
    """Each name gets the one dimension that its uses allow, or else its customary one."""
    while pending := [name for name in names if name not in known]:
        settled = (
            (name, fitting[0])
            for name in pending
            for use in uses
            if symbols_in(use[0]) - {*known} == {name}
            and len(fitting := [d for d in _RANGES if _fits(use, known | {name: d})]) == 1
        )
        alike = (
            (name, use[1])
            for use in uses
            for name in sorted(symbols_in(use[0]).intersection(pending))
            if _fits(use, dict.fromkeys(pending, use[1]) | known)
        )
        guess = next(settled, None) or next(alike, None) or next(_customary(pending), None)
        if guess is None:
            break
        known[guess[0]] = guess[1]
    return known


def _fits(use: _Use, known: Mapping[str, Dimension]) -> bool:
    with suppress(MixedDimensionsError, KeyError):
        return dimension_of(use[0], known) == use[1]
    return False


def _customary(names: Sequence[str]) -> Iterator[tuple[str, Dimension]]:
    for pattern, dimension in _CUSTOMARY.items():
        yield from ((name, dimension) for name in names if re.fullmatch(pattern, name))


def _typical(
    name: str, dimension: Dimension, structure: Structure | None, conditions: Conditions
) -> tuple[str, ...]:
    """In each system of units."""
    if structure and dimension == dim.RATIO:
        calls = (n for n in walk(*formulas_in(structure)) if isinstance(n, Call))
        angles = symbols_in(*(call for call in calls if call.function in ("sin", "cos", "tan")))
        if name in angles | structure.angle_symbols:
            return _ANGLE
    if structure is None or name in structure.geometry(conditions):
        return _SPAN if dimension == dim.LENGTH and name[0] == "L" else _RANGES[dimension]
    sizes = (s for s in sizes_of(structure) if name in symbols_in(conditions.expand(s.formula)))
    is_positive = any(size.must_be_positive for size in sizes)
    if dimension == dim.LENGTH:
        return _DEPTH if is_positive else _MOVEMENT
    return _STIFF[dimension] if is_positive and dimension in _STIFF else _RANGES[dimension]


@lru_cache(maxsize=4096)
def symbols_left(formula: Formula, conditions: Conditions) -> set[str]:
    """Once its definitions are put in, after which a stiffness may cancel."""
    expanded = conditions.expand(formula)
    return symbols_in(formula if expanded == formula else tidy(expanded))


def needs_a_range(names: Sequence[str], what: str) -> str:
    return (
        f"{what} on {listed(names)}. Give {'them ranges' if names[1:] else 'it a range'} under "
        "'parameters', or set 'forms: [symbolic]'."
    )
