"""The tables as they are after the last migration. Every row belongs to one release or course.

Submissions, help and seen keys have their `revision_id` in the column `release`. Drafts have
that of the last fresh variant, so that they outlast a correction.
"""

from sqlalchemy import JSON, Column, Index, Integer, MetaData, Table, Text

METADATA = MetaData()


def _table(
    name: str, keys: tuple[str, ...], texts: tuple[str, ...], data: tuple[str, ...] = ()
) -> Table:
    types = {"number": Integer, "generation": Integer}
    key_columns = (
        Column(key, types.get(key, Text), primary_key=True, autoincrement=False)
        for key in ("release", *keys)
    )
    return Table(
        name,
        METADATA,
        *key_columns,
        *(Column(text, Text, nullable=False) for text in texts),
        *(Column(column, JSON, nullable=False) for column in data),
    )


KEYS = _table("keys", (), ("secret",))
"""The secret that signs links and sessions."""
LINKS = _table("links", ("student", "generation"), ())
"""A row for each time that a student's link was replaced."""
SUBMISSIONS = _table(
    "submissions",
    ("student", "number"),
    ("problem", "submitted", "receipt"),
    ("answers", "counted"),
)
"""Numbered for each student, so that of two made from the same history only one can go in."""
DRAFTS = _table("drafts", ("student", "problem"), (), ("answers",))
KEYS_SEEN = _table("keys_seen", ("student", "problem"), ("seen",))
"""The time at which the page first showed a problem's key."""
HELP = _table(
    "help", ("student", "problem", "kind", "step", "choice"), ("taken", "cost"), ("shows",)
)
"""Steps that were opened, and hints that were taken."""
DECISIONS = _table("decisions", ("number",), ("subject", "made", "author"), ("content",))
"""Overrides made on the web. For each subject the last counts, and an empty one withdraws."""
QUERIES = _table(
    "queries",
    ("student", "problem", "part", "number"),
    ("asked", "text", "answer", "override", "reply", "author", "replied"),
)
"""Students' queries about their marks. `replied` is empty until there is a reply."""
TOTALS = _table("totals", ("student",), ("stamp",), ("content",))
"""Each student's mark as last worked out. `stamp` is a digest of all that it depends on."""

# In these, `release` is a course's id. A release that is served alone has its own changes.
CHANGES = _table("changes", ("number",), ("made", "author", "assignment", "summary"))
"""What the staff have done."""
STAFF = _table("staff", ("username",), ("name", "role", "password", "stamp"))
"""`password` is a hash. A session is signed with `stamp`, so a new stamp ends all sessions."""
SIGN_OUTS = _table("sign_outs", ("session",), ("until",))
JOBS = _table(
    "jobs",
    ("number",),
    ("kind", "assignment", "author", "made", "state", "progress"),
    ("arguments", "notes"),
)
"""Work that is too slow for a request."""

# A course's LTI. `content` is JSON as text, so that a change can depend on what it replaces.
LTI_KEYS = _table("lti_keys", ("id",), ("content",))
LTI_PLATFORMS = _table("lti_platforms", ("id",), ("content",))
LTI_CONTEXTS = _table("lti_contexts", ("id",), ("content",))
LTI_COLUMNS = _table("lti_columns", ("id",), ("content",))
LTI_PEOPLE = _table("lti_people", ("id",), ("content",))
LTI_DELIVERIES = _table("lti_deliveries", ("id",), ("content",))
"""What each column of an LMS was last sent for each person, and how sending has fared since."""
LTI_OUTAGES = _table("lti_outages", ("id",), ("content",))
LTI_TIES = _table("lti_ties", ("student",), ("person",))
Index("lti_ties_person", LTI_TIES.c.release, LTI_TIES.c.person, unique=True)
LTI_USED = _table("lti_used", ("code",), ("until",))
