"""The tables of a course, and the author of each decision."""

import sqlalchemy as sa
from alembic import op

revision = "4"
down_revision = "3"


def _create(name: str, keys: str, texts: str, data: str = "") -> None:
    """Each argument lists the names of columns."""
    key_columns = (
        sa.Column(
            key,
            sa.Integer() if key == "number" else sa.Text(),
            primary_key=True,
            autoincrement=False,
        )
        for key in ("release", *keys.split())
    )
    op.create_table(
        name,
        *key_columns,
        *(sa.Column(column, sa.Text, nullable=False) for column in texts.split()),
        *(sa.Column(column, sa.JSON, nullable=False) for column in data.split()),
    )


def upgrade() -> None:
    op.add_column("decisions", sa.Column("author", sa.Text, nullable=False, server_default=""))
    texts = "asked text answer override reply author replied"
    _create("queries", "student problem part number", texts)
    _create("totals", "student", "stamp", "content")
    _create("changes", "number", "made author assignment summary")
    _create("staff", "username", "name role password stamp")
    _create("sign_outs", "session", "until")
    _create("jobs", "number", "kind assignment author made state progress", "arguments notes")
    for name in ("keys", "platforms", "contexts", "columns", "people", "deliveries", "outages"):
        _create(f"lti_{name}", "id", "content")
    _create("lti_ties", "student", "person")
    op.create_index("lti_ties_person", "lti_ties", ["release", "person"], unique=True)
    _create("lti_used", "code", "until")
