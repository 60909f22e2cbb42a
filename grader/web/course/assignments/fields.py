"""A form's boxes over a YAML file. Only a box that was changed is written, so the rest survives."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from flask import request

from grader.documents import parse_document
from grader.web.course.assignments.edits import typed
from grader.workflows.support.yaml_edits import with_data

Data = dict[str, Any]
TICKED = "on"


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    kind: str
    """text, lines, number, time, zone, choice or tick."""
    was: str
    """As the file has it."""
    write: Callable[[Data, str], None]
    options: Mapping[str, str] = field(default_factory=dict)
    """Each value's label."""
    note: str = ""

    @property
    def change(self) -> str | None:
        """What was typed in place of the value that the page showed, if anything was."""
        if self.name not in request.form:
            return None
        text = typed(self.name).strip()
        return None if text == typed(f"was:{self.name}", self.was).strip() else text

    @property
    def shown(self) -> str:
        return self.was if self.change is None else self.change


def tick(is_on: bool) -> str:
    return TICKED if is_on else ""


def labelled(values: Iterable[str], **labels: str) -> dict[str, str]:
    """A value that has no label of its own is shown as it is spelt."""
    return {value: labels.get(value.replace("-", "_"), value.replace("-", " ")) for value in values}


def at(*path: str, spelt: Callable[[str], str] = str) -> Callable[[Data, str], None]:
    """Writes a box's text under these keys. An empty one removes them."""
    return lambda data, text: put(data, path, spelt(text))


def put(data: Data, path: Sequence[str], value: str) -> None:
    key, *inner = path
    own: Data | str = value
    if inner:
        own = dict(data.get(key) or {})
        put(own, inner, value)
    if own:
        data[key] = own
    else:
        data.pop(key, None)


def rewritten(text: str, fields: Iterable[Field], then: Callable[[Data], None]) -> str:
    """With the boxes that were changed, and whatever `then` does."""
    data = parse_document(text, "").plain()
    ends_with_problems = list(data)[-1:] == ["problems"]
    for box in fields:
        if box.change is not None:
            box.write(data, box.change)
    then(data)
    if ends_with_problems and "problems" in data:
        data["problems"] = data.pop("problems")
    return with_data(text, data)
