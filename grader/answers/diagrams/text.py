"""The line of text under a diagram: `A: -45; bulging positive; peak 25.3 at 3.75; B: 0`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from grader.answers.diagrams.outline import CONSTANT, CURVED, NEGATIVE, POSITIVE, STRAIGHT
from grader.errors import AnswerError, listed
from grader.expressions.reading.characters import plain_text

Segment = tuple[str, str]
Members = Sequence[Sequence[str]]
"""The points of each beam, in the direction of its x."""

UNKNOWN, SIGNS = "?", {"+": 1, "-": -1}
_MOST_ITEMS = 120
_SEPARATOR = re.compile(r";|(?=\|)|,(?= ?[A-Za-z])")
_FIRST_WORDS = r"(?:constant|straight|bulging|curved|concave|peak|zero at)\b"
_GAP = rf"(?<!\b[Aa]t)(?<![:=|,;]) (?=(?:POINTS):|{_FIRST_WORDS})"
_JUMP = re.compile(r" (?:jumps? )?(?:to|then) |->|=>|→|, (?=[-+]?\d)|(?<=\d) ?/ ?(?=[-+]\d)")
_PEAK = re.compile(
    r"(?:peak|max(?:imum)?|min(?:imum)?)(?: of)?[ :=]*(.*?)(?: ?(?:\bat\b|@) ?(.*))?", re.I
)
_PEAK_BY_PLACE = re.compile(r"(?:peak|max\w*|min\w*) (?:at|@) ?(.+?)(?::| of | is ) ?(.+)", re.I)
_AND = re.compile(r" and (?:at )?|, ")
_ZERO = re.compile(
    r"(?:zero(?:e?s)?|0|cross(?:es|ing)?)(?: (?:zero|crossing))? ?(?:at\b|@) ?(.+)", re.I
)
_UP, _DOWN = "up(?:wards?)?", "down(?:wards?)?"
_CURVE = r"(?:curved?|curves|parabol(?:a|ic)|quadratic|cubic)"
_SHAPES = {
    CONSTANT: r"const(?:ant)?|flat|horizontal|level|zero",
    STRAIGHT: r"straight(?: line)?|linear|line|slop(?:ed|ing)",
    POSITIVE: rf"(?:{_CURVE} )?bulg(?:e|es|ing) (?:positive|\+)",
    NEGATIVE: rf"(?:{_CURVE} )?bulg(?:e|es|ing) (?:negative|-)",
    "hill": rf"(?:{_CURVE} )?(?:concave {_DOWN}|opening {_DOWN}|bulg(?:e|es|ing) {_UP})|hill",
    "valley": rf"(?:{_CURVE} )?(?:concave {_UP}|opening {_UP}|bulg(?:e|es|ing) {_DOWN})|valley",
    CURVED: _CURVE,
    "": r"\?",
}
GRAMMAR = {
    "separator": _SEPARATOR.pattern,
    "gap": _GAP,
    "jump": _JUMP.pattern,
    "peak": _PEAK.pattern,
    "peak_by_place": _PEAK_BY_PLACE.pattern,
    "zero": _ZERO.pattern,
    "and": _AND.pattern,
    "shapes": _SHAPES,
}
"""The editor reads the line by these too, so they must mean the same in JavaScript."""


@dataclass(frozen=True)
class WrittenStretch:
    """Its values are still text: a number or a formula, a sign alone, or `?`."""

    first: str = UNKNOWN
    last: str = UNKNOWN
    shape: str = ""
    peaks: tuple[tuple[str, str], ...] = ()
    zeros: tuple[str, ...] = ()
    runs_on: bool = False
    """Whether its last point was skipped, so that it is one line or curve with the next."""


@dataclass
class _Run:
    """The items since the last point."""

    point: str = ""
    value: str = UNKNOWN
    between: WrittenStretch = field(default_factory=WrittenStretch)


def read_diagram(
    typed: str, members: Members, *, positive_up: bool
) -> dict[Segment, WrittenStretch]:
    """A stretch that skips points gives its shape to each segment, and the rest to the first."""
    names = list(dict.fromkeys(name for member in members for name in member))
    spellings, point, items = point_spellings(names), _point_pattern(names), _split(typed, names)
    if len(items) > _MOST_ITEMS:
        raise AnswerError("too-large", f"A diagram can have at most {_MOST_ITEMS} items.")
    found: dict[Segment, WrittenStretch] = {}
    run = _Run()
    for item in items:
        if item.startswith("|"):
            run = _ended(run)
        if not (text := item.lstrip("| ")):
            continue
        if at := point.fullmatch(text):
            name = spellings[at[1]]
            before, *after = (side.strip() or UNKNOWN for side in _JUMP.split(at[2]))
            if len(after) > 1:
                raise AnswerError("two-answers", f"Give at most two values at {name}.")
            _join(found, members, run, name, (before, *after))
            run = _Run(name, after[0] if after else before)
        else:
            run.between = _with_item(run.between, text, names, positive_up)
            if not run.point:
                raise AnswerError(
                    "diagram", f"Start with a point and its value, as in {names[0]}: 0."
                )
    _ended(run)
    if not found:
        raise AnswerError("diagram", f"Give the values at {listed(names)}, with ; between them.")
    return found


def starts_with_an_item(line: str, members: Members) -> bool:
    """Whether a line of a form could go on with a diagram."""
    names = [name for member in members for name in member]
    try:
        first = next(filter(None, (item.lstrip("| ") for item in _split(line, names))), "")
        at = _point_pattern(names).fullmatch(first)
        # A sentence too may start with "A".
        if at and re.match(r"\S+(?: \S+)?? ?[:=]|\S+ [-+]?\d|\S+$", first):
            return True
        _with_item(WrittenStretch(), first, names, True)
    except AnswerError:
        return False
    return True


def _split(typed: str, names: Sequence[str]) -> list[str]:
    """Also where only a space is left between items, as when a notebook's lines are joined."""
    points = "|".join(map(re.escape, names))
    starts = _GAP.replace("POINTS", points)
    text = re.sub(starts, ";", plain_text(typed.replace("\n", ";")))
    return [item for piece in _SEPARATOR.split(text) if (item := piece.strip(" ."))]


