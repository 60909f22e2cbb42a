"""Practice for the web page. Start at `practice_variants.py`."""
