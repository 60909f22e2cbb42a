"""Lines of text from the characters on a page, with their powers, subscripts and fractions.

A PDF stores only where each character stands. Distances here are in units of the font's size.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from grader.course.grouping import group_by
from grader.handins.formatted.equations import fraction, root
from grader.handins.rich_text import LOWERED, RAISED, as_script, with_scripts

_SAME_LINE = 0.62
_SPACE, _COLUMN = 0.15, 1.5
_SHIFTED, _SHIFTED_IF_SMALLER = 0.17, 0.06
_SMALLER = 0.92
_AXIS = 0.27
"""The height of a fraction's bar, and of a stroke through text, above the line."""


@dataclass(frozen=True, slots=True, eq=False)
class Glyph:
    text: str
    left: float
    right: float
    baseline: float
    size: float


@dataclass(frozen=True, slots=True)
class Rule:
    """A horizontal line: a fraction's bar, the top of a root, a stroke or an underline."""

    left: float
    right: float
    height: float
    is_border: bool = False
    """Whether other lines meet it, as in a table."""

    def spans(self, glyph: Glyph) -> bool:
        return self.left <= (glyph.left + glyph.right) / 2 <= self.right

    def above(self, glyph: Glyph) -> float:
        return (self.height - glyph.baseline) / glyph.size


def without_page_number(glyphs: Sequence[Glyph], number: int, width: float) -> Sequence[Glyph]:
    """It would pass for an answer to the part above it. Unlike one, it is not at the left."""
    shown = [glyph.baseline for glyph in glyphs if glyph.text.strip()]
    for edge in (min(shown), max(shown)) if shown else ():
        row = [g for g in glyphs if abs(g.baseline - edge) < 1 and g.text.strip()]
        text = "".join(glyph.text for glyph in row).strip("-–")
        is_number = re.fullmatch(rf"(?:page)?{number}(?:(?:/|of)\d+)?", text, re.IGNORECASE)
        if is_number and row[0].left > width / 3:
            glyphs = [glyph for glyph in glyphs if glyph not in row]
    return glyphs


def page_text(glyphs: Sequence[Glyph], rules: Sequence[Rule], notes: Sequence[Glyph]) -> str:
    """A note that was typed over the page is part of the line beside it."""
    # Some programs make bold text by printing it twice.
    glyphs = [*{(g.text, round(g.left), round(g.baseline)): g for g in glyphs}.values()]
    for rule in sorted(rules, key=lambda rule: rule.right - rule.left):
        glyphs = _with_rule(glyphs, rule)
    lines = _lines(glyphs)
    typed: dict[float, str] = dict.fromkeys(lines, "")
    for note in sorted(notes, key=lambda note: note.left):
        nearest = min(lines, key=lambda baseline: abs(baseline - note.baseline), default=0.0)
        place = nearest if abs(nearest - note.baseline) < note.size else note.baseline
        typed[place] = f"{typed.get(place, '')}  {note.text}"
    rows = (_text(lines.get(place, [])) + typed[place] for place in sorted(typed, reverse=True))
    return "\n".join(rows)


