"""The figures and worked solutions that `generate` drew, for its own pages and for `grade`."""

import hmac
import re
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import brotli
from markupsafe import Markup

from grader.course.variant import Variant
from grader.publishing.maths import unusual_in
from grader.publishing.pages import Recall
from grader.workflows.support.digests import digest, program_digest

Draw = Callable[[Any], Markup]
Row = tuple[str, bytes, bytes]
"""A key, the compressed markup, and the signature of both."""

_CREATE = "CREATE TABLE IF NOT EXISTS drawings (key TEXT PRIMARY KEY, markup BLOB, signature BLOB)"
_SELECT = "SELECT key, CAST(markup AS BLOB), CAST(signature AS BLOB) FROM drawings WHERE key = ?"
_PICTURE = b"<!--picture-->"
_STAND_IN = re.compile(rb"<!--drawing (\d+) [^-]*-->")
_RECENT = 24
"""The font is on every page, and a student's statements are on their solutions too."""


def _picture_in(subject: object) -> str:
    """The author's picture, which the release has already, and so is not kept for each student."""
    return subject.picture.data if isinstance(subject, Variant) and subject.picture else ""


def _with_maths(drawn: Markup) -> tuple[bytes, bytes]:
    """After a formula that needs the same font as the drawing, to stand in for it on a page."""
    return f"<math>{unusual_in(drawn)}</math>".encode() * ("<math" in drawn), drawn.encode()


def drawing_key(draw: Draw, subject: object) -> str:
    """It covers all that the drawing is made from, so that an out-of-date one is never found."""
    return digest(program_digest(), draw.__name__, subject)


class DrawingCache:
    """A drawing that is missing, damaged or edited is drawn again. Close the cache after use."""

    def __init__(self, path: Path, secret: str, patience: float = 5) -> None:
        """`patience` is the seconds for which a reader waits for a writer."""
        self._path, self._secret, self._patience = path, secret, patience
        self._kept = lru_cache(_RECENT)(self._read)

    def __reduce__(self) -> tuple[object, ...]:
        return DrawingCache, (self._path, self._secret)

    def page(self, write: Callable[[Recall], str]) -> bytes:
        """Its drawings are put in last, as bytes. They are most of it, and slow to copy as text."""
        drawn: list[bytes] = []

        def stand_in(draw: Draw, subject: object) -> Markup:
            found = self._kept(drawing_key(draw, subject), _picture_in(subject))
            maths, markup = found or _with_maths(draw(subject))
            drawn.append(markup)
            return Markup(f"<!--drawing {len(drawn) - 1} {maths.decode()}-->")

        pieces = _STAND_IN.split(write(stand_in).encode())
        pieces[1::2] = [drawn[int(number)] for number in pieces[1::2]]
        return b"".join(pieces)

    def stored(self, draw: Draw, subject: object) -> Markup | None:
        found = self._kept(drawing_key(draw, subject), _picture_in(subject))
        return Markup(found[1].decode()) if found else None

    def _read(self, key: str, picture: str) -> tuple[bytes, bytes] | None:
        if not (packed := self.find(key)):
            return None
        maths, _, markup = brotli.decompress(packed).partition(b"\0")
        return maths, markup.replace(_PICTURE, picture.encode()) if picture else markup

    def find(self, key: str) -> bytes | None:
        with suppress(sqlite3.Error):
            row = self._reader.execute(_SELECT, [key]).fetchone()
            if row and row[1] and row == self._signed(key, row[1]):
                return bytes(row[1])
        return None

    def row(self, key: str, draw: Draw, subject: object) -> Row:
        (maths, markup), picture = _with_maths(draw(subject)), _picture_in(subject)
        markup = markup.replace(picture.encode(), _PICTURE) if picture else markup
        packed = brotli.compress(maths + b"\0" + markup, quality=0)  # Thrice as quick as zlib.
        return self._signed(key, packed)

    def add(self, rows: Iterable[Row], *, afresh: bool) -> None:
        """`afresh` discards the file first, with whatever is out of date or damaged in it."""
        self.close()
        with suppress(OSError):
            if afresh:
                self._path.unlink()
        with suppress(sqlite3.Error), closing(sqlite3.connect(self._path)) as database, database:
            database.execute(_CREATE)
            database.executemany("INSERT OR REPLACE INTO drawings VALUES (?, ?, ?)", rows)

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Locks the file once for a batch of pages, and not for each drawing. Closes it after."""
        with closing(self):
            with suppress(sqlite3.Error):
                self._reader.execute("BEGIN")
            yield

    def close(self) -> None:
        self._kept.cache_clear()
        if reader := vars(self).pop("_reader", None):
            reader.close()

    @cached_property
    def _reader(self) -> sqlite3.Connection:
        return sqlite3.connect(
            f"{self._path.absolute().as_uri()}?mode=ro", self._patience, uri=True
        )

    def _signed(self, key: str, packed: bytes) -> Row:
        return key, packed, hmac.digest(self._secret.encode(), key.encode() + packed, "sha256")
