"""Workbooks are read back by openpyxl and calamine."""

import io
from zipfile import ZipFile

import openpyxl

from grader.tables.workbooks import read_workbook
from grader.tables.xlsx_writer import xlsx_bytes

TYPED = [
    "Müller", "24 kN·m", "王小明", "𝜃", "007", "1e5", "3/8", "=1+1", "-qL/8", "@SUM(A1)", "{0}",
    "#N/A", "TRUE", " spaced ", "two\nlines", "<b>&amp;]]>", "_x0041_", "'quoted",
]  # fmt: skip


def test_text_stays_text_and_marks_are_numbers():
    content = xlsx_bytes("marks", ("answer", "score"), [(t, "1.5") for t in TYPED], ("score",))
    rows = list(openpyxl.load_workbook(io.BytesIO(content))["marks"].iter_rows(min_row=2))
    assert [(text.value, score.value) for text, score in rows] == [(t, 1.5) for t in TYPED]
    assert {(text.data_type, text.quotePrefix) for text, _ in rows} == {("s", True)}
    assert [row[0] for row in read_workbook(content, "")["marks"][1:]] == TYPED
    assert {entry.date_time[0] for entry in ZipFile(io.BytesIO(content)).infolist()} == {1980}


def test_what_excel_cannot_hold_does_not_spoil_the_file():
    rows = [("a\0b\x0b\ud800\uffff", "=1"), ("𝜃" * 20_000, None)]
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx_bytes("t", ("a", "n"), rows, ("n",)))).active
    assert (sheet["A2"].value, sheet["B2"].data_type) == ("a\ufffdb\ufffd\ufffd\ufffd", "s")
    assert (sheet["A3"].value, sheet["B3"].value) == ("𝜃" * 16_377 + " [cut short]", None)


def test_rows_past_the_limit_go_on_further_sheets(monkeypatch):
    monkeypatch.setattr("grader.tables.xlsx_writer.MAX_ROWS", 3)
    found = read_workbook(xlsx_bytes("t", ("h",), ["a", "b", "c"]), "")
    assert found == {"t": [["h"], ["a"], ["b"]], "t 2": [["h"], ["c"]]}
    assert read_workbook(xlsx_bytes("t", ("h",), []), "") == {"t": [["h"]]}
