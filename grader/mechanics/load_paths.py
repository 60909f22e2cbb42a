"""A load from a point of one beam to a point of another, as one load on each beam between."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import groupby, islice, pairwise

from grader.errors import InputError
from grader.expressions.evaluation import evaluate
from grader.expressions.tree import Formula, symbols_in
from grader.mechanics.item_formulas import formulas_in
from grader.mechanics.loads import BeamTemperature, Distributed
from grader.mechanics.model import Structure

_MOST_STEPS = 20_000
_Path = tuple[str, ...]


def on_each_beam(
    structure: Structure, load: Distributed | BeamTemperature
) -> list[Distributed | BeamTemperature]:
    if structure.beam_through(*load.points):
        return [load]
    if "x" in symbols_in(*formulas_in(load)):
        raise _refused(load, "varies with x, which starts again on each beam")
    path = _path(structure, load)
    runs = [list(run) for _, run in groupby(pairwise(path), lambda p: structure.beam_through(*p))]
    stops = [load.start, *(run[-1][1] for run in runs)]
    if not isinstance(load, Distributed) or load.end_size in (None, load.size):
        return [replace(load, start=start, end=end) for start, end in pairwise(stops)]
    if not _is_straight(structure, path):
        raise _refused(load, "is a ramp that turns a corner")
    assert load.end_size is not None
    sizes = [load.size, *(_size_at(structure, load, n) for n in stops[1:-1]), load.end_size]
    return [
        replace(load, start=start, end=end, size=first, end_size=last)
        for (start, end), (first, last) in zip(pairwise(stops), pairwise(sizes), strict=True)
    ]


def _refused(load: Distributed | BeamTemperature, fault: str) -> InputError:
    return InputError(
        f"the load from {load.start} to {load.end} {fault}. Give one load for each beam.",
        load.place,
    )


def _path(structure: Structure, load: Distributed | BeamTemperature) -> _Path:
    """The only way along the beams or, within a ring, the straight one."""
    walks = list(islice(_walks(structure, load.start, load.end), _MOST_STEPS))
    paths = [walk for walk in walks if walk[-1] == load.end]
    is_whole = len(walks) < _MOST_STEPS
    if is_whole and not paths:
        raise _refused(load, "is off the beam: no joined beams lead from one to the other")
    if not is_whole or paths[1:]:
        paths = [path for path in paths if _is_straight(structure, path)]
    if len(paths) != 1:
        raise _refused(load, "could go more than one way round")
    return paths[0]


def _walks(structure: Structure, start: str, end: str) -> Iterator[_Path]:
    """Those that pass no point twice, the shortest first."""
    near = {n: [s.other_end(n) for s in structure.touching(n)] for n in structure.on_beams}
    walks: list[_Path] = [(start,)]
    for walk in walks:
        yield walk
        if walk[-1] != end:
            walks += [(*walk, name) for name in near[walk[-1]] if name not in walk]


def _offsets(structure: Structure, path: Sequence[str]) -> list[tuple[Fraction, Fraction]]:
    """From the first point, at values of the symbols that have nothing special about them."""
    points = [structure.point[name] for name in path]
    names = sorted(symbols_in(*formulas_in(tuple(points))))
    values = {name: Fraction(1009 + 97 * n * n, 3001) for n, name in enumerate(names)}
    first = points[0]
    return [(evaluate(p.x - first.x, values), evaluate(p.y - first.y, values)) for p in points]


def _is_straight(structure: Structure, path: _Path) -> bool:
    with suppress(ArithmeticError):
        *others, (run, rise) = _offsets(structure, path)
        return all(abs(x * rise - y * run) < (run**2 + rise**2) / 10**30 for x, y in others)
    return False


def _size_at(structure: Structure, ramp: Distributed, name: str) -> Formula:
    # Only an author's file comes here. A stored structure is read without the solver.
    from grader.mechanics.transforms import tidy

    assert ramp.end_size is not None
    first, here, last = (structure.point[point] for point in (ramp.start, name, ramp.end))
    if _offsets(structure, ramp.points)[-1][0]:
        share = (here.x - first.x) / (last.x - first.x)
    else:
        share = (here.y - first.y) / (last.y - first.y)
    return tidy(ramp.size + (ramp.end_size - ramp.size) * share)
