import unicodedata
import zipfile
from datetime import datetime, timezone

import pytest

from grader.errors import InputError
from grader.handins import containers
from grader.handins.download_records import Receipt
from grader.tables.table_reader import MAX_BYTES
from tests.lms.six_students import (
    DATA,
    FIVE,
    FOUR,
    LATEST,
    ONE,
    SIX,
    THREE,
    TWO,
    codes,
    expected,
    form,
    latest,
    read,
    write_folder,
    write_zip,
)

WORKSHEET = DATA / "moodle_grading_worksheet.csv"
SIGNS = {
    ONE: ("onestudent", "student one", "_sone_"),
    TWO: ("deux",),
    THREE: ("three",),
    FOUR: ("four",),
    FIVE: ("五", "_xwu_"),
    SIX: ("six",),
}
LISTINGS = sorted(path.name for path in DATA.glob("*_submissions_zip*.txt"))
ROSTERS = {
    "canvas": "canvas_gradebook.csv",
    "moodle": "moodle_grading_worksheet.csv",
    "blackboard": "blackboard_gradebook.csv",
    "brightspace": "brightspace_grades.csv",
}
STOCK = "There is no student submission text data for this assignment."
TYPED = "<p>RA = 15.5&nbsp;kN</p>\n\n<p>Mmax = -21.75 kN*m</p>"


def content(name, students):
    student = next((s for s, signs in SIGNS.items() if any(x in name.lower() for x in signs)), None)
    if name.endswith("onlinetext.html"):
        page = (DATA / "moodle_onlinetext.html").read_bytes()
        return page if student == FOUR else "<!DOCTYPE html><html><body></body></html>"
    if name.endswith("_text.html"):
        return (DATA / "canvas_text_entry.html").read_bytes()
    if name.endswith("-05.txt"):
        username = name.removeprefix("HW_1_").partition("_attempt")[0]
        receipt = (DATA / "blackboard_receipt.txt").read_text("utf-8")
        receipt = receipt.replace("Student One (sone)", f"{students[student]} ({username})")
        return receipt.replace(STOCK, TYPED) if student == FOUR else receipt
    if name.endswith(".pdf") or student is None:
        return "%PDF-1.7"
    return form(student, "10" if "09-12-05" in name or " 912 AM" in name else None)


def files_of(listing):
    students = {student.id: student.name for student in expected().students}
    names = (DATA / listing).read_text("utf-8").splitlines()
    return {name: content(name, students) for name in names}


def as_a_mac_zips_it(path, files):
    litter = {f"__MACOSX/HW 1/._{n}": "x" for n in range(3)} | {"HW 1/.DS_Store": "x"}
    wrapped = {unicodedata.normalize("NFD", f"HW 1/{name}"): file for name, file in files.items()}
    return without_flag(path, wrapped | litter, "utf-8")


def without_flag(path, files, encoding):
    """Python flags every name beyond ASCII, so stand-ins of the same length are swapped out."""
    names = {
        f"{n:02}".ljust(len(x := name.encode(encoding)), "@"): x for n, name in enumerate(files)
    }
    data = write_zip(path, dict(zip(names, files.values(), strict=True))).read_bytes()
    for stand_in, name in names.items():
        data = data.replace(stand_in.encode(), name)
    path.write_bytes(data)
    return path


@pytest.mark.parametrize("pack", [write_zip, write_folder, as_a_mac_zips_it])
@pytest.mark.parametrize("listing", LISTINGS)
def test_every_listing_yields_the_six(tmp_path, listing, pack):
    system, files = listing.partition("_")[0], files_of(listing)
    collected = read(pack(tmp_path / "download", files), of=expected(ROSTERS[system]))
    assert latest(collected) == LATEST
    assert set(codes(collected)) <= {"extra-file"}
    assert {receipt.system for receipt in collected.receipts} == {system}
    entries = {unicodedata.normalize("NFC", receipt.entry) for receipt in collected.receipts}
    assert entries == {name for name in files if "studenttest" not in name} - {"index.html"}


@pytest.mark.parametrize("roster", ["moodle_participants.csv", "canvas_gradebook.csv"])
@pytest.mark.parametrize("listing", LISTINGS)
def test_another_systems_class_list_serves_through_names(tmp_path, listing, roster):
    collected = read(write_zip(tmp_path / "a.zip", files_of(listing)), of=expected(roster))
    assert latest(collected) == LATEST
    by_key = roster.startswith("canvas") and listing.startswith(("canvas", "blackboard"))
    assert ("student-from-name" in codes(collected)) == (not by_key and "bright" not in listing)


def test_names_in_the_old_code_page(tmp_path):
    files = {"Étudiant Deuxième_5_assignsubmission_file/a.txt": form(TWO)}
    collected = read(without_flag(tmp_path / "a.zip", files, "cp437"))
    assert collected.receipts == (Receipt("moodle", TWO, *files),)


