"""An equation's LaTeX cut into terms, which recur far more often than whole equations do."""

import re
from collections.abc import Callable
from functools import lru_cache

from markupsafe import Markup

STAND_INS = [chr(code) for code in range(0x1D7CE, 0x1D800)]
"""Unicode's ornamental digits, which the converter takes for numbers."""
STAND_IN = re.compile(f"([{STAND_INS[0]}-{STAND_INS[-1]}])\\1*")
# Not a script, which seldom varies, nor a length such as 1em.
_NUMBER = re.compile(r"(?=[0-9])(?<![\w.^])(?<![_^]\{)([0-9]+(?:\.[0-9]+)?)(?![0-9.]| *[a-z]{2})")

_TOKEN = re.compile(r"\\(?:[a-zA-Z]+|.)|[][(){}&]|(?<=[^_^] )[-+=](?= [^_^'])", re.DOTALL)
_GROUPS = {"{": 1, "}": -1, r"\left": 1, r"\right": -1}
_BRACKETS = {"(": 1, ")": -1, "[": 1, "]": -1}
# Any other, such as \over or \color, may act on more than its own term.
_LOCAL = re.compile(
    r"\\(?:[,;]|frac|sqrt|text|cdot|times|prime|int|quad|[lr]angle|sin|cos|tan|Rightarrow|pi"
    r"|alpha|beta|gamma|[dD]elta|theta|kappa|lambda|[sS]igma)"
)


def with_any_digits(convert: Callable[[str], Markup], latex: str) -> Markup:
    """Formulas that differ only in their digits are converted once."""
    pieces = _NUMBER.split(latex, len(STAND_INS))
    numbers = pieces[1::2]
    pieces[1::2] = [digit * len(n) for digit, n in zip(STAND_INS, numbers, strict=False)]
    return Markup(_blank(convert, "".join(pieces)).format(*numbers))


@lru_cache(maxsize=8192)
def _blank(convert: Callable[[str], Markup], latex: str) -> str:
    html = str(convert(latex)).replace("{", "{{").replace("}", "}}")
    return STAND_IN.sub(lambda run: f"{{{STAND_INS.index(run[1])}}}", html)


def terms_of(latex: str) -> list[str]:
    """With the signs between them, or the whole if its terms might not convert one by one."""
    cuts, groups, brackets = [0], 0, 0
    for token in _TOKEN.finditer(latex):
        if token[0] in _GROUPS:
            groups += _GROUPS[token[0]]
        elif token[0] in _BRACKETS:
            brackets += _BRACKETS[token[0]]
        elif token[0] in "-+=":
            cuts += () if groups or brackets else token.span()
        elif not _LOCAL.fullmatch(token[0]):
            return [latex]
    terms = (latex[start:end].strip() for start, end in zip(cuts, [*cuts[1:], None], strict=True))
    return list(filter(None, terms))


def renumbered(term: str) -> tuple[str, dict[str, str]]:
    """With the first few stand-ins, one digit long, in place of its own; and the way back."""
    originals: dict[str, str] = {}

    def next_digit(run: re.Match[str]) -> str:
        digit = STAND_INS[len(originals)]
        originals[digit] = run[0]
        return digit

    if len(STAND_IN.findall(term)) > len(STAND_INS):
        return term, {}
    return STAND_IN.sub(next_digit, term), originals
