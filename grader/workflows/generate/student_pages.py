"""Writes one student's sheet, notebook and solutions, leaving alone those that are up to date."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from grader.course.policy import Policy
from grader.course.release import Release, ReleaseFolder
from grader.course.student import Student
from grader.errors import listed
from grader.publishing.pages import sheet_page, solutions_page
from grader.workflows.generate.build_cache import BuildCache, Sources
from grader.workflows.generate.notebook_files import write_notebook
from grader.workflows.support.digests import digest
from grader.workflows.support.drawing_cache import DrawingCache

if TYPE_CHECKING:
    from grader.publishing.pdf import Typesetter

PAGE_FORMATS = ("html", "pdf")


@dataclass
class Written:
    build_cache: BuildCache
    """Of this student's files alone."""
    content: str
    """A digest of their problems."""
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class PageWriter:
    folder: ReleaseFolder
    policy: Policy
    sheets: Collection[str]
    solutions: Collection[str]
    """The formats wanted of each."""
    settings: Mapping[str, str]
    """By format, a digest of all but the problems that shapes a page."""
    typesetter: Callable[[], Typesetter]
    drawings: DrawingCache

    def paths(self, student: Student) -> Iterator[Path]:
        yield self.folder.sheet(student.id, "ipynb")
        for suffix in PAGE_FORMATS:
            yield self.folder.sheet(student.id, suffix)
            yield self.folder.solution(student.id, suffix)

    def __call__(self, task: tuple[Release, Sequence[BuildCache]]) -> list[Written]:
        release, caches = task
        pairs = zip(release.students, caches, strict=True)
        with closing(self.drawings):
            return [self._write(release, student, build_cache) for student, build_cache in pairs]

    def _write(self, release: Release, student: Student, build_cache: BuildCache) -> Written:
        content = digest(release.title, student.id, student.name, release.variants[student.id])
        written = Written(build_cache, content)
        for page, path_of, wanted in (
            (sheet_page, self.folder.sheet, self.sheets),
            (solutions_page, self.folder.solution, self.solutions),
        ):
            html = cache(partial(page, release, self.policy, student, self.drawings))
            for suffix in PAGE_FORMATS:
                path, sources = path_of(student.id, suffix), Sources(content, self.settings[suffix])
                if suffix not in wanted:
                    build_cache.remove_if_stale(path, sources)
                elif build_cache.is_current(path, sources):
                    continue
                elif suffix == "html":
                    build_cache.write(path, html().encode(), sources)
                else:
                    self._write_pdf(student, html(), path, sources, written)
        self._write_notebook(release, student, written)
        return written

    def _write_notebook(self, release: Release, student: Student, written: Written) -> None:
        path, build_cache = self.folder.sheet(student.id, "ipynb"), written.build_cache
        sources = Sources(
            digest(written.content, release.id_for(student.id)), self.settings["html"]
        )
        if "ipynb" not in self.sheets:
            build_cache.remove_if_stale(path, sources)
        elif not build_cache.is_current(path, sources) and (
            note := write_notebook(self.folder, release, self.policy, student, build_cache, sources)
        ):
            written.notes.append(note)

    def _write_pdf(
        self, student: Student, html: str, path: Path, sources: Sources, written: Written
    ) -> None:
        printed = self.typesetter().pdf(html)
        if printed.missing:
            characters = listed(f"{letter} (U+{ord(letter):04X})" for letter in printed.missing)
            written.notes.append(
                f"No font has {characters} for the PDF of {student.name} ({student.id}), which "
                f"shows ? instead. Install a font such as {printed.fonts_wanted}, or give its "
                "folder with --fonts."
            )
            # Never counted as current, so that the warning stays until the fault is mended.
            sources = sources._replace(settings="")
        written.build_cache.write(path, printed.pdf, sources)


class LazyTypesetter:
    """Makes a typesetter on first use in each process, as one cannot be sent to a worker."""

    def __init__(self, paper: str, fonts: tuple[Path, ...]) -> None:
        self._arguments = paper, fonts
        self._made: Typesetter | None = None

    def __reduce__(self) -> tuple[object, ...]:
        return LazyTypesetter, self._arguments

    def __call__(self) -> Typesetter:
        from grader.publishing.pdf import Typesetter  # Slow to import, and HTML does without it.

        self._made = self._made or Typesetter(*self._arguments)
        return self._made
