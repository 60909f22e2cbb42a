"""Textbooks' names for the sizes and forces of members and springs, which only steps may use."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from grader.expressions.printer import to_text
from grader.expressions.reading.usual_names import EITHER_SIGN
from grader.expressions.tree import Formula, Symbol, substitute, symbols_in
from grader.mechanics.layout import Layout
from grader.mechanics.model import Link, LinkType

Names = Iterator[tuple[str, str]]
"""A name that comes with two meanings is dropped later, as `L_rod` is beside two unlike rods."""
_SUBSCRIPTS = {
    LinkType.ROD: ("rod", "r", "tie", "hanger"),
    LinkType.CABLE: ("cable", "c", "wire"),
    LinkType.SPRING: ("spring", "s", "sp"),
    LinkType.CONTACT: (),
}
_UNKNOWN = "unknown_size"
"""The meaning of a size that the problem does not give, so that no other member's stands in."""


def size_names(layout: Layout, stiffness: str) -> Names:
    """k, L_rod, A_BC, EI_AB and the like. `stiffness` has the letters for a spring's."""
    structure = layout.structure
    own: tuple[str, ...]
    for support in structure.supports:
        if support.k is not None:
            yield (
                _named(stiffness, ("", support.at, *_SUBSCRIPTS[LinkType.SPRING])),
                to_text(support.k),
            )
        if support.k_rotation is not None:
            own = ("", support.at, "r", "R", "theta", "rot")
            yield _named(stiffness, own), to_text(support.k_rotation)
    for link in structure.links:
        own = _subscripts(link)
        if link.k is not None:
            yield _named(stiffness, ("", *own)), to_text(link.k)
        elif link.axial_rigidity is not None:
            yield _named("L", own), to_text(layout.present(layout.distance(*link.ends)))
            yield from _factors(layout, "A", ("", *own), link.axial_rigidity, link.area)
    for beam in structure.beams:
        held = [point for point in beam.through if point in structure.support]
        for ends in dict.fromkeys(
            [*pairwise(beam.through), *pairwise(held), (beam.start, beam.end)]
        ):
            first, last = map(beam.through.index, ends)
            own = ("".join(ends), "".join(reversed(ends)), "", "b", "beam")
            for segment in beam.segments[first:last]:
                section = segment.section
                if segment.rigidity is not None:
                    yield from _factors(layout, "I", own, segment.rigidity, section.inertia)
                if segment.axial_rigidity is not None:
                    yield from _factors(layout, "A", own, segment.axial_rigidity, section.area)
        yield "L_beam", to_text(layout.present(layout.length(beam)))


def _factors(
    layout: Layout, letter: str, subscripts: Sequence[str], rigidity: Formula, size: Formula | None
) -> Names:
    """A rigidity, its modulus and its I or A."""
    # A bare EI beside a rigidity of 2EI is the product, or else has two meanings.
    whole = [own for own in subscripts if own or letter == "A"]
    yield _named("EI" if letter == "I" else "EA AE", whole), to_text(rigidity)
    if (product := f"E{letter}") in symbols_in(rigidity):
        own = [name for name in subscripts if name]
        yield _named(letter, own), to_text(substitute(rigidity, {product: Symbol(letter)}))
        yield _named("E", subscripts), "E"
        return
    moduli = [name for name in symbols_in(rigidity) if re.fullmatch(r"E(_\w+|\d)?", name)]
    if size is None and len(moduli) == 1:
        size = layout.present(layout.ratio(rigidity) / layout.ratio(Symbol(moduli[0])))
    modulus = size and layout.present(layout.ratio(rigidity) / layout.ratio(size))
    yield _named(letter, subscripts), to_text(size) if size else _UNKNOWN
    yield _named("E", subscripts), to_text(modulus) if modulus else _UNKNOWN


def link_force_names(layout: Layout, name: str, key: str, sign: int) -> Names:
    """F_rod and F_spring, for the force of this name, which is `sign` times the solver's."""
    structure, (subject, _, component) = layout.structure, key.partition(".")
    if component == "N" and subject in structure.link:
        link = structure.link[subject]
        if sum(other.type is link.type for other in structure.links) == 1:
            stems = "F" if link.type is LinkType.SPRING else "F T N"
            own = [word for word in _SUBSCRIPTS[link.type] if word[2:]]
            yield _named(stems, own), EITHER_SIGN * (sign < 0) + name
        for anchor, end in (link.ends, link.ends[::-1]):
            across, up = layout.offset(end, anchor)
            is_alone = sum(anchor in other.ends for other in structure.links) == 1
            if anchor not in structure.on_beams and is_alone and up and not across:
                # The support of a vertical link takes its force, and nothing else.
                is_alike = layout.field.sign(up) == sign
                yield f"R_{anchor} V_{anchor} {anchor}_y", EITHER_SIGN * (not is_alike) + name
    elif component == "Fy" and structure.support[subject].k is not None:
        yield _named("F R", (*_SUBSCRIPTS[LinkType.SPRING], f"s{subject}")), name
        yield f"F F_{subject}", name


def _subscripts(link: Link) -> tuple[str, ...]:
    return ("".join(link.ends), "".join(reversed(link.ends)), *_SUBSCRIPTS[link.type])


def _named(stems: str, subscripts: Sequence[str]) -> str:
    return " ".join(f"{stem}_{own}".rstrip("_") for stem in stems.split() for own in subscripts)
