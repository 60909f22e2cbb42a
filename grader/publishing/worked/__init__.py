"""Worked solutions, in the steps that a textbook shows. Start at `outline.py`."""

from grader.publishing.worked.outline import worked_solution
from grader.publishing.worked.reference import reference_sheet

__all__ = ["reference_sheet", "worked_solution"]
