"""What the responses against speed and against frequency share."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from rotorsim.analysis.linear.scope import LEAST_FREQUENCY, refined
from rotorsim.arrays import Array, Complex
from rotorsim.errors import InputError
from rotorsim.input.schema import suggest
from rotorsim.model.model import Model
from rotorsim.model.probe import Probe
from rotorsim.outputs.signals import DISPLACEMENT, limit_warnings

_MOST_PEAKS = 6
_NUDGE = 1e-3  # of a step of the grid
_BENDING_MODES = 16  # near an antiresonance, high modes make up much of what is left
_REACH = 3.0  # the rotor is reduced for this multiple of the highest frequency


class Phasors:
    """Complex amplitudes by their paths."""

    signals: Mapping[str, Complex]

    def __getitem__(self, path: str) -> Complex:
        if path.strip("/") not in self.signals:
            raise InputError(f'the response has no signal "{path}"; {suggest(path, self.signals)}')
        return self.signals[path.strip("/")]

    def __contains__(self, path: str) -> bool:
        return path.strip("/") in self.signals

    def __iter__(self) -> Iterator[str]:
        return iter(self.signals)

    def _polar(self) -> dict[str, Any]:
        return {
            path: {"amplitude": np.abs(values).tolist(), "phase": np.angle(values).tolist()}
            for path, values in self.signals.items()
        }


def accurate_to(model: Model, frequency: float) -> tuple[Model, float]:
    """The model and the reach of a reduction that serves a response up to this, in rad/s."""
    return refined(model, _BENDING_MODES), max(_REACH * frequency, LEAST_FREQUENCY)


def probes_of(model: Model) -> Mapping[str, Probe]:
    return model.probe or {
        **{name: Probe(at=b.position, on=b.on) for name, b in model.bearing.items()},
        **{name: Probe(at=wheel.centre, on=name) for name, wheel in model.wheel.items()},
    }


def too_wide(name: str, probe: Probe, widest: float) -> list[str]:
    return [f"probe/{name}: {w}" for w in limit_warnings(probe.limits(), {DISPLACEMENT: widest})]


def maxima(
    curve: Callable[[float], complex], grid: Array, sizes: Array
) -> list[tuple[float, float]]:
    """The places and heights of the largest peaks of a curve's size, which is known on the grid."""
    from scipy.optimize import minimize_scalar

    def depth(place: float) -> float:
        return -abs(curve(float(place)))

    padded = np.pad(sizes, 1)
    is_top = (sizes > padded[:-2]) & (sizes >= padded[2:]) & (sizes > 1e-15) & (len(sizes) > 1)
    for end, next_in in ((0, 1), (-1, -2)):  # an end counts only if the curve rises from it
        if is_top[end]:
            is_top[end] = -depth(grid[end] + _NUDGE * (grid[next_in] - grid[end])) > sizes[end]
    tops, peaks = np.flatnonzero(is_top), []
    for top in tops[np.argsort(-sizes[tops])[:_MOST_PEAKS]]:
        bounds = grid.take([top - 1, top + 1], mode="clip")
        best = minimize_scalar(depth, bounds=bounds, options={"xatol": 1e-6 * abs(grid[top])})
        size, place = max((-best.fun, best.x), (sizes[top], grid[top]))
        peaks.append((float(place), float(size)))
    return sorted(peaks)
