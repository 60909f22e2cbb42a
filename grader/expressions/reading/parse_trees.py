"""Every reading of a text, found by parsing it again with each choice at each fork."""

from itertools import product
from math import prod

from grader.expressions.reading import limits
from grader.expressions.reading.parser import Parser
from grader.expressions.reading.tokens import TokenizedText
from grader.expressions.records import record
from grader.expressions.tree import Formula


@record
class ParseTrees:
    """The readings of a text, the likeliest first. If not `complete`, there were too many."""

    readings: tuple[Formula, ...]
    complete: bool = True


def parse(line: TokenizedText) -> ParseTrees:
    first = Parser(line, {})
    likeliest = first.whole()
    forks = first.forks
    in_radians = [Parser(line, {}, radians=True).whole()] if first.has_degrees else []
    if not forks:
        return ParseTrees((likeliest, *in_radians))
    # A writer is likely to mean all the slashes alike, so those readings come first.
    styles = ((ends[0], max(ends), min(ends), sorted(ends)[1]) for ends in forks.values())
    ways: list[tuple[int, ...]] = list(zip(*styles, strict=True))
    count = prod(map(len, forks.values()))
    functions = len([token for token in line.tokens if token.kind in ("function", "<", "|")])
    effort = count * (len(line.tokens) + limits.FUNCTION_EFFORT * functions)
    complete = count <= limits.MAX_READINGS and effort <= limits.MAX_EFFORT
    if complete:
        ways += product(*forks.values())
    others = [
        Parser(line, dict(zip(forks, way, strict=True))).whole()
        for way in list(dict.fromkeys(ways))[1:]
    ]
    return ParseTrees((likeliest, *others, *in_radians), complete or len(others) + 1 == count)
