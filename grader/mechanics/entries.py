"""Reads the symbols, sizes and inequalities of a structure's or a problem's file."""

from grader.documents import Entry
from grader.expressions.conditions import Inequality, parse_inequalities
from grader.expressions.strict_parser import is_symbol_name, parse_formula
from grader.expressions.tree import Formula, symbols_in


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
