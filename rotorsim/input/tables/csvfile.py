"""Finds the table in a CSV file, among titles, comments and other columns."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeVar

from rotorsim.errors import InputError
from rotorsim.input.tables.cells import build_table
from rotorsim.input.tables.columns import (
    Choice,
    Column,
    NoSuchColumn,
    Row,
    find_columns,
    heading_advice,
)
from rotorsim.input.tables.headings import fits, read_heading
from rotorsim.input.tables.table import ABSCISSAS, Table
from rotorsim.input.tables.timestamps import is_timestamp
from rotorsim.input.units import Kind
from rotorsim.input.units.numerals import quote, split_quantity

T = TypeVar("T")

MAX_TITLE_LINES = 200
MAX_COLUMNS = 500

_DELIMITERS = ("\t", ";", ",", "|", " ")
_DECLARED_DELIMITER = re.compile(r'\s*?"?sep=([^"\n])"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
# A spreadsheet's failed cell (#N/A, #REF!, ####) starts like a comment, but is a row of data.
_COMMENT = re.compile(r'\s*"?(?!#(?:N/A|NV|[A-Z/0]+[!?])|#{3,}[,;\t]+[-\d])(?:#+|%|//)')


class Line(NamedTuple):
    place: str
    cells: list[str]
    is_comment: bool


def read_csv(text: str, kind: Kind, against: Sequence[str], choice: Choice | None = None) -> Table:
    """The first delimiter and heading row that name both columns decide how the file is read."""
    choice = choice or Choice()
    return first_reading(
        text,
        lambda lines, delimiter: find_table(lines, delimiter, kind, against, choice),
        _no_columns(kind, against),
    )


def first_reading(text: str, read: Callable[[list[Line], str], T], failure: InputError) -> T:
    """`read` gets the lines by each delimiter in turn, and raises NoSuchColumn to try the next."""
    delimiters: Sequence[str] = _DELIMITERS
    if declared := _DECLARED_DELIMITER.match(text):
        delimiters = (declared[1],)
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    complaint = lack = None
    for delimiter in filter(text.__contains__, delimiters):
        try:
            lines = _split(text, delimiter)
        except InputError as error:
            complaint = complaint or (error if delimiter in text.strip().split("\n")[-1] else None)
            continue
        try:
            return read(lines, delimiter)
        except NoSuchColumn as error:
            lack = lack or error
    raise complaint or lack or failure


def headed_rows(lines: list[Line], kinds: Sequence[Kind]) -> Iterator[tuple[list[str], list[Row]]]:
    """Possible headings, likeliest first, each with its rows of data."""
    return ((headings, _data_rows(headings, body)) for headings, body in _layouts(lines, kinds))


def find_table(
    lines: list[Line], delimiter: str | None, kind: Kind, against: Sequence[str], choice: Choice
) -> Table:
    """The table under the first row that names both columns. A sheet has no `delimiter`."""
    lack, widest = _no_columns(kind, against), 0
    for headings, body in _layouts(lines, (kind, *ABSCISSAS.values())):
        sample = _data_rows(headings, body[:MAX_TITLE_LINES])
        try:
            name, first, second = find_columns(headings, sample, kind, against, choice)
        except NoSuchColumn as error:
            if (choice.column or choice.abscissas) and len(headings) >= widest:
                lack, widest = error, len(headings)
            continue
        rows = _data_rows(headings, body)
        if delimiter:
            check_widths(rows, len(headings), (first, second), delimiter)
        if delimiter == ",":
            _check_cut_numbers(rows, (first, second))
        return build_table(rows, name, first, second, delimiter)
    raise lack


def is_comment(text: str) -> bool:
    return bool(_COMMENT.match(text)) and len(text) > 1  # a lone "#" heads a column of numbers


def _no_columns(kind: Kind, against: Sequence[str]) -> NoSuchColumn:
    wanted = f"{' or '.join(against)} and {kind.name}"
    return NoSuchColumn(f"found no columns of {wanted}; {heading_advice(kind, against)}")


def _split(text: str, delimiter: str) -> list[Line]:
    sources = text.split("\n")
    comments = [_COMMENT.match(source) for source in sources]
    cleaned = [
        source[comment.end() :].replace('"', "") if comment else source
        for source, comment in zip(sources, comments, strict=True)
    ]
    reader = csv.reader(
        (_trim(source, delimiter) + "\n" for source in cleaned),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    lines, start = [], 0
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            if any(cells[MAX_COLUMNS:]):
                raise InputError(f"line {start + 1}: over {MAX_COLUMNS} columns; remove spare ones")
            if any(cells):
                lines.append(Line(f"line {start + 1}", cells, bool(comments[start])))
            start = reader.line_num
    except csv.Error as error:
        raise InputError(f"line {start + 1}: not valid CSV ({error}); check its quotes") from None
    return lines


def _trim(source: str, delimiter: str) -> str:
    """Drop a comment that follows the data, and the spaces that the csv module trips over."""
    if '"' not in source and " " not in source:
        return source.strip() if delimiter == " " else source
    if '"' not in source:
        source = re.sub(r"(?<=[^,;\s]) +# .*", "", source)
    if delimiter == " ":
        return re.sub(r"(?<! ) +(?=[\[(])", "", source.strip())  # "speed [rpm]" is one heading
    return re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', source)


def _is_number(cell: str, kinds: Sequence[Kind]) -> bool:
    if is_timestamp(cell):
        return True
    parts = split_quantity(cell)
    if parts is None or (re.fullmatch("10*", parts[0]) and parts[1].startswith("/")):  # "1/min"
        return False
    return not parts[1] or any(fits(parts[1], kind) for kind in kinds)


def _layouts(lines: list[Line], kinds: Sequence[Kind]) -> Iterator[tuple[list[str], list[Line]]]:
    """Possible (headings, lines below them), likeliest first."""
    numeric = [
        [_is_number(cell, kinds) for cell in line.cells if cell] for line in lines[:MAX_TITLE_LINES]
    ]
    plain_lines = [i for i in range(len(numeric)) if not lines[i].is_comment]
    # Headings are never sought below a row of numbers: that row would be lost.
    end = next((i for i in plain_lines if len(numeric[i]) > 1 and all(numeric[i])), len(numeric))
    wordy = [i for i in range(end) if len(numeric[i]) > 1 and not any(numeric[i])]
    commented = [i for i in reversed(wordy) if lines[i].is_comment]
    for i in [i for i in wordy if not lines[i].is_comment] + commented:
        headings, body = lines[i].cells, lines[i + 1 :]
        if i + 1 < end and not any(numeric[i + 1]) and _is_units_row(body[0].cells, kinds):
            pairs = zip_longest(headings, body[0].cells, fillvalue="")
            headings, body = [_with_unit(*pair) for pair in pairs], body[1:]
        yield headings, body
    start = next((i for i in plain_lines if any(numeric[i])), None)
    if start is not None and len(numeric[start]) > 1 and all(numeric[start]):
        in_cells = not any(_is_number(c, ()) and not is_timestamp(c) for c in lines[start].cells)
        if in_cells or not wordy:  # a heading that was not understood may hold a unit
            yield [], lines[start:]


def _is_units_row(cells: list[str], kinds: Sequence[Kind]) -> bool:
    headings = ((read_heading(cell, kind), cell, kind) for cell in cells for kind in kinds)
    return any(
        fits(cell, kind) or (heading.factor != 1 and not heading.name)
        for heading, cell, kind in headings
    )


def _with_unit(heading: str, unit: str) -> str:
    if unit[:1] + unit[-1:] in ("[]", "()"):
        unit = unit[1:-1]
    repeated = heading.endswith((f"[{unit}]", f"({unit})"))
    return f"{heading} [{unit}]" if unit not in ("", "-") and not repeated else heading


def _data_rows(headings: list[str], body: list[Line]) -> list[Row]:
    lines = [line for line in body if not line.is_comment and line.cells != headings]
    while lines and _is_footer(lines[-1].cells):
        lines.pop()
    return [Row(line.place, line.cells) for line in lines]


def _is_footer(cells: list[str]) -> bool:
    return not any(cells[1:]) and split_quantity(cells[0]) is None


def check_widths(rows: list[Row], width: int, used: Sequence[Column], delimiter: str) -> None:
    """A surplus cell means that a number was cut in two, as 1,5 or 120,000 are by a comma."""
    width = width or len(rows[0].cells)
    padding_is_safe = delimiter != "," or width - 1 in (column.index for column in used)
    for row in rows:
        surplus = row.cells[width:]
        shifted = delimiter == " " and len(row.cells) < width  # spaces cannot mark an empty cell
        if any(surplus) or (surplus and not padding_is_safe) or shifted:
            raise InputError(
                f"{row.place}: {quote(delimiter.join(map(str, row.cells)))} has {len(row.cells)} "
                f"cells for {width} columns; write numbers with a decimal point and no "
                "separators, or part the columns with semicolons"
            )


def _check_cut_numbers(rows: list[Row], used: Sequence[Column]) -> None:
    """The tail of 120,000 can also hide in a spare column that the other rows leave out."""
    shortest = min((len(row.cells) for row in rows), default=0)
    for index in {column.index for column in used} - {column.index - 1 for column in used}:
        for row in (row for row in rows if len(row.cells) > index + 1):
            pair = ",".join(map(str, row.cells[index : index + 2]))
            tail = r"\d+" if len(row.cells) > shortest else r"0\d\d"
            if re.fullmatch(rf"-?[1-9]\d{{0,2}},{tail}(\.\d+)?", pair):
                raise InputError(
                    f"{row.place}: {quote(pair)} is ambiguous: it may be one number or two; write "
                    "numbers without commas, or part the columns with semicolons"
                )
