"""The sheet for an exam, and its round points."""

import re
from fractions import Fraction

import pytest
from pypdf import PdfReader

from grader.marking.round_points import rounded_shares
from tests.classroom import visible_text

PROBLEMS = ["propped-uniform", {"id": "continuous-support-moment", "points": 4}]


def printed_points(room):
    page = (room.release / "students" / "s000.html").read_text("utf-8")
    return re.findall(r'class="points">([\d.]+)</span></li>', page.partition("<section")[2])


def marked_points(room):
    return [row["score"] for row in room.grade(room.key()).values()]


def test_an_exam_prints_the_round_points_that_marking_gives(room):
    room.set(PROBLEMS).enrol(1).generate(layout="exam", formats=["html", "pdf"], solutions="none")
    points = ["2", "2", "2", "2", "1", "1", "1", "1", "0.5", "0.5", "0.5", "0.5"]
    assert printed_points(room) == marked_points(room) == points
    sheet = room.release / "students" / "s000.html"
    assert sheet.read_text("utf-8").count('<div class="box') == len(points)
    pages = [page.extract_text() for page in PdfReader(sheet.with_suffix(".pdf")).pages]
    assert re.search(r"Total\s*14", pages[0]) and "Working for problem 2" in pages[-1]
    for text in (visible_text(sheet), " ".join(pages)):
        assert not re.search(r"(?i)\btyp(e|ing)|answer form|calculator", text)

    room.generate(layout="homework", formats=["html"])
    assert printed_points(room) == marked_points(room) == points


def test_a_later_change_of_layout_changes_no_mark(room):
    room.set(PROBLEMS[:1]).enrol(1).generate(solutions="none")
    notes = room.generate(layout="exam").notes
    assert (printed_points(room), marked_points(room)) == (["1.67"] * 6, ["1.666667"] * 6)
    assert any("round_points" in note for note in notes)


@pytest.mark.parametrize(
    ("points", "weights", "expected"),
    [
        (10, [1, 1, 1], [4, 3, 3]),
        (10, [1, 0, 2], [3, 0, 7]),
        (7.5, [1, 1], [4, 3.5]),
        (2, [1, 1, 1], [1, 0.5, 0.5]),
        (0, [1, 1], [0, 0]),
    ],
)
def test_rounded_shares_keep_their_sum(points, weights, expected):
    shares = {str(n): Fraction(points) * own / sum(weights) for n, own in enumerate(weights)}
    assert list(rounded_shares(shares).values()) == expected
