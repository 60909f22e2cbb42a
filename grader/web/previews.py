"""Previews of a typed text as it is read, with no word on whether it is right."""

from dataclasses import dataclass

from flask import Response, abort, jsonify, request
from markupsafe import Markup

from grader.course.variant import Variant
from grader.marking.attempts import Box
from grader.publishing.maths import mathml
from grader.web.locks import MARKING
from grader.web.visits import MAX_ANSWER_LENGTH, Visit, typed_answers


@dataclass(frozen=True)
class AnswerPreview:
    maths: Markup
    message: str = ""
    is_readable: bool = True


def preview(box: Box, text: str) -> AnswerPreview:
    """The reading shown is the one that would be marked."""
    if not text.strip() or box.part.options:
        return AnswerPreview(Markup())
    with MARKING:
        if refusal := box.refusal(text):
            return AnswerPreview(Markup(), refusal, is_readable=False)
        latex = box.latex(text)
    return AnswerPreview(mathml(latex, True) if latex else Markup())


def preview_response(visit: Visit, name: str, variant: Variant) -> Response:
    """The answer to the script's request for a preview, which for a step has the other boxes."""
    part = next((part for part in variant.parts if part.id == request.form.get("part")), None)
    text = request.form.get("text", "")
    if part is None or len(text) > MAX_ANSWER_LENGTH:
        abort(404 if part is None else 413)
    policy = visit.served.policy.problems[name]
    found = preview(Box(variant, part, policy, typed_answers(variant)), text)
    return jsonify(maths=found.maths, message=found.message, readable=found.is_readable)
