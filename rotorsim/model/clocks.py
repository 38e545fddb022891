"""Puts tables against time on the run's clock, and says what was assumed in reading them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from rotorsim.input.tables import Table
from rotorsim.input.units import show

if TYPE_CHECKING:
    from rotorsim.model.model import Model
    from rotorsim.model.operation import Run

# A wait before the first row is not meant if it is this long and outlasts the log, or ever.
_LONG_WAIT = 10.0  # s
_ENDLESS_WAIT = 600.0  # s


def start_speed_log(table: Table) -> Table:
    """The run starts at the first row, unless it could be meant to wait for that row."""
    if table.x[0] < 0 or (table.own_clock and _starts_late(table)):
        return _from_first_row(table)
    return table


def start_load_log(table: Table, run: Run) -> Table:
    """A load's log shares the clock of the speed's, if they overlap on it."""
    if not table.own_clock or table.against != "time":
        return table
    origin = run.speed.origin if isinstance(run.speed, Table) else 0.0
    reach = max(run.end_time, run.speed.x[-1] if isinstance(run.speed, Table) else 0.0)
    if origin and table.x[0] < origin + reach and table.x[-1] > origin:
        return table.starting_at(origin).noting("its times are taken to be on run.speed's clock")
    if table.x[-1] <= 0 or (table.x[0] >= reach and _starts_late(table)):
        return _from_first_row(table)
    return replace(table, own_clock=False)


def share_clock(model: Model) -> Model:
    """The last step in building a model, since a load's clock depends on the run."""
    if model.run and model.thrust and isinstance(model.thrust.force, Table):
        force = start_load_log(model.thrust.force, model.run)
        object.__setattr__(model, "thrust", model.thrust.model_copy(update={"force": force}))
    return model


def table_notes(model: Model) -> Iterator[str]:
    run, thrust = model.run, model.thrust
    for key, table in (("run.speed", run and run.speed), ("thrust.force", thrust and thrust.force)):
        if not isinstance(table, Table):
            continue
        yield from (f"{key}: {note}" for note in table.notes)
        if run and table.against == "time" and table.x[0] > 0.01 * run.end_time:
            wait = show(table.x[0], "s")
            effect = "throughout the run" if table.x[0] >= run.end_time else "until then"
            yield (
                f"{key}: the table starts at {wait}, and its first row holds {effect}. If that is "
                f'not meant, give {{file = "log.csv", start = "{table.x[0]:.15g} s"}}'
            )


def _starts_late(table: Table) -> bool:
    wait, span = table.x[0], table.x[-1] - table.x[0]
    return wait >= _ENDLESS_WAIT or (wait >= _LONG_WAIT and wait > span)


def _from_first_row(table: Table) -> Table:
    first = table.first_stamp or f"{table.x[0]:.15g} s"
    note = (
        f"its clock starts at {first}, which is taken as 0 s. To choose the start, give "
        f'{{file = "log.csv", start = "{first}"}}'
    )
    return table.starting_at(table.x[0]).noting(note)
