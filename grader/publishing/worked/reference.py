"""A sheet of cantilever and simple-beam deflections and slopes, made by the solver."""

from collections.abc import Iterator
from functools import cache

from grader.documents import from_data, load_document
from grader.expressions.conditions import conditions_from
from grader.expressions.printer import to_inline_latex, to_latex
from grader.mechanics.algebra.calculus import at
from grader.mechanics.solution import Solution
from grader.mechanics.solver import solve
from grader.mechanics.structure_reader import read_structure
from grader.publishing.blocks import Block, EquationLines, FigureStack, Heading, Paragraph
from grader.publishing.figures import SizeLabels, draw_structure, layout_of
from grader.resources import data_folder

SPAN = 230.0


@cache
def reference_sheet() -> tuple[Block, ...]:
    blocks: list[Block] = [
        Paragraph(
            "Each beam has length $L$ and flexural rigidity $EI$, and $x$ runs from $A$. The "
            r"deflection $v$ is positive upward, and the slope $v^{\prime}$ counterclockwise."
        )
    ]
    for kind, table in load_document(data_folder("templates") / "reference.yaml").plain().items():
        blocks.append(Heading(kind))
        for number, (title, beam) in enumerate(table["beams"].items(), 1):
            blocks += _entry(number, title, table["supports"], beam["load"], beam.get("C", ""))
    return tuple(blocks)


def _entry(
    number: int, title: str, supports: dict[str, str], load: object, inner: str
) -> Iterator[Block]:
    """`inner` is the position of the point C, if there is one."""
    points = {"A": "0", "C": inner, "B": "L"} if inner else {"A": "0", "B": "L"}
    beams = [{"through": list(points), "EI": "E*I"}]
    data = {"points": points, "beams": beams, "supports": supports, "loads": [load]}
    structure = read_structure(from_data(data))
    conditions = conditions_from({"b": "L - a"} if inner == "a" else {}, ())
    givens, solution = SizeLabels(conditions=conditions), solve(structure, conditions)
    layout = layout_of(structure, givens, SPAN)
    figure = draw_structure(structure, givens, layout, title, small=True)
    yield FigureStack((figure,), f"{number}. {title}")
    values = _values(solution, inner, is_simple="B" in supports)
    yield EquationLines((*_curves(solution), r" \qquad ".join(values)))


def _curves(solution: Solution) -> Iterator[str]:
    for name, member in solution.members.items():
        v, slope = (to_latex(solution.formula(f"{name}.{curve}")) for curve in ("v", "slope"))
        low, high = (
            to_inline_latex(solution.layout.present(x)) for x in (member.start, member.end)
        )
        extent = rf" \qquad ({low} \le x \le {high})" if len(solution.members) > 1 else ""
        yield rf"v = {v} \qquad v^{{\prime}} = {slope}{extent}"


def _values(solution: Solution, inner: str, *, is_simple: bool) -> Iterator[str]:
    keys = {r"v_{A}^{\prime}": "A.slope"} if is_simple else {"v_{B}": "B.v"}
    keys[r"v_{B}^{\prime}"] = "B.slope"
    if inner:
        keys["v_{C}"] = "C.v"
    for name, key in keys.items():
        yield f"{name} = {to_latex(solution.formula(key))}"
    if is_simple and inner != "L/2":
        function = solution.ratio("A-C.v" if inner else "A-B.v")
        middle = at(function, solution.layout.position["B"][0] / 2)
        proviso = r" \qquad (a \ge L/2)" if inner else ""
        yield f"v(L/2) = {to_latex(solution.layout.present(middle))}{proviso}"
