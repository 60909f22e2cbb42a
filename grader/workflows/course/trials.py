"""A trial: an assignment as it would be published, for one of the staff in a student's place.

It has a secret, a folder and a database of its own, so it shares nothing with the class.
"""

import secrets
import shutil
from dataclasses import replace

import msgspec

from grader.course import deadlines
from grader.course.assignment import load_assignment
from grader.course.course_folder import CourseFolder
from grader.course.packing import PackedVariants
from grader.course.policy import read_policy
from grader.course.release import Release, ReleaseFolder
from grader.course.release_file import load_release, save_release
from grader.course.student import Student
from grader.documents import parse_document, read_source
from grader.files import write_atomically
from grader.workflows.course.job_context import JobContext
from grader.workflows.support.parallel import Workers
from grader.workflows.support.policy_file import updated_policy
from grader.workflows.support.yaml_edits import with_data

STUDENT = Student("trial run", "Staff")
_KEPT = 20


class Trial(msgspec.Struct):
    assignment: str
    solutions: dict[str, str]
    """HTML, by the problem's name."""
    is_undated: bool
    """Whether the dates were left out, as the assignment has closed."""


def trial_folder(course: CourseFolder, code: str) -> ReleaseFolder:
    return ReleaseFolder(course.cache / "trials" / code)


def load_trial(folder: ReleaseFolder) -> Trial | None:
    try:
        return msgspec.json.decode((folder.root / "trial.json").read_bytes(), type=Trial)
    except (OSError, msgspec.MsgspecError):
        return None


def trial_release(course: CourseFolder, name: str) -> tuple[Release, str]:
    """With the text of its policy."""
    from grader.workflows.generate.release_builder import ReleaseBuilder, with_students

    folder, path, blank = course.release(name), course.assignment_file(name), None
    if folder.release.exists():
        blank = replace(
            load_release(folder).only(()), variants=PackedVariants(), replaced=PackedVariants()
        )
        blank = replace(blank, id=secrets.token_hex(4), secret=secrets.token_hex(16))
    if blank and not path.exists():
        release = with_students(blank, [STUDENT], Workers())
    else:
        assignment = replace(load_assignment(path), secret=None)
        release = ReleaseBuilder(assignment, blank, False).release([STUDENT], Workers())
        read_policy(assignment.policy, release.part_ids())
    return release, updated_policy(folder, blank, release)[1] or read_source(folder.policy)


def make_trial(context: JobContext) -> list[str]:
    """`code` names its folder."""
    from grader.publishing.gallery import key_html

    name, folder = (
        context.job.assignment,
        trial_folder(context.course, context.job.arguments["code"]),
    )
    release, policy = trial_release(context.course, name)
    document = parse_document(policy, "policy.yaml")
    is_closed = not read_policy(document, release.part_ids()).deadline.is_open(deadlines.now())
    if is_closed:
        data = {k: v for k, v in document.plain().items() if k not in deadlines.KEYS}
        policy = with_data("", data | {"web": (data.get("web") or {}) | {"feedback": "at-once"}})
    variants = release.variants[STUDENT.id]
    names = context.progress(list(variants), "Writing solutions")
    trial = Trial(name, {problem: key_html(variants[problem]) for problem in names}, is_closed)
    save_release(release, folder)
    write_atomically(folder.policy, policy)
    write_atomically(folder.root / "trial.json", msgspec.json.encode(trial))
    for old in sorted(folder.root.parent.iterdir(), key=lambda path: path.stat().st_mtime)[:-_KEPT]:
        shutil.rmtree(old, ignore_errors=True)
    return []
