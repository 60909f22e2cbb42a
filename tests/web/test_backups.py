"""Backing up and restoring, on SQLite and on PostgreSQL."""

import os
import shutil
import sqlite3
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime, timezone
from pathlib import Path
from zipfile import ZipFile

import pytest
import sqlalchemy

import grader
from grader.cli import main
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.course.submissions import Submission
from grader.database.schema import SUBMISSIONS
from grader.database.store import Store
from tests.classroom import Classroom
from tests.web.visitors import Campus, Visitor

FORMATS = Path(__file__).parents[1] / "data" / "formats"
CRASH = """
import os, sys
from pathlib import Path
from tests.classroom import Classroom
from tests.web.visitors import Campus
assert "Your receipt is" in Campus(Classroom(Path(sys.argv[1]))).student("bob").submit(R_B="2 kN")
os._exit(0)
"""


@pytest.fixture
def live(room, database):
    room.policy.write_text("web: {max_attempts: off}")
    campus = Campus(room, database)
    with closing(campus.store):
        yield campus


def answers(release, database=None):
    students = grader.grade(release, database=database).students
    return {(s.student.id, m.part): m.answer for s in students for m in s.marks if m.answer}


def files(release):
    folder = ReleaseFolder(release)
    paths = (*folder.students.iterdir(), folder.release, folder.policy, folder.overrides)
    return {path.name: path.read_bytes() for path in paths}


def backed_up(room):
    """With one submission, and no connection left open."""
    campus = Campus(room)
    with closing(campus.store):
        campus.student().submit(R_B="18 kN")
    return grader.backup(room.release, room.folder / "backup.zip")


def test_a_backup_made_during_submissions_has_every_earlier_one(live, room, database, tmp_path):
    ann, stop, started, sent = live.student(), threading.Event(), threading.Event(), []

    def keep_submitting():
        while not stop.is_set() and len(sent) < 250:
            assert "Your receipt is" in ann.submit(R_B=f"{1000 + len(sent)} N")
            sent.append(f"{1000 + len(sent)} N")
            started.set()

    with ThreadPoolExecutor() as pool:
        running = pool.submit(keep_submitting)
        assert started.wait(120)
        before = len(sent)
        try:
            path = grader.backup(room.release, tmp_path, database=database)
        finally:
            stop.set()
        running.result()
    restored = grader.restore(new := tmp_path / "new", path)
    assert (restored.submissions >= before, restored.replaced, restored.notes) == (True, None, ())
    with closing(Store(ReleaseFolder(new).database, load_release(ReleaseFolder(new)).id)) as store:
        assert [s.answers["R_B"] for s in store.history("ann")] == sent[: restored.submissions]
    assert files(new) == files(room.release)
    assert grader.links(new) == grader.links(room.release, database=database)


def test_a_restore_while_serving_takes_effect_and_can_be_undone(live, room, database, tmp_path):
    ann, leaked = live.student(), live.link("bob")
    ann.submit(R_B="18 kN")
    ann.post("/draft/beam", **{"answer.d": "a draft"})
    path, before = grader.backup(room.release, tmp_path, database=database), files(room.release)
    ann.submit(R_A="30 kN")
    live.instructor().post("/instructor/override", student="ann", comment="See me.")
    live.store.replace_link("bob")
    room.enrol(["ann", "bob", "cy", "di"]).generate(database=database)
    assert "See me." in ann.get("/").text

    restored = grader.restore(room.release, path, database=database)
    assert "no longer count (1)" in restored.notes[0]
    assert files(room.release) == before
    page = ann.get("/").text
    assert ("a draft" in page, "See me." in page, 'value="30 kN"' in page) == (True, False, False)
    assert Visitor(live.app).get(leaked).status_code == 403
    assert "Your receipt is" in ann.submit(R_A="29 kN")
    assert answers(room.release, database) == {("ann", "R_B"): "18 kN", ("ann", "R_A"): "29 kN"}
    with pytest.raises(sqlalchemy.exc.DBAPIError, match="only be added"):
        live.store.write(SUBMISSIONS.delete())

    grader.restore(room.release, restored.replaced, database=database)
    assert answers(room.release, database) == {("ann", "R_B"): "18 kN", ("ann", "R_A"): "30 kN"}
    assert (room.release / "students" / "di.html").exists()


def test_a_submission_begun_before_a_restore_leaves_no_gap(live):
    made = Submission("ann", "beam", {}, (), datetime.now(timezone.utc), "X")
    assert not live.store.submit(made, after=3)
    assert live.store.histories() == {}


@pytest.fixture(scope="module")
def crashed(prepared, tmp_path_factory):
    room = Classroom(shutil.copytree(prepared, tmp_path_factory.mktemp("crashed") / "course"))
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("BEAMGRADER_DATABASE", raising=False)
        backed_up(room)
        with closing(sqlite3.connect(ReleaseFolder(room.release).database)) as source:
            source.execute("VACUUM INTO ?", [str(room.folder / "copy.sqlite")])
        subprocess.run([sys.executable, "-c", CRASH, room.folder], check=True)
    return room.folder


