"""The usual symbol of a quantity, for the axis of a graph."""

from collections.abc import Collection

from grader.expressions.strict_parser import is_symbol_name
from grader.expressions.tree import Symbol
from grader.mechanics.quantity_ref import QuantityKind, QuantityRef

_STEMS = {"Fy": "R", "Fx": "H", "slope": "theta", "v": "delta", "stress": "sigma"}


def plotted_symbol(part: str, asked: QuantityRef, taken: Collection[str]) -> Symbol:
    """The part's id serves where it looks like a symbol, or no other name is free."""
    stem = _STEMS.get(asked.component, asked.component)
    if asked.wants_place:
        name = "x"
    elif asked.kind is QuantityKind.EXTREME:
        name = f"{stem}_{'min' if asked.which == 'min' else 'max'}"
    elif asked.kind is QuantityKind.SHORTENING:
        name = {"force": "N", "stress": "sigma"}.get(asked.component, "lambda")
    else:
        name = f"{stem}_{asked.subject}"
    is_free = name not in taken and is_symbol_name(name)
    return Symbol(name if is_free and "_" not in part and len(part) > 1 else part)
