"""A course with a deadline, whose one problem has the same key for all: 3qL/8 and qL²/8."""

import shutil
from pathlib import Path

import yaml

from grader.cli import main
from tests.classroom import Classroom, read_csv
from tests.lms.six_students import write_zip

DATA = Path(__file__).parents[1] / "data" / "dated"
POLICY = {
    "due": "2027-02-14 23:59",
    "time_zone": "Europe/Paris",
    "late": {"penalty": "10%", "per": "day"},
}


def sample(name):
    return (DATA / name).read_text("utf-8-sig")


class DatedCourse(Classroom):
    @classmethod
    def made(cls, folder, roster):
        room = cls(folder).set(["prop"])
        room.write_problem("prop", sample("prop.yaml"))
        room.roster.write_text(roster, "utf-8")
        room.generate(solutions="none")
        return room

    def copied(self, folder, **policy):
        room = DatedCourse(folder)
        shutil.copytree(self.release, room.release)
        room.set_policy(**policy)
        return room

    def set_policy(self, **changes):
        policy = {key: value for key, value in (POLICY | changes).items() if value}
        self.policy.write_text(yaml.safe_dump(policy), "utf-8")

    def form(self, student, reaction="22.5 kN"):
        text = (self.release / "students" / f"{student}.txt").read_text("utf-8")
        return text.replace("\nR_B = ", f"\nR_B = {reaction}").replace(
            "\nM_A = ", "\nM_A = 37.5 kN*m"
        )

    def marks(self, files, worksheet=None):
        """The marks out of 10 of those who have any, for a zip of these files."""
        arguments = [self.release, write_zip(self.folder / "a.zip", files), "--out", self.out]
        if worksheet:
            (self.folder / "sheet.csv").write_text(worksheet, "utf-8")
            arguments += ["--gradebook", self.folder / "sheet.csv"]
        assert main(["grade", "--jobs", "1", *map(str, arguments)]) == 0
        scores = {row["student"]: float(row["score"]) for row in read_csv(self.out / "grades.csv")}
        return {student: score for student, score in scores.items() if score}

    def noticed(self, code):
        """The students with this notice."""
        rows = read_csv(self.out / "notices.csv")
        return sorted(row["student"] for row in rows if row["code"] == code)

    def codes(self):
        return {row["code"] for row in read_csv(self.out / "notices.csv")} - {"missing"}

    def uploaded(self):
        """The worksheet's marks, by the participant's number."""
        rows = read_csv(self.out / "upload.csv")
        return {int(row["Identifier"].split()[1]): float(row["Grade"]) for row in rows}
