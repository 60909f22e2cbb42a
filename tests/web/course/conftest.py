import shutil

import pytest
from werkzeug.security import generate_password_hash

from tests.web.course.school import School, make_course
from tests.web.visitors import PASSWORD


@pytest.fixture(autouse=True)
def quick_hashes(monkeypatch):
    """The same hash at a low cost. The usual one takes a tenth of a second, by design."""
    monkeypatch.setattr(
        "grader.web.course.passwords.generate_password_hash",
        lambda password, method: generate_password_hash(password, f"{method}:1024:1:1"),
    )


@pytest.fixture(scope="session")
def prepared_course(tmp_path_factory):
    return make_course(tmp_path_factory.mktemp("prepared-course"))


@pytest.fixture
def folder(prepared_course, tmp_path, monkeypatch):
    """A course that has never been served."""
    monkeypatch.setenv("BEAMGRADER_PASSWORD", PASSWORD)
    monkeypatch.delenv("BEAMGRADER_DATABASE", raising=False)
    return shutil.copytree(prepared_course, tmp_path / "term") / "course"


@pytest.fixture
def school(folder):
    return School(folder)
