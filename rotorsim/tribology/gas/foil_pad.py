"""An isothermal gas film on a tapered sector pad, which yields at each point to its pressure.

    div((P H^3 + 6 knudsen H^2) grad P) = number d(P H) / d(angle) + 2 d(P H) / d(time)
    H = gap + taper + compliance (P - 1)

P is in ambient pressures, H in taper depths and other lengths in outer radii. Speeds and
frequencies are bearing numbers: 6 mu omega R^2 / (p depth^2). Many gaps are solved at once.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rotorsim.arrays import Array
from rotorsim.errors import SolverError
from rotorsim.tribology.gas.slip import flow_gain, shear_share
from rotorsim.tribology.spacing import crowded

_GAUSS = 0.5 - math.sqrt(1 / 12), 0.5 + math.sqrt(1 / 12)
_TOLERANCE, _ITERATIONS = 1e-4, 60  # of the last step; what it leaves is far less
#: The nodes at both ends of the links that run round the pad, and of those that run outward.
_ENDS = (
    (np.s_[..., :-1, 1:-1], np.s_[..., 1:, 1:-1]),
    (np.s_[..., 1:-1, :-1], np.s_[..., 1:-1, 1:]),
)
_INSIDE = np.s_[..., 1:-1, 1:-1]


class FoilPad(NamedTuple):
    inner: float
    angle: float
    #: The taper's share of the angle. A flat land follows it.
    tapered: float
    compliance: float
    #: That of a film of one taper depth, at the ambient pressure. Zero without slip.
    knudsen: float


class PadFilm:
    """Finite volumes about nodes that crowd toward the edges and the taper's end.

    Its figures are one pad's, with an entry for each gap.
    """

    def __init__(self, pad: FoilPad, gaps: ArrayLike, cells: int = 12) -> None:
        self.pad, self.number = pad, 0.0
        kink = pad.angle * (pad.tapered if pad.tapered < 1 else 0.5)
        self.angles = np.append(crowded(0, kink, cells), crowded(kink, pad.angle, cells)[1:])
        self.radii = crowded(pad.inner, 1, cells)
        angle, radius = np.meshgrid(self.angles, self.radii, indexing="ij")
        taper = np.maximum(1 - angle / (pad.angle * pad.tapered), 0)
        self._unloaded = np.reshape(gaps, (-1, 1, 1)) + taper
        self.gauge = np.zeros_like(self._unloaded)
        self._turns, self._steps = np.diff(self.angles)[:, None], np.diff(self.radii)
        spans, widths, inside = _middles(self._turns, 0), _middles(self._steps), self.radii[1:-1]
        self._areas = spans * widths * inside
        self._openings = widths / (inside * self._turns), spans * _middles(self.radii) / self._steps
        self._swept = widths * inside
        angle = angle - pad.angle / 2
        self._shapes = np.array([1 + 0 * angle, radius * np.cos(angle), radius * np.sin(angle)])

    @property
    def film(self) -> Array:
        return np.asarray(self._unloaded + self.pad.compliance * self.gauge)

    @property
    def load(self) -> Array:
        return np.asarray((self.gauge[_INSIDE] * self._areas).sum(axis=(1, 2)))

    @property
    def torque(self) -> Array:
        """On the collar, in ambient pressure times depth times the radius squared."""
        film, gauge = (_middles(_middles(each), -2) for each in (self.film, self.gauge))
        radius, rise = _middles(self.radii), np.diff(_middles(self.gauge), axis=1)
        sliding = shear_share(self.pad.knudsen / (film * (1 + gauge))) * self.number / (6 * film)
        each = sliding * self._turns * np.diff(self.radii**4) / 4
        return np.asarray((each + film / 2 * rise * radius * self._steps).sum(axis=(1, 2)))

    def settle(self, number: float) -> "PadFilm":
        """Newton's method, from the film that was found last."""
        self.number, compliance = number, self.pad.compliance
        for _ in range(_ITERATIONS):
            flows, by_pressure, by_film = self._links()
            move = _solve(by_pressure, by_film, compliance, 0.0, _outflow(flows)[..., None])[..., 0]
            # No step may take most of a pressure or a film, or multiply one many times.
            shares = move / np.minimum(1 + self.gauge, self.film / (compliance or 1e-30))[_INSIDE]
            taken = np.maximum(shares / 2, -shares / 0.6).max(axis=(1, 2), keepdims=True)
            self.gauge[_INSIDE] += move / np.maximum(taken, 1)
            if (np.abs(move) <= _TOLERANCE * self.gauge.max(axis=(1, 2), keepdims=True)).all():
                return self
        raise SolverError(
            f"the gas film of a foil pad did not converge at a bearing number of {number:.3g}; "
            "check the speed and the dimensions"
        )

    def reach(self, number: float) -> "PadFilm":
        """From rest, through rising speeds."""
        for share in np.geomspace(1e-4, 1, 9):
            self.settle(number * share)
        return self

    def impedance(self, frequencies: ArrayLike, loss_time: float = 0.0) -> Any:
        """Indexed by (frequency, gap, force, motion). The film thickens by 1, x or y.

        x runs outward through the pad's middle. The bumps' loss factor is `loss_time` times the
        frequency.
        """
        _, by_pressure, by_film = self._links()
        shapes, pressure = self._shapes[:, None], 1 + self.gauge
        leaks = _outflow(
            [a * shapes[i] + b * shapes[j] for (a, b), (i, j) in zip(by_film, _ENDS, strict=True)]
        )
        weights, found = self._shapes[_INSIDE] * self._areas, []
        for frequency in np.ravel(frequencies):
            rate = 1j * frequency if frequency else 0.0
            yielding = self.pad.compliance / (1 + rate * loss_time)
            stored = 2 * rate * self._areas * (self.film + pressure * yielding)[_INSIDE]
            drawn = leaks + 2 * rate * self._areas * (pressure * shapes)[_INSIDE]
            change = _solve(by_pressure, by_film, yielding, stored, np.moveaxis(drawn, 0, -1))
            found.append(-weights.reshape(3, -1) @ change.reshape(len(change), -1, 3))
        return np.array(found)

    def _links(self) -> tuple[list[Array], list[Any], list[Any]]:
        """Each way: the flow, and its derivatives by the pressures and films at both ends."""
        pressure, film = 1 + self.gauge, self.film
        slip, compliance = flow_gain(self.pad.knudsen) - 1, self.pad.compliance
        flows, by_pressure, by_film = [], [], []
        for ends, opening, swept in zip(_ENDS, self._openings, (self._swept, None), strict=True):
            p, h = (np.array([each[end] for end in ends]) for each in (pressure, film))
            # The mean along the link, as a loaded film opens manyfold next to an edge.
            spread, of_p, of_h = 0 * p[0], 0 * p, 0 * p
            for share in _GAUSS:
                here, gap = p[0] + share * (p[1] - p[0]), h[0] + share * (h[1] - h[0])
                near, square = np.reshape([1 - share, share], (2, 1, 1, 1)), gap * gap
                spread += square * (here * gap + slip) * (opening / 2)
                of_p += near * (square * gap * (opening / 2))
                of_h += near * ((3 * here * square + 2 * slip * gap) * (opening / 2))
            fall = self.gauge[ends[0]] - self.gauge[ends[1]]
            flow, by_spread = spread * fall, fall
            direct_p, direct_h = np.array([spread, -spread]), 0 * p
            if swept is not None:
                # Where sliding outruns diffusion within a link, this turns into an upwind value.
                carried, held = self.number * swept, p * h
                storage = (h + compliance * p).mean(axis=0)
                peclet = carried * storage / spread
                lean = peclet / np.sqrt(peclet * peclet + 36)
                shares = carried / 2 * np.array([1 + lean, 1 - lean])
                leaning = carried / 2 * (held[0] - held[1]) * lean * (1 - lean * lean)
                flow, by_spread = flow + (shares * held).sum(axis=0), fall - leaning / spread
                direct_p += shares * h + leaning * compliance / (2 * storage)
                direct_h += shares * p + leaning / (2 * storage)
            flows.append(flow)
            by_pressure.append(direct_p + by_spread * of_p)
            by_film.append(direct_h + by_spread * of_h)
        return flows, by_pressure, by_film


