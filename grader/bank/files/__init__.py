"""Reads and checks problem files. Start at `problem.py` for the record, and `loader.py`."""
