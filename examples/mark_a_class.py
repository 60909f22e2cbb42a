"""Sets one problem, answers it as two students might, and marks them. It writes to out/script.

Run it with: python mark_a_class.py
"""

import csv
from pathlib import Path

import grader

folder = Path("out/script")
folder.mkdir(parents=True, exist_ok=True)
assignment = folder / "assignment.yaml"
assignment.write_text("title: Quiz\nproblems: [fixed-uniform]\n", "utf-8")
made = grader.generate(assignment, Path(__file__).with_name("class.csv"), folder / "release")

# Student 0001 hands in their own key, and 0002 hands in nothing.
answers = folder / "answers.csv"
with answers.open("w", encoding="utf-8", newline="") as file:
    table = csv.writer(file)
    table.writerow(["student", "problem", "part", "answer"])
    table.writerows(row for row in grader.key(made.folder) if row.student == "0001")

graded = grader.grade(made.folder, answers, folder / "marks")
for marks in graded.students:
    print(f"{marks.student.name}: {float(marks.score):g} of {marks.out_of}")
