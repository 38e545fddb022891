"""Reads the cells of two known columns into a Table."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, pairwise

from rotorsim.errors import InputError
from rotorsim.input.tables.columns import Column, Row, unit_of
from rotorsim.input.tables.headings import fits
from rotorsim.input.tables.repeats import STEP_SHARE, Point, listed, merge_repeats
from rotorsim.input.tables.table import Table
from rotorsim.input.tables.timestamps import is_timestamp, seconds
from rotorsim.input.tables.uniform import as_uniform
from rotorsim.input.units import SPEED, TIME, parse, show
from rotorsim.input.units.numerals import decimal_mark, quote, split_quantity
from rotorsim.input.units.reading import from_parts, scale

_BLANKS = {"", "-", "--", "nan", "nat", "na", "<na>", "n/a", "#n/a", "#nv", "null", "none"}
_LATEST_UNIX_TIME = 1e11  # s; a larger count since 1970 is in ms or less


def build_table(
    rows: Sequence[Row], against: str, first: Column, second: Column, delimiter: str | None = None
) -> Table:
    """`delimiter` is given for a text file, whose numbers are taken to share one decimal mark."""
    x, y = read_columns(rows, (first, second), delimiter)
    whole = [index for index in x if index in y]
    gaps = [row.place for index, row in enumerate(rows) if index not in x or index not in y]
    notes = [*_column_notes(first), *_column_notes(second)]
    if gaps and (len(whole) < 2 or first.holds_durations):
        raise InputError(f"{listed(gaps)}: a value is missing; fill it in")
    if gaps:
        notes.append(f"a value is missing at {listed(gaps)}; such a row is left out")
    times, values = tuple(map(x.__getitem__, whole)), tuple(map(y.__getitem__, whole))
    points = (Point(x[index], y[index], rows[index].place) for index in whole)
    if first.holds_durations and times and times[0]:
        stages, how = _in_turn(list(points), ramps="ramp" in first.heading.lower())
        notes.append(
            f"column {first} is read as durations, {show(stages[-1].x, 's')} in all. {how}; if "
            'these are times since the start, head the column "time"'
        )
        return Table(against, *_columns(stages), tuple(notes))
    if first.holds_durations:
        notes.append(f"column {first} starts at zero, so it is read as times and not as durations")
    if not all(map(operator.lt, times, times[1:])):
        rising, repeats = merge_repeats(_in_order(list(points), against), against)
        (times, values), notes = _columns(rising), notes + repeats
    stamp = str(rows[whole[0]].cells[first.index]) if whole else ""
    stamp = stamp if is_timestamp(stamp) else ""
    return Table(against, times, values, tuple(notes), first_stamp=stamp)


def _in_order(points: list[Point], against: str) -> list[Point]:
    if against == "speed" and all(after.x <= before.x for before, after in pairwise(points)):
        points.reverse()
    for earlier, later in pairwise(points):
        if later.x < earlier.x:
            raise InputError(
                f"{later.place}: the {against} does not rise above that of {earlier.place}; "
                "sort the rows"
            )
    return points


def read_columns(
    rows: Sequence[Row], columns: Sequence[Column], delimiter: str | None = None
) -> list[dict[int, float]]:
    """For each column, the value of each cell that is not blank, by the index of its row."""
    filled = [_Cells(rows, column) for column in columns]
    marks = _decimal_marks(filled) if delimiter else [None] * len(columns)
    # Where commas do not part the cells they may be decimal, and then a dot marks thousands.
    ambiguous_dot = delimiter in (";", "\t")
    return [cells.read(mark, ambiguous_dot) for cells, mark in zip(filled, marks, strict=True)]


def _columns(points: Sequence[Point]) -> tuple[tuple[float, ...], tuple[float, ...]]:
    return tuple(point.x for point in points), tuple(point.y for point in points)


def _column_notes(column: Column) -> Iterator[str]:
    yield from column.notes
    if column.factor != 1:
        yield f"the numbers in column {column} are multiplied by {column.factor}"


def _in_turn(stages: Sequence[Point], ramps: bool) -> tuple[list[Point], str]:
    """Points against time from stages whose `x` is a duration, and how they are joined."""
    for stage in stages:
        if stage.x <= 0:
            raise InputError(f"{stage.place}: a duration must be above zero; remove the row")
    spans = zip(stages, pairwise(accumulate((s.x for s in stages), initial=0.0)), strict=True)
    if ramps:
        points = [stages[0]._replace(x=0.0), *(stage._replace(x=end) for stage, (_, end) in spans)]
        return points, "The first value holds, and each later one is reached in its duration"
    held = [stage._replace(x=time) for stage, span in spans for time in span]
    how = f"Each value holds for its duration, after a step of up to {100 * STEP_SHARE:g} % of it"
    return merge_repeats(held, "time")[0], how


class _Cells:
    """A column's cells that are not blank, by the index of their row."""

    def __init__(self, rows: Sequence[Row], column: Column) -> None:
        self.rows, self.column, at = rows, column, column.index
        self.cells = {index: row.cells[at] for index, row in enumerate(rows) if at < len(row.cells)}
        self.uniform = as_uniform(self.cells.values())
        if not self.uniform:
            self.cells = {index: cell for index, cell in self.cells.items() if not _is_blank(cell)}
            self.uniform = as_uniform(self.cells.values())

    def numerals(self) -> list[str]:
        """Enough of them to show every way in which the column uses its marks."""
        cells = list(self.cells.values())
        texts = map(str, [cells[at] for at in self.uniform.samples] if self.uniform else cells)
        quantities = (split_quantity(text) for text in texts if not is_timestamp(text))
        return [parts[0] for parts in quantities if parts]

    def read(self, decimal: str | None, ambiguous_dot: bool) -> dict[int, float]:
        column, indices = self.column, list(self.cells)
        if uniform := self.uniform:
            with suppress(InputError, OverflowError):  # the reading below names the first fault
                values = uniform.values(uniform.unit or column.unit, column.kind)
                if column.factor != 1 and not uniform.unit:
                    values = [value * column.factor for value in values]
                # The rules stand once, in `_read_each`, which must agree on the telling cells.
                telling = [*uniform.samples, values.index(min(values)), values.index(max(values))]
                few = {indices[at]: values[at] for at in telling}
                if self._read_each(few, decimal, ambiguous_dot) == few:
                    return dict(zip(indices, values, strict=True))
        return self._read_each(indices, decimal, ambiguous_dot)

    def _read_each(
        self, indices: Iterable[int], decimal: str | None, ambiguous_dot: bool
    ) -> dict[int, float]:
        cells = {index: self.cells[index] for index in indices}
        column, kind = self.column, self.column.kind
        stamped = kind == TIME and is_timestamp(next(iter(cells.values()), ""))
        stamps = seconds(list(cells.values()), column.unit)
        units = [] if stamped else dict.fromkeys(map(unit_of, cells.values()))
        not_si = [u for u in units if fits(u, kind, rare=True) and scale(u, kind).size != 1]
        values = {}
        for index, cell in cells.items():
            try:
                value = (
                    next(stamps) if stamped else _read_cell(cell, column, decimal, ambiguous_dot)
                )
                bare = not (stamped or column.unit or unit_of(cell))
                if bare and value and not_si:
                    raise InputError(f"has no unit, while others are in {not_si[0]}; add its unit")
                if bare and kind == TIME and value > _LATEST_UNIX_TIME:
                    raise InputError('is too late for seconds; give the unit, as in "time [ms]"')
            except InputError as error:
                place = self.rows[index].place
                raise InputError(f"{place}, {kind.name} {quote(cell)}: {error}") from None
            values[index] = (
                value * column.factor if column.factor != 1 and not unit_of(cell) else value
            )
        return values


