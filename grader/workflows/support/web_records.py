"""What a release's database holds for marking: submissions, help, decisions and keys seen."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace

from grader.course.help import Help
from grader.course.overrides import Decisions, Overrides, with_decisions
from grader.course.policy import Policy
from grader.course.queries import Query
from grader.course.release import Release, ReleaseFolder
from grader.course.revisions import Revisions
from grader.course.student import Notice
from grader.course.submissions import WEB, SeenKey, Submission
from grader.errors import InputError, listed
from grader.handins.replaced_variants import OF_REPLACED, REPLACED, changed_notice
from grader.marking.earlier_work import sort_work
from grader.marking.totals import Scorer
from grader.workflows.support.database_place import doubts, store_to_read
from grader.workflows.support.policy_file import load_overrides, load_policy, updated_policy


@dataclass(frozen=True)
class WebRecords:
    histories: Mapping[str, Sequence[Submission]] = field(default_factory=dict)
    decisions: Decisions = field(default_factory=dict)
    other_releases: Sequence[str] = ()
    """Those that have submissions in the same database."""
    keys_seen: Sequence[SeenKey] = ()
    set_aside: Sequence[Notice] = ()
    """About the submissions to a variant that has been changed or replaced."""
    doubts: Sequence[str] = ()
    help: Sequence[Help] = ()
    queries: Sequence[Query] = ()

    def notices(self) -> list[Notice]:
        notices = [Notice("other-database", doubt, WEB) for doubt in self.doubts]
        if self.histories or not self.other_releases:
            return notices
        message = (
            f"The database has submissions only for release {listed(self.other_releases)}, "
            "whose keys differ, so none was marked."
        )
        return [*notices, Notice("other-release", message, WEB)]


def web_records(
    folder: ReleaseFolder, release: Release, policy: Policy, given: str | None
) -> WebRecords:
    if not (store := store_to_read(folder, release.id, given)):
        return WebRecords()
    from grader.database.queries import queries  # Slow to import, and files do without.

    with closing(store):
        histories, notices = {}, list[Notice]()
        for student, stored in store.histories().items():
            revisions = release.revisions_of(student)
            work = sort_work(stored, revisions, policy)
            notices += _set_aside_notices(work.set_aside, revisions)
            if work.history:
                histories[student] = work.history
        seen = store.keys_seen()
        others, unsure = store.other_releases(), list(doubts(folder, release.id, store))
        taken, asked = store.all_help(), queries(store)
        return WebRecords(histories, store.decisions(), others, seen, notices, unsure, taken, asked)


def _set_aside_notices(set_aside: Sequence[Submission], revisions: Revisions) -> Iterator[Notice]:
    if any(submission.revision < revisions.draw for submission in set_aside):
        yield Notice(REPLACED, OF_REPLACED, WEB, revisions.student)
    last: dict[str, dict[str, str]] = {}
    for made in (submission for submission in set_aside if submission.revision >= revisions.draw):
        for part, text in made.answers.items():
            if not revisions.keeps_answers(made.revision, made.problem, part):
                last.setdefault(made.problem, {})[part] = text
    for problem, answers in last.items():
        yield replace(changed_notice(problem, answers), source=WEB, student=revisions.student)


def scorer_of(folder: ReleaseFolder, release: Release, decisions: Decisions) -> Scorer:
    policy = load_policy(folder, release)
    overrides = load_overrides(folder, release, policy)
    return Scorer(release, policy, with_decisions(overrides, decisions, release, policy))


def checked_scorer(
    release: Release, policy: Policy, overrides: Overrides, decisions: Decisions
) -> Scorer:
    """Raises what `grade` would. A score in points may be more than its part is now worth."""
    scorer = Scorer(release, policy, with_decisions(overrides, decisions, release, policy))
    overridden = {student for student, _, _ in scorer.overrides.marks}
    for student in (student for student in release.students if student.id in overridden):
        scorer.student(student, ())
    return scorer


def fault_after_change(
    folder: ReleaseFolder, earlier: Release, release: Release, policy: Policy, decisions: Decisions
) -> InputError | None:
    """What `grade` would say of the overrides. The change is blamed only for a new fault."""

    def fault(own: Release, rules: Policy) -> InputError | None:
        try:
            checked_scorer(own, rules, load_overrides(folder, own, rules), decisions)
        except InputError as error:
            return error
        return None

    if not (found := fault(release, policy)):
        return None
    before = fault(earlier, updated_policy(folder, earlier, earlier)[0])
    if before and before.place == found.place:
        return found
    message = f"after this change, {found.message} Withdraw that override first."
    return InputError(message, found.place)
