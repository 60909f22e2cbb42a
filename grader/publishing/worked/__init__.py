"""Worked solutions, in the steps that a textbook shows."""

from grader.publishing.worked.reference import reference_sheet
from grader.publishing.worked.solution import worked_solution

__all__ = ["reference_sheet", "worked_solution"]
