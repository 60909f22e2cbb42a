"""Answers on a form, whether it came as a file, as a notebook or typed into an LMS."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import PurePosixPath

from grader.course.redraws import release_of
from grader.course.text import quoted, readable
from grader.course.variant import Variant
from grader.errors import listed
from grader.expressions.printer import GREEK
from grader.handins.collector import Collector
from grader.handins.containers import File
from grader.handins.forms.filled_form import Form, check_length, typed_form
from grader.handins.forms.form_answers import FormEntry, read_answers
from grader.handins.replaced_variants import OF_REPLACED, REPLACED

Parts = Mapping[str, Collection[str]]

_FORM_SUFFIX = re.compile(r"[-_. ]answers?$", re.IGNORECASE)
_SHORTEST_ID_IN_A_NAME = 3
"""A file or folder called `1` or `B` is more likely a copy or a section than a student."""
_LOST_BREAK = re.compile(r" {3,}")
_OWN_LINE = re.compile(r"#|\[[\w. -]+\]$|(student|release) ?id\s*[=:]", re.IGNORECASE)
_LABEL = re.compile(r"[^\W\d][\w.-]*(\(x\))?\s*[=:]")
_MARKER = re.compile(r"\(?[a-z][.)]|\(?\d{1,2}[.)]", re.IGNORECASE)
_OPERATORS = tuple("+-−*/^·×=(:")


def collect_form(form: Form, file: File, collector: Collector) -> None:
    source = file.source
    if not is_of_release(form, source, collector):
        return
    if not collector.sender:
        student = _owner(form, file, collector)
    else:
        student = collector.identify(form.student or collector.sender, source)
    if student is None or not is_of_variant(form, student, source, collector):
        return
    if not form.release_id and (form.student or not collector.sender):
        message = "The form has lost its 'Release ID' line and was marked as part of this release."
        collector.notice("no-release", message, source, student)
    with collector.form(has_id=bool(form.release_id)):
        collector.received(student, source)
        for entry in entries_of(form, student, source, collector):
            collector.add(student, (entry.problem, entry.part), entry.answer, source)


def is_of_variant(form: Form, student: str, source: str, collector: Collector) -> bool:
    """For a form of this release, which may be from before the student's fresh variant."""
    expected = collector.expected
    if not form.release_id or form.release_id.casefold() == expected.id_for(student).casefold():
        return True
    if student in expected.redraws:
        collector.notice(REPLACED, OF_REPLACED, source, student)
    else:
        _refuse_release(form, student, source, collector)
    return False


def is_of_release(form: Form, source: str, collector: Collector) -> bool:
    typed, wanted = form.release_id.casefold(), collector.expected.release_id.casefold()
    if not typed or release_of(typed) == release_of(wanted):
        return True
    owner = collector.sender or collector.directory.sole_with_id(form.student)
    _refuse_release(form, owner, source, collector)
    return False


def _refuse_release(form: Form, owner: str, source: str, collector: Collector) -> None:
    message = (
        f"This form is from release {quoted(form.release_id)}, not "
        f"'{collector.expected.id_for(owner)}', so it was not marked."
    )
    collector.notice("other-release", message, source, owner)


def _owner(form: Form, file: File, collector: Collector) -> str | None:
    """The student whom the form names, unless it is filed under somebody else's id."""
    source, path = file.source, PurePosixPath(file.name)
    filed_under = {
        student
        for name in (_FORM_SUFFIX.sub("", path.stem), path.parent.name)
        if len(name) >= _SHORTEST_ID_IN_A_NAME
        for student in collector.directory.with_id(name)
    }
    if not form.student:
        if len(filed_under) == 1:
            (student,) = filed_under
            message = f"The form names no student, and is filed under {student}."
            collector.notice("student-from-file-name", message, source, student)
            return student
        message = "The form names no student. Add a line 'Student ID: ...' at its top."
        collector.notice("no-student", message, source)
        return None
    owner = collector.identify(form.student, source)
    if owner is not None and filed_under - {owner}:
        other = min(filed_under - {owner})
        message = (
            f"This is the form of {owner} but is filed under {other}, so it was marked for "
            "neither. Rename or move it if it is the former's work."
        )
        collector.notice("student-mismatch", message, source, other)
        return None
    return owner


def entries_of(form: Form, student: str, source: str, collector: Collector) -> Iterator[FormEntry]:
    """The entries whose problem is certain, with notices about the rest."""
    problems = collector.expected.parts.get(student, {})
    answers = read_answers(form, problems)
    if len(answers.headless) == len(problems) > 1:
        variants = collector.expected.variants.get(student, {})
        answers = read_answers(_with_titles_as_headings(form, variants), problems)
    counts = Counter((entry.problem, entry.part) for entry in answers.entries)
    if answers.by_number:
        message = "The answers were matched to problems by the numbers on the sheet."
        collector.notice("numbered-headings", message, source, student)
    for entry in answers.entries:
        rivals = [name for name in answers.headless if entry.part in problems[name]]
        repeated = counts[entry.problem, entry.part] > 1 and rivals and entry.problem not in rivals
        if entry.answer and (repeated or not entry.problem):
            headings = listed((f"[{name}]" for name in rivals or answers.headless), "or")
            message = (
                f"Line {entry.line} was not marked, as {quoted(entry.part)} could belong to "
                f"several problems. Put back the heading {headings}."
            )
            collector.notice("missing-heading", message, source, student)
        else:
            yield entry
    if answers.unread:
        first, *others = answers.unread
        more = f" Nor were {len(others)} more." if others else ""
        text = quoted(form.lines[first - 1])
        message = f"Line {first} ({text}) belongs to no part and was not read.{more}"
        collector.notice("unread-line", message, source, student)


def _with_titles_as_headings(form: Form, variants: Mapping[str, Variant]) -> Form:
    """Not if two problems share a title, as the second's answers would go to the one before."""
    headings = {
        readable(variant.title).casefold(): f"[{name}]" for name, variant in variants.items()
    }
    if len(headings) < len(variants):
        return form
    lines = (headings.get(line.rstrip(":. ").casefold(), line) for line in form.lines)
    return replace(form, lines=tuple(lines))


def essay_form(text: str, parts: Parts, source: str) -> Form:
    """Text typed or pasted into a box, with the line breaks put back that the box lost."""
    check_length(text, source)
    starts = _line_starts(tuple((name, tuple(ids)) for name, ids in parts.items()))
    is_flat = "\n" not in text and not _LOST_BREAK.search(text)
    lines = [
        piece
        for line in text.split("\n")
        for stretch in _at_wide_gaps(line.strip())
        for piece in (
            [stretch] if stretch.startswith("#") and not is_flat else _cut(stretch, starts)
        )
    ]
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
