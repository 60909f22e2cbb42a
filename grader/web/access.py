"""Personal links, sessions and the instructor's password. All are signed, so none is stored."""

import base64
import hmac
import os
import secrets
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from grader.course.release import ServedFolder
from grader.errors import InputError

PASSWORD_VARIABLE = "BEAMGRADER_PASSWORD"
SHORTEST_PASSWORD = 16
INSTRUCTOR_HOURS = 12

_HANDLE = 12


class Signer:
    def __init__(self, secret: str, students: Iterable[str]) -> None:
        self._secret = secret.encode()
        self._by_handle = {self.handle(student): student for student in students}

    def sign(self, *words: object) -> str:
        """144 bits, safe in an address."""
        message = "\0".join(map(str, words)).encode(errors="replace")
        # Unlike hmac.digest, this does not give up the interpreter's lock, and wait for it again.
        signature = hmac.new(self._secret, message, "sha256").digest()
        return base64.urlsafe_b64encode(signature[:18]).decode()

    def handle(self, student: str) -> str:
        """Stands for the student without showing their id."""
        return self.sign("handle", student)[:_HANDLE]

    def token(self, purpose: str, student: str, generation: int) -> str:
        """`purpose` is link, session or form. A new generation ends all three."""
        return self.handle(student) + self.sign(purpose, student, generation)

    def claimant(self, token: str) -> str | None:
        """The student that it names. That is proved only by comparing the whole token."""
        return self._by_handle.get(token[:_HANDLE])

    def instructor_session(self, password: str) -> str:
        until = int(time.time()) + INSTRUCTOR_HOURS * 3600
        return f"{until}.{self.sign('instructor', password, until)}"

    def is_instructor(self, session: str, password: str) -> bool:
        until, _, signature = session.partition(".")
        return (
            same_secret(signature, self.sign("instructor", password, until))
            and int(until) > time.time()
        )


def same_secret(first: str, second: str) -> bool:
    return hmac.compare_digest(first.encode(errors="replace"), second.encode(errors="replace"))


def instructor_password(folder: ServedFolder) -> str:
    """From the environment; or else from a file, which is made the first time."""
    source, password = PASSWORD_VARIABLE, os.environ.get(PASSWORD_VARIABLE)
    if password is None:
        source, password = str(folder.password), _stored_password(folder.password)
    if len(password) < SHORTEST_PASSWORD:
        raise InputError(f"the password needs at least {SHORTEST_PASSWORD} characters.", source)
    return password


def _stored_password(path: Path) -> str:
    with suppress(FileExistsError):
        flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL
        with os.fdopen(os.open(path, flags, 0o600), "w") as file:
            file.write(secrets.token_urlsafe(18) + "\n")
    # Another copy of the server may have made the file, and not yet filled it.
    give_up = time.monotonic() + 2
    while not path.stat().st_size and time.monotonic() < give_up:
        time.sleep(0.01)
    return path.read_text("utf-8-sig").strip()
