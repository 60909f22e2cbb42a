import shutil
import time
from functools import cache

import pytest
from jwt import algorithms

from tests.web.course.lti.campus import Joined
from tests.web.course.lti.lms import Lms, key_pair
from tests.web.course.school import School
from tests.web.visitors import PASSWORD

load_once = cache(algorithms.load_pem_private_key)


@pytest.fixture(autouse=True)
def one_key(monkeypatch):
    """Making a key for each test, and loading it for each token, would take most of its time."""
    monkeypatch.setattr("grader.web.course.lti.records.new_key", lambda: key_pair("tool")[0])
    monkeypatch.setattr(algorithms, "load_pem_private_key", load_once)


@pytest.fixture(scope="session")
def served_once(prepared_course, tmp_path_factory):
    """Its databases have their tables already."""
    term = shutil.copytree(prepared_course, tmp_path_factory.mktemp("served") / "term")
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("BEAMGRADER_DATABASE", raising=False)
        School(term / "course").course.close()
    return term


@pytest.fixture
def school(served_once, tmp_path, monkeypatch):
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    monkeypatch.delenv("BEAMGRADER_DATABASE", raising=False)
    return School(shutil.copytree(served_once, tmp_path / "served") / "course")


@pytest.fixture
def lms():
    yield (found := Lms())
    found.close()


@pytest.fixture
def other_lms():
    yield (found := Lms())
    found.close()


@pytest.fixture
def joined(school, lms):
    return Joined(school, lms).register().connect()


@pytest.fixture
def later(monkeypatch):
    """Moves the clock of leases, retries and tokens on by so many seconds."""

    def move(seconds):
        before = time.time
        monkeypatch.setattr(time, "time", lambda: before() + seconds)

    return move
