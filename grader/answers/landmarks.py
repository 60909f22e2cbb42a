"""A place that is given with its origin: `5.63 m from A`, `2.37 m to the left of the roller`."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from grader.errors import AnswerError
from grader.expressions.reading.steps import Step
from grader.expressions.senses import SENSES

_ORIGIN = (
    r"(?i:(?P<open>\( ?)?(?:\b(?:with )?x (?:is )?)?(?:\b(?:as )?measured |\baway )?"
    r"\b(?:(?:to the )?(?P<side>left|right|up|down) (?:of|from)|(?P<level>above|below)|from) "
    r"(?:the )?(?:(?P<words>(?:left|right)(?:[- ]hand|most)?(?: end| support| side)?"
    r"|(?:fixed|free|clamped|built-in|pinned|top|bottom) (?:end|support)|wall|tip|top|bottom|base"
    r"|mid[- ]?(?:span|point)|middle|cent(?:er|re)|(?:point )?load|hinge|spring|prop|corner"
    r"|(?:other|far|near|each|either|both) \w+|(?:support|end|joint)(?! \w\b)"
    r"|(?:roller|pin)(?: support)?)(?: of the (?:beam|column))?(?:,? (?:at )?\(?(?=(?-i:[A-Z])\b))?"
    r"|(?:point|support|end|joint|node) )?)"
    r"(?P<point>(?<=[ (])[A-Za-z]\d?(?:(?<=\(\w)\))?)?(?![\w/*^])(?<! )"
    r"(?:,? (?P<aside>\()?(?:going |measured )?(?:towards?|to) (?:the )?(?:(?:point|support|end) )?"
    r"(?P<target>[A-Z]\d?\b|left|right|wall|tip|free|fixed|roller|pin)(?: end| support)?"
    r"(?(aside)\)))?(?(open) ?\))"
)
_ZERO = (
    r"(?:(?:the )?(?:V|M|shear(?: force)?|moment|slope|θ|v'|dv/dx)(?:\(x\))? ?(?:=|is) ?(?:0|zero))"
)
_REASON = (
    rf"^{_ZERO},? (?:at|when) |,? (?:where|at which) {_ZERO}$| \((?:where )?{_ZERO}\)$"
    r"|,? (?P<open>\()?(?:measured )?along (?:(?:the )?(?:(?:member|beam|rafter) )?[A-Z]{2}|the "
    r"(?:slop(?:e|ing \w+)|incline(?:d \w+)?|beam|member|span|rafter|column|girder|leg))"
    r"\b(?(open)\))"
)
_PROJECTED = (
    r"(?i)(?<! is)(?:,? |^)(?P<open>\()?(?:measured )?(?:(?P<level>horizontal(?:ly)?|in plan)"
    r"|vertical(?:ly)?)(?: projection| distance(?! ?[=:]| is))?(?(open)\))"
    r"(?=$|,? from | ?[=:]| distance| \(from)"
)
_SAME = {"clamped": "fixed", "built-in": "fixed", "wall": "fixed", "pinned": "pin", "tip": "free"}
_SAME |= {"base": "bottom", "above": "up", "below": "down"}
_IN_X = r"(?<![a-z]{2})(?<!_)(?<!_\{)x(?= ?(?:[-+*/^)}]|$))"
"""Not the x of `5/8 x L`, which multiplies."""


def check_solved(steps: list[Step]) -> None:
    """`L - x = L/4` is an equation for the place, and not working that leads to L/4."""
    first = next((step for step in steps if not step.is_aside), None)
    if not first or first.label.name.lower() not in ("", "ans", "answer", "result"):
        return
    if first.is_working and first.text != "x" and re.search(_IN_X, first.text):
        raise AnswerError(
            "label",
            f"It is not clear whether the value is that of '{first.text[:40]}' or of x itself. "
            "Give only the value that is asked for.",
        )


def _is_origin(found: re.Match[str]) -> bool:
    """Not so in `from a table` or `from the load diagram`."""
    after = found.string[found.end() :]
    is_source = re.match(r" (?:diagram|equation|moment|reaction|table|chart)", after)
    is_article = found["point"] == "a" and re.match(r" (?!or |and )[a-z]", after)
    return bool(found["words"] or found["point"]) and not (is_source or is_article)


class Origin(NamedTuple):
    distance: str
    """Of the student's origin from the question's."""
    sign: int
    """1 if they measure in the same direction."""
    words: str
    scale: Fraction = Fraction(1)
    """The distance along the beam for each unit of the student's."""


