"""A whole course is saved, put back and moved between databases; a release moves into one."""

import json
import shutil
from pathlib import Path
from urllib.parse import urlsplit
from zipfile import ZipFile

import pytest
import sqlalchemy
from alembic import command
from alembic.config import Config

import grader
from grader.database import migrations
from tests.test_formats import FORMATS, SCORES
from tests.web.course.school import RIGHT, STAFF_PASSWORD, School
from tests.web.visitors import Campus, Visitor, text_of


def signed_in(school):
    staff = Visitor(school.app)
    staff.post("/instructor/sign-in", username="teacher", password=STAFF_PASSWORD)
    assert "Gradebook" in staff.get("/instructor/").text
    return staff


def files_of(folder):
    paths = (p for p in folder.rglob("*") if p.suffix in (".yaml", ".jsonl", ".html", ".csv"))
    return {p.relative_to(folder): p.read_bytes() for p in paths if "earlier" not in p.parts}


@pytest.fixture
def busy(folder):
    shutil.copy(folder.parent / "assignment.yaml", folder / "hw3.yaml")
    shutil.copytree(folder.parent / "problems", folder / "problems")
    (answers := folder.parent / "answers.csv").write_text("student,beam.R_B\nbob,18 kN\n")
    grader.grade(folder / "hw2", answers, keep=True)
    return folder


def with_work(school):
    staff = school.instructor()
    school.submit("ann", **RIGHT)
    staff.post("/a/hw2/instructor/override", student="cy", score="4")
    staff.post("/instructor/class/drop", student="cy")
    return staff


@pytest.mark.parametrize("database", ["postgresql"], indirect=True)
def test_a_downloaded_backup_moves_the_course_to_another_database_and_back(
    busy, database, tmp_path
):
    school = School(busy)
    staff = with_work(school)
    assert "being made" in staff.post("/instructor/backup").text
    school.work()
    assert "Download the backup" in staff.get("/instructor/backup").text
    with staff.get("/instructor/backup.zip") as download:
        (saved := tmp_path / "saved.zip").write_bytes(download.data)
    helper = school.assistant(staff)
    assert helper.get("/instructor/backup.zip").status_code == 403
    assert helper.post("/instructor/backup").status_code == 403
    book, links, files = school.gradebook(staff), grader.links(busy), files_of(busy)
    assert [row["score"] for row in book.values()] == ["5", "2.5", "4"]
    for name, place in (("there", database), ("back", None)):
        restored = grader.restore(tmp_path / name, saved, database=place)
        assert (restored.submissions, restored.replaced, restored.notes) == (1, None, ())
        moved = School(tmp_path / name, place)
        assert moved.gradebook(signed_in(moved)) == book
        assert (grader.links(moved.folder, database=place), files_of(moved.folder)) == (
            links,
            files,
        )
        saved = grader.backup(moved.folder, tmp_path / f"{name}.zip", database=place)


def test_a_served_course_is_put_back_and_that_can_be_undone(busy, database, tmp_path):
    school = School(busy, database)
    staff = with_work(school)
    before, files = school.gradebook(staff), files_of(busy)
    saved = grader.backup(busy, tmp_path, database=database)
    (busy / "hw4.yaml").write_text((busy / "hw3.yaml").read_text().replace("secret 2", "secret 4"))
    grader.generate(busy / "hw4.yaml", school.course.folder.roster, busy / "hw4", solutions="none")
    for name in ("hw1", "hw4"):
        school.submit("bob", name, **RIGHT)
    staff.post("/instructor/class/restore", student="cy")
    after = school.gradebook(staff)
    restored = grader.restore(busy, saved, database=database)
    assert "hw4 is not in this backup" in restored.notes[0] and "(1)" in restored.notes[1]
    assert (school.gradebook(staff), files_of(busy)) == (before, files)
    grader.restore(busy, restored.replaced, database=database)
    assert school.gradebook(staff) == after and after["bob"]["score"] == "12.5"


def test_a_backup_of_something_else_or_one_that_leads_out_is_refused(school, tmp_path):
    whole = grader.backup(school.folder, tmp_path / "whole.zip")
    one = grader.backup(school.folder / "hw1", tmp_path / "one.zip")
    (other := tmp_path / "other").mkdir()
    grader.links(other)
    cases = [
        (school.folder, one, "Name a subfolder"),
        (school.folder / "hw1", whole, "is of a course"),
        (other, whole, "another course"),
        (school.folder, school.course.folder.database, "from a zip"),
    ]
    for number, name in enumerate(("../out.yaml", "/out.yaml", "hw1/../../out.yaml", "run.sh")):
        with ZipFile(shutil.copy(whole, tmp_path / f"{number}.zip"), "a") as archive:
            archive.writestr(name, "")
        cases.append((tmp_path / "new", archive.filename, "is no part of"))
    for folder, file, said in cases:
        with pytest.raises(grader.InputError, match=said):
            grader.restore(folder, file)
    assert not (tmp_path / "new").exists()


def test_a_release_of_the_first_format_moves_into_a_running_course_whole(folder, database):
    school, stored = School(folder, database), FORMATS / "1"
    staff, release = school.instructor(), shutil.copytree(stored / "release", folder / "old")
    assert "old cannot be served" in text_of(staff.get("/instructor/"))
    grader.restore(release, release / "instructor" / "web.sqlite", database=database)
    grader.grade(release, stored / "hand-ins", keep=True, database=database)
    links = json.loads((stored / "links.json").read_text())
    book = school.gradebook(staff)
    assert [float(book[student]["old"]) for student in links] == SCORES["1"]
    assert grader.links(release, database=database) == links
    page = Visitor(school.app).get(urlsplit(links["003"]).path)
    assert 'value="29 kN"' in page.text and "Your mark: 5 out of 24" in text_of(page)
    assert "Override set on 20" in text_of(staff.get("/a/old/instructor/student?student=003"))


@pytest.mark.parametrize("database", ["sqlite"], indirect=True)
def test_decisions_without_submissions_are_not_left_behind(room, folder, database):
    alone = Campus(room)
    alone.instructor().post("/instructor/override", student="cy", score="4")
    alone.store.close()
    shutil.move(room.release, folder / "hw4")
    assert "decisions" in School(folder, database).course.faults()["hw4"]


def test_a_database_of_the_first_format_is_migrated_where_it_stands(
    tmp_path, database, monkeypatch
):
    monkeypatch.delenv("BEAMGRADER_DATABASE", raising=False)
    stored = shutil.copytree(FORMATS / "1", tmp_path / "stored")
    file = (stored / "release" / "instructor" / "web.sqlite").rename(tmp_path / "first.sqlite")
    source = sqlalchemy.create_engine(f"sqlite:///{file}")
    target = sqlalchemy.create_engine(database.replace("postgresql:", "postgresql+psycopg:"))
    config, tables = Config(), sqlalchemy.MetaData()
    config.set_main_option("script_location", str(Path(migrations.__file__).parent))
    tables.reflect(source, only=lambda name, _: name != "alembic_version")
    with source.connect() as old, target.begin() as new:
        config.attributes["connection"] = new
        command.upgrade(config, "1")
        for table in tables.sorted_tables:
            new.execute(table.insert(), [row._asdict() for row in old.execute(table.select())])
    source.dispose()
    target.dispose()
    graded = grader.grade(stored / "release", stored / "hand-ins", database=database)
    assert [float(student.score) for student in graded.students] == SCORES["1"]
    links = json.loads((stored / "links.json").read_text())
    assert grader.links(stored / "release", database=database) == links
