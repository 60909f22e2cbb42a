"""The steps of each method of solution, as exact equations without wording.

Start at `worked_structure`.
"""
