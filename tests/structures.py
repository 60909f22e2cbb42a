"""Shared by the tests: the reference entries, and SymPy as an independent judge of formulas."""

import math
import random
import re
from functools import cache
from pathlib import Path

import sympy
import yaml

from grader.documents import NOTHING, from_data, parse_document
from grader.expressions.printer import to_text
from grader.mechanics.givens import read_givens
from grader.mechanics.quantity_ref import parse_quantity_name
from grader.mechanics.results import formula_of, value_of
from grader.mechanics.solver import solve
from grader.mechanics.structure_reader import read_conditions, read_structure

DATA = Path(__file__).parent / "data"
TEXTBOOK = {e["id"]: e for e in yaml.safe_load((DATA / "textbook.yaml").read_text("utf-8"))}
TRAPS = {e["id"]: e for e in yaml.safe_load((DATA / "solver-traps.yaml").read_text("utf-8"))}
COURSES = {e["id"]: e for e in yaml.safe_load((DATA / "courses.yaml").read_text("utf-8"))}

POUND, INCH = 4.4482216152605, 0.0254
SI = {
    "N": 1, "kN": 1e3, "MN": 1e6, "lb": POUND, "kip": 1e3 * POUND, "m": 1, "mm": 1e-3,
    "inch": INCH, "ft": 12 * INCH, "Pa": 1, "MPa": 1e6, "GPa": 1e9, "psi": POUND / INCH**2,
    "ksi": 1e3 * POUND / INCH**2, "rad": 1, "degC": 1, "degF": 5 / 9, "deg": math.pi / 180,
}  # fmt: skip


class Solved:
    """A structure file's content, as YAML text or as data, solved."""

    def __init__(self, source):
        is_text = isinstance(source, str)
        found = (parse_document(source, "beam.yaml") if is_text else from_data(source)).mapping()
        self.structure = read_structure(found["structure"])
        givens = read_givens(found.get("values", NOTHING), self.structure, read_conditions(found))
        self.values = givens.values
        self.solution = solve(self.structure, givens.conditions, givens.values)

    def text(self, key):
        return to_text(formula_of(self.solution, parse_quantity_name(self.structure, key)))

    def value(self, key, **more):
        asked = parse_quantity_name(self.structure, key)
        return value_of(self.solution, asked, self.values | more)


def to_sympy(text):
    return _parsed(str(text))


@cache
def _parsed(text):
    text = re.sub(r"\blambda\b", "lambda_", text).replace("^", "**")
    names = set(re.findall(r"(?<![\d.])[A-Za-z]\w*", text)) - {
        "pi",
        "sin",
        "cos",
        "tan",
        "sqrt",
        "abs",
    }
    symbols = {name: sympy.Symbol(name, positive=True) for name in names}
    return sympy.sympify(text, symbols, rational=True)


def in_si(text):
    """A number with a unit, converted without the product's unit table."""
    amount, _, unit = str(text).partition(" ")
    unit = re.sub(r"\bin\b", "inch", unit or "1")
    size = to_sympy("1" + unit if unit.startswith("/") else unit)
    return float(amount) * float(size.subs({s: SI[s.name] for s in size.free_symbols}))


def same_formula(found, expected, define=None, tolerance=1e-25):
    """Equal at three random points, with L the largest symbol, as positions within a span need."""
    definitions = {to_sympy(name): to_sympy(text) for name, text in (define or {}).items()}
    found, expected = (to_sympy(text).subs(definitions) for text in (found, expected))
    generator = random.Random(1)
    for _ in range(3):
        point = {
            symbol: sympy.Float(generator.uniform(1, 2) + 4 * (symbol.name == "L"), 50)
            for symbol in sorted(found.free_symbols | expected.free_symbols, key=str)
        }
        first, second = (side.xreplace(point).evalf(40) for side in (found, expected))
        if not abs(first - second) <= tolerance * abs(second) + 1e-30:
            return False
    return True
