"""Reading text as people save it, and writing files so that none is ever half written."""

import codecs
import glob
import os
import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from grader.errors import InputError, listed

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")

StrPath = str | os.PathLike[str]
Paths = StrPath | Iterable[StrPath]


class UndecodableError(InputError):
    """Text that is not in the encoding given or assumed."""


def path_list(given: Paths) -> list[Path]:
    return list(map(Path, expanded(given)))


def expanded(given: Paths) -> list[str]:
    """With patterns such as `*.txt` replaced by their files, which Windows shells leave to us."""
    names = [given] if isinstance(given, str | os.PathLike) else given
    return [match for name in names for match in _matches(os.fspath(name))]


def _matches(name: str) -> list[str]:
    if not re.search(r"[*?]", name) or os.path.lexists(name):
        return [name]
    # Brackets are common in the names of downloads, and mean nothing to those shells.
    if found := glob.glob(name.replace("[", "[[]")):  # noqa: PTH207 - It can be absolute.
        return sorted(found)
    raise InputError("no file or folder matches this pattern.", name)


def one_file(name: str) -> str:
    first, *others = _matches(name)
    if others:
        some = listed([first, *others] if len(others) < 3 else [first, others[0], "more"])
        raise InputError(f"this matches {some}. Give one file.", name)
    return first


def read_bytes(path: Path, limit: int) -> bytes:
    """A user's file, refused if it is missing or longer than `limit` bytes."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"there is no such file.{rename_hint(path)}", str(path)) from None
    except OSError as error:
        reason = "it is a folder" if path.is_dir() else error.strerror
        raise InputError(f"this cannot be read as a file: {reason}.", str(path)) from None
    if len(data) > limit:
        raise InputError(f"the file is larger than the limit of {limit:,} bytes.", str(path))
    return data


def misnamed(path: Path) -> Path | None:
    """The file as an editor saves it where extensions are hidden, or as `.yml` for `.yaml`."""
    endings = [f"{path.suffix}.txt", f"{path.suffix}.rtf", path.suffix * 2]
    endings += [".yml", ".yml.txt", ".txt"] if path.suffix == ".yaml" else []
    others = (path.parent / f"{path.stem}{ending}" for ending in endings if ending != path.suffix)
    return next(filter(os.path.isfile, others), None)


def rename_hint(path: Path) -> str:
    other = misnamed(path)
    return f" There is {other.name}: rename that to {path.name}." if other else ""


def decode(data: bytes, source: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text with plain newlines, and a warning if its encoding had to be assumed."""
    encoding = encoding or _wide_encoding(data)
    text, warnings = (
        (_decode_as(data, encoding, source), []) if encoding else _decode_unmarked(data, source)
    )
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n"), warnings


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Every digit and separator of UTF-16 holds a zero byte; a few strays do not make it so.
    if data.count(0) * 10 > len(data):
        return "utf-16-le" if data[1::2].count(0) >= data[::2].count(0) else "utf-16-be"
    return None


def _decode_as(data: bytes, encoding: str, source: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"'{encoding}' is not a known text encoding.") from None
    except UnicodeError:
        raise UndecodableError(f"this is not {encoding} text. Save it as UTF-8.", source) from None


def _decode_unmarked(data: bytes, source: str) -> tuple[str, list[str]]:
    """UTF-8, Windows-1252, or UTF-8 into which a little Windows-1252 was pasted."""
    text = data.decode("utf-8", "surrogateescape")
    first = None if text.isascii() else _STRAY_BYTE.search(text)
    if not first:
        return text, []
    advice = "and was read as Windows-1252. If letters look wrong, save it as UTF-8."
    strays = len(text) - len(data.decode("utf-8", "ignore"))
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    if 2 * strays >= beyond_ascii and not data.startswith(codecs.BOM_UTF8):
        return _decode_as(data, "cp1252", source), [f"{source} is not UTF-8 {advice}"]
    line = text.count("\n", 0, first.start()) + 1
    mended = _STRAY_BYTE.sub(
        lambda byte: byte[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace"), text
    )
    return mended, [f"Part of {source}, from line {line}, is not UTF-8 {advice}"]


def file_version(path: StrPath) -> tuple[int, ...]:
    """It differs once the file has been written or replaced. A missing file's is empty."""
    try:
        stat = os.stat(path)  # noqa: PTH116 - A server calls this many times for each request.
    except (FileNotFoundError, NotADirectoryError):
        return ()
    return stat.st_mtime_ns, stat.st_size, stat.st_ino


@contextmanager
def locked(path: Path, patience: float = -1) -> Iterator[None]:
    """Keeps out other threads and processes. A thread may take its own lock again.

    With `patience`, it raises TimeoutError after so many seconds.
    """
    from filelock import FileLock  # Most commands never need it.

    with FileLock(path.resolve(), is_singleton=True).acquire(patience):
        yield


def write_atomically(path: Path, content: str | bytes) -> None:
    with replacing(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


@contextmanager
def replacing(path: Path, *, private: bool = False) -> Iterator[BinaryIO]:
    """A reader sees the old file or the new one, even if this process is killed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}-{threading.get_native_id()}.tmp")
    try:
        if private:
            draft.touch(0o600)
        with draft.open("wb") as file:
            yield file
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
