from datetime import date

import pytest

from grader.course.student import Student
from grader.errors import InputError
from grader.handins.expected import Expected
from grader.lms.hand_in_reader import read_hand_ins
from grader.tables.csv_writer import csv_text
from grader.tables.table_reader import MAX_BYTES
from tests.tables.spreadsheets import write_ods_rows, write_xlsx

BOTH = {"beam": ("R_B", "M_A"), "rod.2": ("T", "M_A")}
EXPECTED = Expected(
    "ab12",
    (Student("007", email="a@x.edu"), Student("008"), Student("09"), Student("009")),
    {"007": BOTH, "008": {"beam": ("R_B",)}, "09": BOTH, "009": BOTH},
)
LONG = "student,problem,part,answer\n"
WIDE = "student,beam.R_B,beam.M_A\n"


def form(body="[beam]\nR_B = 5", student="007", release="ab12"):
    return f"Student ID: {student}\nRelease ID: {release}\n{body}\n"


def summary(collected):
    answers = {
        f"{hand_in.student} {problem} {part}": answer
        for hand_in in collected.hand_ins
        for (problem, part), answer in hand_in.answers.items()
    }
    return answers, [notice.code for notice in collected.notices]


@pytest.fixture
def read(tmp_path):
    def read(files, *paths):
        for name, content in files.items():
            path = tmp_path / name
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return summary(read_hand_ins([tmp_path / path for path in paths or ["."]], EXPECTED))

    return read


FIVE = {"007 beam R_B": "5"}
CASES = {
    "form": (form(), FIVE, []),
    "Notepad": (form().replace("\n", "\r\n").encode("utf-16"), FIVE, []),
    "reordered": (
        "[ROD.2]\nm_a: 2\n[beam]\nM_A = 1\n" + form(""),
        {"007 rod.2 M_A": "2", "007 beam M_A": "1"},
        [],
    ),
    "untouched": (form("[beam]\nR_B = "), {}, ["no-answers"]),
    "same twice": (form("[beam]\nR_B = 5\nR_B =\nR_B = 5"), FIVE, []),
    "two answers": (
        form("[beam]\nR_B = 5\nR_B = 6"),
        {"007 beam R_B": "5 or 6"},
        ["conflicting-answers"],
    ),
    "no headings": (form("R_B = 5\nM_A = 1"), FIVE, ["missing-heading"]),
    "one heading lost": (form("[beam]\nR_B = 5\nM_A =\nT =\nM_A = 1"), FIVE, ["missing-heading"]),
    "mistyped heading": (form("[beam]\nR_B = 5\n[rd]\nM_A = 1"), FIVE, ["unknown-problem"]),
    "stray line": (form("[beam]\nR_B = 5\nkN"), FIVE, ["unread-line"]),
    "other release": (form(release="ff00"), {}, ["other-release"]),
    "no release": (form(release=""), FIVE, ["no-release"]),
    "nobody's form": (form(student=""), {}, ["no-student"]),
    "stranger's form": (form(student="999"), {}, ["unknown-student"]),
    "long": ("Title\n\nAnswer;Part;Problem;Student ID\n'5;r_b;BEAM;007\n", FIVE, []),
    "wide": ("Name,E-mail,Beam R B,rod.2.T\nA,A@X.edu,5,\n", FIVE, []),
    "wide, odd column": ("id,beam.R_B,beam.X\n007,5,1\n", FIVE, ["unknown-column"]),
    "not their problem": (WIDE + "007,5,\n008,,1\n", FIVE, ["unknown-part", "no-answers"]),
    "lost zeros": (LONG + "7,beam,R_B,5\n", FIVE, ["id-zeros"]),
    "two ids fit": (LONG + "9,beam,R_B,5\n", {}, ["ambiguous-student"]),
    "two identities": ("id,email,beam.R_B\n008,a@x.edu,5\n", {}, ["student-mismatch"]),
    "stranger": (LONG + "x,beam,R_B,1\nx,beam,M_A,1\n007,beam,R_B,5\n", FIVE, ["unknown-student"]),
    "nobody's row": (LONG + "007,beam,R_B,5\n,beam,M_A,1\n", FIVE, ["no-student"]),
    "comma": (LONG + "007,beam,R_B,7,110 N\n", {"007 beam R_B": "7,110 N"}, ["split-answer"]),
    "comma, saved again": (
        "student;problem;part;answer;\n007;beam;R_B;7;110 N\n",
        {"007 beam R_B": "7,110 N"},
        ["split-answer"],
    ),
    "comma, wide": (WIDE + "007,5,\n09,7,110 N,\n", FIVE, ["shifted-row", "no-answers"]),
    "stray quote": (LONG + '008,beam,R_B,"1\n007,beam,R_B,5\n', FIVE | {"008 beam R_B": '"1'}, []),
    "form in a cell": (LONG + '007,beam,R_B,5\nx,beam,M_A,"\n[beam]\n"', FIVE, ["unknown-student"]),
    "date": (WIDE + "007,8-Mar,\n", {"007 beam R_B": "#DATE! 8-Mar"}, ["damaged-answer"]),
    "error": (WIDE + "007,#NAME?,\n", {"007 beam R_B": "#NAME?"}, ["damaged-answer"]),
    "fraction": (WIDE + "007,3/8,\n", {"007 beam R_B": "3/8"}, []),
    "header only": (LONG, {}, ["no-answers"]),
}


