"""The `grade` command: marks hand-ins and writes the results. Start at `command.py`."""
