"""The table of cantilever and simple-beam cases, as the solver finds it."""

from dataclasses import dataclass
from functools import cache

from grader.documents import from_data, load_document
from grader.expressions.conditions import conditions_from
from grader.expressions.tree import Formula, symbols_in
from grader.mechanics.algebra.calculus import at
from grader.mechanics.algebra.notation import signed
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.loads import Couple, Load
from grader.mechanics.solution import Solution
from grader.mechanics.solver import solve
from grader.mechanics.structure_reader import read_structure
from grader.resources import data_folder

MIDSPAN = "midspan"


@dataclass(frozen=True, eq=False)
class TableCase:
    """A beam from A to B, of length L, under one load."""

    heading: str
    title: str
    inner: str
    """The position of the point C, if there is one: L/2, or `a` for anywhere."""
    solution: Solution

    @property
    def is_simple(self) -> bool:
        return "B" in self.solution.structure.support

    @property
    def load(self) -> Load:
        return self.solution.structure.loads[0]

    @property
    def amplitude(self) -> str:
        """The symbol for the load's size."""
        [name] = symbols_in(*formulas_in(self.load)) - {"x", "L"}
        return name

    def formula(self, place: str, component: str) -> Formula:
        """v or slope at a point, at `MIDSPAN`, or along a segment such as A-C."""
        solution = self.solution
        if place != MIDSPAN:
            return solution.formula(f"{place}.{component}")
        function = solution.ratio(f"{solution.structure.segments[0].name}.{component}")
        middle = at(function, solution.layout.position["B"][0] / 2)
        # The minus sign of a sag goes in front, rather than into a bracket.
        sign = 1 if isinstance(self.load, Couple) else -1
        return signed(solution.layout.present(middle * sign), sign)


@cache
def table_cases() -> tuple[TableCase, ...]:
    tables = load_document(data_folder("templates") / "reference.yaml").plain()
    return tuple(
        _case(heading, title, table["supports"], beam["load"], beam.get("C", ""))
        for heading, table in tables.items()
        for title, beam in table["beams"].items()
    )


def _case(
    heading: str, title: str, supports: dict[str, str], load: object, inner: str
) -> TableCase:
    points = {"A": "0", "C": inner, "B": "L"} if inner else {"A": "0", "B": "L"}
    beams = [{"through": list(points), "EI": "EI"}]
    data = {"points": points, "beams": beams, "supports": supports, "loads": [load]}
    conditions = conditions_from({"b": "L - a"} if inner == "a" and "B" in supports else {}, ())
    return TableCase(heading, title, inner, solve(read_structure(from_data(data)), conditions))