def _with_rule(glyphs: Sequence[Glyph], rule: Rule) -> Sequence[Glyph]:
    """The glyphs, with those that the rule joins made into one, and those that it strikes gone."""
    near = [glyph for glyph in glyphs if abs(rule.above(glyph)) < 1.8]
    spanned = [glyph for glyph in near if rule.spans(glyph) and glyph.text.strip()]
    size = max((glyph.size for glyph in spanned), default=0)
    top = [glyph for glyph in spanned if 0 < glyph.baseline - rule.height < 1.15 * size]
    bottom = [glyph for glyph in spanned if 0.3 * size < rule.height - glyph.baseline < 1.45 * size]
    beside = [g for g in near if not rule.spans(g) and -0.3 < (rule.left - g.right) / g.size < 1.2]
    on_axis = [glyph for glyph in beside if 0.12 < rule.above(glyph) < 0.45 and glyph.text.strip()]
    sign = [glyph for glyph in beside if glyph.text == "√" and rule.left - glyph.right < 0.3 * size]
    used: list[Glyph] = []
    if struck := [
        glyph for glyph in spanned if 0.15 < rule.above(glyph) < 0.45 and glyph.size == size
    ]:
        line = [g for g in spanned if abs(g.baseline - struck[0].baseline) < _SAME_LINE * size]
        return [glyph for glyph in glyphs if glyph not in line]
    if sign and bottom:
        used, left = [*sign, *bottom], sign[0].left
        text, baseline = root(_text(bottom)), max(bottom, key=lambda g: g.size).baseline
    elif top and bottom and _is_bar(rule, top, bottom, is_in_line=bool(on_axis)):
        used, left = [*top, *bottom], rule.left
        size = max((glyph.size for glyph in on_axis), default=size)
        text, baseline = fraction(_text(top), _text(bottom)), rule.height - _AXIS * size
    else:
        return glyphs
    gone = set(used)
    joined = Glyph(text, left, rule.right, baseline, size)
    return [*(glyph for glyph in glyphs if glyph not in gone), joined]


def _is_bar(rule: Rule, top: list[Glyph], bottom: list[Glyph], *, is_in_line: bool) -> bool:
    """A bar is as wide as its wider half, and both are centred on it. An underline is closer."""
    size = max(glyph.size for glyph in top)
    margins = [
        (min(g.left for g in half) - rule.left, rule.right - max(g.right for g in half))
        for half in (top, bottom)
    ]
    is_centred = all(abs(left - right) < 0.4 * size for left, right in margins)
    is_filled = min(left for left, _ in margins) < 0.35 * size
    is_clear = -max(rule.above(glyph) for glyph in top) > 0.2
    return is_centred and is_filled and (is_in_line or is_clear) and not rule.is_border


def _lines(glyphs: Sequence[Glyph]) -> dict[float, list[Glyph]]:
    """By baseline. Larger text comes first, so that scripts find the line that they belong to."""
    rows = group_by(glyphs, lambda glyph: (round(glyph.size, 1), round(glyph.baseline, 1)))
    lines: dict[float, list[Glyph]] = {}
    for (size, baseline), row in sorted(rows.items(), key=lambda r: (-r[0][0], -len(r[1]))):
        nearest = min(lines, key=lambda other: abs(other - baseline), default=None)
        if nearest is None or abs(nearest - baseline) > _SAME_LINE * max(
            size, lines[nearest][0].size
        ):
            nearest = baseline
        lines.setdefault(nearest, []).extend(row)
    return lines


def _text(glyphs: Sequence[Glyph]) -> str:
    pieces: list[str] = []
    base, end, has_space = None, 0.0, False
    for glyph in sorted(glyphs, key=lambda glyph: glyph.left):
        if not glyph.text.strip():
            has_space = glyph.right > glyph.left or has_space
            continue
        gap = (glyph.left - end) / base.size if base else 0
        level = _level(glyph, base) if base and gap < _COLUMN / 2 else ""
        space = "\t" if gap > _COLUMN else " " if gap > _SPACE or has_space else ""
        pieces += ["" if level and not has_space else space, as_script(glyph.text, level)]
        base = base if level else glyph
        end, has_space = max(end, glyph.right), False
    return with_scripts("".join(pieces))


def _level(glyph: Glyph, base: Glyph) -> str:
    shift = (glyph.baseline - base.baseline) / base.size
    is_smaller = glyph.size < _SMALLER * base.size
    # Tall brackets and signs are set off the line, and are no scripts.
    if not is_smaller and not (glyph.text.isalnum() and (base.text.isalnum() or base.text in ")]")):
        return "" if glyph.text not in "-−" or shift < _SHIFTED else RAISED
    if abs(shift) < (_SHIFTED_IF_SMALLER if is_smaller else _SHIFTED):
        return ""
    return RAISED if shift > 0 else LOWERED
