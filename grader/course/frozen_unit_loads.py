"""The unit-load method on a determinate structure, as a release stores it: formulas as text."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Moment:
    """A bending moment in one stretch, as a function of its beam's x."""

    step: str
    """Empty if it is not asked for."""
    formula: str


@dataclass(frozen=True)
class BentStretch:
    beam: int
    start: str
    end: str
    beam_length: str
    corners: tuple[str, str]
    """The name of each end at which the shear can jump without a load; otherwise empty."""
    flexibility: str
    curvature: str
    """That of a temperature difference."""
    moment: Moment
    """Under the real loads."""


@dataclass(frozen=True)
class WorkTerm:
    """One stretch's, link's or support's share of a movement."""

    step: str
    value: str
    stretch: int | None = None
    """If it comes from bending."""
    moment: Moment | None = None
    """There, under the unit load."""


@dataclass(frozen=True)
class UnitLoadCase:
    part: str
    is_rotation: bool
    positive: str
    terms: tuple[WorkTerm, ...]


@dataclass(frozen=True)
class FrozenUnitLoads:
    stretches: tuple[BentStretch, ...]
    cases: tuple[UnitLoadCase, ...]
