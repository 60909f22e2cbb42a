"""The JSON Schemas of problem and assignment files, by which editors complete and check them."""

import json
from pathlib import Path
from typing import Any

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from grader.bank.composer import FAMILIES
from grader.bank.files import hints
from grader.bank.files.library import Library
from grader.bank.files.parameters import DIMENSIONS
from grader.bank.files.section_tables import built_in_tables
from grader.course.assignment import FORMS, METHODS
from grader.course.diagnoses import FEEDBACK
from grader.documents import FastLoader
from grader.errors import InputError, suggestion
from grader.expressions.senses import SENSES
from grader.files import StrPath, write_atomically
from grader.mechanics.loads import LoadType
from grader.mechanics.model import LinkType, SupportType
from grader.mechanics.support_words import SUPPORT_WORDS
from grader.resources import data_folder

KINDS = ("problem", "assignment")


def schema(kind: str) -> dict[str, Any]:
    """Of a `problem` file or an `assignment` file."""
    if kind not in KINDS:
        raise InputError(f"there is no schema '{kind}'. {suggestion(kind, KINDS)}")
    bank = Library()
    lists = {
        "ids": bank.ids,
        "families": sorted({path.parent.name for path in map(bank.path, bank.ids) if path}),
        "composed": FAMILIES,
        "tables": built_in_tables(),
        "dimensions": DIMENSIONS,
        "senses": SENSES,
        "methods": METHODS,
        "forms": FORMS,
        "hints": hints.KINDS,
        "diagnoses": FEEDBACK,
        "supports": (*SupportType, *SUPPORT_WORDS),
        "links": LinkType,
        "loads": LoadType,
    }
    loader = FileSystemLoader(data_folder("templates") / "schemas")
    template = Environment(loader=loader, undefined=StrictUndefined).get_template(f"{kind}.yaml.j2")
    text = template.render({name: [*map(str, items)] for name, items in lists.items()})
    found: dict[str, Any] = yaml.load(text, FastLoader)
    del found["pieces"]
    return found


def write_schema(kind: str, folder: StrPath) -> Path:
    """This replaces the copy that an earlier version wrote."""
    path = Path(folder, f"{kind}.schema.json")
    write_atomically(path, json.dumps(schema(kind), indent=1, ensure_ascii=False) + "\n")
    return path


def write_with_schema(path: Path, text: str, kind: str) -> None:
    """Write a file whose first line names its schema, and that schema beside it."""
    name = write_schema(kind, path.parent).name
    write_atomically(path, f"# yaml-language-server: $schema={name}\n{text}")
