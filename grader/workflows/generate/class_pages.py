"""Writes a whole release's forms, sheets and solutions, and the file to print."""

from collections.abc import Sequence
from contextlib import closing

from grader.course.policy import Policy
from grader.course.release import Release, ReleaseFolder
from grader.course.student import Student
from grader.workflows.generate.build_cache import BuildCache, Sources
from grader.workflows.generate.class_drawings import draw_missing
from grader.workflows.generate.outputs import Outputs
from grader.workflows.generate.student_pages import PAGE_FORMATS, PageWriter
from grader.workflows.support.digests import bytes_digest, digest, program_digest
from grader.workflows.support.drawing_cache import DrawingCache
from grader.workflows.support.parallel import Workers

MOST_SOLUTIONS = 300
"""In a larger class, solutions are written only on request."""
_NO_SOLUTIONS = (
    "Worked solutions take long for more than {} students, so none were written. Run this again "
    "with --solutions all to get them; key.csv has every answer."
)
_SECONDS = {"html": 0.0003, "pdf": 0.07, "ipynb": 0.03}
"""To write one problem's sheet. Its solution takes three times as long."""


def publish(
    folder: ReleaseFolder,
    earlier: Release | None,
    release: Release,
    policy: Policy,
    outputs: Outputs,
    workers: Workers,
    only: Sequence[Student] = (),
) -> list[str]:
    """Gives notes for the instructor. With `only` some students, the file to print is removed."""
    build_cache, writer = BuildCache(folder), _writer(folder, release, policy, outputs)
    notes = [] if writer.solutions or outputs.solutions else [_NO_SOLUTIONS.format(MOST_SOLUTIONS)]
    students = only or release.students
    with closing(writer.drawings):
        draw_missing(writer.drawings, release, students, workers, solutions=bool(writer.solutions))
    seconds = sum(_SECONDS[suffix] for suffix in (*writer.sheets, *tuple(writer.solutions) * 3))
    seconds *= len(release.items) * len(students)
    before = {student.id: student for student in earlier.students} if earlier else {}

    def task_of(batch: Sequence[Student]) -> tuple[Release, Release | None]:
        known = [before[student.id] for student in batch if student.id in before]
        return release.only(batch), earlier.only(known) if earlier and known else None

    results = workers.map(writer, students, task_of, seconds, "Writing sheets")
    contents = {}
    try:
        for student, written in results:
            build_cache.changes |= written.changes
            contents[student.id] = written.content
            notes += written.notes
        merges = "pdf" in outputs.formats and not only
        _write_merged(folder, release, build_cache, digest(contents), wanted=merges)
    finally:
        build_cache.save()
    if removed := [name for name, record in build_cache.changes.items() if not record]:
        notes.append(
            f"Removed {len(removed):,} out-of-date file(s) of a kind not asked for this time, "
            f"such as {removed[0]}. Use --format and --solutions to make them again."
        )
    return list(dict.fromkeys(notes))


def _writer(
    folder: ReleaseFolder, release: Release, policy: Policy, outputs: Outputs
) -> PageWriter:
    systems = {item.item.units for item in release.items}
    paper = outputs.paper or ("letter" if systems == {"us"} else "a4")
    common = digest(
        program_digest(), policy, release.instructions, release.reference_sheet, outputs.layout
    )
    fonts = ""
    if "pdf" in outputs.formats:
        from grader.publishing.pdf import Typesetter

        fonts = Typesetter(paper, outputs.fonts).fingerprint
    is_small = len(release.students) <= MOST_SOLUTIONS
    solves = outputs.solutions == "all" or (outputs.solutions is None and is_small)
    pages = [suffix for suffix in outputs.formats if suffix in PAGE_FORMATS] or ["html"]
    return PageWriter(
        folder,
        policy,
        sheets=outputs.formats,
        solutions=pages if solves else (),
        settings={"html": common, "pdf": digest(common, fonts)},
        paper=paper,
        is_exam=outputs.is_exam,
        fonts=outputs.fonts,
        drawings=DrawingCache(folder.drawings, release.secret),
    )


def _write_merged(
    folder: ReleaseFolder, release: Release, build_cache: BuildCache, content: str, *, wanted: bool
) -> None:
    path = folder.instructor / "print.pdf"
    if not wanted:
        build_cache.remove_if_stale(path, content)
        return
    from grader.publishing.pdf import merged

    sheets = [folder.sheet(student.id, "pdf") for student in release.students]
    sources = Sources(content, digest([bytes_digest(sheet.read_bytes()) for sheet in sheets]))
    if build_cache.sources(path) != sources:
        build_cache.write(path, merged(sheets), sources)
