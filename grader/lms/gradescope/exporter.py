"""A Gradescope autograder: two scripts, this package's code, and the release that it marks."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import msgspec

from grader.course.release import ReleaseFolder
from grader.course.release_file import save_release
from grader.lms.archives import zipped
from grader.lms.gradescope.autograder import WEB_DECISIONS, WEB_HELP
from grader.lms.quizzes.quiz import ExportFile
from grader.marking.marks import points_text
from grader.marking.totals import Scorer
from grader.resources import data_folder

_SCRIPTS = ("setup.sh", "run_autograder")
_PACKAGE = Path(__file__).resolve().parents[2]


def write_export(folder: ReleaseFolder, scorer: Scorer) -> ExportFile:
    release, templates = scorer.release, data_folder("templates")
    # A faulty override is refused now, and not when its student hands in.
    decided = {student for student, _, _ in scorer.overrides.marks}
    for student in release.students:
        if student.id in decided:
            scorer.student(student, ())
    scripts = _files(templates / "exports" / "gradescope", "")
    # A checkout on Windows may have given them line ends that no shell takes.
    files = {name: content.replace(b"\r\n", b"\n") for name, content in scripts.items()}
    files |= _files(_PACKAGE, "grader/", "*.py") | _files(templates, "grader/data/templates/")
    with TemporaryDirectory() as draft:
        # The secret and the problem files stay behind, as marking needs neither.
        items = tuple(replace(item, text="") for item in release.items)
        save_release(replace(release, secret="", items=items), ReleaseFolder(Path(draft)))
        files |= _files(Path(draft), "release/")
    for path in (folder.policy, folder.overrides):
        if path.exists():
            files[f"release/instructor/{path.name}"] = path.read_bytes()
    files[WEB_DECISIONS] = json.dumps(scorer.overrides.from_web).encode()
    taken = [own for problems in scorer.help.values() for p in problems.values() for own in p.taken]
    files[WEB_HELP] = msgspec.json.encode(taken, enc_hook=str)
    points = scorer.student(release.students[0], ()).out_of
    steps = (
        f"Set the autograder's points to {points_text(points)}.",
        "Keep the zip from students: it holds the key.",
        "Export and upload it again after any change to the students, policy or overrides.",
        "Publish the grades only once late work is over: that shows whatever was held back.",
    )
    return ExportFile(zipped(files, _SCRIPTS), points, tuple(_limits(folder, scorer)), steps)


def _files(folder: Path, prefix: str, pattern: str = "*") -> dict[str, bytes]:
    paths = {p.relative_to(folder).as_posix(): p for p in folder.rglob(pattern) if p.is_file()}
    return {prefix + name: paths[name].read_bytes() for name in sorted(paths)}


def _limits(folder: ReleaseFolder, scorer: Scorer) -> Iterator[str]:
    policy = scorer.policy
    if any(folder.hand_ins.glob("[!.]*")):
        yield "Kept hand-ins: their extensions count, but not their answers."
    if policy.reveal == "solutions":
        yield "Worked solutions: only the answers are shown."
    if policy.reveal != "nothing":
        yield "Who has seen their key: Gradescope does not say, so an extension gets no warning."
    if policy.web.steps_cost is not None or scorer.help:
        yield "Help on the web: only what was taken before this export is charged."
    if policy.deadline.has_date:
        yield "Gradescope's own dates and extensions: lateness follows the policy and overrides."
