"""The force method for any redundants, by finite elements that share nothing with the product.

Every reaction, link force and bending moment at a member's end is the multiplier of a constraint,
so a release is that constraint taken away.
"""

import math
from functools import cache
from itertools import pairwise

import numpy
import sympy

from tests.structures import in_si, to_sympy

HOLDS = {"fixed": "uvr", "pin": "uv", "roller": "v", "guided": "ur", "spring": "v"}
REACTIONS = {"u": "Fx", "v": "Fy", "r": "M"}
WAYS = {"up": (0, 1), "down": (0, -1), "left": (-1, 0), "right": (1, 0)}
NODES, WEIGHTS = numpy.polynomial.legendre.leggauss(12)


@cache
def compiled(text):
    formula = to_sympy(text)
    symbols = sorted(formula.free_symbols, key=str)
    return [str(symbol).rstrip("_") for symbol in symbols], sympy.lambdify(symbols, formula, "math")


class Frame:
    def __init__(self, variant):
        self.values = {n: in_si(t) for n, t in {**variant.values, **variant.design}.items()}
        for name, text in variant.define.items():
            self.values[name] = self.number(text)
        data = variant.structure
        self.at = {
            name: numpy.array([self.number(c) for c in (at if isinstance(at, list) else (at, 0))])
            for name, at in data["points"].items()
        }
        self.index, self.stiffness, self.loads, self.members = {}, [], [], []
        self.one_way, self.constraints = set(), {}
        """By key: the force's action on the movements, its own flexibility, and its own offset."""
        for beam in data["beams"]:
            self._beam(beam, data)
        for point, support in data.get("supports", {}).items():
            self._support(point, {"type": support} if isinstance(support, str) else support)
        for name, link in data.get("links", {}).items():
            self._link(name, link, data.get("loads", []))
        for load in data.get("loads", []):
            if load["type"] == "force":
                ways = (numpy.array(WAYS[w]) * self.number(load[w]) for w in WAYS if w in load)
                self.loads.append(self._along(load["at"], sum(ways)))
            elif load["type"] == "moment":
                turn = self.number(load.get("ccw", 0)) - self.number(load.get("cw", 0))
                self.loads.append({(load["at"], "r"): turn})

    def number(self, text, **more):
        names, function = compiled(str(text))
        return function(*({**self.values, **more}[name] for name in names))

    def _along(self, point, vector):
        return {(point, "u"): vector[0], (point, "v"): vector[1]}

    def _beam(self, beam, data):
        through, origin = beam["through"], self.at[beam["through"][0]]
        x = {name: math.dist(origin, self.at[name]) for name in through}
        for number, (start, end) in enumerate(pairwise(through)):
            rigidity = self.rigidity(beam, number)
            length, name = x[end] - x[start], f"{start}-{end}"
            tangent = (self.at[end] - self.at[start]) / length
            normal = numpy.array([-tangent[1], tangent[0]])
            turns = [(name, start), (name, end)]
            local = [
                self._along(start, normal),
                {turns[0]: 1},
                self._along(end, normal),
                {turns[1]: 1},
            ]
            h = length
            matrix = [[12, 6 * h, -12, 6 * h], [6 * h, 4 * h * h, -6 * h, 2 * h * h],
                      [-12, -6 * h, 12, -6 * h], [6 * h, 2 * h * h, -6 * h, 4 * h * h]]  # fmt: skip
            self.members.append((start, end, length, rigidity))
            if rigidity:
                self.stiffness.append((local, numpy.array(matrix) * rigidity / h**3))
            for turn in () if rigidity else turns:  # Each end turns with the chord.
                chord = self._along(start, normal / h) | self._along(end, -normal / h)
                self.constraints[f"{name}.moment at {turn[1]}"] = chord | {turn: 1}, 0, 0
            under = [
                (load, ends)
                for load in data.get("loads", [])
                if None not in (ends := [x.get(load.get(side)) for side in ("from", "to")])
                and min(ends) < x[start] + h / 2 < max(ends)
            ]
            heats = (load for load, _ in under if load["type"] == "temperature")
            axial = self.rigidity(beam, number, "EA")
            self.constraints[f"{name}.N"] = (
                self._along(start, tangent) | self._along(end, -tangent),
                h / axial if axial else 0,
                h * sum(self.number("({alpha})*({change})".format(**load)) for load in heats),
            )
            for point, other, sign in ((start, end, -1), (end, start, 1)):
                if point not in data.get("hinges", ()):
                    pair = {(name, point): sign, (point, "r"): -sign}
                    self.constraints[f"{point}.moment.{other}"] = pair, 0, 0
            for load, ends in under:
                if load["type"] != "temperature":
                    self._spread(load, ends, x[start], h, rigidity, local, tangent, (start, end))

    def rigidity(self, beam, number, key="EI"):
        """Zero stands for rigid."""
        value = beam.get(key, 0)
        return self.number(value[number] if isinstance(value, list) else value)

    def _spread(self, load, ends, x0, h, rigidity, local, tangent, points):
        for node, weight in zip(NODES, WEIGHTS, strict=True):
            s, dx = (node + 1) / 2, weight * h / 2
            x = x0 + s * h
            if load["type"] == "gradient":
                text = "({alpha})*(({bottom})-({top}))/({depth})".format(**load)
                size = rigidity * self.number(text, x=x) * dx
                shapes = [
                    (12 * s - 6) / h**2,
                    (6 * s - 4) / h,
                    (6 - 12 * s) / h**2,
                    (6 * s - 2) / h,
                ]
            else:
                way = next(way for way in WAYS if way in load)
                given = load[way] if isinstance(load[way], list) else [load[way]] * 2
                first, last = (self.number(text, x=x) for text in given)
                force = (first + (last - first) * (x - ends[0]) / (ends[1] - ends[0])) * dx
                right, up = WAYS[way]
                across = up * tangent[0] - right * tangent[1]
                force *= abs(across) if load.get("per") == "projection" else 1
                size, axial = force * across, tangent * force * (tangent @ (right, up))
                self.loads += map(self._along, points, (axial * (1 - s), axial * s))
                shapes = [
                    1 - 3 * s**2 + 2 * s**3,
                    h * s * (1 - s) ** 2,
                    s**2 * (3 - 2 * s),
                    h * s**2 * (s - 1),
                ]
            for movement, shape in zip(local, shapes, strict=True):
                self.loads.append(
                    {where: share * shape * size for where, share in movement.items()}
                )

    def _roller(self, point, support):
        """A plain number is in degrees, and a symbol has been converted."""
        text = str(support["angle"])
        angle = self.number(text) if compiled(text)[0] else math.radians(self.number(text))
        if abs(math.cos(angle)) < 1e-9:
            self.constraints[f"{point}.Fx"] = {(point, "u"): 1}, 0, 0
            return
        drop = sum(self.number(support.get(key, 0)) for key in ("settlement", "gap"))
        action = self._along(point, (-math.sin(angle), math.cos(angle)))
        self.constraints[f"{point}.R"] = action, 0, drop * math.cos(angle)

    def _support(self, point, support):
        if "angle" in support:
            self._roller(point, support)
            return
        if "gap" in support:
            self.one_way.add(f"{point}.Fy")
        for way in HOLDS[support["type"]] + "r" * ("k_rotation" in support):
            spring = support.get({"v": "k", "r": "k_rotation"}.get(way))
            drop = sum(self.number(support.get(key, 0)) for key in ("settlement", "gap"))
            law = (1 / self.number(spring) if spring else 0), drop * (way == "v")
            self.constraints[f"{point}.{REACTIONS[way]}"] = {(point, way): 1}, *law

    def _link(self, name, link, loads):
        first, second = link["ends"]
        if link["type"] in ("cable", "contact"):
            self.one_way.add(f"{name}.N")
        length = math.dist(self.at[first], self.at[second])
        is_contact = link["type"] == "contact"
        along = numpy.array([0, -1]) if is_contact else (self.at[second] - self.at[first]) / length
        flexibility = length / self.number(link["EA"]) if "EA" in link else 0
        flexibility = 1 / self.number(link["k"]) if "k" in link else flexibility
        heat = (
            self.number(f"({t['alpha']})*({t['change']})") for t in loads if t.get("link") == name
        )
        offset = sum(heat) * length - self.number(link.get("gap", 0))
        action = self._along(first, along) | self._along(second, -along)
        self.constraints[f"{name}.N"] = action, flexibility, offset

    def constraint(self, key):
        """A moment at a point is that at the end of the first member there."""
        if key in self.constraints:
            return key
        return next((name for name in self.constraints if name.startswith(f"{key}.")), None)

    def released(self, keys):
        return Released(self, [self.constraint(key) for key in keys])


