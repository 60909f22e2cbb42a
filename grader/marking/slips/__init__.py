"""Finds the single slip behind a wrong answer, by making each in the frozen terms.

Start at `finder.py`, which chooses among the slips that the other modules derive.
"""
