"""Makes the options of multiple-choice parts. Start at `choices.py`."""
