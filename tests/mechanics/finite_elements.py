"""The same structure in PyNite, a stiffness-method program that shares nothing with our solver."""

import math
from itertools import pairwise

from Pynite import FEModel3D

AXES = {"down": ("FY", -1), "up": ("FY", 1), "left": ("FX", -1), "right": ("FX", 1)}
HOLDS = {"fixed": "xyr", "pin": "xy", "roller": "y", "guided": "xr", "spring": ""}
RIGID_AREA = 1e9


def pynite_results(structure):
    return _results(pynite_model(structure), structure)


def pynite_model(structure):
    model, points = FEModel3D(), structure["points"]
    model.add_material("unit", 1, 1, 0.3, 0)
    for name, (x, y) in points.items():
        model.add_node(name, x, y, 0)
        _support(model, name, structure["supports"].get(name), is_anchor=name == "Z")
    released = set()
    for beam in structure["beams"]:
        ends = list(pairwise(beam["through"]))
        rigidities = beam["EI"] if isinstance(beam["EI"], list) else [beam["EI"]] * len(ends)
        for (start, end), rigidity in zip(ends, rigidities, strict=True):
            name = f"{start}-{end}"
            model.add_section(name, RIGID_AREA, rigidity, rigidity, 1)
            model.add_member(name, start, end, "unit", name)
            if end in structure["hinges"] and end not in released:
                released.add(end)
                model.def_releases(name, Ryj=True, Rzj=True)
    for name, link in structure.get("links", {}).items():
        length = math.dist(*(points[end] for end in link["ends"]))
        model.add_spring(name, *link["ends"], link.get("k") or link["EA"] / length)
    for load in structure["loads"]:
        _load(model, structure, load)
    model.analyze_linear(check_stability=False, sparse=False)
    return model


def _support(model, name, support, is_anchor):
    support = {"type": support} if isinstance(support, str) else support or {"type": "spring"}
    held = HOLDS[support["type"]]
    model.def_support(name, "x" in held, "y" in held, True, True, True, "r" in held or is_anchor)
    if "k" in support:
        model.def_support_spring(name, "DY", support["k"])
    if "k_rotation" in support:
        model.def_support_spring(name, "RZ", support["k_rotation"])
    if "settlement" in support:
        model.def_node_disp(name, "DY", -support["settlement"])


def _load(model, structure, load):
    if load["type"] == "moment":
        model.add_node_load(load["at"], "MZ", load.get("ccw", 0) - load.get("cw", 0))
        return
    [direction] = AXES.keys() & load.keys()
    axis, sign = AXES[direction]
    if load["type"] == "force":
        model.add_node_load(load["at"], axis, sign * load[direction])
        return
    points, (first, last) = structure["points"], load[direction]
    [through] = [
        b["through"] for b in structure["beams"] if {load["from"], load["to"]} <= {*b["through"]}
    ]
    low, high = sorted(through.index(load[end]) for end in ("from", "to"))
    length = math.dist(points[load["from"]], points[load["to"]])
    for ends in pairwise(through[low : high + 1]):
        shares = [math.dist(points[load["from"]], points[end]) / length for end in ends]
        sizes = [sign * (first + (last - first) * share) for share in shares]
        model.add_member_dist_load("-".join(ends), axis, *sizes)


def _results(model, structure):
    results = {}
    for name, node in model.nodes.items():
        found = {"u": node.DX, "v": node.DY}
        if name != "Z" and name not in structure["hinges"]:
            found["slope"] = node.RZ
        if name in structure["supports"]:
            found |= {"Fx": node.RxnFX, "Fy": node.RxnFY, "M": node.RxnMZ}
        results |= {f"{name}.{key}": float(result["Combo 1"]) for key, result in found.items()}
    return results
