"""A course's staff, and the sessions that have been ended."""

from dataclasses import asdict, dataclass

from sqlalchemy import bindparam, func, select

from grader.course.deadlines import now
from grader.database.schema import LINKS, SIGN_OUTS, STAFF
from grader.database.store import Store, of_release

INSTRUCTOR, ASSISTANT = ROLES = ("instructor", "assistant")

_ACCOUNT = of_release(STAFF).where(STAFF.c.username == bindparam("username"))
_SESSION_STATE = select(
    of_release(LINKS, func.count())
    .where(LINKS.c.student == bindparam("student"))
    .scalar_subquery(),
    of_release(SIGN_OUTS, func.count())
    .where(SIGN_OUTS.c.session == bindparam("session"))
    .scalar_subquery(),
)


@dataclass(frozen=True)
class Account:
    username: str
    name: str
    """As the record of changes shows it."""
    role: str
    password: str = ""
    """A hash. One who comes from an LMS has none."""
    stamp: str = ""

    @property
    def is_instructor(self) -> bool:
        return self.role == INSTRUCTOR


class Accounts:
    def __init__(self, store: Store) -> None:
        self._store = store

    def all(self) -> list[Account]:
        rows = self._store.read(of_release(STAFF).order_by(STAFF.c.username))
        return [Account(*row[1:]) for row in rows]

    def find(self, username: str) -> Account | None:
        rows = self._store.read(_ACCOUNT, username=username)
        return Account(*rows[0][1:]) if rows else None

    def add(self, account: Account) -> bool:
        """False if the username is taken."""
        return self._store.add(STAFF, **asdict(account))

    def save(self, account: Account) -> None:
        self._store.write(self._store.upsert(STAFF), **asdict(account))

    def remove(self, username: str) -> None:
        own = self._store.owns(STAFF) & (STAFF.c.username == username)
        with self._store.writing() as connection:
            connection.execute(STAFF.delete().where(own))

    def session_state(self, session: str, student: str = "") -> tuple[int, bool]:
        """The generation of the student's link, and whether the session has been ended."""
        generation, ended = self._store.read(_SESSION_STATE, student=student, session=session)[0]
        return generation, bool(ended)

    def end_session(self, session: str, until: int) -> None:
        """The row is kept until the session would have run out."""
        self._store.add(SIGN_OUTS, session=session, until=f"{until:012}")
        past = SIGN_OUTS.c.until < f"{int(now().timestamp()):012}"
        with self._store.writing() as connection:
            connection.execute(SIGN_OUTS.delete().where(self._store.owns(SIGN_OUTS) & past))
