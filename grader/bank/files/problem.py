"""A problem file, once read and checked."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from grader.bank.files.ranges import ValueRange
from grader.bank.files.text_template import TextTemplate
from grader.course.image import Image
from grader.course.release import READING_VERSION
from grader.errors import listed
from grader.expressions.conditions import Conditions, Inequality
from grader.expressions.dimensions import Dimension
from grader.expressions.tree import Formula
from grader.mechanics.bars import is_bar_with_fixed_ends
from grader.mechanics.design import Goal
from grader.mechanics.model import Structure
from grader.mechanics.quantity_ref import Nature, QuantityRef

# Enough for a textbook's numbers, while a slip of a thousand in a unit is still refused.
_EASED = {"slope": 0.5, "deflection": 0.25, "strain": 0.1}


@dataclass(frozen=True)
class Parameter:
    name: str
    dimension: Dimension
    ranges: Mapping[str, ValueRange]
    """By system of units."""
    symbolic: tuple[Formula, ...]
    """Its possible formulas in a symbolic variant. The first is the problem's plain form."""
    place: str
    table: str = ""
    """The name shared by the parameters that come from one row of a table."""
    row_names: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def may_be_negative(self) -> bool:
        return any(min(span.amounts) <= 0 for span in self.ranges.values())


@dataclass(frozen=True)
class Plot:
    """A quantity, called `symbol`, against a parameter. Each axis is in units of its `per`."""

    against: str
    low: Formula
    high: Formula
    symbol: Formula
    x_per: Formula
    y_per: Formula


@dataclass(frozen=True)
class Picture:
    images: Mapping[str, Image]
    """By the name of the file."""
    file: str
    mirrored: str
    """The file for a mirrored variant."""
    alt: TextTemplate


@dataclass(frozen=True)
class OwnOption:
    text: TextTemplate
    is_right: bool
    feedback: TextTemplate | None


@dataclass(frozen=True)
class PartSpec:
    id: str
    asked: QuantityRef
    positive: str | None
    ask: TextTemplate | None
    weight: float
    forms: tuple[str, ...]
    units: Mapping[str, str]
    """The unit of the key, by system, where the author chose one."""
    forbid: tuple[str, ...]
    place: str
    released: tuple[str, ...] = ()
    when: tuple[tuple[str, Formula], ...] = ()
    goal: Goal | None = None
    """The condition by which this part alone solves for a parameter."""
    plot: Plot | None = None
    optional: bool = False
    """Whether it is left out of a variant in which it has no single answer."""
    is_peak: bool = False
    """Whether it is an extreme that is asked only where it lies between two points."""
    formula: Formula | None = None
    """The answer in terms of givens, a design's unknowns and the `results`."""
    results: tuple[tuple[str, QuantityRef], ...] = ()
    limit: tuple[tuple[str, bool], ...] = ()
    """Parameters, each with whether it grows without end rather than vanishes."""
    in_terms_of: tuple["PartSpec", ...] = ()
    """The redundants that its answer has as symbols."""
    before_rounding: bool = False
    options: tuple[OwnOption, ...] = ()
    shuffle: bool = True
    table: str = ""
    """The table of which it asks for the row that the design chooses."""

    @property
    def quantities(self) -> list[QuantityRef]:
        """The results in its formula, or else the one that it asks for."""
        return [asked for _, asked in self.results] or [self.asked]

    @property
    def is_searched(self) -> bool:
        return any(own.nature is Nature.SEARCHED for own in self.quantities)


@dataclass(frozen=True)
class Limits:
    """The limits within which a draw is plausible."""

    slope: float = 0.02
    deflection: float = 0.01
    """As a share of the beam's length."""
    strain: float = 0.00125
    """That of mild steel at yield."""
    engaged: bool = True
    """Cables are taut, and gaps and contacts closed."""
    may_ease: tuple[str, ...] = ()
    """The defaults on which no key depends. They give way if too few draws meet them."""
    stated: tuple[str, ...] = ()
    """The sizes that the author wrote."""

    def as_stated(self) -> "Limits":
        """Without the defaults, which only guide a first draw."""
        return replace(self.lifted(), **{name: getattr(self, name) for name in self.stated})

    def lifted(self) -> "Limits":
        return Limits(math.inf, math.inf, math.inf, self.engaged)

    def eased(self) -> "Limits":
        sizes = {n: size if n in self.may_ease else getattr(self, n) for n, size in _EASED.items()}
        return Limits(sizes["slope"], sizes["deflection"], sizes["strain"], self.engaged)


@dataclass(frozen=True, eq=False)
class Problem:
    id: str
    family: str
    title: str
    difficulty: int
    method: str
    redundants: tuple[str, ...]
    structure: Structure
    is_curve: bool
    """Whether students are given only the structure's deflection curve."""
    design: tuple[Goal, ...]
    conditions: Conditions
    parameters: Mapping[str, Parameter]
    unused: tuple[str, ...]
    """The parameters on which no answer depends."""
    dimensions: Mapping[str, Dimension]
    """Of the parameters and the defined symbols."""
    require: tuple[Inequality, ...]
    """On parameters and parts; a draw that breaks one is dropped."""
    limits: Limits
    statement: TextTemplate
    parts: tuple[PartSpec, ...]
    forms: tuple[str, ...]
    systems: tuple[str, ...]
    mirror: bool
    crossing: bool
    hints: tuple[tuple[str, TextTemplate], ...]
    """Each after the kind of step that it is for."""
    picture: Picture | None
    source: str
    text: str = field(repr=False)
    assumed: tuple[str, ...] = ()
    """Stiffnesses with no range of the author's. No numeric answer may depend on them."""
    reading_version: int = READING_VERSION

    def may_lack_formula(self, part: PartSpec) -> bool:
        """Whether a symbolic sheet can do without it, as its place may depend on the numbers."""
        if part.optional or self.reading_version < 4 or not part.is_searched:
            return part.optional
        others = (own for own in self.parts if "symbolic" in own.forms and not own.optional)
        return "numeric" in part.forms and not all(own.is_searched for own in others)

    @property
    def cautions(self) -> list[str]:
        """For the author, about a file that is sound but may not say what was meant."""
        notes = [f"no answer depends on {listed(self.unused, 'or')}."] if self.unused else []
        if is_bar_with_fixed_ends(self.structure):
            notes.append(
                "nothing bends this bar, but its degree and its steps count the moments of its "
                "fixed ends. Give it an EA and hold it with two pins to leave them out."
            )
        return notes
