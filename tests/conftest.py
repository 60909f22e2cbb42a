import gc
import os
import sys

import pytest

# Where bytecode is not kept, each process that a test starts would compile the package again.
sys.dont_write_bytecode = False
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# As the command does: our matrices are tiny, and NumPy's other threads only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from grader.workflows.support.parallel import collect_seldom  # noqa: E402
from tests import new_databases  # noqa: E402
from tests.classroom import Classroom  # noqa: E402

collect_seldom()


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """One worker takes the start of the list and keeps it, so it alone solves the whole bank."""
    items.sort(key=lambda item: not item.get_closest_marker("whole_bank"))


def pytest_collection_finish():
    """Modules and tests last the whole run, so they need not be searched for garbage."""
    gc.freeze()


def pytest_unconfigure():
    """Or Python spends seconds on freeing the caches as it exits."""
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def migrations_run_once():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("grader.database.connection._upgrade", new_databases.upgrade)
        yield


@pytest.fixture
def room(tmp_path):
    return Classroom(tmp_path)
