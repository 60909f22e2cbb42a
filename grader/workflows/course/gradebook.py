"""A course's marks in one table, for the browser and for `grade`."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Protocol

from grader.course.class_list import ClassList
from grader.tables.output_table import OutputTable
from grader.workflows.grade.mark_files import score_text


class Marked(Protocol):
    @property
    def score(self) -> Fraction: ...

    @property
    def out_of(self) -> Fraction: ...

    @property
    def has_mark(self) -> bool: ...


def gradebook_table(students: ClassList, marks: Mapping[str, Mapping[str, Marked]]) -> OutputTable:
    """`marks` is by assignment and student.

    A cell is empty where there is no mark. `out_of` adds up all that was set for a student.
    """
    rows = []
    last = ("other_id",) if any(s.other_ids for s in students.everyone.values()) else ()
    for id_, student in students.everyone.items():
        own = [found.get(id_) for found in marks.values()]
        score = sum((total.score for total in own if total), Fraction(0))
        out_of = sum((total.out_of for total in own if total), Fraction(0))
        cells = [score_text(total.score) if total and total.has_mark else "" for total in own]
        status = "dropped" if id_ in students.dropped else "enrolled"
        identity = (id_, student.name, student.email, status)
        sums = score_text(score), score_text(out_of)
        rows.append((*identity, *cells, *sums, *["".join(student.other_ids[-1:])] * len(last)))
    own_columns = ("student", "name", "email", "status", "score", "out_of")
    names = [f"{name} (assignment)" if name in (*own_columns, *last) else name for name in marks]
    header = (*own_columns[:4], *names, *own_columns[4:])
    return OutputTable("gradebook", (*header, *last), rows, numbers=header[4:])
