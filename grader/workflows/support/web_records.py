"""Finds a release's database, and reads the decisions in it as overrides."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from grader.course.overrides import Overrides, read_overrides
from grader.course.policy import Policy
from grader.course.release import Release, ReleaseFolder
from grader.course.revisions import Revisions
from grader.course.student import Notice
from grader.course.submissions import WEB, SeenKey, SeenKeys, Submission
from grader.documents import from_data
from grader.errors import InputError, listed
from grader.handins.replaced_variants import CHANGED, OF_REPLACED, REPLACED, changed_message
from grader.marking.earlier_work import sort_work
from grader.marking.totals import Scorer
from grader.workflows.support.policy_file import load_overrides, load_policy

if TYPE_CHECKING:
    from grader.database.store import Store

DATABASE_VARIABLE = "BEAMGRADER_DATABASE"

Decisions = Mapping[str, Mapping[str, Any]]
"""The overrides made on the web, by their subject."""


def database_of(folder: ReleaseFolder, given: str | None) -> str | Path:
    return given or os.environ.get(DATABASE_VARIABLE) or folder.database


def open_store(folder: ReleaseFolder, release: Release, given: str | None) -> Store:
    from grader.database.store import Store  # Slow to import, and grading files does without.

    return Store(database_of(folder, given), release.id)


@dataclass(frozen=True)
class WebRecords:
    histories: Mapping[str, Sequence[Submission]] = field(default_factory=dict)
    decisions: Decisions = field(default_factory=dict)
    other_releases: Sequence[str] = ()
    """Those that have submissions in the same database."""
    keys_seen: SeenKeys = field(default_factory=dict)
    set_aside: Sequence[Notice] = ()
    """About the submissions to a variant that has been changed or replaced."""

    def notices(self) -> list[Notice]:
        if self.histories or not self.other_releases:
            return []
        message = (
            f"The database has submissions only for release {listed(self.other_releases)}, "
            "whose keys differ, so none was marked."
        )
        return [Notice("other-release", message, WEB)]


def web_records(
    folder: ReleaseFolder, release: Release, policy: Policy, given: str | None
) -> WebRecords:
    where = database_of(folder, given)
    if "://" not in str(where) and not Path(where).exists():
        if where != folder.database:
            raise InputError("there is no such database.", str(where))
        return WebRecords()
    with closing(open_store(folder, release, given)) as store:
        histories, notices = {}, list[Notice]()
        for student, stored in store.histories().items():
            revisions = release.revisions_of(student)
            work = sort_work(stored, revisions, policy)
            notices += _set_aside_notices(work.set_aside, revisions)
            if work.history:
                histories[student] = work.history
        seen = first_seen(store.keys_seen(), release)
        return WebRecords(histories, store.decisions(), store.other_releases(), seen, notices)


def _set_aside_notices(set_aside: Sequence[Submission], revisions: Revisions) -> Iterator[Notice]:
    if any(submission.revision < revisions.draw for submission in set_aside):
        yield Notice(REPLACED, OF_REPLACED, WEB, revisions.student)
    last: dict[str, dict[str, str]] = {}
    for made in (submission for submission in set_aside if submission.revision >= revisions.draw):
        for part, text in made.answers.items():
            if not revisions.keeps_answers(made.revision, made.problem, part):
                last.setdefault(made.problem, {})[part] = text
    for problem, answers in last.items():
        yield Notice(CHANGED, changed_message(problem, answers), WEB, revisions.student)


def first_seen(keys: Iterable[SeenKey], release: Release) -> SeenKeys:
    """Without the keys to givens that have been changed since."""
    found: dict[str, dict[str, datetime]] = {}
    for student, revision, problem, time in keys:
        revisions = release.revisions_of(student)
        if student in release.variants and revisions.keeps_problem(revision, problem):
            own = found.setdefault(student, {})
            own[problem] = min(time, own.get(problem, time))
    return found


def scorer_of(folder: ReleaseFolder, release: Release, decisions: Decisions) -> Scorer:
    policy = load_policy(folder, release)
    overrides = load_overrides(folder, release, policy)
    return Scorer(release, policy, with_decisions(overrides, decisions, release, policy))


def with_decisions(
    overrides: Overrides, decisions: Decisions, release: Release, policy: Policy
) -> Overrides:
    """A decision on the web takes the place of the file's on the same subject."""
    content: dict[str, Any] = {"marks": [], "accept": [], "extensions": {}}
    for decision in decisions.values():
        content["marks"] += decision.get("marks", [])
        content["accept"] += decision.get("accept", [])
        content["extensions"] |= decision.get("extensions", {})
    web = read_overrides(from_data(content, "a decision made on the web"), release, policy)
    return replace(
        overrides,
        marks={**overrides.marks, **web.marks},
        accepted={**overrides.accepted, **web.accepted},
        extensions={**overrides.extensions, **web.extensions},
    )
