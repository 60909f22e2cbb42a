"""A sheet of cantilever and simple-beam deflections and slopes, made by the solver."""

from collections.abc import Iterator
from functools import cache
from itertools import groupby

from grader.expressions.printer import to_inline_latex, to_latex
from grader.mechanics.methods.table import MIDSPAN, TableCase, table_cases
from grader.mechanics.solution import Solution
from grader.publishing.blocks import Block, EquationLines, FigureStack, Heading, Paragraph
from grader.publishing.figures import SizeLabels, draw_structure, layout_of

SPAN = 230.0


@cache
def reference_sheet() -> tuple[Block, ...]:
    blocks: list[Block] = [
        Paragraph(
            "Each beam has length $L$ and flexural rigidity $EI$, and $x$ runs from $A$. The "
            r"deflection $v$ is positive upward, and the slope $v^{\prime}$ counterclockwise."
        )
    ]
    for heading, cases in groupby(table_cases(), lambda case: case.heading):
        blocks.append(Heading(heading))
        for number, case in enumerate(cases, 1):
            blocks += _entry(number, case)
    return tuple(blocks)


def _entry(number: int, case: TableCase) -> Iterator[Block]:
    structure = case.solution.structure
    givens = SizeLabels(conditions=case.solution.field.conditions)
    layout = layout_of(structure, givens, SPAN)
    figure = draw_structure(structure, givens, layout, case.title, small=True)
    yield FigureStack((figure,), f"{number}. {case.title}")
    yield EquationLines((*_curves(case.solution), r" \qquad ".join(_values(case))))


def _curves(solution: Solution) -> Iterator[str]:
    for name, member in solution.members.items():
        v, slope = (to_latex(solution.formula(f"{name}.{curve}")) for curve in ("v", "slope"))
        low, high = (
            to_inline_latex(solution.layout.present(x)) for x in (member.start, member.end)
        )
        extent = rf" \qquad ({low} \le x \le {high})" if len(solution.members) > 1 else ""
        yield rf"v = {v} \qquad v^{{\prime}} = {slope}{extent}"


def _values(case: TableCase) -> Iterator[str]:
    places = {r"v_{A}^{\prime}": ("A", "slope")} if case.is_simple else {"v_{B}": ("B", "v")}
    places[r"v_{B}^{\prime}"] = ("B", "slope")
    if case.inner:
        places["v_{C}"] = ("C", "v")
    for name, place in places.items():
        yield f"{name} = {to_latex(case.formula(*place))}"
    if case.is_simple and case.inner != "L/2":
        proviso = r" \qquad (a \ge L/2)" if case.inner else ""
        yield f"v(L/2) = {to_latex(case.formula(MIDSPAN, 'v'))}{proviso}"
