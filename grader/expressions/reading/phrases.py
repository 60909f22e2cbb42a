"""The phrases in which people give a limit or a size, as the plain answers that they state."""

import re

_NAME = r"[^\W\d][\w{}]{0,11}"
_TENDS = r"(?:→|-+>|(?:tends|goes) to\b|approaches\b)"
_ENDLESS = r"(?:\+? ?∞|oo\b|inf(?:inity)?\b)"
_NOTHING = r"0(?![\d.])(?:\^?\+|\^[({]\+[)}])?"
_LIMIT = (
    rf"(?:as |when |for )?(?:{_NAME} ?(?:{_TENDS} ?(?:{_ENDLESS}|{_NOTHING})|= ?{_ENDLESS})"
    r"|k ?= ?0(?![\d.]|,\d))"
)
_LIMIT_FIRST = (
    rf"(?:(?:in the )?lim(?:it)?[ _]{{0,2}}[({{]? ?{_LIMIT} ?[)}}]?[,:]?"
    rf"|(?=as |when |for |k\b){_LIMIT}[,:])"
)
_LIMIT_TAKEN = re.compile(
    rf"(?:^|(?<==) ?){_LIMIT_FIRST}(?: (?:of |= )?|(?<=[)}}]))"
    rf"|(?:,? (?=as |when |for ){_LIMIT}| \({_LIMIT}\))$",
    re.IGNORECASE,
)
_TENDING = re.compile(rf"^(?:{_NAME} ?{_TENDS}|(?:tends|goes) to|approaches) ?(?=[-\w(])")
_AT_LEAST = re.compile(rf"^(?:(?:{_NAME} ?)?(?:≥|>=?)|at least) ?", re.IGNORECASE)
_AT_MOST = (
    rf"(?i)^(?:(?:(?:0 ?(?:≤|<=?) ?)?{_NAME} ?)?(?:≤|<=?)|at most|up to|no more than"
    r"|max(?:imum|\.)?(?= \d)) ?"
    r"|,? (?:\(?(?:max(?:imum|\.)?|allow(?:able|ed))\)?|at most|or less)(?=$| [a-z↑↓←→]+$)"
)
_CHOOSE = (
    r"(?:we )?(?:use|say|take|choose|adopt|select|provide|specify|round(?:ed)? (?:up|down) to)"
)
_CHOSEN = re.compile(
    rf"^(?:.*(?:→|-+>|=+>|\b(?:so|hence|therefore)\b,?) ?(?:{_CHOOSE} )?"
    rf"|(?:.*[,;.] |.*\d.* )?{_CHOOSE} "
    r"|.*\d.* round(?:ed|s)? (?:up |down )?to )(?:an? (?=\d))?(?=.*\d)",
    re.IGNORECASE,
)
_DOUBT = re.compile(r"\b(?:or|not|never|if|unless)\b|n't", re.IGNORECASE)
_ROUNDED = re.compile(
    r",? (?:rounded (?:up|down)|\((?:rounded (?:up|down)"
    r"|(?:rounded (?:up |down )?)?from [\d.]+ ?[a-zN/]*"
    r"|(?:to the )?next [\w ./]{1,16})\))$"
)
_CHOSEN_IN_BRACKETS = re.compile(rf" \(((?:so )?{_CHOOSE} [^()]+)\)$", re.IGNORECASE)
_SIZE_WORDS = re.compile(
    r"[Øø⌀∅] ?(?=\d)|(?:,? (?:deep|wide|thick|dia(?:meter|\.)?|[Øø⌀∅]|min(?:imum|\.)?"
    r"|\(min(?:imum|\.)?\)|shaft|rod|bar|beam|joist|section|timber))+$"
)
_NAMING = (
    r"(?<=[^\W\d_]{2}) (?:\((?:max|min)\.?\)|max(?:imum|\.)?|total|required|needed|vertical"
    r"|horizontal|force|reaction|moment|deflection|displacement|rotation|stress)$"
)
_COUNTS = (
    r"zero|^(?:statically )?determinate(?=\.?$)", "one|once|first", "two|twice|second",
    "three|thrice|third", "four|fourth", "five|fifth", "six|sixth", "seven|seventh", "eight|eighth",
    "nine|ninth", "ten|tenth", "eleven|eleventh", "twelve|twelfth",
)  # fmt: skip
_OF_A_DEGREE = (
    r"(?i)(?:\b|(?<=\d))(?:statically|static|indetermina\w+|to|the|of|by|deg(?:rees?)?|order|times"
    r"|fold|redundants?|forces?|it|is|beam|frame|structure)\b|°"
)
_TWO_SIDES = re.compile(
    r'([\d.]+(?:[- ]\d/\d)?) ?(in\.?|inch(?:es)?|[cm]?m|"|)(?: wide| deep)? ?(?:[x*]|by) ?'
    r'([\d.]+(?:[- ]\d/\d)?) ?([a-z"]*)\.?',
    re.IGNORECASE,
)


