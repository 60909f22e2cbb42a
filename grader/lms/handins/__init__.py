"""Reads hand-ins: forms, notebooks, tables of answers, and what an LMS makes of them."""

from grader.lms.collecting import Collected, Expected, Receipt
from grader.lms.handins.reading import read_hand_ins

__all__ = ["Collected", "Expected", "Receipt", "read_hand_ins"]
