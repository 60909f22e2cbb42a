import csv
from datetime import datetime, timedelta, timezone

import pytest

from grader.handins.rich_text import plain_text
from grader.handins.times import read_time
from tests.lms.six_students import (
    DATA,
    FOUR,
    LATEST,
    ONE,
    TWO,
    codes,
    expected,
    form,
    latest,
    read,
    write_zip,
)

UTC, EAST = timezone.utc, timezone(timedelta(hours=2))
SECOND_ATTEMPT = {
    "canvas_classic_quiz_student_analysis.csv": datetime(2026, 9, 14, 10, 12, 5, tzinfo=UTC),
    "canvas_new_quiz_student_analysis.csv": datetime(2026, 9, 14, 10, 12, 5, tzinfo=UTC),
    "moodle_quiz_responses.csv": datetime(2026, 9, 14, 10, 12),
    "moodle5_quiz_responses.csv": datetime(2026, 9, 14, 10, 12),
    "blackboard_test_results.xls": None,
    "brightspace_quiz_attempts.csv": datetime(2026, 9, 14, 10, 12),
    "google_forms_download.csv": datetime(2026, 9, 14, 10, 12, 5, tzinfo=EAST),
    "google_forms_quiz_download.csv": datetime(2026, 9, 14, 10, 12, 5, tzinfo=EAST),
    "google_forms_via_sheets.csv": datetime(2026, 9, 14, 10, 12, 5),
    "microsoft_forms.xlsx": datetime(2026, 9, 14, 10, 12, 5),
}
TWO_PROBLEMS = {"beam": ("R_A", "M_max"), "rod-2": ("T", "M_max")}


@pytest.mark.parametrize(
    "roster", ["brightspace_grades.csv", "canvas_gradebook.csv", "moodle_participants.csv"]
)
@pytest.mark.parametrize("sample", SECOND_ATTEMPT)
def test_every_sample_yields_the_six(sample, roster):
    collected = read(DATA / sample, of=expected(roster))
    assert latest(collected) == LATEST
    attempts = [hand_in for hand_in in collected.hand_ins if hand_in.student == ONE]
    assert attempts[-1].submitted == SECOND_ATTEMPT[sample]
    if SECOND_ATTEMPT[sample]:
        assert [attempt.answers["beam", "R_A"][:2] for attempt in attempts] == ["10", "12"]
    if roster.startswith("brightspace"):
        is_cloze = sample == "moodle_quiz_responses.csv"
        assert codes(collected) == (["unfinished", "unknown-question"] if is_cloze else [])


def test_a_worksheets_online_text():
    collected = read(DATA / "moodle_grading_worksheet.csv")
    assert (latest(collected), codes(collected)) == ({FOUR: LATEST[FOUR]}, [])


def test_a_report_of_grades_holds_no_responses():
    assert codes(read(DATA / "moodle_quiz_grades.csv")) == ["unreadable-file"]


def test_google_zips_its_download(tmp_path):
    files = {"HW 1.csv": (DATA / "google_forms_download.csv").read_bytes()}
    assert latest(read(write_zip(tmp_path / "HW 1.csv.zip", files))) == LATEST


