"""The class page: lists, late students, dropping and links."""

import csv
import io
from pathlib import Path

import pytest

import grader
from grader.course.class_comparison import compare
from grader.course.class_list import ClassList
from tests.web.course.school import RIGHT, hidden_fields
from tests.web.visitors import text_of

CLASS = "/instructor/class"
Student = grader.Student


def upload(staff, text, name="list.csv", **options):
    return staff.post(CLASS, file=(io.BytesIO(text.encode()), name), **options)


def confirm(staff, preview, **answers):
    return staff.post(f"{CLASS}/confirm", **hidden_fields(preview.text, "/confirm"), **answers)


def test_a_list_is_shown_first_and_then_enrols_changes_and_drops(school):
    staff = school.instructor()
    text = "id,name,email\nann,Student 0,a@example.edu\nbob,Student 1,\ndee,<b>Student D,\n"
    preview = upload(staff, text)
    for said in ("Joining: 1 <b>Student D (dee)", "ann: e-mail a@example.edu", "Student 2 (cy)"):
        assert said in text_of(preview)
    assert list(school.course.class_list.enrolled) == ["ann", "bob", "cy"]
    assert "3 enrolled, 1 dropped" in text_of(confirm(staff, preview, absent="drop"))
    assert confirm(staff, preview).status_code == 409
    school.work()
    assert "5 out of 10" in school.submit("dee", **RIGHT)
    assert school.course.site("hw2").current().students["ann"].email == "a@example.edu"
    assert "enrolled dee; updated ann; dropped cy" in text_of(staff.get("/instructor/changes"))
    rows = csv.DictReader(io.StringIO(staff.get(f"{CLASS}/links.csv").text))
    assert {r["student"]: r["url"] for r in rows} == grader.links(school.folder, "http://localhost")
    assert not list(school.course.folder.class_lists.iterdir())


KNOWN = [
    Student("0012", "Ann Able"),
    Student("lms-7", "Bob Baker", "bob@example.edu"),
    Student("31", "Cy Cole", username="cc"),
]


@pytest.mark.parametrize(
    ("rows", "same", "doubtful"),
    [
        ([Student("12", "Ann Able")], ["0012"], []),
        ([Student("55", "Baker, Bob", "BOB@example.edu")], ["lms-7"], []),
        ([Student("cc")], ["31"], []),
        ([Student("LMS-7", "Bob Baker")], ["lms-7"], []),
        ([Student("99", "Cole Cy")], [], ["99"]),
        ([Student("99", "Cy Middle Cole")], [], ["99"]),
        ([Student("55", "Dee Dunn", "bob@example.edu")], [], ["55"]),
        ([Student("12"), Student("012")], [], ["12", "012"]),
        ([Student("31", "Cy Cole"), Student("99", "Cy Cole")], ["31"], []),
    ],
)
def test_a_new_id_is_matched_by_keys_and_never_by_name_alone(rows, same, doubtful):
    found = compare(ClassList({student.id: student for student in KNOWN}, {}), rows)
    assert [pair.updated.id for pair in found.known] == same
    assert [doubt.row.id for doubt in found.doubts] == doubtful
    assert len(found.joining) == len(rows) - len(same) - len(doubtful)


def test_a_doubt_must_be_settled_and_a_stale_page_is_refused(school):
    staff, other = school.instructor(), school.instructor("other")
    preview = upload(staff, "id,name\n77,Student 0\n")
    assert "say who '77' is" in text_of(confirm(staff, preview))
    other.post(f"{CLASS}/drop", student="cy")
    refused = confirm(staff, preview, **{"who.0": "ann"})
    assert refused.status_code == 409 and "by other: Dropped cy." in text_of(refused)
    confirm(staff, refused, absent="keep", **{"who.0": "ann"})
    assert list(school.course.class_list.enrolled) == ["ann", "bob"]


def test_a_list_is_read_again_with_other_options_and_a_bad_one_says_why(school):
    staff = school.instructor()
    refused = upload(staff, "id,name,code\n1,Student X,x\n1,Student Y,y\n", "../../up.csv")
    assert refused.status_code == 400 and str(school.folder) not in refused.text
    assert "up.csv, line 3" in text_of(refused) and "the box 'Id column'" in text_of(refused)
    again = staff.post(CLASS, **hidden_fields(refused.text, "/class"), id_column="code")
    assert "5 enrolled" in text_of(confirm(staff, again))
    assert staff.post(CLASS, list="../../../../hw1/").status_code == 409
    assert staff.post(CLASS).status_code == 400
    large = "id,name\n" + "".join(f"s{number},{'Name ' * 20}\n" for number in range(700))
    assert "lists 700 students" in text_of(upload(staff, large))


def test_one_student_is_enrolled_dropped_and_restored(school):
    staff = school.instructor()
    assert staff.post(f"{CLASS}/enrol", id="ANN").status_code == 400
    doubted = staff.post(f"{CLASS}/enrol", id="dee", name="Student 1")
    assert "may be Student 1 (bob)" in text_of(doubted) and 'value="dee"' in doubted.text
    staff.post(f"{CLASS}/enrol", id="dee", name="Student 1", is_another="on")
    school.work()
    school.submit("dee", **RIGHT)
    school.submit("ann", R_B="18 kN")
    page = text_of(staff.post(f"{CLASS}/drop", student="dee"))
    assert "(dee), dropped" in page and "Homework 1 No date 5 / 10" in page
    progress = text_of(staff.get("/a/hw1/instructor/"))
    assert "1 of 3 students have submitted; their mean is 25%" in progress
    assert "(dee) dropped" in progress
    staff.post(f"{CLASS}/restore", student="dee")
    assert "5 / 10" in text_of(school.student("dee").get("/"))


def test_an_assignment_is_given_to_those_who_lack_it(school):
    staff, term = school.instructor(), Path(school.folder.parent)
    (term / "one.csv").write_text("id\nann\n")
    text = (term / "assignment.yaml").read_text().replace("secret 2", "secret 3")
    (term / "hw3.yaml").write_text(text)
    grader.generate(term / "hw3.yaml", term / "one.csv", school.folder / "hw3", solutions="none")
    assert "is not set for bob, cy" in text_of(staff.get(CLASS))
    staff.post(f"{CLASS}/give", assignment="hw3", student="cy")
    school.work()
    assert "is not set for bob." in text_of(staff.get(CLASS))


def test_the_course_lists_the_open_queries_of_every_assignment(school):
    staff, ann = school.instructor(), school.student()
    for name in ("hw1", "hw2"):
        ann.get(f"/a/{name}/")
        ann.post(f"/a/{name}/query/beam/R_A", text=f"About {name}")
    assert "2 queries are waiting" in staff.get("/instructor/").text
    fields = {"student": "ann", "problem": "beam", "part": "R_A", "number": 1, "from": "course"}
    page = text_of(staff.post("/a/hw1/instructor/query", reply="No.", **fields))
    assert "Homework 2 ann, beam R_A" in page and "About hw2" in page and "About hw1" not in page
