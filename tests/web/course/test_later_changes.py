"""What one assignment, or a change in the middle of the term, does to the rest of a course."""

import re
import shutil

import pytest

import grader
from grader.web.wording import for_the_page
from tests.classroom import Classroom, read_csv
from tests.web.course.editors import Editor
from tests.web.course.school import RIGHT
from tests.web.course.test_class import confirm
from tests.web.course.test_class import upload as upload_list
from tests.web.course.test_hand_ins import HEADER, upload
from tests.web.visitors import text_of


def published(school, name, problem, settings=""):
    editor = Editor(school, name)
    editor.file.write_text(f"title: T\nsecret: {name}\nproblems: [{problem}]\n{settings}")
    assert "Done." in text_of(editor.publish())
    return editor


def test_practice_is_never_a_problem_of_another_open_assignment(school, clock):
    published(school, "hw3", "propped-uniform", "web: {practice: solutions}\n")
    ann, address = school.student(), "/a/hw3/practice/propped-uniform/1"
    title = "Propped cantilever with a loaded overhang"
    assert title in ann.get(address).text
    published(school, "hw4", "propped-overhang-force", "due: 2027-03-01\ntime_zone: UTC\n")
    for page in (address, f"{address}/solution"):
        shown = ann.get(page)
        assert shown.status_code == 200 and title not in shown.text
    clock("2027-03-02T00:00")
    assert title in ann.get(address).text


def agreed(editor, asked):
    version = re.search(r'name="agreed" value="(\w+)"', asked.text)[1]
    return text_of(editor.send(asked, "settings", {"agreed": version}))


def test_an_earlier_date_asks_before_it_shows_a_key_or_takes_marks(school, clock):
    """Ann earns 5 of 10 on 20 February, and it is now the 25th."""
    dates = "due: 2027-03-01\ntime_zone: UTC\n"
    school.set_policy(f"{dates}reveal: answers\n")
    school.submit("ann", **RIGHT)
    clock("2027-02-25T10:00")
    editor = Editor(school)

    def said(values):
        return text_of(editor.save("settings", values))

    assert "shown their key at once: ann" in said({"due": "2027-02-21T12:00"})
    late = {"due": "2027-02-20T09:00", "late.penalty": "10"}
    assert "charged more for lateness: ann" in said(late)
    shut = dict.fromkeys(("due", "closes"), "2027-02-19T12:00")
    assert "would no longer be marked: ann" in said(shut)
    assert school.gradebook(editor.staff)["ann"]["hw1"] == "5"
    assert "in force" in said({"due": "2027-02-26T12:00"})
    asked = editor.save("settings", late)
    school.submit("bob", **RIGHT)
    assert "in force" in agreed(editor, asked)
    assert school.gradebook(editor.staff)["ann"]["hw1"] == "4.5"
    school.set_policy(f"{dates}web: {{feedback: after-due}}\n")
    assert "which answers are right: ann and bob" in said({"due": "2027-02-21T12:00"})


def test_publishing_an_earlier_date_says_so_too(school, clock):
    editor = Editor(school)
    editor.send(editor.get("problems"), "rebuild")
    clock("2020-02-20T10:00")
    school.submit("ann", **RIGHT)
    with editor.file.open("a") as file:
        file.write("closes: 2020-02-19\ntime_zone: UTC\n")
    question = editor.publish()
    assert "would no longer be marked: ann" in text_of(question)
    editor.confirm(question)
    assert school.gradebook(editor.staff)["ann"]["score"] == "0"


def test_hand_ins_may_carry_any_id_that_a_class_list_has_given(school, tmp_path):
    staff = school.instructor()
    for new in ("0071", "N-5"):
        preview = upload_list(staff, f"id,name\n{new},Student 0\n")
        confirm(staff, preview, **{"who.0": "ann"})
    school.work()
    assert "To decide" not in upload_list(staff, "id,name\nN-5,Student 0\n").text
    upload(school, staff, {"paper.csv": f"{HEADER}71,beam,R_B,18 kN\nN-5,beam,R_A,30 kN\n"})
    row = school.gradebook(staff)["ann"]
    assert (row["hw1"], row["other_id"]) == ("5", "N-5")
    editor = Editor(school)
    editor.send(editor.get("problems"), "rebuild")
    grader.generate(editor.file, school.course.folder.roster, school.folder / "hw1")
    grader.grade_course(school.folder, out=tmp_path / "marks", feedback=False)
    assert read_csv(tmp_path / "marks" / "gradebook.csv")[0] == row


