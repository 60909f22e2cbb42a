"""Reads the letter by which an option is chosen."""

import re
import unicodedata

from grader.errors import AnswerError, listed

_CHOICE = re.compile(
    r"(?:.{0,40}[=:] *)?(?:(?:option|answer|choice|letter|diagram|figure|sketch) *)?"
    r"[(\[]? *([a-z]) *[)\].,;]*",
    re.IGNORECASE,
)
_WITH_TEXT = re.compile(r"\s*[(\[]?([A-Za-z])(?:[)\].:,]+| ) *(\S.*)")
# Cyrillic and Greek letters that look the same as ours.
_LOOK_ALIKES = str.maketrans("АВСΑΒасϹ", "ABCABacC")


def read_letter(typed: str, letters: tuple[str, ...]) -> str:
    text = unicodedata.normalize("NFKC", typed[:200]).translate(_LOOK_ALIKES).strip(" \t\n\r'\"$*")
    offered = listed(letters, "or")
    if not text:
        raise AnswerError("blank", f"There is no answer. Write {offered}.")
    named = {each.upper() for each in re.findall(r"\b[A-Za-z]\b", text.rpartition("=")[2])}
    if len(named & set(letters)) > 1:
        raise AnswerError("two-answers", f"Choose just one of {offered}.")
    found = _CHOICE.fullmatch(text)
    if len(typed) > 200 or not found or found[1].upper() not in letters:
        raise AnswerError("unknown-option", f"Write the letter of one option: {offered}.")
    return found[1].upper()


def letter_and_text(typed: str) -> tuple[str, str]:
    """Both are empty unless the answer starts with a letter that is set apart."""
    found = _WITH_TEXT.fullmatch(typed)
    return (found[1].upper(), found[2]) if found else ("", "")
