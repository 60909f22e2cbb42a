"""From an assignment file and a class list to a release folder."""

from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from grader.course.assignment import Assignment, load_assignment
from grader.course.class_comparison import with_details
from grader.course.deadlines import now
from grader.course.overrides import Decisions, with_decisions
from grader.course.policy import ROUND_KEY, Policy, read_policy
from grader.course.release import Release, ReleaseFolder
from grader.course.release_file import load_release, save_release
from grader.course.student import Student
from grader.documents import Entry, encoding_warnings
from grader.errors import InputError
from grader.files import Paths, StrPath, locked, path_list, write_atomically
from grader.lms.feedback.sheet_zips import plan_sheet_zips, read_participant_lists
from grader.lms.roster import Roster, read_roster
from grader.workflows.generate.class_pages import publish
from grader.workflows.generate.corrections import Correction
from grader.workflows.generate.definition import undone_changes
from grader.workflows.generate.outputs import Outputs
from grader.workflows.generate.release_builder import ReleaseBuilder, with_students
from grader.workflows.generate.sheet_zips import remove_sheet_zips, write_sheet_zips
from grader.workflows.generate.variant_replacement import fresh_variant_note, with_fresh_variants
from grader.workflows.grade.kept_hand_ins import kept_work, with_kept_extensions
from grader.workflows.key import key_rows, key_table
from grader.workflows.support.backups import back_up
from grader.workflows.support.parallel import Progress, Workers, silently
from grader.workflows.support.policy_file import (
    load_overrides,
    load_policy,
    replaced_edits,
    start_overrides,
    updated_policy,
)
from grader.workflows.support.seen_keys import reopened_notices, seen_keys
from grader.workflows.support.web_records import fault_after_change, scorer_of, web_records


@dataclass(frozen=True)
class Generated:
    folder: Path
    students: tuple[Student, ...]
    added: tuple[Student, ...]
    """Those who were not in the release before this run."""
    problems: tuple[str, ...]
    formats: tuple[str, ...]
    notes: tuple[str, ...]
    sheet_zips: tuple[Path, ...] = ()
    """For an LMS to hand each student their own files."""


@dataclass(frozen=True)
class Proposal:
    """What `generate` is about to write."""

    earlier: Release | None
    release: Release
    policy: Policy
    policy_text: str | None
    """None if policy.yaml stays as it is."""
    effects: Sequence[str]
    """Of a correction, on the work that students have done."""


