import csv
import io

import pytest

from grader.tables.csv_writer import csv_text
from grader.tables.table_reader import read_tables, text_table
from tests.tables.spreadsheets import write_ods, write_xlsx


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("  =1+1", "'  =1+1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("+A1", "'+A1"),
        ("-qL^2/8", "'-qL^2/8"),
        ("-18.75 kN", "'-18.75 kN"),
        ("\t1", "'\t1"),
        ("a\r=1", "a\n=1"),
        ("a\0", "a\ufffd"),
        ("-18.75", "-18.75"),
        ("-1e-3", "-1e-3"),
        (-2.5, "-2.5"),
        (None, ""),
        ('7,110 "N"', '7,110 "N"'),
    ],
)
def test_written_cells_are_never_formulas(value, cell):
    text = csv_text(["=title", "b"], [[value, 1]])
    assert list(csv.reader(io.StringIO(text))) == [["'=title", "b"], [cell, "1"]]


def test_rows_keep_their_line_numbers():
    table = text_table('a,b\n\n"two\nlines",1\n"stray,2\nlast,3', "t.csv")
    assert [(row.number, list(row.cells)) for row in table.rows] == [
        (1, ["a", "b"]),
        (3, ["two\nlines", "1"]),
        (5, ['"stray', "2"]),
        (6, ["last", "3"]),
    ]


def test_a_stray_quote_on_every_line_loses_no_row():
    assert len(text_table("id,name\n" + 'x","y\n' * 5000, "t.csv").rows) == 5001


def test_workbooks_keep_an_ids_leading_zeros(tmp_path):
    xlsx = write_xlsx(tmp_path / "a.xlsx", {"Class": [["0000101", 102]]}, {"B1": "0000000"})
    for path in (xlsx, write_ods(tmp_path / "a.ods", [["0000101", "0000102"]])):
        (table,), _ = read_tables(path.read_bytes(), path.name)
        assert table.rows[0].cells == ("0000101", "0000102")
