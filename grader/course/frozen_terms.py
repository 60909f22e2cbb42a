"""The terms of a problem's compatibility equations, from which marking derives single slips.

They are in the problem's own symbols, so one record serves every variant of one handedness. A
`Row` here has a formula for each of `cases`, then one for each unit redundant.
"""

from dataclasses import dataclass

from grader.course.frozen_solution import FrozenSolution, Pairs, Row


@dataclass(frozen=True)
class Case:
    """A load, or the piece of a distributed one that lies on one span or overhang."""

    words: str
    kind: str = ""
    """force, couple, uniform, ramp, varying, heat or (even) heating. A settlement has none."""
    size: str = "0"
    """Toward the left of the beam's direction, and perhaps in x. Of heat, the curvature."""
    segments: tuple[int, ...] = ()
    """Those that it lies on. A point load has one, and the x of `at`."""
    at: str = ""
    whole: str = ""
    """The words for the load that it is a piece of."""


@dataclass(frozen=True)
class Stretch:
    """A segment of a beam."""

    points: tuple[str, str]
    ends: tuple[str, str]
    """Their x."""
    beam: int
    rigidity: str
    """Zero if it is rigid."""
    shares: tuple[Row, ...]
    """The share of its bending in the movement along each redundant."""
    in_parts: tuple[tuple[str, Row], ...] = ()
    """Where EI varies, its share in the movements that parts ask for."""
    lengthening: tuple[Row, ...] = ()
    """Like `shares`, for its change of length. Empty if nothing changes that."""


@dataclass(frozen=True)
class Law:
    """A term that a link or a support has of its own."""

    force: str
    kind: str
    """stretch, which is per unit of the force; or gap, settlement or temperature."""
    words: str
    size: str
    length: str = ""
    """Of the link, if the term is proportional to that."""


@dataclass(frozen=True)
class Misreading:
    """Other values for some givens, as formulas in the right ones."""

    code: str
    subject: str
    weight: float
    values: Pairs


@dataclass(frozen=True)
class FrozenTerms:
    solution: FrozenSolution
    """With the deflection curve of every segment. A determinate structure has no redundants."""
    cases: tuple[Case, ...]
    stretches: tuple[Stretch, ...]
    laws: tuple[Law, ...]
    choices: tuple[tuple[str, ...], ...]
    """The customary choices of redundants, the likeliest first."""
    holds: Pairs
    """Each force that holds a beam up, with the point where it does."""
    define: Pairs
    """Each defined symbol in free ones."""
    lengths: tuple[str, ...]
    """The symbols that place the points."""
    misreadings: tuple[Misreading, ...]

    def __hash__(self) -> int:
        """It is looked up for every student, and these fields tell most records apart."""
        return hash((self.solution, self.holds, self.define))
