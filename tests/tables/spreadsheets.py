"""Workbooks for tests, written without the code under test."""

import zipfile
from xml.sax.saxutils import escape

import openpyxl


def write_xlsx(path, sheets, formats=None):
    """`sheets` has rows by sheet name; `formats` has number formats by the first sheet's cells."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cell, number_format in (formats or {}).items():
        book.worksheets[0][cell].number_format = number_format
    book.save(path)
    return path


def write_ods(path, rows):
    def cell(value):
        if isinstance(value, str):
            content = f'office:value-type="string"><text:p>{escape(value)}</text:p>'
        else:
            content = f'office:value-type="float" office:value="{value}">'
        return f"<table:table-cell {content}</table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    return write_ods_rows(path, body)


def write_ods_rows(path, body):
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {names}><office:body><office:spreadsheet>"
            f'<table:table table:name="Class">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path
