"""A form made from a sheet's boxes or a notebook's cells, where each line is one answer."""

from collections.abc import Sequence

from grader.handins.forms.candidates import FormEntry
from grader.handins.forms.filled_form import is_identity
from grader.handins.forms.printed_form import Parts
from grader.handins.forms.reading_notes import NOTE
from grader.handins.sheets import FIRST_LINE, SHEET_COMMENTS


def boxed_entries(lines: Sequence[str], parts: Parts) -> list[FormEntry] | None:
    """None unless it is such a form, with no line added. Text in one box never answers another."""
    if FIRST_LINE not in lines:
        return None
    entries, problem, unseen = [], "", set[str]()
    for number, line in enumerate(lines, 1):
        label, equals, answer = (piece.strip() for piece in line.partition("="))
        if line[1:-1] in parts and line == f"[{line[1:-1]}]":
            problem = line[1:-1]
            unseen = set(parts[problem])
        elif equals and label in unseen:
            unseen.remove(label)
            entries.append(FormEntry(problem, label, answer, number))
        elif line and not (line in SHEET_COMMENTS or NOTE.fullmatch(line) or is_identity(line)):
            return None
    return entries
