"""Hand-ins that take no work on the problem: a book's general formulas, and invented numbers."""

import random

from grader.answers.number_key import NumberKey
from grader.answers.step_key import StepKey

BOOK = {
    "degree": "1",
    "redundants": "R_B",
    "equation": "delta_10 + delta_11 X_1 = 0",
    "chord": "Delta/L",
}
TABLES = {"fixed-end-moment": "{sign}qL^2/12", "load-term": "qL^3/4"}
VALUES = (*TABLES, "displacement")
STRATEGIES = ("formulas", "invented", "pairs", "tables", "numbered")
"""The formulas alone; with invented values; with equal and opposite ones at a member's ends; with
a uniform load's table values whatever the load; and with invented numbers in the equations too."""


def lazy_answers(variant, strategy, seed=0):
    numbers = random.Random(seed)
    pair = numbers.randint(11, 99)
    typed = {}
    for part in variant.parts:
        kind = part.key.step if isinstance(part.key, StepKey) else ""
        ends = part.id.partition("_")[2]
        sign, number = "-" * (ends < ends[::-1]), numbers.randint(11, 99)
        if (strategy == "numbered" and (text := _numbered(kind, ends, number, pair))) or (
            text := BOOK.get(kind) or _general(part.id, kind, ends)
        ):
            typed[part.id] = text
        elif strategy == "tables" and kind in TABLES:
            typed[part.id] = TABLES[kind].format(sign=sign)
        elif strategy != "formulas" and (isinstance(part.key, NumberKey) or kind in VALUES):
            size = f"{sign}{pair}" if strategy == "pairs" and kind in TABLES else f"{number}"
            typed[part.id] = f"{size} {part.key.text().partition(' ')[2]}"
    return typed


def _general(name, kind, ends):
    if kind == "end-moment":
        return f"M_{ends} = 2EI/L (2 theta_{ends[0]} + theta_{ends[1]} - 3 psi) + FEM_{ends}"
    before, after = (chr(ord(ends[:1] or "B") + step) for step in (-1, 1))
    if name.startswith("joint_"):
        return f"M_{ends}{before} + M_{ends}{after} = 0"
    if kind == "three-moment":
        moments = f"M_{before} L + 2 M_{ends} (L + L) + M_{after} L"
        return f"{moments} = -T_{ends}{before} - T_{ends}{after}"
    return ""


def _numbered(kind, ends, first, second):
    return {
        "end-moment": f"M_{ends} = {first} theta_B + {second}",
        "three-moment": f"{first} M_{ends} = -{second}",
        "equation": f"{first} X_1 = {second}",
    }.get(kind)
