"""Boundary conditions as people write them: `v'(0) = 0`, `theta_A = 0`, `v = 0 at x = L`."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from grader.errors import AnswerError

COMPONENTS = ("v", "slope", "M", "V")
"""By the order of the derivative of v that gives them."""

_ORDERS = {
    "v": 0, "y": 0, "w": 0, "ν": 0, "delta": 0, "δ": 0, "deflection": 0,
    "theta": 1, "θ": 1, "slope": 1, "M": 2, "V": 3,
    "Δ": 0, "Delta": 0, "φ": 1, "ϕ": 1, "phi": 1,
}  # fmt: skip
_ALSO_GIVENS = {"Δ": "delta", "Delta": "delta", "φ": "phi", "ϕ": "phi", "phi": "phi"}
"""These name a curve only at a place, and where no symbol starts with them."""
_CURVE = re.compile(
    rf"(?:(?<![^\W\d])|(?<=EI))({'|'.join(sorted(_ORDERS, key=len, reverse=True))})"
    r"(?P<before>'*)(?:_?\{?(?P<tag>\d|[A-Z]\d?(?:[A-Z]\d?)?)\}?)?(?P<after>'*)(?![\w{])"
    r"(?: ?\((?:x ?= ?)?(?P<place>(?:[^()]|\([^()]*\))+)\))?"
)
_SEPARATOR = re.compile(r";|(?<!\d),|,(?!\d)|\band\b|&")
_PLACE = r"(?:x ?= ?)?(?P<place>[^=:]+?)"
_PLACE_FIRST = re.compile(rf"(?:[Aa]t |@ ?|(?=x ?=)){_PLACE} ?(?:(?::|=>|->|→| (?=\S+ ?=)) ?|$)")
_PLACE_LAST = re.compile(rf" ?(?:\bat |\bwhen |\bfor |@ ?){_PLACE}$")
_TWO_PLACES = re.compile(
    r"\b([Aa]t (?:x ?= ?[^\s,;:]+(?: \w+)??|[A-Z]))"
    r" and (?:at )?(?:x ?= ?([^=,;:]+)|([A-Z]))(?=[,;:]|$)"
)
_BOTH = "∧"
_AT_A_POINT = re.compile(r" at ([A-Z])(?= ?=)| ?\|_?[({] ?x ?= ?([^(){}]+)[)}]")
_RUN_ON = re.compile(
    r"(= ?-?[\d.]+(?: ?(?:[cm]?m|in|ft|rad))?) (?=(?:\(?\d\) ?)?[^\W\d][\w']*(?:\([^()]*\))? ?=)"
)
_DIRECTED = re.compile(r"= ?([^-= ][^=]*?) \(?(?:(down|↓)|up|↑)(?:wards?)?\)?$")
_NUMBERING = re.compile(r"^(?:\(\d\)|\d\)|BC ?\d?:) ?")


@dataclass(frozen=True)
class CurveValue:
    order: int
    """Of the derivative of v."""
    is_force: bool
    """Whether it is M or V, and not a derivative of v."""
    region: int
    """The stretch of the beam, counted from 1. It is 0 if none is named."""
    place: str

    def _name(self, prime: str, subscript: str) -> str:
        tag = subscript.format(self.region) if self.region else ""
        return COMPONENTS[self.order] + tag if self.is_force else "v" + tag + prime * self.order

    @property
    def text(self) -> str:
        return self._name("'", "_{}")

    @property
    def latex(self) -> str:
        return self._name("'", "_{{{}}}")


def with_stand_ins(
    text: str, points: Collection[str], symbols: Collection[str]
) -> Iterator[tuple[str, dict[str, CurveValue]]]:
    """Each condition with a symbol in place of each value of a curve, and their meanings."""
    text = re.sub(r"\(?d([vyw])/dx\)?", r"\1'", text.replace('"', "''")).rstrip(".")
    text = _AT_A_POINT.sub(lambda found: f"({found[1] or found[2]})", _RUN_ON.sub(r"\1; ", text))
    text = _TWO_PLACES.sub(lambda found: f"{found[1]}{_BOTH}{found[2] or found[3]}", text)
    lines: list[tuple[str, str]] = []
    place = ""
    for piece in _SEPARATOR.split(text):
        line = _NUMBERING.sub("", piece.strip())
        if first := _PLACE_FIRST.match(line):
            place, line = first["place"], line[first.end() :]
        last = _PLACE_LAST.search(line)
        if last:  # In `v = 0 and v' = 0 at x = 0` the place serves both.
            lines = [(earlier, own or last["place"]) for earlier, own in lines]
        if line:
            lines.append((line[: last.start()], last["place"]) if last else (line, place))
    if not lines:
        raise _no_curve(text)
    for line, places in lines:
        signed = _DIRECTED.sub(
            lambda found: f"= -({found[1]})" if found[2] else f"= {found[1]}", line
        )
        for place in places.split(_BOTH):
            yield _replaced(signed, place, points, symbols)


def _replaced(
    line: str, place: str, points: Collection[str], symbols: Collection[str]
) -> tuple[str, dict[str, CurveValue]]:
    meanings: dict[str, CurveValue] = {}

    def stand_in(found: re.Match[str]) -> str:
        tag, primes = found["tag"] or "", len(found["before"] + found["after"])
        name = {"δ": "delta", "θ": "theta"}.get(found[1], found[1]) + (f"_{tag}" if tag else "")
        if name in symbols and not primes and (found["place"] is None or found[1] not in "vMV"):
            return found[0]
        if stem := _ALSO_GIVENS.get(found[1]):
            is_placed = found["place"] or tag in points or (place and line.startswith(found[0]))
            if not is_placed or any(re.match(f"{stem}(?!T)", own, re.I) for own in symbols):
                return found[0]
        if found[0] == "w" and re.match(r" ?[*/]| [^\W\d]\b", line[found.end() :]):
            return found[0]  # As a factor it is the load.
        order = _ORDERS[found[1]] + primes
        at = (
            found["place"] if found["place"] not in (None, "x") else tag if tag in points else place
        )
        if not at or order >= len(COMPONENTS):
            raise _no_curve(line)
        region = int(tag) if tag.isdigit() else 0
        name = f"Z_{len(meanings) + 101}"
        meanings[name] = CurveValue(order, found[1] in "MV", region, at.strip())
        return f" {name} "

    replaced = _CURVE.sub(stand_in, line)
    if not meanings:
        raise _no_curve(line)
    return replaced, meanings


def _no_curve(text: str) -> AnswerError:
    return AnswerError(
        "not-a-condition",
        f"'{text[:40]}' does not give v, v', M or V at a place. Write it like v'(c) = 0, with "
        "your own value of x for c.",
    )
