"""A grooved face's figures over gap and drive, for a kernel to read.

A gas film lags behind its gap. Its impedance, less its static stiffness, is fitted by a dashpot
beside Maxwell elements of fixed rates:  s (c + sum of c_k / (1 + s / rate_k)).
"""

import math
from functools import lru_cache

import numpy as np

from rotorsim.arrays import Array
from rotorsim.tribology.gas.groove_film import GrooveFilm
from rotorsim.tribology.gas.grooves import Grooves, strip_figures

#: Rows are even in log(gap / depth), and columns in log(1 + |drive|).
ROWS, THIN, ROW_STEP = 54, -5.5, 0.2
COLUMNS, COLUMN_STEP = 51, 0.14
MOST_DRIVE = math.expm1((COLUMNS - 1) * COLUMN_STEP)

#: The first three are logarithms of ratios to the closed form, and the next that of the pumping
#: moment over the drive. Then come c and each c_k, in mu R^4 / (h (h^2 + (TRAPPED d)^2)).
LOAD, RISE, FLOW, MOMENT, DAMPING, FIRST_LAG = range(6)
LAGS = 9
FIGURES = FIRST_LAG + LAGS
#: The gap, in depths, below which a gas is compressed sooner than squeezed out. A liquid's is 0.
TRAPPED = 0.05
#: A drive at which a gas is a liquid.
CREEPING = 1e-7

# In p d^2 / (12 mu b^2), with b the ring's width.
_RATES = 0.25 * 2.4 ** np.arange(LAGS)
_FREQUENCIES = np.geomspace(0.04, 400.0, 15)
_RIDGE = 5e-4  # keeps neighbouring lags from cancelling each other


def lag_rates(grooves: Grooves) -> Array:
    """In the time of `GrooveFilm`."""
    return np.asarray(_RATES / (1 - grooves.inner) ** 2)


@lru_cache(maxsize=16)
def groove_table(grooves: Grooves, compressible: bool) -> Array:
    """Indexed by (backward, row, column, figure)."""
    gaps = np.exp(THIN + ROW_STEP * np.arange(ROWS))
    closed = np.array(strip_figures(grooves.inner, grooves.grooved, grooves.factors(gaps)[1]))
    table = np.zeros((2, ROWS, COLUMNS, FIGURES))
    if not compressible:
        film = GrooveFilm(grooves, gaps)
        table[..., DAMPING] = film.damping[:, None]
        return table
    drives = np.maximum(np.expm1(COLUMN_STEP * np.arange(COLUMNS)), CREEPING)
    for way, sign in enumerate((1, -1)):
        film = GrooveFilm(grooves, gaps)
        for column, drive in enumerate(sign * drives):
            film.settle(drive)
            ratios = np.array([film.load, film.rise, film.flow]) / closed
            steady = np.log(np.vstack([ratios, film.pumping_moment]) / drive)
            table[way, :, column] = np.hstack([steady.T, _fitted_lags(film)])
    return table


def _fitted_lags(film: GrooveFilm) -> Array:
    """Least squares in the relative error, for each gap."""
    frequencies = _FREQUENCIES / (1 - film.grooves.inner) ** 2
    impedance = film.impedance([0.0, *frequencies])
    unit = 1 / (12 * film.gaps * (film.gaps**2 + TRAPPED**2))
    wanted = (impedance[:, 1:] - impedance[:, :1]) / (1j * frequencies * unit)
    shapes = 1 / (1 + 1j * np.outer(_FREQUENCIES, [0.0, *(1 / _RATES)]))
    weighted = shapes / wanted[..., None]
    normal = (weighted.conj().transpose(0, 2, 1) @ weighted).real
    normal *= 1 + _RIDGE**2 * np.eye(LAGS + 1)
    right = weighted.real.sum(axis=1)[..., None]
    fit = np.linalg.solve(normal, right)
    # A negative dashpot would excite all that is faster than the fit reaches.
    active = fit[:, 0, 0] < 0
    fit[active, 0] = 0.0
    fit[active, 1:] = np.linalg.solve(normal[active, 1:, 1:], right[active, 1:])
    return np.asarray(fit[..., 0])


def film_at(grooves: Grooves, gap: float, drive: float, cells: int = 12) -> GrooveFilm:
    """One film, solved without the table."""
    film, reach = GrooveFilm(grooves, gap, cells), math.log1p(abs(drive))
    for place in np.linspace(0, reach, math.ceil(reach / COLUMN_STEP) + 1)[1:]:
        film.settle(math.copysign(math.expm1(place), drive))
    return film
