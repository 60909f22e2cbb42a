import time

import pytest

from tests.web.course.lti.campus import Joined
from tests.web.course.lti.lms import Lms, key_pair


@pytest.fixture(autouse=True)
def one_key(monkeypatch):
    """Making a key for each test would take most of its time."""
    monkeypatch.setattr("grader.web.course.lti.records.new_key", lambda: key_pair("tool")[0])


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
