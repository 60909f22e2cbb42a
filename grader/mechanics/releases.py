"""A structure with hinges or sliding joints put in where internal forces are released."""

from collections.abc import Sequence
from dataclasses import replace

from grader.errors import InputError, listed
from grader.mechanics.model import EndRelease, Structure
from grader.mechanics.quantity_ref import QuantityRef


def with_releases(structure: Structure, sections: Sequence[QuantityRef]) -> Structure:
    """`sections` are bending moments and shear forces at points."""
    for ref in sections:
        _check_section(structure, ref)
    plain = [ref for ref in sections if _is_plain_hinge(structure, ref)]
    return replace(
        structure,
        hinges=structure.hinges + tuple(ref.subject for ref in plain),
        end_releases=tuple(
            EndRelease(ref.subject, ref.segments[0].name, ref.component)
            for ref in sections
            if ref not in plain
        ),
    )


def _is_plain_hinge(structure: Structure, ref: QuantityRef) -> bool:
    """Whether the moment is the same in the only two segments at a point."""
    point = ref.subject
    support = structure.support.get(point)
    is_turned = point in structure.jumps("M") or (support and "M" in support.reactions)
    return ref.component == "M" and len(structure.touching(point)) == 2 and not is_turned


def _check_section(structure: Structure, ref: QuantityRef) -> None:
    point = ref.subject
    if ref.component == "M" and point in structure.hinges:
        raise InputError(f"the bending moment at {point} cannot be released: it has a hinge.")
    if len(ref.segments) == 1:
        return
    first, second, *others = ref.segments
    if ref.component == "M":
        is_one = _is_plain_hinge(structure, ref) and (first.end == point) != (second.end == point)
    else:
        is_inner = structure.beam_under(first) == structure.beam_under(second) and not others
        is_one = is_inner and point not in structure.held | structure.jumps("V")
    if not is_one:
        sides = listed((f"{ref.key}.{segment.other_end(point)}" for segment in ref.segments), "or")
        raise InputError(f"'{ref.key}' jumps at {point}. Name the side: {sides}.")
