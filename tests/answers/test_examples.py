"""The reference table of answers, and the examples in the students' guide."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.answers.outcomes import judged

ROOT = Path(__file__).parents[2]
LINES = [
    line
    for name in ("answers.jsonl", "answers-tried.jsonl")
    for line in (ROOT / "tests" / "data" / name).read_text(encoding="utf-8").splitlines()
]


@pytest.mark.parametrize("line", LINES, ids=range(1, len(LINES) + 1))
def test_reference_table(line):
    case = json.loads(line)
    judgement = judged(case, case["answer"])
    allowed = ("incorrect", "invalid") if case["expect"] == "not correct" else (case["expect"],)
    assert judgement.verdict in allowed
    assert judgement.message if judgement.verdict == "invalid" else judgement.read_as


def guide_examples():
    """Each row of the guide's tables has a key, and answers under headings that give a verdict."""
    verdicts = {"Right": "correct", "Wrong": "incorrect", "Not read": "invalid"}
    headings = []
    for line in (ROOT / "docs" / "typing-answers.md").read_text(encoding="utf-8").splitlines():
        cells = [cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]]
        if cells and "`" not in line:
            headings = headings if "---" in line else cells
            continue
        row = dict(zip(headings, cells, strict=False))
        for heading in verdicts.keys() & row.keys() if "Key" in row else ():
            positive = re.search(r"(\w+) positive", row["Key"])
            case = {"reference": row["Key"].split("`")[1], "positive": positive and positive[1]}
            for answer in re.findall("`(.+?)`", row[heading]):
                yield case, answer.replace(r"\|", "|"), verdicts[heading]


def test_the_guide_is_true():
    examples = list(guide_examples())
    assert len(examples) > 60
    assert [example for example in examples if judged(*example[:2]).verdict != example[2]] == []


@pytest.mark.parametrize(
    ("reference", "answer", "read_as"),
    [
        ("5*q*L/8", "5/8qL", "(5/8)*q*L"),
        ("5/(8*q*L)", "5/8qL", "5/(8*q*L)"),
        ("q*L/(E*I)", "qL^4/8EI", "q*L^4/(8*E*I)"),
        ("q_0/EI", "q₀/(E·I)", "q_0/(E*I)"),
        ("-25.8 mm", "δ = 25,8mm ↓", "25.8 mm down"),
        ("7 kN*m", "3 + 4 kNm", "(3 + 4) kN*m"),
    ],
)
def test_read_as_shows_the_reading_used(reference, answer, read_as):
    assert judged({"reference": reference, "positive": "up"}, answer).read_as == read_as


@pytest.mark.parametrize(
    ("reference", "answer", "advice"),
    [
        ("q*L^2/8", "qL2/8", "L^2"),
        ("q_0*L/8", "qL/8", "q_0?"),
        ("q*L/8", "qL/(4+4", "'(' after 'qL/'"),
        ("q*L/8", "qL//8", "after 'qL/'"),
        ("q*L/8", "qLz/8", "'z' in 'qLz'"),
        ("5 kip", "5 kipp", "'kip'"),
    ],
)
def test_a_message_points_at_the_place_or_the_mend(reference, answer, advice):
    assert advice in judged({"reference": reference}, answer).message


def test_marking_loads_no_solver():
    program = (
        "import sys; from grader.answers import cases; import grader.marking.totals;"
        "key, t, _ = cases.read_case({'reference': 'sqrt(2)*L', 'answer': '2L sin(45 deg)'});"
        "print(key.judge(t).verdict, 'numpy' in sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=ROOT)
    assert run.stdout.split() == ["correct", "False"]