def test_lateness_and_resubmissions(tmp_path):
    def hand_ins(system):
        return read(
            write_zip(tmp_path / "a.zip", files_of(f"{system}_submissions_zip.txt"))
        ).hand_ins

    assert [hand_in.student for hand_in in hand_ins("canvas") if hand_in.late] == [TWO, SIX]
    first, second, *_ = hand_ins("blackboard")
    assert (first.answers["beam", "R_A"], second.answers["beam", "R_A"]) == ("10", "12.5")
    assert second.submitted == datetime(2026, 9, 14, 10, 12, 5, tzinfo=timezone.utc)
    times = [f"{hand_in.submitted:%H%M}" for hand_in in hand_ins("brightspace")]
    assert times == ["0912", "1012", "1112", "1212", "1312", "1412", "1512"]


def test_corrections_overlay_every_attempt(tmp_path):
    (fix := tmp_path / "fix.csv").write_text(f"student,beam.M_max\n{ONE},7\n")
    archive = write_zip(tmp_path / "a.zip", files_of("blackboard_submissions_zip.txt"))
    hand_ins = [
        hand_in for hand_in in read(archive, archive, fix).hand_ins if hand_in.student == ONE
    ]
    assert [list(hand_in.answers.values()) for hand_in in hand_ins] == [["10", "7"], ["12.5", "7"]]
    assert all(hand_in.submitted for hand_in in hand_ins)


TABLE = f"student,beam.R_A,submitted\n{ONE},1,2020-01-01 10:00\n{TWO},2,2020-01-01 10:00\n"
OWN = {"onestudent_5101_881_a.txt": form(ONE)}
THEIRS = "deuxiemeetudiant_5102_882_"
INSIDE = {
    "a friend's form": ({f"{THEIRS}a.txt": form(ONE, "1")}, {}, ["student-mismatch"]),
    "a table of both": ({f"{THEIRS}a.csv": TABLE}, {TWO: ["2"]}, ["student-mismatch"]),
    "a table of nobody": ({f"{THEIRS}a.csv": "problem,part,answer\nbeam,RA,2"}, {TWO: ["2"]}, []),
    "bare lines": ({f"{THEIRS}a.txt": "RA = 2\nmmax = 3"}, {TWO: ["2", "3"]}, []),
    "rough work": (
        {f"{THEIRS}a.txt": form(TWO), f"{THEIRS}b.txt": "RA = 2"},
        {TWO: LATEST[TWO]},
        ["extra-file"],
    ),
    "named like Moodle's": (
        {f"{THEIRS}Student One_4_assignsubmission_file_a.txt": form(ONE, "1")},
        {},
        ["student-mismatch"],
    ),
    "named like Blackboard's": (
        {f"{THEIRS}sone_attempt_2030-01-01-10-00-00_a.txt": form(ONE, "1")},
        {},
        ["student-mismatch"],
    ),
    "a namesake outside the class": (
        {"onestudent_7777_882_a.txt": form(ONE, "1")},
        {},
        ["unknown-student"],
    ),
    "anonymous": ({"anon_a1B2c_882_a.txt": form(TWO)}, {}, ["no-student"]),
    "a quiz's upload": ({"x_y5102_question_71_882_a.txt": form(TWO)}, {TWO: LATEST[TWO]}, []),
    "a link": ({"x_5102_link.html": "<h1>HW</h1><a>Here</a>"}, {}, ["no-answers"]),
}


@pytest.mark.parametrize("case", INSIDE)
def test_a_submission_answers_only_for_its_sender(tmp_path, case):
    files, answers, notices = INSIDE[case]
    collected = read(write_zip(tmp_path / "a.zip", OWN | files))
    assert (latest(collected), codes(collected)) == ({ONE: LATEST[ONE]} | answers, notices)
    assert not any(hand_in.submitted for hand_in in collected.hand_ins)


@pytest.mark.parametrize(
    ("inside", "marked"),
    [((ONE, TWO), [ONE, TWO]), ((ONE, ONE), []), ((ONE, THREE), [ONE])],
    ids=["their own", "one form twice", "a third student's"],
)
def test_the_id_inside_settles_namesakes(tmp_path, inside, marked):
    files = {
        f"{n}-46001 - Student One - Sep 14, 2026 9:47 PM/a.txt": form(student)
        for n, student in enumerate(inside)
    }
    collected = read(
        write_zip(tmp_path / "a.zip", files), of=expected(edeux={"name": "Student One"})
    )
    assert latest(collected) == {student: LATEST[student] for student in marked}


NAMESAKES = {
    "Student One_4_assignsubmission_file/a.txt": "RA = 4",
    "Student One_5_assignsubmission_file/a.txt": "RA = 5",
}


@pytest.mark.parametrize("given", ["list", "path", "not"])
def test_a_worksheet_settles_namesakes(tmp_path, given):
    text = WORKSHEET.read_text("utf-8").replace("Étudiant Deuxième", "Student One")
    (sheet := tmp_path / "sheet.csv").write_text(
        text.replace("RA = 15.5 kN", "").replace("Mmax", "")
    )
    paths = [write_zip(tmp_path / "a.zip", NAMESAKES), *[sheet] * (given == "path")]
    namesakes = expected(edeux={"name": "Student One"})
    collected = read(*paths, of=namesakes, lists=[sheet] * (given == "list"))
    assert latest(collected) == ({} if given == "not" else {ONE: ["4"], TWO: ["5"]})
    times = {hand_in.submitted for hand_in in collected.hand_ins} - {None}
    assert times == ({datetime(2026, 9, 14, 10, 12)} if given != "not" else set())


