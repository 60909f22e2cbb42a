"""A shear, moment or axial-force diagram, which is marked feature by feature."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any

import msgspec

from grader.answers.base import CORRECT, INCORRECT, INVALID, KEY_FIGURES, Fault, Judgement, Key
from grader.answers.diagrams.comparison import Comparison, credit_of, features_of, whole_fault
from grader.answers.diagrams.outline import Ordinate, Stretch
from grader.answers.diagrams.principles import WHOLE_FAULTS, principle
from grader.answers.diagrams.text import (
    SIGNS,
    UNKNOWN,
    Segment,
    WrittenStretch,
    diagram_text,
    read_diagram,
)
from grader.answers.expression_key import AnyExpressionKey
from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.answers.reader import read_answer
from grader.answers.rules import DEFAULT_RULES, Rules
from grader.errors import AnswerError
from grader.expressions.evaluation import UndefinedError, evaluate
from grader.expressions.exactness import is_inexact
from grader.expressions.printer import decimal_text
from grader.expressions.records import record
from grader.expressions.strict_parser import parse_formula
from grader.expressions.units import parse_quantity, parse_unit

Point = Mapping[str, Fraction]
_SAMPLES = 2
_EXACT = 1e-5
_LARGEST = 1e100
_DECIMAL = re.compile(r"\d+\.\d+(?:e-?\d+)?")


@dataclass(frozen=True)
class Drawing:
    """A diagram as it was read: its stretches in order, at each set of values."""

    text: str
    stretches: Sequence[Sequence[Stretch]]
    is_rounded: bool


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
    """The points that are a `pinned` end, a `free` end or a `hinge`, for the feedback."""
    unsettled: tuple[Segment, ...] = ()
    """Stretches whose peaks and crossings depend on the symbols, and are not marked."""
    on_tension_side: bool = False
    """Whether a sagging moment is plotted below the beam."""

    kind = "diagram"
    stored_field = "members"
    holds_equations = is_drawn = True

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

    def judge(self, typed: str, rules: Rules = DEFAULT_RULES) -> Judgement:
        right = self.read(self.reference) if self.reference else None
        try:
            drawn = self.read(typed, rules)
        except AnswerError as error:
            return Judgement(INVALID, error.code, message=error.message)
        if right is None:
            return Judgement(INCORRECT, read_as=drawn.text)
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
            )
            for point, wanted, own in zip(self.points, right, drawn.stretches, strict=True)
        ]
        features, joints = features_of(comparisons), dict(self.joints)
        faults = [
            Fault(
                feature.code,
                feature.place,
                principle(feature, self.component, joints.get(feature.place, "")),
            )
            for feature in features
            if not feature.is_right
        ]
        if not faults:
            return Judgement(CORRECT, read_as=drawn.text)
        if code := whole_fault(comparisons, features):
            return Judgement(
                INCORRECT, read_as=drawn.text, faults=(Fault(code, "", WHOLE_FAULTS[code]),)
            )
        credit = credit_of(features)
        return Judgement(
            INCORRECT, read_as=drawn.text, credit=credit, faults=tuple(dict.fromkeys(faults))
        )

    def text(self, figures: int = KEY_FIGURES, *, padded: bool = False) -> str:
        if self.formula:
            return self.reference
        figures = max(figures, KEY_FIGURES)
        return _DECIMAL.sub(lambda found: decimal_text(Fraction(found[0]), figures), self.reference)

    def latex(self) -> str:
        return r";\ ".join(rf"\text{{{item}}}" for item in self.text().split("; "))

    def is_given_away_by(self, other: Key) -> bool:
        return False

    @property
    def instruction(self) -> str:
        return (
            "Write each point with its value, and between the points constant, straight, bulging "
            "positive or bulging negative. For example: X: 0; bulging positive; peak 9 at 2; Y: 5 "
            "to -3; straight; zero at 7; Z: 1"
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
    written = read_diagram(typed, key.members, positive_up=not key.on_tension_side)
    reader = _ValueReader(key, rules)
    own = [written.get(segment, WrittenStretch()) for segment in key.segments]
    stretches = [
        _placed(key, point, [reader.stretch(s, point) for s in own]) for point in key.points
    ]
    shown = {segment: reader.shown(stretch) for segment, stretch in written.items()}
    return Drawing(diagram_text(shown, key.members), stretches, reader.is_rounded)


def _placed(key: DiagramKey, point: Point, stretches: list[Stretch]) -> list[Stretch]:
    """With each peak and crossing in the stretch that holds its x, wherever it was written."""
    ends = key.ends(point)
    owners = [number for number, member in enumerate(key.members) for _ in member[1:]]

    def home(x: float | None, number: int) -> int:
        others = (n for n, owner in enumerate(owners) if owner == owners[number])
        return next(
            (n for n in (number, *others) if x is None or ends[n][0] <= x <= ends[n][1]), number
        )

    peaks = [(home(p[1], n), p) for n, stretch in enumerate(stretches) for p in stretch.peaks]
    zeros = [(home(x, n), x) for n, stretch in enumerate(stretches) for x in stretch.zeros]
    return [
        replace(
            stretch,
            peaks=tuple(peak for at, peak in peaks if at == number),
            zeros=tuple(x for at, x in zeros if at == number),
        )
        for number, stretch in enumerate(stretches)
    ]


class _ValueReader:
    def __init__(self, key: DiagramKey, rules: Rules) -> None:
        self.key, self.rules, self.is_rounded = key, rules, key.formula is None
        self._readings: dict[tuple[str, str], Any] = {}

    def _reading(self, text: str, unit: str) -> Any:
        if (text, unit) not in self._readings:
            formula = self.key.formula
            key: AnyExpressionKey = (
                replace(formula, unit=unit) if formula else NumberKey(f"1 {unit}", unit=unit)
            )
            sense = {"M": "sagging", "N": "tension"}.get(self.key.component)
            try:
                answer = read_answer(replace(key, positive=sense), text, self.rules)
            except AnswerError as error:
                raise AnswerError(error.code, f"In '{text[:40]}': {error.message}") from None
            reading = self._readings[text, unit] = answer.readings[0]
            if isinstance(key, NumberKey) and (fault := key.dimension_fault(reading)):
                raise AnswerError("mixed-units", f"'{text[:40]}' does not fit: {fault}.")
            self.is_rounded = self.is_rounded or is_inexact(reading.value, irrational=False)
        return self._readings[text, unit]

    def value(self, text: str, unit: str, point: Point) -> float | None:
        if text == UNKNOWN or text in SIGNS:
            return None
        value = self._reading(text, unit).value
        try:
            exact = evaluate(value, point) if self.key.formula else value.value
        except (UndefinedError, KeyError):
            exact = None
        if exact is None or abs(exact) > _LARGEST:
            raise AnswerError("undefined", f"'{text[:40]}' has no value, or one far too large.")
        return float(exact)

    def ordinate(self, text: str, point: Point) -> Ordinate:
        value = self.value(text, self.key.unit, point)
        return Ordinate(sign=SIGNS.get(text)) if value is None else Ordinate.of(value)

    def stretch(self, written: WrittenStretch, point: Point) -> Stretch:
        unit = self.key.length_unit
        zeros = (self.value(x, unit, point) for x in written.zeros)
        return Stretch(
            self.ordinate(written.first, point),
            self.ordinate(written.last, point),
            written.shape,
            tuple((self.ordinate(y, point), self.value(x, unit, point)) for y, x in written.peaks),
            tuple(x for x in zeros if x is not None),
        )

    def shown(self, written: WrittenStretch) -> WrittenStretch:
        """With formulas as they were read."""

        def text(typed: str, unit: str = self.key.unit) -> str:
            is_formula = self.key.formula and (typed, unit) in self._readings
            return str(self._readings[typed, unit].text) if is_formula else typed

        unit = self.key.length_unit
        peaks = tuple((text(height), text(x, unit)) for height, x in written.peaks)
        zeros = tuple(text(x, unit) for x in written.zeros)
        return WrittenStretch(text(written.first), text(written.last), written.shape, peaks, zeros)
