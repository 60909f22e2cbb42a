"""The quantities of a structure, parsed from their names. docs/structures.md lists the names."""

import re
from dataclasses import dataclass, replace
from enum import Enum
from functools import partial
from itertools import pairwise
from typing import NoReturn

from grader.errors import InputError, listed, suggestion
from grader.expressions import dimensions as dim
from grader.expressions.dimensions import Dimension
from grader.mechanics.model import Segment, Structure

DIMENSIONS = {
    "Fx": dim.FORCE, "Fy": dim.FORCE, "N": dim.FORCE, "V": dim.FORCE, "force": dim.FORCE,
    "M": dim.MOMENT, "u": dim.LENGTH, "v": dim.LENGTH, "slope": dim.RATIO, "stress": dim.STRESS,
    "shortening": dim.LENGTH, "x": dim.LENGTH, "degree": dim.RATIO, "R": dim.FORCE,
}  # fmt: skip
FREE_BODY = "free-body"
_AT_A_SECTION = {"moment": "M", "shear": "V", "axial": "N", "slope": "slope"}
_OTHER_WORDS = {
    "v": "shear v", "n": "axial", "deflection": "v", "delta": "v", "y": "v", "w": "v",
    "displacement": "u v", "rotation": "slope", "theta": "slope", "reaction": "Fy Fx M",
    "r": "Fy", "ry": "Fy", "fy": "Fy", "rx": "Fx", "fx": "Fx", "h": "Fx", "m": "M moment",
}  # fmt: skip
_CONSTANTS = {
    "V": dim.FORCE,
    "M": dim.MOMENT,
    "slope": dim.RIGIDITY,
    "v": dim.RIGIDITY * dim.LENGTH,
}
_EXTREME = re.compile(r"(V|M|slope|v|N|stress)\.(max|min|largest)(\.x)?")
_EXAMPLES = "A.Fy, B.v, A-B.M, B.moment, M.max, v.largest.x, inflection.1, shortening, degree"


class Nature(Enum):
    """The way in which a quantity is found, which decides where it can be asked for."""

    DIRECT = "one value, with a formula"
    SEARCHED = "one value, whose place along a beam depends on the numbers"
    CURVE = "a function of x, or its drawing"
    DESIGNED = "a size that meets a condition"


class QuantityKind(Enum):
    REACTION = "reaction", Nature.DIRECT
    MOVEMENT = "movement", Nature.DIRECT
    LINK = "link", Nature.DIRECT
    SECTION = "section", Nature.DIRECT
    SHORTENING = "shortening", Nature.DIRECT
    DEGREE = "degree", Nature.DIRECT
    CONSTANT = "constant", Nature.DIRECT
    EXTREME = "extreme", Nature.SEARCHED
    INFLECTION = "inflection", Nature.SEARCHED
    FUNCTION = "function", Nature.CURVE
    DIAGRAM = "diagram", Nature.CURVE
    DRAWING = "drawing", Nature.CURVE
    SIZE = "size", Nature.DESIGNED


@dataclass(frozen=True)
class QuantityRef:
    """A quantity's name, taken apart."""

    key: str
    kind: QuantityKind
    component: str
    subject: str = ""
    """The point or link that it is about, or the stretch, such as A-C, if one was named."""
    segments: tuple[Segment, ...] = ()
    which: str = ""
    """max, min or largest; an inflection point's number; a section's side."""
    wants_place: bool = False
    measures: Dimension | None = None
    """The dimension of a designed size."""

    @property
    def nature(self) -> Nature:
        return self.kind.value[1]

    @property
    def is_magnitude(self) -> bool:
        return self.which == "largest" and not self.wants_place

    @property
    def turns_in_a_mirror(self) -> bool:
        """Whether its sign changes when left and right change places."""
        if self.wants_place or self.which == "largest":
            return False
        is_reaction_moment = (self.kind, self.component) == (QuantityKind.REACTION, "M")
        return is_reaction_moment or self.component in ("Fx", "u", "slope", "V")

    @property
    def dimension(self) -> Dimension:
        if self.kind is QuantityKind.CONSTANT:
            return _CONSTANTS[self.component]
        return self.measures or DIMENSIONS["x" if self.wants_place else self.component]


