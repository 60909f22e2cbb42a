"""What a student sees in the figure: the spans, the loads on them, and the lengths to pick from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, groupby

from grader.marking.slips.numbers import Names, Numbers
from grader.marking.slips.table import Entry, entry_of

Places = tuple[int, ...]
"""Of stretches, or of load cases."""


@dataclass(frozen=True)
class Load:
    """A load, or its piece on one span."""

    words: str
    kind: str
    cases: Places
    stretches: Places
    peak: float
    is_piece: bool


class Figure:
    def __init__(self, numbers: Numbers) -> None:
        self.numbers, self.terms, self.stretches = numbers, numbers.terms, numbers.terms.stretches
        self.ends = [(numbers.number(s.ends[0]), numbers.number(s.ends[1])) for s in self.stretches]
        self.rigidities = [numbers.number(stretch.rigidity) for stretch in self.stretches]
        self.flexible = distinct(filter(None, self.rigidities))
        """Each EI, without the zero that stands for a rigid stretch."""
        runs = groupby(range(len(self.stretches)), lambda n: self.stretches[n].beam)
        self.beams = [tuple(run) for _, run in runs]
        self._points: dict[Places, dict[str, float]] = {}
        self._spans: dict[Names, list[Places]] = {}

    def name(self, run: Places) -> str:
        ends = self.stretches[run[0]].points[0], self.stretches[run[-1]].points[1]
        return f"${''.join(sorted(ends))}$"

    def interval(self, run: Places) -> tuple[float, float]:
        return self.ends[run[0]][0], self.ends[run[-1]][1]

    def points(self, run: Places) -> dict[str, float]:
        """The x of each."""
        if run not in self._points:
            pairs = (zip(self.stretches[n].points, self.ends[n], strict=True) for n in run)
            self._points[run] = {point: x for pair in pairs for point, x in pair}
        return self._points[run]

    def held(self, released: Names = ()) -> set[str]:
        """The points with a support or a link that is not released, and the joints."""
        on_beams = [point for beam in self.beams for point in self.points(beam)]
        joints = {point for point in on_beams if on_beams.count(point) > 1}
        return joints | {point for force, point in self.terms.holds if force not in released}

    def spans(self, released: Names = ()) -> list[Places]:
        """Overhangs too."""
        if released in self._spans:
            return self._spans[released]
        held, found = self.held(released), list[Places]()
        for beam in self.beams:
            for n in beam:
                if n == beam[0] or self.stretches[n].points[0] in held:
                    found.append(())
                found[-1] += (n,)
        self._spans[released] = found
        return found

    def root_of(self, load: Load, released: Names = ()) -> float | None:
        """The x of the support beyond which the whole load lies, if it is on an overhang."""
        held = self.held(released)
        at = self.terms.cases[load.cases[0]].at
        for run in self.spans(released):
            points = self.points(run)
            roots = [point for point in points if point in held]
            if len(roots) == 1 and load.stretches and set(load.stretches) <= set(run):
                is_wall = sum(roots[0] in stretch.points for stretch in self.stretches) == 1
                is_on_it = bool(at) and self.numbers.number(at) == points[roots[0]]
                return None if is_wall or is_on_it else points[roots[0]]
        return None

    def curve(self, run: Places, x: float) -> str:
        """The key of the deflection curve that holds at x."""
        n = next((n for n in run if x <= self.ends[n][1]), run[-1])
        return f"{'-'.join(self.stretches[n].points)}.v"

    @cached_property
    def lengths(self) -> list[float]:
        """The beams, the spans and the links first, then all other distances along a beam."""
        runs = map(self.interval, (*self.beams, *self.spans()))
        links = (self.numbers.number(law.length) for law in self.terms.laws if law.length)
        pairs = (combinations(self.points(beam).values(), 2) for beam in self.beams)
        others = (end - start for pair in pairs for start, end in pair)
        return distinct([*(end - start for start, end in runs), *links, *others])

    @cached_property
    def loads(self) -> list[Load]:
        cases, found = self.terms.cases, []
        for whole, run in groupby(range(len(cases)), lambda n: cases[n].whole):
            pieces = tuple(n for n in run if cases[n].words)
            if whole:
                found.append(self._load(whole, pieces, is_piece=False))
            found += (self._load(cases[n].words, (n,), is_piece=bool(whole)) for n in pieces)
        return found

    def _load(self, words: str, places: Places, *, is_piece: bool) -> Load:
        cases = [self.terms.cases[n] for n in places]
        stretches = tuple(n for case in cases for n in case.segments)
        ends = self.interval(stretches) if stretches else (0.0,)
        peak = max(abs(self.numbers.at(cases[0].size, x)) for x in ends)
        return Load(words, cases[0].kind, places, stretches, peak, is_piece)

    def entry(
        self, value: float, kind: str, size: float, is_rotation: bool, run: Sequence[int]
    ) -> Entry | None:
        """The table case that a term of the bending of some stretches is, if any."""
        rigidities = [1.0] if kind == "heat" else {self.rigidities[n]: None for n in run}
        values = [value * rigidity / size for rigidity in rigidities if rigidity] if size else []
        own = [end - start for start, end in [self.interval(tuple(run))] if end > start]
        return entry_of(kind, is_rotation, values, own + self.lengths)


def distinct(values: Iterable[float]) -> list[float]:
    return list({f"{value:.9e}": value for value in values}.values())
