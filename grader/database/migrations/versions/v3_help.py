"""The table of the steps that students have opened and the hints that they have taken."""

import sqlalchemy as sa
from alembic import op

revision = "3"
down_revision = "2"


def upgrade() -> None:
    keys = ("release", "student", "problem", "kind", "step", "choice")
    op.create_table(
        "help",
        *(sa.Column(name, sa.Text, primary_key=True) for name in keys),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("taken", "cost")),
        sa.Column("shows", sa.JSON, nullable=False),
    )
