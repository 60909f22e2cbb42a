"""The working as marked parts, derived from a variant's structure. Start at `variants.py`."""
