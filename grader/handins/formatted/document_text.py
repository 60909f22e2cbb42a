"""Tells the kinds of document apart by content, and gives the text of one."""

import io
import zipfile

from grader.errors import InputError
from grader.handins.containers import DAMAGE
from grader.handins.formatted.package import Package

_PDF_START = 1024
_ODT = b"mimetypeapplication/vnd.oasis.opendocument.text"


def is_pdf(data: bytes) -> bool:
    return data[:_PDF_START].lstrip().startswith(b"%PDF-")


def document_text(data: bytes, source: str) -> str | None:
    """A line for each paragraph or row, with `^` and `_` for scripts. None if it is no document."""
    if is_pdf(data):
        from grader.handins.formatted.pdf_pages import pdf_text  # Slow to load.

        return pdf_text(data, source)
    if not data.startswith(b"PK\x03\x04"):
        return None
    from grader.handins.formatted.open_document import open_document_text
    from grader.handins.formatted.word import main_part, word_text

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            package = Package(archive, source)
            if main := main_part(package):
                return word_text(package, main)
            return open_document_text(package) if _ODT in data[:200] else None
    except (*DAMAGE, SyntaxError, LookupError, RuntimeError):
        message = "this document is damaged. Open it, save it again, and resend it."
        raise InputError(message, source) from None
