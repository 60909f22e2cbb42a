"""One student's version of one problem, as frozen in a release: text and plain data only."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from grader.expressions.printing import decimal_text
from grader.expressions.records import record
from grader.expressions.senses import SENSES

KEY_FIGURES = 4
"""To which a key is shown to a student."""


@record
class Key:
    """All that is needed to read and judge one answer.

    With `symbols` None, `reference` is a number, a space and a unit; otherwise it is a formula.
    """

    reference: str
    symbols: tuple[str, ...] | None = None
    define: tuple[tuple[str, str], ...] = ()
    assume: tuple[str, ...] = ()
    signed: tuple[str, ...] = ()
    """Symbols that may be negative."""
    interval: tuple[str, str] | None = None
    """The range of x."""
    unit: str | None = None
    """The unit shown beside the box, which the student may then leave out."""
    positive: str | None = None
    forbidden: tuple[str, ...] = ()
    """Names that belong to the problem but may not stand in the answer."""
    scale: str | None = None
    """The size of like quantities in this problem, against which a numeric zero is judged."""
    symbol_units: tuple[tuple[str, str], ...] = ()
    """A unit for each symbol, which gives its dimension."""
    letters: tuple[str, ...] = ()
    """For multiple choice, the options' letters, of which `reference` is one."""
    values: tuple[str, ...] = ()
    """What each letter stands for, which a student may copy after it. Sketches have none."""

    @property
    def axis(self) -> str | None:
        """One of the part's two senses, for previews: a magnitude's own would give a hint."""
        return next((sense for sense in SENSES if self.positive in (sense, SENSES[sense])), None)

    def rounded(self, figures: int, *, padded: bool = False) -> str:
        """The reference, with a number cut to so many significant figures."""
        if self.symbols is not None:
            return self.reference
        amount, _, unit = self.reference.partition(" ")
        return f"{decimal_text(Fraction(amount), figures, padded=padded)} {unit}".strip()


@record
class Mistake:
    """What a part comes to when the structure is modelled wrongly in one known way."""

    code: str
    reference: str
    subject: str = ""
    """The support, link or load concerned, in words: "the rod BC"."""
    determinate: bool = False
    """Whether a mistake that makes the structure determinate gives this result."""


@dataclass(frozen=True, slots=True)
class FollowRule:
    """A part in terms of earlier parts, by statics alone.

    The formula uses the variant's symbols and the ids in `sources`, each of which means that
    part's answer in its own positive sense.
    """

    sources: tuple[str, ...]
    formula: str


@dataclass(frozen=True, slots=True)
class Sketch:
    """A curve as a line through points. At a jump, two points have the same x."""

    kind: str
    """V, M or v along a beam, or `response` for a quantity against a parameter."""
    points: tuple[tuple[float, float], ...]
    """Along a beam, x runs from 0 to 1, and the largest magnitude is 1."""
    x_label: str = ""
    y_label: str = ""
    """For a response: a formula in the strict grammar, then any unit in square brackets."""
    stations: tuple[tuple[float, str], ...] = ()
    """Along a beam, its named points."""


@dataclass(frozen=True, slots=True)
class Option:
    """One answer to choose from: a value written like a key's reference, or a sketch."""

    letter: str
    value: str = ""
    is_formula: bool = False
    sketch: Sketch | None = None


@record
class Part:
    id: str
    prompt: str
    """What is asked, with its positive sense. Maths stands between dollar signs."""
    quantity: str
    """The solver's name for it, after a `-` if the part's positive sense is the opposite."""
    key: Key
    weight: float = 1
    mistakes: tuple[Mistake, ...] = ()
    follows: tuple[FollowRule, ...] = ()
    options: tuple[Option, ...] = ()
    """If there are any, the references of the key and of the mistakes are letters."""
    released: tuple[str, ...] = ()
    """Reactions and link forces, such as B.Fy, that are taken away for this part."""
    steps: tuple[str, ...] = ()
    """Paragraphs that derive the answer, where it takes more than the structure's solution."""


@dataclass(frozen=True, slots=True)
class Variant:
    problem: str
    """The problem's id in the bank."""
    title: str
    form: str
    units: str
    statement: str
    """Paragraphs of plain text. Maths is LaTeX between dollar signs."""
    parts: tuple[Part, ...]
    structure: Mapping[str, Any] | None = None
    define: Mapping[str, str] = field(default_factory=dict)
    assume: tuple[str, ...] = ()
    signed: tuple[str, ...] = ()
    values: Mapping[str, str] = field(default_factory=dict)
    """The givens as printed, such as `6.5 m`. A symbolic variant has none."""
    proportions: Mapping[str, str] = field(default_factory=dict)
    """Plausible values for a symbolic variant, only to draw it to scale."""
    crossing: bool = False
    """Beams joined by a contact cross at right angles in plan, rather than lie one on the other."""
    method: str = "superposition"
    """Of the worked solution: superposition, moment-equation or load-equation."""
    redundants: tuple[str, ...] = ()
    """The author's choice, such as B.Fy, A.M, rod.N or B.moment."""
    design: Mapping[str, str] = field(default_factory=dict)
    """The sizes that the student is to find, each written like a key's reference. Secret."""
    curve: Sketch | None = None
    """The deflection curve, in a problem that gives one in place of a structure."""
