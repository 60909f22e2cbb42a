from pathlib import Path

import pytest

from grader.course.student import Student
from grader.errors import InputError
from grader.lms.roster import read_roster
from tests.tables.spreadsheets import write_ods, write_xlsx

SAMPLES = Path(__file__).parents[1] / "data" / "lms"
SIX = [
    ("0000101", "Student One", "sone"),
    ("0000102", "Étudiant Deuxième", "edeux"),
    ("0000103", "Student Three, Jr.", "sthree"),
    ("0000104", "Student O'Four", "sofour"),
    ("0000105", "学生 五", "xwu"),
    ("0000106", "Student Six-Seis", "s_six"),
]
TWO = [("007", "Student One"), ("008", "Student Two")]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "class.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_roster(path, **options)

    return read


def ids_and_names(roster):
    return [(student.id, student.name) for student in roster.students]


@pytest.mark.parametrize(
    "file",
    [
        "blackboard_column_with_feedback.csv",
        "blackboard_gradebook.csv",
        "blackboard_gradebook.xls",
        "brightspace_grades.csv",
        "brightspace_quiz_attempts.csv",
        "canvas_classic_quiz_student_analysis.csv",
        "canvas_gradebook.csv",
        "canvas_gradebook_split_names.csv",
        "canvas_new_quiz_student_analysis.csv",
        "gradescope_grades.csv",
        "moodle_gradebook.csv",
        "moodle_grading_worksheet.csv",
        "moodle_participants.csv",
        "moodle_quiz_grades.csv",
        "moodle_quiz_responses.csv",
    ],
)
def test_an_export_yields_the_six_students(file):
    roster = read_roster(SAMPLES / file)
    assert sorted(ids_and_names(roster)) == [(number, name) for number, name, _ in SIX]
    assert roster.warnings == ()


@pytest.mark.parametrize(
    ("file", "key"),
    [
        ("blackboard_test_results.xls", "{username}"),
        ("google_forms_download.csv", "{number}"),
        ("google_forms_quiz_download.csv", "{username}@example.edu"),
        ("google_forms_via_sheets.csv", "{username}@example.edu"),
        ("microsoft_forms.xlsx", "{username}@example.edu"),
        ("moodle5_quiz_responses.csv", "{username}@example.edu"),
    ],
)
def test_a_response_export_is_keyed_by_the_best_identity_it_has(file, key):
    expected = {key.format(number=number, username=username) for number, _, username in SIX}
    assert sorted(student.id for student in read_roster(SAMPLES / file).students) == sorted(
        expected
    )


def test_other_identifiers_are_kept():
    first = read_roster(SAMPLES / "canvas_gradebook.csv").students[0]
    assert first == Student("0000102", "Étudiant Deuxième", "", "edeux", "5102")
    first = read_roster(SAMPLES / "brightspace_grades.csv").students[0]
    assert first == Student("0000102", "Étudiant Deuxième", "edeux@example.edu", "edeux")


