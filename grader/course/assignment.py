"""An assignment file: which problems are set, in what form, and how they start off marked."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from grader.course import policy
from grader.documents import NOTHING, Entry, Fields, load_document

FORMS = ("numeric", "symbolic", "choice")
SYSTEMS = ("si", "us")
METHODS = (
    "superposition",
    "moment-equation",
    "load-equation",
    "virtual-work",
    "slope-deflection",
    "three-moment",
)
MAX_PROBLEMS = 100

_SETTING_KEYS = (
    "form",
    "units",
    "unit_shown",
    "choice",
    "steps",
    "method",
    "redundants",
    "diagrams",
    "plot_sagging",
)


@dataclass(frozen=True)
class AssignmentItem:
    """One problem as it is set."""

    name: str
    problem: str
    """Its id; or, with a `difficulty`, the family from which each student gets one composed."""
    form: str = FORMS[0]
    units: str = SYSTEMS[0]
    unit_shown: bool = False
    choice: tuple[str, ...] = ()
    """The parts that are multiple choice; `*` is all of them."""
    difficulty: int | None = None
    pool: int = field(default=0, compare=False)
    pick: int = field(default=0, compare=False)
    """If not zero, each student gets this many of the problems with the same `pool`."""
    place: str = field(default="", compare=False)
    steps: bool = False
    """Whether the working is marked too."""
    method: str = ""
    redundants: tuple[str, ...] = ()
    """Prescribed by the instructor, as a method is."""
    diagrams: bool = False
    """Whether shear and moment diagrams are added, for the student to draw."""
    on_tension_side: bool = False
    """Whether a drawn moment is plotted on the tension side, and so sagging downward."""


@dataclass(frozen=True)
class Assignment:
    title: str
    instructions: str
    items: tuple[AssignmentItem, ...]
    policy: Entry
    """The marking settings, arranged as in policy.yaml."""
    folders: tuple[Path, ...]
    """The folders of the instructor's own problems."""
    secret: str | None = None
    reference_sheet: bool = False
    unnamed: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For each problem's name, which of `form` and `units` the file leaves open."""


def load_assignment(path: Path) -> Assignment:
    return read_assignment(load_document(path), path.parent)


def read_assignment(document: Entry, base: Path, *, may_be_empty: bool = False) -> Assignment:
    """`base` is the file's folder."""
    optional = ("instructions", "folders", "secret", "reference_sheet", "pick")
    found = document.fields(
        ("title", "problems"), (*optional, *_SETTING_KEYS, *policy.ASSIGNMENT_KEYS)
    )
    inherited = _only(found, _SETTING_KEYS)
    items: dict[str, AssignmentItem] = {}
    problems: dict[str, Entry] = {}
    unnamed: dict[str, tuple[str, ...]] = {}
    listed = _listed(found["problems"], inherited, found.get("pick"), pool=0)
    for item, entry, own in () if may_be_empty and not found["problems"].items() else listed:
        if item.name.lower() in map(str.lower, items):
            entry.fail(
                f"'{item.name}' is listed twice. Give this one a name, as in 'name: second'."
            )
        if len(items) == MAX_PROBLEMS:
            entry.fail(f"list 1 to {MAX_PROBLEMS} problems.")
        items[item.name] = item
        unnamed[item.name] = tuple(key for key in ("form", "units") if key not in own)
        problems[item.name] = replace(entry, value=_only(own, policy.PROBLEM_KEYS))
    settings = _only(found, policy.ASSIGNMENT_KEYS)
    return Assignment(
        title=found["title"].prose(),
        instructions=found["instructions"].prose() if "instructions" in found else "",
        items=tuple(items.values()),
        policy=Entry(settings | {"problems": Entry(problems)}, source=document.source),
        folders=_folders(found.get("folders", NOTHING), base),
        secret=found["secret"].text() if "secret" in found else None,
        reference_sheet="reference_sheet" in found and found["reference_sheet"].flag(),
        unnamed=unnamed,
    )


def _only(found: Fields, keys: Iterable[str]) -> dict[str, Entry]:
    return {key: found[key] for key in keys if key in found}


