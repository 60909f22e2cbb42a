"""A database that cannot be written shows in drafts, submissions and /healthz."""

import shutil
from contextlib import closing, contextmanager

import sqlalchemy

from tests.web.visitors import Campus


@contextmanager
def refusing_writes(store, *statements):
    """The database itself refuses, on each connection made meanwhile."""

    def restrict(connection, _):
        for statement in statements:
            connection.execute(statement)
        connection.commit()

    store.engine.dispose()
    sqlalchemy.event.listen(store.engine, "connect", restrict)
    yield
    sqlalchemy.event.remove(store.engine, "connect", restrict)
    store.engine.dispose()


def test_a_database_that_can_only_be_read_is_not_healthy(room, database):
    campus = Campus(room, database)
    ann, store = campus.student(), campus.store
    setting = "PRAGMA query_only = 1" if store.file else "SET default_transaction_read_only = on"
    with closing(store):
        with refusing_writes(store, setting):
            assert ann.get("/healthz").status_code == 503
            assert ann.post("/draft/beam?quietly", **{"answer.R_B": "1"}).status_code == 503
            assert "nothing was saved" in ann.submit(R_B="18 kN")
        assert ann.get("/healthz").text == "ok\n"
        assert (store.all_drafts(), store.histories()) == ([], {})


def test_room_for_a_small_write_does_not_hide_a_failed_one(campus):
    ann, long = campus.student(), dict.fromkeys(("answer.R_A", "answer.d", "answer.M"), "?" * 1999)
    with refusing_writes(campus.store, "PRAGMA max_page_count = 1"):
        assert ann.post("/draft/beam?quietly", **long).status_code == 503
        assert "disk may be full" in ann.get("/healthz").text
        # The submission fits, and the draft of the unreadable answers does not.
        page = ann.post("/submit/beam", **long, **{"answer.R_B": "18 kN"}).text
        (stored,) = campus.store.history("ann")
        assert f"Your receipt is {stored.receipt}" in page
    assert ann.get("/healthz").status_code == 200


def test_a_full_disk_shows_before_any_write_fails(campus, monkeypatch):
    full = shutil.disk_usage(campus.store.file)._replace(free=0)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: full)
    response = campus.app.test_client().get("/healthz")
    assert (response.status_code, response.text) == (503, "The database's disk is full.\n")
