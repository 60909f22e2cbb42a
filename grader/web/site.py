"""The release as the server holds it, kept up to date with the files and the database."""

import logging
import threading
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from grader.course.help import Help, class_help
from grader.course.overrides import Decisions, Overrides, with_decisions
from grader.course.policy import Policy
from grader.course.release import Release, ReleaseFolder
from grader.course.release_file import load_release
from grader.course.student import Student
from grader.course.submissions import Submission, as_attempts
from grader.database.store import Store
from grader.errors import InputError
from grader.marking.earlier_work import WebWork, sort_work
from grader.marking.totals import Scorer, StudentMarks
from grader.web.access import Signer
from grader.web.locks import MARKING
from grader.web.statement_cache import StatementCache
from grader.workflows.support.database_place import record_place, store_to_serve, warn_of_doubts
from grader.workflows.support.policy_file import load_overrides, load_policy

_LOG = logging.getLogger("beamgrader")


@dataclass(frozen=True, eq=False)
class Course:
    """The release with its policy and overrides, as they stand for one request."""

    release: Release
    policy: Policy
    file_overrides: Overrides
    decisions: Decisions
    signer: Signer
    statements: StatementCache

    @cached_property
    def scorer(self) -> Scorer:
        overrides = with_decisions(self.file_overrides, self.decisions, self.release, self.policy)
        return Scorer(self.release, self.policy, overrides)

    @cached_property
    def students(self) -> dict[str, Student]:
        return {student.id: student for student in self.release.students}

    def work(self, student: str, stored: Sequence[Submission]) -> WebWork:
        with MARKING if student in self.release.revisions else nullcontext():
            return sort_work(stored, self.release.revisions_of(student), self.policy)

    def scorer_with(self, taken: Iterable[Help]) -> Scorer:
        """For the students who took this help."""
        return self.scorer.with_help(class_help(taken, self.release, self.statements.opened))

    def marks(self, scorer: Scorer, student: str, history: Sequence[Submission]) -> StudentMarks:
        with MARKING:
            return scorer.student(self.students[student], as_attempts(history))


class Site:
    def __init__(self, folder: ReleaseFolder, database: str | None) -> None:
        self.folder, self._lock = folder, threading.Lock()
        self._versions = self._file_versions()
        release = load_release(folder)
        self.store: Store = store_to_serve(folder, release.id, database)
        self._record_place(release.id)
        self._decided = self.store.change_counts().decisions
        self.course = self._loaded(release, StatementCache(release))
        self.fault = ""
        """The fault that keeps the latest edit of a file from taking force, if any."""
        self.is_replaced = False
        """Whether the folder holds another release, so that work taken now would be lost."""

    def _record_place(self, release: str) -> None:
        warn_of_doubts(self.folder, release, self.store)
        try:
            record_place(self.folder, release, self.store)
        except OSError as error:
            _LOG.warning(
                "%s cannot be written (%s), so nothing will remind you to give --database.",
                self.folder.database_record,
                error.strerror,
            )

    def knows(self, decided: int) -> bool:
        return decided <= self._decided

    def refresh(self, decided: int) -> Course:
        """`decided` is the number of decisions in the database. A faulty edit changes nothing."""
        versions = self._file_versions()
        if versions != self._versions or decided > self._decided:
            with self._lock:
                self._reload(versions, decided)
        return self.course

    def _reload(self, versions: tuple[object, ...], decided: int) -> None:
        if versions == self._versions and decided <= self._decided:
            return
        old = self.course
        try:
            is_same = versions[0] == self._versions[0] and not self.fault
            release = old.release if is_same else load_release(self.folder)
            self.is_replaced = release.id != old.release.id
            if self.is_replaced:
                raise InputError("another release is here. Restart the server, and send new links.")
            statements = old.statements if release is old.release else StatementCache(release)
            self.course, self.fault = self._loaded(release, statements), ""
        except InputError as error:
            self.fault = str(error)
            _LOG.warning("The last change is not in force: %s", error)
            self.course = replace(old, decisions=self.store.decisions())
        self._versions, self._decided = versions, decided

    def _loaded(self, release: Release, statements: StatementCache) -> Course:
        policy = load_policy(self.folder, release)
        course = Course(
            release,
            policy,
            load_overrides(self.folder, release, policy),
            self.store.decisions(),
            Signer(self.store.secret(), release.variants),
            statements,
        )
        check_decisions(course)
        return course

    def _file_versions(self) -> tuple[object, ...]:
        paths = (self.folder.release, self.folder.policy, self.folder.overrides)
        return tuple(map(_version, paths))


def _version(path: Path) -> tuple[int, int] | None:
    try:
        stat = path.stat()
    except FileNotFoundError:
        return None
    return stat.st_mtime_ns, stat.st_size


def check_decisions(course: Course) -> None:
    """Raise now what would otherwise break a student's page."""
    for student in {student for student, _, _ in course.scorer.overrides.marks}:
        course.marks(course.scorer, student, ())
