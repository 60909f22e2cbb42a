"""The release as the server holds it, kept up to date with the files and the database."""

import logging
import threading
from collections.abc import Iterable, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from grader.course.deadlines import now
from grader.course.grouping import group_by
from grader.course.help import Help, class_help
from grader.course.overrides import Decisions, Overrides, with_decisions
from grader.course.policy import Policy
from grader.course.release import Release, ReleaseFolder, ServedFolder
from grader.course.release_file import load_release
from grader.course.student import HandIn, Notice, Student
from grader.course.submissions import Submission, as_attempts, merge_attempts
from grader.database.store import Store
from grader.errors import InputError
from grader.files import file_version
from grader.marking.disclosure import shows_verdicts
from grader.marking.earlier_work import WebWork, sort_work
from grader.marking.totals import Scorer, StudentMarks
from grader.web.access import Signer
from grader.web.locks import MARKING
from grader.web.recent import RememberingMarker
from grader.web.statement_cache import StatementCache
from grader.workflows.grade.kept_hand_ins import KeptWork, kept_versions, kept_work
from grader.workflows.grade.lms_times import with_extensions
from grader.workflows.grade.notices import attach_notices
from grader.workflows.support.database_place import record_place, store_to_serve, warn_of_doubts
from grader.workflows.support.digests import digest, program_digest
from grader.workflows.support.policy_file import load_overrides, load_policy

_LOG = logging.getLogger("beamgrader")
_MOST_UNPACKED = 1500
"""In a rush, every student of a large class comes back within seconds."""


@dataclass(frozen=True, eq=False)
class ServedRelease:
    """The release with its policy, overrides and kept hand-ins, as they stand for one request."""

    release: Release
    policy: Policy
    file_overrides: Overrides
    decisions: Decisions
    files: KeptWork
    versions: tuple[object, ...]
    """Of the files that it was read from."""
    signer: Signer
    statements: StatementCache

    @cached_property
    def scorer(self) -> Scorer:
        return self.extended[0]

    @cached_property
    def extended(self) -> tuple[Scorer, list[Notice]]:
        """The scorer, and a notice of each extension that it takes from a kept worksheet."""
        overrides = with_decisions(self.file_overrides, self.decisions, self.release, self.policy)
        scorer = Scorer(self.release, self.policy, overrides)
        scorer.marker = RememberingMarker(scorer.marker)
        return with_extensions(scorer, self.files.stated_times)

    @cached_property
    def stamp(self) -> str:
        """A digest of all that marks depend on, besides the students' own work on the web."""
        return digest(program_digest(), self.versions, self.decisions)

    @cached_property
    def students(self) -> dict[str, Student]:
        return {student.id: student for student in self.release.students}

    @cached_property
    def file_notices(self) -> dict[str, list[Notice]]:
        return group_by(self.files.notices, lambda notice: notice.student)

    def work(self, student: str, stored: Sequence[Submission]) -> WebWork:
        with MARKING if student in self.release.revisions else nullcontext():
            return sort_work(stored, self.release.revisions_of(student), self.policy)

    def scorer_with(self, taken: Iterable[Help]) -> Scorer:
        """For the students who took this help."""
        return self.scorer.with_help(class_help(taken, self.release, self.statements.opened))

    def attempts(self, student: str, history: Sequence[Submission]) -> list[HandIn]:
        files = self.files.hand_ins.get(student, ())
        return merge_attempts(as_attempts(history), files, self.policy.deadline.in_utc)

    def marks(self, scorer: Scorer, student: str, history: Sequence[Submission]) -> StudentMarks:
        with MARKING:
            marks = scorer.student(self.students[student], self.attempts(student, history))
        return attach_notices(self.file_notices.get(student, ()), [marks])[0]

    def shows_verdicts(self, student: str, time: datetime) -> bool:
        return shows_verdicts(self.policy, self.scorer.deadline(student), time)


def served_store(folder: ServedFolder, owner: str, database: str | None) -> Store:
    """`owner` is the id of the release or the course."""
    store = store_to_serve(folder, owner, database)
    warn_of_doubts(folder, owner, store)
    try:
        record_place(folder, owner, store)
    except OSError as error:
        _LOG.warning(
            "%s cannot be written (%s), so nothing will remind you to give --database.",
            folder.database_record,
            error.strerror,
        )
    return store