def generate(
    assignment: StrPath,
    roster: StrPath | Roster,
    out: StrPath,
    *,
    formats: Iterable[str] | None = None,
    solutions: str | None = None,
    paper: str | None = None,
    fonts: Paths = (),
    layout: str | None = None,
    force: bool = False,
    fresh: str | Iterable[str] = (),
    worksheet: Paths = (),
    database: str | None = None,
    jobs: int | None = 1,
    progress: Progress = silently,
    approve: Callable[[Proposal], None] | None = None,
) -> Generated:
    """Make a release in `out`, or add new students and problems to the one that is there.

    A change to variants that were already released is refused unless `force` is set.
    `solutions` is all or none, `paper` is a4 or letter, and `fonts` names folders of fonts.
    `layout` is homework or exam, which in a new release also rounds the points of the parts.
    Those and `formats` (at first html) stay as in the last run unless they are given.
    `fresh` names students whose variants are replaced. `database` is the web page's, if any.
    With a grading `worksheet`, or one as the roster, a zip of the sheets is written for the LMS.
    `approve` decides on changes in place of `force`. If it raises, nothing has been written.
    """
    setting, folder = load_assignment(Path(assignment)), ReleaseFolder(Path(out))
    outputs = Outputs.last_used(folder).changed(formats, solutions, paper, path_list(fonts), layout)
    class_list = roster if isinstance(roster, Roster) else read_roster(Path(roster))
    participants = read_participant_lists(path_list(worksheet), class_list)
    with ExitStack() as turn, Workers(jobs, progress) as workers:
        if folder.instructor.is_dir():
            turn.enter_context(locked(folder.lock))
        earlier = _earlier_release(folder, force=force)
        setting, rounding = _with_rounding(setting, earlier, outputs)
        builder = ReleaseBuilder(setting, earlier, force)
        release = builder.release(class_list.students, workers)
        read_policy(setting.policy, release.part_ids())
        policy, policy_text = updated_policy(folder, earlier, release)
        may_change, effects = force or approve is not None, []
        if earlier:
            builder.notes += undone_changes(folder, Path(assignment), earlier, release, force=force)
            builder.notes += replaced_edits(folder, earlier, release)
        if rounding and not all(own.round_points for own in policy.problems.values()):
            builder.notes.append(rounding)
        if earlier and (correction := Correction(earlier, release)):
            release = correction.applied(now())
            effects = _checked(folder, correction, release, policy, database, force=may_change)
        if approve:
            approve(Proposal(earlier, release, policy, policy_text, effects))
        builder.notes += effects
        redrawn = [fresh] if isinstance(fresh, str) else list(dict.fromkeys(fresh))
        if redrawn and not earlier:
            raise InputError("there is no release here yet. Leave out --fresh.", str(folder.root))
        if redrawn:
            decisions = web_records(folder, release, policy, database).decisions
            release = _refreshed(folder, release, policy, redrawn, decisions)

        turn.enter_context(locked(folder.lock))  # A first run that fails has made no folder.
        old_zips = remove_sheet_zips(folder)
        # The release goes first: a sheet must never exist without the key that marks it.
        if earlier and (force or effects or redrawn):
            back_up(folder.release, folder.earlier)
        _save(release, folder, policy)
        if policy_text is not None:
            back_up(folder.policy, folder.earlier)
            write_atomically(folder.policy, policy_text)
        start_overrides(folder)
        outputs.remember(folder)
        _write_key(folder, release, policy)
        notes = publish(folder, earlier, release, policy, outputs, workers)
    plan = plan_sheet_zips(participants, release.students)
    sheet_zips = write_sheet_zips(folder, release, policy, outputs.formats, plan)
    notes += plan.notes
    notes += [
        f"Removed {path.name}, which may be out of date. Add --worksheet to make it again."
        for path in old_zips
        if path not in sheet_zips
    ]
    notes += [fresh_variant_note(release, student) for student in redrawn]
    notes += _seen_key_notes(folder, release, policy, database) if earlier else []
    return Generated(
        folder=folder.root,
        students=release.students,
        added=tuple(s for s in release.students if not earlier or s.id not in earlier.variants),
        problems=tuple(item.item.name for item in release.items),
        formats=outputs.formats,
        notes=(*encoding_warnings(Path(assignment)), *class_list.warnings, *builder.notes, *notes),
        sheet_zips=sheet_zips,
    )


def _with_rounding(
    setting: Assignment, earlier: Release | None, outputs: Outputs
) -> tuple[Assignment, str]:
    """A new exam has round points, and keeps them. A change of layout alone changes no mark.

    With it comes a note for an exam whose points may not be round.
    """
    own = setting.policy.mapping()
    if ROUND_KEY in own:
        return setting, ""
    if value := earlier.settings.get(ROUND_KEY) if earlier else "true" * outputs.is_exam:
        policy = replace(setting.policy, value={**own, ROUND_KEY: Entry(value)})
        return replace(setting, policy=policy), ""
    note = f"The parts keep the points that they had. For round ones, set '{ROUND_KEY}: true'."
    return setting, note * outputs.is_exam


def give_fresh_variant(
    folder: ReleaseFolder, student: str, draw: int | None, decisions: Decisions
) -> None:
    """As `generate` does, from the release alone, unless `draw` has been replaced already."""
    with locked(folder.lock):
        earlier = load_release(folder)
        if earlier.revisions_of(student).draw != draw:
            return
        policy = load_policy(folder, earlier)
        release = _refreshed(folder, earlier, policy, [student], decisions)
        back_up(folder.release, folder.earlier)
        own = [enrolled for enrolled in release.students if enrolled.id == student]
        _save_for(own, folder, earlier, release, policy, Workers())


