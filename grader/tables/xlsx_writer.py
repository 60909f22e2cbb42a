"""A table as a workbook, in which text stays text and the same rows give the same bytes.

The XML is written here because XlsxWriter takes half as long for a large class's details as
marking them does.
"""

import io
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from html import escape
from itertools import islice
from string import ascii_uppercase
from zipfile import ZIP_DEFLATED, ZipFile

from grader.tables.workbooks import MAX_ROWS

_MEDIA = "application/vnd.openxmlformats-officedocument.spreadsheetml"
MEDIA_TYPE = f"{_MEDIA}.sheet"

_MAX_TEXT = 32_767
_CUT = " [cut short]"
_WIDEST, _ROWS_MEASURED, _ROWS_AT_ONCE = 60, 200, 2000
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")

_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_FONT = '<sz val="11"/><name val="Calibri"/></font>'
_STYLE = '<xf numFmtId="0" fillId="0" borderId="0"'
# Style 1 is text, which quotePrefix keeps so even when the cell is edited. Style 2 is a heading.
_STYLES = (
    f'<styleSheet {_MAIN}><fonts count="2"><font>{_FONT}<font><b/>{_FONT}</fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    f'<cellStyleXfs count="1">{_STYLE} fontId="0"/></cellStyleXfs>'
    f'<cellXfs count="3">{_STYLE} fontId="0" xfId="0"/>'
    f'{_STYLE} fontId="0" xfId="0" quotePrefix="1"/>'
    f'{_STYLE} fontId="1" xfId="0" applyFont="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)
_FROZEN_HEADING = (
    '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" '
    'activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
)

Row = Sequence[object]


class _Cells(dict[object, str]):
    """The end of a cell's XML for each value. Most values come again and again."""

    def __init__(self, strings: dict[str, int], *, style: int | None) -> None:
        """Without a style, the cells are numbers."""
        self._strings, self._style = strings, style

    def __missing__(self, value: object) -> str:
        text = "" if value is None else str(value)
        if self._style is None and _NUMBER.fullmatch(text):
            self[value] = f"><v>{text}</v></c>"
        elif text:
            position = self._strings.setdefault(text, len(self._strings))
            self[value] = f' s="{self._style or 1}" t="s"><v>{position}</v></c>'
        else:
            self[value] = "/>"
        return self[value]


def xlsx_bytes(
    name: str, header: Sequence[str], rows: Sequence[Row], numbers: Collection[str] = ()
) -> bytes:
    """Only the columns named in `numbers` hold numbers, so that an id keeps its zeros.

    Rows that do not fit on a sheet go on further ones.
    """
    output, strings = io.BytesIO(), dict[str, int]()
    starts = range(0, len(rows) or 1, MAX_ROWS - 1)
    with ZipFile(output, "w", ZIP_DEFLATED, compresslevel=1) as archive:

        def write(path: str, pieces: Iterable[str]) -> None:
            with archive.open(path, "w") as file:  # Unlike writestr, this records no time.
                file.write(_XML.encode())
                file.writelines(piece.encode() for piece in pieces)

        for path, content in _outline(name, len(starts)).items():
            write(path, [content])
        for number, start in enumerate(starts, 1):
            sheet = _sheet(header, rows[start : start + MAX_ROWS - 1], numbers, strings)
            write(f"xl/worksheets/sheet{number}.xml", sheet)
        write("xl/sharedStrings.xml", [f"<sst {_MAIN}>", "".join(map(_string, strings)), "</sst>"])
    return output.getvalue()


def _sheet(
    header: Sequence[str], rows: Sequence[Row], numbers: Collection[str], strings: dict[str, int]
) -> Iterator[str]:
    yield f"<worksheet {_MAIN}>{_FROZEN_HEADING}<cols>"
    for number, column in enumerate(zip(header, *rows[:_ROWS_MEASURED], strict=True), 1):
        width = min(_WIDEST, 3 + max(len(str(cell)) for cell in column))
        yield f'<col min="{number}" max="{number}" width="{width}" customWidth="1"/>'
    cells = "".join(f'<c r="{ascii_uppercase[n]}{{0}}"{{{n + 1}}}' for n in range(len(header)))
    line = f'<row r="{{0}}">{cells}</row>'.format
    heading, text, figure = (_Cells(strings, style=style) for style in (2, 1, None))
    yield "</cols><sheetData>" + line(1, *map(heading.__getitem__, header))
    columns = [figure if title in numbers else text for title in header]
    lines = (line(str(n), *map(_Cells.__getitem__, columns, row)) for n, row in enumerate(rows, 2))
    while piece := "".join(islice(lines, _ROWS_AT_ONCE)):
        yield piece
    yield "</sheetData></worksheet>"


def _string(text: str) -> str:
    text = _ILLEGAL.sub("\ufffd", text)
    # Excel counts in UTF-16, and calls the whole file damaged if one cell is too long.
    if len(text) * 2 > _MAX_TEXT and len(wide := text.encode("utf-16-le")) > 2 * _MAX_TEXT:
        text = wide[: 2 * (_MAX_TEXT - len(_CUT))].decode("utf-16-le", "ignore") + _CUT
    safe = escape(_LIKE_AN_ESCAPE.sub("_x005F_", text), quote=False)
    return f'<si><t xml:space="preserve">{safe}</t></si>'


def _outline(name: str, sheets: int) -> dict[str, str]:
    """The parts that say what the others are."""
    numbers = range(1, sheets + 1)
    parts = {f"worksheets/sheet{n}.xml": "worksheet" for n in numbers}
    parts |= {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}
    types = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{_MEDIA}.{kind}+xml"/>'
        for path, kind in {"workbook.xml": "sheet.main", **parts}.items()
    )
    tabs = "".join(
        f'<sheet name="{name}{f" {n}" * (n > 1)}" sheetId="{n}" r:id="rId{n}"/>' for n in numbers
    )
    return {
        "[Content_Types].xml": (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="rels" '
            'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>'
        ),
        "_rels/.rels": _relations({"xl/workbook.xml": "officeDocument"}),
        "xl/workbook.xml": (
            f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
            f"<sheets>{tabs}</sheets></workbook>"
        ),
        "xl/_rels/workbook.xml.rels": _relations(parts),
        "xl/styles.xml": _STYLES,
    }


def _relations(parts: dict[str, str]) -> str:
    listed = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{path}"/>'
        for number, (path, kind) in enumerate(parts.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'
