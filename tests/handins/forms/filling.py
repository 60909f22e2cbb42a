"""A class in which each student fills in the same form in another way.

The keys are the textbook's: a propped cantilever (q = 15 kN/m, L = 4 m, EI = 12,000 kN m²) has
3qL/8, 5qL/8, qL²/8, 9qL²/128 and qL³/48EI, and two equal spans have 5qL/4, 3qL/8 and -qL²/8.
"""

import re
from dataclasses import dataclass
from pathlib import Path

import yaml

import grader
from tests.classroom import Classroom

DATA = Path(__file__).parents[2] / "data" / "forms"
RIGHT = {
    "prop.R_B": "22.5 kN",
    "prop.R_A": "37.5 kN",
    "prop.M_A": "30 kN*m",
    "prop.M_pos": "16.875 kN*m",
    "prop.theta_B": "0.001667 rad",
    "spans.R_B": "5qL/4",
    "spans.R_A": "3qL/8",
    "spans.M_B": "-qL^2/8",
}


def ways_in(name):
    return yaml.safe_load((DATA / name).read_text("utf-8"))


def filled(blank, way):
    """The blank form, changed by the keys of `way`.

    `each` is a pattern for every answer's line, and a key such as `prop.R_B` is one such line.
    `swap` replaces other text, `start` and `end` add some, and `text` replaces all but the ids.
    """
    ids = "".join(re.findall(r"(?m)^\w+ ID: .*\n", blank))
    student, release = re.findall(r": (.*)", ids)
    parts = iter(RIGHT)

    def line(found):
        part = next(parts)
        pattern = way.get(part, way.get("each", "<id> = <value>"))
        return pattern.replace("<id>", found[1]).replace("<value>", RIGHT[part])

    text = ids + way["text"] if "text" in way else re.sub(r"(?m)^(\w+) = $", line, blank)
    for old, new in way.get("swap", {}).items():
        text, count = re.subn(f"(?m){old}", new, text)
        assert count, old
    text = way.get("start", "") + text + way.get("end", "")
    return text.replace("<student>", student).replace("<release>", release)


@dataclass
class Outcome:
    lost: dict
    """The text that was marked, for each part without full marks."""
    notices: list
    flagged: bool

    @property
    def codes(self):
        return {notice.code for notice in self.notices}


def outcomes(folder, ways, save=lambda text, way: (".txt", text.encode())):
    """By the name of each way. `save` gives a file's suffix and content."""
    room = Classroom(folder)
    for name in ("prop", "spans"):
        room.write_problem(name, (DATA / f"{name}.yaml").read_text("utf-8"))
    students = {str(1001 + number): name for number, name in enumerate(ways)}
    rows = (f"{id},Student One" for id in students)
    room.roster.write_text("\n".join(["id,name", *rows, "9999,Student Two"]))
    room.set(["prop", {"id": "spans", "form": "symbolic"}]).generate(solutions="none", jobs=1)
    (folder / "in").mkdir()
    for student, name in students.items():
        blank = (room.release / "students" / f"{student}.txt").read_text("utf-8")
        suffix, content = save(filled(blank, ways[name]), ways[name])
        (folder / "in" / f"{student}{suffix}").write_bytes(content)
    graded = grader.grade(room.release, folder / "in", jobs=1)
    found = {}
    for result in graded.students:
        if name := students.get(result.student.id):
            marks = {f"{mark.problem}.{mark.part}": mark for mark in result.marks}
            found[name] = Outcome(
                {
                    part: marks[part].answer if part in marks else ""
                    for part in RIGHT
                    if part not in marks or marks[part].verdict != "correct"
                },
                [n for n in graded.notices if Path(n.source).stem == result.student.id],
                any(
                    mark.flag or (mark.answer and mark.verdict == "invalid")
                    for mark in result.marks
                ),
            )
    return found
