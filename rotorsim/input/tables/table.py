"""The table itself."""

import math
import operator
from bisect import bisect_right
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from rotorsim.errors import InputError
from rotorsim.input.units import SPEED, TIME, Kind, write

ABSCISSAS = {"time": TIME, "speed": SPEED}
_MOST_READ_BY_PEOPLE = 2000  # rows


@dataclass(frozen=True)
class Table:
    """Values `y` at the times or speeds `x`, in SI. `x` rises strictly, over two rows or more."""

    against: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    #: What was assumed in reading it.
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)
    #: Whether `x` is still a log's own time, whose zero need not be the run's.
    own_clock: bool = field(default=False, compare=False, repr=False)
    #: The first time as the log writes it, if that is a time of day.
    first_stamp: str = field(default="", compare=False, repr=False)
    #: The log's own time at x = 0.
    origin: float = field(default=0.0, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "x", tuple(map(float, self.x)))
        object.__setattr__(self, "y", tuple(map(float, self.y)))
        if self.against not in ABSCISSAS:
            raise InputError(f'a table is against "time" or "speed", not {self.against!r}')
        if len(self.x) != len(self.y) or len(self.x) < 2:
            raise InputError("a table needs at least two rows, with two values in each")
        if not all(map(math.isfinite, self.x + self.y)):
            raise InputError("a table holds NaN or infinity; give finite numbers")
        if any(map(operator.ge, self.x, self.x[1:])):
            raise InputError(f"the {self.against} must rise from row to row; sort the rows")

    def noting(self, *notes: str) -> "Table":
        return replace(self, notes=(*self.notes, *notes))

    def starting_at(self, origin: float) -> "Table":
        """With the time `origin` as zero, and cut off before it."""
        if origin >= self.x[-1]:
            raise InputError("the table ends before the start; give an earlier start")
        # In decimals, so that 1532.1 s less 1532 s is 0.1 s.
        zero = Decimal(repr(origin))
        x = [float(Decimal(repr(time)) - zero) for time in self.x]
        y = list(self.y)
        if x[0] < 0:
            cut = bisect_right(x, 0)
            share = x[cut - 1] / (x[cut - 1] - x[cut])
            x, y = [0.0, *x[cut:]], [y[cut - 1] + share * (y[cut] - y[cut - 1]), *y[cut:]]
        return Table(self.against, tuple(x), tuple(y), self.notes, origin=origin)


def write_table(table: Table, kind: Kind) -> list[list[str]]:
    """Inline rows that `read_table` reads back exactly."""
    abscissa = ABSCISSAS[table.against]
    if len(table.x) > _MOST_READ_BY_PEOPLE:  # finding each value's neatest unit is slow
        abscissa, kind = replace(abscissa, units=()), replace(kind, units=())
    return [[write(x, abscissa), write(y, kind)] for x, y in zip(table.x, table.y, strict=True)]


def dump_table(table: Table, kind: Kind) -> Any:
    """Like `write_table`, but keeping what was assumed, for a model that is to be changed."""
    rows = write_table(table, kind)
    if table.notes or table.origin:
        return {"rows": rows, "notes": table.notes, "origin": table.origin}
    return rows
