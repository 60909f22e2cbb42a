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
        support = structure["supports"].get(name)
        if isinstance(support, dict) and "angle" in support:
            _sloping_roller(model, name, (x, y), support)
            support = None
        _support(model, name, support, is_anchor=name == "Z")
    released = set()
    for beam in structure["beams"]:
        ends = list(pairwise(beam["through"]))
        sizes = (_per_segment(beam.get(key, RIGID_AREA), len(ends)) for key in ("EI", "EA"))
        for (start, end), rigidity, area in zip(ends, *sizes, strict=True):
            name = f"{start}-{end}"
            model.add_section(name, area, rigidity, rigidity, 1)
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


def _sloping_roller(model, name, place, roller):
    """A very stiff spring, square to the surface, from an anchor that may settle."""
    angle, anchor = math.radians(roller["angle"]), f"under {name}"
    model.add_node(anchor, place[0] + math.sin(angle), place[1] - math.cos(angle), 0)
    model.def_support(anchor, *[True] * 6)
    model.def_node_disp(anchor, "DY", -roller.get("settlement", 0))
    model.add_spring(anchor, anchor, name, RIGID_AREA)


def _per_segment(size, count):
    return size if isinstance(size, list) else [size] * count


def _members_under(structure, load):
    """On one beam, or else on several that are listed end to end."""
    lines = [beam["through"] for beam in structure["beams"]]
    lines.append(list(dict.fromkeys(name for line in lines for name in line)))
    chain = next(line for line in lines if {load["from"], load["to"]} <= {*line})
    low, high = sorted(chain.index(load[end]) for end in ("from", "to"))
    return list(pairwise(chain[low : high + 1]))


def _load(model, structure, load):
    points = structure["points"]
    if load["type"] == "moment":
        model.add_node_load(load["at"], "MZ", load.get("ccw", 0) - load.get("cw", 0))
    for ends in _members_under(structure, load) if load["type"] == "temperature" else ():
        # The forces that would hold it at its length, reversed.
        first, last = (points[end] for end in ends)
        push = model.sections["-".join(ends)].A * load["alpha"] * load["change"]
        for axis, a, b in zip(("FX", "FY"), first, last, strict=True):
            for end, sign in zip(ends, (-1, 1), strict=True):
                model.add_node_load(end, axis, sign * push * (b - a) / math.dist(first, last))
    for direction in AXES.keys() & load.keys():
        axis, sign = AXES[direction]
        if load["type"] == "force":
            model.add_node_load(load["at"], axis, sign * load[direction])
            continue
        first, last = load[direction]
        length = math.dist(points[load["from"]], points[load["to"]])
        for ends in _members_under(structure, load):
            shares = [math.dist(points[load["from"]], points[end]) / length for end in ends]
            a, b = (points[end] for end in ends)
            other = int(axis == "FX")
            across = abs(b[other] - a[other]) / math.dist(a, b)
            scale = sign * (across if "per" in load else 1)
            sizes = [scale * (first + (last - first) * share) for share in shares]
            model.add_member_dist_load("-".join(ends), axis, *sizes)


def _results(model, structure):
    results = {}
    for name in structure["points"]:
        node = model.nodes[name]
        found = {"u": node.DX, "v": node.DY}
        if name != "Z" and name not in structure["hinges"]:
            found["slope"] = node.RZ
        if name in structure["supports"]:
            held = model.nodes.get(f"under {name}", node)
            found |= {"Fx": held.RxnFX, "Fy": held.RxnFY, "M": node.RxnMZ}
        results |= {f"{name}.{key}": float(result["Combo 1"]) for key, result in found.items()}
    return results
