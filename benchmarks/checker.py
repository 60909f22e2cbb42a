"""Judging beside SymPy's `parse_expr` and `simplify`, on the same answers in one run.

    python benchmarks/checker.py

The answers are the distinct symbolic ones of tests/data/answers.jsonl that both can read. Each
side starts from the texts of the reference and the answer with its caches emptied, so the
preparation of every key is included and no verdict is reused. Times are of the processor.

A pass of SymPy is long enough for the machine's load to change. So it is cut into slices, a whole
pass of ours runs before each slice, and the ratio is of the mean times.
"""

import gc
import json
import random
import statistics
import sys
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import sympy
from sympy.core.cache import clear_cache
from sympy.parsing import sympy_parser

from grader.answers.cases import read_case
from grader.answers.number_key import NumberKey

ANSWERS = Path(__file__).parent.parent / "tests" / "data" / "answers.jsonl"
ROUNDS = 3
SLICES = 20
CLASS_ANSWERS = 240_000
TRANSFORMATIONS = (
    *sympy_parser.standard_transformations,
    sympy_parser.implicit_multiplication_application,
    sympy_parser.convert_xor,
)

Case = dict[str, Any]


def sympy_accepts(case: Case) -> bool:
    names = {name: sympy.Symbol(name, positive=True) for name in case["symbols"]}

    def read(text: str) -> Any:
        return sympy_parser.parse_expr(text, dict(names), TRANSFORMATIONS)

    defined = {names[name]: read(text) for name, text in case.get("define", {}).items()}
    difference = read(case["answer"]) - read(case["reference"])
    return bool(sympy.simplify(difference.subs(defined)) == 0)


def shared_cases() -> list[Case]:
    """Invalid answers are left out, since SymPy would run or hang on some of them."""
    lines = map(json.loads, ANSWERS.read_text(encoding="utf-8").splitlines())
    distinct = {(case["reference"], case["answer"]): case for case in lines if "symbols" in case}
    cases = []
    for case in distinct.values():
        if case["expect"] == "invalid" or "stalls" in case["kind"]:
            continue
        try:
            sympy_accepts(case)
        except Exception:  # The parser is Python's own, and raises errors of every kind.
            continue
        cases.append(case)
    return cases


def empty_our_caches() -> None:
    for name, module in list(sys.modules.items()):
        if name.startswith("grader."):
            for member in vars(module).values():
                if hasattr(member, "cache_info") and member.cache_info().maxsize:
                    member.cache_clear()


def timed(verdicts: Iterator[bool]) -> tuple[float, list[bool]]:
    gc.collect()
    start = time.process_time()
    accepted = list(verdicts)
    return time.process_time() - start, accepted


def compare_once(cases: list[Case]) -> float:
    ours = [read_case(case) for case in cases]
    our_times, their_time, their_verdicts = [], 0.0, []
    clear_cache()
    for number in range(SLICES):
        empty_our_caches()
        seconds, our_verdicts = timed(key.judge(*rest).verdict == "correct" for key, *rest in ours)
        our_times.append(seconds)
        some = cases[number * len(cases) // SLICES : (number + 1) * len(cases) // SLICES]
        seconds, verdicts = timed(map(sympy_accepts, some))
        their_time += seconds
        their_verdicts += verdicts
    our_time = statistics.mean(our_times)
    report("beamgrader", our_time, our_verdicts, cases)
    report("SymPy", their_time, their_verdicts, cases)
    return their_time / our_time


def report(name: str, seconds: float, accepted: list[bool], cases: list[Case]) -> None:
    expected = [case["expect"] == "correct" for case in cases]
    right = sum(found == wanted for found, wanted in zip(accepted, expected, strict=True))
    print(f"{name:<11}{1000 * seconds / len(cases):8.3f} ms an answer, {right} verdicts right")


def compare_with_sympy() -> None:
    cases = shared_cases()
    print(f"{len(cases)} distinct answers to {len({read_case(case)[0] for case in cases})} keys")
    ratios = [compare_once(cases) for _ in range(ROUNDS)]
    rounds = ", ".join(f"{ratio:.0f}" for ratio in ratios)
    print(f"{statistics.median(ratios):.0f} times faster (the median of {rounds})")


def judge_a_large_class() -> None:
    """Numeric answers, each to a key of its own, so that nothing is shared but the units."""
    chance = random.Random(1)
    spellings = [("kN", "kN"), ("kN*m", "kNm"), ("mm", "mm down"), ("lb*ft", "lb-ft")]
    cases = []
    for _ in range(CLASS_ANSWERS):
        value, (unit, typed) = chance.uniform(1, 999), chance.choice(spellings)
        cases.append((NumberKey(f"{value:.12g} {unit}", positive="down"), f"{value:.4g} {typed}"))
    empty_our_caches()
    seconds, accepted = timed(key.judge(typed).verdict == "correct" for key, typed in cases)
    print(f"{len(cases):,} numeric answers in {seconds:.1f} s, {sum(accepted):,} correct")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    compare_with_sympy()
    judge_a_large_class()
