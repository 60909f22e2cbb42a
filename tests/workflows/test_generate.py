"""Releases: what they hold, and what running `generate` again may and may not change."""

import json
import re

import pytest

import grader
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.resources import data_folder
from tests.classroom import CORE, Classroom, read_csv, visible_text

PROPPED = (data_folder("problems") / "propped-cantilever" / "propped-uniform.yaml").read_text(
    "utf-8"
)


@pytest.fixture(scope="module")
def thirty(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("thirty"))
    room.set(CORE).enrol(30).generate(solutions="none")
    return room


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_key_earns_full_marks(thirty):
    details = thirty.grade(thirty.key())
    assert {row["verdict"] for row in details.values()} == {"correct"}
    grades = read_csv(thirty.out / "grades.csv")
    assert [(row["score"], row["out_of"]) for row in grades] == [("60", "60")] * 30


def test_a_neighbours_answers_are_almost_never_right(thirty):
    rows = [(f"s{(int(row.student[1:]) + 1) % 30:03}", *row[1:]) for row in thirty.key()]
    details = thirty.grade(rows).values()
    assert sum(row["verdict"] == "correct" for row in details) < 0.02 * len(details)
    assert sum(float(row["score"]) for row in details) < 0.02 * 30 * 60


def test_nothing_for_students_holds_an_answer_or_the_secret(thirty):
    for student in ("s000", "s017"):
        files = [thirty.release / "students" / f"{student}.{suffix}" for suffix in ("html", "txt")]
        text = re.sub(r"base64,[^)]*", "", "".join(path.read_text("utf-8") for path in files))
        assert "test-secret" not in text
        amounts = [
            row.answer.split()[0].lstrip("-") for row in thirty.key() if row.student == student
        ]
        assert [amount for amount in amounts if len(amount) > 6 and amount in text] == []
    assert len(list((thirty.release / "students").iterdir())) == 60


def test_a_sheet_is_self_contained(thirty):
    path = thirty.release / "students" / "s000.html"
    page = path.read_text("utf-8")
    assert page.count("<svg") == 6
    assert "<math" in page
    assert "Sign convention" in visible_text(path)
    assert page.count("<script") == 1
    assert not re.search(r"(src|href)=(?!.#)|url\((?!data:)", page)


def test_the_key_follows_from_the_printed_numbers(thirty):
    for row in thirty.key():
        if (row.problem, row.part) == ("propped-uniform", "R_B"):
            text = visible_text(thirty.release / "students" / f"{row.student}.html")
            span, load = (float(re.search(rf"{name}=([\d.]+)", text)[1]) for name in "Lq")
            assert row.answer == f"{round(3 * load * span / 8, 9):.6g} kN"


@pytest.mark.parametrize(("form", "units"), [("symbolic", "si"), ("numeric", "us")])
def test_the_other_forms_earn_full_marks(room, form, units):
    room.set(CORE, form=form, units=units).enrol(4).generate()
    assert {row["verdict"] for row in room.grade(room.key()).values()} == {"correct"}


def test_the_smallest_assignment_gets_a_secret_of_its_own(room):
    room.enrol(3).assignment.write_text("title: Homework 4\nproblems:\n  - propped-uniform\n")
    room.generate()
    other = grader.generate(room.assignment, room.roster, room.folder / "other")
    assert room.key() != grader.key(other.folder)


def test_running_again_changes_nothing(room):
    room.set(CORE[:2]).enrol(3).generate()
    before = snapshot(room.release)
    assert room.generate().added == ()
    assert snapshot(room.release) == before


def test_late_students_and_new_problems_move_nobody(room):
    room.set(CORE[:2]).enrol(["b", "c"]).generate()
    before = set(room.key())
    made = room.set([CORE[2], *CORE[:2]]).enrol(["a", "c"]).generate()
    assert before < set(room.key())
    assert [student.id for student in made.added] == ["a"]
    assert "keep their variants: b" in made.notes[0]


@pytest.mark.parametrize(
    "changed",
    [
        {"problems": [{"id": CORE[0], "units": "us"}, CORE[1]]},
        {"problems": [{"id": CORE[0], "form": "symbolic"}, CORE[1]]},
        {"problems": [CORE[1]]},
        {"problems": CORE[:2], "secret": "another"},
    ],
)
def test_a_change_to_released_variants_needs_force(room, changed):
    room.set(CORE[:2]).enrol(2).generate()
    before, key = snapshot(room.release), room.key()
    with pytest.raises(grader.InputError, match=r"(?s)propped-uniform.*--force"):
        room.set(**changed).generate()
    assert snapshot(room.release) == before
    room.generate(force=True)
    assert room.key() != key
    kept = room.release / "instructor" / "earlier" / "release-1.jsonl"
    assert kept.read_bytes() == before[room.release / "instructor" / "release.jsonl"]


def test_an_edited_problem_is_refused_but_a_comment_is_not(room):
    path = room.write_problem("mine", PROPPED)
    room.set(["mine"]).enrol(2).generate()
    key = room.key()
    path.write_text("# Checked.\n" + PROPPED, "utf-8")
    room.generate()
    path.write_text(PROPPED.replace("4 to 48", "49 to 60"), "utf-8")
    with pytest.raises(grader.InputError, match="mine has other givens"):
        room.generate()
    path.unlink()
    room.enrol(3).generate()
    assert room.key()[: len(key)] == key
    assert len(room.key()) == len(key) * 3 // 2


