"""Names that working commonly has although the problem does not, each with its formula."""

import re
from collections.abc import Collection, Iterator

from grader.bank.steps.freezing import Freezer
from grader.expressions.printer import to_text
from grader.expressions.tree import Symbol, symbols_in
from grader.mechanics.loads import BeamTemperature, LinkTemperature
from grader.mechanics.model import Structure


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
    taken = {force.name.replace("_", "").lower() for force in freezer.forces}
    for force in freezer.forces:
        point, _, component = force.key.partition(".")
        if component in ("Fx", "Fy"):
            axis = component[1]
            names = f"{point}_{axis}", f"R_{point}{axis}", f"{'HV'[axis == 'y']}_{point}"
            yield from ((n, force.name) for n in names if n.replace("_", "").lower() not in taken)


def zero_moments(freezer: Freezer, taken: Collection[str]) -> Iterator[tuple[str, str]]:
    """At a hinge or an end that turns freely, which the three-moment equation names."""
    context, structure = freezer.context, freezer.context.structure
    used = {*taken, *(force.name for force in freezer.forces)}
    for point in (point.name for point in structure.points):
        turns = point in structure.hinges or len(structure.touching(point)) == 1
        is_turned = f"{point}.M" in context.restraints or point in structure.jumps("M")
        if turns and not is_turned and f"M_{point}" not in used:
            yield f"M_{point}", "0"
