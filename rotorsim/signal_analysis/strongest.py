"""The few figures by which a spectrum or a track shows itself."""

import numpy as np

from rotorsim.arrays import Array
from rotorsim.input.units import show
from rotorsim.outputs.display import Table

_ROWS = 8
_FAINTEST = 1e-3  # of the strongest line; well above the window's side lobes


def level(amplitude: float, units: str) -> str:
    return show(amplitude, "kelvin" if units == "K" else units)  # "K" would show as degC


def place(line: float, orders: bool) -> str:
    return f"{line:.3f}X" if orders else show(line, "Hz")


def spread(count: int) -> list[int]:
    """A few indices, evenly spaced from the first to the last."""
    return np.unique(np.linspace(0, count - 1, _ROWS).round().astype(int)).tolist()


def strongest_lines(lines: Array, amplitude: Array, units: str, orders: bool) -> Table | str:
    """The highest local maxima. An end of the range may be a mere flank, and does not count."""
    inner = amplitude[1:-1]
    is_top = (inner > amplitude[:-2]) & (inner >= amplitude[2:])
    tops = 1 + np.flatnonzero(is_top & (inner > _FAINTEST * inner.max(initial=0.0)))
    rows = [
        (place(lines[top], orders), level(amplitude[top], units))
        for top in tops[np.argsort(-amplitude[tops])[:_ROWS]]
    ]
    heads = ("strongest lines", "amplitude, 0 to peak")
    return Table(heads, rows, right=(0, 1)) if rows else "No line stands out."
