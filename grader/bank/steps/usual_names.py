"""Names that working commonly has although the problem does not, each with its formula."""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from itertools import pairwise

from grader.bank.steps.freezing import Freezer
from grader.bank.steps.member_names import link_force_names
from grader.expressions.printer import to_text
from grader.expressions.reading.usual_names import EITHER_SIGN, Pairs, only_free
from grader.expressions.tree import ZERO, Symbol, symbols_in
from grader.mechanics.layout import Layout
from grader.mechanics.loads import BeamTemperature, Distributed, Force, LinkTemperature
from grader.mechanics.model import LinkType, Structure


def section_names(structure: Structure, symbols: Collection[str]) -> Iterator[tuple[str, str]]:
    """I and A, where the problem gives one section by its sizes."""
    axial = [link.axial_rigidity for link in structure.links]
    axial += [segment.axial_rigidity for segment in structure.segments]
    rigidities = {
        "I": set(structure.rigidities),
        "A": {size for size in axial if size},
    }
    for name, found in rigidities.items():
        is_free = all(not symbol.removeprefix("E").startswith(name) for symbol in symbols)
        if is_free and len(found) == 1 and "E" in symbols_in(*found):
            yield name, to_text(found.pop() / Symbol("E"))


def rigidity_names(structure: Structure) -> Iterator[tuple[str, str]]:
    """EI for E_b I_b, where the structure has no other."""
    sizes = [to_text(size) for size in {*structure.rigidities} if size]
    if len(sizes) == 1 and re.fullmatch(r"[EI]\w*\*[EI]\w*", sizes[0]):
        yield "EI", sizes[0]


def temperature_names(structure: Structure, symbols: Collection[str]) -> Iterator[tuple[str, str]]:
    """ΔT and dT, where there is one rise of temperature and so nothing else that they can mean."""
    loads = [load for load in structure.loads if load.is_thermal]
    changes = {
        load.change if isinstance(load, BeamTemperature | LinkTemperature) else None
        for load in loads
    }
    if len(changes) == 1 and isinstance(change := changes.pop(), Symbol):
        if not any(re.match("[Dd]elta_?[Tt]", name) for name in symbols):
            yield "DeltaT", change.name
        if {"d", "dT", "d_T"}.isdisjoint(symbols):
            yield "dT", change.name


def reaction_names(freezer: Freezer) -> Iterator[tuple[str, str]]:
    """B_y and V_B for the sheet's R_B. They only say which force is meant, and not its sense."""
    own = [force.name for force in freezer.forces]
    plain = ((names, name.removeprefix(EITHER_SIGN)) for names, name in step_aliases(freezer))
    for names, name in free_names(plain, own):
        yield from ((alias, name) for alias in names.split())


def step_aliases(freezer: Freezer) -> Iterator[tuple[str, str]]:
    layout, asked = freezer.context.layout, [target.key for target in freezer.targets]
    for force in freezer.forces:
        yield from force_aliases(layout, force.name, force.key, force.sign, asked)
        yield from link_force_names(layout, force.name, force.key, force.sign)


def load_names(structure: Structure) -> Iterator[tuple[str, str]]:
    """w for q, or q for w, where that symbol is the intensity of every distributed load."""
    loads = [load for load in structure.loads if isinstance(load, Distributed)]
    sizes = {size for load in loads for size in (load.size, load.end_size or ZERO)} - {ZERO}
    if len(sizes) == 1 and (found := re.fullmatch(r"([qw])(_?0)?", to_text(sizes.pop()))):
        other = "w" if found[1] == "q" else "q"
        yield f"{other}_0 {other}" if found[2] else other, found[0]


