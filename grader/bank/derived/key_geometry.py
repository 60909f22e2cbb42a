"""What a key must know of the structure to read `from B`, `tension inside` or `3.5 x 11 in`."""

from collections.abc import Callable, Iterator

from grader.answers.landmarks import Landmarks
from grader.bank.derived.prompts import faces_of
from grader.bank.derived.questions import Question
from grader.bank.draws.draw import Draw
from grader.bank.draws.shape import Shape
from grader.expressions.dimensions import LENGTH
from grader.expressions.evaluation import Values, evaluate
from grader.expressions.tree import Formula, symbols_in
from grader.mechanics.model import Beam, Structure
from grader.mechanics.quantity_ref import QuantityKind

_ENDS = {"right": ("left", "right"), "left": ("right", "left")}
_ENDS |= {"up": ("bottom", "top"), "down": ("top", "bottom")}


def landmarks_of(
    shape: Shape,
    question: Question,
    written: Callable[[Formula], str],
    values: Values | None = None,
) -> Landmarks | None:
    """`written` gives a distance as the key would have it, or nothing if it may not be used."""
    asked, layout = question.asked, shape.solver.layout
    if not asked.wants_place or question.size or question.goal or not _is_recent(shape):
        return None
    beam = layout.beam_of[asked.segments[0].name]
    if any(layout.beam_of[segment.name] != beam for segment in asked.segments):
        return None
    axis, names = layout.axes[beam], beam.through
    inside = [names.index(end) for own in asked.segments for end in (own.start, own.end)]
    first, last = min(inside), max(inside)
    # A length may be an answer itself, or another one in this part.
    is_fixed = not (shape.problem.design or question.varied)
    points = tuple(
        (name, distance, 1 if n <= first else -1 if n >= last else 0)
        for n, name in enumerate(names if is_fixed else names[:1])
        if (distance := written(layout.present(axis.distance[name])))
    )
    way = layout.way(axis.direction)
    words = _named_points(shape.structure, beam, names[first : last + 1], way)
    slope = None
    if values and is_fixed and not way and shape.problem.reading_version > 4:
        run, rise = (abs(evaluate(layout.present(own), values)) for own in axis.direction)
        slope = (round(float(1 / run), 9), round(float(1 / rise), 9)) if run and rise else None
    return Landmarks(points, tuple(words), way, slope)


def _named_points(
    structure: Structure, beam: Beam, stretch: tuple[str, ...], way: str
) -> Iterator[tuple[str, str]]:
    """The left end is named only if that of the beam and that of the stretch are one."""
    held = [name for name in beam.through if name in structure.support]
    own = [name for name in stretch if name in held]
    for word, end in zip(_ENDS.get(way, ()), (0, -1), strict=False):
        if stretch[end] == beam.through[end]:
            yield word, stretch[end]
        if own and own[end] == held[end] and held[1:]:
            yield f"{word} support", own[end]
    for kind in ("fixed", "pin", "roller"):
        if len(alike := [one.at for one in structure.supports if one.type == kind]) == 1:
            yield kind, alike[0]
    free = [name for name in (beam.start, beam.end) if name not in held]
    if len(free) == len(structure.beams) == 1:
        yield "free", free[0]


def stretched_faces(draw: Draw, question: Question) -> tuple[str, ...]:
    """Of a frame's member, the names of the face that a positive answer stretches."""
    asked, shape = question.asked, draw.shape
    is_bending = asked.component == "M" and asked.kind is not QuantityKind.REACTION
    is_signed = not (asked.wants_place or asked.is_magnitude or question.size or question.goal)
    if not (is_bending and is_signed and _is_recent(shape)):
        return ()
    layout = shape.solver.layout
    is_named = shape.problem.reading_version > 5 and not question.runs_right
    if not (shape.structure.beams[1:] or is_named):
        return ()
    beams = [*dict.fromkeys(layout.beam_of[segment.name] for segment in asked.segments)]
    if not beams or (beams[1:] and asked.kind is not QuantityKind.SECTION):
        return ()
    ends = {
        name: [float(evaluate(layout.present(own), draw.values)) for own in layout.position[name]]
        for beam in shape.structure.beams
        for name in (beam.start, beam.end)
    }
    (x0, y0), (x1, y1) = ends[beams[0].start], ends[beams[0].end]
    right, up = question.sign * (y1 - y0), question.sign * (x0 - x1)
    faces = [("top" if up > 0 else "bottom")] * bool(up) + [
        ("right" if right > 0 else "left")
    ] * bool(right)
    if beams[1:]:
        # At a corner only the prompt's pair of faces is sure to mean the prompt's member.
        faces = faces[:1] if is_named and faces_of(layout, beams[0]) else []
    # A member has an inside only if the rest of the frame lies to one side of it.
    heights = ((x - x0) * right + (y - y0) * up for x, y in ends.values())
    sides = {height > 0 for height in heights if abs(height) > 1e-9 * (right**2 + up**2)}
    return (*faces, *(["inside" if sides.pop() else "outside"] if len(sides) == 1 else []))


def is_on_both_faces(shape: Shape, question: Question) -> bool:
    asked = question.asked
    is_plain = not (question.size or question.goal)
    return asked.is_magnitude and asked.component == "stress" and is_plain and _is_recent(shape)


def given_side(draw: Draw, question: Question) -> str | None:
    """The width of a section whose depth is asked for, or the reverse."""
    shape, size = draw.shape, question.asked.key
    inertias = (own.section.inertia for own in shape.structure.segments if own.section.inertia)
    others = {name for own in inertias if size in symbols_in(own) for name in symbols_in(own)}
    others -= {size}
    if len(others) != 1 or not _is_recent(shape):
        return None
    name = others.pop()
    is_given = name in draw.printed and name not in shape.unknowns
    return draw.printed[name] if is_given and shape.problem.dimensions[name] == LENGTH else None


def _is_recent(shape: Shape) -> bool:
    """An older release keeps the keys that it has."""
    return shape.problem.reading_version > 3
