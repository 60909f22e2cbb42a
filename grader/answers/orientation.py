"""A value with its direction, face or origin, in the terms in which the question asks for it."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from grader.errors import AnswerError
from grader.expressions.senses import DIAGONALS, FACES, SENSES

if TYPE_CHECKING:
    from grader.answers.expression_key import ExpressionKey
    from grader.answers.landmarks import Origin
    from grader.answers.reader import R, ReadAnswer
    from grader.expressions.reading.steps import Step

_STRETCHED = {"sagging": "bottom", "hogging": "top"}


def directed(answer: ReadAnswer[R], step: Step, key: ExpressionKey[R, Any]) -> ReadAnswer[R]:
    """The answer in the key's positive sense."""
    sense, label_sense = step.direction, step.label.sense
    if not sense and not label_sense:
        return answer
    axis = (first, SENSES[first]) if (first := key.axis) else ()
    line = (key.diagonal, DIAGONALS.get(key.diagonal)) if key.diagonal else ()
    if not sense:
        if label_sense == "sagging" and "down" in axis and not answer.readings[0].has_minus_sign:
            label_sense = "down"
        if label_sense not in axis:
            return answer
        sense = label_sense
    elif sense in ("tension", "compression") and key.on_both_faces:
        return _unsigned(answer, sense)  # One face has each.
    elif sense not in (*axis, *line):
        mend = f"Write {axis[0]} or {axis[1]}, or use a sign." if axis else "Leave it out."
        raise AnswerError(
            "wrong-direction", f"The direction '{sense}' does not fit this answer. {mend}"
        )
    else:
        _unsigned(answer, sense)
    readings = answer.readings
    if sense not in (key.positive, key.diagonal):
        readings = [reading.reversed() for reading in readings]
    return replace(answer, readings=readings, direction=sense)


def on_face(key: ExpressionKey[R, Any], answer: ReadAnswer[R], face: str) -> ReadAnswer[R]:
    """For a value that is said to stretch this face."""
    words = f"tension {face}" if face.endswith("side") else f"tension on the {face}"
    positive = (*key.faces, _STRETCHED.get(key.positive or ""))
    if face not in positive and FACES[face] not in positive:
        message = f"'{words}' does not tell the sign of this answer. Use the question's sign."
        raise AnswerError("wrong-direction", message)
    _unsigned(answer, words)
    is_positive = face in positive
    if answer.direction in _STRETCHED and is_positive == (answer.direction == key.positive):
        return answer
    if answer.direction:
        raise AnswerError("two-answers", "The answer has two directions. Give one.")
    readings = answer.readings if is_positive else [own.reversed() for own in answer.readings]
    return replace(answer, readings=readings, direction=words)


def placed(
    key: ExpressionKey[R, Any], answer: ReadAnswer[R], origin: Origin | None
) -> ReadAnswer[R]:
    """For a distance from this origin, or else from the question's."""
    if not origin:
        return answer
    readings = [key.measured_from(origin, own) for own in _unsigned(answer, origin.words).readings]
    return replace(answer, readings=readings, direction=origin.words)


def _unsigned(answer: ReadAnswer[R], words: str) -> ReadAnswer[R]:
    if answer.readings[0].has_minus_sign:
        raise AnswerError(
            "sign-and-direction",
            f"A minus sign together with '{words}' can be read both ways. Give only one of them.",
        )
    return answer
