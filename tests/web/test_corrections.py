"""Correcting a problem keeps everyone's work.

The beam has qL = 48 kN, so R_B = 3qL/8 = 18 kN and R_A = 30 kN. With q = 16 kN/m they are 24 and
40 kN. The deflection, qL^4/185EI, is 0.832 mm, and half of that with twice the modulus.
"""

import shutil

import pytest

import grader
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from tests.classroom import Classroom, read_csv
from tests.web.visitors import PASSWORD, Campus, beam_file, text_of

RIGHT = {"R_B": "18 kN", "R_A": "30 kN", "d": "0.832 mm"}


def beam(parts=(), **values):
    content = beam_file()
    content["parts"] = {"R_B": "B.Fy", "R_A": "A.Fy", "d": "v.largest", **dict(parts)}
    content["parameters"] |= {name: {"si": text} for name, text in values.items()}
    return content


REVERSED = beam({"R_B": {"quantity": "B.Fy", "positive": "down"}})
HEAVIER = beam(q="16 kN/m")


def set_work(room, problems=("beam", "other")):
    problems = [{"id": name, "points": 9} for name in problems]
    return room.set(
        problems, due="2099-01-01", time_zone="UTC", web={"max_attempts": 2}, credit={"sign": 0}
    )


@pytest.fixture
def course(tmp_path, monkeypatch):
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    room = Classroom(tmp_path)
    for name in ("beam", "other"):
        room.write_problem(name, beam())
    set_work(room).enrol(["ann", "bob"]).generate(solutions="none")
    return room


def correct(room, content):
    room.write_problem("beam", content)
    return room.generate(force=True).notes


def scores(room, *hand_ins):
    room.graded = grader.grade(room.release, hand_ins, room.out, feedback=False)
    return [marks.score for marks in room.graded.students]


def notices(room, code):
    return [notice.message for notice in room.graded.notices if notice.code == code]


def form(room, name="ann.txt", **problems):
    lines, problem = [], ""
    for line in (room.release / "students" / "ann.txt").read_text("utf-8").splitlines():
        problem = line.strip("[]") if line.startswith("[") else problem
        part = line.partition(" =")[0]
        lines.append(line + problems.get(problem, {}).get(part, ""))
    (room.folder / name).write_text("\n".join(lines), "utf-8")
    return room.folder / name


def test_a_corrected_key_remarks_web_work_and_keeps_links_and_extensions(course):
    campus = Campus(course)
    ann, bob, link = campus.student(), campus.student("bob"), campus.link("ann")
    for problem in ("beam", "other"):
        ann.submit(problem, **RIGHT)
    bob.submit(R_B="-18 kN")
    campus.instructor().post("/instructor/extend", student="bob", due="2099-02-03 10:00")
    assert scores(course) == [18, 0]
    correct(course, REVERSED)
    assert scores(course) == [15, 3]
    changes = read_csv(course.out / "changes.csv")
    assert {row["reason"] for row in changes} == {"the key was corrected"}
    assert [(row["student"], row["part"]) for row in changes if row["part"]] == [
        ("ann", "R_B"),
        ("bob", "R_B"),
    ]
    assert campus.link("ann") == link
    assert "Due 2099-02-03" in text_of(bob.get("/"))
    assert "corrected this problem" in text_of(ann.get("/"))
    assert "Your receipt" in ann.submit(R_B="-18 kN")
    assert scores(course) == [18, 3]


def test_the_instructor_is_told_beforehand_and_nothing_is_changed(course):
    Campus(course).student().submit(**RIGHT)
    key = course.key()
    for content, effect in ((REVERSED, "another key to R_B"), (HEAVIER, "other givens")):
        course.write_problem("beam", content)
        told = f"beam has {effect}.* 2 of 2 student.*1 of whom answered"
        with pytest.raises(grader.InputError, match=told):
            course.generate()
    assert course.key() == key


def test_the_first_answer_that_the_new_key_accepts_counts(course):
    ann = Campus(course).student()
    ann.submit(R_B="-18 kN")
    ann.submit(R_B="7 kN")
    correct(course, REVERSED)
    assert scores(course)[0] == 3


def test_an_attempt_that_was_right_is_given_back_and_no_other(course):
    campus = Campus(course)
    ann, bob = campus.student(), campus.student("bob")
    for visitor, last in ((ann, "18 kN"), (bob, "8 kN")):
        visitor.submit(R_B="7 kN")
        visitor.submit(R_B=last)
    correct(course, REVERSED)
    for visitor in (ann, bob):
        visitor.submit(R_B="-18 kN")
    assert scores(course) == [3, 0]


