"""The time that `steps: true` adds to generating and marking, for 1,000 students.

The assignment and the commands are those of scale.py, and the peer is the same run without steps.
Students put their own numbers into the equations of numeric problems, so no verdict is reused.
"""

import argparse
import re
import tempfile
from pathlib import Path

from scale import ASSIGNMENT, STEPS, run, simulate

from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.expressions.units import parse_quantity


def put_numbers_in(release, hand_ins):
    for student, variants in load_release(ReleaseFolder(release)).variants.items():
        path = hand_ins / f"{student}.txt"
        form = path.read_text("utf-8")
        for variant in variants.values():
            numbers = {
                n: f"({float(parse_quantity(t).value):.4g})" for n, t in variant.values.items()
            }
            for part in (part for part in variant.parts if part.key.holds_equations):
                pieces = re.split(r"([A-Za-z]\w*)", part.key.reference)
                form = form.replace(part.key.reference, "".join(numbers.get(p, p) for p in pieces))
        path.write_text(form, "utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("students", nargs="?", type=int, default=1000)
    rows = "".join(f"s{n:05},Student {n}\n" for n in range(parser.parse_args().students))
    print(f"{'':14}{'without':>10}{'with steps':>12}{'ratio':>7}")
    with tempfile.TemporaryDirectory() as temporary:
        roots = {Path(temporary, "plain"): "", Path(temporary, "steps"): "steps: true\n"}
        for root, setting in roots.items():
            (root / "run").mkdir(parents=True)
            (root / "assignment.yaml").write_text(setting + ASSIGNMENT)
            (root / "roster.csv").write_text("id,name\n" + rows)
        for name, command in STEPS.items():
            plain, stepped = (run(command.split(), root / "run")[0] for root in roots)
            print(f"{name:14}{plain:8.1f} s{stepped:10.1f} s{stepped / plain:7.2f}", flush=True)
            for root in roots if name == "generate" else ():
                simulate(root / "run" / "release", root / "hand-ins")
                put_numbers_in(root / "run" / "release", root / "hand-ins")


if __name__ == "__main__":
    main()
