"""Self-contained HTML pages: a student's sheet, the solutions, and feedback."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache, partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from grader.answers.function_key import FunctionKey
from grader.course.policy import Policy, share_text
from grader.course.release import Release, file_stem
from grader.course.student import Student
from grader.course.variant import Variant
from grader.errors import InputError
from grader.expressions.printer import name_latex, symbol_latex
from grader.expressions.units import unit_label
from grader.handins.forms.reading_notes import reading_notes
from grader.handins.sheets import blank_sheet_form
from grader.marking.feedback import Feedback, verdict_of
from grader.marking.marks import points_text, shares_of_points
from grader.marking.steps.choice import Choice
from grader.publishing.equation_terms import with_any_digits
from grader.publishing.maths import displayed, font_for, mathml, paragraphs, prose, unusual_in
from grader.resources import data_folder

if TYPE_CHECKING:
    from grader.publishing.blocks import Block
    from grader.publishing.figures import Figure

Recall = Callable[[Callable[[Any], Markup], Any], Markup]
"""Gives what a function of this module makes of its argument, perhaps from a cache."""

_FONT_MARK = "<!--font-->"


def afresh(draw: Callable[[Any], Markup], subject: Any) -> Markup:
    return draw(subject)


def _on_first_use(module: str, name: str) -> Callable[..., Any]:
    """The code that draws is slow to load, and `grade` finds most of its figures drawn."""

    def call(*arguments: object, **options: object) -> Any:
        return getattr(import_module(f"grader.publishing.{module}"), name)(*arguments, **options)

    return call


def offered_symbols(variant: Variant) -> list[str]:
    parts = (part for part in variant.parts if not isinstance(part.key, FunctionKey))
    names = (name for part in parts for name in part.key.offered_symbols)
    own = {"x", *(name for part in variant.parts for name, _ in part.in_terms_of)}
    return [name for name in dict.fromkeys(names) if name not in own]


def statement_figure(variant: Variant) -> Figure | None:
    """A given curve is not drawn where a part asks the student to recognise it."""
    from grader.publishing.figures import figure_of
    from grader.publishing.sketches import given_curve_figure

    offered = (option.sketch for part in variant.parts for option in part.options)
    if variant.curve and not any(sketch and sketch.kind == "v" for sketch in offered):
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
    # Imported here, since they load the solver, which grading otherwise does without.
    from grader.publishing.blocks import Paragraph
    from grader.publishing.diagrams import diagrams_of
    from grader.publishing.worked import worked_solution

    blocks: list[Block] = []
    for what, derive in (("worked solution", worked_solution), ("diagrams", diagrams_of)):
        try:
            blocks += derive(variant)
        except InputError as error:
            blocks.append(Paragraph(f"The {what} could not be derived: {error.message}"))
    return tuple(blocks)


def released_html(subject: tuple[Variant, Choice, bool]) -> Markup:
    """What is left once the choice is released; with True, and any way that it can then move."""
    from grader.publishing.released_figure import released_blocks  # It loads the solver.

    variant, choice, shows_mechanism = subject
    blocks = released_blocks(variant, choice, shows_mechanism=shows_mechanism)
    return macro("blocks.html.j2", "blocks", blocks)


def reference_blocks() -> tuple[Block, ...]:
    from grader.publishing.worked import reference_sheet  # It loads the solver.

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
        equation=equation_html,
        sketch=_on_first_use("sketches", "sketch_figure"),
        picture=_on_first_use("drawings", "picture_of"),
        blank_picture=_on_first_use("drawings", "blank_picture"),
        lined_up=lined_up,
        solution=solution_of,
        blocks_html=blocks_html,
        equations=lambda lines: Markup("".join(map(equation_html, lines))),
        block_kind=lambda block: type(block).__name__,
        symbol=symbol_latex,
        name=name_latex,
        points=points_text,
        share=share_text,
        verdict=verdict_of,
        told=partial(_remembered, "verdict.html.j2", "told"),
        label=lambda part: _remembered("problem.html.j2", "label", part.id),
        prompt=lambda part: _remembered(
            "problem.html.j2", "prompt", part.prompt, part.key.unit_shown
        ),
        unit_label=unit_label,
        figure=statement_figure,
        own_figure=_on_first_use("own_picture", "own_figure"),
        offered_symbols=offered_symbols,
        editors=_on_first_use("editors", "editors_of"),
        has_drawings=_on_first_use("editors", "has_drawings"),
    )
    found.globals.update(statement_html=statement_html, solution_html=solution_html)
    found.globals.update(released_html=released_html)
    found.globals.update(shares_of_points=shares_of_points, font_mark=Markup(_FONT_MARK))
    return found


def macro(template: str, name: str, *arguments: object) -> Markup:
    return _macro(template, name)(*arguments)


_remembered = lru_cache(maxsize=2048)(macro)
"""For small pieces that are on every student's pages."""


