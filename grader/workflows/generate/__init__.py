"""The `generate` command: draws a release and writes its pages. Start at `command.py`."""
