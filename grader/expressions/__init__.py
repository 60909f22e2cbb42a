"""Formulas and quantities: read typed text into a tree, evaluate, compare. No SymPy."""