class Released:
    def __init__(self, frame, keys):
        self.frame, self.keys = frame, keys
        self.kept = [key for key in frame.constraints if key not in keys]
        used = [action for action, _, _ in frame.constraints.values()]
        used += [movement for local, _ in frame.stiffness for movement in local]
        self.names = list(dict.fromkeys(where for action in used for where in action))
        count = len(self.names)
        self.matrix = numpy.zeros((count + len(self.kept),) * 2)
        for local, stiffness in frame.stiffness:
            rows = numpy.array([self.vector(movement) for movement in local])
            self.matrix[:count, :count] += rows.T @ stiffness @ rows
        for number, key in enumerate(self.kept, count):
            action, flexibility, _ = frame.constraints[key]
            self.matrix[number, :count] = self.matrix[:count, number] = -self.vector(action)
            self.matrix[number, number] = -flexibility
        _, _, length, rigidity = next((m for m in frame.members if m[3]), frame.members[0])
        links = (flexibility for _, flexibility, _ in frame.constraints.values())
        size = math.sqrt(length**3 / rigidity if rigidity else max(links))
        scales = [size if way in "uv" else size / length for _, way in self.names]
        scales += [
            length / size if ".moment" in k or k.endswith(".M") else 1 / size for k in self.kept
        ]
        self.scales = numpy.outer(scales, scales)
        self.inverse = numpy.linalg.pinv(self.matrix * self.scales, 1e-11) * self.scales

    def vector(self, action):
        return numpy.array([action.get(where, 0) for where in self.names], float)

    @property
    def freedoms(self):
        return len(self.matrix) - numpy.linalg.matrix_rank(self.matrix * self.scales, 1e-9)

    def solve(self, redundants, *, loaded=True):
        """Every movement and force, by the solver's names."""
        frame = self.frame
        loads = sum((self.vector(load) for load in frame.loads if loaded), self.vector({}))
        for key, size in zip(self.keys, redundants, strict=True):
            loads += size * self.vector(frame.constraints[key][0])
        offsets = [frame.constraints[key][2] * loaded for key in self.kept]
        found = self.inverse @ numpy.concatenate([loads, offsets])
        movements = found[: len(self.names)]
        results = dict(zip(self.kept, found[len(self.names) :], strict=True))
        results |= dict(zip(self.keys, redundants, strict=True))
        for key in [key for key in results if key.endswith(".R")]:
            for (point, way), share in frame.constraints[key][0].items():
                results[f"{point}.{REACTIONS[way]}"] = results[key] * share
        for (point, way), size in zip(self.names, movements, strict=True):
            results[f"{point}.{'slope' if way == 'r' else way}"] = size
        along = [self.vector(frame.constraints[key][0]) @ movements for key in self.keys]
        return results, numpy.array(along)

    def displacements(self):
        """Under the loads, and a column for each unit redundant."""
        units = numpy.eye(len(self.keys))
        columns = [self.solve(unit, loaded=False)[1] for unit in units]
        return self.solve(0 * units[0])[1], numpy.array(columns).T

    def laws(self):
        own = [self.frame.constraints[key] for key in self.keys]
        return numpy.array([offset for _, _, offset in own]), numpy.diag([f for _, f, _ in own])
