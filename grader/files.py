"""Reading text as people save it, and writing files so that none is ever half written."""

import codecs
import os
from pathlib import Path

from grader.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class UndecodableError(InputError):
    """Text that is not in the encoding given or assumed."""


def read_bytes(path: Path, limit: int) -> bytes:
    """A user's file, refused if it is missing or longer than `limit` bytes."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError("there is no such file.", str(path)) from None
    except OSError as error:
        reason = "it is a folder" if path.is_dir() else error.strerror
        raise InputError(f"this cannot be read as a file: {reason}.", str(path)) from None
    if len(data) > limit:
        raise InputError(f"the file is larger than the limit of {limit:,} bytes.", str(path))
    return data


def decode(data: bytes, source: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text with plain newlines, and a warning if its encoding had to be assumed."""
    warnings = []
    encoding = encoding or _marked_encoding(data)
    if encoding is None:
        encoding = "cp1252"
        warnings.append(
            f"{source} is not UTF-8 and was read as Windows-1252. "
            "If letters look wrong, save it as UTF-8."
        )
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"'{encoding}' is not a known text encoding.") from None
    except UnicodeError:
        raise UndecodableError(f"this is not {encoding} text. Save it as UTF-8.", source) from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n"), warnings


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data:
        return "utf-16-le" if data[1::2].count(0) >= data[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def write_atomically(path: Path, content: str | bytes) -> None:
    """A reader sees the old file or the new one, even if this process is killed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