def test_the_earlier_key_is_flagged_and_can_be_accepted(course):
    hand_in = form(course, beam=RIGHT)
    correct(course, REVERSED)
    assert scores(course, hand_in)[0] == 6
    assert [(item.part, item.code) for item in course.graded.review] == [("R_B", "earlier-key")]
    course.policy.with_name("overrides.yaml").write_text("earlier_keys: [beam.R_B]", "utf-8")
    assert (scores(course, hand_in)[0], course.graded.review) == (9, ())


def test_other_givens_set_aside_only_that_problem_until_they_are_undone(course):
    campus = Campus(course)
    ann = campus.student()
    for problem in ("beam", "other"):
        ann.submit(problem, **RIGHT)
    scores(course)
    correct(course, HEAVIER)
    assert scores(course) == [9, 0]
    assert {change.reason for change in course.graded.changes} == {"the problem was changed"}
    assert "R_B = '18 kN'" in notices(course, "problem-changed")[0]
    assert "not marked. " in (page := text_of(ann.get("/"))) and "R_A = 30 kN" in page
    staff = text_of(campus.instructor().get("/instructor/student?student=ann"))
    assert "changed or replaced variants" in staff
    ann.submit(R_B="1 kN")
    ann.submit(R_B="24 kN")
    assert scores(course) == [12, 0]
    correct(course, beam())
    assert scores(course) == [18, 0]


def test_parts_whose_keys_do_not_depend_on_the_changed_given_keep_their_marks(course):
    ann = Campus(course).student()
    ann.submit(**RIGHT)
    correct(course, beam(E="400 GPa"))
    assert scores(course)[0] == 6
    ann.submit(d="0.416 mm")
    assert scores(course)[0] == 9


def test_an_answer_that_is_right_for_the_mended_structure_counts(course):
    ann = Campus(course).student()
    ann.submit(d="0.416 mm")
    stiffer = beam()
    stiffer["structure"] = stiffer["structure"] | {
        "beams": [{"through": ["A", "B"], "EI": "2*E*I"}]
    }
    correct(course, stiffer)
    assert scores(course)[0] == 3


def test_an_open_page_takes_other_problems_but_not_the_corrected_one(course):
    campus = Campus(course)
    ann = campus.student()
    correct(course, HEAVIER)
    fields = {"revision": "0", "answer.R_B": "18 kN"}
    assert "Your receipt" in text_of(ann.post("/submit/other", **fields))
    assert "corrected while your page was open" in text_of(ann.post("/submit/beam", **fields))
    assert campus.store.drafts("ann")["beam"] == {"R_B": "18 kN"}
    assert scores(course)[0] == 3


NEW = {"R_B": "24 kN", "R_A": "40 kN", "d": "5 mm"}


@pytest.mark.parametrize(("answers", "score", "told"), [(RIGHT, 9, 1), (NEW, 15, 0)])
@pytest.mark.parametrize("kind", ["form", "table"])
def test_files_are_marked_for_the_version_that_they_answer(course, kind, answers, score, told):
    hand_in = form(course, beam=answers, other=RIGHT)
    correct(course, HEAVIER)
    if kind == "form":
        scores(course, hand_in)
    else:
        work = {"beam": answers, "other": RIGHT}
        course.grade([("ann", name, *given) for name in work for given in work[name].items()])
    assert course.graded.students[0].score == score
    assert len(notices(course, "problem-changed")) == told


def test_the_new_form_is_marked_whatever_it_fits(course):
    correct(course, HEAVIER)
    scores(course, form(course, beam=RIGHT))
    assert notices(course, "problem-changed") == []
    assert course.graded.students[0].marks[0].verdict == "incorrect"


def test_a_problem_that_returns_with_other_givens_does_not_get_the_old_answers(course):
    Campus(course).student().submit(R_B="17 kN", R_A="31 kN")
    set_work(course, ["other"]).generate(force=True)
    course.write_problem("beam", HEAVIER)
    set_work(course).generate()
    scores(course)
    assert not course.graded.students[0].has_answers


def test_an_override_of_a_removed_part_is_found_before_anything_changes(course):
    instructor, key = Campus(course).instructor(), course.key()
    instructor.post("/instructor/override", student="ann", problem="beam", part="d", score="1")
    with pytest.raises(grader.InputError, match="Withdraw that override first"):
        set_work(course, ["other"]).generate(force=True)
    assert course.key() == key


