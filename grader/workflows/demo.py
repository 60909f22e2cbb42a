"""A sample assignment for a sample class, with simulated hand-ins."""

import random
import re
from dataclasses import dataclass
from pathlib import Path

from grader.answers.diagrams.diagram_key import DiagramKey
from grader.answers.number_key import NumberKey
from grader.course.release import Release, ReleaseFolder
from grader.course.release_file import load_release
from grader.course.student import Student
from grader.course.variant import Part, Variant
from grader.errors import InputError
from grader.files import StrPath, write_atomically
from grader.handins.forms.blank_form import SIMULATED, form_of
from grader.resources import data_folder
from grader.workflows.generate.command import generate
from grader.workflows.grade.command import Graded, grade
from grader.workflows.support.parallel import Progress, silently

DEFAULT_FOLDER = "beamgrader-demo"
_MARKER = ".beamgrader-demo"
_DRAWING_ERRORS = (
    (r"; peak [^;]+", ""),
    (r"bulging positive", "bulging negative"),
    (r"(?<=: )[^;]+ to ", ""),
    (r"; zero at [^;]+", ""),
)


@dataclass(frozen=True)
class Demo:
    graded: Graded
    sheet: Path
    form: Path
    solutions: Path
    feedback: Path
    grades: Path
    report: Path


def demo(folder: StrPath = DEFAULT_FOLDER, *, progress: Progress = silently) -> Demo:
    """Generate and grade the six core families in an empty folder, or in an earlier demo's."""
    root = Path(folder)
    if root.exists() and not (root / _MARKER).exists() and (root.is_file() or any(root.iterdir())):
        raise InputError("this is not an empty folder. Give a new one for the demo.", str(root))
    write_atomically(root / _MARKER, "")
    for name in ("assignment.yaml", "roster.csv"):
        write_atomically(root / name, (data_folder("templates") / "demo" / name).read_bytes())
    place = ReleaseFolder(root / "release")
    generate(
        root / "assignment.yaml", root / "roster.csv", place.root, force=True, progress=progress
    )
    release, hand_ins = load_release(place), root / "simulated-hand-ins"
    # The last student hands nothing in, to show what happens then.
    for number, student in enumerate(release.students[:-1]):
        form = simulated_form(release, student, number / 12)
        write_atomically(hand_ins / f"{student.id}.txt", form)
    graded = grade(place.root, hand_ins, root / "marks", progress=progress)
    shown = release.students[3].id
    return Demo(
        graded,
        sheet=place.sheet(shown, "html"),
        form=place.sheet(shown, "txt"),
        solutions=place.solution(shown, "html"),
        feedback=root / "marks" / "feedback" / f"{shown}.html",
        grades=root / "marks" / "grades.csv",
        report=root / "marks" / "report.html",
    )


def simulated_form(release: Release, student: Student, risk: float) -> str:
    """`risk` is the chance of a mistake in each problem."""
    generator, variants = random.Random(student.id), release.variants[student.id]
    answers = iter(
        answer
        for variant in variants.values()
        for answer in _simulated_answers(variant, generator, risk)
    )
    form = form_of(release, student)
    return f"{SIMULATED}\n" + re.sub(r"(?m)^\w+ = $", lambda line: line[0] + next(answers), form)


def _simulated_answers(variant: Variant, generator: random.Random, risk: float) -> list[str]:
    """Right, or with one modelling mistake carried through, and with the odd slip in typing."""
    likeliest = [(mistake.code, mistake.subject) for mistake in variant.results[0].mistakes[:1]]
    mistaken = likeliest if generator.random() < risk else []
    answers = []
    for part in variant.parts:
        if isinstance(part.key, DiagramKey):
            answers.append(_simulated_diagram(part.key.text(3), generator, risk))
            continue
        wrong = (m.reference for m in part.mistakes if (m.code, m.subject) in mistaken)
        answer = _as_typed(part, next(wrong, part.key.reference))
        slips = [answer[1:] if answer[0] == "-" else f"-{answer}", answer.split(" ")[0], ""]
        is_slip = generator.random() < risk / 3
        answers.append(slips[int(generator.random() * 3)] if is_slip else answer)
    return answers


def _simulated_diagram(text: str, generator: random.Random, risk: float) -> str:
    """Each kind of error is made at most once, so that the rest stays right."""
    for pattern, replacement in _DRAWING_ERRORS:
        if generator.random() < 1.5 * risk:
            text = re.sub(pattern, replacement, text, count=1)
    return text


def _as_typed(part: Part, reference: str) -> str:
    if part.is_step or part.key.is_drawn:
        return part.key.text()
    is_number = isinstance(part.key, NumberKey)
    return NumberKey(reference).text(3) if is_number else reference.replace("*", " ")
