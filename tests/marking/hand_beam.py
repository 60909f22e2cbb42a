"""A straight beam worked by statics and polynomials, which share nothing with the product."""

from fractions import Fraction
from itertools import pairwise

import numpy
from numpy.polynomial import polynomial as poly

from tests.marking.force_method import compiled
from tests.structures import in_si

SIZE = 8
"""The number of coefficients of every polynomial."""
_FORCES = {"P": "P", "Q": "Q", "F": "F", "q": "{}*L", "w": "{}*L", "M": "{}/L"}


def padded(coefficients):
    return numpy.pad(coefficients, (0, SIZE - len(coefficients)))


def integral(curve, times=1):
    """Term by term, along the last axis."""
    return poly.polyint(curve, times, axis=-1)[..., :SIZE]


def at(curve, x):
    return curve @ x ** numpy.arange(SIZE)


class HandBeam:
    """In kN and m; or, for a sheet with one load and one length in symbols, with those as 1."""

    def __init__(self, variant):
        data, self.variant = variant.structure, variant
        self.values = {name: in_si(text) for name, text in variant.values.items()}
        self.kilo, self.force = 1000 if variant.values else 1, ""
        if not variant.values:
            (load,) = {*variant.proportions} - {"L", "E", "I", "EI", "S"}
            self.values = dict.fromkeys(variant.proportions, 1.0)
            self.force = _FORCES[load[0]].format(load)
        for name, text in variant.define.items():
            self.values[name] = self.number(text)
        (beam,) = data["beams"]
        self.x = {name: self.number(data["points"][name]) for name in beam["through"]}
        self.segments = list(pairwise(self.x))
        each = beam["EI"] if isinstance(beam["EI"], list) else [beam["EI"]] * len(self.segments)
        self.rigidities = [self.number(own) / self.kilo for own in each]
        held = {p: {"type": s} if isinstance(s, str) else s for p, s in data["supports"].items()}
        self.sinks = {p: self.number(held[p].get("settlement", 0)) for p in self.x if p in held}
        self.walls = [p for p in self.sinks if held[p]["type"] == "fixed"]
        self.reactions = [f"{p}.Fy" for p in self.sinks] + [f"{p}.M" for p in self.walls]
        self.loads = [self._load(load) for load in data["loads"]]

    def number(self, text):
        names, function = compiled(str(text))
        return function(*(self.values[name] for name in names))

    def _load(self, load):
        """Its sagging moment in each segment, from the left, and then beyond the beam."""
        if load["type"] != "distributed":
            way = next(way for way in ("down", "up", "ccw", "cw") if way in load)
            size = self.number(load[way]) / self.kilo * (-1 if way in ("down", "cw") else 1)
            return size * self.unit(f"{load['at']}.{'Fy' if way in ('down', 'up') else 'M'}")
        ends = load["down"] if isinstance(load["down"], list) else [load["down"]] * 2
        places = [self.x[load["from"]], self.x[load["to"]]]
        line = poly.polyfit(places, [self.number(own) / self.kilo for own in ends], 1)
        return sum(
            sign * numpy.outer(self._beyond(x), padded(poly.polyint(line, 2, lbnd=x)))
            for sign, x in zip((-1, 1), sorted(places), strict=True)
        )

    def _beyond(self, x):
        return [start >= x for start in self.x.values()]

    def unit(self, reaction):
        """As for a load, of a unit force up or a unit couple anticlockwise."""
        x = self.x[reaction[0]]
        return numpy.outer(self._beyond(x), padded([-x, 1] if reaction.endswith("Fy") else [-1]))

    def balanced(self, moment, others):
        """With the two reactions that equilibrium then needs, and their values."""
        units = numpy.array([self.unit(key) for key in others])
        sizes = numpy.linalg.solve(units[:, -1, :2].T, -moment[-1, :2])
        return moment + numpy.tensordot(sizes, units, 1), dict(zip(others, sizes, strict=True))

    def work(self, moment, virtual):
        """The integral of M m/EI."""
        total = 0.0
        for n, (start, end) in enumerate(self.segments):
            whole = poly.polyint(poly.polymul(moment[n], virtual[n]))
            total += (
                numpy.diff(poly.polyval([self.x[start], self.x[end]], whole))[0]
                / self.rigidities[n]
            )
        return total

    def text(self, value, force=0, length=0, rigidity=0, *, has_unit=False):
        """A value that has these powers of force, length and EI in its dimension."""
        value = float(value) if abs(value) > 1e-11 else 0.0
        if self.force:
            size = Fraction(value).limit_denominator(10**9)
            powers = f"({self.force})^({force})*L^({length})*(E*I)^({rigidity})"
            return f"({size})*{powers}" if size else "0"
        powers = (("kN", force + rigidity), ("m", length + 2 * rigidity))
        unit = "*".join(f"{name}^{power}" for name, power in powers if power) or "rad"
        return f"{value:.5g} {unit}" if has_unit else f"({value:.5g})"

    def formula(self, curve, force, length, rigidity=0):
        terms = [(n, size) for n, size in enumerate(curve) if abs(size) > 1e-11]
        return (
            " + ".join(f"{self.text(s, force, length - n, rigidity)}*x^{n}" for n, s in terms)
            or "0"
        )

    def name(self, key):
        """The sheet's name for a reaction, with its sign."""
        force = next(force for force in self.variant.solution.forces if force.key == key)
        parts = (part for part in self.variant.results if part.id == force.name)
        return force.name, -1 if any(part.quantity[0] == "-" for part in parts) else 1

    def answers(self, found):
        """`found` has values by result key. Those of a segment are polynomials."""
        powers = {
            "Fy": (1, 0), "V": (1, 0), "M": (1, 1), "moment": (1, 1),
            "slope": (1, 2, -1), "v": (1, 3, -1),
        }  # fmt: skip
        typed = {}
        for part in self.variant.results:
            key, sign = part.quantity.removeprefix("-"), -1 if part.quantity[0] == "-" else 1
            if key in found and not part.released:
                own = powers[key.split(".")[1]]
                if "-" not in key:
                    typed[part.id] = self.text(sign * found[key], *own, has_unit=True)
                elif self.force:
                    typed[part.id] = self.formula(sign * found[key], *own)
        return typed

    def statics(self, loads, known):
        """The moment and every force, from the values of the redundants."""
        others = [key for key in self.reactions if key not in known]
        moment = loads + sum(size * self.unit(key) for key, size in known.items())
        moment, found = self.balanced(moment, others)
        for n, (start, end) in enumerate(self.segments):
            found[f"{start}-{end}.M"] = moment[n]
            found[f"{start}-{end}.V"] = poly.polyder(moment[n])
            for point, other in ((start, end), (end, start)):
                found[f"{point}.moment"] = at(moment[n], self.x[point])
                found[f"{point}.moment.{other}"] = found[f"{point}.moment"]
        return moment, found | known
