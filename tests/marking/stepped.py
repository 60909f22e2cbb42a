"""Shared by the tests of steps: a variant with its working, and its marks."""

from fractions import Fraction
from functools import cache

import grader
from grader.bank.steps.variants import prescribed, with_steps
from grader.course.policy import PartPolicy, Policy, ProblemPolicy
from grader.marking.marks import Marker
from grader.marking.other_keys import OtherKeys

POLICY = Policy({"problem": ProblemPolicy(Fraction(10), PartPolicy())})


@cache
def stepped(problem, method="", **values):
    """In the problem's own symbols, or with these values."""
    variant = grader.show(problem, plain=True, values=values)
    return with_steps(prescribed(variant, method, ()) if method else variant)


def marks_of(variant, typed):
    marks = Marker(POLICY, OtherKeys({})).problem("problem", variant, typed)
    return {mark.part: mark for mark in marks}


def lost(variant, typed):
    """The parts that were answered and did not get their full mark."""
    marks = marks_of(variant, typed)
    return {part for part in typed if marks[part].score != marks[part].out_of}
