"""The files in a folder or a zip. Zips are read in place, within limits, and never unpacked."""

import os
import re
import stat
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, NoReturn

from grader.course.text import quoted
from grader.errors import InputError
from grader.files import read_bytes
from grader.tables.table_reader import MAX_BYTES

MAX_ENTRIES = 50_000
MAX_UNPACKED_BYTES = 4_000_000_000
MAX_RATIO = 200

_RATIO_FROM_ENTRY = 1_000_000
_RATIO_FROM_ZIP = 20_000_000
"""Small things may pack as well as they like."""
_MAX_DIRECTORY_BYTES = 500 * MAX_ENTRIES
_TAIL_BYTES = 66_000
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_DOCUMENT_PARTS = {"[Content_Types].xml", "mimetype"}
_SYSTEM_FILE = re.compile(r"\..*|~\$.*|.*~|__MACOSX|Thumbs\.db|desktop\.ini|Icon\r", re.IGNORECASE)
_ESCAPING = re.compile(r"^/|^[A-Za-z]:|(^|/)\.\.(/|$)")
_NOT_A_FILE = "this is a link or a device, not a file. Put the file itself here."
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)


@dataclass(frozen=True, slots=True)
class File:
    name: str
    """Its path with / between folders, from the name of the folder or zip that holds it."""
    source: str
    read: Callable[[], bytes]
    """Raises InputError if it cannot be read."""
    path: Path | None = None
    """Set for a plain file on disk."""


def files_at(path: Path) -> list[File]:
    """The file, or the files in the folder to any depth."""
    whole = Path(os.path.abspath(path))  # noqa: PTH100 - resolve() would rename a link.
    if not path.is_dir():
        return [_on_disk(f"{whole.parent.name}/{whole.name}", path)]
    files = []

    def unreadable(error: OSError) -> None:
        message = f"this folder cannot be read: {error.strerror}."
        files.append(_refused(whole.name, str(error.filename), message))

    for folder, folders, names in os.walk(path, onerror=unreadable):
        folders[:] = sorted(name for name in folders if not _SYSTEM_FILE.fullmatch(name))
        links = [name for name in folders if Path(folder, name).is_symlink()]
        for file in (Path(folder, n) for n in sorted(names + links) if not _is_system_file(n)):
            name = f"{whole.name}/{file.relative_to(path).as_posix()}"
            # A link could lead to the key, and reading a pipe would never end.
            is_plain = file.is_file() and not file.is_symlink()
            files.append(_on_disk(name, file) if is_plain else _refused(name, file, _NOT_A_FILE))
    return files


def _on_disk(name: str, path: Path) -> File:
    return File(name, str(path), partial(read_bytes, path, MAX_BYTES), path)


def _refused(name: str, source: str | Path, message: str) -> File:
    def refuse() -> NoReturn:
        raise InputError(message, str(source))

    return File(name, str(source), refuse)


def _is_system_file(name: str) -> bool:
    return any(_SYSTEM_FILE.fullmatch(piece) for piece in name.split("/") if piece != ".")


def is_archive(file: IO[bytes]) -> bool:
    """Whether this is a zip of files, as opposed to a workbook or anything else."""
    if file.read(4) not in _SIGNATURES:
        return False
    if _has_too_many_entries(file):
        return True
    try:
        with zipfile.ZipFile(file) as archive:
            return _DOCUMENT_PARTS.isdisjoint(archive.namelist())
    except DAMAGE:
        return True


def is_zip_on_disk(file: File) -> bool:
    if file.path is None or not file.path.is_file():
        return False
    try:
        with file.path.open("rb") as opened:
            return is_archive(opened)
    except OSError:  # Reading it as a file gives the reason.
        return False


def _has_too_many_entries(file: IO[bytes]) -> bool:
    """Goes by the zip's last record, as merely listing millions of entries takes long."""
    file.seek(max(0, file.seek(0, os.SEEK_END) - _TAIL_BYTES))
    tail = file.read()
    end = tail.rfind(b"PK\x05\x06")
    if end < 0 or len(tail) < end + 16:
        return False
    count, size = struct.unpack_from("<HL", tail, end + 10)
    if end >= 76 and tail.startswith(b"PK\x06\x06", end - 76):  # Zip64 has wider fields.
        count, size = struct.unpack_from("<QQ", tail, end - 76 + 32)
    return bool(count > MAX_ENTRIES or size > _MAX_DIRECTORY_BYTES)


@contextmanager
def files_in_zip(path: Path) -> Iterator[list[File]]:
    """The zip's files, which can be read until the block ends."""
    source = str(path)
    crowded = InputError(f"this zip is past the limit of {MAX_ENTRIES:,} entries.", source)
    with path.open("rb") as file:
        if _has_too_many_entries(file):
            raise crowded
        try:
            archive = zipfile.ZipFile(file)
        except DAMAGE:
            raise InputError("this zip is damaged. Download or save it again.", source) from None
        if len(archive.infolist()) > MAX_ENTRIES:
            raise crowded
        _check_directory(archive.infolist(), path.stat().st_size, source)
        yield [
            _entry(archive, entry, f"{path.stem}/{name}", f"{source}/{name}")
            for entry in sorted(archive.infolist(), key=_name)
            if not (name := _name(entry)).endswith("/") and not _is_system_file(name)
        ]


def _check_directory(entries: Sequence[zipfile.ZipInfo], size: int, source: str) -> None:
    for entry in entries:
        if _ESCAPING.search(name := _name(entry)):
            message = f"this zip was refused, as the path {quoted(name)} leads out of it."
            raise InputError(f"{message} Download it again.", source)
    # An entry that will never be read must not cost the others.
    unpacked = sum(entry.file_size for entry in entries if not _fault(entry))
    if unpacked > min(MAX_UNPACKED_BYTES, max(_RATIO_FROM_ZIP, MAX_RATIO * size)):
        raise InputError(
            f"this zip unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes or "
            f"{MAX_RATIO} times its size. Download it in parts.",
            source,
        )


def _name(entry: zipfile.ZipInfo) -> str:
    name = entry.filename.replace("\\", "/")
    if entry.flag_bits & _UTF8_NAME:
        return name
    try:  # Many programs write UTF-8 without saying so.
        return name.encode("cp437").decode("utf-8")
    except UnicodeError:
        return name


def _fault(entry: zipfile.ZipInfo) -> str:
    if entry.file_size > MAX_BYTES:
        return f"the file is larger than the limit of {MAX_BYTES:,} bytes."
    if entry.file_size > max(_RATIO_FROM_ENTRY, MAX_RATIO * entry.compress_size):
        return f"the file unpacks to more than the limit of {MAX_RATIO} times its packed size."
    if entry.flag_bits & _ENCRYPTED:
        return "the file is locked by a password. Ask for it without one."
    if stat.S_ISLNK(entry.external_attr >> 16):
        return _NOT_A_FILE
    # Python unpacks the other methods without any bound on memory.
    if entry.compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        return "the file is packed by an unusual method. Unpack the zip and give the folder."
    return ""


def _entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str, source: str) -> File:
    def read() -> bytes:
        try:
            with archive.open(entry) as file:
                # No more than the directory promised; a longer entry then fails its checksum.
                return file.read(entry.file_size + 1)
        except DAMAGE:
            raise InputError("the file is damaged in the zip. Download it again.", source) from None

    return _refused(name, source, fault) if (fault := _fault(entry)) else File(name, source, read)
