"""How far a pad that is taken at its oil's viscosity can be loaded before it warms markedly."""

import numpy as np

from rotorsim.arrays import Array
from rotorsim.compiled.memory import Record
from rotorsim.properties.oil import Oil
from rotorsim.tribology.oil import pad_tables as tables


def pressure_that_warms(
    data: Record,
    table: Array,
    oil: Oil,
    rise: float,
    speed: float,
    carry_over: float,
    cooling: float,
) -> float:
    """The mean pressure at which the pad's heat balance, at the cold viscosity, gives this rise.

    Loss over flow goes with the pressure, and hardly with the speed. Without a `speed`, the pad is
    taken at the one that gives this rise on a film as thick as its relief is deep.
    """
    gaps = data.depth * np.exp(np.linspace(tables.THIN, tables.THICK, tables.ROWS))
    figures = np.exp(table[:, 0]).T
    inflow = figures[tables.INFLOW]
    outflow = np.minimum(figures[tables.OUTFLOW], inflow)
    reheated = carry_over * outflow / inflow
    # Both for a unit of `sweep`, the speed times the radius squared; the loss for its square.
    carried = (
        oil.density
        * oil.heat_capacity
        * gaps
        * (inflow + outflow)
        * (1 - reheated)
        / (1 + reheated)
    )
    loss = oil.viscosity / gaps * figures[tables.TORQUE]
    sweep = speed * data.radius**2 or rise * np.interp(data.depth, gaps, carried / loss)
    rises = loss * sweep**2 / (carried * sweep + cooling)
    loads = data.pads * oil.viscosity * sweep * (data.radius / gaps) ** 2 * figures[tables.LOAD]
    return float(np.exp(np.interp(-np.log(rise), -np.log(rises), np.log(loads / data.area))))
