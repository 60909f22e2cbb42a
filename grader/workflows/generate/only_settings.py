"""A problem's only form or system of units, where the assignment names none."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from grader.bank.files.library import Library
from grader.course.assignment import Assignment, AssignmentItem
from grader.course.release import Release
from grader.errors import InputError


def with_only_settings(
    assignment: Assignment, library: Library, earlier: Release | None
) -> tuple[tuple[AssignmentItem, ...], list[str]]:
    """The items as they are set, and a note for each new one that is not at the defaults."""
    released = {frozen.item.name: frozen.item for frozen in (earlier.items if earlier else ())}
    items, notes = [], []
    for item in assignment.items:
        old = released.get(item.name)
        own = _settled(item, assignment.unnamed.get(item.name, ()), library, old)
        items.append(own)
        if own != old and own.form != item.form:
            notes.append(f"{item.name} has only a {own.form} form, and is set in that.")
        if own != old and own.units != item.units:
            notes.append(f"{item.name} has only '{own.units}' ranges, and is set in those units.")
    return tuple(items), notes


def _settled(
    item: AssignmentItem, unnamed: Sequence[str], library: Library, old: AssignmentItem | None
) -> AssignmentItem:
    if item.difficulty or not unnamed or item == old:
        return item
    forms: Sequence[str] = (item.form,)
    systems: Sequence[str] = (item.units,)
    if library.has(item.problem):
        with suppress(InputError):  # A faulty file is reported when its problem is drawn.
            problem = library.problem(item.problem)
            forms, systems = problem.forms, problem.systems
    elif old and old.problem == item.problem:  # Its file has moved, and the release has a copy.
        forms, systems = (old.form,), (old.units,)
    if "form" in unnamed and item.form not in forms:
        item = replace(item, form=forms[0])
    is_numeric = (forms[0] if item.form == "choice" else item.form) == "numeric"
    if "units" in unnamed and is_numeric and item.units not in systems:
        item = replace(item, units=systems[0])
    return item
