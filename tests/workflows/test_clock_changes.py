"""The clocks in New York go back on 7 November 2027. Days still end at 23:59."""

import pytest

import grader
from tests.classroom import Classroom, write_csv
from tests.web.visitors import beam_file


@pytest.mark.parametrize(
    ("policy", "extensions", "submitted", "score"),
    [
        ({"due": "2027-11-06 23:59", "late": {"penalty": "10%"}}, "", "2027-11-07 23:30", 4.5),
        (
            {"due": "2027-11-01 23:59", "closes": "2027-11-03 23:59"},
            "ann: 2027-11-06 23:59",
            "2027-11-08 23:30",
            5,
        ),
    ],
)
def test_a_long_day_is_one_day(tmp_path, policy, extensions, submitted, score):
    room = Classroom(tmp_path)
    room.write_problem("beam", beam_file())
    room.set(["beam"], time_zone="America/New_York", **policy).enrol(["ann"])
    room.generate(solutions="none")
    room.policy.with_name("overrides.yaml").write_text(f"extensions: {{{extensions}}}", "utf-8")
    header = ("student", "submitted", "beam.R_B", "beam.R_A")
    hand_in = write_csv(tmp_path / "a.csv", header, [("ann", submitted, "18 kN", "30 kN")])
    assert grader.grade(room.release, hand_in).students[0].score == score
