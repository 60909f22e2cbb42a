"""The boxes for an assignment's title and problems."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import count, groupby
from typing import Any

from grader.bank.files.problem import Problem
from grader.course.assignment import FORMS, METHODS, SYSTEMS, Assignment, AssignmentItem
from grader.course.policy import DEFAULT_POINTS
from grader.web.course.assignments.fields import Data, Field, at, labelled, tick
from grader.web.course.assignments.settings_form import number_text
from grader.workflows.course.assignment_files import first_policy

_DEFAULTS = {
    "form": FORMS[0],
    "units": SYSTEMS[0],
    "points": str(DEFAULT_POINTS),
    "steps": "false",
    "diagrams": "off",
}


@dataclass(frozen=True)
class Row:
    """One entry of `problems`: a problem, or a pool that is picked from."""

    items: list[AssignmentItem]
    fields: list[Field]
    is_published: bool
    """Its points are then policy.yaml's."""

    @property
    def key(self) -> str:
        return self.items[0].name


def heading_fields(assignment: Assignment) -> list[Field]:
    note = "Shown above the problems. Write maths between dollar signs."
    sheet = at("reference_sheet", spelt=lambda text: text and "true")
    return [
        Field("title", "Title", "text", assignment.title, at("title")),
        Field(
            "instructions",
            "Instructions",
            "lines",
            assignment.instructions,
            at("instructions"),
            {},
            note,
        ),
        Field(
            "reference_sheet",
            "Give students a table of deflections",
            "tick",
            tick(assignment.reference_sheet),
            sheet,
        ),
    ]


def rows_of(assignment: Assignment, data: Data, published: Collection[str]) -> list[Row]:
    policy, rows = first_policy(assignment), []
    entries = groupby(assignment.items, lambda item: item.pool or item.name)
    for index, items in enumerate(list(group) for _, group in entries):
        is_published = any(item.name in published for item in items)
        points = "" if is_published else number_text(policy.problems[items[0].name].points)
        boxes = _boxes(index, items[0], points, has_method="method" in data)
        rows.append(Row(items, list(boxes), is_published))
    return rows


def _boxes(index: int, item: AssignmentItem, points: str, *, has_method: bool) -> Iterator[Field]:
    def box(
        key: str,
        label: str,
        kind: str,
        was: str,
        options: dict[str, str] | None = None,
        spelt: Callable[[str], str] = str,
    ) -> Field:
        def write(data: Data, text: str) -> None:
            entries = entries_of(data)
            entries[index] = _with_setting(entries[index], key, spelt(text), is_shared=key in data)

        return Field(f"{key}:{item.name}", label, kind, was, write, options or {})

    yield box("form", "Form", "choice", item.form, labelled(FORMS, choice="multiple choice"))
    yield box("units", "Units", "choice", item.units, {name: name.upper() for name in SYSTEMS})
    # A method at the top of the file can be replaced for one problem, but not withdrawn.
    methods = ({} if has_method else {"": "not prescribed"}) | labelled(METHODS)
    yield box("method", "Method", "choice", item.method, methods)
    if points:
        yield box("points", "Points", "number", points, spelt=lambda text: text or "?")
    yield box(
        "steps", "Mark the steps", "tick", tick(item.steps), spelt=lambda t: str(bool(t)).lower()
    )
    yield box(
        "diagrams",
        "Draw the diagrams",
        "tick",
        tick(item.diagrams),
        spelt=lambda t: "draw" if t else "off",
    )


def entries_of(data: Data) -> list[Any]:
    """The file's list of problems, which may have been written as a lone value."""
    if not isinstance(found := data.get("problems"), list):
        data["problems"] = [found] if found else []
    entries: list[Any] = data["problems"]
    return entries


def _with_setting(entry: Any, key: str, value: str, *, is_shared: bool) -> Any:
    """A pool's setting takes the place of its members' own."""
    own = dict(entry) if isinstance(entry, dict) else {"id": entry}
    if isinstance(members := own.get("from"), list):
        own["from"] = [_with_setting(member, key, "", is_shared=False) for member in members]
    if value and (is_shared or value != _DEFAULTS.get(key)):
        own[key] = value
    else:
        own.pop(key, None)
    return own["id"] if list(own) == ["id"] else own


def rearrange(data: Data, rows: list[Row], action: str) -> None:
    """`action` is up, down or remove, with a colon and the row's key."""
    verb, _, key = action.partition(":")
    index = next((number for number, row in enumerate(rows) if row.key == key), None)
    if index is not None and verb in ("up", "down", "remove"):
        entries = entries_of(data)
        entry = entries.pop(index)
        if verb != "remove":
            entries.insert(max(index - 1, 0) if verb == "up" else index + 1, entry)


def new_entry(data: Data, assignment: Assignment, entry: Data, problem: Problem | None) -> Any:
    """With a name that is free, and in a form and units that the problem has."""
    stem = entry.get("id") or f"{entry['family']}-{entry['difficulty']}"
    taken = {item.name.lower() for item in assignment.items}
    if stem.lower() in taken:
        names = (f"{stem}-{number}" for number in count(2))
        entry = entry | {"name": next(name for name in names if name.lower() not in taken)}
    if problem:
        for key, offered in (("form", (*problem.forms, "choice")), ("units", problem.systems)):
            if offered and str(data.get(key, _DEFAULTS[key])).lower() not in offered:
                entry = entry | {key: offered[0]}
    return entry["id"] if list(entry) == ["id"] else entry
