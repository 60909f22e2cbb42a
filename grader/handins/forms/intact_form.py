"""A form that has only been filled in, as most have. It needs none of the rules for other text."""

from collections.abc import Sequence

from grader.handins.forms.candidates import FormEntry
from grader.handins.forms.line_entries import SEPARATOR
from grader.handins.forms.printed_form import PrintedForm

_IDENTITY = ("Student ID: ", "Release ID: ")


def intact_entries(lines: Sequence[str], printed: PrintedForm) -> list[FormEntry] | None:
    """None unless every label stands below its comment, with at most a plain answer after it."""
    entries, problem, is_below_comment = [], "", False
    unseen = {name: set(ids) for name, ids in printed.parts.items()}
    for number, line in enumerate(lines, 1):
        if not line:
            continue
        label, equals, answer = line.partition(" =")
        if line[0] == "#":
            if not printed.is_unchanged(line):
                return None
        elif line[1:-1] in unseen and line == f"[{line[1:-1]}]":
            problem = line[1:-1]
        elif equals and is_below_comment and label in unseen.get(problem, ()):
            if "\t" in answer or SEPARATOR.findall(line) != ["="]:
                return None
            unseen[problem].remove(label)
            entries.append(FormEntry(problem, label, answer.strip(), number))
        elif problem or "=" in line or not line.startswith(_IDENTITY):
            return None
        is_below_comment = line[0] == "#"
    return None if any(unseen.values()) else entries
