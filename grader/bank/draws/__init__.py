"""Draws a shape and plausible values for a problem. Start at `draw.py`."""
