"""Direction words and arrows beside a value."""

import re
from collections.abc import Collection

from grader.errors import AnswerError

_WORDS = {
    "up": r"up(?:wards?)?",
    "down": r"down(?:wards?)?",
    "left": r"left(?:wards?)?",
    "right": r"right(?:wards?)?",
    "ccw": r"(?:counter|anti)[- ]?clock[- ]?wise|ccw|acw|[ac]\.c\.w",
    "cw": r"clock[- ]?wise|cw|c\.w",
    "tension": r"tension|tensile|tens",
    "compression": r"compression|compressive|compr?",
    "sagging": r"sagging|sag",
    "hogging": r"hogging|hog",
}
_ARROWS = {"↑": "up", "↓": "down", "←": "left", "<-": "left", "→": "right", "->": "right"}
_ARROWS |= {"↺": "ccw", "↻": "cw"}
_LETTERS = {"T": "tension", "C": "compression"}

_WORD = "|".join(_WORDS.values())
_ARROW = "|".join(_ARROWS)
_ANY = re.compile(rf"(?<![a-z_])(?:{_WORD})(?![a-z_])|{_ARROW}", re.IGNORECASE)
_CLUE = re.compile(r"[←-↻]|->|<-|up|down|left|right|clock|c\.?w|tens|comp|[sh][ao]g")
_PHRASE = (
    r"(?:(?:acting|directed|pointing|vertically|horizontally) )*(?:(?:to|towards?|in) the |in (?=tens|comp))?"
    rf"(?P<word>{_WORD})\.?(?: (?:direction|sense))?"
)
_MARK = rf"(?:(?P<open>[(\[{{]) ?)?(?:(?<![a-z_]){_PHRASE}(?![a-z_])|(?P<arrow>{_ARROW}))(?(open) ?[)\]}}])"
_TRAILING = re.compile(rf"[ ,;]*{_MARK}$", re.IGNORECASE)
_LEADING = re.compile(rf"{_MARK}[ ,:]*", re.IGNORECASE)
_LETTER = re.compile(r"(?: ?[(\[]([TCtc])[)\]]|,? ([TC]))$")
_DEGREE = re.compile(r"(?:°|deg\w*\.?|/|per)$")


def without_direction(text: str, letters: Collection[str] = "") -> tuple[str, str | None]:
    """The text less its direction, and that sense. `letters` are those of T and C that count."""
    senses = set()
    letter = _LETTER.search(text[-4:]) if letters and text[-1] in "TC)]" else None
    if letter and (name := (letter[1] or letter[2]).upper()) in letters:
        rest = text[: -len(letter[0])]
        if rest and not _DEGREE.search(rest):
            text = rest
            senses.add(_LETTERS[name])
    if _CLUE.search(text.lower()):
        for _ in range(3):
            if found := _TRAILING.search(text, max(0, len(text) - 80)):
                # In `0.5 in compression` the number would be left without its inches.
                inches = (
                    found[0].lstrip().startswith("in ") and text[: found.start()][-1:].isdigit()
                )
                text = text[: found.start()] + (" in" if inches and " the " not in found[0] else "")
            elif found := _LEADING.match(text):
                text = text[found.end() :]
            else:
                break
            senses.add(_sense(found["word"] or found["arrow"]))
    if len(senses) > 1:
        raise AnswerError("two-answers", "The answer has two directions. Give one.")
    return text, senses.pop() if senses else None


def sense_in_label(label: str) -> str | None:
    """The sense that a label such as `downward deflection` or `R_B (↑)` declares positive."""
    for found in _ANY.finditer(label) if _CLUE.search(label.lower()) else ():
        before = label[: found.start()]
        # The left reaction is named for its place, and a subscript is only part of a name.
        is_place = found[0].lower() in ("left", "right") and not before.endswith("(")
        if not is_place and not before.endswith("_{"):
            return _sense(found[0])
    return None


def _sense(mark: str) -> str:
    if mark in _ARROWS:
        return _ARROWS[mark]
    return next(sense for sense, word in _WORDS.items() if re.fullmatch(word, mark, re.IGNORECASE))
