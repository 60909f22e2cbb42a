"""Lateness from downloads in any language. Work of 17 February, 10:00 is three days late."""

import pytest

from tests.classroom import read_csv
from tests.lms.dated_course import DatedCourse, sample

ROSTER = """id,name,email,username
1001,Student One,one@example.edu,sone
1002,Student Two,two@example.edu,stwo
"""
ENGLISH = (
    "Identifier,Full name,Email address,Status,Grade,Maximum grade,Grade can be changed,"
    "Last modified (submission),Last modified (grade),Feedback comments"
)
DUTCH = (
    "Identificatie,Volledige naam,E-mailadres,Status,Cijfer,Maximumcijfer,Cijfer kan gewijzigd "
    "worden,Laatst gewijzigd (inzending),Laatst gewijzigd (cijfer),Feedback commentaar"
)
CATALAN = (
    "Identificador,Nom complet,Adreça electrònica,Estat,Qualificació,Qualificació màxima,"
    "Es pot canviar,Darrera modificació (tramesa),Darrera modificació (qualificació),Comentaris"
)
UNTITLED = "Aa,Bb,Cc,Dd,Ee,Ff,Gg,Hh,Ii,Jj"
SUBMITTED = "Submitted for grading"


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    return DatedCourse.made(tmp_path_factory.mktemp("dated"), ROSTER)


@pytest.fixture
def room(made, tmp_path):
    return made.copied(tmp_path)


def worksheet(status, time, header=ENGLISH, word="Participant"):
    return (
        f'{header}\n{word} 71,Student One,one@example.edu,"{status}",,10.00,Yes,"{time}",-,\n'
        f"{word} 72,Student Two,two@example.edu,{status.split(' - ')[0]},,10.00,Yes,"
        "2027-02-13 10:00,-,\n"
    )


def folders(room):
    return {
        "Student One_71_assignsubmission_file/1001.txt": room.form("1001"),
        "Student Two_72_assignsubmission_file/1002.txt": room.form("1002"),
    }


LATE = {
    "French": sample("worksheet_french.csv"),
    "Spanish": sample("worksheet_spanish.csv"),
    "with long dashes": sample("worksheet_french.csv").replace(" - ", " – "),
    "Dutch": worksheet(
        "Opdracht ingestuurd om te beoordelen - 2 dagen 10 uren laat",
        "woensdag, 17 februari 2027, 10:00",
        DUTCH,
        "Deelnemer",
    ),
    "Catalan": worksheet(
        "S'ha tramès per qualificar - 2 dies 10 hores tard",
        "dimecres, 17 de febrer 2027, 10:00",
        CATALAN,
    ),
    "Russian": worksheet(
        "Отправлено для оценивания - Срок выполнения закончился 2 дн. 10 час. назад",
        "среда, 17 февраля 2027, 10:00",
        UNTITLED,
        "Участник",
    ),
}


@pytest.mark.parametrize("language", LATE)
def test_a_translated_worksheet_dates_the_work(room, language):
    assert room.marks(folders(room), LATE[language]) == {"1001": 7, "1002": 10}
    assert room.codes() == {"late"}
    assert [list(row.values())[4] for row in read_csv(room.out / "upload.csv")] == ["7", "10"]


def test_a_language_with_no_known_word_is_read_by_position(room):
    sheet = worksheet("Cyflwynwyd - 2 ddiwrnod 10 awr", "17 Chwefror 2027, 10:00", UNTITLED, "Un")
    assert room.marks(folders(room), sheet) == {"1001": 7, "1002": 10}
    assert room.codes() == {"late", "unknown-status"}


def test_translated_drafts_and_work_after_closing_are_not_marked(room):
    draft = LATE["French"].replace("Remis pour évaluation - ", "Brouillon (non remis) - ")
    assert room.marks(folders(room), draft) == {"1002": 10}
    assert room.noticed("unfinished") == ["1001"]
    room.set_policy(closes="2027-02-16 23:59")
    assert room.marks(folders(room), LATE["Spanish"]) == {"1002": 10}
    assert room.noticed("closed") == ["1001"]


@pytest.mark.parametrize(
    ("sheet", "untimed"),
    [(None, ["1001", "1002"]), (worksheet(SUBMITTED, "17 Blorp 2027, 10:00"), ["1001"])],
)
def test_unknown_times_are_counted_in_the_summary(room, capsys, sheet, untimed):
    assert room.marks(folders(room), sheet) == {"1001": 10, "1002": 10}
    assert list(filter(None, room.noticed("unknown-time"))) == untimed
    lines = capsys.readouterr().out.splitlines()
    assert [line.split()[0] for line in lines if "no readable time" in line] == [str(len(untimed))]


def test_without_a_deadline_no_time_is_missed(room):
    room.set_policy(due=None, late=None)
    room.marks(folders(room))
    assert room.noticed("unknown-time") == []


FRENCH_EXTENSION = LATE["French"].replace(
    "Remis pour évaluation - En retard de 2 jours 10 heures",
    '"Remis pour évaluation - Prolongation accordée jusqu\'au : vendredi 19 février 2027, 23:59"',
)


