"""How a result tells of the orbits about which its dampers are linearised."""

from collections.abc import Mapping

import numpy as np

from rotorsim.analysis.linear.printing import rpm
from rotorsim.analysis.linear.system import orbit_note
from rotorsim.arrays import Array
from rotorsim.outputs.display import Block, Table, without_nan

_ROWS = 9


def orbit_blocks(
    eccentricity: float | str | None, speeds: Array, found: Mapping[str, Array]
) -> list[Block]:
    """The note, and the orbits at a few speeds, with those at which each is largest."""
    if not found:
        return [*orbit_note(eccentricity)]
    evenly = np.linspace(0, len(speeds) - 1, _ROWS).round().astype(int)
    shown = np.union1d(evenly, [np.nan_to_num(sizes).argmax() for sizes in found.values()])
    rows = [
        (rpm(speeds[i]), *("" if np.isnan(own[i]) else f"{own[i]:.3f}" for own in found.values()))
        for i in shown
    ]
    heads = ("speed", *(f"eccentricity of {path}" for path in found))
    return [*orbit_note(eccentricity), "", Table(heads, rows)]


def as_lists(found: Mapping[str, Array]) -> dict[str, list[float | None]]:
    return {path: without_nan(own) for path, own in found.items()}
