"""Finds the problems to practise on in place of a graded one. Start at `related.py`."""
