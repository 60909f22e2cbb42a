"""A straight bar that is loaded only along its axis, and so has no shear or bending."""

from grader.mechanics.loads import BeamTemperature, Distributed, Force
from grader.mechanics.model import Structure


def is_bar(structure: Structure) -> bool:
    if not structure.loads:
        return False
    if len({point.y for point in structure.points}) == 1:
        along = ("left", "right")
    elif len({point.x for point in structure.points}) == 1:
        along = ("up", "down")
    else:
        return False
    is_pushed_across = any(
        support.is_sloping or (support.settlement is not None and "up" not in along)
        for support in structure.supports
    )
    return not is_pushed_across and all(
        isinstance(load, BeamTemperature)
        or (isinstance(load, Force | Distributed) and load.direction in along)
        for load in structure.loads
    )


def is_bar_with_fixed_ends(structure: Structure) -> bool:
    """Its degree then counts moments that a textbook on bars leaves out."""
    holds = [support.reactions for support in structure.supports]
    return len(holds) > 1 and any("M" in own for own in holds) and is_bar(structure)
