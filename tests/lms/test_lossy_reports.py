"""Quiz reports that lose superscripts, and those of quizzes with variants of their own."""

import html
import re
from xml.etree import ElementTree

import pytest

import grader
from grader.marking.lost_markup import restorations
from tests.classroom import Classroom, read_csv, write_csv
from tests.lms import importers
from tests.lms.six_students import DATA


def released(folder, form="numeric"):
    room = Classroom(folder).set([{"id": "propped-uniform", "form": form}])
    rows = [(f"00{n}", f"Student {n}", f"s{n}@example.edu") for n in (1, 2, 3)]
    write_csv(room.roster, ("id", "name", "email"), rows)
    room.generate(solutions="none")
    return room


def decide(room, text):
    room.policy.with_name("overrides.yaml").write_text(text, "utf-8")


@pytest.mark.parametrize(
    ("flat", "meant"),
    [
        ("27×103 N", "27×10^3 N"),
        ("2.7 x 101 kN", "2.7 x 10^1 kN"),
        ("-2.087×10-3 rad", "-2.087×10^-3 rad"),
        ("3.06×100 mm", "3.06×10^0 mm"),
        ("2×10(-3) rad", "2×10^(-3) rad"),
        ("2(1/4) L", "2^(1/4) L"),
        ("2·10−3", "2·10^−3"),
        ("1.2×106 mm4", "1.2×10^6 mm^4"),
        ("1.2e6 mm4", "1.2e6 mm^4"),
        ("1.2×10^6 mm4", "1.2×10^6 mm^4"),
        ("4 kN m-1", "4 kN m^-1"),
        ("qL2/8", "qL^2/8"),
        ("q0L4/(8EI)", "q0L^4/(8EI)"),
        ("qL12/8", "qL1^2/8"),
        ("q(L-x)2/2", "q(L-x)^2/2"),
        ("qL2x/8", "qL^2 x/8"),
        ("12×62/8 kN m", "12×6^2/8 kN m"),
        ("5_q__L_2/8", "5qL^2/8"),
        ("27 _kN_", "27 kN"),
    ],
)
def test_what_a_flat_text_may_have_been(flat, meant):
    assert meant in restorations(flat)


@pytest.mark.parametrize(
    "text", ["102 kN", "105.2", "2103", "2e3", "q_0 L^2/8", "L-2a", "qL/100", "R_A+R_B"]
)
def test_texts_that_lost_nothing(text):
    assert list(restorations(text)) == []


def test_formulas_are_flagged_and_earn_the_mark_only_once_accepted(tmp_path):
    room = released(tmp_path, "symbolic")
    # The largest sagging moment is 9wl²/128. Here (w, l) is (3q, L), (q, 4L) and (4q, 2L).
    typed = {"001": "27qL2/128", "002": "9_q__L_2/8", "003": "9qL3/8"}
    rows = [(student, "propped-uniform", "M_pos", text) for student, text in typed.items()]

    def shares():
        details = room.grade(rows)
        own = (details[row[:3]] for row in rows)
        return [float(row["score"]) / float(row["out_of"]) for row in own]

    assert shares() == [0, 0, 0]
    flagged = [item for item in room.graded.review if item.code == "lost-markup"]
    assert [item.students for item in flagged] == [("001",), ("002",)]
    assert ("27qL^2/128" in flagged[0].message, "9qL^2/8" in flagged[1].message) == (True, True)
    assert "27qL^2/128" not in room.feedback("001")
    decide(room, "lost_markup: [propped-uniform.M_A]")
    assert shares() == [0, 0, 0]
    for decision in ("all", "[propped-uniform]", "[propped-uniform.M_pos]"):
        decide(room, f"lost_markup: {decision}")
        assert shares() == [1, 1, 0]
        assert "lost-markup" not in {item.code for item in room.graded.review}


def test_moodles_report_of_an_essay(tmp_path):
    room = released(tmp_path)
    key = {row.part: float(row.answer.split()[0]) for row in room.key() if row.student == "003"}
    text = (DATA / "moodle5" / "essay_lost_superscripts.csv").read_text("utf-8")
    text = text.replace("27×", f"{key['R_B']}×").replace("-2.087×", f"{1000 * key['theta_B']:.3f}×")
    (report := tmp_path / "responses.csv").write_text(text, "utf-8")
    graded = grader.grade(room.release, report, room.out)
    # 10-3 has only one likely reading, but 103 is a number in its own right.
    assert [mark.part for mark in graded.students[2].marks if mark.score] == ["theta_B"]
    review = read_csv(room.out / "review.csv")
    assert [(row["part"], row["code"]) for row in review] == [("R_B", "lost-markup")]
    decide(room, "lost_markup: all")
    marks = grader.grade(room.release, report).students[2].marks
    assert [mark.part for mark in marks if mark.score == mark.out_of] == ["R_B", "theta_B"]


def test_moodles_responses_to_an_exported_quiz_are_refused(tmp_path):
    room = released(tmp_path)
    with pytest.raises(grader.InputError, match="came from 'beamgrader export'"):
        grader.grade(room.release, DATA / "moodle5" / "exported_quiz_responses.csv", room.out)
    assert not room.out.exists()


def test_canvas_responses_count_only_for_questions_that_were_not_exported(tmp_path):
    room = released(tmp_path)
    package = grader.export(room.release, "qti", tmp_path / "quiz.zip", variants=1).path
    (quiz,) = (data for data in importers.entries(package).values() if b"<questestinterop" in data)
    question = ElementTree.fromstring(quiz).find(".//{*}presentation//{*}mattext").text
    title = html.unescape(re.sub(r"<[^>]*>|\n", "", question))
    header = ["name", "id", "sis_id", "submitted", f"71: {title}", "1.0", "72: R_A", "1.0"]

    def report(own_answer):
        row = ["Student 1", "51", "001", "2026-09-14 10:12:05 UTC", "5 kN", "1", own_answer, "0"]
        return write_csv(tmp_path / "analysis.csv", header, [row])

    with pytest.raises(grader.InputError, match="came from 'beamgrader export'"):
        grader.grade(room.release, report(""))
    graded = grader.grade(room.release, report("7 kN"))
    assert {m.part: m.answer for m in graded.students[0].marks if m.answer} == {"R_A": "7 kN"}
    assert "exported-quiz" in {notice.code for notice in graded.notices}