def parse_quantity_name(structure: Structure, key: str) -> QuantityRef:
    subject, _, rest = key.partition(".")
    if key == f"{FREE_BODY}.draw":
        return QuantityRef(key, QuantityKind.DRAWING, FREE_BODY, measures=dim.FORCE)
    if "-" in subject:
        segments = _stretch(structure, subject)
        function, _, more = rest.partition(".")
        if rest in ("V", "M", "slope", "v", "N") or (more == "constant" and function in _CONSTANTS):
            if [subject] != (runs := _unbroken_runs(structure, segments)):
                raise InputError(
                    f"'{key}': a function of x is asked for a stretch along which nothing changes, "
                    f"named in the beam's direction. Choose from {listed(runs, 'or')}."
                )
            kind = QuantityKind.CONSTANT if more else QuantityKind.FUNCTION
            # Its segments have one formula, so the first one's result serves.
            return QuantityRef(f"{segments[0].name}.{rest}", kind, function, subject, segments)
        return _over_segments(structure, key, rest, subject, segments) or _unknown(key)
    if whole := _over_segments(structure, key, key, "", structure.segments):
        return whole
    if key == "degree":
        return QuantityRef(key, QuantityKind.DEGREE, "degree")
    if subject in structure.link and rest in ("N", "stress"):
        if rest == "stress" and structure.link[subject].area is None:
            raise InputError(f"'{key}' needs the link's area. Give the link an 'A'.")
        return QuantityRef(key, QuantityKind.LINK, rest, subject)
    if subject in structure.point:
        return _at_point(structure, key, subject, rest)
    if rest and subject not in (*structure.link, *DIMENSIONS.keys() - {"R"}, "inflection"):
        hint = suggestion(subject, [*structure.point, *structure.link])
        raise InputError(f"in '{key}', '{subject}' is not a point or a link. {hint}")
    return _unknown(key)


def _unknown(key: str) -> NoReturn:
    raise InputError(f"'{key}' is not a quantity. Write one like these: {_EXAMPLES}.")


def _stretch(structure: Structure, name: str) -> tuple[Segment, ...]:
    first, _, last = name.partition("-")
    beam = structure.beam_through(first, last)
    if beam is None or first == last:
        known = suggestion(name, (segment.name for segment in structure.segments))
        raise InputError(f"'{name}' is not a stretch of one beam. {known}")
    return beam.between(first, last)


def _unbroken_runs(structure: Structure, segments: tuple[Segment, ...]) -> list[str]:
    """The names of the stretches whose inner points only mark a place."""
    ends = [segments[0].start]
    for before, after in pairwise(segments):
        point = before.end
        if (
            point in (*structure.held, *structure.hinges)
            or any(point in load.points for load in structure.loads)
            or len(structure.touching(point)) > 2
            or replace(before, start=after.start, end=after.end) != after
        ):
            ends.append(point)
    return [f"{start}-{end}" for start, end in pairwise([*ends, segments[-1].end])]


