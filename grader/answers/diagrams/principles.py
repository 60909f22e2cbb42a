"""What a student is told about a wrong feature: its place and the principle, never its value."""

from collections.abc import Iterable, Mapping

from grader.answers.base import Fault
from grader.answers.diagrams import comparison as features
from grader.answers.diagrams.comparison import Feature
from grader.answers.diagrams.text import Members, Segment

WHOLE_FAULTS = {
    "upside-down": "The whole diagram has the opposite sign. Check the sign convention.",
    "mirrored": "This is the diagram with left and right exchanged. Check which end is which.",
    "wrong-side": (
        "Most ordinates are missing, zero or on the wrong side of the axis. Find the reactions, "
        "and work along from one end."
    ),
}
SLOPE_AND_SHEAR = "slope-and-shear"
SLOPE_WORDS = (
    "In {place}, the slope of your moment diagram disagrees with your own shear: $V = dM/dx$."
)

_NAMES = {"V": "shear", "M": "moment", "N": "axial force"}
_CAUSES = {
    "V": "a force across the beam, a reaction included",
    "M": "a couple, or another member",
    "N": "a force along the member",
}
_SHAPES = {
    "V": "The slope of the shear is the load, so the shear is constant where there is none.",
    "M": "The slope of the moment is the shear, so it is straight where the shear is constant, "
    "and bulges positive where the shear falls.",
    "N": "The axial force changes only where a load acts along the member.",
}
_PEAKS = {"V": "the load", "M": "the shear", "N": "the load along the member"}
_CHANGES = {
    "V": "Add up the forces across the beam to one side of it.",
    "M": "Between two points the moment changes by the area under the shear diagram.",
    "N": "Add up the forces along the member to one side of it.",
}
_ZEROS = {
    "pinned": "The moment is zero at a pinned end, unless a couple acts there.",
    "hinge": "A hinge carries no moment.",
    "free": "Nothing acts on a free end but the loads that are applied to it.",
}


_FIXED = "At a fixed end it is as large as the support's couple, and hogging is negative."


def stretch_name(segment: Segment) -> str:
    """The same in a mirror image, so that the class report counts the stretch once."""
    return "".join(sorted(segment))


def faults_of(
    found: Iterable[Feature], component: str, members: Members, joints: Mapping[str, str]
) -> tuple[Fault, ...]:
    """One for each wrong feature. A principle is stated the first time only."""
    faults: dict[tuple[str, str], Fault] = {}
    stated = set()
    for feature in (feature for feature in found if not feature.is_right):
        place, joint = f"${feature.place}$", joints.get(feature.place, "")
        if sum(feature.place in member for member in members) > 1:
            place += f" in ${''.join(feature.segment)}$"
        request, principle = _words(feature, component, place, joint)
        words = request if principle in stated else f"{request} {principle}".strip()
        is_stretch = feature.place == "".join(feature.segment)
        name = stretch_name(feature.segment) if is_stretch else feature.place
        faults.setdefault((feature.code, place), Fault(feature.code, name, words))
        stated.add(principle)
    return tuple(faults.values())


def _words(feature: Feature, component: str, place: str, joint: str) -> tuple[str, str]:
    name, cause, change = _NAMES[component], _CAUSES[component], _CHANGES[component]
    is_ruled = feature.code == features.ZERO_ORDINATE and (component == "M" or joint == "free")
    rule = _FIXED if (component, joint) == ("M", "fixed") else _ZEROS.get(joint * is_ruled, change)
    ordinate = f"{'Give the value of' if feature.is_blank else 'Check'} the {name} at {place}."
    shape = f"Check the shape in {place}."
    if feature.is_blank:
        shape = f"Give the shape in {place}, and for a curve the way that it bulges."
    level = _PEAKS[component]
    return {
        features.ORDINATE: (ordinate, rule),
        features.ZERO_ORDINATE: (ordinate, rule),
        features.JUMP: (
            f"Check both sides of {place}.",
            f"The {name} jumps under {cause}, by its size.",
        ),
        features.FALSE_JUMP: (
            f"Check your jump at {place}.",
            f"The {name} jumps only under {cause}.",
        ),
        features.SHAPE: (shape, _SHAPES[component]),
        features.PEAK: (f"Check for a peak in {place}, and its value.", change),
        features.PEAK_PLACE: (f"A peak in {place} lies where {level} is zero.", ""),
        features.FALSE_PEAK: (f"A peak within {place} needs {level} to be zero there.", ""),
        features.CROSSING: (f"Check where the {name} passes through zero in {place}.", ""),
        features.FALSE_CROSSING: (
            f"You have more zero crossings in {place} than the {name} has.",
            "",
        ),
    }[feature.code]
