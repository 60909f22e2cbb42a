"""Packs every student's sheet and form into a zip that an LMS hands out in one upload."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from grader.course.policy import Policy
from grader.course.release import Release, ReleaseFolder
from grader.course.student import Student
from grader.files import replacing
from grader.handins.forms.blank_form import form_of
from grader.lms.feedback.sheet_zips import SheetZips
from grader.lms.registry import SYSTEMS
from grader.workflows.generate.build_cache import BuildCache


def _zip_path(folder: ReleaseFolder, system: str) -> Path:
    return folder.instructor / f"sheets-{system}.zip"


def remove_sheet_zips(folder: ReleaseFolder) -> list[Path]:
    """Before a release changes, so that no zip outlives the sheets in it."""
    found = [path for system in SYSTEMS if (path := _zip_path(folder, system.key)).exists()]
    for path in found:
        path.unlink()
    return found


def write_sheet_zips(
    folder: ReleaseFolder, release: Release, policy: Policy, formats: Sequence[str], plan: SheetZips
) -> tuple[Path, ...]:
    """After the pages in students/, which are reused."""
    written = BuildCache(folder)

    def files(student: Student) -> Iterator[tuple[str, str | bytes]]:
        """A form or notebook in students/ may have been filled in, so it is not simply copied."""
        form = form_of(release, student, policy)
        yield folder.sheet(student.id, "txt").name, form
        for suffix in dict.fromkeys(formats):
            path = folder.sheet(student.id, suffix)
            if suffix == "ipynb" and not written.sources(path):
                from grader.publishing.notebooks import student_notebook  # Slow to import.

                yield path.name, student_notebook(release, policy, student)
            else:
                yield path.name, path.read_bytes()

    for system, prefixes in plan.prefixes.items():
        with replacing(_zip_path(folder, system)) as file, ZipFile(file, "w", ZIP_DEFLATED) as zip_:
            for student in (student for student in release.students if student.id in prefixes):
                for name, content in files(student):
                    zip_.writestr(prefixes[student.id] + name, content)
    return tuple(_zip_path(folder, system) for system in plan.prefixes)