def enrol(
    folder: ReleaseFolder, students: Sequence[Student], joining: Collection[str], workers: Workers
) -> list[str]:
    """Add those `joining` and update the others' details, from the release alone. Gives notes."""
    with locked(folder.lock):
        earlier = load_release(folder)
        new = [s for s in students if s.id in joining and s.id not in earlier.variants]
        given = {student.id: student for student in students}
        updated = tuple(with_details(s, given.get(s.id, s)) for s in earlier.students)
        changed = [now for was, now in zip(earlier.students, updated, strict=True) if was != now]
        if not (new or changed):
            return []
        release = with_students(replace(earlier, students=updated), new, workers)
        return _save_for(
            [*changed, *new], folder, earlier, release, load_policy(folder, release), workers
        )


def _save(release: Release, folder: ReleaseFolder, policy: Policy) -> None:
    """Kept hand-ins are read for it first, or a server would do that while a student waits."""
    with suppress(InputError):
        kept_work(folder, release, policy.deadline)
    save_release(release, folder)


def _save_for(
    students: Sequence[Student],
    folder: ReleaseFolder,
    earlier: Release,
    release: Release,
    policy: Policy,
    workers: Workers,
) -> list[str]:
    """The release, and the files of these students alone."""
    remove_sheet_zips(folder)
    _save(release, folder, policy)
    _write_key(folder, release, policy)
    outputs = Outputs.last_used(folder)
    return publish(folder, earlier, release, policy, outputs, workers, only=students)


def _checked(
    folder: ReleaseFolder,
    correction: Correction,
    release: Release,
    policy: Policy,
    database: str | None,
    *,
    force: bool,
) -> list[str]:
    """The notes on a correction, unless it is refused."""
    web = web_records(folder, correction.earlier, policy, database)
    effects = list(correction.described(web.histories))
    advice = "To go ahead, use --force."
    if error := fault_after_change(folder, correction.earlier, release, policy, web.decisions):
        if force:
            raise error
        advice = f"But --force would be refused: {error}"
    if not force:
        effects += [] if error else _seen_key_notes(folder, release, policy, database)
        raise InputError(
            "\n  ".join(["this would change problems that students may already have:", *effects])
            + f"\nAll other work, links and extensions stay. {advice}"
        )
    return [*effects, "Hand the sheets out again. Forms that are out already are still read."]


def _refreshed(
    folder: ReleaseFolder,
    release: Release,
    policy: Policy,
    students: Sequence[str],
    decisions: Decisions,
) -> Release:
    overrides = with_decisions(load_overrides(folder, release, policy), decisions, release, policy)
    fresh = with_fresh_variants(release, students, overrides, now())
    if fresh.part_ids() != release.part_ids():
        # A setting may name a part of a composed problem that only this student had.
        scorer_of(folder, fresh, decisions)
    return fresh


def _seen_key_notes(
    folder: ReleaseFolder, release: Release, policy: Policy, database: str | None
) -> list[str]:
    try:
        web = web_records(folder, release, policy, database)
        if not (web.keys_seen or folder.keys_sent.exists()):
            return []
        scorer = with_kept_extensions(folder, scorer_of(folder, release, web.decisions))
        notices = reopened_notices(scorer, seen_keys(folder, scorer, web.keys_seen), web.histories)
        return [f"{notice.student}: {notice.message}" for notice in notices]
    except InputError as error:
        return [f"Extensions were not checked against who has seen their key: {error}"]


def _earlier_release(folder: ReleaseFolder, *, force: bool) -> Release | None:
    if folder.root.exists() and not folder.root.is_dir():
        raise InputError("this is a file. Give a folder for the release.", str(folder.root))
    if folder.release.exists():
        return load_release(folder)
    if folder.students.is_dir() and any(folder.students.iterdir()) and not force:
        raise InputError(
            "there are sheets here, but instructor/release.jsonl is missing, so new ones would "
            "differ. Restore that file, choose another folder, or use --force.",
            str(folder.root),
        )
    return None


def _write_key(folder: ReleaseFolder, release: Release, policy: Policy) -> None:
    for name, content in key_table(key_rows(release, policy)).files():
        write_atomically(folder.instructor / name, content)
