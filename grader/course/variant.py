"""One student's version of one problem, as frozen in a release: text and plain data only."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from grader.answers.base import Key
from grader.answers.formula_key import FormulaKey
from grader.answers.function_key import FunctionKey
from grader.answers.number_key import NumberKey
from grader.answers.step_key import StepKey
from grader.course.frozen_solution import FrozenSolution
from grader.course.frozen_terms import FrozenTerms
from grader.course.image import Image
from grader.errors import listed
from grader.expressions.conditions import conditions_from
from grader.expressions.dimensions import RATIO, Dimension, MixedDimensionsError, dimension_of
from grader.expressions.printer import symbol_latex
from grader.expressions.records import record
from grader.expressions.units import parse_quantity, quantity_latex

FORMULA = "formula: "
"""Starts the `quantity` of a part that asks for the author's own formula in results."""


@record
class Mistake:
    """A part's result when the structure is modelled wrongly in one known way."""

    code: str
    reference: str
    subject: str = ""
    """The support, link or load concerned, in words: "the rod BC"."""
    determinate: bool = False
    """Whether a mistake that makes the structure determinate gives this result."""


@record
class FollowRule:
    """A part in terms of earlier parts, by statics alone.

    The formula uses the variant's symbols and the ids in `sources`, each of which means that
    part's answer in its own positive sense. For a drawn diagram there is a formula for each
    segment, with semicolons between them.
    """

    sources: tuple[str, ...]
    formula: str
    letter: str = ""
    """If its one source is multiple choice, the option for which the rule holds."""
    round_up: str = ""
    """The step, such as `5 mm`, to which the result is rounded up."""
    round_down: str = ""
    unknowns: tuple[str, ...] = ()
    """If there are any, the sources are in terms of these, and the first is the result. Each of
    the formulas, which have semicolons between them, is then zero by compatibility."""
    when: tuple[tuple[str, str], ...] = ()
    limit: tuple[tuple[str, bool], ...] = ()
    """What is done to these symbols once the sources' formulas are put in. True is infinity."""
    solves: str = ""
    """The symbol whose value is the result. The formula is then zero."""

    def rounded(self, value: Fraction) -> Fraction:
        if not (text := self.round_up or self.round_down):
            return value
        step = parse_quantity(text).value
        return (math.ceil if self.round_up else math.floor)(value / step) * step

    @property
    def varied(self) -> set[str]:
        return {*dict(self.when), *dict(self.limit), self.solves} - {""}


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
    """One answer to choose from: a value written like a key's reference, a sketch, or words."""

    letter: str
    value: str = ""
    is_formula: bool = False
    sketch: Sketch | None = None
    text: str = ""
    """Plain text, with maths between dollar signs."""

    @property
    def key(self) -> FormulaKey | NumberKey:
        return FormulaKey.of(self.value) if self.is_formula else NumberKey(self.value)


@record
class Part:
    id: str
    prompt: str
    """The question, with its positive sense. Maths stands between dollar signs."""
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
    rests_on: tuple[str, ...] = ()
    """The results, such as C.v, that those paragraphs start from."""
    on_tension_side: bool = False
    """Whether its options are moment diagrams that are plotted with sagging downward."""
    in_terms_of: tuple[tuple[str, str], ...] = ()
    """The redundants in its answer: each name, and its result written like `quantity`."""
    sum_of: tuple[tuple[str, str], ...] = ()
    """If it is a sum of multiples of several results, each with its factor."""
    multiple_of: tuple[str, str] | None = None
    """Of a formula such as a force over an area: its one result, and the factor on it."""

    @property
    def has_variables(self) -> bool:
        """Whether its value needs more than the problem's symbols and, in symbolic form, an x."""
        return bool(self.in_terms_of) or isinstance(self.key, FunctionKey)

    @property
    def is_step(self) -> bool:
        return isinstance(self.key, StepKey)

    @property
    def is_opened(self) -> bool:
        """A step that a student has opened for help. It has verdicts, but no points."""
        return self.is_step and not self.weight

    @property
    def right_option(self) -> Option | None:
        return next((o for o in self.options if o.letter == self.key.reference), None)

    @property
    def value_key(self) -> FormulaKey | FunctionKey | NumberKey | None:
        """The key as a number or a formula, which a multiple-choice part keeps in its option."""
        option = self.right_option
        key = option.key if option and option.value else self.key
        return key if isinstance(key, FormulaKey | FunctionKey | NumberKey) else None


@record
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
    """Of the worked solution and the steps: one of an assignment's METHODS."""
    redundants: tuple[str, ...] = ()
    """The author's choice, such as B.Fy, A.M, rod.N or B.moment."""
    design: Mapping[str, str] = field(default_factory=dict)
    """The sizes that the student is to find, each written like a key's reference. Secret."""
    curve: Sketch | None = None
    """The deflection curve, in a problem that gives one in place of a structure."""
    solution: FrozenSolution | None = None
    """For marking the working. A determinate structure has none."""
    hints: tuple[tuple[str, str], ...] = ()
    """The author's, each after the kind of step that it is for."""
    terms: FrozenTerms | None = None
    """For finding the slip behind a wrong answer."""
    images: Mapping[str, str] = field(default_factory=dict)
    """What the symbols of `terms` have become in a symbolic variant, such as 2*L for L."""

    on_tension_side: bool = False
    """Whether its moment diagrams are plotted with sagging downward."""

    assumed: tuple[str, ...] = ()
    """Stiffnesses among the `values` on which no result depends. Only the working uses them."""
    has_usual_names: bool = False
    """Whether its steps read names such as ΔT and B_y, which older releases do not."""
    picture: Image | None = None
    """The author's own, which stands before the figure."""
    picture_words: str = ""

    @property
    def results(self) -> tuple[Part, ...]:
        """The problem's own parts, without any steps of the working."""
        return tuple([part for part in self.parts if not isinstance(part.key, StepKey)])

    def givens(self) -> dict[str, Fraction]:
        """The printed numbers, or those that a symbolic variant is drawn to, and what follows."""
        printed, define = {**self.proportions, **self.values}, {**self.define}
        (printed if self.values else define).update(self.design)
        givens = {name: parse_quantity(text).value for name, text in printed.items()}
        return conditions_from(define, ()).complete(givens)

    def assumption(self) -> str:
        """A sentence that gives the values which the statement has no need of."""
        sizes = [f"${symbol_latex(n)} = {quantity_latex(self.values[n])}$" for n in self.assumed]
        return (
            f"No result depends on the stiffness. In the working, take {listed(sizes)}."
            if sizes
            else ""
        )

    def dimensions(self) -> dict[str, Dimension]:
        """Of each symbol. A definition whose plain numbers stand for units has none."""
        given = self.values or self.proportions
        found = {name: parse_quantity(text).dimension for name, text in given.items()}
        defined = dict(self.define)
        for name, text in self.design.items():
            if self.values:
                found[name] = parse_quantity(text).dimension
            else:
                defined[name] = text
        for name, formula in conditions_from(defined, ()).definitions.items():
            try:
                found[name] = dimension_of(formula, found)
            except (KeyError, MixedDimensionsError):
                found[name] = RATIO
        return found

    def part(self, name: str) -> Part:
        return next(part for part in self.parts if part.id == name)
