"""Reads a class list: an LMS's export, or any sheet that an instructor typed."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from grader.course.student import Student
from grader.course.text import alphanumeric
from grader.errors import InputError, listed, suggestion
from grader.files import StrPath, UndecodableError, read_bytes
from grader.lms.registry import SYSTEMS, participant_number
from grader.lms.roster_layout import RosterLayout, find_header, is_email
from grader.lms.summary_rows import footer_length, is_summary
from grader.tables.table_reader import (
    MAX_BYTES,
    SPREADSHEET_ERROR,
    Row,
    Table,
    is_spoilt,
    read_tables,
)

_NOTE = re.compile(r"^[#*]|[\d:]|(\S+\s+){5}")
_STAFF = re.compile(
    r"teach|instructor|lecturer|professor|assistant|\bta\b|grader|designer|observer|manager|"
    r"trainer|dozent",
    re.IGNORECASE,
)
_SUFFIX = re.compile(r"(Jr|Sr|JR|SR|II|III|IV|Ph\.?D)\.?")
_NO_VALUE = {"-", "n/a"}
_OR_CHOOSE = "or choose another column with --id-column."
_ENCODING_REMEDY = "Or name its encoding with --encoding, such as cp1250 or shift_jis."


@dataclass(frozen=True, slots=True)
class Roster:
    students: tuple[Student, ...]
    warnings: tuple[str, ...] = ()
    path: Path | None = field(default=None, compare=False)


def read_roster(
    path: StrPath,
    *,
    id_column: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Roster:
    """The students in the order listed, each once. `id_column` is a title or a number from 1."""
    path = Path(path)
    try:
        tables, assumed = read_tables(read_bytes(path, MAX_BYTES), str(path), encoding)
    except UndecodableError as error:
        raise InputError(f"{error.message} {_ENCODING_REMEDY}", error.place) from None
    table = _choose_sheet(tables, sheet, id_column, str(path))
    layout = RosterLayout(table, id_column)
    warnings = [*(f"{warning} {_ENCODING_REMEDY}" for warning in assumed), *layout.warnings]
    students = _without_repeats(layout, warnings)
    if not students:
        raise InputError("there are no students in this list.", str(path))
    return Roster(students, tuple(warnings), path)


def _choose_sheet(
    tables: list[Table], wanted: str | None, id_column: str | None, source: str
) -> Table:
    if wanted is not None:
        for table in tables:
            if table.sheet.strip().casefold() == wanted.strip().casefold():
                return table
        names = [table.sheet for table in tables if table.sheet]
        advice = suggestion(wanted, names) if names else "This is no workbook: leave out --sheet."
        raise InputError(f"there is no sheet '{wanted}'. {advice}", source)
    filled = [table for table in tables if table.rows]
    candidates = [table for table in filled if find_header(table, id_column)] or filled
    if not candidates:
        raise InputError("the file is empty. It needs a header such as 'id,name,email'.", source)
    if len(candidates) > 1:
        choices = listed((f"'{table.sheet}'" for table in candidates), "or")
        raise InputError(f"the class could be on sheet {choices}. Choose with --sheet.", source)
    return candidates[0]


def _entries(layout: RosterLayout, warnings: list[str]) -> Iterator[tuple[Row, Student]]:
    """The rows that stand for students. An id is empty where its cell is."""
    commas = sum("," in row.text(layout.name[0]) for row in layout.rows) if layout.name else 0
    last_name_first = len(layout.name) == 1 and 2 * commas >= len(layout.rows)
    titles = _identity(layout.header, layout) if layout.header.cells else None
    students = [_identity(row, layout) for row in layout.rows]
    footer = set(layout.rows[len(students) - footer_length(students) :])
    for row, student in zip(layout.rows, students, strict=True):
        if student == titles or _is_filler(student) or _is_test_student(student, row, layout):
            continue
        if is_summary(student, row.texts()):
            continue
        role, place = row.text(layout.role), layout.table.place(row)
        if _is_note(row, student, layout):
            warnings.append(f"{place}: '{row.text(0)}' was skipped as a note.")
        elif row in footer:
            warnings.append(f"{place}: '{student.id or student.name}' was skipped as a summary.")
        elif _STAFF.search(role) and "student" not in role.casefold():
            warnings.append(f"{place}: {student.name} was skipped as staff ({role}).")
        else:
            _check_row(layout, row, student)
            if last_name_first or (layout.lms_id is not None and len(layout.name) == 1):
                student = replace(student, name=_natural_order(student.name))
            if not student.email and alphanumeric(row.text(layout.email)) not in {"", "na", "none"}:
                typed = row.text(layout.email)
                warnings.append(f"{place}: '{typed}' is not an e-mail address.")
            yield row, student if layout.id is not None else replace(student, id=student.name)


def _identity(row: Row, layout: RosterLayout) -> Student:
    def cell(column: int | None) -> str:
        text = " ".join(unicodedata.normalize("NFC", row.text(column)).split())
        return "" if text.casefold() in _NO_VALUE else text

    def key(column: int | None) -> str:
        text = cell(column)
        # Brightspace puts # before its keys.
        return text if SPREADSHEET_ERROR.fullmatch(text) else text.removeprefix("#")

    first, *others = [cell(column) for column in layout.name] or [""]
    rest = " ".join(others)
    # Beside a first name, a column titled "Name" may hold the whole name or the family name.
    name = rest if rest.startswith(f"{first} ") else f"{first} {rest}".strip()
    email = cell(layout.email)
    return Student(
        id=key(layout.id),
        name=name,
        email=email if "@" in email else "",
        username=key(layout.username),
        lms_id=cell(layout.lms_id),
        participant=participant_number(row.text(0)),
    )


def _is_filler(student: Student) -> bool:
    """Whether this is the rule under a header, or a row with nothing that names anybody."""
    keys = (student.id, student.name, student.email, student.username, student.lms_id)
    return not alphanumeric("".join(keys))


def _is_test_student(student: Student, row: Row, layout: RosterLayout) -> bool:
    place = {"has_lms_ids": layout.lms_id is not None, "is_last": row is layout.rows[-1]}
    return any(system.class_list.is_test_row(student, **place) for system in SYSTEMS)


def _is_note(row: Row, student: Student, layout: RosterLayout) -> bool:
    """A remark or a section's title, alone in the first cell of a row of a wider table."""
    widest = layout.header if layout.header.cells else layout.rows[0]
    if sum(map(bool, widest.cells)) < 2 or "".join(row.cells[1:]).strip():
        return False
    if not student.id:
        return bool(_NOTE.search(student.name))
    return " " in student.id or (student.id.isalpha() and layout.rows[0].text(0).isdigit())


