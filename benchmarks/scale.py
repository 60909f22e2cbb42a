"""Time and peak memory to generate and grade six problems for 100, 1,000 and 10,000 students.

Each step is the real command in a new process. Memory is the sum over it and its workers.
Every student hands in a form, simulated as in the demo. The peers are the same commands with one
job, whose output must be identical, and a script that solves and checks with SymPy.
"""

import argparse
import hashlib
import os
import platform
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.workflows.demo import simulated_form

ASSIGNMENT = """\
title: Scale
secret: benchmark
problems:
  - propped-uniform
  - {id: fixed-offset-force, form: symbolic}
  - continuous-two-unequal
  - {id: tie-rod-cantilever, units: us}
  - {id: temperature-propped, form: symbolic}
  - shortening-uniform
"""
STEPS = {
    "generate": "generate ../assignment.yaml --roster ../roster.csv --out release --solutions none",
    "mark": "grade release ../hand-ins --out marks --no-feedback",
    "with feedback": "grade release ../hand-ins --out feedback",
}
MOST_IN_ONE_JOB = 1000


def run(arguments, folder):
    """Seconds, and megabytes at the peak."""
    start, peak = time.perf_counter(), 0
    command = [sys.executable, "-m", "grader", *arguments]
    process = psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = (process, *process.children(recursive=True))
            peak = max(peak, sum(process.memory_info().rss for process in family))
            process.wait(0.25)
    if process.wait():
        sys.exit(f"beamgrader {arguments[0]} failed")
    return time.perf_counter() - start, peak / 1e6


def simulate(release, hand_ins):
    hand_ins.mkdir()
    loaded = load_release(ReleaseFolder(release))
    for number, student in enumerate(loaded.students):
        form = simulated_form(loaded, student, risk=number % 8 / 12)
        (hand_ins / f"{student.id}.txt").write_text(form, "utf-8")


def digest(folder):
    total = hashlib.sha256()
    for path in sorted(folder.rglob("*.*")):
        total.update(path.relative_to(folder).as_posix().encode() + path.read_bytes())
    return total.digest()


def measure(root, size, flags):
    folder = root / f"run{len(flags)}"
    folder.mkdir()
    cells = []
    for name, command in STEPS.items():
        seconds, megabytes = run([*command.split(), *flags], folder)
        cells.append(f"{seconds:8.1f} s {megabytes:5.0f} MB")
        if name == "generate" and not (root / "hand-ins").exists():
            simulate(folder / "release", root / "hand-ins")
    print(f"{size:>8,} {flags[-1] if flags else 'auto':>5}", *cells, flush=True)
    return digest(folder)


def sympy_seconds(students=3):
    """For one student's first problem alone: its reactions and curve, and six answers."""
    from sympy import Rational, simplify, symbols
    from sympy.parsing.sympy_parser import parse_expr
    from sympy.physics.continuum_mechanics.beam import Beam

    start = time.perf_counter()
    for number in range(students):
        span, (wall, moment, prop) = Rational(50 + number, 10), symbols("wall moment prop")
        beam = Beam(span, 200 * 10**9, Rational(26, 10**5))
        for load in ((wall, 0, -1), (moment, 0, -2), (prop, span, -1), (-14500, 0, 0)):
            beam.apply_load(*load)
        beam.bc_deflection, beam.bc_slope = [(0, 0), (span, 0)], [(0, 0)]
        beam.solve_for_reaction_loads(wall, moment, prop)
        beam.deflection()
    middle = time.perf_counter()
    for number in range(6 * students):
        simplify(parse_expr(f"P*b**2*(L+{number}*a)/L**3 - P*b**2/L**2*(1+{number}*a/L)"))
    return (middle - start) / students, (time.perf_counter() - middle) / students


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=[100, 1000, 10_000])
    sizes = parser.parse_args().sizes
    print(f"{os.cpu_count()} cores, {platform.platform()}, Python {platform.python_version()}")
    print("students  jobs", *(f"{name:>19}" for name in STEPS))
    for size in sizes:
        with tempfile.TemporaryDirectory() as folder:
            root = Path(folder)
            (root / "assignment.yaml").write_text(ASSIGNMENT)
            rows = "".join(f"s{number:05},Student {number}\n" for number in range(size))
            (root / "roster.csv").write_text("id,name\n" + rows)
            output = measure(root, size, [])
            if size <= MOST_IN_ONE_JOB and measure(root, size, ["--jobs", "1"]) != output:
                sys.exit("one job wrote different files")
    solving, checking = sympy_seconds()
    print(
        f"SymPy, for one of the six problems, takes {1000 * solving:.0f} s to solve and "
        f"{1000 * checking:.0f} s to check for 1,000 students (from three, scaled up)."
    )


if __name__ == "__main__":
    main()
