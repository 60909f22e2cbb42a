"""The first tables."""

import sqlalchemy as sa
from alembic import op

revision = "1"
down_revision = None


def _text(name: str, *, key: bool = False) -> sa.Column[str]:
    return sa.Column(name, sa.Text, nullable=False, primary_key=key)


def upgrade() -> None:
    op.create_table("keys", _text("release", key=True), _text("secret"))
    op.create_table(
        "links",
        _text("release", key=True),
        _text("student", key=True),
        sa.Column("generation", sa.Integer, primary_key=True, autoincrement=False),
    )
    op.create_table(
        "submissions",
        _text("release", key=True),
        _text("student", key=True),
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        _text("problem"),
        sa.Column("answers", sa.JSON, nullable=False),
        sa.Column("counted", sa.JSON, nullable=False),
        _text("submitted"),
        _text("receipt"),
    )
    op.create_table(
        "drafts",
        _text("release", key=True),
        _text("student", key=True),
        _text("problem", key=True),
        sa.Column("answers", sa.JSON, nullable=False),
    )
    op.create_table(
        "decisions",
        _text("release", key=True),
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        _text("subject"),
        sa.Column("content", sa.JSON, nullable=False),
        _text("made"),
    )
    _forbid_changes("submissions")


def _forbid_changes(table: str) -> None:
    refusal = f"'{table} can only be added to'"
    if op.get_bind().dialect.name == "sqlite":
        for change in ("UPDATE", "DELETE"):
            op.execute(
                f"CREATE TRIGGER {table}_no_{change.lower()} BEFORE {change} ON {table} "
                f"BEGIN SELECT RAISE(ABORT, {refusal}); END"
            )
        return
    op.execute(
        f"CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS "
        f"$$ BEGIN RAISE EXCEPTION {refusal}; END $$"
    )
    op.execute(
        f"CREATE TRIGGER {table}_append_only BEFORE UPDATE OR DELETE ON {table} "
        "FOR EACH ROW EXECUTE FUNCTION refuse_change()"
    )
