"""A problem that gives a deflection curve in place of a structure."""

from dataclasses import replace

from grader.bank.files.parameters import Dimensions, check_alike, check_declared
from grader.documents import Entry
from grader.errors import InputError
from grader.expressions.conditions import Conditions
from grader.expressions.dimensions import LENGTH
from grader.expressions.tree import ZERO, X
from grader.mechanics.algebra.calculus import at, check_integrable, derivative
from grader.mechanics.entries import read_size
from grader.mechanics.layout import Layout
from grader.mechanics.loads import Couple, Distributed
from grader.mechanics.model import Structure, Support, SupportType
from grader.mechanics.structure_reader import read_structure


def read_curve(entry: Entry, conditions: Conditions, known: Dimensions) -> Structure:
    """A simple beam A-B with just the loads that bend it so, which the one solver then solves."""
    found = entry.fields(("v", "length", "EI"), ("section",))
    curve = read_size(found["v"], may_vary=True)
    check_declared(curve, ["x", *known], found["v"].place)
    check_alike(curve, X, {**known, "x": LENGTH}, found["v"].place)

    def made(value: dict[str, Entry] | list[Entry] | str) -> Entry:
        return replace(entry, value=value)

    beam: dict[str, Entry] = {key: found[key] for key in ("EI", "section") if key in found}
    points = made({"A": made("0"), "B": found["length"]})
    beams = made([made({"through": made([made("A"), made("B")]), **beam})])
    bare = read_structure(made({"points": points, "beams": beams}))
    layout = Layout(bare, conditions)
    with found["v"].blamed():
        deflection = layout.ratio(curve)
        check_integrable(deflection)
    [segment] = bare.segments
    moment = derivative(derivative(deflection)) * layout.ratio(read_size(found["EI"]))
    if not moment:
        raise InputError("this curve is a straight line. Give one that bends.", found["v"].place)
    present, (start, end) = layout.present, layout.interval(segment)
    loads: list[Distributed | Couple] = [
        Distributed("A", "B", "up", present(derivative(derivative(moment))), place=entry.place),
        Couple("A", "cw", present(at(moment, start)), place=entry.place),
        Couple("B", "ccw", present(at(moment, end)), place=entry.place),
    ]
    supports = (
        Support(name, kind, settlement=present(-at(deflection, x)), place=entry.place)
        for name, kind, x in (("A", SupportType.PIN, start), ("B", SupportType.ROLLER, end))
    )
    acting = tuple(load for load in loads if load.size != ZERO)
    return replace(bare, supports=tuple(supports), loads=acting)
