"""Past each limit of docs/limits.md, the real command refuses within a cap on memory and time.

The cap on time is of the processor, and many times what a refusal needs. The web page's limits
are tried in tests/web/.
"""

import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
import yaml

from tests.classroom import Classroom

pytest.importorskip("resource")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    folder, pipe = tmp_path_factory.mktemp("output"), subprocess.PIPE
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}

    def run(*arguments):
        print(json.dumps([folder, *arguments], default=str), file=parent.stdin, flush=True)
        status = int(parent.stdout.readline())
        said = ((folder / name).read_text("utf-8") for name in ("stdout", "stderr"))
        return subprocess.CompletedProcess(arguments, status, *said)

    command = [sys.executable, "-m", "tests.capped"]
    with subprocess.Popen(
        command, stdin=pipe, stdout=pipe, text=True, env=environment, cwd=ROOT
    ) as parent:
        yield run


def zipped(entries):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in entries:
            archive.writestr(name, content)
    return data.getvalue()


def workbook(cell="A2", padding=0):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active[cell] = "id", "s1"
    book.save(data)
    with zipfile.ZipFile(data) as parts:
        entries = [(name, parts.read(name)) for name in parts.namelist()]
    return zipped([*entries, ("xl/media/blank.bin", bytes(padding))])


def beam(points=2, loads=1, size="P", ei="E*I"):
    names = [f"P{n}" for n in range(points)]
    structure = {
        "points": {name: f"{n}*L" for n, name in enumerate(names)},
        "beams": [{"through": names, "EI": ei}],
        "supports": {"P0": "fixed"},
        "loads": [{"type": "force", "at": "P1", "down": size} for _ in range(loads)],
    }
    return json.dumps({"structure": structure})


def all_different(spans):
    """A continuous beam with a symbol for each length and each stiffness."""
    names = [f"P{n}" for n in range(spans + 1)]
    lengths = [f"L{n}" for n in range(spans)]
    structure = {
        "points": {name: "+".join(lengths[:n]) or 0 for n, name in enumerate(names)},
        "beams": [{"through": names, "EI": [f"B{n}" for n in range(spans)]}],
        "supports": dict.fromkeys(names, "roller"),
        "loads": [{"type": "distributed", "from": "P0", "to": names[-1], "down": "q"}],
    }
    return json.dumps({"structure": structure})


def problem(**changes):
    bank = ROOT / "problems" / "propped-cantilever" / "propped-uniform.yaml"
    content = yaml.safe_load(bank.read_text("utf-8"))
    for key, value in changes.items():
        content[key] = content[key] | value if isinstance(value, dict) else value
    return yaml.safe_dump(content, sort_keys=False)


def aliases():
    levels = (f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12))
    return "\n".join(["a0: &a0 [x]", *levels])


FILES = {
    "table bytes": ("roster", lambda: b"id\n" + b"s" * 50_000_000, "50,000,000 bytes"),
    "table rows": ("roster", lambda: b"id\n" + b"s1\n" * 1_100_000, "1,048,576 rows"),
    "table columns": ("roster", lambda: b"id" + b",x" * 20_000 + b"\ns1\n", "16,384 columns"),
    "one vast row": ("roster", lambda: b"id\ns1" + b",xy" * 16_000_000, "16,384 columns"),
    "table cells": ("roster", lambda: (b"id" + b",x" * 99 + b"\n") * 110_000, "10,000,000 cells"),
    "stray cell": ("roster", lambda: workbook("XFD1048576"), "10,000,000 cells"),
    "workbook": ("roster", lambda: workbook(padding=201_000_000), "200,000,000 bytes"),
    "YAML bytes": ("solve", lambda: "#" * 1_000_001, "1,000,000 bytes"),
    "YAML values": ("solve", lambda: f"a: [{'1,' * 490_000}]", "50,000 values"),
    "YAML aliases": ("solve", aliases, "50,000 values"),
    "YAML depth": ("solve", lambda: "a: " + "[" * 400_000 + "]" * 400_000, "30 levels"),
    "points": ("solve", lambda: beam(points=201), "200 points"),
    "loads": ("solve", lambda: beam(loads=401), "400 loads"),
    "formula length": ("solve", lambda: beam(size="P+" * 10_000 + "P"), "20,000 characters"),
    "formula depth": ("solve", lambda: beam(size="(" * 99 + "P" + ")" * 99), "40 deep"),
    "formula exponent": ("solve", lambda: beam(size="P^41"), "no larger than 40"),
    "formula terms": ("solve", lambda: beam(size="(a+b+c+d+e+f+g+h)^40"), "too large"),
    "tower of powers": ("solve", lambda: beam(size="((((9^40)^40)^40)^40)^40"), "too large"),
    "11 unlike spans": ("solve", lambda: all_different(11), "too long"),
    "40 unlike spans": ("solve", lambda: all_different(40), "too long"),
    "parts": (
        "show",
        lambda: problem(parts={f"R_{n}": {"quantity": "B.Fy"} for n in range(31)}),
        "1 to 30 parts",
    ),
    "range": (
        "show",
        lambda: problem(parameters={"L": {"si": "1 to 9 m by 0.0000001", "us": "9 ft"}}),
        "100,000 values",
    ),
    "statement": (
        "show",
        lambda: problem(statement="{{ 'a' * 10**10 }}"),
        "statement",
    ),
    "statement loop": (
        "show",
        lambda: problem(statement="{% for a in range(99999) %}" * 2 + "{% endfor %}" * 2),
        "statement",
    ),
}