def _check_row(layout: RosterLayout, row: Row, student: Student) -> None:
    table = layout.table
    if is_spoilt(student.id):
        raise InputError(
            f"a spreadsheet has turned this id into '{student.id}'. Export the list again, "
            f"keeping the ids as text, {_OR_CHOOSE}",
            table.place(row),
        )
    if "\ufffd" in student.id:
        raise InputError("this id holds a damaged character. Retype it.", table.place(row))
    if layout.header.cells and table.separator:
        beyond = "".join(row.cells[len(layout.header.cells) :]).strip()
        in_place = is_email(row.text(layout.email)) and layout.email == max(
            layout.id or 0, layout.email or 0, *layout.name
        )
        if beyond and not in_place:
            raise InputError(
                "this row has more cells than the header. "
                f"Put double quotes around any name that holds {table.separator!r}.",
                table.place(row),
            )


def _natural_order(name: str) -> str:
    """`Last, First` as `First Last`, wherever a suffix such as `Jr.` stands."""
    pieces = [piece.strip() for piece in name.split(",") if piece.strip()]
    suffixes = [piece for piece in pieces[1:] if _SUFFIX.fullmatch(piece)]
    names = [piece for piece in pieces if piece not in suffixes]
    if len(names) != 2:
        return name
    return ", ".join([f"{names[1]} {names[0]}", *suffixes])


def _without_repeats(layout: RosterLayout, warnings: list[str]) -> tuple[Student, ...]:
    table, entries = layout.table, list(_entries(layout, warnings))
    ids_by_email = {s.email.casefold(): s.id for _, s in entries if s.email and s.id}
    seen: dict[str, tuple[Row, Student]] = {}
    for row, student in entries:
        if not student.id:
            known = ids_by_email.get(student.email.casefold())
            student = replace(student, id=known or _stand_in(student, table.place(row), warnings))
        first_row, first = seen.setdefault(student.id.casefold(), (row, student))
        if first is student:
            continue
        if not _same_person(first, student, layout):
            raise InputError(
                f"the id '{student.id}' is given to {_described(student)} here and to "
                f"{_described(first)} in row {first_row.number}. Give each an id of their own, "
                f"{_OR_CHOOSE}",
                table.place(row),
            )
        merged = replace(first, name=first.name or student.name, email=first.email or student.email)
        seen[student.id.casefold()] = first_row, merged
    students = tuple(student for _, student in seen.values())
    warnings.extend(
        f"{table.source}: the ids '{student.id}' and '{other}' share the address {student.email}, "
        "and were kept as two students."
        for student in students
        if (other := ids_by_email.get(student.email.casefold(), student.id)).casefold()
        != student.id.casefold()
    )
    return students


def _stand_in(student: Student, place: str, warnings: list[str]) -> str:
    """A substitute for this student's id alone, so that a late enrolment changes nobody else's."""
    substitute = student.username or student.email.lower() or student.lms_id
    if not substitute:
        message = f"{student.name} has no id. Fill it in, delete the row, {_OR_CHOOSE}"
        raise InputError(message, place)
    fault = f"{student.name or 'this student'} has no id, so '{substitute}' is used."
    warnings.append(f"{place}: {fault} Fill it in, {_OR_CHOOSE}")
    return substitute


def _same_person(first: Student, second: Student, layout: RosterLayout) -> bool:
    emails = {student.email.casefold() for student in (first, second) if student.email}
    if len(emails) == 1 and first.email and second.email:
        words = [set(map(alphanumeric, student.name.split())) for student in (first, second)]
        return words[0] <= words[1] or words[1] <= words[0] or layout.id == layout.email
    if layout.id is None or layout.id in layout.name:
        return False
    if first.name and second.name:
        return alphanumeric(first.name) == alphanumeric(second.name)
    return len(emails) < 2


def _described(student: Student) -> str:
    return " ".join(filter(None, [student.name, student.email and f"<{student.email}>"]))
