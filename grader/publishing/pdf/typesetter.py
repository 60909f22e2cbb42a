"""Runs Typst, finds the characters that no font has, and merges sheets for the printer."""

import io
import json
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.metadata import version
from pathlib import Path

import typst
from pypdf import PdfReader, PdfWriter

from grader.errors import InputError, listed
from grader.publishing.maths import maths_font
from grader.publishing.pdf.fonts import devanagari_family, font_with, script_of
from grader.publishing.pdf.html_nodes import body_of, node_of
from grader.resources import data_folder

STAND_IN = "?"


@dataclass(frozen=True)
class Printed:
    pdf: bytes
    missing: str
    """The characters that no font has, each of which was printed as `STAND_IN`."""

    @property
    def fonts_wanted(self) -> str:
        return listed(dict.fromkeys(map(font_with, self.missing)))


class Typesetter:
    def __init__(
        self, paper: str, font_folders: Iterable[Path] = (), *, system_fonts: bool = True
    ) -> None:
        self.paper = paper
        folders = [str(path) for path in (maths_font().parent, *font_folders)]
        self._fonts = typst.Fonts(include_system_fonts=system_fonts, font_paths=folders)
        template = str(data_folder("templates") / "print.typ")
        self._compiler = typst.Compiler(template, font_paths=self._fonts)
        self._can_print = cache(self._try_printing)

    @property
    def fingerprint(self) -> str:
        """A digest of the paper and fonts, which shape the output besides the page."""
        return repr((version("typst"), self.paper, sorted(self._fonts.families())))

    def pdf(self, html: str) -> Printed:
        """The line under the page's title, which names the student, heads every page."""
        body = body_of(html)
        title = ", ".join(" ".join("".join(element.itertext()).split()) for element in body[0])
        page = {"title": title, "byline": node_of(body[0][1]), "body": node_of(body)}
        written = json.dumps(page, ensure_ascii=False)
        characters = [letter for letter in dict.fromkeys(written) if not letter.isascii()]
        missing = "".join(character for character in characters if not self._can_print(character))
        joined = any(script_of(character) == "Devanagari" for character in characters)
        fonts = [self._devanagari] if joined and self._devanagari else []
        written = written.translate(dict.fromkeys(map(ord, missing), STAND_IN))
        with suppress(typst.TypstError):
            return Printed(self._compile(written, fonts, strict=True), missing)
        try:
            return Printed(self._compile(written, fonts, strict=False), missing)
        except typst.TypstError as error:
            raise InputError(
                f"'{title}' cannot be set as PDF ({error.message}). Check the mathematics in the "
                "titles and statements, or use --format html."
            ) from None

    @cached_property
    def _devanagari(self) -> str | None:
        return devanagari_family(self._fonts.fonts())

    def _try_printing(self, character: str) -> bool:
        """By trying: the accessible standard refuses what plain PDF would print as a box."""
        if script_of(character) == "Devanagari" and not self._devanagari:
            return False
        if unicodedata.category(character) == "Co":
            return False  # Each font has its own idea of a character for private use.
        sample = json.dumps({"title": "a", "byline": "a", "body": f"a{character}a"})
        with suppress(typst.TypstError):
            return bool(self._compile(sample, [], strict=True))
        return False

    def _compile(self, page: str, fonts: list[str], *, strict: bool) -> bytes:
        inputs = {"page": page, "paper": self.paper, "fonts": json.dumps(fonts)}
        pdf = self._compiler.compile(
            sys_inputs=inputs, pdf_standards=["ua-1"] if strict else [], timestamp=0
        )
        assert isinstance(pdf, bytes)
        return pdf


def merged(sheets: Iterable[Path]) -> bytes:
    """Each starts on an odd page, so that printing on both sides shares no sheet of paper."""
    writer = PdfWriter()
    for sheet in sheets:
        for page in PdfReader(sheet).pages:
            writer.add_page(page)
        if len(writer.pages) % 2:
            writer.add_blank_page()
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()