@pytest.mark.parametrize("case", FILES)
def test_a_file_past_a_limit_is_refused(capped, tmp_path, case):
    command, make, said = FILES[case]
    path, content = tmp_path / "input.yaml", make()
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    done = capped(command, path)
    path.unlink()
    assert (done.returncode, said in done.stderr) == (2, True), done.stderr[-600:]
    assert len(done.stderr) < 600


def test_too_many_problems(capped, room):
    room.set([{"id": "propped-uniform", "name": f"p{n}"} for n in range(101)]).enrol(1)
    done = capped("generate", room.assignment, "--roster", room.roster, "--out", room.release)
    assert (done.returncode, "1 to 100 problems" in done.stderr) == (2, True)


def test_answers_past_a_limit_are_invalid(capped, tmp_path):
    answers = {
        "q+" * 1000 + "q": "2,000 characters",
        "(" * 33 + "q" + ")" * 33: "32",
        "q^101": "100",
        "9^9^9^9": "",
        "1" * 101 + "q": "100 digits",
        "1e999999999 q": "",
        "((q^99)^99)^99": "",
        "=".join(["2q"] * 10): "8 steps",
        "+".join(f"abs(q-{n}L)" for n in range(1, 23)): "",
        "+".join(["q/2qL L"] * 200): "brackets",
        "0.37(q+L+a+b+c+d)^60": "",
    }
    case = {"reference": "3*q*L/8", "symbols": list("qLabcd")}
    path = tmp_path / "cases.jsonl"
    path.write_text("\n".join(json.dumps(case | {"answer": answer}) for answer in answers))
    done = capped("check", "--batch", path)
    for line, (answer, said) in zip(done.stdout.splitlines(), answers.items(), strict=True):
        found = json.loads(line)
        assert (found["verdict"], said in found["message"]) == ("invalid", True), (answer, found)


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("limits")).set(["propped-uniform"]).enrol(2)
    room.generate(solutions="none")
    return room


def notebook(cells, source="", metadata=None):
    cell = {"cell_type": "code", "source": source, "outputs": [], "metadata": {"m": metadata}}
    content = {"cells": [cell] * cells, "nbformat": 4, "nbformat_minor": 4, "metadata": {}}
    return json.dumps(content, separators=(",", ":")).encode()


HAND_INS = {
    "form lines": (lambda: b"Student ID: s001\n[propped-uniform]\n" + b"R_B = 1\n" * 5001, "5,000"),
    "form length": (lambda: b"[propped-uniform]\nR_B = " + b"1" * 9_000_000, "1,000,000"),
    "file bytes": (lambda: bytes(50_000_001), "50,000,000 bytes"),
    "notebook bytes": (lambda: notebook(1, "x" * 31_000_000), "limit"),
    "notebook cells": (lambda: notebook(2001), "2,000"),
    "notebook lines": (lambda: notebook(1, "\n" * 5_000_000), "100,000"),
    "notebook values": (lambda: notebook(1, metadata=[[]] * 7_000_000), "2,000,000"),
    "zip entries": (lambda: zipped((f"{n}.txt", "") for n in range(50_001)), "50,000"),
    "zip ratio": (lambda: zipped([("a.txt", bytes(200_000_000))]), "limit"),
    "zip path": (lambda: zipped([("../a.txt", "R_B = 1")]), "leads out"),
}


@pytest.mark.parametrize("case", HAND_INS)
def test_a_hand_in_past_a_limit_costs_only_itself(capped, course, tmp_path, case):
    make, said = HAND_INS[case]
    (tmp_path / "vast").write_bytes(make())
    answer = next(row.answer for row in course.key() if row[::2] == ("s000", "R_B"))
    (tmp_path / "good.txt").write_text(f"Student ID: s000\n[propped-uniform]\nR_B = {answer}\n")
    hand_ins = (tmp_path / "vast", tmp_path / "good.txt")
    done = capped("grade", course.release, *hand_ins, "--out", tmp_path / "marks")
    (tmp_path / "vast").unlink()
    assert (done.returncode, said in done.stderr) == (0, True), done.stderr[-600:]
    assert f"s000,propped-uniform,R_B,{answer},correct" in (
        (tmp_path / "marks" / "details.csv").read_text()
    )