@dataclass(frozen=True)
class Landmarks:
    """The points of a beam from which a place on it may be measured."""

    points: tuple[tuple[str, str, int], ...]
    """Each name and distance, the question's origin first, and the sign of the way from there to
    the stretch that is asked about: 0 from within it."""
    words: tuple[tuple[str, str], ...] = ()
    """Such as `left` or `roller`, each with the one point that it can mean."""
    way: str = ""
    """In which distances grow, unless the beam slopes."""
    slope: tuple[float, float] | None = None
    """If it slopes and has numbers, its length for each unit of its run and of its rise."""

    def is_projected(self, text: str) -> bool:
        return not self.way and re.search(_PROJECTED, text) is not None

    def measures(self, text: str) -> list[tuple[str, Origin | None]]:
        """Each statement of the place, less its origin. That is None if it is the question's."""
        text = re.sub(r"^x\w* ?/ ?(L\w*) ?= ?([\d./√]+)(?=$| [(a-z])", r"(\2)*\1", text)
        text = re.sub(_REASON, "", text)
        found = [*filter(_is_origin, re.finditer(_ORIGIN, text))]
        if not found:
            return [self._along(text, None)]
        if len(found) == 1:
            rest = f"{text[: found[0].start()].rstrip(' ,')} {text[found[0].end() :].lstrip()}"
            return [self._along(rest.strip(), self._origin(found[0]))]
        first, second = text[: found[0].end()], text[found[0].end() :].rstrip(".")
        second = re.sub(r"^[ ,;]*(?:\((.*)\)$)?", r"\1", second)
        second = re.sub(r"^(?:or|and|i\.e\.,?|=) ", "", second)
        if len(found) > 2:
            raise AnswerError("two-answers", f"Give one distance, from {self.points[0][0]}.")
        return self.measures(first) + self.measures(second)

    def _along(self, text: str, origin: Origin | None) -> tuple[str, Origin | None]:
        """Of a distance that is said to be measured horizontally or vertically."""
        if not ("al" in text or "plan" in text) or not (found := re.search(_PROJECTED, text)):
            return text, origin
        rest, is_level = (text[: found.start()] + text[found.end() :]).strip(), bool(found["level"])
        if self.way in (("left", "right") if is_level else ("up", "down")):
            return rest, origin
        name, distance, _ = self.points[0]
        if not self.slope:
            raise AnswerError("origin", f"Give the distance along the member, from {name}.")
        origin = origin or Origin(distance, 1, f"from {name}")
        words = f"{'horizontally' if is_level else 'vertically'} {origin.words}"
        return rest, origin._replace(words=words, scale=Fraction(self.slope[not is_level]))

    def _origin(self, found: re.Match[str]) -> Origin | None:
        asked, point = self.points[0][0], (found["point"] or "").rstrip(")").upper()
        if words := (found["words"] or "").lower():
            stem = re.sub(r"[- ]hand|most| end| side", "", words)
            stem = stem if stem.startswith(("left", "right")) else stem.removesuffix(" support")
            meant = self._named(stem) or point
            point = meant if point in ("", meant) else ""
        distance, sign = next(((d, s) for name, d, s in self.points if name == point), ("", 0))
        if side := (found["side"] or found["level"] or "").lower():
            side = _SAME.get(side, side)
            sign = (side == self.way) - (SENSES[side] == self.way)
        if found["target"]:
            towards = self._towards(point, found["target"])
            sign = towards if not side or towards == sign else 0
        if not (distance and sign):
            message = f"'{found[0].strip('()')}' does not fix the place."
            raise AnswerError("origin", f"{message} Give the distance from {asked}.")
        if (point, sign) == (asked, 1):
            return None
        return Origin(distance, sign, found[0].strip("() "))

    def _named(self, word: str) -> str | None:
        words = dict(self.words)
        if word == "prop" and "fixed" in words and "pin" not in words:
            word = "roller"  # Only a cantilever's roller is sure to be its prop.
        return words.get(_SAME.get(word, word))

    def _towards(self, point: str, target: str) -> int:
        """1 if that is the way in which distances grow, and 0 if it is not known."""
        if target in SENSES:
            return (target == self.way) - (SENSES[target] == self.way)
        names = [name for name, _, _ in self.points]
        target = self._named(target) or target
        if names == [point] and target != point and target[0].isupper():
            return 1  # The question's origin is an end of the beam.
        if point not in names or target not in names:
            return 0
        return (names.index(target) > names.index(point)) - (
            names.index(target) < names.index(point)
        )
