"""Shared by the tests: a course in a temporary folder, driven as an instructor would."""

import csv
import html
import re

import yaml

import grader

CORE = [
    "propped-uniform",
    "fixed-offset-force",
    "continuous-two-unequal",
    "tie-rod-cantilever",
    "temperature-propped",
    "shortening-uniform",
]


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write_csv(path, header, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header, *rows])
    return path


def visible_text(path):
    page = re.sub(r"(?s)<(style|svg|script).*?</\1>", "", path.read_text("utf-8"))
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", page)).split())


class Classroom:
    def __init__(self, folder):
        self.folder = folder
        self.release, self.out = folder / "release", folder / "marks"
        self.assignment, self.roster = folder / "assignment.yaml", folder / "roster.csv"
        self.policy = self.release / "instructor" / "policy.yaml"

    def set(self, problems, **settings):
        data = {"title": "Homework 4", "secret": "test-secret", **settings, "problems": problems}
        self.assignment.write_text(yaml.safe_dump(data), "utf-8")
        return self

    def write_problem(self, name, content):
        path = self.folder / "problems" / f"{name}.yaml"
        path.parent.mkdir(exist_ok=True)
        text = content if isinstance(content, str) else yaml.safe_dump(content, sort_keys=False)
        path.write_text(text, "utf-8")
        return path

    def enrol(self, students):
        ids = [f"s{n:03}" for n in range(students)] if isinstance(students, int) else students
        rows = [(student, f"Student {number}", "") for number, student in enumerate(ids)]
        write_csv(self.roster, ("id", "name", "email"), rows)
        return self

    def generate(self, **options):
        return grader.generate(self.assignment, self.roster, self.release, **options)

    def key(self):
        return grader.key(self.release)

    def grade(self, rows):
        """Rows of student, problem, part and answer. Gives details.csv by the first three."""
        hand_in = write_csv(self.folder / "answers.csv", grader.KeyRow._fields, rows)
        self.graded = grader.grade(self.release, hand_in, self.out)
        details = read_csv(self.out / "details.csv")
        return {(row["student"], row["problem"], row["part"]): row for row in details}

    def feedback(self, student):
        return visible_text(self.out / "feedback" / f"{student}.html")
