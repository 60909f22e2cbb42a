"""Derives the keys, prompts, mistakes and follow-through of a draw. Start at `variants.py`."""
