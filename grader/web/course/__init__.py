"""The pages of a whole course. Start at `routes.py`, and at `site.py` for what they show."""