def _point_pattern(names: Sequence[str]) -> re.Pattern[str]:
    spellings = "|".join(map(re.escape, point_spellings(names)))
    return re.compile(rf"(?:[Aa]t )?(?:[VMN]_?[{{(]?)??({spellings})[}})]?(?:$| ?[:=] ?| )(.*)")


def point_spellings(names: Sequence[str]) -> dict[str, str]:
    """Each name, and its lower case where no other name differs from it by case alone."""
    lowered = [name.lower() for name in names]
    relaxed = {name.lower(): name for name in names if lowered.count(name.lower()) == 1}
    return {name: name for name in names} | relaxed


def _ended(run: _Run) -> _Run:
    if run.between != WrittenStretch():
        raise AnswerError(
            "diagram", f"After {run.point}, name the point at which the stretch ends."
        )
    return _Run()


def _with_item(
    stretch: WrittenStretch, item: str, names: Sequence[str], positive_up: bool
) -> WrittenStretch:
    if zero := _ZERO.fullmatch(item):
        return replace(stretch, zeros=(*stretch.zeros, *_AND.split(zero[1])))
    if peak := _PEAK_BY_PLACE.fullmatch(item):
        return replace(stretch, peaks=(*stretch.peaks, (peak[2], peak[1])))
    if peak := _PEAK.fullmatch(item):
        return replace(stretch, peaks=(*stretch.peaks, (peak[1] or UNKNOWN, peak[2] or UNKNOWN)))
    shape = next((s for s, words in _SHAPES.items() if re.fullmatch(words, item, re.I)), None)
    if shape is None:
        raise AnswerError(
            "diagram",
            f"'{item[:40]}' cannot be read. Each item is a point ({listed(names, 'or')}) with its "
            f"value; a shape ({CONSTANT}, {STRAIGHT}, {POSITIVE} or {NEGATIVE}); "
            "'peak 12 at 3'; or 'zero at 3'.",
        )
    if shape in ("hill", "valley"):
        shape = POSITIVE if (shape == "hill") == positive_up else NEGATIVE
    shapes = {stretch.shape, shape} - {""}
    if len(shapes) > 1 and shapes not in ({CURVED, POSITIVE}, {CURVED, NEGATIVE}):
        raise AnswerError("two-answers", "Give one shape between two points.")
    return replace(stretch, shape=min(shapes, default=""))


def _join(
    found: dict[Segment, WrittenStretch],
    members: Members,
    run: _Run,
    point: str,
    values: Sequence[str],
) -> None:
    member = next((m for m in members if run.point in m and point in m), None)
    if member is None or point == run.point:
        _ended(run)
        return
    start, end = member.index(run.point), member.index(point)
    first, last = (run.value, values[0]) if start < end else (values[0], run.value)
    segments = list(pairwise(member[min(start, end) : max(start, end) + 1]))
    for segment in segments:
        own = run.between if segment == segments[0] else WrittenStretch(shape=run.between.shape)
        own = replace(own, first=first) if segment == segments[0] else own
        own = replace(own, last=last) if segment == segments[-1] else replace(own, runs_on=True)
        # Two points with nothing between them may just end one member and start the next.
        if segment in found and (len(members) == 1 or (found[segment].shape and own.shape)):
            raise AnswerError("two-answers", f"The stretch {''.join(segment)} is given twice.")
        if own.shape or segment not in found:
            found[segment] = own


def diagram_text(stretches: Mapping[Segment, WrittenStretch], members: Members) -> str:
    return " | ".join("; ".join(_items(stretches, member)) for member in members)


def _items(stretches: Mapping[Segment, WrittenStretch], member: Sequence[str]) -> Iterator[str]:
    before, is_skipped = "", False
    for segment in pairwise(member):
        own = stretches.get(segment, WrittenStretch())
        jump = "" if before in ("", own.first) else f"{before} to "
        if not is_skipped:
            yield f"{segment[0]}: {jump}{own.first}"
            yield own.shape or UNKNOWN
        yield from (f"zero at {x}" for x in own.zeros)
        yield from (f"peak {height} at {x}" for height, x in own.peaks)
        before, is_skipped = own.last, own.runs_on
    yield f"{member[-1]}: {before}"
