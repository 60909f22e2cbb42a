"""The table formula that each load on a span calls for, in words."""

from collections.abc import Iterator

from grader.expressions.tree import ZERO, symbols_in
from grader.mechanics.loads import Couple, Distributed, Force, Load
from grader.mechanics.methods.end_moments.method import Definition, EndMomentMethod
from grader.mechanics.methods.end_moments.spans import Span
from grader.mechanics.methods.end_moments.three_moment import ThreeMoment
from grader.publishing.worked.phrases import stretch

_PLACED = r"at $a$ from this end and $b$ from the other"
_FORMULAS = {
    "central": ("A force $F$ at midspan", r"$F\ell/8$", r"$3F\ell^2/8$"),
    "force": (f"A force $F$ {_PLACED}", r"$Fab^2/\ell^2$", r"$Fb(\ell^2 - b^2)/\ell$"),
    "couple": (f"A couple $C$ {_PLACED}", r"$Cb(2a - b)/\ell^2$", r"$C(\ell^2 - 3b^2)/\ell$"),
    "uniform": ("A uniform load $p$", r"$p\ell^2/12$", r"$p\ell^3/4$"),
    "patch": (
        "A uniform load $p$ on the length $a$ next to one end",
        r"$pa^2(6\ell^2 - 8a\ell + 3a^2)/(12\ell^2)$ there and $pa^3(4\ell - 3a)/(12\ell^2)$ at "
        "the other",
        r"$pa^2(2\ell - a)^2/(4\ell)$ there and $pa^2(2\ell^2 - a^2)/(4\ell)$ at the other",
    ),
    "triangle": (
        "A triangular load with peak $p$",
        r"$p\ell^2/20$ at the peak's end and $p\ell^2/30$ at the other",
        r"$2p\ell^3/15$ at the peak's end and $7p\ell^3/60$ at the other",
    ),
    "other": (
        "Any other load, of intensity $p$ at the distance $s$ from this end,",
        r"the integral of $p s (\ell - s)^2/\ell^2$",
        r"the integral of $p s (\ell - s)(2\ell - s)/\ell$",
    ),
    "heat": (
        r"A temperature difference that would bend it to a curvature $\kappa$",
        r"$EI\kappa$, if that is even along the span",
        r"$3EI\kappa\ell$, if that is even along the span",
    ),
}


def table_formulas(method: EndMomentMethod, definitions: list[Definition]) -> Iterator[str]:
    """For these fixed-end moments or load terms. They give sizes, and no result."""
    loads, column = method.context.structure.loads, 1 + isinstance(method, ThreeMoment)
    cases = (
        _case(method, own.span, loads[key - 1])
        for own in definitions
        for key in own.value.terms
        if own.span and isinstance(key, int)
    )
    for case in dict.fromkeys(cases):
        yield f"{_FORMULAS[case][0]} gives {_FORMULAS[case][column]}."
    for span in dict.fromkeys(own.span for own in definitions if own.span):
        if all(span.members[0].direction):
            yield f"On {stretch(span.ends)}, only the part of a load across the member counts."


def _case(method: EndMomentMethod, span: Span, load: Load) -> str:
    if isinstance(load, Couple):
        return "couple"
    if isinstance(load, Force):
        first = span.members[0]
        twice = (method.context.x_of(first.segment, load.at) - first.start) * 2
        return "central" if method.field.is_zero(twice - span.length) else "force"
    if not isinstance(load, Distributed):
        return "heat"
    beam = method.context.structure.beam_under(load)
    covered = [beam.carries(load, member.segment) for member in span.members]
    if "x" in symbols_in(load.size):
        return "other"
    if load.end_size is None:
        return "uniform" if all(covered) else "patch" if covered[0] or covered[-1] else "other"
    is_triangle = ZERO in (load.size, load.end_size) and {*load.points} == {*span.ends}
    return "triangle" if is_triangle else "other"
