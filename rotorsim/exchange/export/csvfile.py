"""CSV: one row of headings, then a row for each sample."""

import csv
import warnings
from pathlib import Path

import numpy as np

from rotorsim.input.tables.spreadsheet import safe_cell
from rotorsim.result import Result

_SPREADSHEET_ROWS = 1 << 20
_WIDEST_CELL = len("-1.2345678901234567e-100,")
_CELLS_AT_ONCE = 1 << 19


def size(samples: int, signals: int) -> int:
    """At most, in bytes."""
    return (samples * _WIDEST_CELL + 200) * (signals + 1)


def write(result: Result, signals: list[str], path: Path) -> None:
    columns = ["time", *signals]
    headings = [safe_cell(f"{name} [{result.signal(name).units}]") for name in columns]
    if result.status != "complete":  # a line of its own would trip every CSV reader
        headings[0] += f" (partial run: {result.status})"
    if result.samples >= _SPREADSHEET_ROWS:
        warnings.warn(
            f"a spreadsheet shows only the first {_SPREADSHEET_ROWS:,} rows of this file's "
            f"{result.samples + 1:,}",
            stacklevel=3,
        )
    # Excel needs a byte-order mark to read accents; other readers prefer none.
    encoding = "utf-8" if "".join(headings).isascii() else "utf-8-sig"
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, lineterminator="\n").writerow(headings)
        for block in result.blocks(*columns, size=max(_CELLS_AT_ONCE // len(columns), 1)):
            rows = np.column_stack(block)
            file.writelines(",".join(map(repr, row.tolist())) + "\n" for row in rows)
