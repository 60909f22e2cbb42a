"""Where the web page keeps its state: SQLite or PostgreSQL."""
