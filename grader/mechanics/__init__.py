"""The structure model, the exact solver and the methods of solution.

Start at `model` and `loads`, then `solver`. `results` gives any quantity of a solution.
"""
