"""Files that the staff send: how large they may be, and the names that they are saved under."""

import re
from collections.abc import Callable
from pathlib import PureWindowsPath
from typing import TypeVar

from flask import current_app, request
from werkzeug.datastructures import FileStorage

from grader.course.text import one_line

_View = TypeVar("_View", bound=Callable[..., object])
_MOST_FILES = 2000
_NAME_BYTES = 200
_FORBIDDEN = re.compile(r'[<>:"|?*]|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))', re.IGNORECASE)
"""On Windows, where a backup may be restored."""


def takes_up_to(size: int) -> Callable[[_View], _View]:
    """Marks a route of the staff's whose requests may have so many bytes."""

    def mark(view: _View) -> _View:
        vars(view)["most_bytes"] = size
        return view

    return mark


def allow_upload() -> None:
    """Call it once the sender is known to be staff, and before the form is read."""
    if size := getattr(current_app.view_functions.get(request.endpoint or ""), "most_bytes", 0):
        request.max_content_length, request.max_form_parts = size, _MOST_FILES


def plain_name(file: FileStorage) -> str:
    """It leads to no other folder, and is not hidden. An LMS's ids in it are kept."""
    last = re.split(r"[/\\]", file.filename or "")[-1]
    name = PureWindowsPath(_FORBIDDEN.sub("_", one_line(last).strip(". ")) or "file")
    suffix = name.suffix if len(name.suffix) < 12 else ""
    stem = name.name.removesuffix(suffix).encode(errors="replace")[:_NAME_BYTES]
    return stem.decode(errors="ignore") + suffix
