"""Several processes that find no database and no password make one of each between them."""

import multiprocessing
import sqlite3
import threading
from contextlib import closing

from grader.course.release import ReleaseFolder
from grader.database.store import Store
from grader.web.access import instructor_password

ROUNDS = 15


def _start(root, together, results):
    for number in range(ROUNDS):
        folder = ReleaseFolder(root / str(number))
        try:
            together.wait()
            password = instructor_password(folder)
            with closing(Store(folder.database, "release")) as store:
                results.put((number, store.secret(), password))
        except Exception as error:
            results.put((number, "failed", str(error)))


def test_processes_that_start_together_agree(tmp_path, monkeypatch):
    monkeypatch.delenv("BEAMGRADER_PASSWORD", raising=False)
    for number in range(ROUNDS):
        (tmp_path / str(number) / "instructor").mkdir(parents=True)
    context = multiprocessing.get_context("spawn")
    arguments = (tmp_path, context.Barrier(3), results := context.Queue())
    processes = [context.Process(target=_start, args=arguments, daemon=True) for _ in range(3)]
    for process in processes:
        process.start()
    found = {results.get(timeout=120) for _ in range(3 * ROUNDS)}
    for process in processes:
        process.join()
    assert [result for result in found if result[1] == "failed"] == []
    assert len(found) == ROUNDS


def test_a_new_file_that_another_is_writing_is_waited_for(tmp_path):
    other = sqlite3.connect(tmp_path / "web.sqlite", check_same_thread=False)
    other.execute("BEGIN IMMEDIATE")
    threading.Timer(0.3, other.close).start()
    with closing(Store(tmp_path / "web.sqlite", "release")) as store:
        assert store.histories() == {}
