"""Exact arithmetic on formulas, over SymPy's sparse polynomial rings."""
