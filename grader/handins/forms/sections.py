"""Reads a form's lines in order, and gives text without a label to the part above it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from grader.course.identity import names_agree
from grader.handins.forms.candidates import FormEntry
from grader.handins.forms.filled_form import is_identity
from grader.handins.forms.line_entries import (
    ANSWER_WORD,
    LEAD_IN,
    MARKER,
    OPERATORS,
    SEPARATOR,
    LineReader,
)
from grader.handins.forms.table_rows import Line

_LONGEST_BROKEN_ANSWER = 10_000
_CONTINUATIONS = ("+", "*", "/", "^", "·", "×", "=", "≈", ")", "- ", "− ", "\\approx")
_DASH = re.compile(r"[-–—+*] +(?:\[[ xX]\] )?")
_ITEM = re.compile(r"[•◦▪●] *|\(?\d{1,2}[.)] +(?=[-−]?\d)")
_DASHED_ENTRY = re.compile(r"(\S+(?: \S+)?) [-–—] ([^=]+)")
_FEW_WORDS = re.compile(r"[^\d=:][^=:]{0,24}")
_NAME = re.compile(r"(?:(?:student |full |my )?name|student|by)? ?:? *", re.IGNORECASE)


def has_dashes_for_signs(lines: Sequence[Line]) -> bool:
    """Whether every answer is as `R_B - 5 kN` or `Ans - 5 kN`, so the dash is no minus sign."""
    typed = [line for _, line in lines if line[:1] != "#" and not is_identity(line)]
    dashed = sum(bool(_DASHED_ENTRY.fullmatch(line)) for line in typed)
    return dashed > 1 and not any(re.search(r"[=:≈].*\d", line[:200]) for line in typed)


class SectionReader:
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
        self.is_in_run = False
        """Whether the line is straight below the one before."""

    def begin(self, problem: str) -> None:
        self.labels = replace(self.labels, problem=problem)
        self.current, self.open, self.comments = None, None, []

    def read(self, number: int, line: str) -> None:
        own, text = self.printed.split(line)
        self.is_in_run = number <= self.previous + 1
        if own:
            self.comments.append(own)
        if own or text.startswith("#"):
            self.open = None
            self._read_comment(number, text.lstrip("# "), is_after_prompt=bool(own))
        elif is_identity(text) and not self.labels.with_id(text):
            self.open = None
        else:
            self._read_text(number, text)
        self.previous = number

    def _read_comment(self, number: int, text: str, *, is_after_prompt: bool) -> None:
        if not text or self._is_mere_title(text):
            return
        if found := self.labels.entries(text):
            for entry in found:
                self._add(number, replace(entry, is_firm=False, is_assumed=True, is_aside=True))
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
        item = line[dash.end() :] if dash else line
        if self.open and is_open and (joint := self._joint(self.open, item)):
            self.open.answer = f"{above.rstrip(',;')}{joint} {item}" if above else item
            return
        # Straight below an answer that is in no list, a dash continues the formula.
        is_starred = line.startswith("* ") and bool(self.labels.entries(line[2:]))
        is_item = dash and (self.in_list or is_starred or not above or not self.is_in_run)
        text = line[dash.end() :] if dash and is_item else line
        dashed = self.has_dashes and _DASHED_ENTRY.fullmatch(text)
        if dashed and (found := self.labels.entries(f"{dashed[1]} = {dashed[2]}")):
            self._add(number, replace(found[0], is_assumed=True))
            return
        if dashed and self.current and ANSWER_WORD.fullmatch(dashed[1]):
            self._add_unlabelled(number, f"{dashed[1]}: {dashed[2]}", is_comment=False)
            self.current.is_assumed = True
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
            self.open.is_assumed |= bool(
                (is_item and self.in_list) or (dash and self.labels.entries(line[dash.end() :]))
            )
        elif self.open and above and self._completes(self.open, line):
            self.open.answer = f"{above} {line}"
        elif self._is_mere_title(text):
            self.open = self.open if self.open and not above else None
        elif not ANSWER_WORD.match(text) and (unknown := self.labels.unknown(text)):
            self.entries.append(replace(unknown, line=number))
            self.open = self.entries[-1] if unknown.answer else None
        else:
            self._add_unlabelled(
                number, text if ANSWER_WORD.match(text) else line, is_comment=False
            )

    def _joint(self, entry: FormEntry, text: str) -> str:
        """What joins the next item of a list to those above. An answer to another part is none."""
        joint = self.printed.item_separator(entry.problem, entry.part, text) * self.is_in_run
        others = self.labels.entries(text) if joint else ()
        return "" if any(other.answer and other.is_firm for other in others) else joint

    def _completes(self, entry: FormEntry, line: str) -> bool:
        """Whether the line is the unit or the direction of the answer above it."""
        place, whole = (entry.problem, entry.part), f"{entry.answer} {line}"
        if not _FEW_WORDS.fullmatch(line) or self.printed.has_dimension(*place, line):
            return False
        before, after = (self.printed.reading(*place, text) for text in (entry.answer, whole))
        is_changed = after and not (before and before.read_as == after.read_as)
        return bool(is_changed) and self.printed.has_dimension(*place, whole)

    def _named(self, text: str) -> list[FormEntry]:
        found = self.labels.entries(text)
        above = self.open if self.open and not (self.open.answer and self.open.has_label) else None
        is_name = found and not SEPARATOR.search(text) and not found[0].answer
        if above and is_name and self.printed.asks_for_names(above.problem, above.part):
            return []
        if not (above and found and found[0].is_assumed):
            return found
        # Below a blank part, "B) 20 kN" is an option or one of a list, and not the second part.
        reading = self.printed.reading(above.problem, above.part, text)
        is_listed = found[0].is_aside and MARKER.match(text) and self.is_in_run
        return [] if is_listed or (reading and not reading.answer) else found

    def _add(self, number: int, entry: FormEntry) -> None:
        entry.line = number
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
        if lead := LEAD_IN.match(text) or _ITEM.match(text):
            text = text[lead.end() :] or text
        word = ANSWER_WORD.match(text)
        answer = text[word.end() :] if word else text
        entry = FormEntry(problem, part, answer, is_aside=is_comment, has_label=False)
        entry.is_firm = bool(word) and not is_comment and bool(re.search(r"[:=]|\d", text))
        entry.is_assumed, entry.is_below_label = is_comment or bool(_DASH.match(answer)), is_below
        self._add(number, entry)
        self.open = None if is_comment else self.open
