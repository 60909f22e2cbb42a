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


def course_frame(seed):
    """A gable frame with members that stretch or are rigid, sloping rollers, and heating."""
    generator = random.Random(seed)
    pick, whole = generator.choice, generator.randint
    run, rise = pick([(4, 3), (4, 3), (2, 1), (3, 0)])
    height, lean = whole(3, 5), pick([0, 0, 3])
    points = {
        "A": [0, 0],
        "B": [0, height],
        "F": [run / 2, height + rise / 2],
        "C": [run, height + rise],
        "D": [2 * run, height],
        "E": [2 * run + lean, height - 4],
    }
    beams = [{"through": list(names), "EI": whole(5, 40)} for names in ("AB", "BFC", "CD", "DE")]
    for beam in beams:
        if generator.random() < 0.5:
            beam["EA"] = pick([whole(5, 60), [whole(5, 60) for _ in beam["through"][1:]]])
    if generator.random() < 0.5:
        rigid = pick(beams[1:])
        rigid["rigid"] = bool(rigid.pop("EI"))
    roller = {"type": "roller", "angle": pick([30, -45, 60, 20, 150, 90])}
    if roller["angle"] != 90 and generator.random() < 0.4:
        roller["settlement"] = whole(1, 5)
    supports = {"A": "fixed", "E": pick([roller, roller, "pin", "fixed"])}
    if supports["E"] is not roller:
        supports["D"] = {"type": "roller", "angle": pick([90, 30])}
        beams[3].setdefault("EA", 30)
        beams[3].setdefault("EI", 25)
        beams[3].pop("rigid", None)
    ends = pick(["BD", "DB", "BC", "FD"])
    per = pick([{}, {"per": "projection"}, {"per": "projection"}])
    loads = [
        {"type": "force", "at": pick("BFC"), pick(["up", "down"]): 4, pick(["left", "right"]): 3},
        {"type": "distributed", "from": ends[0], "to": ends[1], "down": [whole(1, 5)] * 2, **per},
        {"type": "distributed", "from": "E", "to": "D", "left": [0, whole(1, 5)], **per},
        {
            "type": "temperature",
            "from": pick("AB"),
            "to": pick("CDE"),
            "alpha": 0.01,
            "change": whole(5, 40),
        },
    ]
    return {"points": points, "beams": beams, "supports": supports, "hinges": [], "loads": loads}
