"""The bank's pages. A course's own pages show the same pieces."""

from collections.abc import Mapping, Sequence

from grader.bank.files.problem import Problem
from grader.bank.files.summary import ProblemSummary
from grader.course.variant import Variant
from grader.publishing.pages import macro, render, statement_figure


def figure_html(variant: Variant) -> str:
    """Empty if the problem has no figure."""
    figure = statement_figure(variant)
    return figure.svg if figure else ""


def sample_html(variant: Variant) -> str:
    """The statement, the parts with their answers, and the worked solution."""
    return str(macro("gallery_pieces.html.j2", "sample", variant))


def key_html(variant: Variant) -> str:
    """The same, to stand beside the statement."""
    return str(macro("gallery_pieces.html.j2", "key", variant))


def problem_page(problem: Problem, variant: Variant) -> str:
    sample = sample_html(variant)
    return render("gallery_problem.html.j2", title=problem.title, problem=problem, sample=sample)


def index_page(problems: Sequence[ProblemSummary], figures: Mapping[str, str]) -> str:
    return render("gallery.html.j2", title="Problems", problems=problems, figures=figures)
