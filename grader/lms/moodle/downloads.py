"""Moodle: the zip of all submissions, the grading worksheet and a quiz's responses."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from grader.course.identity import Directory
from grader.course.student import Student
from grader.course.text import alphanumeric
from grader.handins.containers import File
from grader.handins.download_records import Reply, Response, SubmittedFile
from grader.tables.headed_table import HeadedTable
from grader.tables.table_reader import Row

PARTICIPANT = re.compile(
    r"(?:Parti[ck]ipant\w?|Partecipante|Teilnehmer(?:/in|\*in|:in)?|Deelnemer)\s?(\d+)",
    re.IGNORECASE,
)
"""A Moodle grading worksheet's first cell."""

ENTRY = re.compile(r"(?P<name>[^/_]*)_(?P<number>\d+)_assignsubmission_(?P<kind>[a-z]+)[_/].+")
ONLINE_TEXT = ("onlinetext", "texteingabeonline", "texteenligne", "textoenlinea")
_RESPONSE = re.compile(r"(?:response|antwort|reponse|respuesta|resposta|risposta|antwoord)(\d+)")
_QUESTION = ("question", "frage", "pregunta", "questao", "pergunta", "domanda", "vraag")
_COMPLETED = ("completed", "beendet", "termine", "finalizado", "completato", "completo", "voltooid")
_STATE = ("state", "status", "etat", "statut", "estado", "stato")
_UNFINISHED = re.compile(
    r"in progress|overdue|never submitted|not started|draft|reopened|no submission"
    r"|in bearbeitung|überfällig|nie abgegeben|entwurf|keine abgabe|brouillon|borrador",
    re.IGNORECASE,
)
_LATE = re.compile(r"\blate\b|zu spät|verspätet|en retard", re.IGNORECASE)
_GRADE = re.compile(r"\D+/\d+([.,]\d+)?")
_FIRST_BOX = re.compile(r"([^\W\d]+) 1 ?:")


def submissions(entries: Mapping[str, File], _: Directory) -> Iterator[SubmittedFile]:
    for name, file in entries.items():
        if match := ENTRY.fullmatch(name):
            record = Student("", match["name"], participant=match["number"])
            is_typed = match["kind"] == "onlinetext" and name.endswith("text.html")
            yield SubmittedFile(
                name, file, match["number"], record, typed=str if is_typed else None
            )


def worksheet(sheet: HeadedTable) -> list[Response] | None:
    identifier = next((n for n, title in enumerate(sheet.titles[:2]) if title), 0)
    if not (sheet.roles and PARTICIPANT.fullmatch(sheet.first_cell(identifier))):
        return None
    time = sheet.column("lastmodifiedsubmission", "zuletztgeandertabgabe")
    text = sheet.column(*ONLINE_TEXT)
    state = sheet.column(*_STATE)
    return [
        Response(
            row,
            replace(sheet.record(row), participant=participant[1]),
            [Reply("Online text", (), typed)] if (typed := _value(row, text)) else [],
            _value(row, time),
            is_late=bool(_LATE.search(row.text(state))),
            is_finished=not _UNFINISHED.match(row.text(state)),
        )
        for row in sheet.rows
        if (participant := PARTICIPANT.fullmatch(row.text(identifier)))
    ]


def quiz(sheet: HeadedTable) -> list[Response] | None:
    columns = {
        n: sheet.column(*(word + match[1] for word in _QUESTION))
        for n, title in enumerate(sheet.titles)
        if (match := _RESPONSE.fullmatch(title))
    }
    if not columns or not sheet.roles:
        return None
    state, completed = sheet.column(*_STATE), sheet.column(*_COMPLETED)
    grades = [n for n, cell in enumerate(sheet.header.cells) if _GRADE.fullmatch(cell)]
    if completed is None and grades and grades[0] > 3:
        completed = grades[0] - 2  # The time taken stands between.
    if completed is None and state is None:
        return None
    return [
        Response(
            row,
            sheet.record(row),
            [_reply(sheet, row, *pair) for pair in columns.items()],
            _value(row, completed),
            is_finished=(completed is None or bool(_value(row, completed)))
            and not _UNFINISHED.match(row.text(state)),
        )
        for row in sheet.rows
        # Students who never began are listed with dashes.
        if alphanumeric(row.text(state) + row.text(completed))
    ]


def _reply(sheet: HeadedTable, row: Row, column: int, question: int | None) -> Reply:
    text, boxes = _value(row, column), []
    if first := _FIRST_BOX.match(text):
        boxes = re.split(rf"; {first[1]} \d+ ?:", text[first.end() :])
    return Reply(sheet.header.text(column), (row.text(question),), text, tuple(boxes))


def _value(row: Row, column: int | None) -> str:
    return "" if (text := row.text(column)) == "-" else text