def _decimal_marks(filled: Sequence[_Cells]) -> tuple[str | None, ...]:
    """Each column's decimal mark, as proved by its own numbers or else by its neighbour's."""
    columns, numerals = [cells.column for cells in filled], [cells.numerals() for cells in filled]
    proved = [set(filter(None, map(decimal_mark, own))) for own in numerals]
    marks = []
    for column, own, own_marks in zip(columns, numerals, proved, strict=True):
        found = own_marks or set().union(*proved)
        if column.kind == SPEED and column.factor == 1 and not own_marks:
            # A neighbour's "0.5" is too little to turn "120.000" into 120 rpm.
            found = set() if found & set("".join(own)) else found
        marks.append(next(iter(found)) if len(found) == 1 else None)
    return tuple(marks)


def _is_blank(cell: object) -> bool:
    return str(getattr(cell, "magnitude", cell)).strip().lower() in _BLANKS


def _read_cell(cell: object, column: Column, decimal: str | None, ambiguous_dot: bool) -> float:
    kind = column.kind
    parts = split_quantity(cell) if isinstance(cell, str) else None
    if parts is None:
        if isinstance(cell, str) or unit_of(cell) or not column.unit:
            return parse(cell, kind)
        parts, decimal = split_quantity(str(cell)), "."  # a true number has no ambiguous mark
        if parts is None or parts[1]:
            return parse(cell, kind)
    numeral, unit = parts[0], parts[1] or column.unit
    if not unit and not kind.bare:
        raise InputError(
            f'needs a unit, beside the value or in a heading such as "{kind.name} '
            f'[{kind.usual_unit}]", or as in {{file = "log.csv", unit = "{kind.usual_unit}"}}'
        )
    if column.factor >= 1000 and not ambiguous_dot and "," not in numeral:
        decimal = decimal or "."  # 120.500 thousand rpm is not 120 million
    return from_parts(numeral, unit, kind, decimal, ambiguous_dot)
