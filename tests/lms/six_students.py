"""The class of the sample exports, and ways to hand its work in."""

import zipfile
from dataclasses import replace
from pathlib import Path

from grader.handins.expected import Expected
from grader.lms.hand_in_reader import read_hand_ins
from grader.lms.roster import read_roster

DATA = Path(__file__).parents[1] / "data" / "lms"
IDS = [f"000010{n}" for n in range(1, 7)]
ONE, TWO, THREE, FOUR, FIVE, SIX = IDS
LATEST = {
    ONE: ["12.5", "-18.75"],
    TWO: ["13.5", "-19.75"],
    THREE: ["14.5", "-20.75"],
    FOUR: ["15.5", "-21.75"],
    FIVE: ["16.5", "-22.75"],
    SIX: ["17.5", "-23.75"],
}
PARTS = {"beam": ("R_A", "M_max")}


def expected(roster="canvas_gradebook.csv", parts=PARTS, **changes):
    """`changes` gives new fields by username or id, such as `edeux={"name": "A B"}`."""
    students = tuple(
        replace(student, **changes.get(student.username or student.email.partition("@")[0], {}))
        for student in sorted(read_roster(DATA / roster).students, key=lambda student: student.id)
    )
    return Expected("ab12", students, {student.id: parts for student in students})


def form(student, reaction=None):
    first, second = LATEST[student]
    return (
        f"Student ID: {student}\nRelease ID: ab12\n\n[beam]\n# The reaction.\n"
        f"R_A = {reaction or first}\n# The moment.\nM_max = {second}\n"
    )


def write_zip(path, files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def write_folder(path, files):
    for name, content in files.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def read(*paths, of=None, lists=()):
    return read_hand_ins(paths, of or expected(), lists=lists)


def latest(collected):
    """Each student's last answers in the order of the parts, without the units."""
    return {
        hand_in.student: [
            hand_in.answers[part].removesuffix(" kN").removesuffix(" kN*m")
            for part in sorted(hand_in.answers, reverse=True)
        ]
        for hand_in in collected.hand_ins
    }


def codes(collected):
    return sorted({notice.code for notice in collected.notices})