def test_another_assignments_participant_numbers_are_not_believed(tmp_path):
    files = {"Student One_5_assignsubmission_file/a.txt": "RA = 1"}
    collected = read(write_zip(tmp_path / "a.zip", files), of=expected(WORKSHEET.name))
    assert (latest(collected), codes(collected)) == ({ONE: ["1"]}, ["student-from-name"])


def test_the_zips_typed_text_outranks_the_worksheets_and_drafts_do_not_count(tmp_path):
    text = WORKSHEET.read_text("utf-8").replace("Submitted for grading", "Draft (not submitted)", 1)
    files = {
        "Student OFour_1_assignsubmission_onlinetext/onlinetext.html": "<p>RA = L<sup>2</sup></p>",
        "Student One_4_assignsubmission_file/a.txt": form(ONE),
    }
    write_zip(write_folder(tmp_path, {"sheet.csv": text}) / "z.zip", files)
    collected = read(tmp_path)
    assert (latest(collected), codes(collected)) == ({FOUR: ["L^2"]}, ["unfinished"])


def test_a_gradebook_supplies_canvas_ids(tmp_path):
    archive = write_zip(tmp_path / "a.zip", {"newname_5101_881_a.txt": "RA = 1"})
    moodle = expected("moodle_participants.csv")
    assert codes(read(archive, of=moodle)) == ["unknown-student"]
    assert latest(read(archive, of=moodle, lists=[DATA / "canvas_gradebook.csv"])) == {ONE: ["1"]}


def test_a_username_is_not_taken_for_the_end_of_another(tmp_path):
    names = [
        "HW_1_s_six_attempt_2026-09-14-15-12-05_a.txt",
        "HW_1_xwu_attempt_2026-09-14-15-12-05_a.txt",
    ]
    archive = write_zip(tmp_path / "a.zip", dict.fromkeys(names, "RA = 1"))
    assert list(latest(read(archive, of=expected(sone={"username": "six"})))) == [FIVE, SIX]


def test_a_plain_zip_of_forms(tmp_path):
    files = {"hw_1_2_a.txt": form(ONE), "b/hw_2026_10_14_a.txt": form(TWO), f"{SIX}.txt": form(ONE)}
    collected = read(write_zip(tmp_path / "a.zip", files))
    assert latest(collected) == {ONE: LATEST[ONE], TWO: LATEST[TWO]}
    assert (codes(collected), collected.receipts) == (["student-mismatch"], ())


@pytest.mark.parametrize("name", ["../a.txt", "/a.txt", "b/../../a.txt", "C:\\a.txt", "..\\a.txt"])
def test_an_escaping_path_refuses_the_zip(tmp_path, name):
    archive = write_zip(tmp_path / "a.zip", OWN | {name: "x"})
    with pytest.raises(InputError, match="leads out"):
        read(archive)
    collected = read(write_folder(tmp_path, {"two.txt": form(TWO)}))
    assert (list(latest(collected)), codes(collected)) == ([TWO], ["unreadable-file"])


def test_too_many_entries_or_too_much_content_refuses_the_zip(tmp_path, monkeypatch):
    archive = write_zip(tmp_path / "a.zip", {f"{n}.txt": bytes(900_000) for n in range(30)})
    with pytest.raises(InputError, match="times its size"):
        read(archive)
    monkeypatch.setattr(containers, "MAX_ENTRIES", 29)
    with pytest.raises(InputError, match="29 entries"):
        read(archive)


DAMAGE = {
    "checksum": {"CRC": 1},
    "password": {"flag_bits": 1},
    "enormous": {"file_size": MAX_BYTES + 1},
    "ratio": {"file_size": 5_000_000},
    "longer than declared": {"file_size": 10},
    "method": {"compress_type": zipfile.ZIP_BZIP2},
    "link": {"external_attr": 0o120777 << 16},
    "nested": {},
}


@pytest.mark.parametrize("case", DAMAGE)
def test_a_bad_entry_costs_only_its_own_student(tmp_path, case):
    inner = write_zip(tmp_path / "inner.zip", {"a.txt": form(TWO)}).read_bytes()
    with zipfile.ZipFile(write_zip(tmp_path / "a.zip", OWN), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(f"{THEIRS}a.txt", inner if case == "nested" else form(TWO))
        for field, value in DAMAGE[case].items():
            setattr(archive.infolist()[-1], field, value)
    collected = read(tmp_path / "a.zip")
    assert latest(collected) == {ONE: LATEST[ONE]}
    assert [(notice.code, notice.student) for notice in collected.notices] == [
        ("unreadable-file", TWO)
    ]
