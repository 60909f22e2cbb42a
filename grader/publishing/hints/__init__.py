"""Hints for the steps. `derived.py` writes them, and `giveaways.py` finds what each reveals."""
