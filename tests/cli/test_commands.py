"""The commands as scripts and people use them."""

import json
import re
import subprocess
import sys

import pytest
import yaml

import grader
from grader.cli import main, parser
from tests.classroom import CORE, read_csv
from tests.structures import DATA, TEXTBOOK, TRAPS, in_si

COMMANDS = re.findall(r"(?m)^    ([a-z]+)\b", parser().format_help())


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        assert main([str(argument) for argument in arguments]) == status
        return capsys.readouterr()

    return run


def saved(tmp_path, data):
    (tmp_path / "beam.yaml").write_text(yaml.safe_dump(data), "utf-8")
    return "beam.yaml"


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert f"example:\n  beamgrader {command} " in capsys.readouterr().out


def test_from_init_to_marks(run, tmp_path):
    run("init")
    assert json.loads(run("roster", "roster.csv", "--json").out)[0] == {
        "id": "0001",
        "name": "Student One",
        "email": "one@example.edu",
    }
    assert "my-overhang" in run("list").out
    assert "R_B = " in run("show", "my-overhang", "--seed", "1").out
    run("generate", "assignment.yaml", "--roster", "roster.csv", "--out", "release")
    (tmp_path / "key.csv").write_text(run("key", "release").out, "utf-8")
    assert (
        "Marked 3 of 3 students; their mean is 100%"
        in run("grade", "release", "key.csv", "--out", "m").out
    )
    assert read_csv(tmp_path / "m" / "grades.csv")[0]["score"] == "45"
    assert "would be overwritten" in run("init", status=2).err


def test_demo_labels_its_hand_ins_and_names_real_files(run, tmp_path):
    printed = run("demo").out
    assert "simulated" in printed
    assert all((tmp_path / path).is_file() for path in re.findall(r"beamgrader-demo\S+", printed))
    details = read_csv(tmp_path / "beamgrader-demo" / "marks" / "details.csv")
    assert {row["problem"] for row in details} == set(CORE)
    assert {row["verdict"] for row in details} == {"correct", "incorrect", "invalid"}
    assert "compatibility_1" in {row["part"] for row in details}
    drawn = [row for row in details if row["part"] == "M_diagram" and ";" in row["answer"]]
    assert any(0 < float(row["score"]) < float(row["out_of"]) for row in drawn)
    for form in (tmp_path / "beamgrader-demo" / "simulated-hand-ins").iterdir():
        assert form.read_text("utf-8").startswith("# SIMULATED")
    assert "not an empty folder" in run("demo", ".", status=2).err


def test_solve_as_json(run, tmp_path):
    data = json.loads(run("solve", saved(tmp_path, TEXTBOOK["tie-rod-cantilever"]), "--json").out)
    assert data["results"]["rod.N"] == "3*q*A*L^4/(8*(3*I*H + A*L^3))"
    assert data["numbers"]["rod.N"] == pytest.approx(in_si("398 lb"), rel=2e-3)
    plain = json.loads(run("solve", saved(tmp_path, TEXTBOOK["propped-uniform"]), "--json").out)
    assert "numbers" not in plain


def test_solve_prints_the_extremes(run, tmp_path):
    printed = run("solve", saved(tmp_path, TEXTBOOK["propped-uniform"])).out
    for key, formula in (("M.max", "9*q*L^2/128"), ("M.max.x", "5*L/8"), ("inflection.1", "L/4")):
        assert re.search(rf"(?m)^{key} += {re.escape(formula)}$", printed)


def test_solve_gives_a_number_where_an_extreme_has_no_formula(run, tmp_path):
    # By the textbook's sqrt((L^2 - b^2)/3), which does not hold for every a.
    entry = TEXTBOOK["simple-offset-force"] | {"values": {"L": 7, "a": 6, "P": 1, "E": 1, "I": 1}}
    data = json.loads(run("solve", saved(tmp_path, entry), "--json", "--find", "v.largest.x").out)
    assert data["numbers"]["v.largest.x"] == pytest.approx(4)


@pytest.mark.parametrize("name", CORE)
def test_show_gives_what_solve_reads(run, tmp_path, name):
    shown = json.loads(run("show", name, "--seed", "2", "--json").out)
    wanted = [word for part in shown["parts"] for word in ("--find", part["quantity"].lstrip("-"))]
    numbers = json.loads(run("solve", saved(tmp_path, shown), "--json", *wanted).out)["numbers"]
    for part in shown["parts"]:
        sign = -1 if part["quantity"].startswith("-") else 1
        assert in_si(part["answer"]) == pytest.approx(sign * numbers[part["quantity"].lstrip("-")])


def test_check_batch_gives_every_reference_verdict(run):
    cases = map(json.loads, (DATA / "answers.jsonl").read_text("utf-8").splitlines())
    lines = map(json.loads, run("check", "--batch", DATA / "answers.jsonl").out.splitlines())
    assert [line["verdict"] for line in lines] == [case["expect"] for case in cases]


def test_check_keeps_in_step_past_a_faulty_case(run, tmp_path):
    (tmp_path / "cases").write_text(
        '{"answer": "1"}\nnot json\n{"reference": "2 m", "answer": "2m"}\n'
    )
    printed = run("check", "--batch", "cases", status=2)
    assert [json.loads(splitline)["verdict"] for splitline in printed.out.splitlines()] == [
        "invalid",
        "invalid",
        "correct",
    ]
    assert "cases, line 2" in printed.err


def test_check_one_answer(run):
    flags = (
        "--reference",
        "-P*b",
        "--define",
        "b=L-a",
        "--symbols",
        "P,L,a,b",
        "--answer",
        "-P(L-a)",
    )
    assert run("check", *flags).out == "correct\nread as -P*(L - a)\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("solve", "absent.yaml"), "absent.yaml: there is no such file"),
        (("solve", "beam.yaml"), "D-E can swing freely"),
        (("show", "proped-uniform"), "Did you mean 'propped-uniform'"),
        (("key", "."), "this is not a release"),
        (("serve", "statics"), "to start a new course, make the folder first"),
        (("roster", "absent.csv"), "no such file"),
        (("list", "--problems", "absent"), "no such folder"),
        (("init", "beam.yaml"), "cannot share this name"),
        (("check",), "give --reference and --answer"),
    ],
)
def test_a_users_mistake_gives_status_2_and_a_message(run, tmp_path, arguments, message):
    saved(tmp_path, TRAPS["mechanism-that-counts-as-stable"])
    printed = run(*arguments, status=2)
    assert message in printed.err
    assert printed.out == ""


@pytest.mark.parametrize("arguments", [["--help"], ["check", "--reference", "q", "--answer", "q"]])
def test_quick_commands_load_no_solver(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "grader", *arguments]
    ran = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "sympy" not in ran.stderr and "numpy" not in ran.stderr


def test_every_exported_name_exists():
    assert [getattr(grader, name).__name__ for name in grader.__all__] == grader.__all__
