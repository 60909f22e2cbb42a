"""The records of a course and their storage. Start at `release.py` and `variant.py`."""
