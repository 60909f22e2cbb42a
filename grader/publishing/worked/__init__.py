"""Worked solutions, in the steps that a textbook shows. Start at `outline.py`."""

from grader.publishing.worked.hint_lines import DisplacementHelp, displacement_help
from grader.publishing.worked.outline import worked_solution
from grader.publishing.worked.reference import reference_sheet

__all__ = ["DisplacementHelp", "displacement_help", "reference_sheet", "worked_solution"]
