from itertools import pairwise

from grader.expressions.conditions import conditions_from, sample_points
from grader.expressions.region import Region
from grader.expressions.strict_parser import parse_formula


def test_points_meet_a_long_chain_and_the_definitions():
    conditions = conditions_from({"r": "L - f"}, ["a < b < c < d < e < f < L"])
    points = sample_points(["P"], conditions, 6)
    assert len(points) == 6
    for point in points:
        assert all(0 < point[first] < point[second] for first, second in pairwise("abcdefL"))
        assert point["r"] == point["L"] - point["f"]


def test_contradictory_conditions_have_no_points():
    assert sample_points([], conditions_from({}, ["a < L", "2*L < a"]), 3) == []


def test_probes_stay_in_the_region_and_reach_its_edges():
    interval = (parse_formula("a"), parse_formula("L"))
    region = Region(["a", "L", "x"], conditions_from({}, ["a < L/2"]), interval)
    points = list(filter(None, map(region.values_at, region.probes(parse_formula("x - a")))))
    assert all(0 < at["a"] < at["L"] / 2 and at["a"] < at["x"] < at["L"] for at in points)
    for share in (
        [2 * at["a"] / at["L"] for at in points],
        [(at["x"] - at["a"]) / (at["L"] - at["a"]) for at in points],
    ):
        assert min(share) < 0.001
        assert max(share) > 0.999
