"""Sentences on what is heated or cooled, since a label cannot show how far that reaches."""

from collections.abc import Iterator

from grader.bank.derived.member_sizes import heated_words
from grader.bank.derived.prompts import faces_of
from grader.bank.derived.result_words import maths
from grader.bank.derived.unstated import has, names
from grader.bank.draws.shape import Shape
from grader.expressions.tree import symbols_in
from grader.mechanics.loads import BeamTemperature, Gradient, LinkTemperature
from grader.mechanics.transforms import tidy


def heat_sentences(shape: Shape, words: str) -> Iterator[str]:
    """`words` are the author's own."""
    structure = shape.structure
    changes = [own for own in structure.loads if isinstance(own, BeamTemperature | LinkTemperature)]
    said = [_change(shape, load) for load in changes]
    said += (
        _faces(shape, load)
        for load in structure.loads_of(Gradient)
        if not _is_said(shape, load, words)
    )
    yield from said
    thermal = [own for own in structure.loads if isinstance(own, BeamTemperature | Gradient)]
    reached = {segment for load in thermal for segment in structure.segments_under(load)}
    links = {load.link for load in structure.loads_of(LinkTemperature)}
    if said and (reached != {*structure.segments} or links != structure.link.keys()):
        yield "Nothing else changes in temperature."


def _change(shape: Shape, load: BeamTemperature | LinkTemperature) -> str:
    layout, member = shape.solver.layout, heated_words(shape.structure, load)
    if isinstance(load, BeamTemperature):
        member = f"the whole of {member}, which the broken line marks,"
    sign = layout.field.sign(layout.ratio(load.change))
    if sign == 1:
        return f"T{member[1:]} is heated by {maths(load.change)}."
    if sign == -1:
        return f"T{member[1:]} is cooled by {maths(tidy(-load.change))}."
    return f"The temperature of {member} changes by {maths(load.change)}, a rise being positive."


def _faces(shape: Shape, load: Gradient) -> str:
    faces = faces_of(shape.solver.layout, shape.structure.beam_under(load))
    start = f"From ${load.start}$ to ${load.end}$, as the broken lines mark,"
    if not faces:
        return f"{start} the faces have the temperatures in the figure."
    top, bottom = maths(load.top), maths(load.bottom)
    return f"{start} the {faces[1]} face is at {top} and the {faces[0]} face at {bottom}."


def _is_said(shape: Shape, load: Gradient, words: str) -> bool:
    """The figure has each face's temperature, so only the reach can be in doubt."""
    segments = shape.structure.segments
    return (
        shape.structure.segments_under(load) == segments
        and names(words, symbols_in(load.top, load.bottom))
        and (not segments[1:] or has(words, "whole length"))
    )
