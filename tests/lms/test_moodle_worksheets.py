"""Statuses, groups and namesakes, in grading worksheets from Moodle 5.0."""

import re
import zipfile

import pytest

from grader.lms.roster import read_roster
from tests.lms.dated_course import DATA, DatedCourse, sample

STATUSES, GROUPS = sample("worksheet_statuses.csv"), sample("worksheet_groups.csv")
S1, S2, S3, S4, S5, S6, S7 = (f"s{n}@example.edu" for n in range(1, 8))
LAB_A, LAB_2 = "Lab A - Mon_1_assignsubmission_file", "Lab 2_2_assignsubmission_file"


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    people = re.findall(r'(?m)^"Participant \d+",("[^"]+",[^,]+)', STATUSES)
    return DatedCourse.made(tmp_path_factory.mktemp("moodle"), "\n".join(["name,email", *people]))


@pytest.fixture
def room(made, tmp_path):
    return made.copied(tmp_path, due="2026-12-20 23:59")


def without_addresses(sheet):
    return re.sub(r'"Email address",|s\d@example\.edu,', "", sheet)


def test_statuses(room):
    files = {
        "Élève Alpha_13_assignsubmission_file/a.txt": room.form(S1),
        "Learner Bravo_10_assignsubmission_file/a.txt": room.form(S2),
        "Learner Bravo_14_assignsubmission_file/a.txt": room.form(S3),
        "学生 甲_12_assignsubmission_file/a.txt": room.form(S5),
    }
    assert room.marks(files, STATUSES) == {S1: 9, S2: 10}
    assert room.uploaded() == {13: 31.5, 10: 35}
    assert (room.noticed("unfinished"), room.noticed("no-files")) == ([S3, S5], [S4])
    assert room.noticed("lateness-disputed") == []
    reopened = room.feedback(S4)
    assert "You have no new mark." in reopened
    assert "0 out of 10" not in reopened


@pytest.mark.parametrize("sheet", [GROUPS, without_addresses(GROUPS)], ids=["shown", "hidden"])
def test_each_member_of_a_group_is_marked_on_their_own_form(room, sheet):
    room.set_policy()
    files = {
        f"{LAB_A}/{S1}.txt": room.form(S1),
        f"{LAB_2}/first.txt": room.form(S3, "1 kN"),
        f"{LAB_2}/second.txt": room.form(S4),
    }
    marks = room.marks(files, sheet)
    assert (marks[S1], marks[S4], sorted(marks)) == (10, 10, [S1, S3, S4])
    assert marks[S3] < 10
    assert room.uploaded() == {36: 100, 39: 10 * marks[S3], 38: 100}
    assert room.noticed("no-own-form" if sheet == GROUPS else "student-from-id-inside") == [
        S2 if sheet == GROUPS else S3
    ]
    # A page would reach the whole group.
    assert not list(room.out.glob("*.zip"))


def test_a_group_answers_only_for_its_members(room):
    room.set_policy()
    files = {
        f"{LAB_A}/a.txt": room.form(S1),
        f"{LAB_A}/b.txt": room.form(S4),
        f"{LAB_A}/c.txt": "R_B = 22.5 kN",
    }
    assert room.marks(files, GROUPS) == {S1: 10}
    assert {"student-mismatch", "no-student"} <= room.codes()


def test_a_groups_zip_without_its_worksheet_asks_for_it(room):
    assert room.marks({f"{LAB_A}/a.txt": room.form(S1)}) == {}
    assert "the grading worksheet" in (room.out / "notices.csv").read_text("utf-8")


def test_namesakes_in_two_groups_cannot_share_a_form(room):
    files = {f"{group}/a.txt": room.form(S2) for group in (LAB_A, LAB_2)}
    assert room.marks(files, without_addresses(GROUPS)) == {}
    assert "ambiguous-student" in room.codes()


def test_namesakes_without_addresses_are_told_apart_by_their_forms(room):
    sheet = without_addresses(STATUSES).replace("Draft (not submitted)", "Submitted for grading", 1)
    files = {
        "Learner Bravo_10_assignsubmission_file/a.txt": room.form(S2),
        "Learner Bravo_14_assignsubmission_file/a.txt": room.form(S3),
    }
    assert room.marks(files, sheet) == {S2: 10, S3: 9}
    assert room.uploaded() == {10: 35, 14: 31.5}
    with zipfile.ZipFile(room.out / "feedback-moodle.zip") as archive:
        pages = {name.split("_")[1]: archive.read(name).decode() for name in archive.namelist()}
    assert (S2 in pages["10"], S3 in pages["10"], S3 in pages["14"]) == (True, False, True)


def test_namesakes_who_hand_in_the_same_form_get_no_mark(room):
    sheet = without_addresses(STATUSES).replace("Draft (not submitted)", "Submitted for grading", 1)
    files = {f"Learner Bravo_{n}_assignsubmission_file/a.txt": room.form(S2) for n in (10, 14)}
    assert room.marks(files, sheet) == {}
    assert "ambiguous-student" in room.codes()


@pytest.mark.parametrize("name", ["worksheet_french.csv", "worksheet_spanish.csv"])
def test_a_translated_worksheet_is_a_class_list_keyed_by_address(name):
    assert [(s.id, s.name, s.participant) for s in read_roster(DATA / name).students] == [
        ("one@example.edu", "Student One", "71"),
        ("two@example.edu", "Student Two", "72"),
    ]
