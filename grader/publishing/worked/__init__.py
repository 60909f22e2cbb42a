"""Worked solutions, in the steps that a textbook shows."""

from grader.publishing.worked.solution import worked_solution

__all__ = ["worked_solution"]
