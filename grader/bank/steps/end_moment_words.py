"""The names of slope-deflection and of the three-moment equation, as a sheet states them."""

from grader.bank.steps.shape_steps import maths
from grader.errors import listed
from grader.mechanics.methods.end_moments.method import EndMomentMethod
from grader.mechanics.methods.end_moments.three_moment import ThreeMoment
from grader.mechanics.methods.symbols import QuantitySymbol


def unknowns_in_words(method: EndMomentMethod) -> str:
    """Nothing if there are none."""
    if not method.unknowns:
        return ""
    opening = "The unknowns are" if method.unknowns[1:] else "The one unknown is"
    if isinstance(method, ThreeMoment):
        names = listed(maths(symbol.name) for symbol in method.unknowns)
        places = listed(_place(symbol) for symbol in method.unknowns)
        moments = "moments" if method.unknowns[1:] else "moment"
        return f"{opening} {names}, the bending {moments} at {places}, positive when sagging."
    *others, last = (f"{maths(symbol.name)}, {_movement(symbol)}" for symbol in method.unknowns)
    return f"{opening} {'; '.join(others)}; and {last}." if others else f"{opening} {last}."


def _place(moment: QuantitySymbol) -> str:
    point, _, *side = moment.key.split(".")
    return f"${point}$" + "".join(f" (on the side toward ${other}$)" for other in side)


def _movement(symbol: QuantitySymbol) -> str:
    point, component, *_ = symbol.key.split(".")
    if component == "slope":
        return f"the clockwise rotation of ${point}$"
    return f"how far ${point}$ moves {'down' if component == 'v' else 'to the right'}"
