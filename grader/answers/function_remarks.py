"""What people say after a function in numbers: its units, or the value of a given."""

import re

_CLAUSE = r"([^\W\d][\w']*(?:\(x\))?) (?:is |measured )?in ([^\s,;()\[\]]+(?: (?:m|ft|in)\b)?)"
_STATED_UNITS = re.compile(
    rf"(?:[,;] ?| )[(\[]?(?:(?:with|where|for) )?{_CLAUSE}(?:(?:[,;] ?|,? and ){_CLAUSE})*[)\]]?"
    r"(?=[.,;]|$)"
)
_SYSTEM = re.compile(
    r",? [(\[](?:(?:units:? )?(?:in )?)(kips?|lbs?|[kM]?N)(?:, ?| and )(ft|in|[cm]?m)[)\]]$"
)
_GIVEN = re.compile(
    r"(?:,? (?:where|with)|,|(?P<open> \()(?:where |with )?) ?(?P<name>[A-Za-z][\w*]*) ?= ?"
    r"(?P<value>\d[^=()]*)(?(open)\))$"
)
_FEET_AND_INCHES = re.compile(r"""\d' ?-? ?[\d./ ]+(?:"|''|in)""")
_MARKS = (
    (re.compile(r"(?<=\d) ?'-?k\b"), " kip ft"),
    (re.compile(r"""(?<=\d)(?:"|'')(?![\d'])"""), " in"),
    (re.compile(r"(?<=\d)'(?![\d'])"), " ft"),
)
_KIPS = re.compile(r"(?<=\d) ?k(?= [-+] |[+)]|/ft\b)")


def us_units(text: str, *, has_k: bool) -> str:
    """With `20k`, `16'` and `2"` spelled out. Not so 5'6", which would become a product."""
    if text[:1] in "'\"" or _FEET_AND_INCHES.search(text):
        return text
    for mark, unit in _MARKS:
        text = mark.sub(unit, text)
    return text if has_k else _KIPS.sub(" kip", text)


def stated_units(text: str) -> tuple[list[tuple[str, str]], str]:
    """Each name and unit of `(x in m, v in mm)`, and the rest of the text."""
    if not (found := _STATED_UNITS.search(text)):
        return [], text
    return re.findall(_CLAUSE, found[0]), text[: found.start()] + text[found.end() :]


def stated_system(text: str) -> tuple[tuple[str, ...], str]:
    """The units of force and length in `(kip, in)`, and the rest of the text."""
    if not (found := _SYSTEM.search(text)):
        return (), text
    return (found[1].removesuffix("s"), found[2]), text[: found.start()]


def stated_given(text: str) -> tuple[str, str, str] | None:
    """The name and the value of `where EI = 16980`, and the text before them."""
    found = _GIVEN.search(text)
    return (found["name"], found["value"], text[: found.start()]) if found else None