@pytest.fixture
def table(tmp_path):
    def table(*rows, name="a.csv"):
        with (tmp_path / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(
                row.split("|") if isinstance(row, str) else row for row in rows
            )
        return tmp_path / name

    return table


def answers(collected):
    return {
        ".".join(p): text
        for hand_in in collected.hand_ins[-1:]
        for p, text in hand_in.answers.items()
    }


BOTH = {"beam.R_A": "12.5", "beam.M_max": "-18.75"}
UNPLACED = ({}, ["unknown-question"])
REPLIES = {
    "in full": ("Q3. rod-2.M_max (kN m)", "5", {"rod-2.M_max": "5"}, []),
    "under its problem": ("Problem rod-2: find Mmax.", "5", {"rod-2.M_max": "5"}, []),
    "LaTeX": (r"Find \(R_{A}\), in kN.", "5", {"beam.R_A": "5"}, []),
    "subscript": ("<p>Find R<sub>A</sub></p>", "5", {"beam.R_A": "5"}, []),
    "one letter": ("Tension T (kN)", "5", {"rod-2.T": "5"}, []),
    "a letter in a sentence": ("Given T and L, find the slope", "5", *UNPLACED),
    "in two problems": ("Moment Mmax", "5", *UNPLACED),
    "a problem's name as a word": ("For the beam shown, find Mmax", "5", *UNPLACED),
    "two parts, one box": ("Find beam.M_max from beam.R_A", "5", *UNPLACED),
    "no part": ("Question 1", "5", *UNPLACED),
    "labelled": ("RA", "R_A = 3qL/8 = 5", {"beam.R_A": "3qL/8 = 5"}, []),
    "Macaulay": ("RA", "P<x-a>^2", {"beam.R_A": "P<x-a>^2"}, []),
    "a date": ("RA", "8-Mar", {"beam.R_A": "#DATE! 8-Mar"}, ["damaged-answer"]),
    "a form": ("Paste", form(ONE), BOTH, []),
    "a form from Moodle": ("Paste", form(ONE).replace("\n", "   ").upper(), BOTH, []),
    "a form on one line": ("Paste", form(ONE).replace("\n", " "), BOTH, []),
    "a friend's form": ("Paste", form(TWO), {}, ["student-mismatch"]),
    "an old form": ("Paste", form(ONE).replace("ab12", "ff"), {}, ["other-release"]),
    "a problem's essay": ("[beam] Your answers", "ra = 12.5, MMAX = -18.75", BOTH, []),
    "lines in full": ("Paste", "beam.M_max = -18.75; RA = 12.5", BOTH, []),
    "a line of two problems": ("Paste", "RA = 5\nMmax = 1", {"beam.R_A": "5"}, ["missing-heading"]),
    "a gap before the unit": ("Paste", "RA = 5   kN", {"beam.R_A": "5 kN"}, []),
    "a name in a formula": ("Paste", "RA = qL - T = 5", {"beam.R_A": "qL - T = 5"}, []),
}


@pytest.mark.parametrize("case", REPLIES)
def test_where_a_reply_goes(table, case):
    title, text, placed, notices = REPLIES[case]
    path = table(["Timestamp", "Student ID", title], ["2026-09-14 10:00", ONE, text])
    collected = read(path, of=expected(parts=TWO_PROBLEMS))
    assert (answers(collected), codes(collected)) == (placed, notices)


MOODLE = "ID number|State|Completed|Question 1|Response 1|Right answer 1"
DONE = f"{ONE}|Finished|14 September 2026  9:12 AM"
CANVAS = "name|id|submitted|7: RA is [a] and Mmax is [b]|1.0"
D2L = "Username|Attempt #|Attempt End|Q #|Q Type|Q Title|Q Text|Answer|Answer Match"
LAYOUTS = {
    "cloze": ([MOODLE, f"{DONE}|RA __ Mmax __|part 1: 12.5; part 2: -18.75|1"], BOTH),
    "cloze with a gap": (
        [MOODLE, f"{DONE}|RA __ Mmax __|part 1: ; part 2: 3|1"],
        {"beam.M_max": "3"},
    ),
    "cloze with more boxes": ([MOODLE, f"{DONE}|RA Mmax|part 1: 1; part 2: 3; part 3:|1"], {}),
    "German Moodle": (
        [
            "Nachname|Vorname|Status|Begonnen am|Beendet|Frage 1|Antwort 1|Richtige Antwort 1",
            "One|Student|Beendet|-|3. März 2026 09:12|RA, Mmax|Teil 1: 12.5; Teil 2: -18.75|1",
            "One|Student|In Bearbeitung|-|-|RA, Mmax|Teil 1: 1; Teil 2: 2|1",
        ],
        BOTH,
    ),
    "Canvas blanks": (
        [CANVAS, "A|5101|2026-09-14 10:12:05 UTC|12\\,5,3|0"],
        {"beam.R_A": "12,5", "beam.M_max": "3"},
    ),
    "a Canvas blank left out": ([CANVAS, "A|5101|2026-09-14 10:12:05 UTC|3|0"], {}),
    "a Canvas formula": (
        ["Name|ID|abgegeben|7: RA|1,0", "A|5101|2026-09-14 10:12:05 UTC|x=>1.5,y=>2,7|0"],
        {"beam.R_A": "7"},
    ),
    "Blackboard by question": (
        ["Username|Question ID|Question|Answer", "sone|1|RA|12.5", "sone|2|Mmax|-18.75"],
        BOTH,
    ),
    "Brightspace short answers": (
        [
            D2L,
            "#sone|1|9/14/2026 9:12|1|SA|RA|Find it|99|12.5",
            "#sone|1|9/14/2026 9:12|2|SA|Mmax|Find it|99|",
            "#sone|2||1|SA|RA|Find it|99|1",
        ],
        {"beam.R_A": "12.5"},
    ),
    "Brightspace options": (
        [
            D2L,
            "sone|1|9/14/2026 9:12|1|MC|RA||A|UnChecked",
            "sone|1|9/14/2026 9:12|1|MC|RA||B|Checked",
        ],
        {"beam.R_A": "B"},
    ),
    "Microsoft without sign-in": (
        [
            "Id|Start time|Completion time|Email|Name|What is your student ID?|RA",
            f"102|9/14/26 9:00:05|9/14/26 9:12:05|anonymous||{ONE}|5",
        ],
        {"beam.R_A": "5"},
    ),
    "its own question first": (
        ["Timestamp|Student ID|Paste|RA", f"2026-09-14 10:00|{ONE}|RA = 4|5"],
        {"beam.R_A": "5"},
    ),
}


@pytest.mark.parametrize("case", LAYOUTS)
def test_other_layouts(table, case):
    rows, placed = LAYOUTS[case]
    collected = read(table(*rows))
    assert answers(collected) == placed
    assert [hand_in.student for hand_in in collected.hand_ins] == ([ONE] if placed else [])


@pytest.mark.parametrize("address", ["edeux@example.edu", "anybody@example.com"])
@pytest.mark.parametrize("roster", ["moodle_participants.csv", "canvas_gradebook.csv"])
def test_typing_a_friends_id_does_not_displace_the_friend(table, roster, address):
    path = table(
        "Timestamp|Email Address|Student ID|RA",
        f"2026-09-14 09:00|sone@example.edu|{ONE}|1",
        f"2026-09-14 09:00|sofour@example.edu|{FOUR}|4",
        f"2026-09-14 10:00|{address}|{ONE}|2",
    )
    assert latest(read(path, of=expected(roster))) == {ONE: ["1"], FOUR: ["4"]}


@pytest.mark.parametrize("header", ["submitted|student|beam.R_A", "Timestamp|Student ID|RA"])
@pytest.mark.parametrize(
    ("other", "order", "first"),
    [
        ("13/4/2026", ["2", "1"], datetime(2026, 3, 4, 9)),
        ("4/13/2026", ["1", "2"], datetime(2026, 3, 4, 9)),
        ("5/4/2026", ["1", "2"], None),
    ],
)
def test_the_whole_file_decides_whether_days_lead(table, header, other, order, first):
    rows = [f"3/4/2026 9:00|{ONE}|1", f"4/3/2026 9:00|{ONE}|2", f"{other} 9:00|{TWO}|3"]
    collected = read(table(header, *rows))
    assert [hand_in.answers["beam", "R_A"] for hand_in in collected.hand_ins] == [*order, "3"]
    assert collected.hand_ins[0].submitted == first
    assert codes(collected) == ([] if first else ["unknown-time"])


def test_times_in_a_long_table(table):
    path = table(
        "student|problem|part|answer|submitted",
        f"{ONE}|beam|R_A|2|2026-09-15 10:00",
        f"{ONE}|beam|R_A|1|2026-09-14 10:00",
        f"{ONE}|beam|M_max|3|2026-09-14 10:00",
        f"{TWO}|beam|R_A|4|2026-09-14 10:00",
        f"{TWO}|beam|M_max|5|2026-09-16 10:00",
    )
    collected = read(path)
    found = [(hand_in.submitted.day, *hand_in.answers.values()) for hand_in in collected.hand_ins]
    assert found == [(14, "1", "3"), (15, "2"), (16, "4", "5")]
    assert codes(collected) == ["fewer-answers"]


def test_two_quizzes_make_one_assignment(table):
    first = table("Timestamp|Student ID|RA", f"2026-09-14 10:00|{ONE}|12.5")
    second = table("Timestamp|Student ID|Mmax", f"2026-09-15 10:00|{ONE}|-18.75", name="b.csv")
    assert answers(read(second, first)) == answers(read(first.parent)) == BOTH


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("2026-09-14T22:12:05.5Z", "2026-09-14 22:12:05+00:00"),
        ("2026-09-14 22:12:05 -0500", "2026-09-14 22:12:05-05:00"),
        ("2026/09/14 12:12:05 AM GMT+5:30", "2026-09-14 00:12:05+05:30"),
        ("2026/09/14 1:12:05 p. m. EDT", "2026-09-14 13:12:05-04:00"),
        ("2026/09/14 1:12:05 PM IST", "2026-09-14 13:12:05"),
        ("2026/09/14 下午1:12:05", "2026-09-14 13:12:05"),
        ("Montag, 2. März 2026, 09:12", "2026-03-02 09:12:00"),
        ("martes, 1 de septiembre de 2026, 09:12", "2026-09-01 09:12:00"),
        ("03.04.26 09:12", "2026-04-03 09:12:00"),
        ("2026-02-30 09:12", "None"),
        ("2026-09-14 10.12", "None"),
    ],
)
def test_times(text, time):
    assert str(read_time(text, day_first=False)) == time


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("<p>qL<sup>2</sup>/8</p>", "qL^2/8"),
        ("2&times;10<sup>-3</sup> m", "2×10^(-3) m"),
        ("q<sub>0</sub>L<sup>n+1</sup>", "q_0 L^(n+1)"),
        ('L<span style="vertical-align: super">3</span>', "L^3"),
        ("<p><s>4</s> 5<br>6\n7", "5\n6 7"),
        ("<p>P&lt;x-a&gt; + P<x-b></p>", "P<x-a> + P<x-b>"),
        ('<img data-equation-content="\\frac{qL}{2}">', "\\frac{qL}{2}"),
        ("<p>5<math><mn>2</mn></math></p>", "5 (a picture or formula object)"),
    ],
)
def test_formatting_keeps_its_meaning(typed, meant):
    assert plain_text(typed) == meant


def test_a_spanish_given_name_is_not_lost(table):
    path = table(
        "Apellido(s)|Nombre|Estado|Finalizado|Pregunta 1|Respuesta 1",
        "One|Student|Finalizado|14 de septiembre de 2026 10:12|R_A|12.5",
    )
    assert latest(read(path)) == {ONE: ["12.5"]}


def test_a_classic_question_whose_title_was_edited_is_still_read(tmp_path):
    text = (DATA / "canvas_classic_quiz_student_analysis.csv").read_text("utf-8")
    text = text.replace("7001: Reaction RA (kN)", "beam.R_A").replace("RA = ", "")
    (tmp_path / "report.csv").write_text(text, "utf-8")
    assert latest(read(tmp_path / "report.csv")) == LATEST
