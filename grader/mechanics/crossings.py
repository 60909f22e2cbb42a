"""Beams that rest on one another."""

from grader.mechanics.model import LinkType, Structure


def has_only_contacts_between_levels(structure: Structure) -> bool:
    """Whether each beam is level and each link a contact, so that no height bears on a result."""
    point = structure.point
    return all(link.type is LinkType.CONTACT for link in structure.links) and all(
        point[segment.start].y == point[segment.end].y for segment in structure.segments
    )