class Site:
    """One release, served alone or as an assignment of a course."""

    def __init__(self, folder: ReleaseFolder, database: str | None) -> None:
        self.folder, self._lock = folder, threading.Lock()
        self._versions = file_versions(folder)
        release = load_release(folder)
        self.store = served_store(folder, release.id, database)
        self._statements, self._is_drawn = StatementCache(release, folder.drawings), False
        self.decided = self.store.change_counts().decisions
        """The number of decisions that have been read from the database."""
        self.served = self._loaded(release, self._versions)
        self.fault = ""
        """The fault that keeps the latest edit of a file from taking force, if any."""
        self.is_replaced = False
        """Whether the folder holds another release, so that work taken now would be lost."""

    @property
    def title(self) -> str:
        return self.served.release.title

    @property
    def signer(self) -> Signer:
        return self.served.signer

    @property
    def dropped(self) -> frozenset[str]:
        """Only a course drops students."""
        return frozenset()

    def served_releases(self) -> list[ServedRelease]:
        return [self.served]

    def replace_link(self, student: str) -> None:
        self.store.replace_link(student)

    def close(self) -> None:
        self.store.close()

    def warm_up(self) -> None:
        """Does what the first requests would each wait for."""
        served = self.served
        _ = served.scorer, served.stamp, served.students
        for student in served.release.students[:1]:
            with suppress(InputError), MARKING:
                for name, variant in served.release.variants[student.id].items():
                    # Wrong answers need the most.
                    wrong = {part.id: f"7*{part.key.text()}" for part in variant.parts}
                    served.scorer.marker.problem(name, variant, wrong)

    def follow_files(self) -> None:
        self.refresh(0)

    def draw_statements(self) -> None:
        """Once is enough, as `generate` draws whatever it changes."""
        if not self._is_drawn and self.served.policy.deadline.is_open(now()):
            self.served.statements.draw_missing()
            self._is_drawn = True

    def knows(self, decided: int) -> bool:
        return decided <= self.decided

    def current(self) -> ServedRelease:
        return self.refresh(self.store.change_counts().decisions)

    def refresh(self, decided: int) -> ServedRelease:
        """`decided` is the number of decisions in the database. A faulty edit changes nothing."""
        versions = file_versions(self.folder)
        if versions != self._versions or decided > self.decided:
            with self._lock:
                self._reload(file_versions(self.folder), decided)
        return self.served

    def _reload(self, versions: tuple[object, ...], decided: int) -> None:
        if versions == self._versions and decided <= self.decided:
            return
        old = self.served
        try:
            is_same = versions[0] == self._versions[0] and not self.fault
            release = old.release if is_same else load_release(self.folder, old.release)
            self.is_replaced = release.id != old.release.id
            if self.is_replaced:
                raise InputError("another release is here. Restart the server, and send new links.")
            self.served, self.fault = self._loaded(release, versions), ""
        except InputError as error:
            self.fault = str(error)
            _LOG.warning("The last change is not in force: %s", error)
            self.served = replace(old, decisions=self.store.decisions())
        self._versions, self.decided = versions, decided

    def _loaded(self, release: Release, versions: tuple[object, ...]) -> ServedRelease:
        if release is not self._statements.release:
            self._statements = StatementCache(release, self.folder.drawings)
        release.variants.most_unpacked = _MOST_UNPACKED
        policy = load_policy(self.folder, release)
        with MARKING if self.folder.hand_ins.exists() else nullcontext():
            files = kept_work(self.folder, release, policy.deadline)
        served = ServedRelease(
            release,
            policy,
            load_overrides(self.folder, release, policy),
            self.store.decisions(),
            files,
            versions,
            Signer(self.store.secret(), release.variants),
            self._statements,
        )
        check_decisions(served)
        return served


def file_versions(folder: ReleaseFolder) -> tuple[object, ...]:
    paths = (folder.release, folder.policy, folder.overrides)
    return (*map(file_version, paths), kept_versions(folder))


def check_decisions(served: ServedRelease) -> None:
    """Raise now what would otherwise break a student's page."""
    for student in {student for student, _, _ in served.scorer.overrides.marks}:
        served.marks(served.scorer, student, ())
