"""Drawn diagrams of every problem: the key's own, and those made from PyNite's results."""

import math
from itertools import pairwise

import numpy
import pytest

from grader.bank.composer import FAMILIES, compose
from grader.bank.derived.drawing_keys import with_drawn_diagrams
from grader.bank.derived.variants import draw_variant
from grader.bank.files.library import Library
from tests.bank_draws import in_symbols
from tests.marking.force_method import WAYS, Frame, compiled
from tests.marking.stepped import lost, marks_of
from tests.mechanics.finite_elements import pynite_model

LIBRARY = Library()
STIFFNESSES = ("EI", "EA", "k", "k_rotation")
RIGID = 1e8


def for_pynite(variant):
    """The structure in numbers, with stiffnesses near 1. None for what PyNite is not given."""
    data = variant.structure
    links = data and data.get("links", {}).values()
    if not data or any(link["type"] == "contact" for link in links) or "gap" in str(data):
        return None
    frame = Frame(variant)
    scale = 1 / next((rigidity for *_, rigidity in frame.members if rigidity), 1e8)

    def numbers(item, name=""):
        if isinstance(item, dict):
            return {key: numbers(value, key) for key, value in item.items() if key != "section"}
        if name == "angle":  # A plain number is in degrees, and a symbol has been converted.
            size = frame.number(item)
            return math.degrees(size) if compiled(str(item))[0] else size
        if name not in (*STIFFNESSES, *WAYS, "cw", "ccw", "settlement"):
            return [numbers(own) for own in item] if isinstance(item, list) else item
        if isinstance(item, list):
            return [numbers(own, name) for own in item]
        return frame.number(item) * (1 if name == "settlement" else scale)

    try:
        structure = {"hinges": [], "loads": [], **numbers(data), "points": frame.at}
    except KeyError:  # A load that is a function of x.
        return None
    for beam in structure["beams"]:
        beam.setdefault("EI", RIGID)
    for load in structure["loads"]:
        if load["type"] in ("gradient", "temperature"):
            return None
        for way in WAYS.keys() & load.keys() if load["type"] == "distributed" else ():
            load[way] = load[way] if isinstance(load[way], list) else [load[way]] * 2
    for point in frame.at.keys() - {p for member in frame.members for p in member[:2]}:
        structure["supports"][point] = "fixed"
    if all("spring" in str(support) for support in structure["supports"].values()):
        return None  # Nothing holds it along its axis.
    return structure, scale


def drawn_from(model, structure, scale, component):
    unit, runs = {"V": "N", "M": "N*m"}[component], []
    for beam in structure["beams"]:
        start = 0.0
        for first, last in pairwise(beam["through"]):
            member = model.members[f"{first}-{last}"]
            along, across = member.T()[0, :2], member.T()[1, :2]
            side = numpy.sign(along[0] * across[1] - along[1] * across[0])
            xs = numpy.linspace(1e-9, 1 - 1e-9, 801) * member.L()
            sizes = (
                member.shear_array("Fy", 0, x_array=xs)
                if component == "V"
                else -member.moment_array("Mz", 0, x_array=xs)
            )
            runs.append((first, last, xs + start, sizes[1] * side / scale))
            start += member.L()
    noise = max(1e-5 * max(abs(ys).max() for *_, ys in runs), 1e-3)
    return " | ".join(stretch_text(*run, noise, unit) for run in runs)


def stretch_text(first, last, xs, ys, noise, unit):
    ys = numpy.where(abs(ys) < noise, 0, ys)
    bulge = ys[len(ys) // 2] - (ys[0] + ys[-1]) / 2
    shape = "constant" if numpy.ptp(ys) < noise else "straight"
    shape = f"bulging {'positive' if bulge > 0 else 'negative'}" if abs(bulge) > noise else shape
    items = [f"{first}: {ys[0]:.4g} {unit}", shape]
    for n in range(1, len(xs) - 1):
        if "bulging" in shape and (ys[n] - ys[n - 1]) * (ys[n + 1] - ys[n]) < 0:
            items.append(f"peak {ys[n]:.4g} {unit} at {xs[n]:.4g} m")
    for (x, y), (_, after) in pairwise((x, y) for x, y in zip(xs, ys, strict=True) if y):
        items += [f"zero at {x:.4g} m"] * bool(y * after < 0)
    return "; ".join([*items, f"{last}: {ys[-1]:.4g} {unit}"])


def check(variant):
    """Gives whether PyNite could solve it too."""
    drawn = [part for part in variant.parts if part.key.is_drawn]
    assert [part.quantity for part in drawn] == ["V.draw", "M.draw"]
    assert lost(variant, {part.id: part.key.text() for part in drawn}) == set()
    for part in drawn:
        zeros = " | ".join("; constant; ".join(f"{p}: 0" for p in own) for own in part.key.members)
        mark = marks_of(variant, {part.id: zeros})[part.id]
        assert mark.score == 0 or zeros == part.key.reference
    if not variant.values or not (found := for_pynite(variant)):
        return False
    model = pynite_model(found[0])
    typed = {part.id: drawn_from(model, *found, part.key.component) for part in drawn}
    assert lost(variant, typed) == set(), (typed, [part.key.text() for part in drawn])
    return True


@pytest.mark.parametrize("family", sorted({LIBRARY.summary(name).family for name in LIBRARY.ids}))
@pytest.mark.whole_bank
def test_the_bank(family):
    compared = 0
    for name in (name for name in LIBRARY.ids if LIBRARY.summary(name).family == family):
        problem = LIBRARY.problem(name)
        units = problem.systems[len(name) % len(problem.systems)]
        if "symbolic" in problem.forms:
            check(in_symbols(problem))
        if "numeric" in problem.forms:
            compared += check(draw_variant(with_drawn_diagrams(problem), 2, "numeric", units))
    assert compared or family in ("temperature", "beams-on-beams")


@pytest.mark.parametrize("family", FAMILIES)
def test_composed_problems(family):
    for seed in range(6):
        problem = with_drawn_diagrams(compose(family, seed % 3 + 1, seed))
        check(draw_variant(problem, seed, problem.forms[-(seed == 5)]))
