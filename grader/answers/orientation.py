"""A value with its direction, face or origin, in the terms in which the question asks for it."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from grader.errors import AnswerError
from grader.expressions.dimensions import FORCE, LENGTH, RATIO, TEMPERATURE
from grader.expressions.senses import AGAINST_AXES, FACES, OPPOSITES, SENSES

if TYPE_CHECKING:
    from grader.answers.expression_key import ExpressionKey
    from grader.answers.landmarks import Origin
    from grader.answers.reader import R, ReadAnswer
    from grader.expressions.reading.faces import Face
    from grader.expressions.reading.sense_words import SenseWord
    from grader.expressions.reading.steps import Step

_STRETCHED = {"sagging": "bottom", "hogging": "top"}
_TOWARD = {"top": "up", "bottom": "down", "left": "left", "right": "right"}
_RIVALS = (("ccw", "cw", "sagging", "hogging"), ("up", "down", "left", "right"))
"""Senses that can be said of the same kind of quantity."""
_OF_A_STATE = ("tension", "compression", "sagging", "hogging")
"""They are the same for both of two bodies that act on each other."""
_OF_A_LENGTH = {"longer", "shorter", "inward", "outward"}


def _positive_senses(key: ExpressionKey[R, Any]) -> tuple[str | None, ...]:
    return key.positive, key.diagonal, *(key.senses.positive if key.senses else ())


def _sign(key: ExpressionKey[R, Any], sense: str) -> int:
    """Of a value with this sense; 0 if the key cannot tell."""
    positive, opposite = _positive_senses(key), OPPOSITES[sense]
    if sense in positive or opposite in positive:
        return 1 if sense in positive else -1
    if sense in ("tension", "compression") and key.on_both_faces:
        return 1  # One face has each.
    return int(bool(key.senses and {sense, opposite} & {*key.senses.either}))


def _misfit(key: ExpressionKey[R, Any], words: str) -> AnswerError:
    mend = f"Write {key.axis} or {SENSES[key.axis]}, or use a sign." if key.axis else ""
    if not mend:
        is_size = key.senses and key.senses.kind == "magnitude"
        mend = "Leave it out." if is_size else "Leave it out, and use a sign if one is needed."
    return AnswerError(
        "wrong-direction", f"The direction '{words}' does not fit this answer. {mend}"
    )


def _turned(answer: ReadAnswer[R], sign: int, words: str) -> ReadAnswer[R]:
    readings = answer.readings if sign > 0 else [own.reversed() for own in answer.readings]
    return replace(answer, readings=readings, direction=words)


def directed(answer: ReadAnswer[R], step: Step, key: ExpressionKey[R, Any]) -> ReadAnswer[R]:
    """The answer in the key's positive sense."""
    if sense := step.direction:
        if not (sign := _sign(key, sense)):
            raise _misfit(key, sense)
        return _turned(_unsigned(answer, sense), sign, sense)
    if not (sense := step.label.sense):
        return answer
    if sense == "sagging" and key.axis == "up" and not answer.readings[0].has_minus_sign:
        sense = "down"
    if sense == "ccw" and key.senses and key.senses.kind == "shear":
        raise _misfit(key, sense)  # It may be about the moments in the working.
    if sign := _sign(key, sense):
        return _turned(answer, sign, sense)
    if key.senses and _is_rival(key, sense):
        raise _misfit(key, sense)
    return answer


def _is_rival(key: ExpressionKey[R, Any], sense: str) -> bool:
    """Not so for `ccw positive` beside a force, which is about the working."""
    own = key.axis or ("ccw" if key.faces else "up" if key.context.dimension == FORCE else None)
    return any(sense in senses and own in senses for senses in _RIVALS)