def without_limit(text: str, *, is_sideways: bool) -> str:
    """Of `R → 5 kN as k → ∞`. Where the answer may point sideways, the arrow could be its sense."""
    if not re.search("[→∞>]|inf|s to|appr|k ?= ?0", text):
        return text
    text = _LIMIT_TAKEN.sub("", text)
    return text if is_sideways or _TENDING.match(text) is None else _tended_to(text)


def is_only_limit(text: str) -> bool:
    """Whether it is just `as k → ∞` or `lim k → 0`, which an answer has yet to follow."""
    return bool(re.fullmatch(_LIMIT_FIRST, f"{text.rstrip(',:')},", re.IGNORECASE))


def _tended_to(text: str) -> str:
    value = _TENDING.sub("", text)
    return text if "=" in value else value


def without_naming_words(text: str) -> str:
    """Of `minus 5 kN`, and of `5 kN total`, whose last word only says what the value is."""
    text = re.sub(r"(?:^|(?<=[=:] )|(?<= is ))(?:[Mm]inus|[Nn]egative) (?=\.?\d)", "-", text)
    return re.sub(_NAMING, "", text)


def without_bound(text: str) -> str:
    """Of `h ≥ 268 mm`, where the least size is asked for."""
    return _AT_LEAST.sub("", _SIZE_WORDS.sub("", text))


def without_upper_bound(text: str) -> str:
    """Of `q ≤ 45 kN/m` and `45 kN/m max`, where the greatest value is asked for."""
    return re.sub(_AT_MOST, "", text)


def chosen_size(text: str) -> str:
    """Of `268 mm, use 275 mm` and `275 mm (rounded up)`."""
    text = _SIZE_WORDS.sub("", _ROUNDED.sub("", _CHOSEN_IN_BRACKETS.sub(r", \1", text)))
    return text if _DOUBT.search(text) else _CHOSEN.sub("", text)


def plain_count(text: str) -> str:
    """Of `indeterminate to the 2nd degree`, `2°` and `twice indeterminate`."""
    if text.isdigit():
        return text
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", text)
    for count, words in enumerate(_COUNTS):
        text = re.sub(rf"(?i)\b(?:{words})\b", str(count), text)
    start = max(text.rfind("="), text.rfind(":")) + 1
    value = re.sub(_OF_A_DEGREE, "", text[start:]).strip(" .,").rstrip(" -")
    return f"{text[:start]} {value}".strip() if value else text


def two_sides(text: str) -> tuple[str, str] | None:
    """Of `3.5 x 11 in`, each with its unit."""
    label, _, sides = text.rpartition("=")
    found = None if re.search(r"\d", label) else _TWO_SIDES.fullmatch(sides.strip())
    if not found:
        return None
    return f"{found[1]} {found[2] or found[4]}", f"{found[3]} {found[4] or found[2]}"
