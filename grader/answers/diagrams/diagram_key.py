"""A shear, moment or axial-force diagram, which is marked feature by feature."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any

import msgspec

from grader.answers.base import CORRECT, INCORRECT, INVALID, KEY_FIGURES, Fault, Judgement, Key
from grader.answers.diagrams.comparison import Comparison, credit_of, features_of, whole_fault
from grader.answers.diagrams.drawing import Drawing, Point, drawing_of
from grader.answers.diagrams.outline import Ordinate, Stretch
from grader.answers.diagrams.principles import WHOLE_FAULTS, faults_of
from grader.answers.diagrams.text import Segment, starts_with_an_item
from grader.answers.formula_key import FormulaKey
from grader.answers.rules import DEFAULT_RULES, Rules
from grader.errors import AnswerError
from grader.expressions.evaluation import evaluate
from grader.expressions.printer import decimal_text
from grader.expressions.records import record
from grader.expressions.strict_parser import parse_formula
from grader.expressions.units import parse_quantity, parse_unit

_SAMPLES = 2
_EXACT = 1e-5
_COMMA = re.compile(r"\d,\d")
_DECIMAL = re.compile(r"\d+\.\d+(?:e-?\d+)?")


@record
class DiagramKey(Key):
    reference: str
    component: str
    """V, M or N."""
    members: tuple[tuple[str, ...], ...]
    places: tuple[tuple[str, ...], ...]
    """The x of each of those points: in metres, or as a formula."""
    unit: str
    length_unit: str
    formula: FormulaKey | None = None
    """In a symbolic problem, a key that reads the values."""
    joints: tuple[tuple[str, str], ...] = ()
    """The points that are a `pinned`, `fixed` or `free` end or a `hinge`, for the feedback."""
    unsettled: tuple[Segment, ...] = ()
    """Stretches whose peaks and crossings depend on the symbols, and are not marked."""
    on_tension_side: bool = False
    """Whether a sagging moment is plotted below the beam."""

    kind = "diagram"
    stored_field = "members"
    holds_equations = is_drawn = True
    item_separator = ";"

    @property
    def is_shared(self) -> bool:
        return self.formula is not None

    @property
    def has_crossings(self) -> bool:
        """In symbols, the zeros of a moment are the roots of long polynomials."""
        return not (self.formula and self.component == "M")

    @property
    def segments(self) -> list[Segment]:
        return [segment for member in self.members for segment in pairwise(member)]

    @property
    def points(self) -> Sequence[Point]:
        """The values at which formulas are compared. Numbers need none."""
        return self.formula.reader.region.inner_points[:_SAMPLES] if self.formula else [{}]

    def ends(self, point: Point) -> list[tuple[float, float]]:
        xs = ([float(evaluate(parse_formula(x), point)) for x in own] for own in self.places)
        return [pair for own in xs for pair in pairwise(own)]

    def read(self, typed: str, rules: Rules = DEFAULT_RULES) -> Drawing:
        """Raises AnswerError."""
        return _read(self, typed, rules)

    def refusal(self, typed: str, rules: Rules) -> str:
        try:
            return self.read(typed, rules).misfit
        except AnswerError as error:
            return error.message

    def judge(self, typed: str, rules: Rules = DEFAULT_RULES) -> Judgement:
        judgement = self._judge(typed, rules)
        if judgement.verdict == CORRECT or not _COMMA.search(typed):
            return judgement
        other = self._judge(typed, replace(rules, decimal_comma=not rules.decimal_comma))
        return judgement.with_doubtful_comma(rules) if other.share > judgement.share else judgement

    def _judge(self, typed: str, rules: Rules) -> Judgement:
        right = self.read(self.reference) if self.reference else None
        try:
            drawn = self.read(typed, rules)
        except AnswerError as error:
            return Judgement(INVALID, error.code, message=error.message)
        if right is None:
            verdict = INVALID if drawn.misfit else INCORRECT
            return Judgement(verdict, read_as=drawn.text, message=drawn.misfit)
        return self.compared(drawn, right.stretches, rules, is_rounded=right.is_rounded)

    def compared(
        self, drawn: Drawing, right: Sequence[Sequence[Stretch]], rules: Rules, *, is_rounded: bool
    ) -> Judgement:
        """`right` may be the diagram that follows from the student's own reactions."""
        tolerance = float(rules.tolerance) + 1e-9 if is_rounded or drawn.is_rounded else _EXACT
        allowances = (
            parse_quantity(text) for text in rules.absolute_tolerance * (not self.formula)
        )
        dimension = parse_unit(self.unit).dimension
        allowance = max((float(a.value) for a in allowances if a.dimension == dimension), default=0)
        verdicts: dict[tuple[int, int], bool] = {}

        def is_same_formula(own: Ordinate, wanted: Ordinate) -> bool | None:
            if not (self.formula and own.answer and wanted.formula is not None):
                return None
            if (pair := (id(own.answer), id(wanted.answer))) not in verdicts:
                verdicts[pair] = self.formula.matches(own.answer, wanted.formula, rules)
            return verdicts[pair]

        comparisons = [
            Comparison(
                self.members,
                self.ends(point),
                wanted,
                own,
                tolerance,
                allowance,
                frozenset(self.unsettled),
                self.has_crossings,
                is_same_formula,
            )
            for point, wanted, own in zip(self.points, right, drawn.stretches, strict=True)
        ]
        features = features_of(comparisons)
        faults = faults_of(features, self.component, self.members, dict(self.joints))
        if not faults:
            return Judgement(CORRECT, read_as=drawn.text, message=drawn.misfit)
        wrong = Judgement(INCORRECT, read_as=drawn.text, message=drawn.misfit)
        if code := whole_fault(comparisons, features):
            return replace(wrong, faults=(Fault(code, "", WHOLE_FAULTS[code]),))
        return replace(wrong, credit=credit_of(features), faults=faults)

    def text(self, figures: int = KEY_FIGURES, *, padded: bool = False) -> str:
        if self.formula:
            return self.reference
        figures = max(figures, KEY_FIGURES)
        return _DECIMAL.sub(lambda found: decimal_text(Fraction(found[0]), figures), self.reference)

    def is_item(self, text: str) -> bool:
        return starts_with_an_item(text, self.members)

    def is_given_away_by(self, other: Key) -> bool:
        return False

    @property
    def instruction(self) -> str:
        return (
            "Write each point with its value, and between the points constant, straight, bulging "
            "positive or bulging negative, as in X: 0; bulging positive; peak 9 at 2; Y: 5 to -3; "
            "straight; zero at 7; Z: 1"
        )

    @property
    def offered_symbols(self) -> list[str]:
        return self.formula.offered_symbols if self.formula else []

    def note(self) -> dict[str, object]:
        fields = ("component", "members", "places", "unit", "length_unit", "on_tension_side")
        formula = self.formula and self.formula.note()
        return {name: getattr(self, name) for name in fields} | {"formula": formula}

    @classmethod
    def from_note(cls, note: Mapping[str, Any]) -> DiagramKey:
        key = msgspec.convert({**note, "reference": "", "formula": None}, cls)
        if [len(own) for own in key.members] != [len(own) for own in key.places]:
            raise ValueError(note)
        return replace(key, formula=note.get("formula") and FormulaKey.from_note(note["formula"]))


@lru_cache(maxsize=1024)
def _read(key: DiagramKey, typed: str, rules: Rules) -> Drawing:
    return drawing_of(key, typed, rules, key.points)
