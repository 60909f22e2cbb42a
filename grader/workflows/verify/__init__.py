"""The `verify` command: tries problems over many seeds. Start at `command.py`."""
