"""The characters, rules and typed annotations on the pages of a PDF, read within limits."""

import base64
import io
import logging
import unicodedata
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product
from typing import Any

from pdfminer.converter import PDFPageAggregator
from pdfminer.layout import LTChar, LTContainer, LTCurve, LTImage, LTItem
from pdfminer.pdfdocument import PDFDocument, PDFEncryptionError
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFParser
from pdfminer.pdftypes import PDFStream, dict_value, list_value, resolve1, stream_value
from pdfminer.psparser import literal_name
from pdfminer.utils import apply_matrix_pt, decode_text

from grader.errors import InputError
from grader.handins.formatted.package import UNREADABLE
from grader.handins.formatted.pdf_lines import Glyph, Rule, page_text, without_page_number
from grader.handins.formatted.symbol_font import as_shown

MAX_PAGES = 100
MAX_UNPACKED_BYTES = 100_000_000
MAX_DRAWING_BYTES = 3_000_000
MAX_GLYPHS = 20_000
"""On one page."""

_NO_TEXT = (
    "this PDF has no text, as a scan, a photo or handwriting has none. Type the answers into the "
    "answer form, or mark it by hand."
)
_THICKEST_RULE = 2.0
_AROUND = tuple(product((-1, 0, 1), repeat=2))
_NOTE_SIZE = 10.0

logging.getLogger("pdfminer").setLevel(logging.CRITICAL)


class _PastLimitError(Exception):
    pass


def pdf_text(data: bytes, source: str) -> str:
    try:
        text = "\n".join(_pages(data))
    except _PastLimitError as limit:
        message = f"this PDF is past the limit of {limit}. Hand in only the pages with the answers."
        raise InputError(message, source) from None
    except PDFEncryptionError:
        raise InputError("this PDF is locked. Save it without a password.", source) from None
    except Exception:  # A damaged file can raise any error in the library.
        raise InputError("this PDF is damaged. Save or print it again.", source) from None
    if not text.replace(UNREADABLE, "").strip():
        raise InputError(_NO_TEXT, source)
    return text


class _Parser(PDFParser):
    """Measures each stream as it is found, as the library would unpack one of any size."""

    bytes_left = MAX_UNPACKED_BYTES

    def push(self, *entries: Any) -> None:
        for _, found in entries:
            if isinstance(found, PDFStream):
                self._measure(found)
        super().push(*entries)

    def _measure(self, stream: PDFStream) -> None:
        if literal_name(stream.attrs.get("Subtype", "")) == "Image":
            stream.rawdata, stream.data = None, b""
            return
        data = stream.rawdata or b""
        for kind, _ in stream.get_filters():
            if literal_name(kind) in ("ASCII85Decode", "A85"):
                data = base64.a85decode(data.strip().removeprefix(b"<~").removesuffix(b"~>"))
            elif literal_name(kind) in ("FlateDecode", "Fl"):
                data = zlib.decompressobj().decompress(data, self.bytes_left + 1)
            else:
                raise ValueError(kind)
            self.bytes_left -= len(data)
            if self.bytes_left < 0:
                raise _PastLimitError(f"{MAX_UNPACKED_BYTES:,} bytes unpacked")


class _Interpreter(PDFPageInterpreter):
    def execute(self, streams: Sequence[object]) -> None:
        assert isinstance(self.device, _Device)
        # A drawing may repeat another, so each use counts.
        self.device.bytes_left -= sum(len(stream_value(s).get_data()) + 100 for s in streams)
        if self.device.bytes_left < 0:
            raise _PastLimitError(f"{MAX_DRAWING_BYTES:,} bytes of text and drawing")
        super().execute(streams)


class _Device(PDFPageAggregator):
    bytes_left = MAX_DRAWING_BYTES

    def render_char(
        self, matrix: Any, font: Any, size: float, scale: float, rise: float, *rest: Any
    ) -> float:
        # The library leaves a character's rise out of the matrix that it keeps.
        a, b, c, d, _, _ = matrix
        raised = (a, b, c, d, *apply_matrix_pt(matrix, (0, rise)))
        return super().render_char(raised, font, size, scale, 0, *rest)

    def handle_undefined_char(self, font: Any, cid: int) -> str:
        return "\ufffd"


