"""Runs Typst, finds the characters that no font has, and merges sheets for the printer."""

import io
import json
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import typst
from pypdf import PdfReader, PdfWriter

from grader.errors import InputError, listed
from grader.publishing.maths import maths_font
from grader.publishing.pdf.tree import body_of, node_of
from grader.resources import data_folder

STAND_IN = "?"
_SCRIPTS = {
    "CJK": "CJK", "HIRAGANA": "CJK", "KATAKANA": "CJK", "HANGUL": "CJK", "IDEOGRAPHIC": "CJK",
}  # fmt: skip


@dataclass(frozen=True)
class Printed:
    pdf: bytes
    missing: str
    """The characters that no font has, each of which was printed as `STAND_IN`."""

    @property
    def fonts_wanted(self) -> str:
        return listed(dict.fromkeys(map(_font_with, self.missing)))


def _font_with(character: str) -> str:
    if unicodedata.category(character) in ("So", "Sk") and ord(character) > 0x2500:
        return "Noto Emoji"
    if not (name := unicodedata.name(character, "")):
        return f"one with U+{ord(character):04X}"
    script = name.replace("-", " ").split()[0]
    return f"Noto Sans {_SCRIPTS.get(script, script.title())}"


class Typesetter:
    def __init__(
        self, paper: str, font_folders: Iterable[Path] = (), *, system_fonts: bool = True
    ) -> None:
        self.paper = paper
        folders = [str(each) for each in (maths_font().parent, *font_folders)]
        self._fonts = typst.Fonts(include_system_fonts=system_fonts, font_paths=folders)
        self._template = str(data_folder("templates") / "print.typ")
        self._compiler = typst.Compiler(self._template, font_paths=self._fonts)
        self._printable: dict[str, bool] = {}

    @property
    def fingerprint(self) -> str:
        """What the output depends on besides the page."""
        return repr((typst.__version__, self.paper, sorted(self._fonts.families())))

    def pdf(self, html: str) -> Printed:
        """The line under the page's title, which names the student, heads every page."""
        body = body_of(html)
        title, student = (" ".join("".join(each.itertext()).split()) for each in body[0])
        page = {"title": title, "student": student, "body": node_of(body)}
        try:
            return Printed(self._compile(page, strict=True), "")
        except typst.TypstError:
            written = json.dumps(page, ensure_ascii=False)
        # The accessible standard refuses a character that no font has; plain PDF prints a box.
        missing = "".join(each for each in dict.fromkeys(written) if not self._can_print(each))
        page = json.loads(written.translate(dict.fromkeys(map(ord, missing), STAND_IN)))
        try:
            return Printed(self._compile(page, strict=True), missing)
        except typst.TypstError:
            pass
        try:
            return Printed(self._compile(page, strict=False), missing)
        except typst.TypstError as error:
            raise InputError(
                f"the page of {student} cannot be set as PDF ({error.message}). Check the "
                "mathematics in the titles and statements, or use --format html."
            ) from None

    def _can_print(self, character: str) -> bool:
        if character.isascii():
            return True
        if character not in self._printable:
            sample = f"a{character}a"
            try:
                self._compile({"title": "a", "student": "a", "body": sample}, strict=True)
                self._printable[character] = True
            except typst.TypstError:
                self._printable[character] = False
        return self._printable[character]

    def _compile(self, page: object, *, strict: bool) -> bytes:
        inputs = {"page": json.dumps(page), "paper": self.paper}
        pdf = self._compiler.compile(
            sys_inputs=inputs, pdf_standards=["ua-1"] if strict else [], timestamp=0
        )
        assert isinstance(pdf, bytes)
        return pdf


def merged(sheets: Iterable[Path]) -> bytes:
    """Each starts on an odd page, so that printing on both sides shares no sheet of paper."""
    writer = PdfWriter()
    for sheet in sheets:
        for page in PdfReader(io.BytesIO(sheet.read_bytes())).pages:
            writer.add_page(page)
        if len(writer.pages) % 2:
            writer.add_blank_page()
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()
