"""The label of each critical ordinate: a number, a formula, or a name for a long formula."""

from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import count
from operator import truediv
from typing import NamedTuple

from msgspec import Struct

from grader.expressions.evaluation import Values, ratio_function
from grader.expressions.printer import decimal_text, symbol_latex, to_latex, to_text
from grader.expressions.tree import ZERO, Formula
from grader.expressions.units import parse_unit
from grader.mechanics.algebra.calculus import at
from grader.mechanics.closed_forms import Root, root_at
from grader.mechanics.curves import CurvePiece
from grader.mechanics.layout import Layout
from grader.mechanics.quantity_ref import DIMENSIONS
from grader.publishing.diagrams.decimals import FIGURES, readable
from grader.publishing.diagrams.ordinates import Ordinate, inner_roots, sampled
from grader.publishing.diagrams.solved_variant import SolvedVariant
from grader.publishing.figures.text_line import TextLine, formula_text, quantity_text, symbol_text

MARK = "†"
"""On a label that other proportions would make untrue."""
_X_IS = symbol_text("x") + " = "
_WIDEST = 150.0
_LONGEST_PLACE, _LONGEST_VALUE = 60, 220
_MOST_TERMS = 40
"""The roots of a longer curve take seconds to find, and nobody would read them."""


class OrdinateLabel(Struct, frozen=True):
    ordinate: Ordinate
    value: TextLine
    place: TextLine | None = None


@dataclass
class Labeller:
    """One for all the diagrams of a variant, so that a short name has one meaning."""

    solved: SolvedVariant
    equations: list[str] = field(default_factory=list)
    """LaTeX for the names given out since this was last emptied."""
    marked: bool = False
    _names: dict[tuple[str, Formula], str] = field(default_factory=dict)

    def label(self, ordinate: Ordinate, kind: str, *, general: bool) -> OrdinateLabel:
        if not general:
            inside = None
            if ordinate.vanishing:
                inside = _X_IS + self.number(ordinate.spot.x(self.solved.values), "place")
            return OrdinateLabel(ordinate, self.number(ordinate.value, DIMENSIONS[kind]), inside)
        if ordinate.vanishing:
            return self._inside(ordinate, kind, ordinate.vanishing)
        piece, layout = ordinate.spot.piece, self.solved.solution.layout
        formula = _at_end(layout, piece, bool(ordinate.spot.share))
        return OrdinateLabel(ordinate, self.short(formula, kind))

    def number(self, value: Fraction, measure: object) -> TextLine:
        if not value:
            return quantity_text("0")
        unit = self.solved.units[measure]
        amount = decimal_text(value / parse_unit(unit).value, FIGURES)
        return quantity_text(amount, unit)

    def short(self, formula: Formula, stem: str) -> TextLine:
        text = formula_text(formula)
        return text if text.width <= _WIDEST else symbol_text(self._name(formula, stem))

    def _name(self, formula: Formula, stem: str, latex: str = "") -> str:
        if (stem, formula) not in self._names:
            name = self._names[stem, formula] = self._new_name(stem)
            self.equations.append(f"{symbol_latex(name)} = {latex or to_latex(formula)}")
        return self._names[stem, formula]

    def _new_name(self, stem: str) -> str:
        taken = {*self._names.values(), *self.solved.values}
        return next(name for n in count(1) if (name := f"{stem}_{n}") not in taken)

    def _inside(self, ordinate: Ordinate, kind: str, vanishing: CurvePiece) -> OrdinateLabel:
        layout = self.solved.solution.layout
        x, value, always = _interior(layout, ordinate, vanishing, self.solved.values)
        mark = "" if always else MARK
        self.marked |= not always
        if value is None:
            # Written out it would fill a page, so it is left as the curve's value at that place.
            place, curve = self._name(x, "x"), _curve(layout, ordinate.spot.piece)
            latex = rf"{to_latex(curve)} \quad \text{{at }} x = {symbol_latex(place)}"
            name = self._name(curve + x, kind, latex)
            return OrdinateLabel(ordinate, symbol_text(name) + mark, symbol_text(place) + mark)
        where = self.short(x, "x")
        if where == formula_text(x):
            where = _X_IS + where
        return OrdinateLabel(ordinate, self.short(value, kind) + mark, where + mark)


class _Interior(NamedTuple):
    x: Formula
    value: Formula | None
    """None if it is too long to read."""
    always: bool
    """Whether it is such a section whatever the sizes of the symbols."""


def _interior(
    layout: Layout, ordinate: Ordinate, vanishing: CurvePiece, values: Values
) -> _Interior:
    spot = ordinate.spot
    beam = layout.beam_of[spot.piece.member.segment.name]
    length = layout.axes[beam].distance[beam.end]
    share = spot.x(values) / layout.field.value(length, values)
    # Rounded first, so that students with the same proportions share what is found below.
    as_drawn = Root(length * round(share, 12).limit_denominator(10**9), exact=False)
    if len(vanishing.function.top) <= _MOST_TERMS:
        # A closed form need not be real for all proportions.
        with suppress(ArithmeticError):
            root = root_at(spot, vanishing, values)
            x, always = root.formula(layout, root.x), _always_a_root(root, vanishing)
            if root.exact and len(to_text(x)) <= _LONGEST_PLACE:
                value = _height(layout, ordinate, root, values)
                return _Interior(readable(x, values), value, always)
            if root.exact and always and not _always_a_root(as_drawn, vanishing):
                return _Interior(x, None if ordinate.kind == "extreme" else ZERO, always)
    x = readable(as_drawn.formula(layout, as_drawn.x), values)
    value = _height(layout, ordinate, as_drawn, values)
    return _Interior(x, value, _always_a_root(as_drawn, vanishing))


def _height(layout: Layout, ordinate: Ordinate, root: Root, values: Values) -> Formula | None:
    if ordinate.kind != "extreme":
        return ZERO
    value = readable(_at_root(layout, ordinate.spot.piece, root), values)
    return value if len(to_text(value)) <= _LONGEST_VALUE else None


@lru_cache(maxsize=4096)
def _at_end(layout: Layout, piece: CurvePiece, last: bool) -> Formula:
    ratio = at(piece.function, piece.member.end if last else piece.member.start)
    return ZERO if layout.field.is_zero(ratio) else layout.present(ratio)


@lru_cache(maxsize=4096)
def _at_root(layout: Layout, piece: CurvePiece, root: Root) -> Formula:
    return root.formula(layout, at(piece.function, root.x))


@lru_cache(maxsize=1024)
def _curve(layout: Layout, piece: CurvePiece) -> Formula:
    return layout.present(piece.function, (piece.member.start, piece.member.end))


@lru_cache(maxsize=4096)
def _always_a_root(root: Root, curve: CurvePiece) -> bool:
    """Whether the curve changes sign there, within its segment, whatever the symbols' sizes."""
    start, end = curve.ends
    share = ratio_function((curve.function.field.formula(root.x) - start) / (end - start))
    try:
        found = ((truediv(*share(point)), signs) for point, signs in sampled(curve))
        return all(any(abs(r - x) < 1e-6 for r in inner_roots(signs)) for x, signs in found)
    except ArithmeticError:
        return False
