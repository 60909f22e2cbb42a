"""The XML parts of a Word or OpenDocument file, read within limits."""

import zipfile
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from grader.errors import InputError

MAX_XML_BYTES = 20_000_000
UNREADABLE = "\n(a picture or other object)\n"
"""On a line of its own, so that it gets a notice and spoils no answer beside it."""


class Package:
    def __init__(self, archive: zipfile.ZipFile, source: str) -> None:
        self.archive, self.source = archive, source
        self.names = set(archive.namelist())
        self._bytes_left = MAX_XML_BYTES

    def xml(self, name: str) -> Element:
        """The part's tree without namespaces, or an empty element if there is no such part."""
        if name not in self.names:
            return Element("missing")
        entry = self.archive.getinfo(name)
        self._bytes_left -= entry.file_size
        if self._bytes_left < 0:
            message = f"the document's text is past the limit of {MAX_XML_BYTES:,} bytes."
            raise InputError(message, self.source)
        if entry.compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
            raise ValueError("Python unpacks other methods without any bound on memory.")
        with self.archive.open(entry) as file:
            data = file.read(entry.file_size + 1)
        if b"<!ENTITY" in data.replace(b"\0", b""):
            raise ValueError("No word processor declares entities, which can expand without end.")
        root = ElementTree.fromstring(data)
        for element in root.iter():
            element.tag = element.tag.rpartition("}")[2]
            element.attrib = {key.rpartition("}")[2]: value for key, value in element.items()}
        return root


def table_row(cells: list[str]) -> str:
    """A row as Markdown has it. A table with one column is only a frame."""
    if len(cells) < 2:
        return "".join(cells) + "\n"
    lines = (filter(None, map(str.strip, cell.replace("|", "\\|").split("\n"))) for cell in cells)
    return f"| {' | '.join(map('<br>'.join, lines))} |\n"