@cache
def _macro(template: str, name: str) -> Callable[..., Markup]:
    found: Callable[..., Markup] = getattr(environment().get_template(template).module, name)
    return found


def statement_html(variant: Variant) -> Markup:
    return macro("problem.html.j2", "statement", variant)


def solution_html(variant: Variant) -> Markup:
    return macro("problem.html.j2", "solution", variant)


def blocks_html(blocks: Sequence[Block]) -> Markup:
    """A template's loop would copy each block's long text twice."""
    return Markup("".join(map(_block_html, blocks)))


@lru_cache(maxsize=256)
def _block_html(block: Block) -> Markup:
    """Most of a worked solution is the same for all students with one shape of structure."""
    return macro("blocks.html.j2", "one_block", block)


@lru_cache(maxsize=4096)
def equation_html(latex: str) -> Markup:
    """Equations that differ only in their digits are converted and broken into lines once."""
    return with_any_digits(_equation, latex)


def _equation(latex: str) -> Markup:
    return macro("blocks.html.j2", "equation", latex)


def font_style(unusual: str) -> Markup:
    return Markup(environment().get_template("font.html.j2").render(font=Markup(font_for(unusual))))


def render(template: str, recall: Recall = afresh, **context: Any) -> str:
    html = environment().get_template(template).render(context, recall=recall)
    if "<math" not in html:
        return html
    return html.replace(_FONT_MARK, recall(font_style, unusual_in(html)), 1)


def sheet_page(release: Release, policy: Policy, student: Student, recall: Recall = afresh) -> str:
    """The problems alone, for paper."""
    return render("sheet.html.j2", recall, **_sheet_context(release, policy, student))


def exam_page(release: Release, policy: Policy, student: Student, recall: Recall = afresh) -> str:
    """For paper, with answer boxes and room to work."""
    total = sum(policy.problems[name].points for name in release.variants[student.id])
    context = _sheet_context(release, policy, student)
    return render("exam_sheet.html.j2", recall, **context, total=total)


def fillable_sheet_page(
    release: Release, policy: Policy, student: Student, recall: Recall = afresh
) -> str:
    """The problems with a box for each part, and the script that saves them as a form."""
    from grader.publishing.editors import has_drawings

    variants = release.variants[student.id]
    return render(
        "fillable_sheet.html.j2",
        recall,
        **_sheet_context(release, policy, student),
        form=blank_sheet_form(release.id_for(student.id), student, variants),
        notes="\n".join(reading_notes(variants, policy)),
        first_release_id=release.id,
        file_name=f"{file_stem(student.id)}-answers.txt",
        script=_sheet_script(has_drawings(variants.values())),
    )


def _sheet_context(release: Release, policy: Policy, student: Student) -> dict[str, Any]:
    return {
        "title": release.title,
        "instructions": release.instructions,
        "answer_rules": release.answer_rules,
        "student": student,
        "variants": release.variants[student.id],
        "policy": policy,
        "reference": reference_blocks() if release.reference_sheet else (),
    }


@cache
def _sheet_script(has_editor: bool) -> dict[str, Markup]:
    """With the hash by which the page allows this script and no other."""
    from grader.publishing.editors import editor_script

    text = (data_folder("templates") / "fillable_sheet.js").read_text("utf-8")
    text += editor_script() if has_editor else ""
    digest = base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
    return {"text": Markup(text), "hash": Markup(f"sha256-{digest}")}


def solutions_page(
    title: str, student: Student, variants: Mapping[str, Variant], recall: Recall = afresh
) -> str:
    return render("solutions.html.j2", recall, title=title, student=student, variants=variants)


def reference_page(release: Release) -> str:
    return render("reference.html.j2", title=release.title, reference=reference_blocks())


def feedback_page(title: str, feedback: Feedback, recall: Recall = afresh) -> str:
    student = feedback.student
    return render("feedback.html.j2", recall, title=title, student=student, feedback=feedback)
