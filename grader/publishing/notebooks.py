"""A student's problems as a Jupyter notebook, which is also their answer form."""

import hashlib
import json
import re
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from nbformat import v4

from grader.course.policy import Policy
from grader.course.release import Release
from grader.course.student import Student
from grader.course.text import one_line
from grader.handins.forms.reading_notes import reading_notes
from grader.handins.notebooks.cells import METADATA
from grader.handins.notebooks.handed_out import digests_line
from grader.marking.marks import shares_of_points
from grader.publishing import markdown
from grader.publishing.pages import environment, reference_blocks

_KERNEL = {
    "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
    "language_info": {"name": "python"},
}
_v4: Any = v4  # It has no type annotations.


def student_notebook(release: Release, policy: Policy, student: Student) -> str:
    """The same text every time, for the same release and policy."""
    notes = "\n".join(reading_notes(release.variants[student.id], policy))
    cells = [
        _v4.new_markdown_cell(_text("title", release, policy, student)),
        _v4.new_markdown_cell(_text("guide", release.answer_rules)),
        *_problem_cells(release, policy, student),
    ]
    if release.reference_sheet:
        cells.append(_v4.new_markdown_cell(_reference()))
    closing = partial(_text, "closing", edition(release, student), notes)
    digests = digests_line([*(cell.source for cell in cells), closing("")])
    cells.append(_v4.new_markdown_cell(closing(digests)))
    for number, cell in enumerate(cells, 1):
        cell.id = f"cell-{number}"
    own = {"student": student.id, "release": release.id_for(student.id), "notes": notes}
    notebook = _v4.new_notebook(cells=cells, metadata={**_KERNEL, METADATA: own})
    return f"{_v4.writes(notebook)}\n"


def edition(release: Release, student: Student) -> str:
    """Stands in the notebook, and changes with its questions. It is made of nothing secret."""
    asked = [
        (name, variant.statement, [(part.id, part.prompt) for part in variant.parts])
        for name, variant in release.variants[student.id].items()
    ]
    text = json.dumps([release.id_for(student.id), student.id, asked])
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _problem_cells(release: Release, policy: Policy, student: Student) -> Iterator[Any]:
    for number, (name, variant) in enumerate(release.variants[student.id].items(), 1):
        settings = policy.problems[name]
        shares = shares_of_points(variant, settings)
        yield _v4.new_markdown_cell(_text("statement", number, variant, settings.points))
        yield _v4.new_code_cell(_text("working", number) + "\n")
        for part in variant.parts:
            rules = settings.of_part(part.id).rules
            yield _v4.new_markdown_cell(_text("question", part, shares[part.id], rules))
            tag = {METADATA: {"problem": name, "part": part.id}}
            yield _v4.new_code_cell(_text("answer", name, part), metadata=tag)


@cache
def _reference() -> str:
    return _text("reference", reference_blocks())


def _text(macro: str, *arguments: object) -> str:
    return re.sub(r"\n{3,}", "\n\n", getattr(_macros(), macro)(*arguments).strip())


@cache
def _macros() -> Any:
    found = environment().overlay(autoescape=False)
    found.filters = found.filters | {
        "prose": markdown.prose,
        "mathml": markdown.maths,
        "literal": markdown.literal,
        "image": markdown.image,
        "one_line": one_line,
        "paragraph_of": lambda html: html.partition("<p>")[2].rpartition("</p>")[0],
    }
    return found.get_template("notebook.md.j2").module