def _pages(data: bytes) -> Iterator[str]:
    if b"/Encrypt" in data[:2048] + data[-2048:]:
        raise PDFEncryptionError
    resources = PDFResourceManager()
    device = _Device(resources)
    for number, page in enumerate(PDFPage.create_pages(PDFDocument(_Parser(io.BytesIO(data))))):
        if number == MAX_PAGES:
            raise _PastLimitError(f"{MAX_PAGES} pages")
        _Interpreter(resources, device).process_page(page)
        items = [*_items(device.get_result())]
        glyphs = [_glyph(item) for item in items if isinstance(item, LTChar) and item.size > 0]
        rules = _rules([item for item in items if isinstance(item, LTCurve)])
        notes, struck, has_ink = _annotations(page)
        if max(len(glyphs) + len(notes), 10 * len(rules + struck)) > MAX_GLYPHS:
            raise _PastLimitError(f"{MAX_GLYPHS:,} characters on a page")
        has_picture = has_ink or any(isinstance(item, LTImage) for item in items)
        body = without_page_number(glyphs, number + 1, device.get_result().width)
        yield page_text(body, rules + struck, notes) + UNREADABLE * has_picture


def _rules(curves: Sequence[LTCurve]) -> list[Rule]:
    """A cell's border has an upright at each end, or runs on into the next cell's."""
    level = [curve for curve in curves if curve.height < _THICKEST_RULE < curve.width]
    upright = [curve for curve in curves if curve.width < _THICKEST_RULE < curve.height]
    corners = {(round(line.x0), round(y)) for line in upright for y in (line.y0, line.y1)}
    starts = {(round(line.x0, 1), round(line.y0)) for line in level}
    ends = {(round(line.x1, 1), round(line.y0)) for line in level}

    def is_corner(x: float, y: float) -> bool:
        return any((round(x) + dx, round(y) + dy) in corners for dx, dy in _AROUND)

    def is_border(line: LTCurve) -> bool:
        y = round(line.y0)
        runs_on = (round(line.x1, 1), y) in starts or (round(line.x0, 1), y) in ends
        return runs_on or (is_corner(line.x0, line.y0) and is_corner(line.x1, line.y0))

    return [Rule(line.x0, line.x1, (line.y0 + line.y1) / 2, is_border(line)) for line in level]


def _items(container: LTContainer[Any]) -> Iterator[LTItem]:
    for item in container:
        yield from _items(item) if isinstance(item, LTContainer) else [item]


def _glyph(character: LTChar) -> Glyph:
    text = character.get_text()
    if "\uf000" <= text[:1] <= "\uf0ff":
        text = as_shown(text, "wingdings" if "Wingdings" in character.fontname else "symbol")
    elif text[:1] >= "\ufb00":  # Ligatures, and the italic letters of formulas.
        text = unicodedata.normalize("NFKC", text)
    return Glyph(text, character.x0, character.x1, character.matrix[5], character.size)


def _annotations(page: PDFPage) -> tuple[list[Glyph], list[Rule], bool]:
    """Typed notes and fields, each as one glyph; strokes through text; whether there is ink."""
    notes, struck, has_ink = [], [], False
    for annotation in map(dict_value, list_value(page.annots or [])):
        kind = literal_name(annotation.get("Subtype", ""))
        corners = [float(resolve1(value)) for value in list_value(annotation.get("Rect", [0] * 4))]
        (left, right), (bottom, top) = sorted(corners[::2]), sorted(corners[1::2])
        field = dict_value(annotation.get("Parent", {})) | annotation
        text = _string(resolve1(field.get("V") if kind == "Widget" else annotation.get("Contents")))
        if kind == "StrikeOut":
            struck.append(Rule(left, right, (bottom + top) / 2))
        elif text and kind not in ("Link", "Popup"):
            shown = text if kind in ("FreeText", "Widget") else f"\n# {' '.join(text.split())}"
            baseline = max((bottom + top) / 2 - _NOTE_SIZE / 3, top - 1.5 * _NOTE_SIZE)
            notes.append(Glyph(shown, left, right, baseline, _NOTE_SIZE))
        has_ink |= kind in ("Ink", "Stamp")
    return notes, struck, has_ink


def _string(value: object) -> str:
    if not isinstance(value, bytes):
        return ""
    if value.startswith(b"\xef\xbb\xbf"):
        with suppress(UnicodeError):
            return value.decode("utf-8-sig").strip()
    return decode_text(value).replace("\r\n", "\n").replace("\r", "\n").strip()
