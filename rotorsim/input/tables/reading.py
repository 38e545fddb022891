"""Every form in which a model may give a table."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from rotorsim.errors import InputError
from rotorsim.garbage import collecting_seldom
from rotorsim.input.tables.cells import build_table
from rotorsim.input.tables.columns import Choice, Row, find_columns
from rotorsim.input.tables.csvfile import read_csv
from rotorsim.input.tables.table import ABSCISSAS, Table
from rotorsim.input.tables.timestamps import is_timestamp, seconds
from rotorsim.input.tables.workbook import read_workbook
from rotorsim.input.textfile import read_bytes, read_text
from rotorsim.input.units import TIME, Kind, parse
from rotorsim.input.units.numerals import quote, split_quantity

_TEXT_FILES = (".csv", ".tsv", ".txt")
_WORKBOOKS = (".xlsx", ".xlsm")
_OTHER_WORKBOOKS = (".xls", ".xlsb", ".ods")
_LARGEST_LOG = 30_000_000  # bytes; holds 100,000 rows of a logger's many channels
_FILE_KEYS = ("file", "against", "column", "unit", "time_column", "speed_column", "sheet", "start")


def is_table(value: object) -> bool:
    """Whether `value` is meant as a table, rather than one quantity or a [start, end] pair."""
    if isinstance(value, str):
        return value.strip().lower().endswith(_TEXT_FILES + _WORKBOOKS + _OTHER_WORKBOOKS)
    if isinstance(value, Table | Mapping | os.PathLike):
        return True
    items = _items(value) or []
    return any(isinstance(item, Mapping) or _items(item) is not None for item in items)


@collecting_seldom()  # searching a long log's rows would double the time
def read_table(value: object, kind: Kind, against: tuple[str, ...], folder: Path) -> Table:
    """A table of `kind` against one of the abscissas in `against` ("time", "speed").

    `value` is a Table, a list of rows (lists or dicts), a dict of columns, the path of a CSV
    file or a workbook relative to `folder`, or ``{"file": path}`` with keys that choose within
    the file. The table's `notes` say what was assumed.
    Raises InputError naming the file, the line and the value; the caller adds the key.
    """
    if not is_table(value):
        raise InputError(
            f"{quote(value)} is not a table; give the name of a CSV file, or rows such as "
            f'[["0 {ABSCISSAS[against[0]].usual_unit}", "5 {kind.usual_unit}"], ...]'
        )
    if isinstance(value, Table):
        _choose(value.against, against)
        return value
    if isinstance(value, str | os.PathLike):
        value = {"file": value}
    if isinstance(value, Mapping) and "file" in value:
        return _from_file(value, kind, against, folder)
    if isinstance(value, Mapping) and set(value) == {"rows", "notes", "origin"}:  # see dump_table
        table = read_table(value["rows"], kind, against, folder)
        notes = tuple(map(str, _items(value["notes"]) or ()))
        return replace(table, notes=notes, origin=parse(value["origin"], TIME))
    headings, rows = _from_columns(value) if isinstance(value, Mapping) else _from_rows(value)
    table = build_table(rows, *find_columns(headings, rows, kind, against, Choice()))
    # Rows without headings are how a model is stored: their times are the run's.
    return replace(table, own_clock=bool(headings or table.first_stamp))


def _choose(name: object, against: tuple[str, ...]) -> tuple[str, ...]:
    if name not in against:
        raise InputError(f"this table must be against {' or '.join(against)}, not {quote(name)}")
    return (str(name),)


def _from_file(
    keys: Mapping[Any, Any], kind: Kind, against: tuple[str, ...], folder: Path
) -> Table:
    if unknown := [key for key in keys if key not in _FILE_KEYS]:
        raise InputError(f"unknown key {quote(unknown[0])}; use only {', '.join(_FILE_KEYS)}")
    name = keys["file"]
    if not isinstance(name, str | os.PathLike):
        raise InputError(f'{quote(name)} is not a file name; write one such as "table.csv"')
    path = Path(folder, os.path.expanduser(name.strip() if isinstance(name, str) else name))
    if path.suffix.lower() in _OTHER_WORKBOOKS:
        raise InputError(f"{path}: this kind of workbook is not read; save it as .xlsx or CSV")
    given = {key: str(value).strip() for key, value in keys.items() if value is not None}
    abscissas = {name: given[f"{name}_column"] for name in ABSCISSAS if f"{name}_column" in given}
    for abscissa in ([given["against"]] if "against" in given else []) + list(abscissas):
        against = _choose(abscissa, against)
    choice = Choice(given.get("column", ""), given.get("unit", ""), abscissas)
    is_workbook = path.suffix.lower() in _WORKBOOKS
    content = read_bytes(path) if is_workbook else read_text(path, _LARGEST_LOG)
    try:
        if isinstance(content, bytes):
            table = read_workbook(content, given.get("sheet", ""), kind, against, choice)
        elif "sheet" in given:
            raise InputError("only a workbook has sheets; remove the key sheet")
        else:
            table = read_csv(content, kind, against, choice)
        if "start" in given:
            return table.starting_at(_start(table, keys["start"]))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return replace(table, own_clock=True)


def _start(table: Table, start: object) -> float:
    """The log's own time at which the run starts."""
    if table.against != "time":
        raise InputError("only a table against time has a start; remove the key start")
    try:
        if table.first_stamp and is_timestamp(start):
            return [*seconds([table.first_stamp, start])][-1]
        time = parse(start, TIME)
    except InputError as error:
        raise InputError(f"start {quote(start)}: {error}") from None
    if table.first_stamp and time < table.x[0]:
        raise InputError(f'write the start as the log writes its times: "{table.first_stamp}"')
    return time


def _items(value: Any) -> list[Any] | None:
    """The items of a list, a tuple or an array; None for anything else."""
    is_array = getattr(value, "ndim", 0) > 0
    return list(value) if is_array or isinstance(value, list | tuple) else None


def _from_columns(value: Mapping[Any, Any]) -> tuple[list[str], list[Row]]:
    columns = []
    for heading, given in value.items():
        cells = _items(given)
        if cells is None:
            raise InputError(
                f"{quote(heading)} is not a list; give a list of values for each column, "
                'or {file = "table.csv"}'
            )
        columns.append(cells)
    if len({len(cells) for cells in columns}) > 1:
        lengths = ", ".join(f"{key} has {len(c)}" for key, c in zip(value, columns, strict=True))
        raise InputError(f"the columns differ in length ({lengths}); make them equally long")
    return [str(heading) for heading in value], _numbered(list(zip(*columns, strict=True)))


def _from_rows(value: object) -> tuple[list[str], list[Row]]:
    items = _items(value) or []
    if isinstance(items[0], Mapping):
        keys = list(items[0])
        for number, item in enumerate(items, 1):
            if not isinstance(item, Mapping) or set(item) != set(keys):
                raise InputError(f"row {number}: {quote(item)} must have the keys of row 1, {keys}")
        return [str(key) for key in keys], _numbered([[row[key] for key in keys] for row in items])
    rows = _numbered([_items(item) or [item] for item in items])
    first = rows[0].cells
    headed = all(isinstance(cell, str) and split_quantity(cell) is None for cell in first)
    width = max(len(first), 2) if headed else 2
    for row in rows:
        if len(row.cells) != width:
            raise InputError(f"{row.place}: {quote(row.cells)} must hold {width} values")
    return ([str(cell) for cell in first], rows[1:]) if headed else ([], rows)


def _numbered(rows: Sequence[Sequence[object]]) -> list[Row]:
    return [Row(f"row {number}", cells) for number, cells in enumerate(rows, 1)]
