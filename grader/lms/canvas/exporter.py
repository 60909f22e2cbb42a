"""QTI 1.2 for Canvas.

An item has one box and each group draws by itself, so every part is a whole question, with its own
statement and figure, and a problem is a group for each of its parts.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise

from grader.course.text import one_line, readable
from grader.course.variant import Part
from grader.errors import listed
from grader.expressions.printer import name_latex
from grader.lms.archives import zipped
from grader.lms.quizzes.answer_fields import AnswerField
from grader.lms.quizzes.markup import QuizFigures, fingerprint, macro, rendered
from grader.lms.quizzes.quiz import ExportFile, Pool, Quiz, QuizQuestion, picked
from grader.marking.marks import points_text
from grader.publishing.maths import MATHS
from grader.publishing.raster import png_of

_POINTS_BACK = re.compile(
    r"\b(that|this(?! sheet)|these|those|same|above|previous|earlier|part|your)\b", re.IGNORECASE
)


@dataclass(frozen=True)
class _Item:
    ident: str
    title: str
    text: str
    box: AnswerField
    options: tuple[str, ...]
    feedback: tuple[str, ...]


@dataclass(frozen=True)
class _Group:
    title: str
    drawn: int
    points: Fraction
    """The points of each item."""
    items: tuple[_Item, ...]


def write_export(quiz: Quiz) -> ExportFile:
    pictures = QuizFigures("%24IMS-CC-FILEBASE%24/images", "png")
    groups = [
        group
        for number, slot in enumerate(quiz.slots(), 1)
        for group in _groups(number, slot, pictures)
    ]
    # Canvas replaces an earlier import that has the same identifier.
    ident = "quiz_" + fingerprint(quiz.title + "".join(i.ident for g in groups for i in g.items))
    context = {
        "ident": ident,
        "title": one_line(readable(quiz.title)),
        "description": macro("text")(quiz.instructions),
        "points": sum(group.points * group.drawn for group in groups),
        "reveal": quiz.shows_keys,
        "reveal_from": quiz.keys_from,
        "groups": groups,
        "pictures": pictures.files,
    }
    files = {
        "imsmanifest.xml": rendered("qti_manifest.xml.j2", **context),
        f"{ident}/assessment_meta.xml": rendered("qti_meta.xml.j2", **context),
        f"{ident}/{ident}.xml": rendered("qti.xml.j2", **context),
    }
    images = {f"images/{name}": png_of(figure) for name, figure in pictures.files.items()}
    step = f"Check in a preview that the quiz is out of {points_text(quiz.points)}, and publish it."
    return quiz.exported(zipped({**files, **images}), _limits(quiz), [step])


def _groups(number: int, slot: list[Pool], pictures: QuizFigures) -> Iterator[_Group]:
    shares = _shares(slot)
    for place, points in enumerate(_in_hundredths(shares)):
        items = tuple(
            _item(pool, question, box, pictures)
            for pool in slot
            for question in pool.questions
            for box in question.boxes[place :: len(shares)]
        )
        yield _Group(f"Problem {number}, part {place + 1}", picked(slot), points, items)


def _patterns(slot: list[Pool]) -> set[tuple[Fraction, ...]]:
    return {
        tuple(box.points for box in question.boxes) for pool in slot for question in pool.questions
    }


def _shares(slot: list[Pool]) -> Sequence[Fraction]:
    """A group's items are all worth the same, so unlike variants get equal shares."""
    patterns = _patterns(slot)
    fewest = min(map(len, patterns))
    return patterns.pop() if len(patterns) == 1 else [slot[0].points / fewest] * fewest


def _in_hundredths(shares: Sequence[Fraction]) -> list[Fraction]:
    """Rounding the running total keeps the sum."""
    totals = [Fraction(0), *(round(value, 2) for value in accumulate(shares))]
    return [after - before for before, after in pairwise(totals)]


def _item(pool: Pool, question: QuizQuestion, box: AnswerField, pictures: QuizFigures) -> _Item:
    title, part = f"{pool.item.name} {question.code} {box.part.id}", box.part
    text = macro("item")(question, box, _referenced_parts(question, part), pictures)
    return _Item(
        ident="item_" + fingerprint(title + text),
        title=title,
        text=text,
        box=box,
        options=tuple(macro("option")(option, part, pictures) for option in part.options),
        feedback=tuple(macro("text")(outcome.feedback) for outcome in box.outcomes),
    )


def _referenced_parts(question: QuizQuestion, part: Part) -> Sequence[Part]:
    """The earlier parts, if this one may refer to them, as in "a rod of that diameter"."""
    earlier = question.variant.parts[: question.variant.parts.index(part)]
    maths = " ".join(MATHS.findall(part.prompt))
    is_named = any(name_latex(earlier_part.id) in maths for earlier_part in earlier)
    return earlier if is_named or _POINTS_BACK.search(part.prompt) else ()


def _limits(quiz: Quiz) -> Iterator[str]:
    if any(len(question.boxes) > 1 for pool in quiz.pools for question in pool.questions):
        yield (
            "Several parts in one question: each part is drawn by itself, with its own numbers "
            "and figure, so a student solves more beams than on a sheet."
        )
    mistakes = [known for known in quiz.known_answers() if known.code]
    if lost := {m.code for m in mistakes if m.credit and (m.credit < 1 or m.letter)}:
        yield f"Partial credit for {listed(sorted(lost))}: such answers earn nothing."
    if any(not mistake.letter for mistake in mistakes):
        yield "Diagnoses: a wrong number gets no feedback."
    for slot in quiz.slots():
        names = listed(pool.item.name for pool in slot)
        if len(slot) > 1:
            yield f"Picking whole problems: a student gets a mixture of parts from {names}."
        if len(_patterns(slot)) > 1:
            yield (
                f"Weights in {names}: the variants differ in their parts, so each student gets "
                f"{len(_shares(slot)) * picked(slot)} of equal worth."
            )
