"""A table for the instructor: CSV for scripts, and a workbook, since Excel misreads UTF-8 CSV."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from grader.tables.csv_writer import csv_text
from grader.tables.xlsx_writer import Row, xlsx_bytes

SUFFIXES = (".csv", ".xlsx")


@dataclass(frozen=True)
class OutputTable:
    name: str
    header: Sequence[str]
    rows: Sequence[Row]
    numbers: Collection[str] = ()
    """The columns that a workbook holds as numbers."""
    trusted: str | None = None
    """As for `csv_text`."""

    def csv(self) -> str:
        return csv_text(self.header, self.rows, trusted=self.trusted)

    def content(self, suffix: str) -> bytes:
        if suffix == ".csv":
            return self.csv().encode()
        return xlsx_bytes(self.name, self.header, self.rows, self.numbers)

    def files(self) -> Iterator[tuple[str, bytes]]:
        """The name and the content of each."""
        return ((f"{self.name}{suffix}", self.content(suffix)) for suffix in SUFFIXES)
