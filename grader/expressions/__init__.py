"""Formulas and quantities: trees, units, evaluation and comparison. No SymPy.

Start at `tree.py`, then `equivalence.py`. `reading/` has the grammar of students' answers.
"""
