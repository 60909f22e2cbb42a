"""Tables of answers, grouped by key and by the outcome that they should get."""

import pytest

from grader.answers.cases import read_case


def judged(case, answer):
    key, _, rules = read_case({**case, "answer": ""})
    return key.judge(answer, rules)


def outcome(case, answer):
    """The verdict, or for an invalid answer its code."""
    judgement = judged(case, answer)
    return judgement.code if judgement.verdict == "invalid" else judgement.verdict


def rows(groups):
    return [
        pytest.param(group["case"], answer, expected, id=f"{number}-{answer[:60]!a}")
        for number, group in enumerate(groups)
        for expected, answers in group.items()
        if expected != "case"
        for answer in answers
    ]
