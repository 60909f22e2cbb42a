"""The problems that a course can set, and their figures and sample solutions, drawn by a job."""

import logging
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from grader.bank.files.library import Library, load_problem
from grader.course.course_folder import CourseFolder
from grader.course.variant import Variant
from grader.database.jobs import Jobs
from grader.documents import read_source
from grader.errors import InputError
from grader.files import file_version, write_atomically
from grader.workflows.course.job_context import JobContext
from grader.workflows.support.digests import digest

DRAW = "draw-samples"


def library_of(course: CourseFolder) -> Library:
    return Library([course.problems] if course.problems.is_dir() else [])


@dataclass(frozen=True)
class Sample:
    """Its files are named by all that they are drawn from, so none is ever out of date."""

    figure: Path
    page: Path
    fault: Path
    """In place of the page."""

    @classmethod
    def of(cls, course: CourseFolder, program: str, problem: Path) -> "Sample":
        stem = course.cache / "samples" / program / _digest(problem, file_version(problem))
        return cls(*(stem.with_suffix(suffix) for suffix in (".svg", ".html", ".txt")))

    @property
    def is_drawn(self) -> bool:
        return self.page.exists() or self.fault.exists()


@lru_cache(maxsize=1024)
def _digest(problem: Path, _version: tuple[int, ...]) -> str:
    try:
        return digest(problem.stem, read_source(problem))
    except InputError as error:
        return digest(problem.stem, error.message)


def draw_samples(context: JobContext) -> list[str]:
    """`problems` lists their ids, and `program` is the digest of the server that asks.

    It draws for all such jobs, with what is most wanted first, and steps back for any other job.
    """
    job, queue, program = context.job, Jobs(context.store), context.job.arguments["program"]
    for old in (context.course.cache / "samples").glob("*"):
        if old.name != program:
            shutil.rmtree(old, ignore_errors=True)
    library, known = library_of(context.course), job.number
    while True:
        waiting = queue.unfinished()
        if waiting[-1].number != known:  # A problem's file may have changed too.
            library, known = library_of(context.course), waiting[-1].number
        lists = [other.arguments["problems"] for other in reversed(waiting) if other.kind == DRAW]
        if not (step := next(_missing(context.course, program, library, lists), None)):
            return []
        if any(other.kind != DRAW for other in waiting):
            queue.add(DRAW, "", job.author, job.arguments)
            return []
        _draw(context.course, program, library, *step)


def _missing(
    course: CourseFolder, program: str, library: Library, lists: list[list[str]]
) -> Iterator[tuple[str, bool]]:
    """Each problem's id, and whether its page is wanted besides its figure."""
    everything = [problem for ids in lists for problem in ids]
    steps = [(ids[0], True) for ids in lists if len(ids) == 1]
    for problem, whole in steps + [(p, whole) for whole in (False, True) for p in everything]:
        if (path := library.path(problem)) and path.exists():
            sample = Sample.of(course, program, path)
            if not (sample.figure.exists() and (sample.is_drawn or not whole)):
                yield problem, whole


def _draw(course: CourseFolder, program: str, library: Library, problem: str, whole: bool) -> None:
    from grader.publishing.gallery import figure_html, sample_html

    path = library.path(problem)
    assert path
    version, sample, files = file_version(path), Sample.of(course, program, path), {}
    try:
        variant = _variant(path, version)
        files[sample.figure] = figure_html(variant)
        if whole:
            files[sample.page] = sample_html(variant)
    except Exception as error:  # One problem must not keep the others from being drawn.
        if not isinstance(error, InputError):
            logging.getLogger("beamgrader").exception("Failed to draw %s", problem)
        cause = str(error) if isinstance(error, InputError) else "The server's log says why."
        files = {sample.fault: cause, sample.figure: files.get(sample.figure, "")}
    if file_version(path) == version:
        for file, content in files.items():
            write_atomically(file, content)


@lru_cache(maxsize=256)
def _variant(path: Path, _version: tuple[int, ...]) -> Variant:
    from grader.workflows.gallery import sample_of  # This loads the solver.

    return sample_of(load_problem(path))


def verify_problem(context: JobContext) -> list[str]:
    """As the `verify` command does, for the course's own `problem`."""
    from grader.workflows.verify.command import DEFAULT_SEEDS, verify

    problem = context.job.arguments["problem"]
    (result,) = verify([problem], folders=[context.course.problems])
    if result.faults:
        raise InputError("\n".join(result.faults))
    return [f"{problem} passes, in {DEFAULT_SEEDS} variants of each form and system of units."]
