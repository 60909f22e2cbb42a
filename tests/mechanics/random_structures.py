"""Seeded random structures in plain numbers, each with a fixed point so that it is stable."""

import random
from itertools import pairwise


def random_structure(seed):
    generator = random.Random(seed)
    structure = (_frame if seed % 3 == 0 else _continuous_beam)(generator)
    _add_link(generator, structure)
    structure["loads"] = random_loads(generator, structure)
    return structure


def _continuous_beam(generator):
    names = list("ABCDEF"[: generator.randint(3, 6)])
    places = sorted(generator.sample(range(16), len(names)))
    supports = {}
    for name in names:
        supports[name] = generator.choice(
            [
                None,
                None,
                "roller",
                {"type": "roller", "settlement": generator.randint(1, 9)},
                {"type": "spring", "k": generator.randint(1, 9)},
                {"type": "roller", "k_rotation": generator.randint(1, 9)},
            ]
        )
    supports[generator.choice(names)] = "fixed"
    hinges = []
    inner = [name for name in names[1:-1] if supports[name] in (None, "roller")]
    if inner and generator.random() < 0.4:
        hinges = [generator.choice(inner)]
        supports[names[0]] = supports[names[-1]] = "fixed"
    through = names[::-1] if generator.random() < 0.25 else names
    return {
        "points": {name: [x, 0] for name, x in zip(names, places, strict=True)},
        "beams": [{"through": through, "EI": [generator.randint(5, 40) for _ in names[1:]]}],
        "supports": {name: support for name, support in supports.items() if support},
        "hinges": hinges,
    }


def _frame(generator):
    width, height, rise = generator.randint(2, 5), generator.randint(3, 6), generator.randint(0, 3)
    points = {
        "A": [0, 0],
        "B": [0, height],
        "C": [width, height + rise],
        "D": [2 * width, height],
        "E": [2 * width + generator.randint(0, 2), generator.randint(-1, 1)],
    }
    foot = generator.choice(["fixed", "pin", "roller", "guided"])
    return {
        "points": points,
        "beams": [{"through": list(e), "EI": generator.randint(5, 40)} for e in pairwise(points)],
        "supports": {"A": "fixed", "E": foot},
        "hinges": ["C"] if foot in ("fixed", "pin") and generator.random() < 0.5 else [],
    }


def _add_link(generator, structure):
    end = generator.choice(list(structure["points"]))
    x, y = structure["points"][end]
    if generator.random() < 0.6:
        structure["points"]["Z"] = [x + generator.randint(-3, 3), y + generator.randint(1, 4)]
        structure["supports"]["Z"] = "pin"
        size = {"type": "rod", "EA": 20} if generator.random() < 0.6 else {"type": "spring", "k": 3}
        # An inclined link would pull along a beam that is held at both ends.
        if len(structure["beams"]) == 1 and structure["hinges"]:
            structure["points"]["Z"][0] = x
        structure["links"] = {"tie": {"ends": [end, "Z"], **size}}


def random_loads(generator, structure):
    is_frame = len(structure["beams"]) > 1
    directions = ["down", "up", "left", "right"] if is_frame else ["down", "up"]
    loads = []
    for _ in range(generator.randint(1, 4)):
        start, end = generator.sample(generator.choice(structure["beams"])["through"], 2)
        size, direction = generator.randint(1, 12), generator.choice(directions)
        kind = generator.choice(["force", "moment", "uniform", "ramp"])
        if kind == "moment" and start not in structure["hinges"]:
            loads.append({"type": "moment", "at": start, generator.choice(["cw", "ccw"]): size})
        elif kind in ("force", "moment"):
            loads.append({"type": "force", "at": start, direction: size})
        else:
            sizes = [size, size if kind == "uniform" else generator.randint(0, 12)]
            loads.append({"type": "distributed", "from": start, "to": end, direction: sizes})
    return loads
