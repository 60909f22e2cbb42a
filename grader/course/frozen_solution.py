"""A structure solved in terms of its redundants, as a release stores it: formulas as text.

From this, marking finds the working for any other choice of redundants, and every result that a
wrong redundant leads to. All the variants of one shape share it.
"""

from dataclasses import dataclass

from grader.course.frozen_equations import FrozenEquations
from grader.course.frozen_unit_loads import FrozenUnitLoads

Pairs = tuple[tuple[str, str], ...]
Row = tuple[str, ...]
"""A formula for each load case of the released structure, then one for each unit redundant."""


@dataclass(frozen=True)
class Force:
    """A reaction, a link's force, or a shear or a bending moment at a point."""

    name: str
    key: str
    """The solver's name for it, such as B.Fy."""
    row: Row
    is_moment: bool = False
    direction: str = ""
    """The way that it acts on the structure when positive, if one word can say that."""
    flexibility: str = "0"
    """Of the spring or link itself."""
    offset: str = "0"
    """Its own gap, settlement or thermal lengthening, as a term of its compatibility equation."""


@dataclass(frozen=True)
class Curve:
    """A result of the solver, which may be a function of x."""

    key: str
    row: Row
    shifts: Pairs = ()
    """Of a movement: the rigid motion that a unit misfit at each force adds."""


@dataclass(frozen=True)
class Piece:
    curve: str
    factor: str = "1"
    start: str = "0"
    end: str = "0"
    """The range of x. A value at a point has both ends there."""


@dataclass(frozen=True)
class Result:
    """The way to a part's answer from the curves."""

    part: str
    pieces: tuple[Piece, ...]
    search: str = ""
    """max, min, largest, shortening or sum. Without one, any piece gives the answer."""
    wants_place: bool = False


@dataclass(frozen=True)
class Region:
    """A stretch of an integrated beam, over which one formula holds for each curve."""

    segments: tuple[str, ...]
    start: str
    end: str
    rigidity: str
    curves: tuple[tuple[str, ...], ...]
    """v, slope, M and V, each as its known term and then its term in each unknown."""
    ends_at_hinge: bool = False
    is_heated: bool = False


@dataclass(frozen=True)
class IntegratedBeam:
    unknowns: tuple[str, ...]
    """The constants of integration; then the redundants, if it is M(x) that is integrated."""
    regions: tuple[Region, ...]
    points: Pairs
    """Each point's x."""
    redundants: tuple[tuple[str, ...], ...]
    """Each in terms of the unknowns, like a curve."""
    constants: Pairs
    """The name of each, by the solver's name for it."""
    conditions: str
    """As a student would write them."""
    given: str = ""
    """Conditions between the regions that a student is not asked for, besides continuity."""


@dataclass(frozen=True)
class FrozenSolution:
    assume: tuple[str, ...]
    """With the order of the points along each beam."""
    forces: tuple[Force, ...]
    redundants: tuple[str, ...]
    movements: tuple[Row, ...]
    """Of the released structure, along each redundant."""
    rigidities: tuple[str, ...]
    curves: tuple[Curve, ...] = ()
    results: tuple[Result, ...] = ()
    is_prescribed: bool = False
    """Whether the student must take these redundants."""
    beam: IntegratedBeam | None = None
    """If the steps are those of integration."""
    equations: FrozenEquations | None = None
    """If they are those of slope-deflection or of the three-moment equation."""
    unit_loads: FrozenUnitLoads | None = None
    """If they are those of virtual work on a determinate structure, which has no redundants."""

    def __hash__(self) -> int:
        """It is looked up for every student, and these fields tell most records apart."""
        return hash((self.assume, self.redundants, self.movements, self.forces[:1]))
