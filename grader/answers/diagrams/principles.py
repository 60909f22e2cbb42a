"""What a student is told about a wrong feature: its place and the principle, never its value."""

from grader.answers.diagrams import comparison as features
from grader.answers.diagrams.comparison import Feature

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
    "In {place}, the slope of your moment diagram disagrees with your own shear: V = dM/dx."
)

_NAMES = {"V": "shear", "M": "moment", "N": "axial force"}
_CAUSES = {
    "V": "a force across the beam, a reaction included",
    "M": "a couple, or another member",
    "N": "a force along the member",
}
_SHAPES = {
    "V": "The slope of the shear is the load, so the shear is constant where there is none.",
    "M": "The slope of the moment is the shear, so it is curved only under a distributed load, "
    "and bulges with a positive value where that load acts downward.",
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


def principle(feature: Feature, component: str, joint: str) -> str:
    """`joint` is pinned, hinge or free for such a point, and otherwise empty."""
    name, place, cause = _NAMES[component], f"${feature.place}$", _CAUSES[component]
    is_ruled = feature.code == features.ZERO_ORDINATE and (component == "M" or joint == "free")
    ordinate = f"Check the {name} at {place}. {_ZEROS.get(joint * is_ruled) or _CHANGES[component]}"
    return {
        features.ORDINATE: ordinate,
        features.ZERO_ORDINATE: ordinate,
        features.JUMP: f"Check both sides of {place}. The {name} jumps under {cause}, by its size.",
        features.FALSE_JUMP: f"Check your jump at {place}. The {name} jumps only under {cause}.",
        features.SHAPE: f"Check the shape in {place}. {_SHAPES[component]}",
        features.PEAK: f"Check for a peak in {place}, and its value. {_CHANGES[component]}",
        features.PEAK_PLACE: f"A peak in {place} lies where {_PEAKS[component]} is zero.",
        features.FALSE_PEAK: f"A peak within {place} needs {_PEAKS[component]} to be zero there.",
        features.CROSSING: f"Check where the {name} passes through zero in {place}.",
        features.FALSE_CROSSING: f"You have more zero crossings in {place} than the {name} has.",
    }[feature.code]
