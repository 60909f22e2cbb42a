"""Which stiffnesses a figure letters beside their members. Words must give the others."""

from grader.expressions.tree import Formula, Product, Symbol, walk
from grader.mechanics.model import Link, LinkType, Structure


def has_one_rigidity(structure: Structure) -> bool:
    """Whether all its members bend alike and none stretches, so that none is lettered."""
    is_plain = not any(segment.rigid for segment in structure.segments) and not structure.stretches
    return is_plain and len(structure.rigidities) == 1


def lettered_stiffness(link: Link) -> Formula | None:
    """One that is built from a diameter and a length is left to the statement."""
    size = link.axial_rigidity or link.k
    if size is None or link.type is LinkType.SPRING:
        return size
    return size if all(isinstance(node, Symbol | Product) for node in walk(size)) else None
