"""Checks a picture's file, and makes it fit to stand in every student's sheet."""

import base64
import hashlib
import io
import re
import warnings
from functools import lru_cache
from typing import NoReturn
from xml.etree import ElementTree

from PIL import Image as Pillow
from PIL import ImageOps

from grader.course.image import Image
from grader.errors import InputError

MOST_BYTES, MOST_PIXELS = 600_000, 1600
"""Each sheet holds its own copy, so a photograph is made smaller."""

_SVG = "{http://www.w3.org/2000/svg}"
_ACTIVE = ("script", "foreignobject", "handler", "set", "animate", "iframe", "embed", "object")
_WITHIN = re.compile(r"\s*(?:#|data:image/(?:png|jpe?g|gif);)", re.IGNORECASE)
_ADDRESS = re.compile(r"""(?:url|image-set|src)\(\s*['"]?([^)]*)""", re.IGNORECASE)
_EMBEDDED_FONT = re.compile(r"data:(?:font/|application/(?:x-)?font)", re.IGNORECASE)
_LENGTH = re.compile(r"\s*([\d.]+(?:e[-+]?\d+)?)\s*(px|pt|pc|mm|cm|in|)\s*", re.IGNORECASE)
_PIXELS = {"": 1, "px": 1, "pt": 4 / 3, "pc": 16, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96}


@lru_cache(maxsize=16)
def checked_image(name: str, content: bytes) -> Image:
    is_svg = name.lower().endswith(".svg")
    media_type, data, (width, height) = (_drawing if is_svg else _raster)(name, content)
    if len(data) > MOST_BYTES:
        raise InputError(
            f"'{name}' takes {len(data) // 1000:,} kB, and every sheet holds a copy. Bring it "
            f"under {MOST_BYTES // 1000} kB."
        )
    digest = hashlib.sha256(content).hexdigest()[:24]
    return Image(digest, media_type, base64.b64encode(data).decode(), width, height)


def _raster(name: str, content: bytes) -> tuple[str, bytes, tuple[int, int]]:
    """Upright, and without what a camera notes about its owner and the place."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", Pillow.DecompressionBombWarning)
            opened = Pillow.open(io.BytesIO(content), formats=("PNG", "JPEG"))
            opened.load()
        is_png = opened.format == "PNG"
        is_small = len(content) <= MOST_BYTES and max(opened.size) <= MOST_PIXELS
        has_notes = opened.getexif() or "xmp" in opened.info
        if is_small and not has_notes and (is_png or opened.mode in ("RGB", "L")):
            return "image/png" if is_png else "image/jpeg", content, opened.size
        picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except (Pillow.DecompressionBombError, Pillow.DecompressionBombWarning):
        raise InputError(f"'{name}' has too many pixels. Make it smaller.") from None
    except (OSError, ValueError, SyntaxError):
        raise InputError(f"'{name}' is damaged, or is not a PNG or JPEG. Save it again.") from None
    picture.thumbnail((MOST_PIXELS, MOST_PIXELS))
    flat = Pillow.new("RGB", picture.size, "white")
    flat.paste(picture, mask=picture)
    for kind, quality in [("PNG", 0)] * is_png + [("JPEG", quality) for quality in (85, 65, 40)]:
        flat.save(saved := io.BytesIO(), kind, quality=quality)
        if saved.tell() <= MOST_BYTES:
            break
    return f"image/{kind.lower()}", saved.getvalue(), flat.size


def _drawing(name: str, content: bytes) -> tuple[str, bytes, tuple[int, int]]:
    """Written out again, which leaves behind any instruction to fetch a style sheet or a DTD."""

    def refuse(fault: str) -> NoReturn:
        raise InputError(f"'{name}' {fault}. Save it as plain SVG, or as PNG.")

    if b"<!ENTITY" in content.replace(b"\0", b""):
        refuse("declares entities")
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        refuse(f"is not valid SVG ({error})")
    if root.tag != f"{_SVG}svg":
        refuse("is not an SVG drawing with the SVG namespace")
    for element in root.iter():
        if fault := _fault(element):
            refuse(fault)
    size = _size(root) or refuse("has no size: neither a viewBox nor a width and a height")
    root.attrib.setdefault("viewBox", f"0 0 {size[0]} {size[1]}")
    root.attrib.update(width=str(size[0]), height=str(size[1]))
    try:
        return "image/svg+xml", ElementTree.tostring(root, encoding="utf-8"), size
    except RecursionError:
        refuse("is nested too deeply")


def _fault(element: ElementTree.Element) -> str:
    tag = element.tag.rpartition("}")[2]
    if tag.lower() in _ACTIVE:
        return f"has a <{tag}>, which a still picture may not"
    styles = ["".join(element.itertext())] if tag == "style" else []
    for key, value in element.attrib.items():
        own = key.rpartition("}")[2].lower()
        if own.startswith("on") and "}" not in key:
            return f"has a script in '{own}'"
        if own in ("href", "src", "base") and not _WITHIN.match(value):
            return f"refers to '{value[:60]}', which is outside it"
        styles += [value] * ("}" not in key)
    for style in styles:
        if "@import" in style.lower() or (tag == "style" and "\\" in style):
            return "imports a style sheet, or has an escape in one"
        for address in _ADDRESS.findall(style):
            if not (_WITHIN.match(address) or _EMBEDDED_FONT.match(address)):
                return f"refers to '{address[:60]}', which is outside it"
    return ""


def _size(root: ElementTree.Element) -> tuple[int, int] | None:
    """In CSS pixels."""
    try:
        lengths = [_LENGTH.fullmatch(root.get(name, "")) for name in ("width", "height")]
        sizes = [float(found[1]) * _PIXELS[found[2].lower()] for found in lengths if found]
        if len(sizes) < 2:
            sizes = [float(text) for text in root.get("viewBox", "").replace(",", " ").split()[2:]]
        width, height = map(round, sizes)
    except (ValueError, OverflowError):
        return None
    return (width, height) if min(width, height) > 0 else None