@pytest.mark.parametrize(
    ("sheet", "mark"),
    [
        (sample("worksheet_extension.csv"), 10),
        (FRENCH_EXTENSION, 10),
        (
            worksheet(
                f"{SUBMITTED} - 10 hours 1 min late - "
                "Extension granted until: Tuesday, 16 February 2027, 11:59 PM",
                "Wednesday, 17 February 2027, 10:00 AM",
            ),
            9,
        ),
    ],
    ids=["English", "French", "overrun"],
)
def test_the_worksheets_extension_counts(room, sheet, mark):
    assert room.marks(folders(room), sheet)["1001"] == mark
    assert (room.noticed("extension"), room.noticed("lateness-disputed")) == (["1001"], [])


def test_a_students_own_due_date_counts_as_an_extension(room):
    sheet = (
        ENGLISH.replace("Status,", "Status,Allow submissions from,Due date,Cut-off date,")
        + f"\nParticipant 71,Student One,one@example.edu,{SUBMITTED},,19 February 2027 23:59,,"
        ",10.00,Yes,17 February 2027 10:00,-,"
        f"\nParticipant 72,Student Two,two@example.edu,{SUBMITTED} - 10 hours 1 min late,,"
        "14 February 2027 23:59,,,10.00,Yes,15 February 2027 10:00,-,"
    )
    assert room.marks(folders(room), sheet) == {"1001": 10, "1002": 9}
    assert room.noticed("extension") == ["1001"]


@pytest.mark.parametrize(
    "header",
    [
        "Nom,Prénom,Adresse de courriel,État,Commencé le,Terminé,Temps utilisé,Note/10.00,"
        "Question 1,Réponse 1,Réponse correcte 1",
        "Aa,Bb,Cc,Dd,Ee,Ff,Gg,Hh/10.00,Ii 1,Jj 1,Kk 1",
    ],
    ids=["French", "unknown"],
)
def test_a_translated_quiz_report_dates_the_work(room, header):
    report = (
        f"{header}\nOne,Student,one@example.edu,Terminée,14 février 2027 22:00,"
        "17 février 2027 10:00,2 jours,-,prop.R_B,22.5 kN,-\n"
        "Two,Student,two@example.edu,En cours,14 février 2027 22:00,-,-,-,prop.R_B,22.5 kN,-\n"
    )
    assert room.marks({"report.csv": report}) == {"1001": 3.5}
    assert room.noticed("unfinished") == ["1002"]


@pytest.mark.parametrize(
    ("status", "time", "mark"),
    [
        (SUBMITTED, "15 February 2027, 3:00 AM", 10),
        (f"{SUBMITTED} - 20 hours 1 min late", "16 February 2027, 3:00 AM", 9),
        (f"{SUBMITTED} - 2 hours 1 min late", "14 February 2027, 8:00 PM", 10),
        (SUBMITTED, "17 February 2027, 10:00 AM", 7),
    ],
    ids=["only by our clock", "later by our clock", "only by Moodle's", "more than a zone"],
)
def test_lateness_that_moodle_disputes_is_announced(room, capsys, status, time, mark):
    assert room.marks(folders(room), worksheet(status, time)) == {"1001": mark, "1002": 10}
    assert room.noticed("lateness-disputed") == ["1001"]
    assert "disagree on the lateness of 1 hand-in" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("setting", "mark"), [({"lms_time_zone": "Asia/Shanghai"}, 10), ({"lms_lateness": "ignore"}, 9)]
)
def test_the_policy_settles_a_dispute(room, setting, mark):
    room.set_policy(**setting)
    sheet = worksheet(SUBMITTED, "15 February 2027, 3:00 AM")
    assert room.marks(folders(room), sheet)["1001"] == mark
    assert room.noticed("lateness-disputed") == []


@pytest.mark.parametrize(
    "name",
    [
        "1001 - Student One- 17 February 2027 1000 - ",
        "Student One - 17 février 2027 10h00/",
        "Student One - 17 févr. 2027 10 h 00 - ",
        "Student One - 17 februari 2027 1000/",
        "Student One - den 17 februari 2027 10_00 - ",
        "Student One - 17 de febrero de 2027 1000 a. m./",
        "Student One (sone) - Feb 17, 2027 1000 AM - ",
        "Student One - 2027-02-17 1000/",
    ],
)
def test_brightspaces_names(room, name):
    assert room.marks({f"111111-62031 - {name}1001.txt": room.form("1001")}) == {"1001": 7}
    assert room.codes() == {"late"}


def test_a_brightspace_name_with_an_unreadable_time_is_counted(room):
    name = "111111-62031 - Student One - 17 Blorp 2027 1000/a.txt"
    assert room.marks({name: room.form("1001")}) == {"1001": 10}
    assert room.noticed("unknown-time") == ["1001"]


@pytest.mark.parametrize("stamp", ["2027-02-17-10-00-00", "2027-02-16-23-00-00"])
def test_blackboards_receipt_dates_a_file_that_lost_its_prefix(room, stamp):
    files = {
        f"Homework 4_sone_poging_{stamp}.txt": sample("blackboard_receipt_dutch.txt"),
        "opgave20e9.txt": room.form("1001"),
    }
    assert room.marks(files) == {"1001": 7}


def test_an_offset_after_gmt_counts(room):
    # 18:30 in New York is 00:30 in Paris.
    table = (
        "student,Timestamp,prop.R_B,prop.M_A\n"
        "1001,Sun Feb 14 2027 18:30:00 GMT-0500 (EST),22.5 kN,37.5 kN*m\n"
        "1002,Sun Feb 14 2027 17:30:00 GMT-0500 (EST),22.5 kN,37.5 kN*m\n"
    )
    assert room.marks({"a.csv": table}) == {"1001": 9, "1002": 10}
