"""Reads the hand-ins that the staff upload, and withdraws an upload or puts it back."""

from pathlib import Path

from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.database.changes import log_change
from grader.errors import InputError, first_few
from grader.workflows.course.job_context import JobContext
from grader.workflows.grade.keeping import keep_arrival, move_upload, removed_afterwards
from grader.workflows.grade.kept_hand_ins import entries_of, not_yet_kept
from grader.workflows.support.policy_file import load_policy

HAND_INS = "hand-ins"

_Outcome = tuple[str, list[str]]
"""What was changed, if anything was, and further notes."""


def change_hand_ins(context: JobContext) -> list[str]:
    """`arrival` names the folder of new files; or else `upload` is moved, as `withdraws` says."""
    job, folder = context.job, context.course.release(context.job.assignment)
    if "arrival" in job.arguments:
        with removed_afterwards(arrival := folder.arrivals / job.arguments["arrival"]):
            summary, notes = _keep(folder, arrival)
    else:
        summary, notes = _move(folder, job.arguments["upload"], job.arguments["withdraws"])
    if not summary:
        return notes
    log_change(context.store, job.author, job.assignment, summary)
    return [summary, *notes]


def _move(folder: ReleaseFolder, name: str, withdraws: bool) -> _Outcome:
    release = load_release(folder)
    deadline = load_policy(folder, release).deadline
    if not move_upload(folder, release, deadline, name, withdraws=withdraws):
        return "", [f"{name} had been moved already."]
    return f"{'Withdrew' if withdraws else 'Put back'} the hand-ins of {name}.", []


def _keep(folder: ReleaseFolder, arrival: Path) -> _Outcome:
    if not entries_of(arrival):
        raise InputError("these files are no longer waiting. Upload them again if not listed.")
    release, notes = load_release(folder), []
    for upload in entries_of(arrival):
        files = entries_of(upload)
        for repeated in sorted({*files} - {*not_yet_kept(folder, release, files)}):
            notes.append(f"{repeated.name} is kept already, and counts once.")
            repeated.unlink()
        if not entries_of(upload):
            upload.rmdir()
    deadline = load_policy(folder, release).deadline
    for name, students in keep_arrival(folder, release, deadline, arrival).items():
        whose = f"answers of {first_few(sorted(students))}" if students else "a worksheet"
        return f"Kept {name}, with {whose}.", notes
    return "", notes
