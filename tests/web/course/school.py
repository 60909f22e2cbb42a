"""Shared by the course's tests: a served folder of releases, and people who visit it."""

import csv
import html
import io
import re
from urllib.parse import urlsplit

import grader
from grader.workflows.course.jobs import run_jobs
from tests.classroom import Classroom
from tests.web.visitors import PASSWORD, Visitor, beam_file, text_of

RIGHT = {"R_B": "18 kN", "R_A": "30 kN"}
"""Half of `beam`, which has four parts and 10 points."""
STAFF_PASSWORD = "the staff's password"


def make_course(folder):
    """`folder`/course has hw1 and hw2, each with the problem `beam`, for ann, bob and cy."""
    room = Classroom(folder)
    room.write_problem("beam", beam_file())
    room.enrol(["ann", "bob", "cy"])
    for number in (1, 2):
        room.release = folder / "course" / f"hw{number}"
        room.set(["beam"], title=f"Homework {number}", secret=f"secret {number}")
        room.generate(solutions="none")
    return folder


def hidden_fields(page, action):
    """Of the first form whose address ends so, without its token."""
    form = re.search(rf'(?s)action="[^"]*{action}".*?</form>', page)[0]
    found = re.findall(r'type="hidden" name="([^"]*)" value="([^"]*)"', form)
    return {name: html.unescape(text) for name, text in found if name != "csrf"}


class School:
    """Nothing runs in the background: a test calls `work` for that."""

    def __init__(self, folder, database=None, **options):
        self.folder, self.database = folder, database
        self.app = grader.create_app(folder, database=database, **options)
        self.course, self.background = (self.app.extensions[n] for n in ("course", "background"))
        self.background.is_started = True

    def work(self):
        run_jobs(self.course.folder, self.database)

    def link(self, student):
        return urlsplit(grader.links(self.folder, database=self.database)[student]).path

    def student(self, student="ann"):
        visitor = Visitor(self.app)
        assert visitor.get(self.link(student)).status_code == 200
        return visitor

    def submit(self, student, assignment="hw1", **answers):
        visitor = self.student(student)
        visitor.get(f"/a/{assignment}/")
        fields = {f"answer.{part}": text for part, text in answers.items()}
        return text_of(visitor.post(f"/a/{assignment}/submit/beam", **fields))

    def instructor(self, username="teacher"):
        visitor = Visitor(self.app)
        fields = {"username": username, "password": STAFF_PASSWORD, "server_password": PASSWORD}
        visitor.post("/instructor/set-up", **fields)
        assert "Gradebook" in visitor.get("/instructor/").text
        return visitor

    def assistant(self, instructor, username="helper"):
        fields = {"username": username, "password": STAFF_PASSWORD}
        instructor.post("/instructor/staff/add", role="assistant", **fields)
        visitor = Visitor(self.app)
        visitor.post("/instructor/sign-in", **fields)
        assert "Gradebook" in visitor.get("/instructor/").text
        return visitor

    def gradebook(self, staff):
        rows = csv.DictReader(io.StringIO(staff.get("/instructor/gradebook.csv").text))
        return {row["student"]: row for row in rows}

    def set_policy(self, text, assignment="hw1"):
        (self.folder / assignment / "instructor" / "policy.yaml").write_text(text, "utf-8")
