"""The program that runs inside Gradescope, and turns one submission into results.json.

`run_autograder` has already written the results of a failure, which stand if this crashes or hangs.
"""

import json
import shutil
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import msgspec

from grader.course.deadlines import Deadline, now
from grader.course.help import Help, class_help
from grader.course.identity import Directory
from grader.course.overrides import read_overrides, with_decisions
from grader.course.policy import read_policy
from grader.course.release import Release, ReleaseFolder, file_stem
from grader.course.release_file import load_release
from grader.course.student import HandIn, Notice, Student
from grader.documents import NOTHING, load_document
from grader.errors import AnswerError
from grader.files import write_atomically
from grader.handins.expected import Expected
from grader.handins.replaced_variants import is_untrue
from grader.lms.gradescope.earlier_submissions import EarlierSubmissions, metadata_time
from grader.lms.gradescope.results_json import Data, marked_results, unmarked_results
from grader.lms.gradescope.visibility import held_disclosure, held_visibility
from grader.lms.hand_in_reader import read_hand_ins
from grader.marking.feedback import feedback_of
from grader.marking.totals import Scorer

WEB_DECISIONS = "release/instructor/web-decisions.json"
WEB_HELP = "release/instructor/web-help.json"
_NOT_YOURS = "This names another student, so it was not marked. Hand in your own form or notebook."


def main(root: Path) -> None:
    metadata = json.loads((root / "submission_metadata.json").read_bytes())
    try:
        results = _results(root, metadata)
    except AnswerError as error:
        results = unmarked_results(error.message)
    write_atomically(root / "results" / "results.json", json.dumps(results, indent=1))


def _results(root: Path, metadata: Data) -> Data:
    folder = ReleaseFolder(root / "source" / "release")
    release, users = load_release(folder), metadata.get("users") or []
    members = [*dict.fromkeys(s for user in users if (s := _student(user, release.students)))]
    if users and not members:
        raise AnswerError(
            "unknown-student",
            "Your student id and e-mail address on Gradescope match nobody on the class list, so "
            "nothing was marked. Tell your instructor.",
        )
    # Nobody else's answers are read or named. An instructor's trial has no user, and then the
    # file alone says whose it is.
    expected = Expected.of(release.only(members) if members else release)
    hand_ins, notices = _read(root / "submission", expected)
    owners = [student for student in expected.students if student.id in hand_ins] or members[:1]
    if len(owners) != 1:
        said = [notice.message for notice in notices]
        remedy = "Hand in the answers of exactly one student: a group chooses one member's."
        raise AnswerError("no-student", "\n".join([remedy, *said]))
    (student,) = owners
    scorer = _scorer(release, folder, root / "source" / WEB_DECISIONS)
    taken = msgspec.json.decode(
        (root / "source" / WEB_HELP).read_bytes(),
        type=list[Help],
        dec_hook=lambda kind, text: kind(text),
    )
    scorer = scorer.with_help(class_help(taken, release))
    hand_in, time = hand_ins.get(student.id), metadata_time(metadata.get("created_at"))
    present = hand_in and replace(hand_in, submitted=time, late=False)
    previous = EarlierSubmissions(metadata, scorer, student.id)
    marks, earlier = previous.weighed(
        present, scorer.student(student, [present] if present else [])
    )
    deadlines = [scorer.deadline(member.id) for member in members or owners]
    held, variants = _visibility(deadlines, metadata), release.variants[student.id]
    shown = held_disclosure(scorer, marks, deadlines, held, now())
    feedback = feedback_of(marks, variants, dict.fromkeys(variants, shown))
    notices = [notice for notice in notices if not is_untrue(notice, marks)]
    results = marked_results(feedback, marks.score, notices, earlier, held)
    return results | {"extra_data": previous.record(present)}


def _visibility(deadlines: Sequence[Deadline], metadata: Data) -> str:
    """A user's own `assignment` has the dates of an extension that was granted on Gradescope."""
    owners = (metadata, *(metadata.get("users") or ()))
    assignments = [owner.get("assignment") or {} for owner in owners]
    due = metadata_time(assignments[0].get("due_date"))
    others = [dates.get(key) for dates in assignments for key in ("due_date", "late_due_date")]
    times = filter(None, map(metadata_time, (metadata.get("created_at"), *others)))
    return held_visibility(deadlines, due, times)


def _student(user: Data, students: Sequence[Student]) -> Student | None:
    """The name is not used, as anybody can change theirs on Gradescope."""
    sid, email = (str(user.get(key) or "").strip() for key in ("sid", "email"))
    # Students can type their own sid, so unless it is an id, the account's address comes first.
    is_id = Directory(Student(student.id) for student in students).match(Student(sid)).candidates
    without_usernames = Directory(replace(student, username="") for student in students)
    match = without_usernames.match(Student(sid if is_id else "", email=email))
    if not match.candidates:
        match = Directory(students).match(Student(sid, email=email))
    if len(match.candidates) > 1:
        raise AnswerError(
            "ambiguous-student",
            "Your student id and e-mail address on Gradescope match more than one student on the "
            "class list, so nothing was marked. Tell your instructor.",
        )
    return next((student for student in students if student.id == match.student), None)


def _read(submission: Path, expected: Expected) -> tuple[dict[str, HandIn], list[Notice]]:
    """Each student's last answers. A file cannot hold several attempts, or its own time."""
    with TemporaryDirectory() as scratch:
        # Filed under its sender's id, a form that has lost its own is still theirs.
        alone = len(expected.students) == 1
        folder = Path(scratch, file_stem(expected.students[0].id) if alone else "submission")
        folder.mkdir()
        if submission.is_dir():
            shutil.copytree(submission, folder, symlinks=True, dirs_exist_ok=True)
        collected = read_hand_ins([folder], expected)
    notices = [
        replace(
            notice,
            message=_NOT_YOURS
            if notice.code == "unknown-student"
            else notice.message.replace(f"{folder}/", ""),
            source=notice.source.replace(str(folder), "").lstrip("/"),
        )
        for notice in collected.notices
    ]
    in_order = sorted(collected.hand_ins, key=lambda hand_in: bool(hand_in.answers))
    return {hand_in.student: hand_in for hand_in in in_order}, notices


def _scorer(release: Release, folder: ReleaseFolder, decisions: Path) -> Scorer:
    policy = read_policy(load_document(folder.policy), release.part_ids(), release.marking_version)
    overrides = load_document(folder.overrides) if folder.overrides.exists() else NOTHING
    in_file, on_web = read_overrides(overrides, release, policy), json.loads(decisions.read_bytes())
    return Scorer(release, policy, with_decisions(in_file, on_web, release, policy))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
