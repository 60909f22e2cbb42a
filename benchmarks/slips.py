"""How often a wrong solution is told its cause, and how often a random value is told any.

The wrong solutions are those of tests/data/slips, for problems outside the bank.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.marking.wrong_solutions import (
    GROUPS,
    RIGHT,
    WRONG,
    guesses,
    outcomes,
    problems,
    variant_of,
)

GUESSES_A_PART = 100


def share_with_a_cause(group, figures):
    variants = (variant_of(group, name) for name in problems(group))
    marks = [mark for variant in variants for mark in guesses(variant, GUESSES_A_PART, figures)]
    return sum(bool(mark.diagnosis) for mark in marks) / len(marks)


def main():
    print("set     solutions  right cause  wrong cause  random, 3 figures  4 figures")
    for group in GROUPS:
        found = outcomes(group)
        right, wrong = (found[outcome] / found.total() for outcome in (RIGHT, WRONG))
        three, four = (share_with_a_cause(group, figures) for figures in (3, 4))
        print(f"{group:7} {found.total():9} {right:12.1%} {wrong:12.1%} {three:18.1%} {four:10.1%}")


if __name__ == "__main__":
    main()
