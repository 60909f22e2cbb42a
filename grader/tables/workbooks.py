"""The cells of xlsx, xls and ods workbooks, as the text that a spreadsheet would show."""

import io
import re
import zipfile
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from grader.errors import InputError

MAX_UNPACKED_BYTES = 200_000_000
MAX_CELLS = 10_000_000
MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]+)(\d+)"[^<>]*(?<!/)>')
_WHOLE_NUMBER = re.compile(rb'<c (r="\w+") s="(\d+)"(?: t="n")?><v>(\d+)</v>')
_UNCOMPUTED = re.compile(rb'<c (r="\w+")(?: s="\d+")?><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(data: bytes, source: str) -> dict[str, list[list[str]]]:
    """The rows of each visible sheet, by its name."""
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(_prepared(data, source)))
        return {
            sheet.name: _rows(book, sheet.name, source)
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        }
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # On some damaged files calamine panics, which is not an Exception.
        raise InputError(
            "this is damaged, locked by a password or not a spreadsheet. "
            "Save it again as xlsx, CSV or plain text; unpack a zip first.",
            source,
        ) from None


def _rows(book: CalamineWorkbook, name: str, source: str) -> list[list[str]]:
    sheet = book.get_sheet_by_name(name)
    last_row, last_column = sheet.end or (0, 0)
    check_extent(last_row + 1, last_column + 1, source)
    return [[_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]


def _text(value: object) -> str:
    # A spreadsheet keeps fifteen digits; more would show binary noise.
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def check_extent(rows: int, columns: int, source: str) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"this is past the limit of {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns or "
            f"{MAX_CELLS:,} cells. Delete stray cells far from the table, or split it.",
            source,
        )


def _prepared(data: bytes, source: str) -> bytes:
    """The workbook, once its size is known to be safe, with nothing that calamine would lose.

    Calamine allocates a sheet's whole rectangle, and aborts the process if it cannot.
    """
    if not data.startswith(_ZIP):
        return data
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(copy, "w") as prepared:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"the file unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes.", source
            )
        widths = _zero_padded_styles(archive)
        for name in dict.fromkeys(archive.namelist()):
            content = archive.read(name)
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                check_extent(*_xlsx_extent(content), source)
                content = _as_shown(content, widths)
            elif name == "content.xml":
                check_extent(*_ods_extent(content), source)
                # An error cell's value is empty, and hides the text that it shows.
                content = content.replace(b' office:string-value=""', b"")
            prepared.writestr(name, content)
    return copy.getvalue()


def _ods_extent(content: bytes) -> tuple[int, int]:
    """Rows and columns of all sheets together, as calamine loads them all at once."""
    rows = columns = row = column = top = 0
    is_filled = False
    for _, element in ElementTree.iterparse(io.BytesIO(content)):
        kind = element.tag.rpartition("}")[2]
        attributes = {name.rpartition("}")[2]: value for name, value in element.items()}
        if kind.endswith("table-cell"):
            column += int(attributes.get("number-columns-repeated", 1))
            if len(element) or any("value" in name or name == "formula" for name in attributes):
                columns, is_filled = max(columns, column), True
        elif kind == "table-row":
            row += int(attributes.get("number-rows-repeated", 1))
            rows = top + row if is_filled else rows
            column, is_filled = 0, False
            element.clear()
        elif kind == "table":
            top, row = rows, 0
    return rows, columns


def _xlsx_extent(sheet: bytes) -> tuple[int, int]:
    rows, columns = 0, set()
    for cell in _FILLED_CELL.finditer(sheet):
        columns.add(cell[1])
        rows = max(rows, int(cell[2]))
    numbers = (
        sum((letter - 64) * 26**place for place, letter in enumerate(reversed(column)))
        for column in columns
    )
    return rows, max(numbers, default=0)


def _zero_padded_styles(archive: zipfile.ZipFile) -> dict[int, int]:
    """The number of digits shown by each style with a format such as `0000000`."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    widths = {
        number_format.get("numFmtId"): len(code)
        for number_format in styles.iterfind("{*}numFmts/{*}numFmt")
        if re.fullmatch("0{2,30}", code := number_format.get("formatCode", ""))
    }
    return {
        position: widths[style.get("numFmtId")]
        for position, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if style.get("numFmtId") in widths
    }


def _as_shown(sheet: bytes, widths: dict[int, int]) -> bytes:
    """Errors, formulas with no stored value and zero-padded numbers, turned into text cells."""

    def padded(cell: re.Match[bytes]) -> bytes:
        width = widths.get(int(cell[2]))
        return b'<c %b t="str"><v>%b</v>' % (cell[1], cell[3].zfill(width)) if width else cell[0]

    sheet = _UNCOMPUTED.sub(rb'<c \1 t="str"><v>=\2</v></c>', sheet.replace(b' t="e"', b' t="str"'))
    return _WHOLE_NUMBER.sub(padded, sheet) if widths else sheet
