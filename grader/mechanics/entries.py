"""Reads the sizes, names and types of which a structure's file is made."""

from collections.abc import Collection
from typing import TypeVar

from grader.documents import Entry
from grader.errors import listed, suggestion
from grader.expressions.conditions import Inequality, parse_inequalities
from grader.expressions.strict_parser import is_symbol_name, parse_formula
from grader.expressions.tree import Formula, symbols_in
from grader.mechanics.items import StrEnum

_Type = TypeVar("_Type", bound=StrEnum)


def symbol_name(name: str, entry: Entry) -> str:
    if not is_symbol_name(name) or name == "x":
        entry.fail(
            f"'{name}' cannot be a symbol. Use letters, digits and _, starting with a letter; "
            "x, pi and the names of functions are taken."
        )
    return name


def read_size(entry: Entry, *, may_vary: bool = False) -> Formula:
    with entry.blamed():
        formula = parse_formula(entry.text())
    if not may_vary and "x" in symbols_in(formula):
        entry.fail(
            f"{entry.name} cannot use x, the distance along a beam: only a distributed load or a "
            "face temperature can vary with it. Use another symbol."
        )
    return formula


def read_rules(entry: Entry) -> list[Inequality]:
    with entry.blamed():
        return parse_inequalities(entry.text())


def known_point(name: str, entry: Entry, points: Collection[str]) -> str:
    if name not in points:
        entry.fail(f"'{name}' is not one of the points. {suggestion(name, points)}")
    return name


def type_of(entry: Entry, types: type[_Type]) -> _Type:
    if "type" not in entry.mapping():
        entry.fail(f"{entry.name} needs a 'type': {listed(types, 'or')}.")
    return types(entry.mapping()["type"].choice(list(types)))
