"""Plain text as tokens. What a word means is left to a vocabulary: of symbols, or of units."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Protocol

from grader.errors import AnswerError
from grader.expressions.reading import numerals
from grader.expressions.reading.angles import with_plain_angles
from grader.expressions.records import record
from grader.expressions.tree import ZERO, Formula, Number, Pi

OPENING = {"(": ")", "[": "]", "{": "}", "<": ">", "|": "|"}
ARGUMENT_COUNTS = {"Rational": 2, "pow": 2, "SingularityFunction": 3}

_SPELLINGS = {
    "sqrt": "sqrt sqr root",
    "cbrt": "cbrt",
    "abs": "abs fabs",
    "sin": "sin",
    "cos": "cos",
    "tan": "tan",
    "cot": "cot",
    "sec": "sec",
    "csc": "csc cosec",
    "step": "Heaviside",
    "same": "float float64 array Matrix Integer",
    "Rational": "Rational Fraction",
    "pow": "pow power",
    "SingularityFunction": "SingularityFunction",
}


@record
class Token:
    """`kind` is "number", "name", "unit", "function", "frac", a sign itself, or "" for the end.

    A token does not know its place, so one object serves every answer that has it.
    """

    kind: str
    node: Formula | None = None
    function: str = ""
    size: float = 1
    """Its count towards the limit on factors. A long number counts for several."""


END = Token("")
COMMON_WORDS = {
    spelling: Token("function", function=function)
    for function, spellings in _SPELLINGS.items()
    for spelling in spellings.split()
} | dict.fromkeys(("pi", "π"), Token("name", Pi()))
COMMON_WORDS["zero"] = Token("name", ZERO)


class Vocabulary(Protocol):
    def has(self, name: str) -> bool:
        """Whether this is one of the problem's symbols, spelled exactly so."""

    def prepared(self, text: str) -> str:
        """The text with the vocabulary's phrases made into single words."""

    def words_at(self, text: str, position: int) -> tuple[tuple[Token, ...], int]:
        """The names in the run of letters that starts here, and where they end."""


@record
class TokenizedText:
    """A text and its tokens, of which the last is `END`."""

    text: str
    tokens: list[Token]
    starts: dict[int, int]
    """The start of each token, by its index. Of a run of names only the first is listed."""

    def is_spaced(self, index: int) -> bool:
        start = self.starts.get(index)
        return self.text[start - 1] == " " if start else False

    def place(self, index: int) -> str:
        return place(self.text, max(at for token, at in self.starts.items() if token <= index))

    def part(self, first: int, end: int, *before: Token) -> TokenizedText:
        """The tokens from `first` up to `end`, after any that are put before them."""
        shift = len(before) - first
        starts = {token + shift: at for token, at in self.starts.items() if token <= end}
        return TokenizedText(self.text, [*before, *self.tokens[first:end], END], {0: 0} | starts)


@lru_cache(maxsize=4096)
def _whole_number(digits: str) -> Token:
    return Token("number", numerals.numeral(digits))


_TIMES_TEN = re.compile(r"(?<=[\d.)}]) ?[xX] ?(?=10 ?\^)")
_LEVELLED_POWER = re.compile(r"^(-?[1-9][.,]\d+ ?[*xX] ?10)([-+]\d{1,2})(?![\d.,*/^]| ?[-+*])")
"""A copy from a PDF makes `2.5×10−9` of a power of ten, and no one means 16 by that."""
_TIMES = re.compile(r"(?<=[\w)\]}.]) [xX] (?=[\w(\[{.√\\])|(?<=[\d)]) ?[xX] ?(?=\d)|(?<=\))x(?=\()")
_NUMBERED_X = re.compile(r"([xX])(\d)(?!\d|[.,]\d)")
_SHORT_NUMBER = re.compile(
    r"[0-9]{1,9}(?=[-+/)}^]|\*(?!\^)| ?(?:(?![eEdD])[A-Za-z(]|[eEdD] ?[A-Za-z])| [-+]|$)"
)
"""Most numbers are whole, and followed by nothing that could be part of them."""
_SIGNS = {sign: Token(sign) for sign in "+-*/^()[]{}<>|,"}
_ROOTS = {"√": "sqrt", "∛": "cbrt"}
_ADVICE = {
    "!": "Write the number out.",
    "±": "Give one value.",
    "_": "A subscript follows its letter, as in q_0.",
    ":": "Write / to divide.",
    "=": "Give the value alone.",
}


def place(text: str, position: int) -> str:
    """Words that point at a position."""
    before = text[:position].rstrip()
    if not before:
        return "at the start"
    return f"after '{before if len(before) <= 20 else '…' + before[-19:]}'"