LAYOUTS = {
    "smallest": "id,name,email\n007,Student One,a@x.edu\n008,Student Two,",
    "padded": ' ID , NAME \r\n\r\n007, "Student One"\r\n,\r\n008 , Student  Two\r\n',
    "title": "MECH 101, Fall\n\nId;Name\n007;One, Student\n008;Two, Student\n",
    "title that is a column's": "Students\n007,Student One\n008,Student Two\n",
    "declared separator": "sep=|\nid|name\n007|Student One\n008|Student Two\n",
    "colons": "First name:Surname:ID number\nStudent:One:007\nStudent:Two:008\n",
    "German": "Name;Vorname;Matr.-Nr.\nOne;Student;007\nTwo;Student;008\n",
    "French": "Prénom,Nom,Numéro d’identification\nStudent,One,007\nStudent,Two,008\n",
    "Spanish": "Nombre,Apellido(s),Número de ID\nStudent,One,007\nStudent,Two,008\n",
    "German worksheet": "ID,Vollständiger Name,ID-Nummer\n"
    "Teilnehmer/in1,Student One,007\nTeilnehmer/in2,Student Two,008\n",
    "unknown language": "Azonosító,Név\n007,Student One\n008,Student Two\n",
    "unknown id title": "Name,Kennung\nStudent One,007\nStudent Two,008\n",
    "no header": "007,Student,One,a@x.edu\n008,Student,Two,b@x.edu\n",
    "counter": "ID,Student #,Student\n1,007,Student One\n2,008,Student Two\n",
    "registrar's": "Course:,MECH 101\nNo.,Student Name,Student ID No.,E-mail\n"
    '1,"One, Student",007,a@x.edu\n2,"Two, Student",008,b@x.edu\n',
    "student as id": "student,name,score\n007,Student One,1\n008,Student Two,2\n",
    "protected ids": 'id,name\n="007",Student One\n\'008,Student Two\n',
    "twice": "id,name\n007,Student One\n008,Student Two\nid,name\n007,STUDENT ONE\n",
    "summary": "id,name\n007,Student One\n008,Student Two\nTotal,2\n,Average\nPrinted on Monday\n",
    "staff": "id,name,role\n1,Staff,Teacher\n007,Student One,Student\n008,Student Two,\n",
    "Markdown": "| id | name |\n|---|---|\n| 007 | Student One |\n| 008 | Student Two |\n",
    "web page": "<html><table><tr><th>ID<th>Name<tr><td>007<td><b>Student</b>&nbsp;One"
    "<tr><td>008</td><td>Student Two</td></tr></table>",
    "Canvas without SIS": 'Student,ID,Section\n    Points Possible,,\n"One, Student",007,A\n'
    '"Two, Student",008,A\n"Student, Test",9,A\n',
    "Canvas, translated": 'Student,ID,SIS User ID,SIS Login ID\n"One, Student",1,007,a\n'
    f'"Two, Student",2,008,b\nTestteilnehmer,3,,{"ab12" * 10}\n',
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(read, layout):
    assert ids_and_names(read(LAYOUTS[layout])) == TWO


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id,name\n1,Same Name\n2,Same Name\n", [("1", "Same Name"), ("2", "Same Name")]),
        ("id,name\n1,Test Student\n", [("1", "Test Student")]),
        ("id,name\nmean,Student Mean\n", [("mean", "Student Mean")]),
        ("id,first,last\n1,Student,Null\n", [("1", "Student Null")]),
        ('id,name\n1,"One, Student, Jr."\n', [("1", "Student One, Jr.")]),
        ("id\n007\n008\n", [("007", ""), ("008", "")]),
        ("a@x.edu\nb@x.edu\n", [("a@x.edu", ""), ("b@x.edu", "")]),
        ("First,Last\nStudent,One\n", [("Student One", "Student One")]),
        ("id,name,email\n,A,a@x.edu\n1,A,A@x.edu\n", [("1", "A")]),
        ('id,name\n1,"A\n2,B\n', [("1", '"A'), ("2", "B")]),
    ],
)
def test_nobody_is_lost_or_invented(read, text, expected):
    assert ids_and_names(read(text)) == expected


