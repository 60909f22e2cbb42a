import gc
import os
import sys

import pytest

# Where bytecode is not kept, each process that a test starts would compile the package again.
sys.dont_write_bytecode = False
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# As the command does: our matrices are tiny, and NumPy's other threads only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from tests import compiled_once, new_databases  # noqa: E402
from tests.classroom import Classroom  # noqa: E402

OBJECTS_BETWEEN_SEARCHES = 200_000
gc.set_threshold(OBJECTS_BETWEEN_SEARCHES)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """One worker keeps the start of the list, so it alone solves the bank and starts Chromium.

    The others take work from its end, where the tests are short, and so all finish together.
    """
    items.sort(
        key=lambda item: (
            not item.get_closest_marker("whole_bank"),
            "chromium" not in item.fixturenames,
        )
    )


def pytest_collection_finish():
    """Modules and tests last the whole run, so they need not be searched for garbage."""
    gc.freeze()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol():
    """What outlasts a test is nearly all in caches, so it is searched for garbage only once."""
    gc.set_threshold(OBJECTS_BETWEEN_SEARCHES)  # Commands set their own.
    result = yield
    gc.collect()
    gc.freeze()
    return result


def pytest_unconfigure():
    """Or Python spends seconds on freeing the caches as it exits."""
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def set_up_once():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("grader.database.connection._upgrade", new_databases.upgrade)
        patch.setattr("grader.database.connection.create_engine", compiled_once.create_engine)
        patch.setattr("werkzeug.routing.Rule._compile_builder", compiled_once.url_builder)
        yield


@pytest.fixture
def room(tmp_path):
    return Classroom(tmp_path)
