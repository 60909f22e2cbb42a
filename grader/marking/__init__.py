"""Release and hand-ins in, marks out. No SymPy, no files."""
