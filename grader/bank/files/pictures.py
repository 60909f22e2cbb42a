"""Reads the `picture` of a problem file, and the files beside it that it names."""

from collections.abc import Collection, Mapping
from pathlib import Path, PureWindowsPath

from grader.bank.files.problem import Picture
from grader.bank.files.text_template import TextTemplate
from grader.course.image import Image
from grader.documents import Entry
from grader.errors import suggestion

SUFFIXES = (".png", ".jpg", ".jpeg", ".svg")
_LARGEST_FILE = 20_000_000
_SAME = "same"


def read_picture(
    entry: Entry, names: Collection[str], frozen: Mapping[str, Image] | None, *, handed: bool
) -> Picture:
    """From the `frozen` copies of a release, if it has them."""
    if not isinstance(entry.value, dict):
        entry.fail("give the file and its text alternative: {file: bridge.jpg, alt: A footbridge}.")
    found = entry.fields(("file", "alt"), ("mirrored",))
    if not found["alt"].prose():
        found["alt"].fail("say under 'alt' what the picture shows, for those who cannot see it.")
    if handed and "mirrored" not in found:
        entry.fail(
            "half of the variants are mirror images, which this picture could contradict. Name a "
            f"picture for them under 'mirrored', or write 'mirrored: {_SAME}' if it suits both."
        )
    files = [found["file"]] * 2
    if handed and found["mirrored"].text().lower() != _SAME:
        files[1] = found["mirrored"]
    plain, mirrored = (item.text() for item in files)
    images = {item.text(): frozen[item.text()] if frozen else _image(item) for item in files}
    return Picture(images, plain, mirrored, TextTemplate(found["alt"], names, handed=handed))


def _image(entry: Entry) -> Image:
    from grader.bank.files.image_files import checked_image  # It loads Pillow.

    name, folder = entry.text().replace("\\", "/"), Path(entry.source).resolve().parent
    if Path(name).suffix.lower() not in SUFFIXES:
        entry.fail(f"'{name[:80]}' is not a PNG, JPEG or SVG file.")
    try:
        path = (folder / name).resolve()
        if PureWindowsPath(name).anchor or ":" in name or not path.is_relative_to(folder):
            entry.fail(f"'{name}' is not within the problem's folder. Put the file there.")
        if not path.is_file():
            others = [own.name for own in folder.glob("*") if own.suffix.lower() in SUFFIXES]
            hint = suggestion(name, others) if others else ""
            entry.fail(f"there is no file '{name}' beside the problem. {hint}".strip())
        if path.stat().st_size > _LARGEST_FILE:
            entry.fail(f"'{name}' is larger than {_LARGEST_FILE // 10**6} MB. Make it smaller.")
        content = path.read_bytes()
    except (OSError, ValueError, RuntimeError) as error:
        entry.fail(f"'{name[:80]}' cannot be read: {error}.")
    with entry.blamed():
        return checked_image(name, content)
