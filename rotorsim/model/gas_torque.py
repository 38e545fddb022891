"""The torque on a turbine or a compressor against speed, from a drive's tables."""

import numpy as np

from rotorsim.elements.alford import MAX_ROWS, TorqueCurve
from rotorsim.input.tables import Table
from rotorsim.model.drive import Drive
from rotorsim.model.force import as_table
from rotorsim.model.spin import Spin


def driven_torque(is_turbine: bool, drive: Drive, spin: Spin) -> TorqueCurve:
    """The drive's mean torque or its load against speed, for analyses that have no time."""
    table = as_table(drive.torque if is_turbine else drive.load_table, "speed")
    is_forecast = table.against == "time" and len(set(table.y)) > 1
    if table.against == "time":
        speeds = np.linspace(0.0, max(spin.range, key=abs) or 1.0, MAX_ROWS)
        torques = np.interp(list(map(spin.first_time_near, speeds)), table.x, table.y)
        table = Table("speed", tuple(abs(speeds)), tuple(torques))
    elif len(table.x) > MAX_ROWS:
        speeds = np.linspace(table.x[0], table.x[-1], MAX_ROWS)
        table = Table("speed", tuple(speeds), tuple(np.interp(speeds, table.x, table.y)))
    return TorqueCurve(table, *((0, 0.0) if is_turbine else (-1, drive.drag)), is_forecast)
