"""A new SQLite file gets the tables that the migrations made in the first one.

They still run in full for PostgreSQL, for older files, and in each process that a test starts.
"""

from grader.database.connection import _upgrade

_statements = []


def upgrade(connection, place):
    def schema():
        query = "SELECT sql FROM sqlite_master WHERE sql IS NOT NULL ORDER BY rowid"
        return connection.exec_driver_sql(query).scalars().all()

    if connection.dialect.name != "sqlite" or schema():
        _upgrade(connection, place)
    elif _statements:
        for statement in _statements:
            connection.exec_driver_sql(statement)
    else:
        _upgrade(connection, place)
        revision = connection.exec_driver_sql("SELECT * FROM alembic_version").scalar()
        _statements.extend([*schema(), f"INSERT INTO alembic_version VALUES ('{revision}')"])
