"""Composed problems: how many differ, that their words fit them, and textbook results."""

import random
import re
from fractions import Fraction
from functools import cache
from itertools import pairwise, product

import pytest
import yaml

import grader
from grader.bank.composer import FAMILIES, compose, composed_ids, composed_problem
from grader.bank.composer.catalogue import catalogue
from grader.bank.composer.problem_writer import problem_text
from grader.bank.derived.variants import plain_variant
from grader.expressions.evaluation import evaluate
from grader.expressions.strict_parser import parse_formula
from tests.structures import same_formula

GROUPS = list(product(FAMILIES, (1, 2, 3)))
LENGTHS = {"L": Fraction(12), "L_2": Fraction(18), "a": Fraction(5), "H": Fraction(7)}
REACTIONS = {"fixed": 2, "pin": 1, "roller": 1, "spring": 1}


@cache
def content(problem_id):
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(problem_text(catalogue()[problem_id]), loader)


def x_of(structure, point):
    place = structure["points"][point]
    return evaluate(parse_formula(str(place[0] if isinstance(place, list) else place)), LENGTHS)


def at_point(structure, point):
    support = structure["supports"].get(point, {})
    marks = {support.get("type", "").replace("pin", "roller")} | (support.keys() - {"type"})
    marks |= {load["type"] for load in structure["loads"] if load.get("at") == point}
    for link in structure.get("links", {}).values():
        if point in link["ends"]:
            marks.add("hung" if len({x_of(structure, e) for e in link["ends"]}) == 1 else "stayed")
            marks |= {load["type"] for load in structure["loads"] if "link" in load}
    return frozenset(marks - {""})


def on_segment(structure, start, end, rigidity):
    """A ramp is told only by which way it grows, and by whether it reaches zero here."""
    marks = {("EI", rigidity)}
    for load in (load for load in structure["loads"] if "from" in load):
        low, high = sorted(x_of(structure, load[key]) for key in ("from", "to"))
        if all(low <= x_of(structure, point) <= high for point in (start, end)):
            size = load.get("down", "")
            if isinstance(size, list):
                zero = load["from"] if size[0] == 0 else load["to"]
                nearer = [abs(x_of(structure, p) - x_of(structure, zero)) for p in (start, end)]
                marks.add(("ramp", nearer[0] < nearer[1], min(nearer) == 0))
            else:
                marks.add((load["type"], "sin" in size, "x" in size))
    return frozenset(marks)


def canonical(structure):
    """The items along the beam, either way round, with no names, sizes or ratios."""
    structure = {"loads": []} | structure
    [beam] = structure["beams"]
    points, rigidity = beam["through"], beam["EI"]
    rigidities = rigidity if isinstance(rigidity, list) else [rigidity] * (len(points) - 1)
    walks = []
    for step in (1, -1):
        walk = [at_point(structure, points[::step][0])]
        for (start, end), own_rigidity in zip(
            pairwise(points[::step]), rigidities[::step], strict=True
        ):
            segment = on_segment(structure, start, end, own_rigidity)
            if len(walk) > 1 and not walk[-1] and walk[-2] == segment:
                del walk[-2:]  # A point that merely has a name.
            walk += [segment, at_point(structure, end)]
        walks.append(tuple(walk))
    return frozenset(walks)


def test_over_700_differ_in_structure():
    ids = [problem_id for group in GROUPS for problem_id in composed_ids(*group)]
    assert (
        len({canonical(content(problem_id)["structure"]) for problem_id in ids}) == len(ids) > 700
    )
    assert all(re.fullmatch(r"[a-z0-9_-]+", problem_id) for problem_id in ids)


@pytest.mark.parametrize(("family", "difficulty"), GROUPS)
def test_those_of_one_difficulty_are_alike_in_size(family, difficulty):
    files = [content(problem_id) for problem_id in composed_ids(family, difficulty)]
    assert len(files) >= 12
    assert len({len(file["parts"]) for file in files}) == 1
    for file in files:
        structure = file["structure"]
        degree = sum(REACTIONS[support["type"]] for support in structure["supports"].values()) - 2
        assert degree in ((0,) if family == "curvature-shortening" else (1, 2))
        assert len(structure["beams"][0]["through"]) <= 6
        asked = [part["quantity"] for part in file["parts"].values()]
        assert file.get("redundants", []) == asked[:degree]


