"""Reads the files, folders and zips that the instructor names, with every system's readers."""

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from pathlib import Path, PurePosixPath

from grader.course.identity import Directory
from grader.errors import InputError
from grader.files import read_bytes
from grader.handins.answer_files import collect_content
from grader.handins.answer_tables import read_answer_table
from grader.handins.collector import Collected, Collector
from grader.handins.containers import File, files_at, files_in_zip, is_zip_on_disk
from grader.handins.download_records import Response, SubmittedFile
from grader.handins.expected import Expected
from grader.handins.exported_quizzes import ExportedQuizError
from grader.handins.responses import collect_responses
from grader.handins.sheets import BlankSheetError, is_sheet
from grader.handins.submitted_files import collect_submissions
from grader.lms.registry import SYSTEMS, is_test_account
from grader.lms.roster import read_roster
from grader.lms.worksheets import Worksheets
from grader.tables.headed_table import headed_tables
from grader.tables.table_reader import MAX_BYTES, Table, read_tables

_SHEET_SUFFIXES = (".txt", ".ipynb")
_WORKBOOKS = (b"PK", b"\xd0\xcf")
_DEEPEST = 30
_SAMPLE_BYTES = 20_000


def read_hand_ins(
    paths: Sequence[Path], expected: Expected, *, lists: Sequence[Path] = ()
) -> Collected:
    """Everyone's answers. `lists` are further exports, which say who handed in, and when."""
    for path in (*paths, *lists):
        if not os.path.exists(path):  # noqa: PTH110 - Path.exists raises on an over-long name.
            raise InputError("there is no such file or folder.", str(path))
    reader = _HandInReader(Collector(expected, is_test_account))
    for path in lists:
        reader.learn_list(path)
    for path in paths:
        reader.look_ahead(path)
    for path in paths:
        reader.read(path)
    stated = reader.worksheets.stated_times(reader.collector.students_with_work())
    collected = reader.collector.collected()
    # Marks of zero for a whole class must not replace earlier ones because of a bad download.
    if not collected.hand_ins and (refused := [p for p in paths if p in reader.refusals]):
        raise reader.refusals[refused[0]]
    return replace(collected, worksheets=reader.worksheets.listed, stated_times=stated)


