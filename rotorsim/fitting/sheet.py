"""A small table of measurements, from a CSV file or a workbook, read by its headings."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rotorsim.arrays import Array
from rotorsim.errors import InputError, blaming
from rotorsim.input.tables.cells import read_columns
from rotorsim.input.tables.columns import Column, NoSuchColumn, Row, unit_of
from rotorsim.input.tables.csvfile import Line, check_widths, first_reading, headed_rows, is_comment
from rotorsim.input.tables.headings import read_heading, words
from rotorsim.input.tables.workbook import sheets_of
from rotorsim.input.textfile import read_bytes, read_text
from rotorsim.input.units import ANGLE, FREQUENCY, LENGTH, SPEED, Kind
from rotorsim.input.units.numerals import split_quantity

#: What the plain words of a heading hold.
SPEED_WORDS = r"speed|\bk?rpm\b|\b[1u] min$|^n( rad s)?$"
FREQUENCY_WORDS = r"freq|^(f|fn|measured)\b.*\bk?hz\b|^(f|fn|k?hz)$"
UNCERTAINTY_WORDS = r"uncertain|sigma|\bstd|deviation|error|tolerance|^u\b"


@dataclass(frozen=True)
class Sheet:
    name: str
    headings: Sequence[str]
    rows: list[Row]
    #: None for a workbook.
    delimiter: str | None

    def find(self, pattern: str, unless: str = "$^") -> int | None:
        """The column whose heading's words match."""
        found = [
            index
            for index, heading in enumerate(map(words, self.headings))
            if heading and re.search(pattern, heading) and not re.search(unless, heading)
        ]
        if len(found) > 1:
            first, second = (self.headings[index] for index in found[:2])
            raise InputError(f'{self.name}: "{first}" and "{second}" could be the same; remove one')
        return found[0] if found else None

    @property
    def frequency_column(self) -> int | None:
        return self.find(FREQUENCY_WORDS, f"{UNCERTAINTY_WORDS}|{SPEED_WORDS}")

    def place(self, row: int) -> str:
        return f"{self.name}, {self.rows[row].place}"

    def texts(self, index: int) -> list[str]:
        return [str(row.cells[index]) if index < len(row.cells) else "" for row in self.rows]

    def unit(self, index: int, kind: Kind) -> str:
        """Of the heading, or else of the first cell that has one."""
        in_cells = next(filter(None, map(unit_of, self.texts(index))), "")
        return read_heading(self.headings[index], kind).unit or in_cells

    def numbers(self, index: int, kind: Kind, unit: str | None = None) -> Array:
        """In SI units, with NaN for a blank."""
        heading = read_heading(self.headings[index], kind)
        unit = heading.unit.strip("-") if unit is None else unit
        column = Column(index, kind, unit, heading.factor, self.headings[index])
        try:
            if self.delimiter:
                check_widths(self.rows, len(self.headings), [column], self.delimiter)
            (values,) = read_columns(self.rows, [column], self.delimiter)
        except InputError as error:
            message = str(error).partition(", or as in {file")[0]
            raise InputError(f"{self.name}: {message}") from None
        return np.array([values.get(row, np.nan) for row in range(len(self.rows))])


def read_sheet(path: Path) -> Sheet:
    """The first table that has a column of frequency or speed."""
    lack = NoSuchColumn(
        f'{path.name}: found no column headed "frequency [Hz]" for natural frequencies, or '
        '"speed [rpm]" beside "PROBE x [um]" for order tracks; head the columns so. '
        "Make a result file of a record in time first, with `rotorsim import`"
    )

    def of_columns(lines: list[Line], delimiter: str | None) -> Sheet:
        for headings, rows in headed_rows(lines, (FREQUENCY, SPEED, LENGTH, ANGLE)):
            sheet = Sheet(path.name, headings, rows, delimiter)
            if _holds_numbers(rows) and (sheet.frequency_column, sheet.find(SPEED_WORDS)) != (
                None,
                None,
            ):
                return sheet
        raise lack

    def of_one_column(lines: list[Line]) -> Sheet:
        rows = [Row(x.place, [c for c in x.cells if c]) for x in lines if not x.is_comment]
        first = next((i for i, row in enumerate(rows) if split_quantity(str(row.cells[0]))), None)
        if first is not None and all(len(row.cells) == 1 for row in rows[first:]):
            heading = str(rows[first - 1].cells[0]) if first else "frequency"
            if (sheet := Sheet(path.name, [heading], rows[first:], None)).frequency_column == 0:
                return sheet
        raise lack

    if path.suffix.lower() not in (".xlsx", ".xlsm", ".xls"):
        text = read_text(path)
        with suppress(NoSuchColumn):
            return first_reading(text, of_columns, lack)
        cells = (line.strip().rstrip(",;").strip('"') for line in text.split("\n"))
        return of_one_column(
            [Line(f"line {n}", [c], is_comment(c)) for n, c in enumerate(cells, 1) if c]
        )
    content = read_bytes(path)
    with blaming(path.name):
        sheets = sheets_of(content)
    for lines in sheets.values():
        with suppress(NoSuchColumn):
            return of_columns(lines, None)
        with suppress(NoSuchColumn):
            return of_one_column(lines)
    raise lack


def _holds_numbers(rows: Sequence[Row]) -> bool:
    """A title has the true headings below it, and a wrong delimiter leaves the rows whole."""
    first = [str(cell) for cell in rows[0].cells] if rows else []
    return len(first) > 1 and any(map(split_quantity, first))
