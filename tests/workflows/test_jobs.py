"""Several processes write what one does."""

import os
import shutil
import subprocess
import sys

import pytest

import grader
from grader.workflows.support.parallel import Workers
from tests.classroom import write_csv


def files(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_two_jobs_write_the_same_release_and_marks_as_one(room):
    problems = [{"id": "fixed-offset-force", "form": "symbolic"}, "tie-rod-cantilever"]
    problems.append({"pick": 1, "from": ["propped-uniform", "temperature-propped"]})
    room.set(problems).enrol(4).generate(solutions="none")
    late = shutil.copytree(room.release, room.folder / "late")
    room.enrol(7).generate(solutions="none")
    grader.generate(room.assignment, room.roster, late, solutions="none", jobs=2)
    assert files(late) == files(room.release)

    # Each has handed in the next student's key, which only the whole class's keys can show.
    rows = [r._replace(student=f"s{(int(r.student[1:]) + 1) % 7:03}") for r in room.key()]
    room.grade(rows)
    hand_in = write_csv(room.folder / "answers.csv", grader.KeyRow._fields, rows)
    graded = grader.grade(late, hand_in, room.folder / "other", jobs=2)
    assert graded == room.graded
    assert files(room.folder / "other") == files(room.out)
    assert "other-key" in {item.code for item in graded.review}


def results(work, items, jobs):
    with Workers(jobs) as workers:
        return [result for _, result in workers.map(work, items, list, len(items), "")]


def refuse(names):
    raise grader.InputError("the message.", names[0])


def test_a_workers_error_keeps_its_message_and_place():
    with pytest.raises(grader.InputError, match=r"^first: the message\.$"):
        results(refuse, ["first", "second"], jobs=2)


class Exit:
    def __reduce__(self):
        return os._exit, (1,)


def test_a_worker_that_dies_is_reported():
    with pytest.raises(ChildProcessError, match="one job"):
        results(list, [Exit(), Exit()], jobs=2)


def test_no_jobs_are_refused():
    with pytest.raises(grader.InputError, match="1 or more"):
        results(list, [1], jobs=0)


def test_marks_without_feedback_leave_no_old_pages(room):
    room.set(["propped-uniform"]).enrol(1).generate(solutions="none")
    room.grade(room.key())
    (room.out / "feedback" / "mine.txt").write_text("kept")
    grader.grade(room.release, room.folder / "answers.csv", room.out, feedback=False)
    assert [path.name for path in (room.out / "feedback").iterdir()] == ["mine.txt"]


FORKS = """
import threading
from grader.workflows.support.parallel import Workers

def inherited(items):
    return ["parent" in globals()] * len(items)

if __name__ == "__main__":
    parent = True
    for _ in range(2):
        with Workers(2) as workers:
            print(dict(workers.map(inherited, "ab", list, 2, ""))["a"])
        threading.Thread(target=threading.Event().wait, daemon=True).start()
"""


def test_workers_are_forked_only_on_linux_and_beside_no_other_thread(tmp_path):
    (script := tmp_path / "forks.py").write_text(FORKS)
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert done.stdout.split() == [str(sys.platform == "linux"), "False"]
