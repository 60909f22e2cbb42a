"""Writes a release's sheets and solutions, leaving alone those that are up to date."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from grader.course.policy import Policy
from grader.course.release import Release, ReleaseFolder, file_stem
from grader.course.student import Student
from grader.errors import InputError, listed, suggestion
from grader.publishing.pages import sheet_page, solutions_page
from grader.workflows.ledger import Ledger, Sources, digest, program_digest
from grader.workflows.notebook_files import write_notebook
from grader.workflows.progress import Progress

if TYPE_CHECKING:
    from grader.publishing.pdf import Typesetter

_PAGES = ("html", "pdf")
FORMATS = (*_PAGES, "ipynb")
PAPERS = ("a4", "letter")
SOLUTIONS = ("all", "none")
MOST_SOLUTIONS = 300
"""In a larger class, solutions are written only on request."""

Page = Callable[[Release, Policy, Student], str]


@dataclass(frozen=True)
class Outputs:
    formats: tuple[str, ...]
    solutions: str | None = None
    paper: str | None = None
    fonts: tuple[Path, ...] = ()

    def __post_init__(self) -> None:
        for what, given, known in (
            ("a format", self.formats or ("",), FORMATS),
            ("a choice of solutions", [self.solutions], SOLUTIONS),
            ("a size of paper", [self.paper], PAPERS),
        ):
            for each in given:
                if each is not None and each not in known:
                    raise InputError(f"'{each}' is not {what}. {suggestion(each, known)}")
        for folder in self.fonts:
            if not folder.is_dir():
                raise InputError("there is no such folder of fonts.", str(folder))


class Publisher:
    def __init__(
        self, folder: ReleaseFolder, release: Release, policy: Policy, outputs: Outputs
    ) -> None:
        self.folder, self.release, self.policy, self.outputs = folder, release, policy, outputs
        self.ledger = Ledger(folder)
        self._notes: dict[str, None] = {}
        self._typesetter = self._new_typesetter() if "pdf" in outputs.formats else None
        common = digest(program_digest(), policy, release.instructions, release.reference_sheet)
        fonts = self._typesetter.fingerprint if self._typesetter else ""
        self._settings = {"html": common, "pdf": digest(common, fonts)}
        self._contents = {
            each.id: digest(release.title, each.id, each.name, release.variants[each.id])
            for each in release.students
        }

    def publish(self, progress: Progress) -> list[str]:
        """Gives notes for the instructor."""
        students, formats = self.release.students, self.outputs.formats
        pages = [each for each in formats if each in _PAGES] or ["html"]
        solved = pages if self._wants_solutions() else ()
        try:
            for student in progress(students, "Writing sheets"):
                self._write(student, sheet_page, partial(self.folder.sheet, student.id), formats)
                self._write_notebook(student)
            self._write_merged()
            for student in progress(students, "Writing solutions") if solved else students:
                self._write(student, solutions_page, partial(self._solution, student), solved)
        finally:
            self.ledger.save()
        if removed := self.ledger.removed:
            self._note(
                f"Removed {len(removed):,} out-of-date file(s) of a kind not asked for this time, "
                f"such as {removed[0]}. Use --format and --solutions to make them again."
            )
        return list(self._notes)

    def _solution(self, student: Student, suffix: str) -> Path:
        return self.folder.instructor / "solutions" / f"{file_stem(student.id)}.{suffix}"

    def _note(self, text: str) -> None:
        self._notes[text] = None

    def _wants_solutions(self) -> bool:
        if self.outputs.solutions or len(self.release.students) <= MOST_SOLUTIONS:
            return self.outputs.solutions != "none"
        self._note(
            f"Worked solutions take long for more than {MOST_SOLUTIONS} students, so none were "
            "written. Run this again with --solutions all to get them; key.csv has every answer."
        )
        return False

    def _new_typesetter(self) -> Typesetter:
        from grader.publishing.pdf import Typesetter  # Slow to import, and HTML does without it.

        systems = {v.units for each in self.release.variants.values() for v in each.values()}
        paper = self.outputs.paper or ("letter" if systems == {"us"} else "a4")
        return Typesetter(paper, self.outputs.fonts)

    def _write(
        self, student: Student, page: Page, path_for: Callable[[str], Path], formats: Iterable[str]
    ) -> None:
        html = cache(partial(page, self.release, self.policy, student))
        for suffix in _PAGES:
            path = path_for(suffix)
            sources = Sources(self._contents[student.id], self._settings[suffix])
            if suffix not in formats:
                self.ledger.remove_if_stale(path, sources)
            elif self.ledger.is_current(path, sources):
                continue
            elif suffix == "html":
                self.ledger.write(path, html().encode(), sources)
            else:
                self._write_pdf(student, html(), path, sources)

    def _write_notebook(self, student: Student) -> None:
        path = self.folder.sheet(student.id, "ipynb")
        content = digest(self._contents[student.id], self.release.id)
        sources = Sources(content, self._settings["html"])
        if "ipynb" not in self.outputs.formats:
            self.ledger.remove_if_stale(path, sources)
        elif not self.ledger.is_current(path, sources) and (
            note := write_notebook(
                self.folder, self.release, self.policy, student, self.ledger, sources
            )
        ):
            self._note(note)

    def _write_pdf(self, student: Student, html: str, path: Path, sources: Sources) -> None:
        assert self._typesetter is not None
        printed = self._typesetter.pdf(html)
        if printed.missing:
            characters = listed(f"{each} (U+{ord(each):04X})" for each in printed.missing)
            self._note(
                f"No font has {characters} for the PDF of {student.name} ({student.id}), which "
                f"shows ? instead. Install a font such as {printed.fonts_wanted}, or give its "
                "folder with --fonts."
            )
            # Never counted as current, so that the warning stays until the fault is mended.
            sources = sources._replace(settings="")
        self.ledger.write(path, printed.pdf, sources)

    def _write_merged(self) -> None:
        path = self.folder.instructor / "print.pdf"
        content = digest(self._contents)
        if self._typesetter is None:
            self.ledger.remove_if_stale(path, Sources(content, ""))
            return
        from grader.publishing.pdf import merged

        sheets = [self.folder.sheet(each.id, "pdf") for each in self.release.students]
        sources = Sources(content, digest([self.ledger.written(each) for each in sheets]))
        if not self.ledger.is_current(path, sources):
            self.ledger.write(path, merged(sheets), sources)