def _over_segments(
    structure: Structure, key: str, name: str, subject: str, segments: tuple[Segment, ...]
) -> QuantityRef | None:
    over = partial(QuantityRef, key, subject=subject, segments=segments)
    if found := _EXTREME.fullmatch(name):
        ref = over(QuantityKind.EXTREME, found[1], which=found[2], wants_place=bool(found[3]))
    elif found := re.fullmatch(r"inflection\.([1-9][0-9]?)", name):
        ref = over(QuantityKind.INFLECTION, "x", which=found[1], wants_place=True)
    elif found := re.fullmatch(r"([VMv])\.diagram", name):
        ref = over(QuantityKind.DIAGRAM, found[1])
    elif found := re.fullmatch(r"([VMN])\.draw", name):
        return over(QuantityKind.DRAWING, found[1])
    elif found := re.fullmatch(r"shortening(?:\.(force|stress))?", name):
        ref = over(QuantityKind.SHORTENING, found[1] or "shortening")
    else:
        return None
    if (
        not subject
        and len(structure.beams) > 1
        and (ref.wants_place or ref.kind is not QuantityKind.EXTREME)
    ):
        options = listed((f"{beam.name}.{key}" for beam in structure.beams), "or")
        whole = ""
        if ref.kind is QuantityKind.DIAGRAM and (own := ref.component) != "v":
            whole = f" For all of them at once, ask for {own}.ordinates or {own}.draw."
        raise InputError(f"'{key}' needs to say which beam: {options}.{whole}")
    if ref.kind is QuantityKind.EXTREME and ref.component == "stress":
        if ref.which != "largest":
            raise InputError(f"'{key}': a bending stress is a magnitude. Ask for stress.largest.")
        _need_section(ref, "'S', 'I' and 'depth', or a 'shape'", "modulus")
    elif ref.kind is QuantityKind.SHORTENING and ref.component != "shortening":
        uniform = len({segment.section for segment in segments}) == 1
        if ref.component == "stress" and uniform:
            _need_section(ref, "'I'", "inertia")
        else:
            _need_section(ref, "'I' and 'A'", "inertia", "area")
    return ref


def _need_section(ref: QuantityRef, keys: str, *properties: str) -> None:
    for segment in ref.segments:
        if any(getattr(segment.section, name) is None for name in properties):
            raise InputError(
                f"'{ref.key}' needs the cross-section of {segment.name}. Give its beam a "
                f"'section' with {keys}."
            )


def _at_point(structure: Structure, key: str, point: str, name: str) -> QuantityRef:
    if name == "R" and point in structure.support and not structure.support[point].is_sloping:
        if structure.support[point].angle is not None and not structure.support[point].is_on_wall:
            return _at_point(structure, f"{point}.Fy", point, "Fy")  # Its slope is level.
        raise InputError(f"'{key}' is for a roller on a slope. Ask for {point}.Fx or {point}.Fy.")
    if name in ("Fx", "Fy", "M", "R"):
        if point not in structure.support:
            hint = f" The bending moment there is {point}.moment." if name == "M" else ""
            raise InputError(f"'{key}' is a reaction, but there is no support at {point}.{hint}")
        return QuantityRef(key, QuantityKind.REACTION, name, point)
    touching = structure.touching(point)
    if not touching and point not in structure.link_ends:
        raise InputError(f"'{key}': no beam runs through {point}. Add it to a beam's 'through'.")
    has_one_slope = len(touching) == 1 or (touching and point not in structure.hinges)
    if name in ("u", "v") or (name == "slope" and has_one_slope):
        return QuantityRef(key, QuantityKind.MOVEMENT, name, point)
    what, _, side = name.partition(".")
    if meant := _OTHER_WORDS.get(what.lower()):
        options = listed((f"{point}.{word}" for word in meant.split()), "or")
        raise InputError(f"'{key}' is not a quantity. Write {options}.")
    if what not in _AT_A_SECTION or not touching:
        _unknown(key)
    sides = {segment.other_end(point): segment for segment in touching}
    if side and side != point and (beam := structure.beam_through(point, side)):
        sides[side] = next(s for s in beam.between(point, side) if s in touching)
    if side and side not in sides:
        options = listed((f"{point}.{what}.{other}" for other in sides), "or")
        raise InputError(f"'{key}': name the side by a point along the beam: {options}.")
    chosen = (sides[side],) if side else touching
    return QuantityRef(key, QuantityKind.SECTION, _AT_A_SECTION[what], point, chosen, side)
