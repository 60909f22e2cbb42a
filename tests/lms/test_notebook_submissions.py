"""Notebooks in each LMS's zip."""

import json

import pytest

from tests.lms.six_students import DATA, LATEST, ONE, TWO, codes, latest, read, write_zip
from tests.lms.test_submissions import SIGNS
from tests.notebooks import result

LISTINGS = sorted(path.name for path in DATA.glob("*_submissions_zip*.txt"))


def notebook(student):
    reaction, moment = LATEST[student]
    cells = [
        {"cell_type": "markdown", "source": f"Student ID: {student}\nRelease ID: ab12"},
        {"cell_type": "code", "source": f'# Answer to [beam] R_A\nanswer = "{reaction}"'},
        {
            "cell_type": "code",
            "source": "# Answer to [beam] M_max\nanswer = M.min()\nanswer",
            "outputs": [result(f"np.float64({moment})")],
        },
    ]
    return json.dumps({"cells": cells, "nbformat": 4})


@pytest.mark.parametrize("listing", LISTINGS)
def test_a_notebook_counts_only_for_its_own_sender(tmp_path, listing):
    names = (DATA / listing).read_text("utf-8").splitlines()
    files = {
        name.removesuffix("txt") + "ipynb": notebook(ONE)
        for name in names
        if "hw1_answers" in name and any(s in name.lower() for s in (*SIGNS[ONE], *SIGNS[TWO]))
    }
    collected = read(write_zip(tmp_path / "download.zip", files))
    assert latest(collected) == {ONE: LATEST[ONE]}
    assert "student-mismatch" in codes(collected)