@pytest.mark.parametrize("force", [False, True])
@pytest.mark.parametrize("text", ["", "marks: [", "no_such_key: 1"])
def test_a_correction_is_not_blamed_for_overrides_that_were_broken(course, text, force):
    ReleaseFolder(course.release).overrides.write_text(text, "utf-8")
    course.write_problem("beam", HEAVIER)
    with pytest.raises(grader.InputError, match=r"overrides\.yaml") as caught:
        set_work(course).generate(force=force)
    assert "Withdraw" not in str(caught.value)
    assert force or "--force would be refused" in str(caught.value)


def test_a_server_gives_no_receipt_once_its_folder_holds_another_release(course):
    ann = Campus(course, f"sqlite:///{course.folder / 'web.sqlite'}").student()
    shutil.rmtree(course.release)
    course.set(["beam"], secret="another").generate(solutions="none")
    assert ann.post("/submit/beam", **{"answer.R_B": "18 kN"}).status_code == 503


@pytest.mark.parametrize("form_name", ["numeric", "choice"])
def test_students_keep_their_numbers_and_options_when_a_part_is_added(course, form_name):
    content = beam(q="4 to 48 kN/m by 1", L="3 to 9 m by 0.5")
    content["parts"] = {"R_A": "A.Fy", "M": "M.diagram"}
    course.write_problem("drawn", content)
    course.set([{"id": "drawn", "form": form_name}]).enrol(30).generate(force=True)
    key = course.key()
    content["parts"] |= {"d": "v.largest", "M_A": "A.M"}
    content["limits"] = {"strain": 0.01, "slope": 0.2, "deflection": 0.1}
    course.write_problem("drawn", content)
    notes = " ".join(course.generate(force=True).notes)
    assert "drawn also asks for d and M_A of 32 of 32" in notes and "other givens" not in notes
    assert set(key) < set(course.key())


def reactions(room):
    return {student: answer for student, _, part, answer in room.key() if part == "R_B"}


def test_a_narrower_range_changes_only_the_students_outside_it_and_can_be_undone(course):
    """R_B is 1.5 m times q, so q >= 8 kN/m means R_B >= 12 kN."""
    course.write_problem("beam", wide := beam(q="2 to 16 kN/m by 0.5"))
    set_work(course, ["beam"]).enrol(20).generate(force=True)
    before = reactions(course)
    inside = {student for student, answer in before.items() if float(answer.split()[0]) >= 12}
    assert 0 < len(inside) < len(before)
    correct(course, narrow := beam(q="8 to 16 kN/m by 0.5"))
    after = reactions(course)
    assert {student for student in before if after[student] == before[student]} == inside
    correct(course, narrow | {"title": "Another title"})
    assert reactions(course) == after
    correct(course, wide)
    assert reactions(course) == before


def test_a_further_symbolic_choice_changes_nobody_but_a_new_secret_does(course):
    content, problems = beam(), [{"id": "beam", "form": "symbolic"}]
    content["parameters"]["q"]["symbolic"] = ["q", "2*q", "3*q"]
    course.write_problem("beam", content)
    course.set(problems).enrol(12).generate(force=True)
    before = reactions(course)
    content["parameters"]["q"]["symbolic"] = ["5*q", "q", "2*q", "3*q"]
    correct(course, content)
    assert reactions(course) == before
    course.set(problems, secret="another").generate(force=True)
    assert reactions(course) != before


def test_the_count_of_students_includes_those_whose_work_would_be_set_aside(course):
    Campus(course).student().submit(**RIGHT)
    with pytest.raises(grader.InputError, match=r"beam is removed .* 1 of whom answered"):
        set_work(course, ["other"]).generate()


def test_a_renamed_problem_is_not_marked_with_the_old_one_s_answers(course):
    course.write_problem("beam", beam() | {"title": "The first beam"})
    course.generate(force=True)
    hand_in = form(course, beam=RIGHT, other=RIGHT)
    course.set([{"id": "beam", "name": "first"}, {"id": "other", "points": 9}])
    assert "To keep the work, give it 'name: beam'" in " ".join(course.generate(force=True).notes)
    assert scores(course, hand_in)[0] == 9
    assert "'beam' is not one of" in notices(course, "unknown-problem")[0]


