"""A free-body diagram: the forces and couples that stand for the supports and links."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import msgspec

from grader.answers.base import CORRECT, INCORRECT, INVALID, Fault, Judgement, Key
from grader.answers.diagrams.text import point_spellings
from grader.answers.rules import DEFAULT_RULES, Rules
from grader.errors import AnswerError, listed
from grader.expressions.reading.characters import plain_text
from grader.expressions.records import record

MISSING, EXTRA = "missing-reaction", "false-reaction"
ALONG = "along"
AXES = {
    "up": "y",
    "down": "y",
    "left": "x",
    "right": "x",
    "ccw": "turn",
    "cw": "turn",
    ALONG: ALONG,
}
OTHER_WORDS = {
    "↑": "up", "↓": "down", "←": "left", "→": "right", "↺": "ccw", "↻": "cw",
    "upward": "up", "downward": "down", "vertical": "up", "horizontal": "right",
    "counterclockwise": "ccw", "anticlockwise": "ccw", "clockwise": "cw",
    "normal": ALONG, "moment": "ccw", "couple": "ccw",
}  # fmt: skip
_FILLERS = {"and", "a", "force", "reaction", "to", "the", "at", "rod", "cable", "link", "roller"}
_NOTHING = {"none", "nothing", ";"}
_WORDS = {
    MISSING: (
        "Something is missing at ${point}$.",
        "Each movement or turn that a support or a link resists needs a force or a couple.",
    ),
    EXTRA: (
        "There is too much at ${point}$.",
        "A support or a link acts only in the ways in which it resists movement.",
    ),
}


@record
class FreeBodyKey(Key):
    reference: str
    points: tuple[str, ...]
    optional: tuple[tuple[str, str], ...] = ()
    """Forces that are zero here, each as its point and a direction. Either drawing is right."""
    loads: tuple[tuple[str, str], ...] = ()
    """The applied forces and couples, likewise, which a student may draw again."""
    links: tuple[tuple[str, str], ...] = ()
    """The ends of level and upright links, each with the direction that `along` means there."""

    kind = "free-body"
    stored_field = "points"
    is_shared = holds_equations = is_drawn = True
    item_separator = ";"

    def read(self, typed: str) -> dict[str, list[str]]:
        """The directions at each point. Raises AnswerError."""
        found: dict[str, list[str]] = {}
        points: list[str] = []
        spellings, is_listing = point_spellings(self.points), False
        text = re.sub(r"(?i)(counter|anti) ", r"\1", plain_text(typed).replace("-", ""))
        for word, colon in re.findall(r"(\w+|[^\s,:=.()|])(\s*[:=])?", text):
            way = OTHER_WORDS.get(
                word.lower().removesuffix("s"), OTHER_WORDS.get(word.lower(), word.lower())
            )
            if word in self.points or (word in spellings and (colon or word not in _FILLERS)):
                # In "A, B: up" both points have what follows.
                points, is_listing = [*points * is_listing, spellings[word]], not colon
            elif way in AXES and not points:
                raise AnswerError(
                    "diagram", f"Name the point first, as in {self.points[0]}: {way}."
                )
            elif way in AXES:
                is_listing = False
                for own in (found.setdefault(point, []) for point in points):
                    own += [way] * (way not in own)
            elif way in _NOTHING:
                is_listing = False
            elif way not in _FILLERS:
                raise AnswerError(
                    "diagram",
                    f"'{word[:30]}' cannot be read. Write a point ({listed(self.points, 'or')}), "
                    f"and then what acts there: {listed(AXES, 'or')}.",
                )
        if not found:
            raise AnswerError(
                "diagram", f"Say what acts at each point, as in {self.points[0]}: up."
            )
        return {point: found[point] for point in self.points if point in found}

    def judge(self, typed: str, rules: Rules = DEFAULT_RULES) -> Judgement:
        try:
            drawn = self.read(typed)
        except AnswerError as error:
            return Judgement(INVALID, error.code, message=error.message)
        read_as = free_body_text(drawn)
        right = self.read(self.reference) if self.reference else {}
        faults: list[Fault] = []
        for point in dict.fromkeys([*right, *drawn]):
            missing, extra = self.differences(drawn, point)
            code = MISSING if missing else EXTRA if extra else ""
            if code:
                is_new = all(fault.code != code for fault in faults)
                words = " ".join(_WORDS[code][: 1 + is_new]).format(point=point)
                faults.append(Fault(code, point, words))
        if not faults:
            return Judgement(CORRECT, read_as=read_as)
        # Every arrow everywhere would be right at each wall, so one too many costs a right point.
        lost = len(faults) + sum(f.code == EXTRA and f.place in right for f in faults) / 2
        credit = max(1 - Fraction(lost) / max(len(right), 1), Fraction(0))
        return Judgement(INCORRECT, read_as=read_as, credit=credit, faults=tuple(faults))

    def differences(
        self, drawn: Mapping[str, Sequence[str]], point: str
    ) -> tuple[list[str], list[str]]:
        """The directions that are missing at a point, and those that are too many."""
        right = self.read(self.reference).get(point, []) if self.reference else []
        own = list(drawn.get(point, ()))
        if ALONG in right and ALONG not in own and {"x", "y"} & set(map(AXES.get, own)):
            right = [way for way in right if way != ALONG] + ["right", "up"]  # Its components.
        if ALONG in own and ALONG not in right:
            meant = [way for at, way in self.links if at == point]
            own = [way for way in own if way != ALONG] + meant if meant else own
        optional = [way for at, way in self.optional if at == point]
        given, allowed = ({AXES[way] for way in (*ways, *optional)} for ways in (own, right))
        return (
            [way for way in dict.fromkeys(right) if AXES[way] not in given],
            [way for way in own if AXES[way] not in allowed and (point, way) not in self.loads],
        )

    def is_item(self, text: str) -> bool:
        return self.judge(text).verdict != INVALID

    def is_given_away_by(self, other: Key) -> bool:
        return False

    @property
    def instruction(self) -> str:
        return (
            "Write each point and what acts there: up, down, left, right, ccw, cw, or along for a "
            "sloping link or roller, as in X: left, cw; Y: down"
        )

    def note(self) -> dict[str, object]:
        return {"points": self.points}

    @classmethod
    def from_note(cls, note: Mapping[str, Any]) -> FreeBodyKey:
        return msgspec.convert({"reference": "", "points": note["points"]}, cls)


def free_body_text(ways: Mapping[str, list[str]]) -> str:
    return "; ".join(f"{point}: {', '.join(own)}" for point, own in ways.items() if own)
