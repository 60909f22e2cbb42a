"""An extension for a student who has had their key, and the fresh variant that it calls for."""

import re

import pytest

import grader
from grader.cli import main
from grader.resources import data_folder
from tests import notebooks
from tests.classroom import write_csv
from tests.web.visitors import PASSWORD, Campus, beam_file, text_of

BEAM = "propped-uniform"
PAST = {"due": "2020-03-01 12:00", "time_zone": "UTC", "reveal": "answers"}


@pytest.fixture
def course(room, monkeypatch):
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    monkeypatch.delenv("BEAMGRADER_DATABASE", raising=False)
    room.set([BEAM], **PAST).enrol(["ann", "bob", "cy"]).generate(solutions="none")
    return room


def set_overrides(course, text):
    course.policy.with_name("overrides.yaml").write_text(text, "utf-8")


def key_of(course, student="ann"):
    return [row for row in course.key() if row.student == student]


def filled_form(course, name):
    text = (course.release / "students" / "ann.txt").read_text("utf-8")
    for row in key_of(course):
        text = text.replace(f"\n{row.part} = ", f"\n{row.part} = {row.answer}")
    (course.folder / name).write_text(text, "utf-8")
    return course.folder / name


def outcome(course, *hand_ins):
    graded = grader.grade(course.release, hand_ins)
    codes = {notice.code for notice in graded.notices if notice.student == "ann"}
    return graded.students[0].score, codes - {"missing", "unknown-time"}


def test_an_extension_in_the_file_warns_only_of_those_who_were_sent_a_key(course):
    rows = [("ann", BEAM, "R_B", "1 N"), ("cy", BEAM, "R_B", "1 N")]
    course.grade(rows)
    set_overrides(course, "extensions: {ann: 2099-01-01, bob: 2099-01-01}")
    course.grade(rows)
    assert [n.student for n in course.graded.notices if n.code == "key-seen"] == ["ann"]
    (note,) = course.generate().notes
    assert "--fresh ann" in note
    (note,) = course.generate(fresh="ann").notes
    assert "ann has a fresh variant" in note
    course.grade(rows)
    assert not any(notice.code == "key-seen" for notice in course.graded.notices)


def test_marks_without_feedback_send_no_key(course):
    grader.grade(course.release, filled_form(course, "a.txt"), course.out, feedback=False)
    set_overrides(course, "extensions: {ann: 2099-01-01}")
    assert course.generate().notes == ()


def test_a_fresh_variant_moves_nobody_else_and_stays(course):
    def others():
        paths = (course.release / "students").glob("[bc]*")
        return key_of(course, "bob"), key_of(course, "cy"), {p: p.read_bytes() for p in paths}

    old, before = key_of(course), others()
    paths = (course.assignment, "--roster", course.roster, "--out", course.release)
    assert main(["generate", *map(str, paths), "--fresh", "ann"]) == 0
    new = key_of(course)
    assert others() == before
    assert not set(old) & set(new)
    # A propped cantilever under a uniform load has R_B = 3qL/8.
    sheet = (course.release / "students" / "ann.txt").read_text("utf-8")
    statement = re.sub(
        r"<[^>]*>", "", (course.release / "students" / "ann.html").read_text("utf-8")
    )
    load, span = (float(re.search(rf"{name}=([\d.]+)", statement)[1]) for name in "qL")
    assert float(new[0].answer.removesuffix(" kN")) == pytest.approx(3 * load * span / 8, rel=1e-5)
    assert re.search(r"Release ID: \w{8}-\d+\n", sheet)
    course.enrol(["ann", "bob", "cy", "di"]).generate(force=True)
    assert key_of(course) == new
    course.generate(fresh=["ann"])
    assert not {*old, *new} & set(key_of(course))


def test_a_harmless_edit_of_a_problem_leaves_the_fresh_variant(room):
    text = next(data_folder("problems").rglob(f"{BEAM}.yaml")).read_text("utf-8")
    room.write_problem("mine", text)
    room.set(["mine"]).enrol(["ann"]).generate(solutions="none")
    room.generate(fresh="ann")
    fresh = room.key()
    room.write_problem("mine", re.sub(r"(?m)^title: .*$", "title: Renamed", text))
    room.generate(force=True)
    assert room.key() == fresh


def test_old_answers_are_never_marked_against_the_fresh_variant(course):
    course.generate(formats=["ipynb"])
    old_form, old_book = filled_form(course, "old.txt"), course.folder / "old.ipynb"
    notebooks.save(notebooks.typed(course, "ann", course.key()), old_book)
    old_table = write_csv(course.folder / "old.csv", grader.KeyRow._fields, key_of(course))
    assert [outcome(course, path)[0] for path in (old_form, old_book, old_table)] == [10] * 3
    course.generate(fresh="ann")
    new_form, new_book = filled_form(course, "new.txt"), course.folder / "new.ipynb"
    notebooks.save(notebooks.typed(course, "ann", course.key()), new_book)
    for old in (old_form, old_book, old_table):
        assert outcome(course, old) == (0, {"replaced-variant"})
        assert outcome(course, new_form, old) == (10, {"replaced-variant"})
    assert outcome(course, new_book) == (10, set())
    assert outcome(course, course.release / "instructor" / "key.csv") == (10, {"variant-unknown"})
    grader.grade(course.release, old_form, course.out)
    assert "variant that has been replaced" in course.feedback("ann")


