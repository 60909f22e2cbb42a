"""Reads the hand-ins that the staff upload, and withdraws an upload or puts it back."""

from grader.course.release_file import load_release
from grader.database.changes import log_change
from grader.errors import InputError, first_few
from grader.workflows.course.job_context import JobContext
from grader.workflows.grade.keeping import keep_arrival, move_upload
from grader.workflows.grade.kept_hand_ins import entries_of, not_yet_kept
from grader.workflows.support.policy_file import load_policy

HAND_INS = "hand-ins"


def change_hand_ins(context: JobContext) -> list[str]:
    """`arrival` names the folder of new files; or else `upload` is moved, as `withdraws` says."""
    job, folder = context.job, context.course.release(context.job.assignment)
    release = load_release(folder)
    deadline, notes = load_policy(folder, release).deadline, list[str]()
    if name := job.arguments.get("upload"):
        withdraws = job.arguments["withdraws"]
        if not move_upload(folder, release, deadline, name, withdraws=withdraws):
            return [f"{name} had been moved already."]
        summary = f"{'Withdrew' if withdraws else 'Put back'} the hand-ins of {name}."
    else:
        arrival = folder.arrivals / job.arguments["arrival"]
        if not arrival.is_dir():
            raise InputError("these files are no longer waiting. Upload them again if not listed.")
        for upload in entries_of(arrival):
            files = entries_of(upload)
            for repeated in sorted({*files} - {*not_yet_kept(folder, release, files)}):
                notes.append(f"{repeated.name} is kept already, and counts once.")
                repeated.unlink()
            if not entries_of(upload):
                upload.rmdir()
        if not (kept := keep_arrival(folder, release, deadline, arrival)):
            return notes
        ((name, students),) = kept.items()
        whose = f"answers of {first_few(sorted(students))}" if students else "a worksheet"
        summary = f"Kept {name}, with {whose}."
    log_change(context.store, job.author, job.assignment, summary)
    return [summary, *notes]