def with_word(key: ExpressionKey[R, Any], answer: ReadAnswer[R], word: SenseWord) -> ReadAnswer[R]:
    """For a value that is said to be a drop, an elongation, along +y or the like."""
    kind, dimension = key.senses and key.senses.kind, key.context.dimension
    # A force does not drop or rise.
    may_move = word.is_axis or dimension == LENGTH or (not dimension and kind != "reaction")
    senses = [own for own in word.senses if may_move or own not in ("up", "down")]
    sign = next((sign for own in senses if (sign := _sign(key, own))), 0)
    is_against = key.senses.is_against_axes if key.senses else key.positive in AGAINST_AXES
    if word.is_label and not sign:
        is_heat = dimension == TEMPERATURE and {"hotter", "colder"} & {*senses}
        if not (is_heat or (kind == "movement" and _OF_A_LENGTH & {*senses})):
            return answer  # It only names the quantity, as in `shortening force`.
    if not sign or (word.is_axis and is_against and not answer.direction):
        raise _misfit(key, word.typed)
    if answer.direction:
        if _sign_of_words(key, answer.direction) != sign and not word.is_label:
            raise AnswerError("two-answers", "The answer has two directions. Give one.")
        return answer
    # A label may repeat the question's own sense, and then the value has a sign.
    value = answer if word.is_label and sign > 0 else _unsigned(answer, word.typed)
    return _turned(value, sign, word.typed)


def _sign_of_words(key: ExpressionKey[R, Any], words: str) -> int:
    return _sign(key, words) if words in OPPOSITES else 0


def on_body(
    key: ExpressionKey[R, Any], answer: ReadAnswer[R], body: str, words: str
) -> ReadAnswer[R]:
    """For a value that is said to act on a support or a joint, and so not on the member."""
    sense, kind = answer.direction, key.senses and key.senses.kind
    if not sense or sense.startswith(_OF_A_STATE) or key.context.dimension in (LENGTH, RATIO):
        return answer
    if kind in ("movement", "magnitude") or (kind, body) == ("reaction", "joint"):
        return answer
    if kind not in ("reaction", "end-moment"):
        message = f"'{sense}' with '{words}' does not tell the sign. Use the question's sign."
        raise AnswerError("wrong-direction", message)
    return _turned(answer, -1, f"{sense} on the {body}")


def check_each(key: ExpressionKey[R, Any], words: str) -> None:
    if not (key.senses and key.senses.is_of_one):
        message = f"'{words}' could change the value. Give only the value that is asked for."
        raise AnswerError("remark", message)


def check_bars(key: ExpressionKey[R, Any], answer: ReadAnswer[R], step: Step) -> None:
    """`|M_A| = 5` gives only a size. Its refusal must not depend on the key's own sign."""
    kind = key.senses and key.senses.kind
    if kind == "magnitude" or re.fullmatch(r"0(?:\.0*)?(?: [^\d]+)?", step.text):
        return
    has_sense = key.positive or key.faces or key.context.is_symbolic("x")
    if (kind and (kind != "other" or has_sense)) or answer.readings[0].has_minus_sign:
        raise AnswerError(
            "label",
            f"'{step.label.name[:40]}' is only a size, and this part needs the sign. "
            "Leave the bars out, and give the value with its sign or its direction.",
        )


def on_face(key: ExpressionKey[R, Any], answer: ReadAnswer[R], face: Face) -> ReadAnswer[R]:
    """For a value that is said to stretch this face, or to move toward it."""
    name = face.name
    words = f"tension {name}" if name.endswith("side") else f"tension on the {name}"
    positive = (*key.faces, *(_STRETCHED.get(own or "") for own in _positive_senses(key)))
    sign = (name in positive) or -(FACES[name] in positive)
    if face.is_way:
        words = f"toward the {name} face"
        sign = _sign(key, _TOWARD[name]) if name in _TOWARD else 0
    if not (sign or face.is_way) and key.senses and "sagging" in key.senses.either:
        return _unsigned(answer, words)
    if others := [own for own in face.members if not (key.senses and key.senses.is_on(own))]:
        words, sign = f"{words} of {others[0]}", 0
    if not sign:
        message = f"'{words}' does not tell the sign of this answer. Use the question's sign."
        raise AnswerError("wrong-direction", message)
    if not face.is_convention:
        _unsigned(answer, words)
    if answer.direction in _STRETCHED and sign == _sign(key, answer.direction):
        return answer
    if answer.direction:
        raise AnswerError("two-answers", "The answer has two directions. Give one.")
    return _turned(answer, sign, words)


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
