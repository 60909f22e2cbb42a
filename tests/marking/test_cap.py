"""The cap on marks that rest on no compatibility, with answers worked by hand.

`propped` has q = 12 kN/m and L = 4 m, so R_A = 48 - R_B, M_A = 96 - 4 R_B, M_pos = R_B^2/24 and
sigma = 2 max(|M_A|, M_pos). Its keys are R_B = 18, R_A = 30, M_A = 24, M_pos = 13.5, sigma = 48.
Every part is worth one point.
"""

import shutil
from itertools import permutations
from pathlib import Path

import pytest

import grader
from grader.errors import InputError
from tests.classroom import Classroom, read_csv, visible_text
from tests.marking.test_diagnoses import PROBLEMS, STEEL, problem_file
from tests.web.visitors import PASSWORD, Campus, text_of

UNITS = {"R": "kN", "M": "kN*m", "s": "MPa"}
BEAMS = {
    "propped": (*PROBLEMS["propped"][:2], dict([*PROBLEMS["propped"][2].items()][:5])),
    # P = 27 kN at 2 m of 6: R_A = 20, M_A = 24, R_B = 7, M_B = -12.
    "fixed": PROBLEMS["fixed"],
    # M_A = qL^2/12 = 16, and M_pos = 8.
    "built-in": (
        "fixed-uniform",
        {"q": "12 kN/m", "L": "4 m", **STEEL},
        {"M_A": "A.M", "R_A": "A.Fy", "M_B": "B.M", "M_pos": "M.max"},
    ),
}


def statics(prop):
    moment, sagging = 96 - 4 * prop, prop**2 / 24
    return {"R_B": prop, "R_A": 48 - prop, "M_A": moment, "M_pos": sagging}


INVENTED = statics(21) | {"sigma": 36.75}


def course(folder, beam="propped", students=("a",), own=None, **settings):
    room = Classroom(folder)
    room.write_problem("beam", problem_file(*BEAMS[beam]))
    problem = {"id": "beam", "points": len(BEAMS[beam][2]), **(own or {})}
    room.set([problem], **settings).enrol(list(students)).generate(solutions="none")
    return room


def typed(answers):
    return {
        part: value if isinstance(value, str) else f"{value:.6g} {UNITS[part[0]]}"
        for part, value in answers.items()
    }


def marks(room, answers):
    room.grade([("a", "beam", part, text) for part, text in typed(answers).items()])
    return {mark.part: mark for mark in room.graded.students[0].marks}


def score(room, answers):
    return float(sum(mark.score for mark in marks(room, answers).values()))


@pytest.mark.parametrize(
    ("beam", "answers", "points", "reason"),
    [
        ("propped", INVENTED, 1.25, "unexplained"),
        ("propped", {"R_B": 20, "R_A": 28}, 1, ""),
        # As a simple beam, and as a cantilever whose prop is all but zero.
        ("propped", statics(24), 1.25, "determinate"),
        ("propped", {"R_B": 0, "R_A": 48, "M_A": 96, "sigma": 192}, 1.25, "determinate"),
        ("propped", statics(0.001), 1.25, "unexplained"),
        # One slip: the load lumped, a sign, a prefix, rounding, two boxes swapped.
        ("propped", statics(15) | {"sigma": 72}, 4, ""),
        ("propped", statics(-18) | {"M_pos": "", "sigma": 336}, 3, ""),
        ("propped", statics(0.018) | {"M_pos": "", "R_A": 47.98}, 2, ""),
        ("propped", statics(18000) | {"M_pos": ""}, 2, ""),
        ("propped", statics(18.5) | {"sigma": 44}, 4, ""),
        ("propped", statics(30) | {"M_pos": 37.5}, 3, ""),
        ("fixed", {"R_A": 12, "M_A": 24, "R_B": 15, "M_B": -60}, 2, "guessable"),
        # The redundant was M_B, with the wrong sign, and R_A was worked from it.
        ("fixed", {"R_A": 24, "M_A": 24, "R_B": 3, "M_B": 12}, 3, ""),
        # 31.1 is 12^3/1000 times the key, but as near to it as any guess.
        ("propped", statics(31.104), 1.25, "unexplained"),
        # qL^2 is 12 times the key, and takes no solving. The right R_A is not capped.
        ("built-in", {"M_A": 192, "R_A": 24, "M_B": -192, "M_pos": -168}, 2, "unexplained"),
        ("built-in", {"M_A": 16000, "R_A": 24, "M_B": -16000, "M_pos": -15976}, 3, ""),
        # The guess 18.8 puts R_A within 3% of its key, which does not excuse what follows.
        ("propped", statics(18.8) | {"sigma": 41.6}, 1.25, "unexplained"),
        # As a simple beam; then with only B pinned, which still takes compatibility.
        ("fixed", {"R_A": 18, "M_A": 0, "R_B": 9, "M_B": 0}, 1, ""),
        ("fixed", {"R_A": 23, "M_A": 30, "R_B": 4, "M_B": 0}, 2, ""),
        # Parts that are right on their own never count.
        ("propped", INVENTED | {"M_pos": 13.5, "sigma": 48}, 3.25, "unexplained"),
    ],
)
def test_what_is_capped(tmp_path, beam, answers, points, reason):
    found = marks(course(tmp_path, beam), answers).values()
    assert float(sum(mark.score for mark in found)) == points
    assert {mark.capped for mark in found} - {""} == {reason} - {""}