@lru_cache(maxsize=1024)
def length_names(layout: Layout) -> tuple[tuple[str, str], ...]:
    """L_AB for a segment, a span between supports or a whole beam."""
    names = []
    for beam, axis in layout.axes.items():
        held = [point for point in beam.through if point in layout.structure.support]
        ends = (beam.through[0], beam.through[-1])
        for start, end in dict.fromkeys([*pairwise(beam.through), *pairwise(held), ends]):
            length = to_text(layout.present(axis.distance[end] - axis.distance[start]))
            names.append((f"L_{start}{end} L_{end}{start}", length))
    return tuple(names)


def force_aliases(
    layout: Layout, name: str, key: str, sign: int, asked: Collection[str]
) -> Iterator[tuple[str, str]]:
    """For the force of this name, which is `sign` times the solver's. `asked` are the parts' keys.

    R, H, V and M have no sense of their own, so they take the sheet's. An x or a y has one.
    """
    structure, (point, _, component) = layout.structure, key.partition(".")
    along_axis = name if sign > 0 else EITHER_SIGN + name
    if component in ("Fx", "Fy"):
        axis = component[1]
        yield f"{point}_{axis} R_{point}{axis} F_{point}{axis} R_{axis}{point}", along_axis
        yield "{0}_{1} R_{0}{1}".format(point, "hv"[axis == "y"]), name
    if component == "Fy" and not structure.support[point].is_sloping:
        yield f"R_{point}", name
        yield f"V_{point}", EITHER_SIGN * _may_be_a_shear(layout, point, sign, asked) + name
    elif component == "Fx":
        is_alone = structure.support[point].reactions == ("Fx",)
        yield f"H_{point}" + f" R_{point}" * is_alone, name
    elif component == "R":
        yield f"R_{point} N_{point}", name
    elif component == "M":
        yield f"M_{point}", name
    elif component == "N" and point in structure.link:
        link = structure.link[point]
        ends = "".join(link.ends), "".join(reversed(link.ends))
        yield " ".join(f"{stem}_{own}" for stem in "FTN" for own in ends), along_axis
        if link.type is LinkType.SPRING and len(structure.links) == 1:
            yield "F_s F_sp", name


def _may_be_a_shear(layout: Layout, point: str, sign: int, asked: Collection[str]) -> bool:
    """Whether the problem speaks of shear, and that at the point is not the reaction itself."""
    segment, *others = layout.structure.touching(point) or (None,)
    if not segment or others or not any({"V", "shear"} & {*key.split(".")} for key in asked):
        return False  # Over an inner support the shear has two values, and so no one name.
    across, up = layout.axis(segment).direction
    is_left_end = segment.start == point and layout.field.sign(across) == 1 and not up
    is_loaded = any(isinstance(own, Force) and own.at == point for own in layout.structure.loads)
    return is_loaded or sign < 0 or not is_left_end


def bare_letters(names: Collection[str]) -> Iterator[tuple[str, str]]:
    """M for M_A, if no other of these forces has that letter."""
    stems = [name.partition("_")[0] for name in names]
    for name, stem in zip(names, stems, strict=True):
        if stem in ("R", "M", "H", "T", "F") and stem != name and stems.count(stem) == 1:
            yield stem, name


def free_names(usual: Iterable[tuple[str, str]], taken: Iterable[str]) -> Pairs:
    """A part v_B does not take V_B, but a symbol W takes w, as its case would be forgiven."""
    plain = {name.replace("_", "") for name in taken}
    plain |= {name.swapcase() for name in plain if len(name) == 1}
    return only_free(usual, lambda name: name.replace("_", "") in plain)


def zero_moments(freezer: Freezer, taken: Collection[str]) -> Iterator[tuple[str, str]]:
    """At a hinge or an end that turns freely, which the three-moment equation names."""
    context, structure = freezer.context, freezer.context.structure
    used = {*taken, *(force.name for force in freezer.forces)}
    for point in (point.name for point in structure.points):
        turns = point in structure.hinges or len(structure.touching(point)) == 1
        is_turned = f"{point}.M" in context.restraints or point in structure.jumps("M")
        if turns and not is_turned and f"M_{point}" not in used:
            yield f"M_{point}", "0"
