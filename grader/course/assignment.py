"""An assignment file: which problems are set, in what form, and how they start off marked."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from grader.course import policy
from grader.documents import NOTHING, Entry, load_document

FORMS = ("numeric", "symbolic", "choice")
SYSTEMS = ("si", "us")
MAX_PROBLEMS = 100

_SETTING_KEYS = ("form", "units", "unit_shown")


@dataclass(frozen=True)
class Item:
    """One problem as it is set."""

    name: str
    problem: str
    form: str = FORMS[0]
    units: str = SYSTEMS[0]
    unit_shown: bool = False
    place: str = field(default="", compare=False)


@dataclass(frozen=True)
class Assignment:
    title: str
    instructions: str
    items: tuple[Item, ...]
    policy: Entry
    """The marking settings, arranged as in policy.yaml."""
    folders: tuple[Path, ...]
    """Where the instructor's own problems are."""
    secret: str | None = None
    reference_sheet: bool = False


def load_assignment(path: Path) -> Assignment:
    document = load_document(path)
    optional = (
        "instructions",
        "folders",
        "secret",
        "reference_sheet",
        *_SETTING_KEYS,
        *policy.ASSIGNMENT_KEYS,
    )
    found = document.fields(("title", "problems"), optional)
    entries = found["problems"].items()
    if not 1 <= len(entries) <= MAX_PROBLEMS:
        found["problems"].fail(f"list 1 to {MAX_PROBLEMS} problems, as in '- propped-uniform'.")
    items: dict[str, Item] = {}
    problems: dict[str, Entry] = {}
    for entry in entries:
        own = {"id": entry}
        if isinstance(entry.value, dict):
            own = entry.fields(("id",), ("name", *_SETTING_KEYS, *policy.PROBLEM_KEYS))
        item = _item(entry, {key: found[key] for key in _SETTING_KEYS if key in found} | own)
        if item.name.lower() in map(str.lower, items):
            entry.fail(
                f"'{item.name}' is listed twice. Give this one a name of its own: "
                f"{{id: {item.problem}, name: {item.name}-2}}."
            )
        items[item.name] = item
        settings = {key: own[key] for key in policy.PROBLEM_KEYS if key in own}
        problems[item.name] = Entry(settings, entry.name, entry.source, entry.line)
    settings = {key: found[key] for key in policy.ASSIGNMENT_KEYS if key in found}
    return Assignment(
        title=found["title"].text(),
        instructions=found["instructions"].text() if "instructions" in found else "",
        items=tuple(items.values()),
        policy=Entry(settings | {"problems": Entry(problems)}, source=document.source),
        folders=_folders(found.get("folders", NOTHING), path.parent),
        secret=found["secret"].text() if "secret" in found else None,
        reference_sheet="reference_sheet" in found and found["reference_sheet"].flag(),
    )


def _item(entry: Entry, found: Mapping[str, Entry]) -> Item:
    problem = found["id"].text()
    name = found["name"].text() if "name" in found else problem
    if "name" in found and not re.fullmatch(r"\w[\w-]{0,79}", name):
        found["name"].fail(f"'{name}' cannot name a problem. Use letters, digits, - and _.")
    return Item(
        name=name,
        problem=problem,
        form=found["form"].choice(FORMS) if "form" in found else FORMS[0],
        units=found["units"].choice(SYSTEMS) if "units" in found else SYSTEMS[0],
        unit_shown="unit_shown" in found and found["unit_shown"].flag(),
        place=entry.place,
    )


def _folders(entry: Entry, base: Path) -> tuple[Path, ...]:
    folders = [base / "problems"] if (base / "problems").is_dir() else []
    for each in entry.items():
        folders.append(base / each.text().replace("\\", "/"))
        if not folders[-1].is_dir():
            each.fail(f"there is no folder {folders[-1]}. Give its path from the assignment file.")
    return tuple(folders)
