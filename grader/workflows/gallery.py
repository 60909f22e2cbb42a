"""The `gallery` command: the bank as pages to browse."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from grader.bank.derived.variants import draw_variant
from grader.bank.files.library import Folders, Library
from grader.bank.files.problem import Problem
from grader.course.variant import Variant
from grader.errors import InputError
from grader.files import StrPath, write_atomically
from grader.publishing.gallery import figure_html, index_page, problem_page
from grader.workflows.list_problems import list_problems
from grader.workflows.support.parallel import Progress, Workers, silently

_SECONDS_A_PROBLEM = 0.4


def gallery(
    out: StrPath,
    folders: Folders = (),
    *,
    family: str | None = None,
    difficulty: int | None = None,
    method: str | None = None,
    jobs: int | None = 1,
    progress: Progress = silently,
) -> Path:
    """Write a page for each problem that `list_problems` gives. Gives the path of their index."""
    own, index = [Path(folder) for folder in folders], Path(out, "index.html")
    problems = list_problems(own, family=family, difficulty=difficulty, method=method)
    ids, figures = [problem.id for problem in problems], {}
    with Workers(jobs, progress) as workers:
        seconds = _SECONDS_A_PROBLEM * len(ids)
        drawn = workers.map(partial(_drawn, own), ids, tuple, seconds, "Drawing problems")
        for problem_id, (figure, page) in drawn:
            figures[problem_id] = figure
            write_atomically(index.parent / "pages" / f"{problem_id}.html", page)
    write_atomically(index, index_page(problems, figures))
    return index


def sample_of(problem: Problem) -> Variant:
    """The variant that `show` gives by default."""
    try:
        return draw_variant(problem, 0, problem.forms[0], problem.systems[0])
    except InputError as error:
        raise InputError(error.message, error.place or problem.source) from None


def _drawn(folders: Sequence[Path], ids: Sequence[str]) -> list[tuple[str, str]]:
    samples = ((problem, sample_of(problem)) for problem in map(Library(folders).problem, ids))
    return [(figure_html(variant), problem_page(problem, variant)) for problem, variant in samples]
