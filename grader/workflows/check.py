"""Judging single answers, without a release."""

from grader.answers.base import Judgement
from grader.answers.cases import read_case


def check(answer: str, reference: str, **case: object) -> Judgement:
    """Judge an answer against a formula, or a number with a unit.

    `case` may hold symbols, define, assume, interval, tolerance, unit, positive and the other
    keys of docs/marking.md.
    """
    key, text, rules = read_case({**case, "reference": reference, "answer": answer})
    return key.judge(text, rules)
