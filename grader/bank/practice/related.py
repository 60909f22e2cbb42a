"""The built-in problems that are most like a given one, to practise on in its place."""

from collections import Counter
from collections.abc import Iterator
from functools import cache

from grader.bank.composer import FAMILIES, composed_ids, composed_problem
from grader.bank.files.library import Library
from grader.bank.files.problem import Problem
from grader.expressions.tree import Formula
from grader.mechanics.model import Beam, LinkType, Structure, SupportType
from grader.mechanics.quantity_ref import QuantityKind

_LEAST_LIKENESS = 0.5
_COMPOSED_TRIED = 12


def related_problems(problem: Problem) -> Iterator[Problem]:
    """The closest one's family, from the bank and then composed; then others with like supports."""
    own = _features(problem)

    def likeness(other: Problem) -> float:
        features = _features(other)
        shared = (own & features).total() / (own | features).total()
        return shared + _LEAST_LIKENESS * (other.family == problem.family)

    def distance(other: Problem) -> tuple[float, int]:
        return -likeness(other), abs(other.difficulty - problem.difficulty)

    fitting = (other for other in _bank() if problem.is_curve or not other.is_curve)
    fitting = (other for other in fitting if _further_topics(other) <= _further_topics(problem))
    close = sorted((other for other in fitting if likeness(other) >= _LEAST_LIKENESS), key=distance)
    family = close[0].family if close else ""
    yield from (other for other in close if other.family == family)
    if family in FAMILIES:
        ids = composed_ids(family, problem.difficulty)
        yield from filter(None, map(composed_problem, ids[:: len(ids) // _COMPOSED_TRIED + 1]))
    yield from (other for other in close if other.family != family)


@cache
def _bank() -> list[Problem]:
    """Those that can be asked in numbers."""
    library = Library()
    return [problem for problem in map(library.problem, library.ids) if "numeric" in problem.forms]


def _features(problem: Problem) -> Counter[str]:
    """The features that decide the method: everything but the forces and couples."""
    structure = problem.structure
    shortens = any(part.asked.kind is QuantityKind.SHORTENING for part in problem.parts)
    if problem.is_curve:
        return Counter(["shortening" if shortens else "curve"])
    supports = structure.beam_supports
    moves = any(support.settlement is not None for support in supports)
    is_heated = any(load.is_thermal for load in structure.loads)
    return Counter(
        [
            *("roller" if support.reactions[-1] == "Fy" else support.type for support in supports),
            *(support.type for support in supports if support.type is SupportType.SPRING),
            *("contact" if link.type is LinkType.CONTACT else "tie" for link in structure.links),
            *("beam" for _ in structure.beams[1:]),
            *("column" for beam in structure.beams if len(_heights(structure, beam)) > 1),
            *("gap" for support in supports if support.gap is not None),
            *["settlement"] * moves,
            *["temperature"] * is_heated,
            *["shortening"] * shortens,
            *_further_topics(problem),
        ]
    )


def _further_topics(problem: Problem) -> set[str]:
    """What a student may not have met yet, unless their own problem has it."""
    structure = problem.structure
    topics = {
        "stretching": structure.stretches,
        "rigid": any(segment.rigid for segment in structure.segments),
        "slope": any(support.is_sloping for support in structure.supports),
    }
    return {topic for topic, is_there in topics.items() if is_there}


def _heights(structure: Structure, beam: Beam) -> set[Formula]:
    return {structure.point[name].y for name in beam.through}