def _listed(
    entry: Entry, inherited: dict[str, Entry], pick: Entry | None, pool: int
) -> Iterator[tuple[AssignmentItem, Entry, Fields]]:
    """Each problem with all its settings, those of a pool included."""
    entries = entry.items()
    if not entries:
        entry.fail(f"list 1 to {MAX_PROBLEMS} problems, as in '- propped-uniform'.")
    count = pick.whole_number(1, len(entries)) if pick else 0
    shared = (*_SETTING_KEYS, *(key for key in policy.PROBLEM_KEYS if key != "parts"))
    points: set[Fraction | int] = set()
    for number, listed in enumerate(entries, 1):
        own = listed.mapping() if isinstance(listed.value, dict) else {"id": listed}
        if "pick" in own or "from" in own:
            if pick:
                listed.fail("a 'pick' cannot stand within another. Keep one.")
            listed.fields(("pick", "from"), shared)
            yield from _listed(own["from"], inherited | _only(own, shared), own["pick"], number)
            continue
        if isinstance(listed.value, dict):
            needed = ("family", "difficulty") if "family" in own and "id" not in own else ("id",)
            listed.fields(needed, ("name", *shared, "parts"))
        found = {**inherited, **own}
        points.add(found["points"].number() if "points" in found else policy.DEFAULT_POINTS)
        if pick and len(points) > 1:
            listed.fail("problems that are picked from must have equal points, to be fair.")
        yield replace(_item(listed, found), pool=pool, pick=count), listed, found


def _item(entry: Entry, found: Fields) -> AssignmentItem:
    difficulty = found["difficulty"].whole_number(1, 3) if "difficulty" in found else None
    problem = found["family" if difficulty else "id"].text()
    name = f"{problem}-{difficulty}" if difficulty else problem
    if "name" in found and not re.fullmatch(r"\w[\w-]{0,79}", name := found["name"].text()):
        found["name"].fail(f"'{name}' cannot name a problem. Use letters, digits, - and _.")
    choice = found.get("choice", NOTHING).texts()
    if "choice" in found and not isinstance(found["choice"].value, list):
        choice = ("*",) if found["choice"].flag() else ()
    elif choice and difficulty:
        found["choice"].fail("composed problems differ in their parts. Write 'choice: true'.")
    return AssignmentItem(
        name=name,
        problem=problem,
        form=found["form"].choice(FORMS) if "form" in found else FORMS[0],
        units=found["units"].choice(SYSTEMS) if "units" in found else SYSTEMS[0],
        unit_shown="unit_shown" in found and found["unit_shown"].flag(),
        choice=choice,
        difficulty=difficulty,
        place=entry.place,
        steps="steps" in found and found["steps"].flag(),
        method=read_method(found["method"]) if "method" in found else "",
        redundants=found.get("redundants", NOTHING).texts(),
        diagrams="diagrams" in found and found["diagrams"].choice(("draw", "off")) == "draw",
        on_tension_side="plot_sagging" in found
        and found["plot_sagging"].choice(("up", "tension-side")) != "up",
    )


def item_data(item: AssignmentItem) -> dict[str, Any]:
    """The entry of `problems` that is read as this item, with no key at its default."""
    usual_name = f"{item.problem}-{item.difficulty}" if item.difficulty else item.problem
    data = {
        "family" if item.difficulty else "id": item.problem,
        "difficulty": item.difficulty and str(item.difficulty),
        "name": item.name != usual_name and item.name,
        "form": item.form != FORMS[0] and item.form,
        "units": item.units != SYSTEMS[0] and item.units,
        "unit_shown": item.unit_shown and "true",
        "choice": "true" if item.choice == ("*",) else list(item.choice),
        "steps": item.steps and "true",
        "method": item.method,
        "redundants": list(item.redundants),
        "diagrams": item.diagrams and "draw",
        "plot_sagging": item.on_tension_side and "tension-side",
    }
    return {key: value for key, value in data.items() if value}


def read_method(entry: Entry) -> str:
    method = entry.choice((*METHODS, "integration"))
    return "moment-equation" if method == "integration" else method


def _folders(entry: Entry, base: Path) -> tuple[Path, ...]:
    folders = [base / "problems"] if (base / "problems").is_dir() else []
    for item in entry.items():
        folders.append(base / item.text().replace("\\", "/"))
        if not folders[-1].is_dir():
            item.fail(f"there is no folder {folders[-1]}. Give its path from the assignment file.")
    return tuple(folders)
