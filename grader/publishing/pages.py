"""Self-contained HTML pages: a student's sheet, the solutions, and feedback."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from grader.course.policy import Policy
from grader.course.release import Release
from grader.course.student import Student
from grader.course.variant import Variant
from grader.errors import InputError
from grader.expressions.printer import GREEK, symbol_latex
from grader.expressions.units import unit_label
from grader.marking.feedback import Feedback, verdict_of
from grader.marking.marks import points_text, shares_of_points
from grader.publishing.blocks import Block, Paragraph
from grader.publishing.figures import Figure, figure_of
from grader.publishing.maths import displayed, font_for, mathml, paragraphs, prose
from grader.publishing.sketches import given_curve_figure, sketch_figure
from grader.resources import data_folder

_FONT_MARK = "<!--font-->"


def name_latex(name: str) -> str:
    """A part's id, which may be a word such as `graph`."""
    is_word = re.fullmatch("[a-z]{3,}", name) and name not in GREEK
    return rf"\text{{{name}}}" if is_word else symbol_latex(name)


def offered_symbols(variant: Variant) -> list[str]:
    names = (name for part in variant.parts for name in part.key.offered_symbols)
    return [name for name in dict.fromkeys(names) if name != "x"]


def statement_figure(variant: Variant) -> Figure | None:
    """A given curve is not drawn where a part asks the student to recognise it."""
    offered = (option.sketch for part in variant.parts for option in part.options)
    if variant.curve and not any(each and each.kind == "v" for each in offered):
        return given_curve_figure(variant.curve)
    return figure_of(variant)


def lined_up(figures: Sequence[Figure]) -> dict[str, Any]:
    """Their common width, and each one's indent and width as percentages, to shrink as one."""
    left = min(figure.left for figure in figures)
    width = max(figure.left + figure.width for figure in figures) - left
    rows = [
        (figure, round(100 * (figure.left - left) / width, 3), round(100 * figure.width / width, 3))
        for figure in figures
    ]
    return {"width": width, "rows": rows}


def solution_of(variant: Variant) -> tuple[Block, ...]:
    # Imported here, since they load SymPy, which grading otherwise does without.
    from grader.publishing.diagrams import diagrams_of
    from grader.publishing.worked import worked_solution

    blocks: list[Block] = []
    for what, derive in (("worked solution", worked_solution), ("diagrams", diagrams_of)):
        try:
            blocks += derive(variant)
        except InputError as error:
            blocks.append(Paragraph(f"The {what} could not be derived: {error.message}"))
    return tuple(blocks)


@cache
def _reference_blocks() -> tuple[Block, ...]:
    from grader.publishing.worked import reference_sheet

    return reference_sheet()


@cache
def environment() -> Environment:
    found = Environment(
        loader=FileSystemLoader(data_folder("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    found.filters.update(
        prose=prose,
        paragraphs=paragraphs,
        mathml=mathml,
        displayed=displayed,
        sketch=sketch_figure,
        lined_up=lined_up,
        solution=solution_of,
        block_kind=lambda block: type(block).__name__,
        symbol=symbol_latex,
        name=name_latex,
        points=points_text,
        verdict=verdict_of,
        unit_label=unit_label,
        figure=statement_figure,
        offered_symbols=offered_symbols,
    )
    found.globals.update(shares_of_points=shares_of_points, font_mark=Markup(_FONT_MARK))
    return found


def render(template: str, **context: Any) -> str:
    html = environment().get_template(template).render(context)
    if "<math" not in html:
        return html
    style = environment().get_template("font.html.j2").render(font=Markup(font_for(html)))
    return html.replace(_FONT_MARK, style, 1)


def sheet_page(release: Release, policy: Policy, student: Student) -> str:
    reference = _reference_blocks() if release.reference_sheet else ()
    return _student_page("sheet.html.j2", release, policy, student, reference=reference)


def reference_page(release: Release) -> str:
    return render("reference.html.j2", title=release.title, reference=_reference_blocks())


def solutions_page(release: Release, policy: Policy, student: Student) -> str:
    return _student_page("solutions.html.j2", release, policy, student)


def feedback_page(title: str, feedback: Feedback) -> str:
    return render("feedback.html.j2", title=title, student=feedback.student, feedback=feedback)


def _student_page(
    template: str, release: Release, policy: Policy, student: Student, **more: Any
) -> str:
    variants: Mapping[str, Variant] = release.variants[student.id]
    return render(
        template,
        title=release.title,
        instructions=release.instructions,
        student=student,
        variants=variants,
        policy=policy,
        **more,
    )