@pytest.mark.parametrize("harm", ["none", "deleted", "garbage", "cut short", "older copy"])
def test_a_restore_over_a_leftover_wal_file(crashed, room, harm):
    shutil.copytree(crashed, room.folder, dirs_exist_ok=True)
    path, file = room.folder / "backup.zip", ReleaseFolder(room.release).database
    log = Path(f"{file}-wal").read_bytes()
    assert b"2 kN" in log
    contents = {
        "garbage": b"not a database" * 999,
        "cut short": file.read_bytes()[:5000],
        "older copy": (room.folder / "copy.sqlite").read_bytes(),
    }
    if harm == "deleted":
        file.unlink()
    elif harm != "none":
        file.write_bytes(contents[harm])

    restored = grader.restore(room.release, path)
    with closing(sqlite3.connect(file)) as check:
        assert check.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert answers(room.release) == {("ann", "R_B"): "18 kN"}
    if "damaged" in restored.notes[0]:
        assert [kept.read_bytes() for kept in file.parent.glob("earlier/*/*-wal")] == [log]
    else:
        grader.restore(room.release, restored.replaced)
        assert answers(room.release)["bob", "R_B"] == "2 kN"


@pytest.mark.skipif(os.name != "posix", reason="an open file cannot be deleted")
def test_a_server_whose_folder_is_lost_gives_no_receipt_until_it_is_restored(room):
    path, campus = backed_up(room), Campus(room)
    ann = campus.student()
    shutil.rmtree(room.release)
    assert "nothing was saved" in ann.submit(R_A="30 kN")
    assert ann.get("/healthz").status_code == 503
    grader.restore(room.release, path)
    assert "Your receipt is" in ann.submit(R_A="30 kN")
    assert ann.get("/healthz").status_code == 200
    assert answers(room.release) == {("ann", "R_B"): "18 kN", ("ann", "R_A"): "30 kN"}


def test_work_is_moved_to_a_shared_database(room, database):
    path, links = backed_up(room), grader.links(room.release)
    with closing(Store(database, "other")) as other:
        other.save_draft("ann", "p", {"R": "1"})
        restored = grader.restore(room.release, path, database=database)
        assert other.drafts("ann") == {"p": {"R": "1"}}
    assert "web.sqlite is no longer used" in restored.notes[0]
    assert grader.links(room.release, database=database) == links
    assert answers(room.release, database) == {("ann", "R_B"): "18 kN"}
    for command in (grader.backup, grader.restore):
        with pytest.raises(grader.InputError, match="--database"):
            command(room.release, path)


def test_later_work_outlasts_a_damaged_release_file(room):
    path, campus = backed_up(room), Campus(room)
    campus.student("bob").submit(R_B="2 kN")
    ReleaseFolder(room.release).release.write_text("damaged")
    grader.restore(room.release, grader.restore(room.release, path).replaced)
    assert answers(room.release) == {("ann", "R_B"): "18 kN", ("bob", "R_B"): "2 kN"}


@pytest.mark.parametrize("version", ["1", "2"])
def test_a_copy_of_an_old_database_alone_is_restored(version, room, tmp_path):
    old = shutil.copytree(FORMATS / version / "release", tmp_path / "old")
    copy = ReleaseFolder(old).database.replace(tmp_path / "copy.sqlite")
    with pytest.raises(grader.InputError, match="nothing of that release"):
        grader.restore(room.release, copy)
    grader.restore(old, copy)
    assert {s.student.id: float(s.score) for s in grader.grade(old).students}["004"] == 3.6


def test_a_bad_file_changes_nothing(room, tmp_path):
    good = backed_up(room).read_bytes()
    before, path, middle = files(room.release), tmp_path / "bad.zip", len(good) // 2
    for content in (b"", b"text", good[:middle], good[:middle] + bytes(99) + good[middle + 99 :]):
        path.write_bytes(content)
        with pytest.raises(grader.InputError, match="nothing was restored"):
            grader.restore(room.release, path)
    path.write_bytes(good)
    with ZipFile(path, "a") as archive:
        archive.writestr("students/../../stray.txt", "")
    with pytest.raises(grader.InputError, match="no part of a release"):
        grader.restore(room.release, path)
    other = grader.backup(shutil.copytree(FORMATS / "1" / "release", tmp_path / "other"), path)
    with pytest.raises(grader.InputError, match="another release"):
        grader.restore(room.release, other)
    assert files(room.release) == before
    assert answers(room.release) == {("ann", "R_B"): "18 kN"}


def test_the_commands_on_a_release_that_was_never_served(room, monkeypatch, capsys):
    monkeypatch.chdir(room.folder)
    assert main(["backup", "release"]) == 0
    path = Path(capsys.readouterr().out.strip())
    assert os.name != "posix" or path.stat().st_mode & 0o077 == 0
    assert main(["restore", "new", str(path)]) == 0
    assert files(Path("new")) == files(room.release)
    assert main(["backup", "release", "--out", "release/students/backup.zip"]) == 2
