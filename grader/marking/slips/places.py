"""Slips of place: a load's deflection taken at another point, or the load taken as lying elsewhere.

By reciprocity, a load anywhere moves a release by its work on the unit redundant's deflections.
"""

from collections.abc import Callable, Iterator

from grader.marking.slips.compatibility import FLEXIBILITY, under
from grader.marking.slips.figure import Figure, Load, Places
from grader.marking.slips.numbers import Choice, Vector
from grader.marking.slips.slip import Cause, Cells, Slip, changed
from grader.marking.steps.results import quadrature

Forces = list[tuple[float, float]]
"""A load as forces across the beam, each after its x."""
_SPREAD = ("uniform", "ramp", "varying")


def place_slips(figure: Figure, choice: Choice) -> Iterator[Slip]:
    yield from _deflections_elsewhere(figure, choice)
    for load in figure.loads:
        if load.kind == "force" or load.kind in _SPREAD:
            yield from _LoadElsewhere(figure, choice, load).slips()


def elsewhere(figure: Figure, beam: Places, load: Load | None) -> Iterator[tuple[float, float]]:
    """The places whose deflection a table gives, each with its weight."""
    start, end = figure.interval(beam)
    own = list(figure.interval(load.stretches)) if load and load.stretches else []
    if load and load.stretches and (at := figure.terms.cases[load.cases[0]].at):
        own = [figure.numbers.number(at)]
    is_own_beam = load is not None and set(load.stretches) <= set(beam)
    for x in figure.points(beam).values():
        is_under = is_own_beam and x in own
        yield x, 6 if is_under else 2.5 if x in (start, end) else 1
    yield (start + end) / 2, 2


def _deflections_elsewhere(figure: Figure, choice: Choice) -> Iterator[Slip]:
    holds, loads = figure.terms.holds, choice.loads
    for i, name in enumerate(choice.names):
        for point in (point for force, point in holds if force == name):
            beam = next(beam for beam in figure.beams if point in figure.points(beam))
            here = figure.points(beam)[point]

            def deflections(x: float, beam: Places = beam) -> Vector:
                return choice.curve(figure.curve(beam, x), x)

            if not (own := deflections(here))[loads + i]:
                continue
            sign = 1 if own[loads + i] > 0 else -1
            for load in (*figure.loads, None):
                if load and load.is_piece and figure.root_of(load) is None:
                    continue
                columns = load.cases if load else (loads + i,)
                for x, weight in elsewhere(figure, beam, load):
                    there = deflections(x)
                    if x != here and abs(sum(there[c] for c in columns)) > 1e-9 * abs(
                        sum(own[c] for c in columns)
                    ):
                        cells = {(i, c): sign * (there[c] - own[c]) for c in columns}
                        words = under(load) if load else FLEXIBILITY
                        cause = Cause("wrong-point", words, weight if load else weight / 3)
                        yield changed(choice, cause, cells)


class _LoadElsewhere:
    def __init__(self, figure: Figure, choice: Choice, load: Load) -> None:
        self.figure, self.choice, self.load = figure, choice, load
        self.beam = next(beam for beam in figure.beams if load.stretches[0] in beam)
        self.case = figure.terms.cases[load.cases[0]]
        runs = [run for run in figure.spans(choice.names) if set(run) & set(load.stretches)]
        self.span = figure.interval((runs[0][0], runs[-1][-1]))
        """That of the released structure on which it lies."""

    def _size(self, x: float) -> float:
        return self.figure.numbers.at(self.case.size, x)

    def _spread(self, size: Callable[[float], float], start: float, end: float) -> Forces:
        inner = [x for x in self.figure.points(self.beam).values() if start < x < end]
        edges = zip([start, *inner], [*inner, end], strict=True)
        count = 8 if self.load.kind == "varying" else 3
        return [(x, size(x) * width) for a, b in edges for x, width in quadrature(a, b, count)]

    def _work(self, forces: Forces) -> Vector:
        rows = [(size, self.choice.curve(self.figure.curve(self.beam, x), x)) for x, size in forces]
        columns = range(self.choice.loads, len(self.choice.columns))
        return [sum(size * row[column] for size, row in rows) for column in columns]

    def slips(self) -> Iterator[Slip]:
        load = self.load
        if self.case.at:
            own = [(self.figure.numbers.number(self.case.at), self._size(0))]
            others = self._moved(*own[0])
        else:
            own = self._spread(self._size, *self.figure.interval(load.stretches))
            others = self._reshaped(own)
        right = self._work(own)

        def change(forces: Forces) -> Cells:
            pairs = enumerate(zip(self._work(forces), right, strict=True))
            return {(i, load.cases[0]): new - old for i, (new, old) in pairs}

        if (root := self.figure.root_of(load)) is not None:
            cells = change([(root, sum(size for _, size in own))])
            yield changed(self.choice, Cause("overhang-couple", load.words, 7), cells)
            yield changed(self.choice, Cause("overhang-couple", load.words, 4), cells, 3)
            for factor in (0, 1.5):  # The couple's share doubled, and halved.
                yield changed(self.choice, Cause("table-case", under(load), 3), cells, factor)
            cells = change([*own, (root, -sum(size for _, size in own))])
            yield changed(
                self.choice, Cause("term-omitted", f"the shear force from {load.words}", 2), cells
            )
        for code, weight, forces in others:
            subject = load.words if code in ("ramp-reversed", "load-lumped") else under(load)
            yield changed(self.choice, Cause(code, subject, weight), change(forces))

    def _moved(self, x: float, size: float) -> Iterator[tuple[str, float, Forces]]:
        start, end = self.span
        own = next(run for run in self.figure.spans() if self.load.stretches[0] in run)
        for first, last in dict.fromkeys([self.span, self.figure.interval(own)]):
            if first < x < last:
                yield "wrong-length", 4, [(first + last - x, size)]
                yield "table-case", 3, [((first + last) / 2, size)]
        for point, place in self.figure.points(self.beam).items():
            if start <= place <= end and point not in self.figure.held(self.choice.names):
                yield "table-case", 3, [(place, size)]

    def _reshaped(self, own: Forces) -> Iterator[tuple[str, float, Forces]]:
        load, size, (start, end) = self.load, self._size, self.span
        first, last = self.figure.interval(load.stretches)
        if load.is_piece:
            return
        if load.kind == "uniform" and last - first < end - start:
            yield "table-case", 4, self._spread(size, start, end)
            turned = self._spread(size, start + end - last, start + end - first)
            yield "table-case", 3, turned
        elif load.kind != "uniform":
            yield "ramp-reversed", 5, [(first + last - x, force) for x, force in own]
            peak = max((size(x) for x in (first, (first + last) / 2, last)), key=abs)
            yield "table-case", 3, self._spread(lambda _: peak, first, last)
            mean = sum(force for _, force in own) / (last - first)
            yield "table-case", 1.5, self._spread(lambda _: mean, first, last)
