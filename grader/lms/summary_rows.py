"""The rows of totals, averages and maxima that stand in a class list among the students."""

import re
from collections.abc import Sequence
from itertools import takewhile

from grader.course.student import Student
from grader.handins.date_words import plain

_LABEL = re.compile(
    r"((overall|group|class|course|section|grand|sub|column) ?)?"
    r"(totals?|averages?|avg|mean|median|sum|count|minimum|maximum|highest|lowest|summary"
    r"|st(an)?d(ard)?\.? ?dev(iation)?)"
    r"( (of )?(students|enrolled|enroll?ment|participants|records|rows|score|grade|mark|points)s?)?"
    r"|(number|no\.?) of (students|participants)|\d+ (students|participants|records|rows)"
    r"|points possible|max(imum)? points|summe|gesamt\w*|\w*durchschnitt|mittelwert|anzahl"
    r"|(moyenne|promedio|media|mitjana|total|totale) (de la |del |do |du |dei |da |de )?"
    r"(gener|ger|glob|compless|group|grup|class|clase|turma)\w*"
    r"|moyenne|promedio|totale|totaal|totalt|(algemeen )?gemiddelde|medelvarde|итого|среднее"
    r"|合計|合计|总计|平均|全平均|总体平均|합계|평균"
)
_FIGURES = re.compile(r"[ :.]*(\(?(n ?= ?)?\d[\d.,]*( ?%| students)?\)?)?[ :]*$")


def is_label(text: str) -> bool:
    """Whether this reads "Average" or "Total: 25", or the like in another language."""
    return len(text) < 60 and bool(_LABEL.fullmatch(_FIGURES.sub("", plain(text), count=1)))


def is_summary(record: Student, cells: Sequence[str]) -> bool:
    """Whether the row's cells hold only such a label and figures where a student's keys would be.

    The label may be in any column. A student may be called Mean, but then has an id.
    """
    if record.email or not any(map(is_label, (record.name, *cells))):
        return False
    keys = [key for key in (record.id, record.username, record.lms_id) if re.search(r"\w", key)]
    if record.name[:1].isalpha() and not is_label(record.name):
        return False
    # Beside a label in the name's column, a small number is the count of students or their mean.
    is_phrase = " " in record.name or not record.name.lower().startswith("me")
    return all(is_label(key) or (is_phrase and _is_figure(key)) for key in keys)


def _is_figure(text: str) -> bool:
    return bool(re.fullmatch(r"\d{1,3}([.,]\d+)?%?", text))


def footer_length(records: Sequence[Student]) -> int:
    """The number of last rows, in any language, with a word where everybody else has a number."""

    def is_word_alone(record: Student) -> bool:
        has_more = record.email or record.username or re.search(r"[^\W\d]", record.name)
        return bool(record.id) and not has_more and not re.search(r"\d", record.id)

    length = len(list(takewhile(is_word_alone, reversed(records))))
    others = records[: len(records) - length]
    are_unlike = all(record.name and re.search(r"[\d@]", record.id) for record in others)
    return length if others and are_unlike else 0
