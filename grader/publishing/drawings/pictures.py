"""The picture of one drawn part, with its caption."""

from contextlib import suppress

from grader.answers.diagrams.diagram_key import DiagramKey
from grader.answers.diagrams.free_body_key import FreeBodyKey
from grader.course.variant import Part, Variant
from grader.errors import AnswerError
from grader.publishing.blocks import FigureStack
from grader.publishing.drawings.diagram_picture import diagram_picture
from grader.publishing.drawings.free_body_picture import free_body_picture


def blank_picture(part: Part, variant: Variant) -> FigureStack:
    """For drawing on by hand."""
    return _picture(part, variant, "", False)


def picture_of(part: Part, variant: Variant, drawn: str, reveal: bool) -> FigureStack | None:
    """`drawn` is the student's answer as it was read. Without `reveal` the key plays no part."""
    if not part.key.is_drawn:
        return None
    if drawn:
        # A formula may have no value at the proportions of the figure.
        with suppress(AnswerError):
            return _picture(part, variant, drawn, reveal)
    return _picture(part, variant, "", True) if reveal else None


def _picture(part: Part, variant: Variant, drawn: str, reveal: bool) -> FigureStack:
    if isinstance(part.key, FreeBodyKey):
        return free_body_picture(part.key, variant, drawn, reveal)
    assert isinstance(part.key, DiagramKey)
    return diagram_picture(part.key, variant, drawn, reveal)
