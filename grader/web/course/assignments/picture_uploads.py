"""Pictures that are uploaded for the course's own problems."""

from collections.abc import Sequence
from pathlib import Path

from werkzeug.datastructures import FileStorage

from grader.bank.files.pictures import SUFFIXES
from grader.errors import InputError
from grader.files import write_atomically
from grader.web.staff import record_change
from grader.web.uploads import plain_name


def is_picture(file: FileStorage) -> bool:
    return Path(plain_name(file)).suffix.lower() in SUFFIXES


def save_pictures(files: Sequence[FileStorage], folder: Path) -> None:
    """All or none. None replaces another, which some other problem may show."""
    from grader.bank.files.image_files import checked_image  # It loads Pillow.

    taken = {path.name.casefold(): path for path in folder.glob("*")}
    new: dict[str, tuple[str, bytes]] = {}
    for file in files:
        name, content = plain_name(file), file.read()
        checked_image(name, content)
        path = taken.get(name.casefold())
        if path and path.name == name and path.is_file() and path.read_bytes() == content:
            continue
        if path or name.casefold() in new:
            raise InputError(
                f"there is another picture called {name}. Rename this one, and use its new name "
                "under 'picture'."
            )
        new[name.casefold()] = name, content
    for name, content in new.values():
        write_atomically(folder / name, content)
        record_change(f"{name}: uploaded.")
