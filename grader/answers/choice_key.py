"""The letter of one option, in a multiple-choice part."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from grader.answers.base import CORRECT, INCORRECT, INVALID, Judgement, Key
from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.answers.rules import DEFAULT_RULES, Rules
from grader.errors import AnswerError, listed
from grader.expressions.records import record

_CHOICE = re.compile(
    r"(?:.{0,40}[=:] *)?(?:(?:option|answer|choice|letter|diagram|figure|sketch) *)?"
    r"[(\[]? *([a-z]) *[)\].,;]*",
    re.IGNORECASE,
)
_WITH_TEXT = re.compile(r"\s*[(\[]?([A-Za-z])(?:[)\].:,]+| ) *(\S.*)")
# Cyrillic and Greek letters that look the same as ours.
_LOOK_ALIKES = str.maketrans("АВСΑΒасϹ", "ABCABacC")
_LONGEST_NAME = 500
_NUMBER = re.compile(r"-?[\d.]+(e[-+]?\d+)?( \S+)?")


@record
class ChoiceKey(Key):
    reference: str
    letters: tuple[str, ...]
    values: tuple[str, ...] = ()
    """The value of each option, which a student may copy after its letter. Sketches have none."""
    names: tuple[str, ...] = ()
    """Of options in words, the text by which each may be given, with or without its letter."""

    kind = "letter"
    stored_field = "letters"

    def judge(self, typed: str, rules: Rules = DEFAULT_RULES) -> Judgement:
        try:
            letter = self._letter_of_name(typed) or self._letter_of_copy(typed, rules)
            letter = letter or _read_letter(typed, self.letters)
        except AnswerError as error:
            return Judgement(INVALID, error.code, message=error.message)
        return Judgement(CORRECT if letter == self.reference else INCORRECT, read_as=letter)

    def _value(self, letter: str) -> str | None:
        return dict(zip(self.letters, self.values, strict=False)).get(letter)

    def _letter_of_name(self, typed: str) -> str:
        if not self.names or len(typed) > _LONGEST_NAME:
            return ""
        found = _WITH_TEXT.fullmatch(typed.strip())
        names = list(map(_plain_name, self.names))
        for letter, name in zip(self.letters, names, strict=False):
            is_alone = len(name) > 1 and names.count(name) == 1 and _plain_name(typed) == name
            if is_alone or (found and (found[1].upper(), _plain_name(found[2])) == (letter, name)):
                return letter
        return ""

    def _letter_of_copy(self, typed: str, rules: Rules) -> str:
        """Of `D) 20 kN`, if that is option D. Otherwise the letter may only number the part."""
        found = _WITH_TEXT.fullmatch(typed)
        value = found and self._value(found[1].upper())
        if not found or not value:
            return ""
        key = NumberKey(value) if _NUMBER.fullmatch(value) else FormulaKey.of(value)
        copy = key.judge(found[2], Rules(decimal_comma=rules.decimal_comma))
        return found[1].upper() if copy.verdict == CORRECT else ""

    def is_given_away_by(self, other: Key) -> bool:
        value = other._value(other.reference) if isinstance(other, ChoiceKey) else None
        return other.reference == self.reference or bool(
            value and value == self._value(self.reference)
        )

    @property
    def instruction(self) -> str:
        return f"Write one letter: {', '.join(self.letters)}"

    def note(self) -> dict[str, object]:
        return {"letters": self.letters, "values": self.values, "names": self.names}

    @classmethod
    def from_note(cls, note: Mapping[str, Any]) -> ChoiceKey:
        letters, *texts = (tuple(map(str, note.get(n, ()))) for n in ("letters", "values", "names"))
        return cls(letters[0], letters, *texts)


def _plain_name(text: str) -> str:
    """`W250×32.7`, `w 250 x 32.7` and `W250*32.7.` are one name."""
    return re.sub(r"\s", "", re.sub("[×*]", "x", text.casefold())).strip("'\"$").rstrip(".")


def _read_letter(typed: str, letters: tuple[str, ...]) -> str:
    text = unicodedata.normalize("NFKC", typed[:200]).translate(_LOOK_ALIKES).strip(" \t\n\r'\"$*")
    offered = listed(letters, "or")
    if not text:
        raise AnswerError("blank", f"There is no answer. Write {offered}.")
    named = {letter.upper() for letter in re.findall(r"\b[A-Za-z]\b", text.rpartition("=")[2])}
    if len(named & set(letters)) > 1:
        raise AnswerError("two-answers", f"Choose just one of {offered}.")
    found = _CHOICE.fullmatch(text)
    if len(typed) > 200 or not found or found[1].upper() not in letters:
        raise AnswerError("unknown-option", f"Write the letter of one option: {offered}.")
    return found[1].upper()
