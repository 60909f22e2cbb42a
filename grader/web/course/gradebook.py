"""The course's marks in one table."""

from fractions import Fraction

from grader.tables.output_table import OutputTable
from grader.web.course.site import CourseSite
from grader.web.course.totals import totals
from grader.workflows.grade.mark_files import score_text


def gradebook(course: CourseSite) -> OutputTable:
    """A cell is empty where there is no mark. `out_of` adds up all that was set for a student."""
    marks = {name: totals(site, site.current()) for name, site in course.sites().items()}
    students, rows = course.class_list, []
    for id_, student in students.everyone.items():
        own = [found.get(id_) for found in marks.values()]
        score = sum((total.score for total in own if total), Fraction(0))
        out_of = sum((total.out_of for total in own if total), Fraction(0))
        cells = [score_text(total.score) if total and total.has_mark else "" for total in own]
        status = "dropped" if id_ in students.dropped else "enrolled"
        identity = (id_, student.name, student.email, status)
        rows.append((*identity, *cells, score_text(score), score_text(out_of)))
    own_columns = ("student", "name", "email", "status", "score", "out_of")
    names = [f"{name} (assignment)" if name in own_columns else name for name in marks]
    header = (*own_columns[:4], *names, *own_columns[4:])
    return OutputTable("gradebook", header, rows, numbers=header[4:])