def test_a_missing_id_falls_back_for_that_student_alone(read):
    roster = read("id,name,email\n007,A,a@x.edu\n,B,b@x.edu\n")
    assert ids_and_names(roster) == [("007", "A"), ("b@x.edu", "B")]
    assert "line 3" in roster.warnings[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(read, encoding):
    roster = read("id\tname\r\n1\tÉtudiant\r\n".encode(encoding))
    assert ids_and_names(roster) == [("1", "Étudiant")]
    assert any("--encoding" in warning for warning in roster.warnings) == (encoding == "cp1252")


def test_a_named_encoding(read):
    data = "学籍番号,氏名\n1,学生　五\n".encode("shift_jis")
    with pytest.raises(InputError, match="--encoding"):
        read(data)
    assert ids_and_names(read(data, encoding="shift_jis")) == [("1", "学生 五")]


def test_one_stray_byte_spoils_no_other_name(read):
    roster = read("id,name\n1,Étudiant Deuxième\n".encode() + b"2,\xc9l\0 Trois\n")
    assert ids_and_names(roster) == [("1", "Étudiant Deuxième"), ("2", "Él\ufffd Trois")]
    assert all("line 3" in warning for warning in roster.warnings)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "empty"),
        ("id,name\n", {}, "no students"),
        (b"%PDF-1.7 id,name", {}, "neither text nor"),
        (b"PK\x03\x04 broken", {}, "damaged"),
        ("id,name\n1,A\n1,B\n", {}, "line 3: the id '1' is given to B here and to A"),
        ("name\nSame Name\nSame Name\n", {}, "--id-column"),
        ("id,name\n1,A\n,B\n", {}, "line 3: B has no id"),
        ("id,name\n1.23457E+11,A\n", {}, "spreadsheet has turned"),
        ("id,name,email\n1,One, Student,a@x.edu\n", {}, "double quotes"),
        ("SID,Student number,name\n1,2,A\n", {}, "'SID'.* or .*'Student number'.*--id-column"),
        ("colour,shape\nred,round\n", {}, "--id-column"),
        ("id,name\n1,A\n", {"id_column": "nme"}, "Did you mean 'name'"),
        ("id,name\n1,A\n", {"sheet": "A"}, "leave out --sheet"),
        ("id,name\n1,A\n", {"encoding": "nonsense"}, "not a known text encoding"),
    ],
)
def test_refusals_name_the_cause(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


@pytest.mark.parametrize("column", ["student number", "2"])
def test_the_id_column_can_be_chosen(read, column):
    roster = read("SID,Student number,name\n1,002,A\n", id_column=column)
    assert ids_and_names(roster) == [("002", "A")]


def test_xlsx_ids_are_read_as_shown(tmp_path):
    rows = [["Class"], [], [None, "ID", "Name"], [None, 7, "A"], [None, 123456789012, "B"]]
    path = write_xlsx(tmp_path / "a.csv", {"Notes": [["Hello"]], "Class": rows})
    assert ids_and_names(read_roster(path)) == [("7", "A"), ("123456789012", "B")]
    path = write_xlsx(tmp_path / "b.xlsx", {"Class": rows}, {"B4": "0000"})
    assert read_roster(path).students[0].id == "0007"


def test_two_class_sheets_need_a_choice(tmp_path):
    sheets = {"Fall": [["id"], ["1"]], "Spring": [["id"], ["2"]]}
    path = write_xlsx(tmp_path / "class.xlsx", sheets)
    with pytest.raises(InputError, match=r"'Fall' or 'Spring'.*--sheet"):
        read_roster(path)
    assert read_roster(path, sheet="spring").students == (Student("2"),)


def test_ods_and_xls(tmp_path):
    rows = [["id", "name"], ["007", "Étudiant"], [123456789, "Student Two"]]
    for path in (write_ods(tmp_path / "class.ods", rows), SAMPLES / "typed.xls"):
        assert ids_and_names(read_roster(path)) == [
            ("007", "Étudiant"),
            ("123456789", "Student Two"),
        ]


@pytest.mark.parametrize(
    "summary",
    [
        "Total,2,",
        ",Class average,",
        "Total: 2,,",
        "2,Total students,",
        "2 students,,",
        "Number of students,2,",
        "Count,,2",
        "Average,Average,",
        ",Moyenne générale,",
        "Promedio general,,",
        "Std. Dev.,1.5,",
        "Razem,2,",
    ],
)
def test_a_summary_row_is_no_student(read, summary):
    text = f"id,name,email\n007,Student One,a@x.edu\n008,Student Two,b@x.edu\n{summary}\n"
    assert ids_and_names(read(text)) == TWO


def test_a_summarys_label_may_stand_in_any_column(read):
    text = "Section,id,name\nA,007,Student One\nA,008,Student Two\nTotal,2,\n"
    assert ids_and_names(read(text)) == TWO


@pytest.mark.parametrize("row", ["9,Mean", "0009,Count", "total,Student Total", "009,Total Sum"])
def test_a_student_may_be_called_like_a_summary(read, row):
    assert len(read(f"id,name\n007,Student One\n008,Student Two\n{row}\n").students) == 3


@pytest.mark.parametrize(
    "rows",
    [
        "007,007,Student One\n008,008,Student Two",
        "7,007,Student One\n8,008,Student Two",
        "007,007.0,Student One\n008,008.0,Student Two",
        "007,007,Student One\n,008,Student Two",
        "007,007,Student One\n008,008,Student Two\nTotal,2,",
    ],
)
def test_two_id_columns_that_agree_need_no_choice(read, rows):
    assert ids_and_names(read(f"Student ID,ID number,Name\n{rows}\n")) == TWO
