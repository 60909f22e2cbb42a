"""The pages on which staff make and change assignments. Start at `edits.py`."""