def _with_times_signs(text: str, vocabulary: Vocabulary) -> str:
    """Where X_2 is a name, so is the end of `36 X2`, and of `36x2` beside an `x1`."""

    def sign(found: re.Match[str]) -> str:
        name = _NUMBERED_X.match(text, found.end() - 1)
        if not (
            name and any(vocabulary.has(f"{x}{bar}{name[2]}") for x in "xX" for bar in ("", "_"))
        ):
            return "*"
        is_listed = len({own[0] for own in _NUMBERED_X.finditer(text)} & {"x1", "x2"}) > 1
        return found[0] if name[1] == "X" or found[0][0] == " " or is_listed else "*"

    return _TIMES.sub(sign, text)


class Scanner:
    """`line` is the result.

    Where E is a symbol, `2E+3` is a number or a sum. `doubtful` tells that such a place was met,
    and `prefer_symbol` then gives the other tokens.
    """

    def __init__(
        self,
        text: str,
        vocabulary: Vocabulary,
        decimal_comma: bool = False,
        prefer_symbol: bool = False,
    ) -> None:
        if "10" in text:
            text = _TIMES_TEN.sub("*", _LEVELLED_POWER.sub(r"\1^(\2)", text))
        if ("x" in text or "X" in text) and not (vocabulary.has("x") or vocabulary.has("X")):
            text = _with_times_signs(text, vocabulary)
        self.text = vocabulary.prepared(with_plain_angles(text))
        self.vocabulary = vocabulary
        self.decimal_comma, self.prefer_symbol = decimal_comma, prefer_symbol
        self.doubtful = False
        self.tokens: list[Token] = []
        self.line = TokenizedText(self.text, self.tokens, self._scan())

    def _scan(self) -> dict[int, int]:
        text, tokens, words_at = self.text, self.tokens, self.vocabulary.words_at
        starts, position, length = {}, 0, len(text)
        while position < length:
            character = text[position]
            starts[len(tokens)] = position
            if character in _SIGNS:
                tokens.append(_SIGNS[character])
                position += 1
            elif character == " ":
                position += 1
            elif character.isalpha() or character in "°%'\"#":
                words, position = words_at(text, position)
                tokens += words
            elif short := _SHORT_NUMBER.match(text, position):
                tokens.append(_whole_number(short[0]))
                position = short.end()
            else:
                position = self._other(position)
        starts[len(tokens)] = position
        tokens.append(END)
        return starts

    def _other(self, position: int) -> int:
        text = self.text
        character, following = text[position], text[position + 1 : position + 2]
        if "0" <= character <= "9":
            return self._number(position)
        follows_operand = bool(self.tokens) and self.tokens[-1].kind not in "+-*/^([{<|,"
        if character in _ROOTS:
            self.tokens.append(Token("function", function=_ROOTS[character]))
            return position + 1
        if text.startswith("\\frac", position):
            self.tokens.append(Token("frac"))
            return position + len("\\frac")
        if character == "." and "0" <= following <= "9":
            if (
                not follows_operand
                or text[position - 1] == " "
                or self.tokens[-1].kind == "function"
            ):
                return self._number(position)
        elif character == "." and follows_operand and following not in ("", "."):
            return position + 1  # The point of `q.L` only joins two factors.
        shown = f"'{character}'" if character.isprintable() else f"U+{ord(character):04X}"
        advice = _ADVICE.get(character, "Leave it out.")
        raise AnswerError(
            "syntax", f"The sign {shown} {place(text, position)} cannot be read. {advice}"
        )

    def _number(self, start: int) -> int:
        kinds = [token.kind for token in self.tokens[-2:]]
        raised = "^" in kinds and kinds[-1] in "^-+"
        pattern = numerals.EXPONENT_DIGITS if raised else numerals.DIGITS
        if any(token.function in ARGUMENT_COUNTS for token in self.tokens):
            pattern = numerals.ARGUMENT_DIGITS
        found = pattern.match(self.text, start)
        assert found
        exponent, end = ("", found.end()) if raised else self._power_of_ten(found.end())
        number = numerals.numeral(found[0], exponent, self.decimal_comma)
        node, end = (
            (number, end) if raised or kinds[-1:] == ["/"] else self._with_fraction(number, end)
        )
        size = 1 + sum(part.bit_length() for part in number.value.as_integer_ratio()) / 40
        self.tokens.append(Token("number", node, size=size))
        return end

    def _power_of_ten(self, end: int) -> tuple[str, int]:
        found = numerals.LOOSE_POWER_OF_TEN.match(self.text, end)
        if not found:
            return "", end
        letter = found[0].lstrip()[0]
        if self.vocabulary.has(letter) or self.vocabulary.has(letter.swapcase()):
            found = numerals.TIGHT_POWER_OF_TEN.match(self.text, end)
            if not found:
                return "", end
            if self.vocabulary.has(letter) and found[1][0] in "+-":
                self.doubtful = True
                if self.prefer_symbol:
                    return "", end
        return found[1] or found[2], found.end()

    def _with_fraction(self, whole: Number, end: int) -> tuple[Formula, int]:
        part = None if whole.written else numerals.FRACTIONAL_PART.match(self.text, end)
        mixed = part and numerals.mixed_number(whole, part)
        return (mixed, part.end()) if part and mixed else (whole, end)
