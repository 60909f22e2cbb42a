"""No command reads another database in place of the one that holds the work."""

import shutil
from contextlib import closing

import pytest
import sqlalchemy

import grader
from grader.cli import main
from grader.database.store import Store
from tests.classroom import write_csv
from tests.web.visitors import Campus, Visitor


def submit_to(room, database):
    campus = Campus(room, database)
    with closing(campus.store):
        assert "Your receipt is" in campus.student().submit(R_B="18 kN")


def right_answers(graded):
    return [m.answer for marks in graded.students for m in marks.marks if m.verdict == "correct"]


def test_commands_are_refused_without_the_database(room, database, capsys, monkeypatch):
    submit_to(room, database)
    table = write_csv(room.folder / "a.csv", grader.KeyRow._fields, [("bob", "beam", "R_B", "1")])
    for command in (
        ["grade", room.release, table, "--out", room.out],
        ["links", room.release],
        ["serve", room.release, "--port", "0"],
        ["export", room.release, "--to", "gradescope", "--out", room.folder / "a.zip"],
        ["generate", room.assignment, "--roster", room.roster, "--out", room.release, "--fresh=cy"],
    ):
        assert main(list(map(str, command))) == 2
        printed = capsys.readouterr()
        assert printed.out == ""
        assert "--database" in printed.err
        assert sqlalchemy.make_url(database).database in printed.err
    assert not room.out.exists()
    assert not room.policy.with_name("web.sqlite").exists()
    assert [s.id for s in room.enrol(["ann", "bob", "cy", "di"]).generate().added] == ["di"]
    monkeypatch.setenv("BEAMGRADER_DATABASE", database)
    graded = grader.grade(room.release)
    assert right_answers(graded) == ["18 kN"]
    assert "other-database" not in [notice.code for notice in graded.notices]


@pytest.mark.parametrize("database", ["postgresql"], indirect=True)
def test_the_password_is_neither_stored_nor_shown(room, database):
    url = sqlalchemy.make_url(database)
    password = url.password or "sesame"
    url = url.set(password=password).update_query_dict({"password": password})
    submit_to(room, url.render_as_string(hide_password=False))
    assert password not in room.policy.with_name("database.json").read_text()
    with pytest.raises(grader.InputError, match="cannot be opened") as refusal:
        Store(url.set(database="absent").render_as_string(hide_password=False), "release")
    assert password not in str(refusal.value)


def test_another_database_is_refused(room, database, tmp_path):
    submit_to(room, database)
    Store(other := tmp_path / "other.sqlite", "another release").close()
    for command in (grader.grade, grader.links):
        with pytest.raises(grader.InputError, match="does not hold the release's web work"):
            command(room.release, database=str(other))
        with pytest.raises(grader.InputError, match="no such database"):
            command(room.release, database=f"sqlite:///{tmp_path / 'mistyped.sqlite'}")
    assert not (tmp_path / "mistyped.sqlite").exists()


def test_work_in_the_releases_own_file_is_not_passed_over(room, database):
    submit_to(room, None)
    Store(database, "another release").close()
    for command in (grader.grade, grader.links):
        with pytest.raises(grader.InputError, match=r"which are in .*web\.sqlite"):
            command(room.release, database=database)
    assert right_answers(grader.grade(room.release)) == ["18 kN"]


def test_links_printed_before_the_database_was_chosen_work(room, database):
    link = grader.links(room.release)["ann"]
    campus = Campus(room, database)
    with closing(campus.store):
        assert Visitor(campus.app).get(link).status_code == 200


def test_a_copy_is_read_with_a_notice(room, tmp_path):
    first, copy = str(tmp_path / "first.sqlite"), str(tmp_path / "copy.sqlite")
    submit_to(room, first)
    shutil.copy(first, copy)
    graded = grader.grade(room.release, database=copy)
    assert right_answers(graded) == ["18 kN"]
    (notice,) = (notice for notice in graded.notices if notice.code == "other-database")
    assert f"last served from {first}" in notice.message


@pytest.mark.parametrize(
    ("text", "cause"), [("", "damaged"), ("[]", "damaged"), ('{"version": 2}', "newer")]
)
def test_a_record_that_cannot_be_read_is_not_ignored(room, text, cause):
    room.policy.with_name("database.json").write_text(text)
    with pytest.raises(grader.InputError, match=cause):
        grader.links(room.release)
