"""Where a log's time begins."""

from rotorsim.input.tables.table import Table

# A wait before the first row is not meant if it is this long and outlasts the log, or ever.
_LONG_WAIT = 10.0  # s
_ENDLESS_WAIT = 600.0  # s


def start_speed_log(table: Table) -> Table:
    """The run starts at the first row, unless it could be meant to wait for that row."""
    if table.x[0] < 0 or (table.own_clock and starts_late(table)):
        return from_first_row(table)
    return table


def starts_late(table: Table) -> bool:
    wait, span = table.x[0], table.x[-1] - table.x[0]
    return wait >= _ENDLESS_WAIT or (wait >= _LONG_WAIT and wait > span)


def from_first_row(table: Table) -> Table:
    first = table.first_stamp or f"{table.x[0]:.15g} s"
    note = (
        f"its clock starts at {first}, which is taken as 0 s. To choose the start, give "
        f'{{file = "log.csv", start = "{first}"}}'
    )
    return table.starting_at(table.x[0]).noting(note)
