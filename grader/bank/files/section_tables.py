"""Tables of real sections and materials, from which a problem draws one whole row."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache

from grader.bank.files.ranges import ValueRange, parse_range
from grader.course.assignment import SYSTEMS
from grader.documents import NOTHING, Entry, load_document
from grader.errors import suggestion
from grader.resources import data_folder


@dataclass(frozen=True)
class TableRows:
    """The rows that may be drawn, in one system of units."""

    names: tuple[str, ...]
    columns: Mapping[str, ValueRange]
    """By symbol, with one amount for each row."""


def read_rows(entry: Entry) -> dict[str, TableRows]:
    """By system, from a parameter such as {table: steel-beam, gives: {I: I, h: depth}}."""
    found = entry.fields(("table", "gives"), ("among", "symbolic"))
    table, among = _table(found["table"]), found.get("among", NOTHING)
    if not found["gives"].mapping():
        found["gives"].fail("say which column each symbol takes, as in {I: I, h: depth}.")
    rows = {}
    for system, field in table.fields(optional=SYSTEMS).items():
        by_system = isinstance(among.value, dict)
        chosen = among.fields(optional=SYSTEMS).get(system, NOTHING) if by_system else among
        rows[system] = _rows(field, found["gives"].mapping(), chosen.items())
    return rows


def row_weights(entry: Entry, column: Entry) -> dict[str, ValueRange]:
    """By system, the column by which one of the parameter's rows is lighter than another."""
    gives = replace(column, value={"weight": column})
    rows = read_rows(replace(entry, value={**entry.mapping(), "gives": gives}))
    return {system: own.columns["weight"] for system, own in rows.items()}


def weight_columns(entry: Entry) -> list[str]:
    """Those of the parameter's table that are named for a mass or a weight."""
    systems = _table(entry.mapping()["table"]).mapping().values()
    names = (name for own in systems for name in own.mapping()["units"].mapping())
    return [name for name in dict.fromkeys(names) if re.search("(?i)mass|weight", name)]


def _table(name: Entry) -> Entry:
    if isinstance(name.value, dict):
        return name
    tables = built_in_tables()
    if name.text() not in tables:
        name.fail(f"there is no table '{name.text()}'. {suggestion(name.text(), tables)}")
    return tables[name.text()]


@cache
def built_in_tables() -> dict[str, Entry]:
    paths = sorted((data_folder("problems") / "_tables").glob("*.yaml"))
    return {path.stem: load_document(path) for path in paths}


def _rows(table: Entry, gives: Mapping[str, Entry], among: list[Entry]) -> TableRows:
    found = table.fields(("units", "rows"))
    units, rows = found["units"].mapping(), found["rows"].mapping()
    if not rows:
        found["rows"].fail("the table has no rows.")
    for item in among:
        if item.text() not in rows:
            item.fail(f"the table has no row '{item.text()}'. {suggestion(item.text(), rows)}")
    names = tuple(item.text() for item in among) or tuple(rows)
    columns = {}
    for symbol, entry in gives.items():
        column = entry.text()
        if column not in units:
            entry.fail(f"the table has no column '{column}'. {suggestion(column, units)}")
        cells = (rows[name].fields((column,), units)[column].text() for name in names)
        with table.blamed():
            columns[symbol] = parse_range(f"{' or '.join(cells)} {units[column].value or ''}")
    return TableRows(names, columns)
