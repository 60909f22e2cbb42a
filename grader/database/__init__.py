"""The web page's state, in SQLite or PostgreSQL. Start at `store.py`."""
