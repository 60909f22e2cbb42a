"""Properties that hold of any structure, and need no book."""

import math
import random
from fractions import Fraction
from functools import cache

import pytest

from tests.mechanics.finite_elements import pynite_results
from tests.mechanics.random_structures import random_loads, random_structure
from tests.structures import Solved

SEEDS = range(45)
VECTORS = {"down": (0, -1), "up": (0, 1), "left": (-1, 0), "right": (1, 0)}
MIRRORED = {"left": "right", "right": "left", "cw": "ccw", "ccw": "cw"}


@cache
def solved(seed):
    return Solved({"structure": random_structure(seed)})


def point_results(result):
    return {key: float(result.value(key)) for key in result.solution.keys if "-" not in key}


def close(expected):
    return pytest.approx(expected, rel=1e-12, abs=1e-9)


def resultants(structure):
    """Each load as (x, y, Fx, Fy, couple); a ramp as two triangles."""
    points = structure["points"]
    for load in structure["loads"]:
        if load["type"] == "moment":
            yield (0, 0, 0, 0, load.get("ccw", 0) - load.get("cw", 0))
            continue
        [direction] = VECTORS.keys() & load.keys()
        right, up = VECTORS[direction]
        if load["type"] == "force":
            yield (*points[load["at"]], right * load[direction], up * load[direction], 0)
            continue
        ends = points[load["from"]], points[load["to"]]
        for size, near, far in zip(load[direction], ends, ends[::-1], strict=True):
            force = size * math.dist(near, far) / 2
            centroid = [(2 * a + b) / 3 for a, b in zip(near, far, strict=True)]
            yield (*centroid, right * force, up * force, 0)


@pytest.mark.parametrize("seed", SEEDS)
def test_reactions_balance_the_loads(seed):
    structure, found = random_structure(seed), point_results(solved(seed))
    actions = list(resultants(structure))
    for name in structure["supports"]:
        actions.append(
            (*structure["points"][name], *(found[f"{name}.{c}"] for c in ("Fx", "Fy", "M")))
        )
    assert sum(action[2] for action in actions) == close(0)
    assert sum(action[3] for action in actions) == close(0)
    assert sum(x * fy - y * fx + couple for x, y, fx, fy, couple in actions) == close(0)


@pytest.mark.parametrize("seed", SEEDS)
def test_curves_meet_their_points_and_supports(seed):
    structure, result = random_structure(seed), solved(seed)
    points, found = structure["points"], point_results(result)
    for beam in result.structure.beams:
        first, last = points[beam.through[0]], points[beam.through[-1]]
        cosine, sine = ((b - a) / math.dist(first, last) for a, b in zip(first, last, strict=True))
        for segment in beam.segments:
            for name in (segment.start, segment.end):
                x = Fraction(math.dist(first, points[name]))
                v, slope, moment = (
                    float(result.value(f"{segment.name}.{function}", x=x))
                    for function in ("v", "slope", "M")
                )
                assert v == close(found[f"{name}.v"] * cosine - found[f"{name}.u"] * sine)
                if name in structure["hinges"]:
                    assert moment == close(0)
                else:
                    assert slope == close(found[f"{name}.slope"])
    for name, support in structure["supports"].items():
        support = {"type": support} if isinstance(support, str) else support
        if support["type"] == "spring":
            assert found[f"{name}.Fy"] == close(-support["k"] * found[f"{name}.v"])
        elif support["type"] != "guided":
            assert found[f"{name}.v"] == -support.get("settlement", 0)
        if support["type"] in ("fixed", "guided"):
            assert found[f"{name}.u"] == found[f"{name}.slope"] == 0
        if "k_rotation" in support:
            assert found[f"{name}.M"] == close(-support["k_rotation"] * found[f"{name}.slope"])


@pytest.mark.parametrize("seed", SEEDS)
def test_mirror_image(seed):
    mirror = random_structure(seed)
    mirror["points"] = {name: [-x, y] for name, (x, y) in mirror["points"].items()}
    mirror["loads"] = [{MIRRORED.get(k, k): v for k, v in load.items()} for load in mirror["loads"]]
    expected = {
        key: -value if key.split(".")[1] in ("Fx", "M", "u", "slope") else value
        for key, value in point_results(solved(seed)).items()
    }
    assert point_results(Solved({"structure": mirror})) == close(expected)


@pytest.mark.parametrize("seed", SEEDS)
def test_superposition(seed):
    structure = random_structure(seed)
    more = random_loads(random.Random(-seed - 1), structure)
    first = point_results(solved(seed))
    second, both, neither = (
        point_results(Solved({"structure": structure | {"loads": loads}}))
        for loads in (more, structure["loads"] + more, [])
    )
    assert both == close({key: first[key] + second[key] - neither[key] for key in first})


@pytest.mark.parametrize("seed", SEEDS)
def test_agrees_with_pynite(seed):
    expected, found = pynite_results(random_structure(seed)), point_results(solved(seed))
    # PyNite's members are only nearly rigid along their axes.
    slack = 2e-4 * max(map(abs, expected.values()))
    assert {key: found[key] for key in expected} == pytest.approx(expected, abs=slack)


@pytest.mark.parametrize("seed", SEEDS[::3])
@pytest.mark.parametrize("function", ["M", "v"])
def test_extremes_bound_a_fine_scan(seed, function):
    result = solved(seed + 1)
    points, scan = random_structure(seed + 1)["points"], []
    [beam] = result.structure.beams
    for segment in beam.segments:
        low, high = (
            abs(points[n][0] - points[beam.through[0]][0]) for n in (segment.start, segment.end)
        )
        places = (low + Fraction(step, 60) * (high - low) for step in range(61))
        scan += [result.value(f"{segment.name}.{function}", x=x) for x in places]
    slack = (max(scan) - min(scan)) / 200
    assert (
        max(scan)
        <= result.value(f"{function}.max") + Fraction(1, 10**12)
        <= max(scan) + slack + 1e-9
    )
    assert (
        min(scan)
        >= result.value(f"{function}.min") - Fraction(1, 10**12)
        >= min(scan) - slack - 1e-9
    )
