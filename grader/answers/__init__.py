"""The kinds of answer, each of which reads, judges, displays and stores itself. No SymPy.

Start at `base.py` for the interface, and at `kinds.py` for the list of kinds.
"""
