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