def test_the_pages_tell_of_a_file_that_follows_the_key_or_replaces_an_answer(school, clock):
    school.set_policy("due: 2027-03-01\ntime_zone: UTC\nreveal: answers\n")
    school.submit("ann", R_B="1 kN")
    clock("2027-03-02T10:00")
    school.student().get("/a/hw1/")
    staff = school.instructor()
    page = upload(school, staff, {"paper.csv": f"{HEADER}ann,beam,R_B,18 kN\n"})
    for shown in (
        page,
        *(text_of(staff.get(f"/a/hw1/instructor/{p}")) for p in ("report", "notices.csv")),
    ):
        assert "ann handed in answers after their key" in shown and "from the web" in shown


def test_a_release_that_is_moved_in_under_other_ids_is_pointed_out(school, tmp_path):
    staff, room = school.instructor(), Classroom(tmp_path / "term")
    assert "one person" not in staff.get("/instructor/class").text
    room.enrol(["ANN", "cy"])
    room.release = school.folder / "hw3"
    room.set(["beam"], title="Homework 3")
    room.generate(solutions="none")
    page = text_of(staff.get("/instructor/class"))
    assert "ANN and ann may be one person" in page
    assert "cy is Student 2 here, but Student 1 in hw3" in page
    confirm(staff, upload_list(staff, "id,name,email\nbob,Student 1,b@example.edu\n"))
    school.work()
    assert school.course.site("hw1").current().students["bob"].email == "b@example.edu"
    assert school.gradebook(staff)["bob"]["out_of"] == "20"


def test_a_refused_submission_says_that_it_was_not_taken(school):
    ann = school.student()
    ann.get("/a/hw1/")
    (school.folder / "hw1").rename(school.folder / "week1")
    assert "Nothing was saved or submitted" in text_of(ann.post("/a/hw1/submit/beam"))


def test_the_pages_speak_of_no_flag_and_no_path_of_the_server(school, clock):
    editor = Editor(school)
    editor.send(editor.get("problems"), "rebuild")
    school.set_policy("due: 2027-03-01\ntime_zone: UTC\nreveal: answers\n")
    school.submit("ann", **RIGHT)
    clock("2027-03-02T10:00")
    school.student().get("/a/hw1/")
    school.set_policy("due: 2027-03-09\ntime_zone: UTC\nreveal: answers\n")
    assert "For a fresh variant, open their page" in text_of(editor.publish())
    school.set_policy("due: soon\n")
    for address in ("/instructor/gradebook.csv", "/a/hw1/instructor/"):
        shown = text_of(editor.staff.get(address))
        assert "policy.yaml, line 1" in shown and school.folder.parent.name not in shown
    with school.app.app_context():
        said = for_the_page("Or leave out --column. --id-column also takes a number.")
    assert said == "Or empty the box 'Column'. The box 'Id column' also takes a number."


def test_a_copied_folder_is_never_counted_twice(school, tmp_path):
    staff = school.instructor()
    shutil.copytree(school.folder / "hw1", school.folder / "hw1-old")
    assert "copy of hw1" in text_of(staff.get("/instructor/gradebook.csv"))
    with pytest.raises(grader.InputError, match="hw1-old: this is a copy of hw1"):
        grader.grade_course(school.folder, tmp_path / "marks")
    assert not (tmp_path / "marks").exists()


def test_a_new_assignment_with_the_numbers_of_another_is_refused(school):
    first, second = Editor(school), Editor(school, "hw3", "other")
    first.send(first.get("problems"), "rebuild")
    second.file.write_text("title: T\nsecret: secret 1\nproblems: [beam]\n")
    assert "has passed" not in second.get("publish").text
    second.save("settings", {"due": "2020-01-01T10:00", "time_zone": "UTC"})
    assert "nobody could hand anything in" in second.get("publish").text
    assert "has the secret of hw1" in text_of(second.publish())
    assert school.course.folder.published() == ["hw1", "hw2"]


def test_a_restored_course_still_knows_who_has_seen_their_key(school, clock, tmp_path):
    school.set_policy("due: 2027-03-01\ntime_zone: UTC\nreveal: answers\n")
    school.submit("ann", R_B="1 kN")
    editor = Editor(school)
    grader.backup(school.folder, tmp_path / "before.zip")
    clock("2027-03-02T10:00")
    school.student().get("/a/hw1/")
    grader.restore(school.folder, tmp_path / "before.zip")
    assert "could hand it in: ann" in text_of(editor.save("settings", {"due": "2027-03-09T12:00"}))
