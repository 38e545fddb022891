"""The film of a thrust face at its stations, a vector of them at a time.

There is one for each pad, or one in the middle of a gas film. Points and slopes are complex.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from rotorsim.compiled.jit import inline
from rotorsim.compiled.lanes import NARROW, Lanes, if_positive, store, total
from rotorsim.compiled.lanes import load_narrow as load
from rotorsim.compiled.memory import Record

MAX_STATIONS = 24

STATION_FIELDS = {
    "stations": int,
    # Each one's direction from the first, and its share of the face. Zero beyond the last.
    **dict.fromkeys(("turn_cos", "turn_sin", "shares"), (MAX_STATIONS,)),
    # Scratch: the gap at each, and the four results of a `Film` there.
    **dict.fromkeys(("gaps", "loads", "dampings", "losses", "parts"), (MAX_STATIONS,)),
}

#: (data, gap, speed) -> a face's steady load, damping, loss, and thinnest film over its gap
Film = Callable[[Record, float, float], tuple[float, float, float, float]]
#: (data, port, station) -> None. Adds what `Film` last saw to the kernel's own signals. Stations
#: are counted through both faces.
Report = Callable[[Record, Record, int], None]
#: (data, port, face, signals) -> None. Does the work of `one_by_one`.
Films = Callable[[Record, Record, int, bool], None]


def evenly_spaced(count: int) -> dict[str, Any]:
    """The values of `STATION_FIELDS`."""
    turns, shares = np.exp(1j * math.tau * np.arange(count) / count), np.full(count, 1 / count)
    return {"stations": count, "turn_cos": turns.real, "turn_sin": turns.imag, "shares": shares}


@inline
def one_by_one(
    film: Film, report: Report, data: Record, port: Record, face: int, signals: bool
) -> None:
    """Fill in the film's results at every station's gap, and report them if `signals`."""
    for i in range(data.stations):
        results = film(data, data.gaps[i], port.speed)
        data.loads[i], data.dampings[i], data.losses[i], data.parts[i] = results
        if signals:
            report(data, port, face * data.stations + i)


@inline
def rise(data: Record, i: int, point: complex, slope: complex) -> Lanes:
    """Of a plane, where the stations from `i` on have the first one's `point`."""
    seen = point.conjugate() * slope
    return seen.real * load(data.turn_cos, i) + seen.imag * load(data.turn_sin, i)


@inline
def _shared(data: Record, row: Any, i: int) -> Lanes:
    return if_positive(load(data.shares, i), load(data.shares, i) * load(row, i), 0.0)


@inline
def summed(
    data: Record, closing: float, yields: complex, opening: complex
) -> tuple[float, complex, float, complex, float, float, float]:
    """The load, the squeeze's force, each also times the direction; load / gap, damping and loss.

    The gap closes at `closing`, less the rise of `opening` where a station `yields`. `dampings` is
    left with each station's share, or with zero where its film tears.
    """
    carried = squeezed = firmness = viscous = loss = 0.0
    carried_at = squeezed_at = 0j
    for i in range(0, data.stations, NARROW):
        cos, sin, share = load(data.turn_cos, i), load(data.turn_sin, i), load(data.shares, i)
        steady, damping = _shared(data, data.loads, i), _shared(data, data.dampings, i)
        squeeze = damping * (closing - rise(data, i, yields, opening))
        torn = -data.suction - steady - squeeze
        squeeze = if_positive(torn, -data.suction - steady, squeeze)
        store(data.dampings, i, if_positive(torn, 0.0, damping))
        carried, squeezed = carried + total(steady), squeezed + total(squeeze)
        carried_at += complex(total(steady * cos), total(steady * sin))
        squeezed_at += complex(total(squeeze * cos), total(squeeze * sin))
        firmness += total(if_positive(share, steady / load(data.gaps, i), 0.0))
        viscous, loss = viscous + total(damping), loss + total(_shared(data, data.losses, i))
    return carried, carried_at, squeezed, squeezed_at, firmness, viscous, loss
