"""Jupyter notebooks, read as documents and never run. Start at `filled_notebook`."""
