"""The rows of a web page's tables. Registrars' systems often save such a page as .xls."""

import re
from html.parser import HTMLParser

_PAGE = re.compile(r"\s*<.*?<table\b", re.IGNORECASE | re.DOTALL)


def has_html_table(text: str) -> bool:
    return _PAGE.match(text) is not None


def html_rows(text: str) -> list[list[str]]:
    parser = _Cells()
    parser.feed(text)
    parser.close()
    return parser.rows


class _Cells(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows.append([])
            self.in_cell = False
        elif tag in {"td", "th"} and self.rows:
            self.rows[-1].append("")
            self.in_cell = True
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in {"td", "th", "tr", "table"}:
            self.in_cell = False

    def handle_data(self, data: str) -> None:
        if self.in_cell:
            self.rows[-1][-1] += data
