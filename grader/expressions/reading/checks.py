"""The check that engineers put after a result: `1166 psi < 1200 psi, OK`."""

import re

_CLUE = re.compile(
    r"[<>≤≥✓✔✅☑✗✘👍!]|than|under|exceeds"
    r"|o\.?k|safe|govern|control|adequ|accept|pass|fail|good|n\.?g\b|fine"
)
_VERDICT = (
    r"(?:(?:which is|so|hence|therefore|thus|=+>|-+>|→|--?),? ?)?"
    r"(?:(?:it|this|the [a-z]+) )?(?:is )?(?:not )?"
    r"(?:o\.?k(?:ay)?|(?:un)?safe|governs|controls|(?:in)?adequate|acceptable|pass(?:es)?|fails?"
    r"|(?:no )?good|n\.?g|fine)[.!]*"
)
_TICKS = " ,;✓✔✅☑✗✘👍"
_ALLOWED = (
    r"(?:[^\W\d_]+_?[{ ]?(?:all\w*|adm|perm|lim\w*|y|yield)\}?|(?:the )?(?:allow\w+|limit)"
    r"(?: stress| deflection)?|F_?b|(?:L|span)/\d+)"
)
_AMOUNT = (
    r"-?\.?\d[\d.,]*(?:e-?\d+)? ?(?!up|down|left|c?cw)"
    r"(?:[^\W\d_]{1,4}(?:[-*/ ](?:[cm]?m|ft|in)(?:\^?\d)?)?\.?|[%°\"])?"
)
_COMPARISON = (
    rf"(?<![-=])(?:[<>]=?|[≤≥]|less than|under|exceeds) ?"
    rf"(?:(?:{_ALLOWED} ?(?:= ?|of )?)?{_AMOUNT}(?: (?:= )?{_ALLOWED}| \({_ALLOWED}\))?|{_ALLOWED})"
)
_VALUE = r"[^<>≤≥]*(?:^|[=: ])[-+(]?\.?\d[^<>≤≥=]*"


def without_mood(text: str) -> str:
    """Less a closing `?` or `:)`. After an equals sign, a question mark stands for the value."""
    if "?" not in text and ":" not in text and ";" not in text and text[-1:] < "\U0001f600":
        return text
    mood = r"(?: ?(?:\?[?!]*|\(\?+\)|[:;]-?[()]+|[\U0001f600-\U0001f64f\U0001f914])| :[DP/])"
    found = re.compile(rf"(?<=[^\s=?]){mood}{{1,3}}$").search(text, max(0, len(text) - 16))
    return text[: found.start()] if found else text


def without_check(text: str, *, is_number: bool) -> str:
    """The value is what stands first. In a formula, < and > are brackets and are left alone."""
    text = without_mood(text)
    if not _CLUE.search(text.lower()):
        return text
    rest = re.sub(r"(?<=[^\W\d_]{2})!+$", "", text.rstrip(_TICKS))
    rest = _without(_VERDICT, rest, r"[,;.:]? ")
    for ending in (_COMPARISON, f"{_COMPARISON},? {_VERDICT}") if is_number else ():
        value = _without(ending, rest, ",? ?")
        if value != rest and re.fullmatch(_VALUE, value):
            # In `1166 < 1200 psi` the one unit serves both.
            unit = value[-1].isdigit() and re.search(r"\d ?([^\W\d]+|%)$", rest[len(value) :])
            return (
                f"{value} {unit[1]}"
                if unit and re.search(r"(?:^|[= ])-?[\d.,]+$", value)
                else value
            )
    return rest or text


def without_approval(text: str) -> str:
    """After a choice, `fails` would take it back, and `A = B?` may waver between two letters."""
    if "?" in text and re.match(r"[A-Ja-j] ?=", text):
        return text
    rest = without_check(text.replace("\ufe0f", ""), is_number=False)
    is_taken_back = re.search(r"(?i)not |no |unsafe|inadeq|fail|n\.?g\b|[✗✘]", text[len(rest) :])
    return text if is_taken_back else rest


def _without(ending: str, text: str, gap: str = " ") -> str:
    pattern = re.compile(rf"(?:{gap}| ?(?P<open>[(\[])){ending}(?(open)[)\]]\.?)$", re.IGNORECASE)
    found = pattern.search(text, max(1, len(text) - 80))
    return text[: found.start()].rstrip(_TICKS) if found else text
