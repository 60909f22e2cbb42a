"""All that a course knows of its LMSs. Times are in seconds since 1970."""

import msgspec
from flask import current_app

from grader.course.student import Student
from grader.database import schema
from grader.database.lti import Records, Ties, UsedCodes
from grader.lms.lti.launches import PlatformKeys
from grader.lms.lti.platforms import Platform
from grader.lms.lti.registration import Tool
from grader.lms.lti.tool_key import new_key
from grader.web.course.site import CourseSite
from grader.web.places import public


class Context(msgspec.Struct, frozen=True, omit_defaults=True):
    """A course of the LMS. It opens nothing until an instructor has connected it."""

    platform: str
    lms_id: str
    title: str
    asker: str
    """The teacher who first came from it."""
    code: str
    """Shown to them, so that an instructor can tell their course from one of the same title."""
    is_connected: bool = False
    members_url: str = ""
    line_items_url: str = ""
    next_reading: float = 0
    last_reading: float = 0
    """When its whole class list was last read."""
    fault: str = ""


class Column(msgspec.Struct, frozen=True, omit_defaults=True):
    """Of the LMS's gradebook."""

    context: str
    address: str
    title: str
    named: str
    """The id of the release that the LMS's activity names."""
    release: str
    """The one whose marks it gets. An instructor can choose another, or none."""
    chooser: str = ""
    round: int = 0
    """Raised to have every mark sent again."""
    listed: str = ""
    """The release that the LMS's list of columns last gave for it."""


class Person(msgspec.Struct, frozen=True, omit_defaults=True):
    """A user of the LMS."""

    subject: str
    record: Student
    attends: tuple[str, ...] = ()
    """The contexts in which they are a student."""
    has_left: tuple[str, ...] = ()
    """Those whose lists have stopped naming them."""
    teaches: tuple[str, ...] = ()
    has_had_account: bool = False
    """If so, and the account is gone, they have been shut out."""
    is_junior: bool = False
    """Whether the LMS has shown them to be less than an instructor."""
    doubt: str = ""
    """Why they have not been tied to a student."""
    is_held: bool = False
    """Whether only an instructor may tie them."""
    is_ignored: bool = False
    is_only_listed: bool = False
    """Whether names and roles enrolled them, and they have never launched as a student."""

    @property
    def gets_marks_in(self) -> tuple[str, ...]:
        """Only dropping a student stops their marks, unless they have moved to another context."""
        return self.attends or self.has_left

    @property
    def shown(self) -> str:
        keys = (self.record.id, self.record.username, self.record.email)
        name = self.record.name or f"LMS user {self.subject}"
        return f"{name} ({', '.join(filter(None, keys))})" if any(keys) else name


class Delivery(msgspec.Struct, frozen=True, omit_defaults=True):
    """Of one person's mark to one column."""

    sent: str = ""
    """The last mark that the LMS accepted."""
    is_unsure: bool = False
    """Whether a later one has left, and may or may not have arrived."""
    round: int = 0
    stamp: float = 0
    """The time on the last message."""
    holder: str = ""
    """Names the attempt that has the lease."""
    leased_until: float = 0
    failures: int = 0
    next_try: float = 0
    error: str = ""

    def is_done(self, mark: str, column: Column) -> bool:
        is_clear = not (self.is_unsure or self.error)
        return is_clear and self.sent == mark and self.round == column.round

    def due(self, column: Column) -> float:
        return max(self.leased_until, self.next_try if self.round == column.round else 0)


class Outage(msgspec.Struct, frozen=True):
    """Of a whole platform."""

    failures: int
    next_try: float
    error: str


class Lti:
    def __init__(self, course: CourseSite) -> None:
        self.course, store = course, course.store
        self.platforms = Records(store, schema.LTI_PLATFORMS, Platform)
        self.contexts = Records(store, schema.LTI_CONTEXTS, Context)
        self.columns = Records(store, schema.LTI_COLUMNS, Column)
        self.people = Records(store, schema.LTI_PEOPLE, Person)
        self.deliveries = Records(store, schema.LTI_DELIVERIES, Delivery)
        """By the column's id and then the person's, joined."""
        self.outages = Records(store, schema.LTI_OUTAGES, Outage)
        self.ties, self.used = Ties(store), UsedCodes(store)
        self._own_keys = Records(store, schema.LTI_KEYS, str)
        self._their_keys: dict[Platform, PlatformKeys] = {}

    def private_key(self) -> str:
        return str(self._own_keys.change("signing", lambda key: key or new_key()))

    def keys_of(self, platform: Platform) -> PlatformKeys:
        return self._their_keys.setdefault(platform, PlatformKeys(platform))

    def connected(self) -> dict[str, Context]:
        return {id_: found for id_, found in self.contexts.all().items() if found.is_connected}

    def connected_columns(self) -> dict[str, Column]:
        contexts = self.connected()
        return {id_: c for id_, c in self.columns.all().items() if c.context in contexts}

    def assignment_names(self) -> dict[str, str]:
        """By the release's id, which a link holds because it outlasts a change of name."""
        return {site.store.release: name for name, site in self.course.sites().items()}


def lti() -> Lti:
    found: Lti = current_app.extensions["lti"]
    return found


def this_tool() -> Tool:
    addresses = (public(f"/lti/{name}") for name in ("login", "launch", "jwks"))
    return Tool(f"beamgrader: {lti().course.title}", *addresses)
