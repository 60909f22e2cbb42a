"""The terms of the unit-load method, in words and in lines."""

from collections.abc import Iterator

from grader.errors import listed
from grader.expressions.tree import Symbol
from grader.mechanics.methods.context import MethodContext
from grader.mechanics.methods.unit_load import UnitLoad
from grader.publishing.worked.equation_latex import line
from grader.publishing.worked.phrases import extent


def force_lines(context: MethodContext, route: UnitLoad) -> Iterator[str]:
    rows = [
        *(
            (p.region, {"M": p.moment, "m": p.unit_moment, "kappa": p.curvature})
            for p in route.bending
        ),
        *(
            (p.region, {"N": p.force, "n": p.unit_force, "epsilon": p.strain})
            for p in route.stretching
        ),
    ]
    for region, found in rows:
        sides = (line(Symbol(n), value) for n, value in found.items() if value is not None)
        name, _, limits = extent(context, region).replace("$", "").partition(" ")
        yield rf"{name} \; {limits}: \quad " + r", \quad ".join(sides)


def work_words(route: UnitLoad, cause: str) -> str:
    """What to add up, to follow "With"."""
    axial = []
    if any(part.force for part in route.stretching):
        axial.append("$Nn/EA$")
    if any(part.strain for part in route.stretching):
        axial.append(r"$\epsilon n$, for the temperature's strain $\epsilon$,")
    own = f" and $N$ that of {cause}" * any(part.force for part in route.stretching)
    lengthwise = f"$n$ its axial force{own}, integrate {' and '.join(axial)} along each member"
    if axial and not route.bending:
        return lengthwise + _extras(route)
    return (
        f"$m$ its bending moment and $M$ that of {cause}, integrate $Mm/EI$ along "
        f"each member{_extras(route)}" + f". Likewise, with {lengthwise}" * bool(axial)
    )


def _extras(route: UnitLoad) -> str:
    extras = []
    if any(part.curvature for part in route.bending):
        extras.append(r"the integral of $\kappa m$ for the temperature's curvature $\kappa$")
    if route.gives:
        extras.append("the unit load's force in each support or link times how far that gives")
    return f", and add {listed(extras)}" if extras else ""
