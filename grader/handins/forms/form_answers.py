"""Finds which part of which problem each line of a form answers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from grader.course.grouping import group_by
from grader.course.identity import names_agree
from grader.handins.forms.candidates import FormEntry, settled
from grader.handins.forms.filled_form import Form, is_identity
from grader.handins.forms.headings import Headings, named_headings, numbered_headings
from grader.handins.forms.line_entries import ANSWER_WORD, LEAD_IN, OPERATORS, Labelled, LineReader
from grader.handins.forms.part_labels import part_with_id
from grader.handins.forms.printed_form import Parts, PrintedForm
from grader.handins.forms.table_rows import Line, without_tables

_LONGEST_BROKEN_ANSWER = 10_000
_CONTINUATIONS = ("+", "*", "/", "^", "·", "×", "=", "≈", ")", "- ", "− ", "\\approx")
_DASH = re.compile(r"[-–—+*] +(?:\[[ xX]\] )?")
_DASHED_ENTRY = re.compile(r"(\S+(?: \S+)?) [-–—] ([^=]+)")
_NAME = re.compile(r"(?:(?:student |full |my )?name|student|by)? ?:? *", re.IGNORECASE)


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
    reader = _SectionReader(LineReader(printed, "", headless), _has_dashes_for_signs(lines))
    for place, (number, line) in enumerate(lines):
        if place in headings:
            problem, line = headings[place]
            reader.begin(problem)
        if line:
            reader.read(number, line)
    return FormAnswers(reader.entries, reader.unread, tuple(headless))


def _has_dashes_for_signs(lines: Sequence[Line]) -> bool:
    """Whether every answer is written as `R_B - 5 kN`, so that the dash is no minus sign."""
    typed = [line for _, line in lines if line[:1] != "#" and not is_identity(line)]
    dashed = sum(bool(_DASHED_ENTRY.fullmatch(line)) for line in typed)
    return dashed > 1 and not any(re.search(r"[=:≈] *\S", line) for line in typed)


class _SectionReader:
    def __init__(self, labels: LineReader, has_dashes: bool) -> None:
        self.labels, self.printed, self.has_dashes = labels, labels.printed, has_dashes
        self.entries: list[FormEntry] = []
        self.unread: list[Line] = []
        self.current: FormEntry | None = None
        """The latest entry for a known part, which text without a label may answer."""
        self.open: FormEntry | None = None
        """The entry that the next line may continue."""
        self.comments: list[str] = []
        """The form's own comments since then, which may have asked for another part."""
        self.in_list = False
        self.previous = 0

    def begin(self, problem: str) -> None:
        self.labels = replace(self.labels, problem=problem)
        self.current, self.open, self.comments = None, None, []

    def read(self, number: int, line: str) -> None:
        own, text = self.printed.split(line)
        if own:
            self.comments.append(own)
        if own or text.startswith("#"):
            self.open = None
            self._read_comment(number, text.lstrip("# "), is_after_prompt=bool(own))
        elif is_identity(text) and not self.labels.entries(text):
            self.open = None
        else:
            self._read_text(number, text)
        self.previous = number

    def _read_comment(self, number: int, text: str, *, is_after_prompt: bool) -> None:
        if not text or self._is_mere_title(text):
            return
        if found := self.labels.entries(text):
            for entry in found:
                self._add(number, replace(entry, is_firm=False, is_assumed=True))
            self.open = None if found[-1].answer else self.open
        else:
            text = (
                re.sub(r"^Unit: |^[:=] *", "", text) if is_after_prompt or "Unit" in text else text
            )
            self._add_unlabelled(number, text, is_comment=True)

    def _is_mere_title(self, text: str) -> bool:
        """The student's name, or a word such as "Answers" above them."""
        name = _NAME.sub("", text, count=1) if ":" in text else text
        is_name = bool(self.printed.name) and not re.search(r"=|\d\.\d", text)
        is_name = is_name and len(name.split()) < 5 and names_agree(self.printed.name, name)
        return is_name or bool(ANSWER_WORD.fullmatch(text)) or text == self.printed.title

    def _read_text(self, number: int, line: str) -> None:
        is_open = self.open is not None and len(self.open.answer) < _LONGEST_BROKEN_ANSWER
        above = self.open.answer if self.open and is_open else ""
        dash = _DASH.match(line)
        # Straight below an answer that is in no list, a dash continues the formula.
        is_item = dash and (self.in_list or not above or number > self.previous + 1)
        text = line[dash.end() :] if dash and is_item else line
        dashed = self.has_dashes and _DASHED_ENTRY.fullmatch(text)
        if dashed and (found := self.labels.entries(f"{dashed[1]} = {dashed[2]}")):
            self._add(number, replace(found[0], is_assumed=True))
            return
        found = (
            [] if above and not is_item and line.startswith(_CONTINUATIONS) else self._named(text)
        )
        is_unfinished = above.endswith(OPERATORS) or above.count("(") > above.count(")")
        if found and not (is_unfinished and not found[0].is_firm):
            self.in_list = bool(is_item)
            for entry in found:
                self._add(number, entry)
        elif self.open and above and (is_unfinished or line.startswith(_CONTINUATIONS)):
            self.open.answer = f"{above} {line}"
            self.open.is_assumed |= bool(is_item and self.in_list)
        elif self._is_mere_title(text):
            self.open = self.open if self.open and not above else None
        elif not ANSWER_WORD.match(text) and (unknown := self.labels.unknown(text)):
            self.entries.append(FormEntry(number, unknown.problem, unknown.part, unknown.answer))
            self.open = self.entries[-1] if unknown.answer else None
        else:
            self._add_unlabelled(
                number, text if ANSWER_WORD.match(text) else line, is_comment=False
            )

    def _named(self, text: str) -> list[Labelled]:
        found = self.labels.entries(text)
        blank = self.open if self.open and not self.open.answer else None
        # Below a blank part with options, "B) 20 kN" is the option and not the second part.
        if blank and found and found[0].is_assumed:
            judgement = self.printed.judge(blank.problem, blank.part, text)
            if judgement and judgement.read_as and not judgement.answer:
                return []
        return found

    def _add(self, number: int, found: Labelled) -> None:
        entry = FormEntry(
            number, found.problem, found.part, found.answer, found.is_firm, found.is_assumed
        )
        self.entries.append(entry)
        self.current, self.open, self.comments = entry, entry, []

    def _add_unlabelled(self, number: int, text: str, *, is_comment: bool) -> None:
        """Text for the part whose prompt or label is above it."""
        problem = self.labels.sole_problem
        if self.comments:
            part = self.printed.part_asked(problem, self.comments)
        elif self.current:
            problem, part = self.current.problem, self.current.part
        else:
            part = ""
        if not part:
            self.unread.append((number, text))
            self.open = None
            return
        is_below = bool(self.open and not self.open.answer) and not is_comment
        if lead := LEAD_IN.match(text):
            text = text[lead.end() :] or text
        word = ANSWER_WORD.match(text)
        answer = text[word.end() :] if word else text
        is_firm = bool(word) and not is_comment and bool(re.search(r"[:=]|\d", text))
        is_assumed = is_comment or bool(_DASH.match(answer))
        self._add(number, Labelled(problem, part, answer, is_firm, is_assumed))
        self.entries[-1].has_label, self.entries[-1].is_below_label = False, is_below
        self.open = None if is_comment else self.open
