"""Direction words and arrows beside a value."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import lru_cache

from grader.errors import AnswerError
from grader.expressions.dimensions import LENGTH, Dimension

_WORDS = {
    f"{rise}-{side}": rf"{rise}(?:wards?)?(?:[- ]|,? and |, )(?:to the )?{side}(?:wards?)?"
    for rise in ("up", "down")
    for side in ("left", "right")
} | {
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
_ARROWS |= {"<--": "left", "-->": "right", "↺": "ccw", "↻": "cw"}
_ARROWS |= {"↖": "up-left", "↗": "up-right", "↙": "down-left", "↘": "down-right"}
_KEYBOARD_ARROWS = {"^": "up", "v": "down", "<": "left", ">": "right"}
_LETTERS = {"T": "tension", "C": "compression"}
_MAX_MARKS = 3

_WORD = "|".join(_WORDS.values())
_ARROW = "|".join(_ARROWS)
_ANY = re.compile(rf"(?<![a-z_])(?:{_WORD})(?![a-z_])|{_ARROW}", re.IGNORECASE)
# Each choice starts with one plain character, which lets the search skip all others.
_CLUE = re.compile(r"↑|↓|←|→|↺|↻|↖|↗|↙|↘|->|<-|up|down|left|right|clock|c\.?w|tens|comp|sag|hog")
_PHRASE = (
    r"(?:(?:acting|directed|pointing|vertically|horizontally) )*"
    r"(?:(?:to|towards?|in) the |(?P<in>in )(?=tens|comp)|when (?=sag|hog))?"
    rf"(?P<word>{_WORD})\.?(?: (?:direction|sense))?"
)
_MARK = (
    r"(?<!_)(?:(?P<open>[(\[{]) ?)?"
    rf"(?:(?<![a-z])(?<!_\{{){_PHRASE}(?![a-z_])|(?P<arrow>{_ARROW})(?!.*>))"
    r"(?(open) ?[)\]}])"
)
_TRAILING = re.compile(rf"{_MARK}$", re.IGNORECASE)
_LEADING = re.compile(rf"{_MARK}[ ,:]*(?:(?<= )(?:by|of) )?", re.IGNORECASE)
_LETTER = re.compile(r"(?:[(\[]([TCtc])[)\]]| ([TC]))$")
_KEYBOARD_ARROW = re.compile(r"(?<=[\w)\]}.'\"])(?: ?\(([v^<>])\)| ([v^<>]))$")
_SUBSCRIPT_SENSE = re.compile(r"[_,]\{?(up|down|c?cw)\b", re.IGNORECASE)
"""Any other subscript, as in `M_hog`, only tells which quantity is meant."""
_TAKES_LETTER = re.compile(r"(?:°|deg\w*\.?|per|[Δδ]|[Dd]elta|[-+*/_])$")


@dataclass(frozen=True, slots=True, eq=False)
class ReadingContext:
    """The part's symbols and dimension, which decide what can be a label or a direction."""

    letters: Collection[str] = "TCtc"
    """Those that mean tension and compression, as in `(T)`."""
    dimension: Dimension | None = None
    """That of a numeric answer. For a length, `0.5 in compression` is in inches."""
    is_product: Callable[[str], bool] = lambda _: False
    """Whether a word is symbols side by side, as `cw` is where c and w are declared."""
    is_symbolic: Callable[[str], bool] = lambda _: False
    """Whether a word is made of the symbols that an answer may use, in any spelling."""


def without_direction(text: str, context: ReadingContext) -> tuple[str, str | None]:
    """The text less its direction, and that sense."""
    senses = set()
    letter = _LETTER.search(text[-3:]) if text[-1] in "TC)]" else None
    if letter and (name := letter[1] or letter[2]) in context.letters:
        rest = text[: -len(letter[0])].rstrip(" ,")
        if rest and not _TAKES_LETTER.search(rest):
            text = rest
            senses.add(_LETTERS[name.upper()])
    if (arrow := _KEYBOARD_ARROW.search(text, max(0, len(text) - 4))) and _points(arrow, context):
        text = text[: arrow.start()]
        senses.add(_KEYBOARD_ARROWS[arrow[1] or arrow[2]])
    for _ in range(_MAX_MARKS):
        found = _mark(text)
        if not found or context.is_product(found["word"] or ""):
            break
        senses.add(_sense(found["word"] or found["arrow"]))
        text = (text[: found.start()] + text[found.end() :]).removesuffix(" - ").rstrip(" ,;")
        if found["in"] and context.dimension == LENGTH and text[-1:].isdigit():
            text += " in"
    if len(senses) > 1:
        raise AnswerError("two-answers", "The answer has two directions. Give one.")
    return text, senses.pop() if senses else None


def _points(arrow: re.Match[str], context: ReadingContext) -> bool:
    """Whether it is no symbol, no end of a singularity bracket, and not the v of `EI v`."""
    sign, before = arrow[1] or arrow[2], arrow.string[: arrow.start()]
    if sign == "v":
        return not context.is_symbolic("v") and not re.search(r"(?:^|[-+] ?)E ?\*? ?I$", before)
    return sign != ">" or before.count("<") == before.count(">")


def is_only_direction(text: str) -> bool:
    return len(text) < 60 and without_direction(f"0 {text.strip(' ,')}", ReadingContext())[0] == "0"


def _mark(text: str) -> re.Match[str] | None:
    # The clue is far quicker than the whole pattern, and most answers have no direction.
    if not _CLUE.search(text.lower()):
        return None
    return _TRAILING.search(text, max(0, len(text) - 80)) or _LEADING.match(text)


def sense_in_label(label: str) -> str | None:
    """The sense that a label such as `downward deflection` or `R_B (↑)` declares positive."""
    label = _SUBSCRIPT_SENSE.sub(r" \1", label)
    for found in _ANY.finditer(label) if _CLUE.search(label.lower()) else ():
        before = label[: found.start()]
        # The left reaction is named for its place, and a subscript is only part of a name.
        is_place = found[0].lower() in ("left", "right") and not before.endswith("(")
        if not is_place and not before.endswith("_{"):
            return _sense(found[0])
    return None


@lru_cache(maxsize=256)
def _sense(mark: str) -> str:
    if mark in _ARROWS:
        return _ARROWS[mark]
    return next(sense for sense, word in _WORDS.items() if re.fullmatch(word, mark, re.IGNORECASE))
