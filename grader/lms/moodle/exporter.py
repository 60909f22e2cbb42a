"""Moodle XML: a category for each problem, with a cloze question for each variant."""

import base64
import html
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from grader.course.text import one_line, readable
from grader.errors import listed
from grader.expressions.printer import decimal_text
from grader.lms.quizzes.answer_fields import AnswerField, KnownAnswer
from grader.lms.quizzes.markup import QuizFigures, fingerprint, macro, rendered
from grader.lms.quizzes.quiz import ExportFile, Pool, Quiz, QuizQuestion, picked
from grader.marking.marks import points_text

_GAP = "\ue000"
"""Stands for a box until the author's own braces have been made harmless."""
_LIKE_A_BOX = re.compile(r"\{(?=\d*:|#)")
_LONGEST_NAME = 200


@dataclass(frozen=True)
class _Cloze:
    name: str
    code: str
    text: str
    weight: int
    files: dict[str, str]
    """In base64, by name."""


def write_export(quiz: Quiz) -> ExportFile:
    categories, steps = {}, []
    for number, slot in enumerate(quiz.slots(), 1):
        is_pick = len(slot) > 1
        name = f"{number:02} {f'pick {picked(slot)}' if is_pick else slot[0].item.name}"
        for pool in slot:
            path = [name, *[pool.item.name] * is_pick]
            categories["/".join(path)] = [_cloze(pool, question) for question in pool.questions]
        steps.append(
            f"Add {picked(slot)} at random from '{name}'{' and its subcategories' * is_pick}, "
            f"with a maximum mark of {points_text(slot[0].points)}."
        )
    # Moodle adds to a category and never replaces, so changed questions need categories of their
    # own. Otherwise a quiz would draw from the corrected questions and the faulty ones alike.
    parent = f"{_level(quiz.title)} ({fingerprint(repr(categories))[:6]})"
    content = rendered("moodle.xml.j2", parent=parent, categories=categories).encode()
    first = (
        f"Import this file once, unless the bank has the category '{parent}' already. If a quiz "
        "draws from an earlier export, replace its random questions with those below."
    )
    return quiz.exported(content, _limits(quiz), [first, *steps])


def _level(title: str) -> str:
    """A slash would start another level."""
    return one_line(readable(title)).replace("/", "-")[:_LONGEST_NAME]


def _cloze(pool: Pool, question: QuizQuestion) -> _Cloze:
    pictures, weights = QuizFigures("@@PLUGINFILE@@", "svg"), _weights(question)
    text = _LIKE_A_BOX.sub("&#123;", macro("cloze")(question, pictures, _GAP))
    first, *rest = text.rsplit(_GAP, len(weights))
    fields = map(_field, question.boxes, weights)
    return _Cloze(
        name=f"{pool.item.name} {question.code}",
        code=question.code,
        text=first + "".join(field + after for field, after in zip(fields, rest, strict=True)),
        weight=sum(weights),
        files={n: base64.b64encode(f.svg.encode()).decode() for n, f in pictures.files.items()},
    )


def _weights(question: QuizQuestion) -> list[int]:
    """Moodle takes only whole numbers, and scales them to the mark that the quiz sets."""
    points = [box.points for box in question.boxes]
    common = math.lcm(*(point.denominator for point in points))
    whole = [int(point * common) for point in points]
    return whole if common == 1 else [weight // math.gcd(*whole) for weight in whole]


def _field(box: AnswerField, weight: int) -> str:
    kind = "MULTICHOICE" if box.part.options else "NUMERICAL"
    return f"{{{weight}:{kind}:{'~'.join(map(_answer, box.outcomes))}}}"


def _answer(outcome: KnownAnswer) -> str:
    credit = "=" if outcome.credit == 1 else f"%{round(100 * outcome.credit)}%"
    answer = outcome.letter or f"{decimal_text(outcome.value)}:{decimal_text(outcome.margin)}"
    words = html.escape(one_line(readable(outcome.feedback)), quote=False).replace("~", " ")
    return credit + answer + ("#" + re.sub("([}#])", r"\\\1", words) if words else "")


def _limits(quiz: Quiz) -> Iterator[str]:
    if codes := sorted({a.code for a in quiz.known_answers() if a.credit % Fraction(1, 100)}):
        yield f"Credit for {listed(codes)}: it is rounded to a whole percentage."
    if any(len(slot) > 1 and picked(slot) > 1 for slot in quiz.slots()):
        yield "Picking several problems: a student can draw two variants of one."
    if quiz.instructions:
        yield "Instructions: paste them into the quiz's description."