def test_statements_put_points_and_loads_where_the_structure_has_them():
    shares = {"midway": Fraction(1, 2), "one third": Fraction(1, 3), "two thirds": Fraction(2, 3)}
    for file in map(content, catalogue()):
        structure, words = file["structure"], re.sub(r"[${}]", "", file["statement"])
        words = " ".join(words.split())
        x = {name: x_of(structure, name) for name in structure["points"]}
        told = {"A"}
        for start, end, length in re.findall(r"\b([A-D])([A-D]) has length (\w+)", words):
            assert x[end] - x[start] == LENGTHS[length]
            told.add(end)
        inner = rf"Point (.) lies ({'|'.join(shares)}) [a-z ]+ (.) (?:and|to) (.)"
        for point, share, start, end in re.findall(inner, words):
            assert x[point] == x[start] + shares[share] * (x[end] - x[start])
            told.add(point)
        for near, far, start, end in re.findall(r"Points (.) and (.) divide (.)(.)", words):
            assert x[near] - x[start] == x[far] - x[near] == x[end] - x[far]
            told |= {near, far}
        assert told == set(structure["beams"][0]["through"])
        for load in structure.get("loads", ()):
            assert re.search(wording_of(load), words), (load, words)


def wording_of(load):
    size = load.get("down", load.get("cw"))
    if "at" in load:
        kind = "downward forces?" if "down" in load else "clockwise couple"
        return rf"{kind} {size} [^.]*at {load['at']}"
    if "link" in load:
        return "drops by DeltaT"
    start, end = load["from"], load["to"]
    if load["type"] == "gradient":
        return rf"From {start} to {end}[^.]* top face [^.]*{load['top']} and the bottom"
    if isinstance(size, list):
        rising = rf"zero at {start}[^.]* intensity[^.]* at {end}"
        return rising if size[0] == 0 else rf"at {start}[^.]* to zero at {end}"
    if "x" in size:
        return f"{'sine wave' if 'sin' in size else 'parabola'}: it is zero at {start} and {end}"
    return f"uniform load of intensity {size} acts from {start} to {end}"


# From the usual tables of beams, with L_2 = L, a = L/4, k = 3EI/L^3, H = L/2 and A = 18 I/L^2.
@pytest.mark.parametrize(
    ("problem_id", "part", "expected"),
    [
        ("fix-rise-roller", "R_B", "11*q*L/40"),
        ("fix-fall-roller", "M_A", "q*L^2/15"),
        ("fix-bare-roller-bare-free_force", "R_B", "11*P/8"),
        ("fix-udl_force-spring", "R_B", "(3*q*L/8 + 5*P/16)/2"),
        ("fix-peak-fix", "M_A", "5*q*L^2/96"),
        ("fix-forces-fix", "M_A", "2*P*L/9"),
        ("fix-arch-fix", "M_A", "q*L^2/15"),
        ("fix-udl-fix_sinks", "M_A", "q*L^2/12 + 6*E*I*Delta/L^2"),
        ("pin-udl-roller-udl-roller", "R_B", "5*q*L/4"),
        ("pin-force-roller-bare-roller", "R_C", "-3*P/32"),
        ("fix-udl-rod", "T", "(q*L/8)/(1/3 + 1/36)"),
        ("fix-udl-cable", "T", "(5/3)*(q*L/8)/(1/3 + 5/36)"),
        ("fix-heat-roller", "R_B", "3*E*I*alpha*(T_1 - T_2)/(2*h*L)"),
        ("fix-bare-rod_cools", "T", "alpha*DeltaT*(L/2)*E*I/(L^3*(1/3 + 1/36))"),
        ("pin-udl-roller", "lambda", "17*q^2*L^7/(40320*E^2*I^2)"),
        ("fix-bare-free_force", "lambda", "P^2*L^5/(15*E^2*I^2)"),
    ],
)
def test_an_id_means_the_textbooks_beam(problem_id, part, expected):
    variant = plain_variant(composed_problem(problem_id), {}, "si")
    keys = {other.id: other.key.reference for other in variant.parts}
    assert same_formula(keys[part], expected)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_seeded_sample_passes_verify(family):
    generator = random.Random(family)
    [result] = grader.verify(compose(family, generator.choice((1, 2, 3)), 0).id, seeds=1)
    assert (result.faults, result.not_resolved) == ((), ())


def test_seeds_reach_every_problem_and_share_it():
    drawn = [compose("continuous", 1, seed) for seed in range(200)]
    assert {problem_id.id for problem_id in drawn} == set(composed_ids("continuous", 1))
    assert drawn[7] is compose("continuous", 1, 7) is composed_problem(drawn[7].id)
    assert (drawn[7].family, drawn[7].difficulty) == ("continuous", 1)


def test_what_cannot_be_composed():
    assert composed_problem("fix-udl-nothing") is None
    with pytest.raises(grader.InputError, match="Did you mean 'continuous'"):
        compose("continous", 1, 0)
    with pytest.raises(grader.InputError, match="1, 2 or 3"):
        compose("continuous", 4, 0)
