"""Writes one student's sheet, notebook and solutions, leaving alone those that are up to date."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from grader.course.policy import Policy
from grader.course.release import Release, ReleaseFolder
from grader.course.student import Student
from grader.errors import listed
from grader.publishing.pages import exam_page, fillable_sheet_page, sheet_page, solutions_page
from grader.workflows.generate.build_cache import BuildCache, Changes, Sources
from grader.workflows.generate.student_forms import write_blank_form
from grader.workflows.support.backups import back_up
from grader.workflows.support.digests import digest
from grader.workflows.support.drawing_cache import DrawingCache

if TYPE_CHECKING:
    from grader.publishing.pdf import Typesetter

PAGE_FORMATS = ("html", "pdf")
_LEFT = "Notebooks that were changed where they lie were left alone. Delete one to get it afresh."
_KEPT = (
    "Notebooks that were changed where they lie had out-of-date problems, and were replaced. "
    "They are kept in instructor/earlier."
)


class Written(NamedTuple):
    content: str
    """A digest of the student's problems."""
    notes: list[str]
    changes: Changes


@dataclass(frozen=True)
class PageWriter:
    folder: ReleaseFolder
    policy: Policy
    sheets: Collection[str]
    solutions: Collection[str]
    """The formats wanted of each."""
    settings: Mapping[str, str]
    """By format, a digest of all but the problems that shapes a page."""
    paper: str
    is_exam: bool
    fonts: tuple[Path, ...]
    drawings: DrawingCache

    @cached_property
    def typesetter(self) -> Typesetter:
        """Made on first use in each process, as one cannot be sent to a worker."""
        from grader.publishing.pdf import Typesetter  # Slow to import, and HTML does without it.

        return Typesetter(self.paper, self.fonts)

    @cached_property
    def build_cache(self) -> BuildCache:
        """Each process reads its own, and reports the changes for each student."""
        return BuildCache(self.folder)

    def __call__(self, task: tuple[Release, Release | None]) -> list[Written]:
        """For some students' part of the release, and of the one that it replaces."""
        release, earlier = task
        for student in release.students:
            write_blank_form(self.folder, release, self.policy, student, earlier)
        with self.drawings.reading():
            return [self._write(release, student) for student in release.students]

    def _write(self, release: Release, student: Student) -> Written:
        build_cache, notes = self.build_cache, list[str]()
        variants, release_id = release.variants[student.id], release.id_for(student.id)
        content = digest(release.title, student.id, student.name, variants)
        sheet = partial(exam_page if self.is_exam else sheet_page, release, self.policy, student)
        fillable = partial(fillable_sheet_page, release, self.policy, student)
        solutions = partial(solutions_page, release.title, student, variants)
        for for_screen, for_paper, path_of, wanted in (
            (sheet if self.is_exam else fillable, sheet, self.folder.sheet, self.sheets),
            (solutions, solutions, self.folder.solution, self.solutions),
        ):
            for suffix in PAGE_FORMATS:
                path = path_of(student.id, suffix)
                sources = Sources(content, f"{self.settings[suffix]} {release_id}")
                if suffix not in wanted:
                    build_cache.remove_if_stale(path, content)
                elif build_cache.sources(path) == sources:
                    continue
                elif suffix == "html":
                    build_cache.write(path, self.drawings.page(for_screen), sources)
                else:
                    html = self.drawings.page(for_paper).decode()
                    notes += self._write_pdf(student, html, path, sources)
        notes += self._write_notebook(release, student, digest(content, release_id))
        changes, build_cache.changes = build_cache.changes, {}
        return Written(content, notes, changes)

    def _write_notebook(self, release: Release, student: Student, content: str) -> list[str]:
        """Unless that would lose what somebody has put in it. Gives notes for the instructor."""
        path = self.folder.sheet(student.id, "ipynb")
        if "ipynb" not in self.sheets:
            self.build_cache.remove_if_stale(path, content)
            return []
        sources, before = Sources(content, self.settings["html"]), self.build_cache.sources(path)
        if before == sources:
            return []
        # nbformat and Typst are slow to import, and other formats do without them.
        from grader.publishing.notebooks import edition, student_notebook

        notebook = student_notebook(release, self.policy, student).encode()
        is_edited = before is None and path.exists() and path.read_bytes() != notebook
        if is_edited:
            if edition(release, student).encode() in path.read_bytes():
                return [_LEFT]
            back_up(path, self.folder.earlier)
        self.build_cache.write(path, notebook, sources)
        return [_KEPT] if is_edited else []

    def _write_pdf(self, student: Student, html: str, path: Path, sources: Sources) -> list[str]:
        """Gives notes for the instructor."""
        printed = self.typesetter.pdf(html)
        if not printed.missing:
            self.build_cache.write(path, printed.pdf, sources)
            return []
        # Never counted as current, so that the warning stays until the fault is mended.
        self.build_cache.write(path, printed.pdf, sources._replace(settings=""))
        characters = listed(f"{letter} (U+{ord(letter):04X})" for letter in printed.missing)
        return [
            f"No font has {characters} for the PDF of {student.name} ({student.id}), which "
            f"shows ? instead. Install a font such as {printed.fonts_wanted}, or give its "
            "folder with --fonts."
        ]
