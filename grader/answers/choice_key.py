"""The letter of one option, in a multiple-choice part."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from grader.answers.base import CORRECT, INCORRECT, INVALID, Judgement, Key
from grader.answers.formula_key import FormulaKey
from grader.answers.number_key import NumberKey
from grader.answers.option_words import options_meant
from grader.answers.rules import DEFAULT_RULES, Rules
from grader.errors import AnswerError, listed
from grader.expressions.reading.checks import without_approval
from grader.expressions.records import record

_CHOICE = re.compile(
    r"(?:.{0,40}[=:] *)?"
    r"(?:(?:option|answer|choice|letter|diagram|figure|sketch|graph|plot|curve) *)?"
    r"[(\[]? *([a-z]) *[)\].,;]*",
    re.IGNORECASE,
)
_WITH_TEXT = re.compile(r"\s*[(\[]?([A-Za-z])(?:[)\].:,]+| ) *(\S.*)")
_LEAD = re.compile(
    r"^(?:(?:option|answer|choice|use|choose|select|take|adopt)\b:? +(?:(?-i:an?|the) )?)",
    re.IGNORECASE,
)
_LETTER_FIRST = re.compile(
    r"[(\[]?(?P<letter>[A-Za-z])(?:[)\].:,]+| [-–—] | ?=| )"
    r" *(?P<open>\()?(?P<words>\S.*)(?(open)\))"
)
_LETTER_LAST = re.compile(r"(?P<words>.*\S)(?: ?[=:,] ?| [(\[])(?P<letter>[A-Za-z])[)\].]*")
_LABEL = re.compile(r"(?:[A-Za-z]{4,}|[a-z])\w* ?")
_SECTION = re.compile(
    r"([a-z]{1,3}|(?=\d+x))(\d+)(?:x|by|-)(\d+(?:[.,]\d+)?)(?:beam|section|shape)?"
)
# Cyrillic and Greek letters that look the same as ours.
_LOOK_ALIKES = str.maketrans("АВСΑΒасϹ", "ABCABacC")
_ASIDES = re.compile(
    r"^I (?:think|believe|choose|chose|pick)(?: it is| it's)? "
    r"|^(?:the|my) answer is |^it(?: is|'s) "
    r"| is (?:the )?(?:correct|right)(?: one| answer)?\.?$"
    r"|(?:,? \(?(?:because|since)\b|(?<=\d)(?:,| with| \() ?[SIA](?:_?x)? ?=).*",
    re.IGNORECASE,
)
_SECOND_THOUGHT = re.compile(r"\b(?:or|but|maybe|actually|instead|wait|so)\b", re.IGNORECASE)
_COUNT = re.compile(r"(\d+) (?:degree|reaction|redundant|unknown|equation|support|hinge)s?")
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
            text = self._without_asides(typed)
            letter = self._letter_of_name(typed) or self._letter_of_name(text)
            letter = letter or self._letter_of_copy(text, rules) or _read_letter(text, self.letters)
        except AnswerError as error:
            return Judgement(INVALID, error.code, message=error.message)
        return Judgement(CORRECT if letter == self.reference else INCORRECT, read_as=letter)

    def _without_asides(self, typed: str) -> str:
        """Less `I think` and a reason, unless that could take the choice back."""
        if len(typed) > _LONGEST_NAME or _SECOND_THOUGHT.search(typed):
            return typed
        return _ASIDES.sub("", without_approval(typed.strip()))

    def _value(self, letter: str) -> str | None:
        return dict(zip(self.letters, self.values, strict=False)).get(letter)

    def _letter_of_name(self, typed: str) -> str:
        """Of an option's words, alone or beside its letter."""
        if not self.names or len(typed) > _LONGEST_NAME:
            return ""
        text = typed.strip()
        for words in (text, bare := _LEAD.sub("", text)):
            if len(named := self._named(words)) == 1:
                return named[0]
        first, last = _LETTER_FIRST.fullmatch(bare), _LETTER_LAST.fullmatch(bare)
        for found in filter(None, (first, last)):
            if (letter := found["letter"].upper()) in self._named(found["words"]):
                return letter
        if last and last["letter"].upper() in self.letters and self._named(last["words"]):
            raise AnswerError("two-answers", "The letter is not that of the option beside it.")
        # A letter before the equals sign is no label, but another choice.
        label, _, words = bare.partition("=")
        is_label = _LABEL.fullmatch(label) and label.strip().upper() not in self.letters
        named = self._named(words) if is_label and not self._named(label) else []
        return named[0] if len(named) == 1 else ""

    def _named(self, words: str) -> list[str]:
        """The letters of the options that the words name. A section may lack its prefix."""
        if words.strip().upper() in self.letters:
            return []
        typed = _plain_name(words)
        names = dict(zip(self.letters, map(_plain_name, self.names), strict=False))
        whole = [letter for letter, name in names.items() if name == typed]
        if not whole and (count := _COUNT.fullmatch(words.strip())):
            return self._named(count[1])
        sections = ((letter, _SECTION.fullmatch(name)) for letter, name in names.items())
        found = whole or [a for a, own in sections if own and f"{own[2]}x{own[3]}" == typed]
        return found or options_meant(words, dict(zip(self.letters, self.names, strict=False)))

    def _letter_of_copy(self, typed: str, rules: Rules) -> str:
        """Of `D) 20 kN`, if that is option D. Otherwise the letter may only number the part."""
        found = _WITH_TEXT.fullmatch(typed)
        value = found and self._value(found[1].upper())
        if not found or not value:
            return ""
        key = NumberKey(value) if _NUMBER.fullmatch(value) else FormulaKey.of(value)
        copy = key.judge(found[2], Rules(decimal_comma=rules.decimal_comma))
        return found[1].upper() if copy.verdict == CORRECT else ""

    def is_section_in(self, text: str) -> bool:
        """Whether the right option is a section, which these words name."""
        found = re.findall(r"\d+ ?(?:[x×X]|\\times) ?\d+(?:\.\d+)?", text)
        return any(self.reference in self._named(name) for name in found)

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
    text = re.sub(r"[×*х✕]|\\times", "x", text.casefold())
    text = re.sub(r"[\s_{}]|(?<=[a-z]{2}),", "", text).strip("'\"$").rstrip(".")
    if found := _SECTION.fullmatch(text):
        weight = found[3].replace(",", ".")
        return f"{found[1]}{found[2]}x{weight.rstrip('0').rstrip('.') if '.' in weight else weight}"
    return text


def _read_letter(typed: str, letters: tuple[str, ...]) -> str:
    text = unicodedata.normalize("NFKC", typed[:200]).translate(_LOOK_ALIKES).strip(" \t\n\r'\"$*")
    text = re.sub(r"^\\(?:text|mathrm|boxed|textbf)\{(.{1,3})\}$", r"\1", text)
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
