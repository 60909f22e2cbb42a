"""A sheet of cantilever and simple-beam deflections and slopes, made by the solver."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from grader.documents import from_data
from grader.expressions.conditions import conditions_from
from grader.expressions.printer import to_inline_latex, to_latex
from grader.mechanics.algebra.calculus import at
from grader.mechanics.solution import Solution
from grader.mechanics.solver import solve
from grader.mechanics.structure_reader import read_structure
from grader.publishing.blocks import Block, EquationLines, FigureStack, Heading, Paragraph
from grader.publishing.figures import Options, SizeLabels, draw_structure, layout_of

SPAN = 230.0
SUPPORTS = {"Cantilevers": {"A": "fixed"}, "Simple beams": {"A": "pin", "B": "roller"}}


@dataclass(frozen=True)
class TableEntry:
    title: str
    loads: tuple[dict[str, Any], ...]
    inner: str = ""
    """Where the point C is, if there is one."""


def _spread(start: str, end: str, size: object) -> dict[str, Any]:
    return {"type": "distributed", "from": start, "to": end, "down": size}


def _force(point: str) -> dict[str, Any]:
    return {"type": "force", "at": point, "down": "P"}


def _couple(point: str, way: str) -> dict[str, Any]:
    return {"type": "moment", "at": point, way: "M_0"}


ENTRIES = {
    "Cantilevers": (
        TableEntry("Uniform load", (_spread("A", "B", "q"),)),
        TableEntry("Uniform load next to the wall", (_spread("A", "C", "q"),), "a"),
        TableEntry("Force at the free end", (_force("B"),)),
        TableEntry("Force at any point", (_force("C"),), "a"),
        TableEntry("Couple at the free end", (_couple("B", "cw"),)),
        TableEntry("Couple at any point", (_couple("C", "cw"),), "a"),
        TableEntry("Triangular load, greatest at the wall", (_spread("A", "B", ["q_0", 0]),)),
        TableEntry("Triangular load, greatest at the free end", (_spread("A", "B", [0, "q_0"]),)),
    ),
    "Simple beams": (
        TableEntry("Uniform load", (_spread("A", "B", "q"),)),
        TableEntry("Uniform load next to one end", (_spread("A", "C", "q"),), "a"),
        TableEntry("Force at midspan", (_force("C"),), "L/2"),
        TableEntry("Force at any point", (_force("C"),), "a"),
        TableEntry("Couple at one end", (_couple("A", "cw"),)),
        TableEntry("Couple at any point", (_couple("C", "ccw"),), "a"),
        TableEntry("Triangular load", (_spread("A", "B", [0, "q_0"]),)),
        TableEntry("Sine load", (_spread("A", "B", "q_0*sin(pi*x/L)"),)),
    ),
}


@cache
def reference_sheet() -> tuple[Block, ...]:
    blocks: list[Block] = [
        Paragraph(
            "Each beam has length $L$ and flexural rigidity $EI$, and $x$ runs from $A$. The "
            r"deflection $v$ is positive upward, and the slope $v^{\prime}$ counterclockwise."
        )
    ]
    for kind, entries in ENTRIES.items():
        blocks.append(Heading(kind))
        for number, entry in enumerate(entries, 1):
            blocks += _entry(kind, f"{number}. {entry.title}", entry)
    return tuple(blocks)


def _entry(kind: str, caption: str, entry: TableEntry) -> Iterator[Block]:
    points = {"A": "0", **({"C": entry.inner} if entry.inner else {}), "B": "L"}
    beams = [{"through": list(points), "EI": "E*I"}]
    data = {"points": points, "beams": beams, "supports": SUPPORTS[kind], "loads": [*entry.loads]}
    structure = read_structure(from_data(data))
    conditions = conditions_from({"b": "L - a"} if entry.inner == "a" else {}, ())
    givens, solution = SizeLabels(conditions=conditions), solve(structure, conditions)
    layout = layout_of(structure, givens, SPAN)
    figure = draw_structure(structure, givens, Options(entry.title, small=True), layout)
    yield FigureStack((figure,), caption)
    is_simple = "B" in SUPPORTS[kind]
    values = [
        _values(solution, is_simple=is_simple),
        *(_midspan(solution, entry) if is_simple else ()),
    ]
    yield EquationLines((*_curves(solution), r" \qquad ".join(values)))


def _curves(solution: Solution) -> Iterator[str]:
    for name, member in solution.members.items():
        v, slope = (
            to_latex(solution.formula(f"{name}.{component}")) for component in ("v", "slope")
        )
        low, high = (
            to_inline_latex(solution.layout.present(x)) for x in (member.start, member.end)
        )
        extent = rf" \qquad ({low} \le x \le {high})" if len(solution.members) > 1 else ""
        yield rf"v = {v} \qquad v^{{\prime}} = {slope}{extent}"


def _values(solution: Solution, *, is_simple: bool) -> str:
    keys = {"v_{B}": "B.v", r"v_{B}^{\prime}": "B.slope"}
    if is_simple:
        keys = {r"v_{A}^{\prime}": "A.slope", r"v_{B}^{\prime}": "B.slope"}
    if len(solution.members) > 1:
        keys["v_{C}"] = "C.v"
    values = {name: solution.formula(key) for name, key in keys.items()}
    return r" \qquad ".join(f"{name} = {to_latex(value)}" for name, value in values.items())


def _midspan(solution: Solution, entry: TableEntry) -> Iterator[str]:
    if entry.inner != "L/2":
        function = solution.ratio("A-C.v" if entry.inner else "A-B.v")
        middle = at(function, solution.layout.position["B"][0] / 2)
        proviso = r" \qquad (a \ge L/2)" * bool(entry.inner)
        yield f"v(L/2) = {to_latex(solution.layout.present(middle))}{proviso}"