def test_an_id_that_lost_its_zeros_is_not_a_new_student(room):
    room.set(CORE[:1]).enrol(["007"]).generate()
    with pytest.raises(grader.InputError, match="seems to be the released student '007'"):
        room.enrol(["7"]).generate()


def test_edits_to_the_policy_and_to_a_form_survive(room):
    room.set(CORE[:1]).enrol(1).generate()
    room.policy.write_text(room.policy.read_text().replace("tolerance: 1%", "tolerance: 4%"))
    form = room.release / "students" / "s000.txt"
    form.write_text(form.read_text("utf-8").replace("R_B = ", "R_B = 1 kN"), "utf-8")
    room.enrol(2).generate()
    assert "R_B = 1 kN" in form.read_text("utf-8")
    room.set([{"id": CORE[0], "points": 3}, CORE[1]]).generate()
    assert re.search(r"(?s)\ntolerance: 4%.*points: 3\n.*points: 10", room.policy.read_text())
    assert "R_B = 1 kN" in (room.release / "instructor/earlier/s000-1.txt").read_text("utf-8")


def test_a_problem_set_twice_needs_a_name_and_then_differs(room):
    with pytest.raises(grader.InputError, match=r"line \d+: 'propped-uniform' is listed twice"):
        room.set([CORE[0], CORE[0]]).enrol(1).generate()
    room.set([CORE[0], {"id": CORE[0], "name": "again"}]).generate()
    first, second = (row.answer for row in room.key() if row.part == "R_B")
    assert first != second


def test_odd_ids_and_names_stay_text_and_stay_inside(room):
    room.set(CORE[:1]).roster.write_text('id,name\n../up,"<b>One</b>"\nCON,=2+2\n', "utf-8")
    room.generate()
    sheets = sorted((room.release / "students").glob("*.html"))
    assert len(sheets) == 2
    assert not any("<b>" in path.read_text("utf-8") for path in sheets)
    room.grade(room.key())
    assert [row["name"] for row in read_csv(room.out / "grades.csv")] == ["<b>One</b>", "'=2+2"]


@pytest.mark.parametrize(
    ("problems", "settings", "message"),
    [
        (["proped-uniform"], {}, r"line \d+: there is no problem.*'propped-uniform'"),
        ([{"id": CORE[0], "unit": "us"}], {}, "Did you mean 'units'"),
        ([{"id": CORE[0], "parts": {"RB": {"weight": 2}}}], {}, "Did you mean 'R_B'"),
        ([{"id": CORE[0], "points": "ten"}], {}, "'points' must be a number"),
        (CORE[:1], {"tolerance": 2}, "For 2 percent, add a %"),
        (CORE[:1], {"credit": {"signs": "50%"}}, "Did you mean 'sign'"),
        ([], {}, "list 1 to 100 problems"),
    ],
)
def test_a_faulty_assignment_writes_nothing(room, problems, settings, message):
    with pytest.raises(grader.InputError, match=message):
        room.set(problems, **settings).enrol(1).generate()
    assert not room.release.exists()


def test_a_damaged_or_newer_release_is_refused(room):
    room.set(CORE[:1]).enrol(2).generate()
    path = room.release / "instructor" / "release.jsonl"
    header, *lines = path.read_text().splitlines(keepends=True)
    path.write_text(header + "".join(lines[:-1]))
    with pytest.raises(grader.InputError, match="damaged"):
        room.key()
    path.write_text(json.dumps(json.loads(header) | {"version": 99}) + "\n" + "".join(lines))
    with pytest.raises(grader.InputError, match="newer beamgrader"):
        room.key()


def test_each_student_gets_k_of_n_and_keeps_them(room):
    def given():
        pairs = dict.fromkeys(row[:2] for row in room.key())
        return {s: [name for owner, name in pairs if owner == s] for s, _ in pairs}

    room.set([CORE[2], {"pick": 2, "from": CORE[3:], "points": 5}]).enrol(8).generate()
    before = given()
    assert all(len(names) == 3 and names[0] == CORE[2] for names in before.values())
    assert len(set(map(tuple, before.values()))) > 1
    room.set([CORE[2], {"pick": 2, "from": [CORE[1], *CORE[3:]], "points": 5}]).generate()
    assert given() == before
    room.grade(room.key())
    assert {(student.score, student.out_of) for student in room.graded.students} == {(20, 20)}
    with pytest.raises(grader.InputError, match="equal points"):
        room.set([{"pick": 1, "from": [CORE[0], {"id": CORE[1], "points": 3}]}]).generate()


def test_a_family_and_a_difficulty_give_each_student_a_structure(room):
    room.set([{"family": "continuous", "difficulty": 1}]).enrol(4).generate()
    before = room.key()
    assert {row.problem for row in before} == {"continuous-1"}
    room.enrol(5).generate()
    assert room.key()[: len(before)] == before
    assert {row["verdict"] for row in room.grade(room.key()).values()} == {"correct"}
    variants = load_release(ReleaseFolder(room.release)).variants.values()
    assert len({variant["continuous-1"].problem for variant in variants}) > 2
    with pytest.raises(grader.InputError, match=r"line \d+.*Did you mean 'continuous'"):
        room.set([{"family": "continous", "difficulty": 1}]).generate()