def test_changes_name_the_fresh_variant_once(course):
    others = write_csv(course.folder / "bob.csv", grader.KeyRow._fields, key_of(course, "bob"))

    def reasons(*hand_ins):
        changes = grader.grade(course.release, [others, *hand_ins], course.out).changes
        return {change.reason for change in changes or ()}

    old_form = filled_form(course, "old.txt")
    reasons(old_form)
    course.generate(fresh="ann")
    assert reasons(old_form) == {"a fresh variant replaced the one that was marked"}
    assert reasons(filled_form(course, "new.txt")) == {"the answer is new"}


def responses(course, *rows):
    header = ("Timestamp", "Student ID", f"{BEAM}.R_B", f"{BEAM}.R_A")
    return write_csv(course.folder / "responses.csv", header, rows)


def test_dated_answers_go_by_their_time(course):
    course.generate(fresh="ann")
    prop, wall = (row.answer for row in key_of(course)[:2])
    early, late = ("1/14/2020 10:00:00", "ann", prop, wall), ("1/14/2098 10:00:00", "ann", prop, "")
    score, codes = outcome(course, responses(course, early, late))
    assert (score * 6, codes) == (10, {"replaced-variant", "late"})


def test_work_that_follows_the_key_is_pointed_out(course):
    course.grade([("ann", BEAM, "R_B", "1 N")])
    for year, is_after in ((2020, False), (2098, True)):
        _, codes = outcome(course, responses(course, (f"1/14/{year} 10:00:00", "ann", "1 N", "")))
        assert ("after-key" in codes) == is_after


def test_an_undated_file_that_changes_answers_after_the_web_key_is_pointed_out(course, capsys):
    campus, key = Campus(course), key_of(course)
    campus.set_policy("reveal: answers\nweb: {max_attempts: 1}")
    campus.student().submit(BEAM, **{row.part: "1 N" for row in key})
    for _ in range(2):  # The second run comes after bob's key was written into his feedback.
        course.grade([*key, *key_of(course, "bob")])
        assert [n.student for n in course.graded.notices if n.code == "after-key"] == ["ann"]
    table = course.folder / "answers.csv"
    assert main(["grade", str(course.release), str(table), "--out", str(course.out)]) == 0
    assert "1 student handed in answers after the key" in capsys.readouterr().out
    course.grade([row._replace(answer="1  N") for row in key])
    assert "after-key" not in {notice.code for notice in course.graded.notices}


@pytest.mark.parametrize(
    ("student", "overrides", "said"),
    [
        ("anne", "marks: []", "not a student's id"),
        ("ann", f"marks: [{{student: ann, problem: {BEAM}, part: R_B, score: 1}}]", "Withdraw"),
        ("ann", "marks: [{student: ann, score: 9}]", "the total"),
    ],
)
def test_a_refusal_changes_nothing(course, student, overrides, said):
    before = course.key()
    set_overrides(course, overrides)
    with pytest.raises(grader.InputError, match=said):
        course.generate(fresh=["bob", student])
    assert course.key() == before


def test_keys_that_cannot_change_are_named_or_refused(room):
    room.write_problem("beam", beam_file())
    room.set(["beam"]).enrol(["ann"]).generate(solutions="none")
    with pytest.raises(grader.InputError, match="no other variant"):
        room.generate(fresh="ann")
    (note,) = room.set(["beam", {"id": BEAM, "form": "symbolic"}]).generate(fresh="ann").notes
    assert "still answers beam.R_B, beam.R_A" in note
    assert BEAM not in note


def test_on_the_web_an_extension_warns_and_offers_a_fresh_variant(course):
    campus, old, before = Campus(course), key_of(course), key_of(course, "bob")
    instructor, ann = campus.instructor(), campus.student()
    policy = course.policy.read_text("utf-8")
    campus.set_policy(policy.replace("2020-03-01", "2098-01-01"))
    ann.submit(BEAM, R_B=old[0].answer, R_A="1 N")
    campus.set_policy("reveal: answers\nweb: {max_attempts: 1}")
    ann.submit(BEAM, **{row.part: "1 N" for row in old[2:]})
    campus.set_policy(policy)
    assert "you will be offered" in instructor.get("/instructor/student?student=ann").text
    for student in ("bob", "ann"):
        page = instructor.post("/instructor/extend", student=student, due="2099-01-01T12:00")
        assert ("Give a fresh variant" in page.text) == (student == "ann")
    assert "before their deadline was extended" in instructor.get("/instructor/").text
    assert "--fresh ann" in course.generate().notes[0]

    instructor.post("/instructor/fresh-variant", student="ann", draw="0")
    new = key_of(course)
    page = instructor.post("/instructor/fresh-variant", student="ann", draw="0")
    assert (key_of(course), key_of(course, "bob")) == (new, before)
    assert "Give a fresh variant" not in page.text
    assert old[0].answer in text_of(page).partition("changed or replaced variants")[2]
    assert new[0].answer in (course.release / "instructor" / "key.csv").read_text("utf-8")

    assert ann.post(f"/submit/{BEAM}", **{"answer.R_B": old[0].answer}).status_code == 403
    page = ann.get("/")
    assert "Your mark: 0 out of 10" in text_of(page)
    assert old[0].answer not in page.text
    assert "Your mark: 10 out of" in ann.submit(BEAM, **{row.part: row.answer for row in new})
    assert outcome(course) == (10, {"replaced-variant"})
