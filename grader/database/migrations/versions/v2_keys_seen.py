"""The table of the keys that students have been shown."""

import sqlalchemy as sa
from alembic import op

revision = "2"
down_revision = "1"


def upgrade() -> None:
    keys = (
        sa.Column(name, sa.Text, primary_key=True) for name in ("release", "student", "problem")
    )
    op.create_table("keys_seen", *keys, sa.Column("seen", sa.Text, nullable=False))