class _HandInReader:
    def __init__(self, collector: Collector) -> None:
        self.collector = collector
        self.worksheets = Worksheets(collector)
        self.refusals: dict[Path, InputError] = {}
        self.lists: set[Path] = set()
        self.zipped: set[str] = set()
        """The participants whose typed text a zip holds, with its formatting."""

    def learn_list(self, path: Path) -> None:
        self.lists.add(path.resolve())
        try:
            if not self._learn_worksheets(read_bytes(path, MAX_BYTES), str(path), False):
                for record in read_roster(path).students:
                    self.collector.directory.learn(record)
        except InputError as error:
            self.collector.unreadable(error, str(path), "unreadable-list")

    def look_ahead(self, path: Path) -> None:
        """A worksheet and its zip belong together, in whatever order they are named."""
        signs = [system.worksheet_sign for system in SYSTEMS if system.worksheet_sign]
        for submissions, files in self._contents(path):
            self.zipped |= {s.record.participant for s in submissions if s.typed} - {""}
            for file in files:
                with suppress(InputError):  # Reported when the answers are read.
                    data = file.read()
                    start = b"\n" + data[:_SAMPLE_BYTES].replace(b"\0", b"")
                    if data.startswith(_WORKBOOKS) or any(sign.search(start) for sign in signs):
                        self._learn_worksheets(data, file.source, True)

    def _learn_worksheets(self, data: bytes, source: str, is_hand_in: bool) -> bool:
        readers = [system.read_worksheet for system in SYSTEMS if system.read_worksheet]
        sheets = (sheet for table in read_tables(data, source)[0] for sheet in headed_tables(table))
        for rows in (read(sheet) for sheet in sheets for read in readers):
            if rows is not None:
                self.worksheets.learn(source, rows, is_hand_in=is_hand_in)
                return True
        return False

    def read(self, path: Path) -> None:
        self.collector.begin_export()
        blank: list[tuple[BlankSheetError, bool]] = []
        for submissions, files in self._contents(path):
            collect_submissions(self.worksheets.applied_to(submissions), self.collector)
            beside = _pages_beside_forms(files)
            for file in (file for file in files if file.name not in beside or is_sheet(file)):
                try:
                    collect_content(file, self.collector, self._read_table)
                except BlankSheetError as error:
                    blank.append((error, file.name in beside))
                except ExportedQuizError as error:
                    self.refusals[path] = error
                    self.collector.unreadable(error, file.source, "exported-quiz")
                except InputError as error:
                    # A gradebook may well have been saved among the hand-ins.
                    if not (file.path and file.path.resolve() in self.lists):
                        self.collector.unreadable(error, file.source)
        self.collector.end_batch(str(path))
        for sheet, is_beside_form in blank:
            student = self.collector.directory.sole_with_id(sheet.student)
            if not (is_beside_form and self.collector.has_answers(student)):
                self.collector.unreadable(sheet, str(path), student=student)

    def _contents(self, path: Path) -> Iterator[tuple[list[SubmittedFile], list[File]]]:
        """The files at the path, then in each zip there that is not a student's submission."""
        submissions, files = _split_files(files_at(path), self.collector.directory)
        zips = {file.path: None for file in files if file.path and is_zip_on_disk(file)}
        yield submissions, [file for file in files if file.path not in zips]
        for archive in zips:
            try:
                with files_in_zip(archive) as entries:
                    yield _split_files(entries, self.collector.directory)
            except InputError as error:
                self.refusals[archive] = error
                self.collector.unreadable(error, str(archive))

    def _read_table(self, table: Table, collector: Collector) -> bool:
        collector.begin_export()
        readers = [read for system in SYSTEMS for read in system.response_readers]
        for sheet, read in product(headed_tables(table), readers):
            if (rows := read(sheet)) is not None:
                collect_responses(sheet, list(filter(self._is_unzipped, rows)), collector)
                return True
        return read_answer_table(table, collector)

    def _is_unzipped(self, row: Response) -> bool:
        """A worksheet's row counts only for typed text that no zip holds, and no group shares."""
        number = row.record.participant
        return not number or (
            number not in self.zipped and bool(row.replies) and not row.status.group
        )


def _pages_beside_forms(files: Sequence[File]) -> set[str]:
    names = {file.name: PurePosixPath(file.name.lower()) for file in files}
    with_forms = {path.parent for path in names.values() if path.suffix in _SHEET_SUFFIXES}
    return {n for n, path in names.items() if path.suffix == ".html" and path.parent in with_forms}


def _split_files(
    files: Sequence[File], directory: Directory
) -> tuple[list[SubmittedFile], list[File]]:
    """The files that an LMS has named, and the others."""
    submissions = _submissions_in({file.name: file for file in files}, directory, _DEEPEST)
    taken = {submission.file.name for submission in submissions}
    beside = {submission.file.name.removesuffix(submission.entry) for submission in submissions}
    taken |= {f"{folder}index.html" for folder in beside}  # The zip's table of contents.
    return submissions, [file for file in files if file.name not in taken]


def _submissions_in(
    entries: dict[str, File], directory: Directory, depth: int
) -> list[SubmittedFile]:
    """The submissions, outer folders first, so that no student's file name passes for an LMS's."""
    found: list[SubmittedFile] = []
    for system in sorted(SYSTEMS, key=lambda system: system.has_loose_file_names):
        named = list(system.find_submissions(entries, directory)) if system.find_submissions else []
        if len(named) > len(found):
            found = [replace(submission, system=system.key) for submission in named]
    taken = {submission.entry for submission in found}
    folders: dict[str, dict[str, File]] = defaultdict(dict)
    for name, file in entries.items():
        folder, _, rest = name.partition("/")
        if rest and depth and name not in taken:
            folders[folder][rest] = file
    return found + [
        s for inner in folders.values() for s in _submissions_in(inner, directory, depth - 1)
    ]
