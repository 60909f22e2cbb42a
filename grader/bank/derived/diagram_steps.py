"""The features by which the right diagram is known, each with its reason."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from operator import itemgetter

from grader.errors import listed
from grader.expressions.evaluation import Values
from grader.mechanics.curves import CurvePiece
from grader.mechanics.model import Segment
from grader.mechanics.quantity_ref import QuantityRef
from grader.mechanics.results import pieces
from grader.mechanics.solution import Solution

_NOISE = 1e-9
_SIGNS = {"V": ("negative", "positive"), "M": ("hogging", "sagging")}
_RULES = {
    "V": "The shear force changes at the rate of the distributed load, and jumps at each force.",
    "M": "The slope of the moment diagram is the shear force, and a couple makes it jump.",
    "v": "The beam curves as its bending moment says, and must fit its supports.",
}


class _Curve:
    """One function along the beam, in floats, with what is too small to see taken as zero."""

    def __init__(self, found: Sequence[CurvePiece], values: Values) -> None:
        self.pieces = {piece.member.segment: piece for piece in found}
        self._shapes = {segment: piece.shape(values) for segment, piece in self.pieces.items()}
        self._noise = _NOISE * max(shape.size for shape in self._shapes.values())

    def sign(self, size: float) -> int:
        return (size > self._noise) - (size < -self._noise)

    def at(self, segment: Segment, point: str) -> float:
        return self._shapes[segment].function(float(point == segment.end))

    def signs(self, run: Sequence[Segment]) -> list[int]:
        """In order along these segments; none if it is zero throughout."""
        shapes = (self._shapes[segment] for segment in run)
        middles = (s.function((a + b) / 2) for s in shapes for a, b, _ in s.stretches)
        return [sign for sign, _ in groupby(filter(None, map(self.sign, middles)))]


def diagram_steps(solution: Solution, asked: QuantityRef, values: Values) -> tuple[str, ...]:
    return (_RULES[asked.component], " ".join(_Reader(solution, asked, values).sentences()))


def _level(sign: str) -> str:
    return sign if sign == "zero" else f"level and {sign}"


class _Reader:
    def __init__(self, solution: Solution, asked: QuantityRef, values: Values) -> None:
        self.solution, self.structure = solution, solution.structure
        self.kind, self.segments = asked.component, asked.segments
        self.curves = {
            name: _Curve(pieces(solution, name, asked.segments), values)
            for name in ("V", "M", "slope", "v", "curvature")
        }
        self.curves["load"] = _Curve([p.rate for p in self.curves["V"].pieces.values()], values)

    def sentences(self) -> Iterator[str]:
        at_point = {"V": self._shear_at, "M": self._moment_at, "v": self._shape_at}[self.kind]
        along = {"V": self._shear_along, "M": self._moment_along, "v": self._shape_along}[self.kind]
        runs = self._runs()
        for before, after in pairwise([None, *runs, None]):
            ends = [(before[-1].end, before[-1])] if before else []
            ends += [(after[0].start, after[0])] if after else []
            # One member may end where the next does not begin.
            for point, group in groupby(ends, key=itemgetter(0)):
                sides = [segment for _, segment in group]
                is_whole = len(sides) == len(self.structure.touching(point))
                is_plain = self.kind == "v" or (is_whole and not self._is_corner(sides))
                if words := (at_point if is_plain else self._sign_at)(point, sides):
                    yield f"At ${point}$ {words}."
            if after:
                yield f"Along ${after[0].start}{after[-1].end}$ {along(after)}."

    def _runs(self) -> list[list[Segment]]:
        """Segments between which nothing happens are described together."""
        structure, load = self.structure, self.curves["load"].pieces
        breaks = {*structure.hinges, *structure.held, *structure.jumps("V", "M")}
        runs = [[self.segments[0]]]
        for before, after in pairwise(self.segments):
            is_joint = len(structure.touching(after.start)) > 2
            is_apart = before.end != after.start or self._is_corner([before, after])
            is_break = after.start in breaks or is_joint or is_apart
            if is_break or load[before].function - load[after].function:
                runs.append([])
            runs[-1].append(after)
        return runs

    def _is_corner(self, sides: Sequence[Segment]) -> bool:
        return len({self.solution.members[side.name].direction for side in sides}) > 1

    def _jump(self, name: str, point: str, sides: Sequence[Segment]) -> int:
        curve = self.curves[name]
        return curve.sign(sum(curve.at(s, point) * (1 if s.start == point else -1) for s in sides))

    def _cause(self, point: str, name: str) -> str:
        """What puts a force (V) or a couple (M) on the beam there."""
        structure, causes = self.structure, []
        if point in structure.jumps(name):
            causes.append("the applied force" if name == "V" else "the applied couple")
        support = structure.support.get(point)
        if support and (name == "V" or "M" in support.reactions):
            causes.append("the reaction" if name == "V" else "the reaction moment")
        causes += [
            f"the force of the {link.type}"
            for link in structure.links
            if point in link.ends and name == "V"
        ]
        return (
            listed(dict.fromkeys(causes)) if causes else "what the rest of the structure passes on"
        )

    def _load(self, run: Sequence[Segment]) -> int:
        """0 for no distributed load, 1 for a uniform one, and 2 for one that varies."""
        load = self.curves["load"]
        return bool(load.signs(run)) * (1 + bool(load.pieces[run[0]].rate.function))

    def _passing(self, name: str, run: Sequence[Segment]) -> str:
        words = [_SIGNS[name][sign > 0] for sign in self.curves[name].signs(run)]
        return ", then ".join(words) or "zero"

    def _sign_at(self, point: str, sides: Sequence[Segment]) -> str:
        """Where the structure goes on beyond the diagram."""
        curve = self.curves[self.kind]
        sign = curve.sign(curve.at(sides[0], point))
        if sides[1:]:
            return "another member joins, so it jumps" * abs(self._jump(self.kind, point, sides))
        return f"it is {_SIGNS[self.kind][sign > 0] if sign else 'zero'}"

    def _shear_at(self, point: str, sides: Sequence[Segment]) -> str:
        if jump := self._jump("V", point, sides):
            return f"it jumps {'up' if jump > 0 else 'down'} by {self._cause(point, 'V')}"
        return "no force acts, so it is zero" * (len(sides) == 1)

    def _shear_along(self, run: Sequence[Segment]) -> str:
        signs, load = self._passing("V", run), self._load(run)
        if not load:
            return f"there is no distributed load, so it stays {_level(signs)}"
        way = ", then ".join("rises" if s > 0 else "falls" for s in self.curves["load"].signs(run))
        if load == 1:
            return f"the load is uniform, so it {way} in a straight line. It is {signs}"
        curve, ends = self.curves["load"], ((run[0], run[0].start), (run[-1], run[-1].end))
        flat = [f"${point}$" for segment, point in ends if not curve.sign(curve.at(segment, point))]
        level = f", level at {listed(flat)} where the load is zero" if flat else ""
        return f"the load varies, so it {way} in a curve{level}. It is {signs}"

    def _moment_at(self, point: str, sides: Sequence[Segment]) -> str:
        curve, jump = self.curves["M"], self._jump("M", point, sides)
        if len(sides) == 1:
            if not jump:
                return "no couple acts on the end, so it is zero"
            sense = _SIGNS["M"][curve.at(sides[0], point) > 0]
            return f"it is {sense}, and equals {self._cause(point, 'M')}"
        if jump:
            return f"it jumps {'up' if jump > 0 else 'down'} by {self._cause(point, 'M')}"
        if point in self.structure.hinges:
            return "the hinge makes it zero"
        return f"it has a corner, due to {self._cause(point, 'V')}" * abs(
            self._jump("V", point, sides)
        )

    def _moment_along(self, run: Sequence[Segment]) -> str:
        slopes, signs = self.curves["V"].signs(run), self._passing("M", run)
        if not slopes:
            return f"the shear force is zero, so it stays {_level(signs)}"
        way = " and then ".join("rises" if slope > 0 else "falls" for slope in slopes)
        reason, line = (
            ("there is no distributed load", "a straight line"),
            ("the load is uniform", "a parabola"),
            ("the load varies", "a curve"),
        )[self._load(run)]
        peak = ", turning where the shear force is zero" * (len(slopes) > 1)
        return f"{reason}, so it is {line} that {way}{peak}. It is {signs}"

    def _shape_at(self, point: str, sides: Sequence[Segment]) -> str:
        height, slope = (
            self.curves[n].sign(self.curves[n].at(sides[0], point)) for n in ("v", "slope")
        )
        support, facts = self.structure.support.get(point), []
        if height:
            facts.append(f"it has moved {'up' if height > 0 else 'down'}")
        elif support:
            facts.append("the support holds it on the axis")
        if support and "M" in support.reactions and not slope:
            facts.append("the beam stays level, as it cannot turn")
        elif len(sides) > 1:
            has_kink = self._jump("slope", point, sides)
            facts.append("the hinge lets it kink" if has_kink else "it has no kink")
        elif support and slope:
            facts.append("lets it turn" if not height else "it turns")
        return listed(facts) if facts else ""

    def _shape_along(self, run: Sequence[Segment]) -> str:
        bends = self.curves["curvature"].signs(run)
        if all(segment.rigid for segment in run):
            return "it is rigid, so it stays straight"
        if not bends:
            return "nothing bends it, so it stays straight"
        shape = ", then ".join("concave up" if bend > 0 else "concave down" for bend in bends)
        turns = ", with an inflection point at each change" * (len(bends) > 1)
        if any(self.solution.members[segment.name].thermal_curvature for segment in run):
            return f"the temperature difference and the moment together make it {shape}{turns}"
        return f"the moment is {self._passing('M', run)}, so it is {shape}{turns}"
