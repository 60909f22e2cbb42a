"""`generate` and `grade` beside those of another checkout, for 300 students with default options.

Each step is the real command in a new process, and the two checkouts take turns. Each grades its
own release, with a simulated form from every student. Processor time includes the workers'.
Times are the medians of a few rounds, each into an empty folder.
"""

import argparse
import compileall
import os
import platform
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

ASSIGNMENT = """\
title: Against a checkout
secret: benchmark
problems:
  - propped-uniform
  - {id: fixed-offset-force, form: symbolic}
  - continuous-two-unequal
  - {id: tie-rod-cantilever, units: us}
  - {id: temperature-propped, form: symbolic}
  - shortening-uniform
"""
FIRST_RELEASE = "28e3814"
STEPS = {
    "generate": "generate ../assignment.yaml --roster ../roster.csv --out release",
    "grade": "grade release hand-ins --out marks",
}
# Each checkout's own script simulates the hand-ins, as it alone knows that checkout's modules.
SIMULATE = (
    "import runpy, sys; from pathlib import Path; "
    "runpy.run_path(sys.argv[1])['simulate'](Path('release'), Path('hand-ins'))"
)


def run(checkout, folder, *arguments):
    """Seconds by the clock, and of the processor."""

    def clocks():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.perf_counter(), usage.ru_utime + usage.ru_stime

    environment, before = os.environ | {"PYTHONPATH": str(checkout)}, clocks()
    command = [sys.executable, *arguments]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{checkout} failed: {done.stderr}")
    return [end - start for start, end in zip(before, clocks(), strict=True)]


def compare(root, checkouts, rounds):
    folders = [root / side for side in ("peer", "ours")]
    for checkout, folder in zip(checkouts, folders, strict=True):
        folder.mkdir()
        # As an install does, or one side might compile in every process.
        compileall.compile_dir(checkout / "grader", quiet=1)
    print(f"{'':10}{'clock: peer':>14}{'ours':>9}{'ratio':>7}", end="")
    print(f"{'processor: peer':>18}{'ours':>9}{'ratio':>7}  each round's ratio by the clock")
    for name, command in STEPS.items():
        times = [], []
        for checkout, folder in zip(checkouts, folders, strict=True):
            if name == "grade":
                run(checkout, folder, "-c", SIMULATE, checkout / "benchmarks" / "scale.py")
        for _ in range(rounds):
            for checkout, folder, own in zip(checkouts, folders, times, strict=True):
                shutil.rmtree(folder / command.split()[-1], ignore_errors=True)
                own.append(run(checkout, folder, "-m", "grader", *command.split()))
        medians = ([median(clock) for clock in zip(*own, strict=True)] for own in times)
        cells = (
            f"{peer:{width}.1f} s{ours:7.1f} s{peer / ours:7.1f}"
            for width, peer, ours in zip((12, 16), *medians, strict=True)
        )
        ratios = (f"  {peer[0] / ours[0]:.1f}" for peer, ours in zip(*times, strict=True))
        print(f"{name:10}", *cells, *ratios, sep="", flush=True)
    for pages in ("release/students", "release/instructor/solutions", "marks/feedback"):
        peer, ours = (
            {page.name: page.read_bytes() for page in (folder / pages).glob("*.html")}
            for folder in folders
        )
        same = sum(peer.get(name) == page for name, page in ours.items())
        print(
            f"{pages}: {len(peer)} and {len(ours)} pages, of which {same} are byte for byte alike"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", type=Path, nargs="?", help="by default, the first release")
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--assignment", type=Path, help="with a secret, and bank problems only")
    options = parser.parse_args()
    print(f"{os.cpu_count()} cores, {platform.platform()}, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        text = options.assignment.read_text("utf-8") if options.assignment else ASSIGNMENT
        (root / "assignment.yaml").write_text(text, "utf-8")
        rows = "".join(f"s{number:05},Student {number}\n" for number in range(options.students))
        (root / "roster.csv").write_text("id,name\n" + rows)
        own, peer = Path(__file__).resolve().parents[1], options.peer or root / "checkout"
        if not options.peer:
            subprocess.run(["git", "clone", "--quiet", "--no-checkout", own, peer], check=True)
            subprocess.run(["git", "-C", peer, "checkout", "--quiet", FIRST_RELEASE], check=True)
        compare(root, [peer.resolve(), own], options.rounds)


if __name__ == "__main__":
    main()
