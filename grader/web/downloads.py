"""Tables as files to save."""

from flask import Response

from grader.tables.output_table import OutputTable
from grader.tables.xlsx_writer import MEDIA_TYPE


def table_download(table: OutputTable, kind: str) -> Response:
    """`kind` is csv or xlsx."""
    return Response(
        table.content(f".{kind}"),
        headers={"Content-Disposition": f'attachment; filename="{table.name}.{kind}"'},
        mimetype="text/csv" if kind == "csv" else MEDIA_TYPE,
    )
