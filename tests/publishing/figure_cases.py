"""Structures to draw: the reference ones, awkward ones, mirror images and random draws."""

import copy
import re
from pathlib import Path

import yaml

from grader.course.variant import Variant
from grader.documents import from_data
from grader.mechanics.structure_reader import read_structure

HERE = Path(__file__).parent
FILES = [
    HERE.parent / "data" / "textbook.yaml",
    HERE.parent / "data" / "solver-traps.yaml",
    HERE / "awkward-figures.yaml",
]
CASES = {
    case["id"]: case
    for path in FILES
    for case in yaml.safe_load(path.read_text(encoding="utf-8"))
    if "structure" in case
}

UNITS = {
    r"[qw](_.)?": "kN/m",
    r"[PQ](_.)?": "kN",
    r"M(_.)?": "kN*m",
    r"T_.|DeltaT": "degC",
    r"[dD]elta(_.)?": "mm",
    r"k": "kN/m",
    r"k_r": "kN*m/rad",
}
MIRROR = {"left": "right", "right": "left", "cw": "ccw", "ccw": "cw"}


def variant_of(case, values=None, **more):
    return Variant(
        problem=case["id"],
        title=case["id"],
        form="numeric" if values else "symbolic",
        units="si",
        statement="",
        structure=case["structure"],
        define=case.get("define", {}),
        assume=tuple(case.get("assume", ())),
        values=values or {},
        crossing=case["id"].startswith("crossing"),
        **{"parts": (), **more},
    )


def mirrored(case):
    """The beams then run from right to left."""
    case = copy.deepcopy(case)
    structure = case["structure"]
    for name, place in structure["points"].items():
        x, y = place if isinstance(place, list) else (place, 0)
        structure["points"][name] = [f"-({x})", y]
    structure["loads"] = [
        {MIRROR.get(key, key): value for key, value in load.items()}
        for load in structure.get("loads", [])
    ]
    return case


def random_values(case, random):
    """Long numbers and very short segments among them. Lengths keep the points in order."""
    span = random.choice([3, 7.25, 10, 12.5, 4000])
    unit = "mm" if span > 100 else "m"
    values = {}
    for name in sorted(read_structure(from_data(case["structure"])).symbols):
        if name in case.get("define", {}):
            continue
        if re.fullmatch(r"[LHh](_.)?", name):
            values[name] = (
                f"{span * (1 if name == 'L' else random.choice([0.2, 0.5, 1, 2])):g} {unit}"
            )
        elif name in "abc":
            values[name] = f"{span * random.choice([0.004, 0.1, 0.25, 0.3, 0.49]):g} {unit}"
        else:
            kind = next(
                (unit for pattern, unit in UNITS.items() if re.fullmatch(pattern, name)), ""
            )
            values[name] = f"{random.choice([2, 7.5, 18, 250, 12345.5])} {kind}"
    return values


def random_beam(random):
    """Up to ten spans, with anything anywhere."""
    names = list("ABCDEFGHJKL")[: random.randint(2, 11)]
    places, x = {}, 0
    for name in names:
        places[name] = f"{x}*L/100"
        x += random.choice([1, 5, 25, 50, 100, 100])
    supports = [
        "pin", "roller", "roller", "fixed", "guided",
        {"type": "spring", "k": "k"},
        {"type": "roller", "gap": "Delta"},
        {"type": "pin", "settlement": "Delta"},
        {"type": "roller", "k_rotation": "k_r"},
    ]  # fmt: skip
    structure = {
        "points": places,
        "beams": [
            {"through": names, "EI": [random.choice(["E*I"] * 5 + ["2*E*I"]) for _ in names[1:]]}
        ],
        "supports": {name: random.choice(supports) for name in names if random.random() < 0.6},
        "hinges": [name for name in names[1:-1] if random.random() < 0.1],
        "loads": [random_load(names, random) for _ in range(random.randint(1, 6))],
    }
    if random.random() < 0.3:
        places["T"] = [random.choice(list(places.values())), random.choice(["H", "-H"])]
        structure["supports"]["T"] = "pin"
        ends = [random.choice(names), "T"]
        structure["links"] = {"tie": {"type": "rod", "ends": ends, "EA": "E*A"}}
    return {"id": "random", "structure": structure}


def random_load(names, random):
    start, end = random.sample(names, 2)
    stretch = {"from": start, "to": end}
    spread = random.choice(["q", "-w", [0, "q"], ["q", "2*w"], "q*sin(pi*x/L)"])
    return random.choice(
        [
            {"type": "force", "at": start, "down": "P"},
            {"type": "force", "at": start, random.choice(["up", "left", "right"]): "3*Q/2"},
            {"type": "moment", "at": start, random.choice(["cw", "ccw"]): "M_0"},
            {"type": "distributed", **stretch, "down": "q"},
            {"type": "distributed", **stretch, "down": spread},
            {
                "type": "gradient",
                **stretch,
                "alpha": 1,
                "depth": "h",
                "top": "T_1",
                "bottom": "T_2",
            },
        ]
    )
