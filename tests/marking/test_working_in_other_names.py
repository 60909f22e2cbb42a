"""A factor applies only to the part's own name. Before another name, it is working."""

import csv
import re

import pytest

import grader
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release

ASSIGNMENT = """
title: Chains
secret: chains-0123456789abcdef
steps: true
problems:
  - {id: tie-rod-cantilever, units: us}
  - {id: temperature-propped, form: symbolic, method: integration}
  - {id: frame-portal-sway, method: slope-deflection}
  - {id: spring-propped, form: symbolic, method: superposition}
"""
WORKING, UNCLEAR = "1", ""
# For each part, first links with the factor by which they multiply its value.
LINKS = {
    ("frame-portal-sway", "M_BA"): {
        WORKING: ["-M_BC", "−(M_BC)", "-M_AB", "-MBC", "M_AB/2", "-M_{BC}", "-(M_BC + M_BE)"],
        "-1": ["-M_BA", "-(M_BA)"],
        UNCLEAR: ["-M"],
    },
    ("frame-portal-sway", "H_D"): {
        WORKING: ["M_CD/4.2", "-M_CD/h", "-(M_CD + M_DC)/4.2", "-H_A - 54", "-V_A", "MCD/4.2"],
        "-1": ["-H_D", "-D_x"],
        UNCLEAR: ["-V_CD", "-R_D", "H_A + H_D"],
    },
    ("frame-portal-sway", "FEM_CB"): {
        WORKING: ["-FEM_BC", "-M_BC", "-(FEM)_BC"],
        "-1": ["-FEM_CB"],
    },
    ("tie-rod-cantilever", "R_A"): {
        WORKING: ["-T", "2T", "T/2", "-F_BC", "qL - T", "2R_B", "3/5 R_B"],
        "2": ["2R_A", "2A_y"],
        UNCLEAR: ["R/2"],
    },
    ("tie-rod-cantilever", "T"): {
        WORKING: ["-R_A", "R_A/2", "M_A/8"],
        "2": ["2*T"],
        UNCLEAR: ["2F_BC"],
    },
    ("tie-rod-cantilever", "delta_B"): {
        WORKING: ["δ_C/2", "-v_C", "TL/EA"],
        "-1": ["-δ_B"],
        UNCLEAR: ["-v_B"],
    },
    ("temperature-propped", "R_A"): {
        WORKING: ["-R_B", "−R_B", "-(R_B)", "M_A/(3L)", "M_A/3L", "-B_y", "-RB"],
        "-1": ["-R_A"],
        UNCLEAR: ["-V_A", "-V(0)"],
    },
    ("temperature-propped", "M_A"): {
        WORKING: ["3L R_B", "-3 R_A L", "3L*R_B", "R_B(3L)", "-M_B"],
        "1/L": ["M_A/L"],
        UNCLEAR: ["-M(0)"],
    },
    ("temperature-propped", "C_1"): {WORKING: ["7EI θ_B", "7EI v'(0)", "-EIθ_B"]},
    ("temperature-propped", "moment_1"): {"-1": ["-M(x)", "-M"], WORKING: ["-M_2"]},
    ("spring-propped", "delta_B"): {
        WORKING: ["R_B/k", "-R_B/k", "L θ_A"],
        "E*I": ["EI δ_B", "EI v_B", "EI v"],
        "L": ["L δ_B"],
        UNCLEAR: ["-v_B", "δ/2", "EI δ_B0"],
    },
    ("spring-propped", "delta_10"): {"E*I": ["EI δ_B", "EI delta_10"], UNCLEAR: ["-δ_B"]},
}
CHAINS = {
    part: [(link, factor) for factor, links in groups.items() for link in links]
    for part, groups in LINKS.items()
}
ROUNDS = range(max(map(len, CHAINS.values())))