@pytest.mark.parametrize(
    ("answers", "points"),
    [
        ({"R_B": "qL/3", "R_A": "2qL/3", "M_A": "qL^2/6", "M_pos": "qL^2/18"}, 1.25),
        ({"R_B": "qL/2", "R_A": "qL/2", "M_A": "0", "M_pos": "qL^2/8"}, 1.25),
        # L^3/2EI for L^3/3EI gives qL/4, which is as likely a guess. qL^4/30EI gives qL/10.
        ({"R_B": "qL/4", "R_A": "3qL/4", "M_A": "qL^2/4", "M_pos": "qL^2/32"}, 1.25),
        ({"R_B": "qL/10", "R_A": "9qL/10", "M_A": "2qL^2/5", "M_pos": "qL^2/200"}, 3),
        ({"R_B": "5qL/16", "R_A": "11qL/16", "M_A": "3qL^2/16", "M_pos": "25qL^2/512"}, 3),
    ],
)
def test_formulas_are_capped_alike(tmp_path, answers, points):
    assert score(course(tmp_path, form="symbolic"), answers) == points


def test_redundants_that_fit_different_mistakes_are_not_one_slip(tmp_path):
    room = course(tmp_path, "fixed", follow_through_cap="0%")
    # With B pinned, R_A = 23 and M_A = 30. With a and b swapped, M_A = 12.
    assert score(room, {"R_A": 23, "M_A": 30, "M_B": 0}) == 1
    assert score(room, {"R_A": 23, "M_A": 12, "M_B": 18}) == 0


def test_credit_for_a_determinate_structure_is_capped_in_multiple_choice_too(tmp_path):
    room = course(tmp_path, form="choice", credit={"fixed-as-pinned": "100%"})
    parts = grader.show(room.folder / "problems" / "beam.yaml").parts
    assert len(parts) == 5
    earned = []
    for letter in "ABCD":
        found = marks(room, dict.fromkeys((part.id for part in parts), letter))
        earned += [(m.part, letter) for m in found.values() if m.diagnosis == "fixed-as-pinned"]
    assert len(earned) >= 2
    assert score(room, dict(earned)) == 1.25


@pytest.mark.parametrize(("code", "warns"), [("fixed-as-pinned", True), ("load-lumped", False)])
def test_a_quiz_export_says_where_it_cannot_cap(tmp_path, code, warns):
    room = course(tmp_path, credit={code: "50%"})
    exported = grader.export(room.assignment, "moodle", tmp_path / "quiz.xml", variants=1)
    assert any(limit.startswith("The cap") for limit in exported.limits) == warns


def test_credit_for_an_answers_own_diagnosis_is_not_lost_to_the_cap(tmp_path):
    room = course(tmp_path, follow_through_cap="0%", credit={"early-rounding": "50%"})
    assert score(room, statics(18.8)) == 0.5


@pytest.mark.parametrize(
    ("top", "own", "points"),
    [("50%", None, 2.5), ("off", None, 4), (0, None, 0), ("off", 0.1, 0.5), ("10%", "off", 4)],
)
def test_the_instructor_sets_the_cap(tmp_path, top, own, points):
    own = {"follow_through_cap": own} if own else {}
    assert score(course(tmp_path, own=own, follow_through_cap=top), INVENTED) == points


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("follow_through_cap: 25", "For 25 percent, add a %"),
        ("follow_through_cap: 120%", "between 0% and 100%"),
        ("follow_through_cap: -5%", "cannot be negative"),
        ("follow_through_cap: a quarter", "must be a share"),
        ("follow_through_cap:", "has no value"),
        ("follow-through-cap: 25%", "follow_through_cap"),
        ("problems: {beam: {parts: {R_B: {follow_through_cap: 5%}}}}", "follow_through_cap"),
    ],
)
def test_a_faulty_cap_is_refused(tmp_path, line, message):
    room = course(tmp_path)
    room.policy.write_text(line)
    with pytest.raises(InputError, match=rf"line 1: .*{message}"):
        marks(room, INVENTED)