@pytest.mark.parametrize("case", CASES)
def test_one_file(read, case):
    content, answers, codes = CASES[case]
    assert read({"hand-in": content}) == (answers, codes)


def test_written_csv_reads_back(read):
    rows = [["007", "beam", "R_B", "-7,110 N"], ["007", "beam", "M_A", "=qL"]]
    text = csv_text(["student", "problem", "part", "answer"], rows)
    assert read({"key.csv": text}) == ({"007 beam R_B": "-7,110 N", "007 beam M_A": "=qL"}, [])


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"%PDF-1.7",
        b"PK\x03\x04x",
        bytes(range(256)),
        "Dear all,",
        form("x\n=" * 6000),
        "," * 20000,
    ],
    ids=["empty", "pdf", "zip", "binary", "letter", "long form", "wide row"],
)
def test_a_bad_file_costs_only_itself(read, content):
    assert read({"bad.txt": content, "good.txt": form()}) == (FIVE, ["unreadable-file"])


def test_enormous_files_cost_only_themselves(read, tmp_path):
    with (tmp_path / "big.txt").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    write_xlsx(tmp_path / "far.xlsx", {"A": [["x"], {"XFD": "x"}, *[["x"]] * 1000]})
    write_ods_rows(
        tmp_path / "far.ods",
        '<table:table-row table:number-rows-repeated="9000"><table:table-cell '
        'table:number-columns-repeated="10000" office:value-type="float" office:value="1"/>'
        "</table:table-row>",
    )
    assert read({"good.txt": form()}) == (FIVE, ["unreadable-file"] * 3)


def test_sheets_and_system_files_are_passed_over(read):
    clutter = ["007/sheet.html", ".DS_Store", "__MACOSX/a.txt", "~$a.xlsx", "Thumbs.db"]
    assert read(dict.fromkeys(clutter, "x") | {"007/answers.txt": form()}) == (FIVE, [])


def test_a_later_path_wins_but_never_with_a_blank(read):
    files = {"a.csv": WIDE + "007,4,1\n", "b.txt": form("[beam]\nR_B = 5\nM_A =")}
    kept = {"007 beam M_A": "1"}
    assert read(files, "a.csv", "b.txt") == (FIVE | kept, ["answer-replaced"])
    assert read(files, "b.txt", "a.csv") == ({"007 beam R_B": "4"} | kept, ["answer-replaced"])
    assert read(files) == ({"007 beam R_B": "4 or 5"} | kept, ["conflicting-answers"])


def test_a_friends_form_earns_neither_anything(read):
    assert read({"008.txt": form()}) == ({}, ["student-mismatch"])


def test_a_file_name_stands_in_for_a_deleted_id(read):
    assert read({"007.txt": form(student="")}) == (FIVE, ["student-from-file-name"])


def test_what_excel_does_to_cells(read, tmp_path):
    header = ["student", "beam.R_B", "beam.M_A", "rod.2.T", "rod.2.M_A"]
    rows = [header, ["007", 0.1 + 0.2, date(2026, 3, 8), "#NAME?", "=-qL/8"]]
    write_xlsx(tmp_path / "answers.xlsx", {"Notes": [["Hello"]], "Answers": rows})
    answers, codes = read({})
    assert list(answers.values()) == ["0.3", "#DATE! 2026-03-08", "#NAME?", "=-qL/8"]
    assert codes == ["damaged-answer"] * 2


def test_an_ods_error_cell_is_not_taken_for_a_blank(read, tmp_path):
    cell = '<table:table-cell office:value-type="string"{}><text:p>{}</text:p></table:table-cell>'
    header = cell.format("", "student") + cell.format("", "beam.R_B")
    row = cell.format("", "007") + cell.format(' office:string-value=""', "#NAME?")
    padding = '<table:table-cell table:number-columns-repeated="16000"/>'
    write_ods_rows(
        tmp_path / "answers.ods",
        f"<table:table-row>{header}{padding}</table:table-row>"
        f"<table:table-row>{row}</table:table-row>"
        f'<table:table-row table:number-rows-repeated="1048000">{padding}</table:table-row>',
    )
    assert read({}) == ({"007 beam R_B": "#NAME?"}, ["damaged-answer"])


def test_a_missing_path_is_the_instructors_mistake(read):
    with pytest.raises(InputError, match="no such file"):
        read({}, "absent.csv")
