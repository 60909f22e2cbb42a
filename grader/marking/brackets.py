"""The search for a missing pair of brackets that would make an answer right."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from grader.answers.base import CORRECT
from grader.answers.expression_key import AnyExpressionKey
from grader.answers.rules import Rules

MAX_LENGTH = 200
MAX_TRIALS = 60

_OPENING, _CLOSING = "([{", ")]}"
_TIMES = "*·×⋅"
_SIGNS = "+-−–"
_ARITHMETIC = re.compile(rf"[\d)] *[{_TIMES}/^+−–-] *[\d(]")


@lru_cache(maxsize=16384)
def is_right_with_brackets(typed: str, key: AnyExpressionKey, rules: Rules) -> bool:
    if len(typed) > MAX_LENGTH or (key.has_units and not _ARITHMETIC.search(typed)):
        return False
    label, equals, text = typed.rpartition("=")
    trials = islice(dict.fromkeys(_bracketed(text.strip().replace("**", "^"))), MAX_TRIALS)
    return any(key.judge(label + equals + trial, rules).verdict == CORRECT for trial in trials)


def _bracketed(text: str) -> Iterator[str]:
    """Round a denominator, an exponent or a root's argument; then round any sum."""
    inner = [found.end() for found in re.finditer(r"/|\^|√|sqrt", text)]
    outer = [0, *(found.end() for found in re.finditer(rf"[{_TIMES}(\[{{\s+−–-]", text))]
    # A factor that is typed close against a sum: "P L - a" for P(L - a).
    close = [found.start() for found in re.finditer(r"(?<=\w)[^\W\d_]", text)]
    for starts, needed in ((inner, _TIMES + _SIGNS + "/ "), (outer + close, _SIGNS)):
        for start in starts:
            for end in _ends(text, start):
                inside = text[start:end].strip()
                if any(character in needed for character in inside[1:]):
                    yield f"{text[:start]}({inside}){text[end:]}"


def _ends(text: str, start: int) -> Iterator[int]:
    """The places at the same depth where a factor ends, furthest first."""
    depth, ends = 0, []
    for index in range(start, len(text) + 1):
        character = text[index : index + 1]
        after_factor = index > start and (text[index - 1].isalnum() or text[index - 1] in _CLOSING)
        if depth == 0 and after_factor and character in _TIMES + _SIGNS + _CLOSING + "/ ":
            ends.append(index)
        if character:
            depth += (character in _OPENING) - (character in _CLOSING)
        if depth < 0:
            break
    return reversed(ends)
