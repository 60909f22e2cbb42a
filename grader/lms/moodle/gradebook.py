"""Moodle's gradebook export, and an assignment's grading worksheet."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from grader.course.student import Student
from grader.course.text import alphanumeric
from grader.errors import InputError
from grader.lms.gradebooks.cells import comment_html, id_cell, read_number, text_cell
from grader.lms.gradebooks.gradebook import Gradebook, MarkColumn, MarkRow
from grader.lms.moodle.wording import ONLINE_TEXT
from grader.lms.moodle.worksheet import participant_record
from grader.lms.moodle.worksheet_layout import WorksheetLayout
from grader.tables.column_roles import NAME_ROLES, ColumnRole
from grader.tables.csv_writer import unguarded_csv
from grader.tables.headed_table import HeadedTable
from grader.tables.table_reader import Row

_KEYS = (ColumnRole.STUDENT_ID, ColumnRole.USERNAME, ColumnRole.EMAIL)
_ITEM = re.compile(r"(?P<item>(?:(?P<activity>[^:\d]+): )?(?P<name>.+)) \((?P<display>[^()]+)\)")
_ASSIGNMENT = re.compile(
    r"assignment|aufgabe|devoir|tarea|tarefa|trabalho|tasca|compito|opdracht|zadanie|\w*uppgift"
    r"|\w*op+gave|innlevering|tehtava|ukol|odev|feladat"
)
_POINTS = {"real", "punkte", "brut", "reale", "reel"}
_OTHER_DISPLAY = re.compile(r"p(er|our|or|ro)[cz]ent\w*|let(ter|tre|ra|tera)|note")
_FEEDBACK = re.compile(r"feedback|retroalimentaci|retroaction")
_TOTAL = re.compile(r"(^total[e ].*|.*\b(total|gesamt|totaal))$", re.IGNORECASE)
_PARTICIPANTS = {"groups", "gruppen", "institution", "department", "abteilung"}
_STAMP = re.compile(r"1\d{9}")
_DECIMAL = re.compile(r"\d+([.,])\d+")
_ENGLISH = ("firstname", "fullname", "identifier")
_GERMAN = ("vorname", "vollstandigername")


class MoodleGradebook(Gradebook):
    is_tried_last = flattens_comments = True
    new_column_caution = (
        "Map it to 'New grade item', then set that item's maximum to {points} without rescaling."
    )

    @cached_property
    def _items(self) -> dict[int, re.Match[str]]:
        identity = self.sheet.columns(*NAME_ROLES, *_KEYS)
        return {n: item for n, item in self.sheet.matching(_ITEM).items() if n not in identity}

    def is_recognised(self) -> bool:
        if not self.key_columns():
            return False
        displays = [alphanumeric(item["display"]) for item in self._items.values()]
        if any(display in _POINTS or _OTHER_DISPLAY.fullmatch(display) for display in displays):
            return True
        titles, identity = self.sheet.titles, self.sheet.columns(*NAME_ROLES, *_KEYS)
        if self._items and any(_STAMP.fullmatch(row.text(len(titles) - 1)) for row in self.rows()):
            return True
        # The list of participants has all that an import needs.
        others = {title for n, title in enumerate(titles) if title and n not in identity}
        has_address = self.sheet.has("emailaddress", "emailadresse")
        return has_address and self.sheet.columns(*NAME_ROLES) == [0, 1] and others <= _PARTICIPANTS

    def key_columns(self) -> list[int]:
        return self.sheet.columns(*_KEYS)

    def columns(self) -> list[MarkColumn]:
        """An item exported as a percentage or letter too is still one item."""
        points, others = [], {}
        for n, item in self._items.items():
            display = alphanumeric(item["display"])
            if _FEEDBACK.match(display) or (not item["activity"] and _TOTAL.match(item["item"])):
                continue
            is_assignment = bool(_ASSIGNMENT.fullmatch(alphanumeric(item["activity"] or "")))
            names = item["name"], item["item"]
            column = MarkColumn(item[0], names, n, has_worksheet=is_assignment)
            if _OTHER_DISPLAY.fullmatch(display):
                others[item["item"]] = replace(column, title=item["item"])
            else:
                points.append(column)
        with_points = {column.names[1] for column in points}
        return points + [column for item, column in others.items() if item not in with_points]

    def comment_column(self, column: MarkColumn) -> int | None:
        for n, item in self._items.items():
            is_its_own = item["item"] in column.names and column.position in range(n)
            if is_its_own and _FEEDBACK.match(alphanumeric(item["display"])):
                return n
        return None

    def written(self, column: MarkColumn, entries: Sequence[MarkRow]) -> bytes:
        # One empty cell in the column that the teacher maps would abort the import.
        keys = [n for n in self.key_columns() if all(entry.row.text(n) for entry in entries)]
        if not keys:
            raise InputError(
                "no column of addresses or ids is filled in for every student, and Moodle's "
                "import needs one. Export the gradebook again with e-mail addresses.",
                self.sheet.table.source,
            )
        kept, titles = sorted(self.sheet.columns(*NAME_ROLES) + keys), self.sheet.texts
        feedback = self.comment_column(column) if any(e.comment for e in entries) else None
        mark = _decimal_mark(self.sheet)
        header = [*(titles[n] for n in kept), column.title]
        rows = [[*header, titles[feedback]] if feedback else header]
        for entry in entries:
            cells = [(id_cell if n in keys else text_cell)(entry.row.text(n)) for n in kept]
            cells.append(entry.mark.replace(".", mark))
            if feedback:
                cells.append(comment_html(entry.comment))
            rows.append(cells)
        return unguarded_csv(rows).encode()


def _decimal_mark(sheet: HeadedTable) -> str:
    """The teacher's decimal mark. Under English titles, a comma is only a spreadsheet's."""
    if sheet.has(*_ENGLISH):
        return "."
    cells = (cell.strip() for row in sheet.rows for cell in row.cells)
    usual = "," if sheet.has(*_GERMAN) else "."
    if not sheet.table.separator:  # A workbook's numbers have no mark of their own.
        return usual
    return next((found[1] for found in map(_DECIMAL.fullmatch, cells) if found), usual)


class MoodleWorksheet(Gradebook):
    is_worksheet = flattens_comments = True

    @cached_property
    def _layout(self) -> WorksheetLayout:
        return WorksheetLayout(self.sheet)

    def is_recognised(self) -> bool:
        return len(self.sheet.titles) > 2 and bool(self._layout.participants)

    def key_columns(self) -> list[int]:
        return [self._layout.identifier]

    def rows(self) -> list[Row]:
        return self._layout.rows

    @cached_property
    def _maximum(self) -> int | None:
        """In any language, the column with one number all the way down. The marks precede it."""
        if (titled := self.sheet.column("maximumgrade", "bestwertung")) is not None:
            return titled
        rows, identity = self.rows(), self.sheet.columns(*_KEYS)
        for n in reversed(range(2, len(self.sheet.titles))):
            texts = {row.text(n) for row in rows}
            if n not in identity and len(texts) == 1 and read_number(min(texts)):
                return None if self.sheet.has(*_ENGLISH) else n
        return None

    def comment_column(self, column: MarkColumn) -> int | None:
        titles = enumerate(self.sheet.titles)
        found = (n for n, t in titles if _FEEDBACK.search(t) and re.search("[ck]om", t))
        return next(found, None)

    def columns(self) -> list[MarkColumn]:
        source, titles = self.sheet.table.source, self.sheet.texts
        cells = (row.text(self._maximum) for row in self.rows())
        maxima = {read_number(cell, may_group=False) for cell in cells} - {None}
        if self._maximum is None or len(maxima) != 1 or not (maximum := maxima.pop()):
            raise InputError(
                "this worksheet does not give one maximum grade. Set the assignment's grade type "
                "to Point, and download it again.",
                source,
            )
        titled = self.sheet.column("grade", "bewertung")
        position = self._maximum - 1 if titled is None else titled
        needed = ("Grade", "Last modified (grade)") if "Identifier" in titles else ()
        for title in needed:
            if not self.sheet.has(alphanumeric(title)):
                message = f"Moodle needs the column '{title}'. Download the worksheet again."
                raise InputError(message, source)
        return [MarkColumn(titles[position], (), position, maximum)]

    def sole_column(self) -> MarkColumn:
        return self.columns()[0]

    def record(self, row: Row) -> Student:
        return participant_record(self._layout, row)

    def is_locked(self, row: Row) -> bool:
        column = self.sheet.column("gradecanbechanged", "bewertungkanngeandertwerden")
        return row.text(column).casefold() in {"no", "nein"}

    def written(self, column: MarkColumn, entries: Sequence[MarkRow]) -> bytes:
        titles, mark = self.sheet.texts, _decimal_mark(self.sheet)
        kept = [n for n, t in enumerate(self.sheet.titles) if titles[n] and t not in ONLINE_TEXT]
        comments = self.comment_column(column)
        if entries and not any(entry.comment for entry in entries):
            # Every cell of that column replaces a comment, even an empty one.
            kept = [n for n in kept if n != comments]
        rows = [[titles[n] for n in kept]]
        for entry in entries:
            filled = {column.position: entry.mark.replace(".", mark)}
            if comments is not None:
                filled[comments] = comment_html(entry.comment)
            rows.append([filled.get(n) or text_cell(entry.row.text(n)) for n in kept])
        return unguarded_csv(rows).encode("utf-8-sig")
