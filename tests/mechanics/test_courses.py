"""Problems from public courses, and random frames with all that those need."""

import pytest

from grader.documents import from_data
from grader.mechanics.layout import Layout
from grader.mechanics.structure_reader import read_structure
from grader.mechanics.structure_writer import structure_data
from grader.mechanics.transforms import mirrored
from tests.mechanics.finite_elements import pynite_results
from tests.mechanics.random_structures import course_frame
from tests.structures import COURSES, Solved, in_si

SEEDS = range(24)


@pytest.mark.parametrize("name", COURSES)
def test_published_numbers(name):
    solved = Solved(COURSES[name])
    for key, expected in COURSES[name]["numbers"].items():
        assert float(solved.value(key)) == pytest.approx(in_si(expected), rel=0.011, abs=0), key


def point_results(solved):
    return {key: float(solved.value(key)) for key in solved.solution.keys if "-" not in key}


@pytest.mark.parametrize("seed", SEEDS)
def test_agrees_with_pynite(seed):
    structure = course_frame(seed)
    expected, found = pynite_results(structure), point_results(Solved({"structure": structure}))
    for kinds in (("u", "v", "slope"), ("Fx", "Fy", "M", "R")):
        own = {key: size for key, size in expected.items() if key.split(".")[1] in kinds}
        # In PyNite, what is rigid is only very stiff.
        slack = 2e-4 * max(map(abs, own.values()))
        assert {key: found[key] for key in own} == pytest.approx(own, abs=slack)


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_a_mirror_image_is_written_and_read_again(seed):
    solved = Solved({"structure": course_frame(seed)})
    layout: Layout = solved.solution.layout
    image = mirrored(solved.structure, {b: layout.present(layout.length(b)) for b in layout.axes})
    assert read_structure(from_data(structure_data(image))).loads == image.loads
    expected = {
        key: -size if key.split(".")[1] in ("Fx", "M", "u", "slope") else size
        for key, size in point_results(solved).items()
    }
    found = point_results(Solved({"structure": structure_data(image)}))
    assert found == pytest.approx(expected, rel=1e-10, abs=1e-9)
