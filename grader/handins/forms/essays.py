"""Answers typed or pasted into an LMS's text box, read as a form."""

import re
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache

from grader.expressions.printer import GREEK
from grader.handins.forms.filled_form import Form, check_length, typed_form

_LOST_BREAK = re.compile(r" {3,}")
_OWN_LINE = re.compile(r"#|\[[\w. -]+\]$|(student|release) ?id\s*[=:]", re.IGNORECASE)
_LABEL = re.compile(r"[^\W\d][\w.-]*(\(x\))?\s*[=:]")
_MARKER = re.compile(r"\(?[a-z][.)]|\(?\d{1,2}[.)]", re.IGNORECASE)
_OPERATORS = tuple("+-−*/^·×=(:")


def essay_form(text: str, parts: Mapping[str, Collection[str]], source: str) -> Form:
    """Text typed or pasted into a box, with the line breaks put back that the box lost."""
    check_length(text, source)
    starts = _line_starts(tuple((name, tuple(ids)) for name, ids in parts.items()))
    is_flat = "\n" not in text and not _LOST_BREAK.search(text)
    lines: list[str] = []
    for stretch in (found for line in text.split("\n") for found in _at_wide_gaps(line.strip())):
        lines += [stretch] if stretch.startswith("#") and not is_flat else _cut(stretch, starts)
    return typed_form("\n".join(lines), source)


def _at_wide_gaps(line: str) -> list[str]:
    """Moodle writes three spaces for a line break, but a student may type them before a unit."""
    stretches: list[list[str]] = []
    for piece in _LOST_BREAK.split(line):
        is_open = stretches and not _OWN_LINE.match(stretches[-1][0])
        if is_open and not _OWN_LINE.match(piece) and not _LABEL.match(piece):
            stretches[-1].append(piece)
        else:
            stretches.append([piece])
    return [" ".join(pieces) for pieces in stretches]


def _cut(line: str, starts: re.Pattern[str]) -> Iterator[str]:
    begin = 0
    for start in starts.finditer(line):
        before = line[begin : start.start()].rstrip()
        # In "R_A = qL - R_B = 5" or "R_A = R_B = 5", the second name is part of a formula.
        in_formula = start["label"] and before.endswith(_OPERATORS) and before[:1] != "#"
        if before and not in_formula and not _MARKER.fullmatch(before):
            yield before.rstrip(",;")
            begin = start.start()
    yield line[begin:]


@lru_cache(maxsize=256)
def _line_starts(parts: tuple[tuple[str, tuple[str, ...]], ...]) -> re.Pattern[str]:
    problems = "|".join(re.escape(name) for name, _ in parts)
    labels = {label for _, part_ids in parts for part in part_ids for label in _spellings(part)}
    ids = "|".join("_?".join(map(re.escape, label.replace("_", ""))) for label in sorted(labels))
    return re.compile(
        rf"(?<=[\s,;])(?:(?P<label>(?:(?:{problems})\.)?(?:{ids})(?:\(x\))?\s*=)"
        rf"|\[(?:{problems})\]|#(?=\s)|(?:student|release) id\s*:)",
        re.IGNORECASE,
    )


def _spellings(part: str) -> list[str]:
    first, mark, rest = part.partition("_")
    greek = (
        letter + mark + rest for name, letter in GREEK.items() if name.lower() == first.lower()
    )
    return [part, re.sub("_x$", "(x)", part), *greek]