def test_an_override_that_new_parts_leave_too_high_is_found_before_anything_changes(course):
    instructor, key = Campus(course).instructor(), course.key()
    instructor.post("/instructor/override", student="ann", problem="beam", part="d", score="3")
    with pytest.raises(grader.InputError, match=r"more than the 2\.25 on offer"):
        correct(course, beam({"M_A": "A.M"}))
    assert course.key() == key


def test_a_step_in_a_forces_earlier_sense_goes_on_the_review_list(tmp_path):
    room = Classroom(tmp_path)
    room.write_problem("beam", beam())
    room.set(["beam"], steps=True).enrol(["ann"]).generate(solutions="none")
    correct(room, beam({"R_A": {"quantity": "A.Fy", "positive": "down"}}))
    details = room.grade([("ann", "beam", "compatibility_1", "R_A = 30 kN")])
    assert details["ann", "beam", "compatibility_1"]["verdict"] == "incorrect"
    assert "earlier-key" in (room.out / "review.csv").read_text("utf-8")


def givens(room, name="beam"):
    variants = load_release(ReleaseFolder(room.release)).variants
    return {s: (own[name].values, own[name].structure["points"]) for s, own in variants.items()}


def varied(*loads, **ranges):
    """The default limits exclude many of its draws, and more under any further load."""
    content = beam(**{"q": "4 to 40 kN/m by 1", "L": "3 to 9 m by 0.5", **ranges})
    content["parameters"]["q"]["symbolic"] = ["q", "2*q", "3*q"]
    content["parameters"]["L"]["symbolic"] = ["L", "2*L"]
    structure = content["structure"]
    return content | {
        "mirror": True,
        "structure": structure | {"loads": [*structure["loads"], *loads]},
    }


HEAVY = {"type": "distributed", "from": "A", "to": "B", "down": "9*q"}


@pytest.mark.parametrize("form_name", ["numeric", "symbolic"])
def test_a_corrected_structure_keeps_everyone_s_givens_and_hand(tmp_path, form_name):
    room = Classroom(tmp_path)
    room.write_problem("beam", varied())
    room.set([{"id": "beam", "form": form_name}]).enrol(8).generate(solutions="none")
    before, key = givens(room), reactions(room)
    notes = " ".join(correct(room, varied(HEAVY)))
    assert givens(room) == before
    assert "Everyone keeps their numbers" in notes and "other givens" not in notes
    room.grade(
        [
            (
                s,
                "beam",
                "R_B",
                f"10*({text.removesuffix(' kN')})" + " kN" * (form_name == "numeric"),
            )
            for s, text in key.items()
        ]
    )
    assert all(marks.of_problem("beam")[0].verdict == "correct" for marks in room.graded.students)


def test_only_the_author_s_own_rules_move_numbers_and_the_warning_says_whose(tmp_path):
    room = Classroom(tmp_path)
    room.write_problem("beam", varied())
    room.set(["beam"]).enrol(8).generate(solutions="none")
    before = givens(room)
    lightest = min(before, key=lambda student: float(before[student][0]["q"].split()[0]))
    least = int(before[lightest][0]["q"].split()[0]) + 1
    for content, why in (
        (varied(HEAVY, q=f"{least} to 40 kN/m by 1"), "their q is no longer in its range"),
        (varied(HEAVY) | {"limits": {"strain": 0.003}}, "with their numbers the strain in"),
    ):
        room.write_problem("beam", content)
        with pytest.raises(grader.InputError, match=f"other givens for .*, as {why}"):
            room.generate()
    correct(room, varied(HEAVY, q=f"{least} to 40 kN/m by 1"))
    for student, (values, points) in givens(room).items():
        old = before[student][0]
        assert (values | {"q": old["q"]}, points) == before[student]
        assert (values == old) == (int(old["q"].split()[0]) >= least)


def test_every_undo_brings_back_the_sheets_that_the_problem_had(tmp_path):
    room = Classroom(tmp_path)
    first, narrow, other = varied(), varied(L="3 to 4 m by 0.5"), varied(HEAVY, q="2 or 3 kN/m")
    room.write_problem("beam", first)
    room.set(["beam"]).enrol(4).generate(solutions="none")
    seen = {id(first): room.key()}
    flipped = first | {"parts": REVERSED["parts"]}
    for content in (flipped, narrow, other, narrow, first, other, flipped, first):
        correct(room, content)
        assert seen.setdefault(id(content), room.key()) == room.key()
    room.set(["beam"], secret="another").generate(force=True)
    key = room.key()
    correct(room, first | {"title": "Another title"})
    assert seen[id(first)] != key == room.key()
