"""Shear and moment diagrams and deflected shapes, with every critical ordinate labelled.

Start at `assembly.py`.
"""

from grader.publishing.diagrams.assembly import diagrams_of

__all__ = ["diagrams_of"]
