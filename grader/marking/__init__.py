"""Marks and feedback, as pure functions of a release, answers and a policy. No SymPy, no files.

Start at `marks.py` for one problem, and at `totals.py` for one student.
"""
