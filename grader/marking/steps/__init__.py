"""The marking of the working, from a frozen solution and in floats. Start at `methods.py`."""
