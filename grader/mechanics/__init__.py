"""The structure model, the exact solver, and what follows from a solution."""
