"""Figures, worked solutions, HTML pages, notebooks and PDFs. Start at `pages.py`."""