def _middles(values: Array, axis: int = -1) -> Array:
    return np.asarray(np.delete(values, 0, axis) - np.diff(values, axis=axis) / 2)


def _outflow(flows: list[Any]) -> Any:
    return np.diff(flows[0], axis=-2) + np.diff(flows[1], axis=-1)


def _solve(by_pressure: Any, by_film: Any, yielding: Any, stored: Any, outflow: Any) -> Any:
    """The changes of pressure that cancel each last column of `outflow`."""
    from scipy.linalg import get_lapack_funcs

    around, outward = (p + yielding * h for p, h in zip(by_pressure, by_film, strict=True))
    middle = around[0, :, 1:] - around[1, :, :-1] + outward[0, ..., 1:] - outward[1, ..., :-1]
    middle, width = middle + stored, middle.shape[-1]
    solve_banded, found = get_lapack_funcs("gbsv", (middle, outflow)), []
    for gap, own in enumerate(middle):  # one gap's bands, laid out for LAPACK, stay in the cache
        bands = np.zeros((*own.shape, 3 * width + 1), solve_banded.dtype)
        bands[..., 2 * width] = own
        bands[1:, :, width], bands[:-1, :, -1] = around[1, gap, 1:-1], -around[0, gap, 1:-1]
        bands[:, 1:, 2 * width - 1] = outward[1, gap, :, 1:-1]
        bands[:, :-1, 2 * width + 1] = -outward[0, gap, :, 1:-1]
        matrix, right = bands.reshape(own.size, -1).T, -outflow[gap].reshape(own.size, -1)
        *_, change, singular = solve_banded(width, width, matrix, right, overwrite_ab=True)
        found.append(math.nan * change if singular else change)
    return np.reshape(found, outflow.shape)
