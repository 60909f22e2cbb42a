"""Alembic migrations, which run when a database that lacks the latest is opened."""

LATEST = "4"
