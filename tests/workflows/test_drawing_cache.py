"""`grade` reuses what `generate` drew, and never shows a drawing that is not the student's."""

import sqlite3
from contextlib import closing

import brotli
import pytest

from grader.publishing import pages

PROBLEMS = ["propped-uniform", {"id": "fixed-offset-force", "form": "symbolic"}]
FORGED = brotli.compress(b"<p>Forged</p>").hex()


def feedback(room):
    room.grade(room.key())
    return [path.read_bytes() for path in sorted((room.out / "feedback").iterdir())]


@pytest.fixture
def cache(room):
    room.set(PROBLEMS, reveal="solutions").enrol(2).generate()
    return room.release / "instructor" / ".drawings.sqlite"


def test_grade_draws_nothing_again(room, cache, monkeypatch):
    monkeypatch.setattr("grader.publishing.figures.figure_of", None)
    monkeypatch.setattr(pages, "font_for", None)
    monkeypatch.setattr("grader.publishing.worked.worked_solution", None)
    assert all(b"Free-body diagram" in page for page in feedback(room))


def test_a_release_without_the_cache_gets_the_same_pages(room, cache):
    cached = feedback(room)
    cache.unlink()
    assert feedback(room) == cached
    assert not cache.exists()


@pytest.mark.parametrize(
    "edit",
    [
        f"UPDATE drawings SET markup = x'{FORGED}'",
        "UPDATE drawings SET markup = NULL",
        "UPDATE drawings SET markup = 'text', signature = 7",
        "UPDATE drawings SET (markup, signature) = "
        "(SELECT markup, signature FROM drawings WHERE rowid = 2)",
        "DROP TABLE drawings",
    ],
)
def test_edited_drawings_are_not_shown(room, cache, edit):
    before = feedback(room)
    with closing(sqlite3.connect(cache)) as database, database:
        database.execute(edit)
    assert feedback(room) == before


def test_a_damaged_cache_is_passed_over_and_then_rebuilt(room, cache):
    before, sound = feedback(room), cache.read_bytes()
    cache.write_bytes(b"not a database" * 100)
    assert feedback(room) == before
    room.generate()
    assert cache.read_bytes() == sound


def test_a_replaced_variant_is_not_shown_from_an_old_cache(room, cache):
    stale = cache.read_bytes()
    room.generate(fresh="s000")
    cache.unlink()
    drawn_again = feedback(room)
    cache.write_bytes(stale)
    assert feedback(room) == drawn_again


def test_a_cache_that_cannot_be_written_costs_no_page(room):
    (room.release / "instructor" / ".drawings.sqlite").mkdir(parents=True)
    room.set(PROBLEMS).enrol(1).generate()
    assert "<svg" in (room.release / "students" / "s000.html").read_text("utf-8")