def chain(link, factor, value, sign):
    if number := re.fullmatch(r"(-?[\d.]+) (\S+)", value):
        return f"{link} = {sign * float(factor or 1) * float(number[1]):.6g} {number[2]}"
    return f"{link} = ({sign})*({factor or 1})*({value})"


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    """A student for each round of chains, who is right or has the wrong sign."""
    root = tmp_path_factory.mktemp("chains")
    students = {f"s{n}x{sign + 1}": (n, sign) for n in ROUNDS for sign in (1, -1)}
    (root / "a.yaml").write_text(ASSIGNMENT)
    (root / "r.csv").write_text("id,name\n" + "".join(f"{s},Student {s}\n" for s in students))
    grader.generate(
        root / "a.yaml", root / "r.csv", root / "rel", formats=["html"], solutions="none"
    )
    variants = load_release(ReleaseFolder(root / "rel")).variants
    typed, expected = {}, {}
    for student, (n, sign) in students.items():
        for problem, variant in variants[student].items():
            for part in variant.parts:
                place, text = (student, problem, part.id), part.key.text(6)
                for link, factor in CHAINS.get((problem, part.id), [])[n : n + 1]:
                    text = chain(link, factor, text, sign)
                    verdict = "correct" if sign > 0 or part.key.reference == "0" else "incorrect"
                    expected[place] = verdict if factor else "invalid"
                typed[place] = text
    return root, typed, expected


def filled_forms(root, typed):
    (folder := root / "forms").mkdir(exist_ok=True)
    for student in {place[0] for place in typed}:
        lines, problem = [], ""
        for line in (root / "rel" / "students" / f"{student}.txt").read_text("utf-8").splitlines():
            problem = line.strip("[]") if line.startswith("[") else problem
            lines.append(f"{line} {typed.get((student, problem, line.rstrip(' =')), '')}".strip())
        (folder / f"{student}.txt").write_text("\n".join(lines), "utf-8")
    return folder


def filled_table(root, typed):
    with (path := root / "answers.csv").open("w", encoding="utf-8", newline="") as file:
        rows = [(*place, text) for place, text in typed.items()]
        csv.writer(file).writerows([("student", "problem", "part", "answer"), *rows])
    return path


@pytest.mark.parametrize("fill", [filled_forms, filled_table])
def test_marks(release, fill):
    root, typed, expected = release
    grader.grade(root / "rel", fill(root, typed), out=root / fill.__name__, feedback=False)
    with (root / fill.__name__ / "details.csv").open(encoding="utf-8-sig") as file:
        found = {(r["student"], r["problem"], r["part"]): r for r in csv.DictReader(file)}
    faults = [
        (place[2], typed[place], found[place]["verdict"], found[place]["diagnosis"])
        for place, verdict in expected.items()
        if found[place]["verdict"] != verdict
        or (verdict == "invalid" and found[place]["diagnosis"] != "label")
    ]
    others = (row for place, row in found.items() if place not in expected)
    faults += [row for row in others if row["verdict"] != "correct"]
    assert faults == [], "\n".join(map(str, faults))


def test_a_preview_refuses_what_marking_does(release):
    root, typed, expected = release
    folder = filled_forms(root, typed)
    for student in (f"s{n}x2" for n in ROUNDS):
        answers = grader.preview(folder / f"{student}.txt").answers
        refused = {(student, a.problem, a.part) for a in answers if a.status == "invalid"}
        assert refused == {p for p, own in expected.items() if (p[0], own) == (student, "invalid")}


@pytest.mark.parametrize(
    ("answer", "reference", "part", "verdict"),
    [
        ("-M_BC = 38 kN m", "38 kN*m", "M_BA", "correct"),
        ("-M_BC = -38 kN m", "38 kN*m", "M_BA", "incorrect"),
        ("-M_BC = -38 kN m", "38 kN*m", "M_BC", "correct"),
        ("-M_BC = 38 kN m", "38 kN*m", None, "incorrect"),
        ("-M_BC = -38 kN m", "38 kN*m", None, "correct"),
        ("-EI y = -qx^4", "q*x^4/(E*I)", "v_x", "correct"),
        ("2 R_Ay = 10 kN", "5 kN", "R_A", "correct"),
        ("C_1/2 = qL^3/48", "q*L^3/24", "C_1", "correct"),
        ("-M_BC = 0", "0 kN*m", None, "correct"),
        ("M_BA = -M_BC = 38 kN m", "38 kN*m", None, "correct"),
        ("-M_BC = 30 kN m = 38 kN m", "38 kN*m", "M_BA", "invalid"),
        ("ΣM = 0, so -M_BC = 38 kN m", "38 kN*m", "M_BA", "correct"),
    ],
)
def test_check(answer, reference, part, verdict):
    assert grader.check(answer, reference, part_id=part).verdict == verdict