def test_the_student_the_regrade_and_the_report_say_why(tmp_path):
    room = course(tmp_path, follow_through_cap="off")
    marks(room, INVENTED)
    assert "capped" not in room.feedback("a")
    room.policy.write_text("problems: {beam: {points: 5}}")
    marks(room, INVENTED)
    assert "no single slip explains (your RB). Such answers together earn at most 25%" in (
        room.feedback("a")
    )
    assert {row["reason"] for row in read_csv(room.out / "changes.csv")} == {
        "follow_through_cap went from off to 25%, and the mark is capped as it rests on a wrong "
        "value that no single slip explains"
    }
    report = visible_text(room.out / "report.html")
    assert "A wrong answer with no diagnosis 1" in report
    assert "R_A1 0 1 (1 capped) 00" in report
    marks(room, INVENTED | {"sigma": ""})
    assert "count differently towards the cap" in room.graded.changes[0].reason


def test_an_override_is_not_capped(tmp_path):
    room = course(tmp_path)
    (room.policy.parent / "overrides.yaml").write_text(
        "marks: [{student: a, problem: beam, part: R_A, score: 0.9}]"
    )
    mark = marks(room, INVENTED)["R_A"]
    assert (float(mark.score), mark.capped, mark.feedback) == (0.9, "", "")


def test_the_web_gives_the_same_marks_in_any_order(tmp_path, monkeypatch):
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    orders = {f"s{n}": order for n, order in enumerate(permutations(("R_B", "R_A", "M_A")))}
    room, answers = course(tmp_path, students=orders), typed(INVENTED)
    campus = Campus(room)
    for student, order in orders.items():
        visitor = campus.student(student)
        for part in order:
            visitor.submit(**{part: answers[part]})
        assert "Your mark: 1.25 out of 5" in text_of(visitor.get("/"))
    graded = grader.grade(room.release, [])
    assert {tuple(m.score for m in own.marks) for own in graded.students} == {
        (0, 0.625, 0.625, 0, 0)
    }


@pytest.mark.parametrize("change", ["none", "late student", "new setting", "lost policy", "force"])
def test_an_earlier_release_keeps_its_rule(tmp_path, change):
    old = Path(__file__).parents[1] / "data" / "formats" / "1"
    room = Classroom(shutil.copytree(old, tmp_path / "course"))
    if change == "new setting":
        room.assignment.write_text(room.assignment.read_text() + "tolerance: 2%\n")
    if change == "lost policy":
        room.policy.unlink()
    if change != "none":
        room.roster.write_text(room.roster.read_text() + "005,Student Five,five@example.edu\n")
        room.generate(force=change == "force", solutions="none")

    def earned(answers):
        details = room.grade([("001", "beam", *pair) for pair in typed(answers).items()])
        return [details["001", "beam", part]["score"] for part in answers]

    invented, simple_beam = {"R_B": 20, "R_A": 28, "M_A": 16}, {"R_B": 24, "R_A": 24, "M_A": 0}
    assert earned(invented) == earned(simple_beam) == ["0", "2", "2"]
    text = room.policy.read_text().replace("\nfollow_through_cap: off", "")
    room.policy.write_text(f"{text}follow_through_cap: 25%\n")
    assert earned(invented) == earned(simple_beam) == ["0", "1", "1"]


def followed_moments(room, earlier, moments):
    """Those of the values of M_B that earn follow-through."""
    students = [f"s{number}" for number in range(len(moments))]
    room.enrol(students).generate(solutions="none")
    details = room.grade(
        (student, "beam", part, text)
        for student, moment in zip(students, moments, strict=True)
        for part, text in typed(earlier | {"M_B": moment}).items()
    )
    diagnoses = (details[student, "beam", "M_B"]["diagnosis"] for student in students)
    return [m for m, code in zip(moments, diagnoses, strict=True) if code == "follow-through"]


def test_large_rounded_values_that_cancel_do_not_allow_any_result(tmp_path):
    # M_B = 6 R_A - M_A - 108, which is -108 as written, give or take a million.
    earlier = {"R_A": "1.00e8 kN", "M_A": "6.00e8 kN*m"}
    moments = [-5000, -120, -110, -108, -95, -30, 400]
    assert followed_moments(course(tmp_path, "fixed"), earlier, moments) == [-110, -108]


def test_answers_that_contradict_each_other_do_not_give_a_value_by_every_rule(tmp_path):
    parts = {"R_A": "A.Fy", "M_A": "A.M", "R_B": "B.Fy", "M_D": "D.moment", "M_B": "B.M"}
    room = course(tmp_path, "fixed")
    room.write_problem("beam", problem_file(*BEAMS["fixed"][:2], parts))
    room.generate(force=True)
    # M_B is 6 R_A - M_A - 108, 54 - M_A - 6 R_B, M_D + 4 R_A - 108, M_D - 4 R_B
    # or 3 M_D + 2 M_A - 108.
    earlier = {"R_A": 13, "M_A": 40, "R_B": 11, "M_D": 21}
    assert len(followed_moments(room, earlier, [-70, -52, -35, -23, 35])) == 2
    # With one error in equilibrium, the student may have gone on from any of their answers.
    earlier = {"R_A": 20, "M_A": 24, "R_B": 11, "M_D": 16}
    assert followed_moments(room, earlier, [-36, -28, -20]) == [-36, -28]
