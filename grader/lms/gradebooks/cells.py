"""Numbers, comments and other text in a gradebook's cells."""

import re
from collections.abc import Sequence
from fractions import Fraction
from math import floor

from markupsafe import Markup, escape

from grader.tables.csv_writer import inert

_DIGITS = re.compile(r"-?[0-9][0-9.,]{0,20}")
_GROUPED = re.compile(r"[1-9]\d{0,2}(,\d{3})+")
_HARMLESS_KEY = re.compile(r"[\w.@+'-]*")
_OPENING, _CLOSING = "Automatic marking:", "End of automatic marking."
_BREAK = Markup("<br>")
_EARLIER = re.compile(f"{_OPENING}.*{re.escape(_CLOSING)}", re.DOTALL)
_END_BREAKS = re.compile(r"^(\s|<br ?/?>)+|(\s|<br ?/?>){1,20}$")


def read_number(text: str, *, may_group: bool = True) -> Fraction | None:
    """A cell's number, in any locale. Gradebooks show two decimals, so 1,000 is a thousand."""
    text = re.sub(r"[\s'’]", "", text)
    if not _DIGITS.fullmatch(text):
        return None
    if may_group and _GROUPED.fullmatch(text):
        return Fraction(text.replace(",", ""))
    *whole, last = re.split("[.,]", text)
    return Fraction(f"{''.join(whole)}.{last or 0}" if whole else last)


def number_text(value: Fraction, decimals: int = 2) -> str:
    """A number with a dot and no grouping. A half rounds in the student's favour."""
    whole, rest = divmod(floor(value * 10**decimals + Fraction(1, 2)), 10**decimals)
    return f"{whole}.{rest:0{decimals}}".rstrip("0").rstrip(".")


def text_cell(text: str) -> str:
    """A name or other text that the import does not need. A lone dash is Moodle's blank."""
    return text if text == "-" else inert(text)


def id_cell(text: str) -> str:
    """An id, unchanged as the import goes by it, unless it would run as a formula."""
    return text if _HARMLESS_KEY.fullmatch(text) else inert(text)


def instructors_comment(cell: str) -> str:
    """All of a comment that we did not write."""
    return _END_BREAKS.sub("", _EARLIER.sub("", cell)) if cell != "-" else ""


def holds_our_comment(cell: str) -> bool:
    return _OPENING in cell or _CLOSING in cell


def comment_html(lines: Sequence[str], existing: str = "", *, is_html: bool = True) -> str:
    """Our comment, in place of our last one and after anything that the instructor wrote."""
    kept = instructors_comment(existing)
    # What is left of an edited comment of ours may quote the student.
    if not is_html or holds_our_comment(kept):
        kept = _BREAK.join(map(escape, kept.split("\n")))
    ours = _BREAK.join([_OPENING, *lines, _CLOSING])
    return inert(_BREAK.join([Markup(kept), ours]) if kept else ours)
