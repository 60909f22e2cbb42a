"""Finds which part of which problem each line of a form answers."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from grader.course.grouping import group_by
from grader.handins.forms.boxed_answers import boxed_entries
from grader.handins.forms.candidates import FormEntry, settled
from grader.handins.forms.filled_form import Form, is_identity
from grader.handins.forms.headings import Headings, named_headings, numbered_headings
from grader.handins.forms.intact_form import intact_entries
from grader.handins.forms.line_entries import LineReader
from grader.handins.forms.part_labels import part_with_id
from grader.handins.forms.printed_form import Parts, PrintedForm
from grader.handins.forms.sections import SectionReader, has_dashes_for_signs
from grader.handins.forms.table_rows import Line, without_tables


@dataclass(slots=True)
class FormAnswers:
    entries: list[FormEntry] = field(default_factory=list)
    unread: list[Line] = field(default_factory=list)
    """The student's text that was not used."""
    headless: tuple[str, ...] = ()
    """The problems whose headings are gone."""
    by_number: bool = False
    """Whether the problems were told apart by their numbers on the sheet."""


def read_answers(form: Form, blank: Parts | PrintedForm) -> FormAnswers:
    """The entries in the order typed, blank ones too. With ids alone, fewer can be placed."""
    printed = blank if isinstance(blank, PrintedForm) else PrintedForm(blank)
    if (boxed := boxed_entries(form.lines, printed.parts)) is not None:
        return FormAnswers(boxed)
    if (intact := intact_entries(form.lines, printed)) is not None:
        return FormAnswers(intact)
    lines = [*without_tables(enumerate(printed.unwrapped(form.lines), 1), printed.parts)]
    headings = named_headings(lines, printed)
    if not headings:
        return _settled(_without_headings(lines, printed) or _read(lines, {}, printed), printed)
    start = min(headings)
    answers = _read(lines[start:], {n - start: h for n, h in headings.items()}, printed)
    if closing := _closing_block(lines, headings, answers, printed):
        end, block = closing
        answers = _read(lines[start:end], {n - start: h for n, h in headings.items()}, printed)
        answers = _joined(answers, block)
    above = {name: printed.parts[name] for name in answers.headless}
    opening = _without_headings(lines[:start], printed) or _read(lines[:start], {}, printed, above)
    return _settled(replace(_joined(opening, answers), headless=answers.headless), printed)


def _joined(first: FormAnswers, second: FormAnswers) -> FormAnswers:
    entries, unread = first.entries + second.entries, first.unread + second.unread
    return FormAnswers(entries, unread, first.headless, first.by_number or second.by_number)


def _settled(answers: FormAnswers, printed: PrintedForm) -> FormAnswers:
    answered = [entry for entry in answers.entries if entry.answer]
    kept = [
        entry
        for entry, following in zip_longest(answers.entries, answers.entries[1:])
        if not entry.answer and not (following and _is_about(following, entry))
    ]
    for (problem, part), entries in group_by(answered, lambda e: (e.problem, e.part)).items():
        # A repeat may be the answer to a problem whose heading is lost.
        is_shared = any(part in printed.parts[name] for name in {*answers.headless} - {problem})
        if is_shared and problem not in answers.headless and all(e.is_firm for e in entries):
            kept += entries
            continue
        counted, unused = settled(entries, printed)
        kept += counted
        answers.unread += [(entry.line, entry.answer) for entry in unused]
    places = {id(entry): place for place, entry in enumerate(answers.entries)}
    kept.sort(key=lambda entry: places[id(entry)])
    return replace(answers, entries=kept, unread=sorted(answers.unread))


def _is_about(text: FormEntry, label: FormEntry) -> bool:
    return not text.has_label and (text.problem, text.part) == (label.problem, label.part)


def _closing_block(
    lines: Sequence[Line], headings: Headings, answers: FormAnswers, printed: PrintedForm
) -> tuple[int, FormAnswers] | None:
    """The place and answers of a block after the last problem that is about other problems too."""
    last = max(headings)
    problem = headings[last][0]
    ids = printed.parts.get(problem, ())
    own = [e for e in answers.entries if e.line > lines[last][0] and e.part in ids and e.is_firm]
    firsts = [entries[0].line for entries in group_by(own, lambda entry: entry.part).values()]
    end = next((n for n, (number, _) in enumerate(lines) if firsts and number > max(firsts)), 0)
    if not end or len(printed.parts) < 2 or all(line[:1] in "#" for _, line in lines[end:]):
        return None
    # An answer may stand below the last label.
    while (
        end < len(lines) and lines[end][1] and not numbered_headings([lines[end]], printed.parts)[0]
    ):
        end += 1
    block = _without_headings(lines[end:], printed) or _read(lines[end:], {}, printed)
    others = {entry.problem for entry in block.entries if entry.is_firm} - {problem, ""}
    is_foreign = any(not entry.problem and entry.part not in ids for entry in block.entries)
    return (end, block) if others - {*answers.headless} or is_foreign else None


def _without_headings(lines: Sequence[Line], printed: PrintedForm) -> FormAnswers | None:
    """The answers under the sheet's numbers, or in the sheet's order, if they fit that."""
    parts = printed.parts
    if all(line[:1] in "#" or is_identity(line) for _, line in lines):
        return None
    headings, is_worded = numbered_headings(lines, parts)
    if headings:
        answers = _read(lines, headings, printed)
        if _fits(answers, lines[min(headings)][0], parts, is_worded=is_worded):
            return replace(answers, by_number=len(parts) > 1)
    answers = _read(lines, {}, printed)
    asked = [(name, part) for name, ids in parts.items() for part in ids]
    if [e.part for e in answers.entries if e.has_label] != [part for _, part in asked]:
        return None
    names, name = (name for name, _ in asked), ""
    for entry in answers.entries:
        name = next(names) if entry.has_label else name
        if not entry.problem:
            entry.problem, entry.is_assumed = name, True
    return answers


def _fits(answers: FormAnswers, first_line: int, parts: Parts, *, is_worded: bool) -> bool:
    """Whether the numbers were those of problems, and not of parts or of steps in the working."""
    placed = []
    for entry in (entry for entry in answers.entries if entry.line >= first_line):
        if entry.problem not in answers.headless and entry.part in parts.get(entry.problem, ()):
            placed.append(entry.problem)
        elif not is_worded and any(part_with_id(entry.part, ids) for ids in parts.values()):
            return False
    return bool(placed) and (is_worded or len(placed) > len(set(placed)))


def _read(
    lines: Sequence[Line], headings: Headings, printed: PrintedForm, among: Parts | None = None
) -> FormAnswers:
    headed = {problem for problem, _ in headings.values()}
    headless = among or {name: ids for name, ids in printed.parts.items() if name not in headed}
    reader = SectionReader(LineReader(printed, "", headless), has_dashes_for_signs(lines))
    for place, (number, line) in enumerate(lines):
        if place in headings:
            problem, line = headings[place]
            reader.begin(problem)
        if line:
            reader.read(number, line)
    return FormAnswers(reader.entries, reader.unread, tuple(headless))
