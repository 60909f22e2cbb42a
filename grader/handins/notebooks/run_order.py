"""Tells from the kernel's counts whether a saved output may be older than the working.

Code is only parsed, and never run. A cell that was edited but not run leaves no trace.
"""

import ast
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from grader.handins.notebooks.answer_cell import parsed
from grader.handins.notebooks.cells import Cell

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def stale_cells(cells: Sequence[Cell]) -> dict[int, str]:
    """The reason for each cell's number, as the rest of a sentence that starts "The cell"."""
    code = [(cell, *_names(cell)) for cell in cells if cell.is_code]
    runs: dict[str, list[tuple[float, int]]] = defaultdict(list)
    for cell, sets, _ in code:
        for name in sets if cell.run is not None else ():
            runs[name].append((cell.run or 0, cell.number))
    for setters in runs.values():
        setters.sort()
    stale: dict[int, str] = {}
    above: dict[str, Cell] = {}
    for cell, sets, needs in code:
        if cell.run is not None:
            reasons = (_reason(n, cell.run, runs[n], above.get(n), stale) for n in sorted(needs))
            if reason := next(filter(None, reasons), ""):
                stale[cell.number] = reason
        above |= dict.fromkeys(sets, cell)
    return stale


def _reason(
    name: str, run: float, runs: list[tuple[float, int]], above: Cell | None, stale: dict[int, str]
) -> str:
    """A name should have its value from the nearest cell above, as problems reuse names."""
    source_run, source = (above.run or 0, above.number) if above else (runs or [(0, 0)])[-1]
    if source_run > run:
        return f"was run before cell {source}, which sets {name}"
    earlier = bisect_left(runs, (run, 0))
    if above and earlier and (setter := runs[earlier - 1][1]) != source:
        return f"took {name} from cell {setter}, and not from cell {source} above it"
    return f"uses {name} from cell {source}, which is out of date" if source in stale else ""


def _names(cell: Cell) -> tuple[set[str], set[str]]:
    """The names that the cell sets, and those that it needs from others. Imports are neither."""
    tree = parsed("\n".join(line for line in cell.lines if not line.startswith(("%", "!"))))
    sets, needs = set[str](), set[str]()
    for statement in tree.body if tree else ():
        nodes = list(ast.walk(statement))
        names = [node for node in nodes if isinstance(node, ast.Name)]
        stored = {name.id for name in names if isinstance(name.ctx, ast.Store)}
        read = {name.id for name in names if isinstance(name.ctx, ast.Load)}
        local = {node.arg for node in nodes if isinstance(node, ast.arg)} | {
            name.id
            for node in nodes
            if isinstance(node, _COMPREHENSIONS)
            for loop in node.generators
            for name in ast.walk(loop.target)
            if isinstance(name, ast.Name)
        }
        if isinstance(statement, _DEFINITIONS):
            local, stored = local | stored, {statement.name}
        elif isinstance(statement, ast.AugAssign):
            read |= stored
        elif not isinstance(statement, ast.Assign):
            read -= stored  # As the counter of a loop.
        needs |= read - local - sets
        sets |= (stored - local) | {name for node in nodes if (name := _filled(node))}
    return sets, needs


def _filled(node: ast.AST) -> str:
    """The `results` of `results["R"] = 5`."""
    match node:
        case ast.Subscript(ast.Name(name), _, ast.Store()):
            return name
        case ast.Attribute(ast.Name(name), _, ast.Store()):
            return name
    return ""
