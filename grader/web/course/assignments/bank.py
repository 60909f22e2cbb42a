"""The problems that a course can set, as its pages list them. Nothing here draws or solves."""

from collections.abc import Sequence
from datetime import timedelta
from functools import lru_cache
from pathlib import Path

from grader.bank.files.library import load_summary
from grader.bank.files.summary import ProblemSummary
from grader.course.deadlines import now
from grader.database.jobs import FAILED
from grader.errors import InputError
from grader.files import file_version
from grader.web.course.site import course
from grader.web.staff import staff
from grader.web.wording import for_the_page
from grader.workflows.course.assignment_files import read_file
from grader.workflows.course.samples import DRAW, Sample, library_of
from grader.workflows.support.digests import program_digest

FILTERS = ("family", "method", "difficulty", "source", "words")
_AFTER_A_FAILURE = timedelta(minutes=1)


@lru_cache(maxsize=1024)
def _summary(path: Path, _version: tuple[int, ...]) -> ProblemSummary:
    return load_summary(path)


def summaries() -> tuple[dict[str, ProblemSummary], dict[str, str]]:
    """By id; and the fault of each file that cannot be listed."""
    library, found, faults = library_of(course().folder), {}, {}
    for problem, path in ((problem, library.path(problem)) for problem in library.ids):
        try:
            assert path
            found[problem] = _summary(path, file_version(path))
        except InputError as error:
            faults[problem] = for_the_page(str(error))
    return found, faults


def sample_of(path: Path) -> Sample:
    return Sample.of(course().folder, program_digest(), path)


def ask_for_samples(problems: Sequence[str]) -> str:
    """Has them drawn, unless that is in hand. Gives the reason if it has just failed."""
    jobs = course().jobs
    last = jobs.latest(DRAW)
    if last and last.state == FAILED and now() - last.made < _AFTER_A_FAILURE:
        return for_the_page(" ".join(last.notes))
    queued = [job.arguments["problems"] for job in jobs.unfinished() if job.kind == DRAW]
    # One that is asked for alone is drawn first.
    covered = {p for ids in queued for p in ids if len(problems) > 1 or len(ids) == 1}
    if set(problems) - covered:
        jobs.add(DRAW, "", staff().name, {"problems": list(problems), "program": program_digest()})
    return ""


def problems_of(name: str) -> list[str]:
    """The ids that an assignment lists, in its file if it has one that can be read."""
    folder = course().folder
    try:
        return [item.problem for item in read_file(folder, name).items]
    except InputError:
        site = course().site(name)
        return [frozen.item.problem for frozen in site.served.release.items] if site else []


def assignments_with(problem: str) -> list[str]:
    """Those whose file lists it. A release with no file has its own copy."""
    folder = course().folder
    names = (name for name in folder.assignments() if folder.assignment_file(name).exists())
    return [name for name in names if problem in problems_of(name)]
