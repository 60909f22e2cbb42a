"""Answers on a form, whether it came as a file, as a notebook or typed into an LMS."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from grader.course.identity import Directory, names_agree
from grader.course.revisions import revision_id, split_revision_id
from grader.course.student import Student
from grader.course.text import quoted
from grader.errors import first_few, listed
from grader.handins.collector import Collector
from grader.handins.containers import File
from grader.handins.forms.candidates import FormEntry
from grader.handins.forms.filled_form import Form
from grader.handins.forms.form_answers import read_answers
from grader.handins.forms.printed_form import PrintedForm

_FORM_SUFFIX = re.compile(r"[-_. ]answers?$", re.IGNORECASE)
_SHORTEST_ID_IN_A_NAME = 3
"""A file or folder called `1` or `B` is more likely a copy or a section than a student."""


def collect_form(form: Form, file: File, collector: Collector) -> None:
    source = file.source
    if (student := form_owner(form, source, collector, file.name)) is None:
        return
    if not form.release_id and (form.student or not collector.sender):
        message = "The form has lost its 'Release ID' line and was marked as part of this release."
        collector.notice("no-release", message, source, student)
    with collector.form(form.revision):
        collector.received(student, source)
        entries = [*entries_of(form, student, source, collector)]

        def add_answers() -> None:
            for entry in entries:
                collector.add(student, (entry.problem, entry.part), entry.answer, source)

        if form.rank:
            collector.postpone(form.rank, add_answers)
        else:
            add_answers()


def form_owner(form: Form, source: str, collector: Collector, file_name: str = "") -> str | None:
    """The student whose form of this release it is; otherwise None, with a notice."""
    expected = collector.expected
    form = replace(form, student=stated_id(form, collector.directory))
    release_id, number = split_revision_id(form.release_id.casefold())
    if release_id and release_id != split_revision_id(expected.release_id.casefold())[0]:
        student = collector.sender or collector.directory.sole_with_id(form.student)
    else:
        if collector.sender:
            owner = collector.identify(form.student or collector.sender, source)
        else:
            owner = _named_student(form, PurePosixPath(file_name), source, collector)
        if owner is None or form.release_id.casefold() in ("", expected.release_id.casefold()):
            return owner
        if number in expected.revisions_of(student := owner).numbers:
            return owner
    present = revision_id(expected.release_id, expected.revisions_of(student).latest)
    message = (
        f"This form is from release {quoted(form.release_id)}, not '{present}', so it was not "
        "marked."
    )
    collector.notice("other-release", message, source, student)
    return None


def _named_student(
    form: Form, path: PurePosixPath, source: str, collector: Collector
) -> str | None:
    """The student whom the form names, unless it is filed under somebody else's id."""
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
    printed = printed_form(form, student, collector)
    problems, answers = printed.parts, read_answers(form, printed)
    counts = Counter((entry.problem, entry.part) for entry in answers.entries)
    if answers.by_number:
        message = "The answers were matched to problems by the numbers on the sheet."
        collector.notice("numbered-headings", message, source, student)
    for entry in answers.entries:
        rivals = [name for name in answers.headless if entry.part in problems[name]]
        repeated = counts[entry.problem, entry.part] > 1 and rivals and entry.problem not in rivals
        if entry.answer and (repeated or not entry.problem):
            headings = listed(
                (f"[{name}]" for name in rivals or answers.headless or problems), "or"
            )
            message = (
                f"Line {entry.line} was not marked, as {quoted(entry.part)} could belong to "
                f"several problems. Put back the heading {headings}."
            )
            collector.notice("missing-heading", message, source, student)
        else:
            yield entry
    if assumed := [entry for entry in answers.entries if entry.is_assumed and entry.problem]:
        taken = [f"line {e.line} as {e.problem} {e.part} = {quoted(e.answer)}" for e in assumed]
        message = f"Without a plain label to go by, we read {first_few(taken)}."
        collector.notice("assumed-part", message, source, student)
    if answers.unread:
        lines = [
            f"line {number} ({quoted(text)})" for number, text in dict.fromkeys(answers.unread)
        ]
        message = f"This text was not used as an answer: {first_few(lines)}."
        collector.notice("unread-line", message, source, student)


def printed_form(form: Form, student: str, collector: Collector) -> PrintedForm:
    expected = collector.expected
    revisions, parts = expected.revisions_of(student), expected.parts.get(student, {})
    # The title of a form from before a correction is not kept.
    is_current = form.revision in (None, revisions.latest)
    earlier = {}
    for name in () if is_current else parts:
        sheet = revisions.sheet_of(form.revision or 0, name)
        if old := sheet and revisions.variant_of(sheet):
            # A student may also answer the new sheet on the old form.
            own, present = {part.id for part in old.parts}, expected.variants[student][name]
            added = (part for part in present.parts if part.id not in own)
            earlier[name] = replace(old, parts=(*old.parts, *added))
    return PrintedForm(
        {**parts, **{name: tuple(part.id for part in old.parts) for name, old in earlier.items()}},
        lambda: {**expected.variants.get(student, {}), **earlier},
        expected.title if is_current else "",
        collector.directory.name_of(student),
        collector.blank_comments,
    )


def stated_id(form: Form, directory: Directory) -> str:
    """The id on the form, less a name beside it, unless that is the name of somebody else."""
    words: list[str] = re.findall(r"[^\s,;()\[\]|/]+", form.student)
    if len(words) < 2 or directory.candidates(form.student):
        return form.student
    for typed, rest in ((words[0], words[1:]), (words[-1], words[:-1])):
        name = " ".join(rest).strip(" -–—:")
        if len(found := directory.candidates(typed)) == 1:
            is_own = names_agree(directory.name_of(min(found)), name)
            others = directory.match(Student("", name)).candidates.union(
                *map(directory.candidates, rest)
            )
            if is_own or not (others - found or re.search(r"\d{3}", name)):
                return typed
    return form.student
