"""Diagrams that students draw, each one line of text. Start at `diagram_key.py`."""
