"""A largest stress follows from whichever of the student's own moments governs.

Over two spans L under q, with R_B = k qL: R_A = (1 - k/2) qL, the moment at B is (1 - k) qL^2/2,
and a span's peak is R_A^2/2q, at x = R_A/q. The key has k = 5/4, and 1/8 at B governs.
"""

import pytest

from tests.classroom import Classroom

BEAM = """\
title: Two spans
structure:
  points: {A: 0, B: L, C: 2*L}
  beams: [{through: [A, B, C], EI: E*I, section: {I: I, S: S}}]
  supports: {A: pin, B: roller, C: roller}
  loads: [{type: distributed, from: A, to: C, down: q}]
parameters:
  q: {si: 10 kN/m}
  L: {si: 4 m}
  E: {si: 200 GPa}
  I: {si: 100e6 mm^4}
  S: {si: 1e6 mm^3}
statement: A beam.
parts: {R_B: B.Fy, sigma: stress.largest}
"""


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("two-spans"))
    room.write_problem("beam", BEAM)
    room.set([{"id": "beam", "name": form, "form": form} for form in ("numeric", "symbolic")])
    room.enrol(["a"]).generate(solutions="none")
    return room


@pytest.mark.parametrize(
    ("form", "reaction", "stress", "follows"),
    [
        # k = 1.1: 8 kN*m at B, and 16.2 in the span.
        ("numeric", "44 kN", "16.2 MPa", True),
        ("numeric", "44 kN", "8 MPa", False),
        # k = 1.5: 40 kN*m at B, and 5 in the span.
        ("numeric", "60 kN", "40 MPa", True),
        ("numeric", "60 kN", "5 MPa", False),
        # k = -1.25: 180 kN*m at B. The parabola's peak of 211.25 lies beyond the span.
        ("numeric", "-50 kN", "180 MPa", True),
        ("numeric", "-50 kN", "211.25 MPa", False),
        # k = 7/6: 1/12 at B, and 25/288 in the span.
        ("symbolic", "7qL/6", "25qL^2/(288S)", True),
        ("symbolic", "7qL/6", "0.0868qL^2/S", True),
        ("symbolic", "7qL/6", "qL^2/(12S)", False),
        ("symbolic", "3qL/2", "qL^2/(4S)", True),
        ("symbolic", "1.333qL", "0.167qL^2/S", True),
    ],
)
def test_the_largest_stress_follows_from_the_governing_moment(
    room, form, reaction, stress, follows
):
    room.grade([("a", form, "R_B", reaction), ("a", form, "sigma", stress)])
    marks = {(mark.problem, mark.part): mark for mark in room.graded.students[0].marks}
    assert (marks[form, "sigma"].diagnosis == "follow-through") == follows
