"""A straight bar that is loaded only along its axis, and so has no shear or bending."""

from dataclasses import replace

from grader.mechanics.loads import BeamTemperature, Distributed, Force
from grader.mechanics.model import Structure, SupportType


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


def noun_for(structure: Structure) -> str:
    """Of a structure that has one member."""
    return "bar" if is_bar(structure) else "beam"


def is_bar_with_fixed_ends(structure: Structure) -> bool:
    """Its degree then counts moments that a textbook on bars leaves out."""
    holds = [support.reactions for support in structure.beam_supports]
    along = "Fx" if len({point.y for point in structure.points}) == 1 else "Fy"
    # Two restraints across it only keep it in place, as one wall does.
    across = [name for own in holds for name in own if name != along]
    return "M" in across and len(across) > 2 and is_bar(structure)


def needs_no_rigidity(structure: Structure) -> bool:
    """Whether no choice of redundants bends it either."""
    return (
        structure.stretches
        and len(structure.beam_supports) <= 2
        and not is_bar_with_fixed_ends(structure)
        and is_bar(structure)
    )


def with_walls(structure: Structure) -> Structure:
    """A bar between two walls has one redundant, so its fixed ends are solved as pins."""
    ends = structure.beam_supports
    if not (
        structure.stretches
        and is_bar_with_fixed_ends(structure)
        and len(ends) == 2
        and len(structure.bodies) == 1
        and not structure.hinges
        and all(end.type in (SupportType.FIXED, SupportType.PIN) for end in ends)
    ):
        return structure
    supports = (
        replace(s, type=SupportType.PIN, wall=True)
        if s in ends and s.type is SupportType.FIXED
        else s
        for s in structure.supports
    )
    return replace(structure, supports=tuple(supports))
