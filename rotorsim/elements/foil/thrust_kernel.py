"""The gas films of a foil thrust bearing's pads, read from a table over gap and speed."""

import math
from typing import Any

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.foil.kernel import DEFLECTION
from rotorsim.elements.law import kernel
from rotorsim.elements.port import TILT_X, TILT_Y, Z
from rotorsim.elements.thrust.curves import stencil
from rotorsim.elements.thrust.faces import FIELDS, OWN_SIGNALS, evaluate, film_gap
from rotorsim.elements.thrust.lags import lag
from rotorsim.elements.thrust.stations import one_by_one
from rotorsim.outputs.signals import Signal
from rotorsim.tribology.gas import foil_tables as tables
from rotorsim.tribology.gas.foil_tables import COLUMNS, FIGURES, FIRST_LAG, LAGS, ROWS, WIDEST
from rotorsim.tribology.wall import mean_overlap

#: In roughnesses. Once the peaks touch, the foil goes back with the collar and the film stays open.
THINNEST = 1.5
_ROUNDING = 1 - THINNEST / math.sqrt(6)  # it begins as the tallest peaks touch

PRESSURE_MAX = Signal("pressure_max", "Pa", "highest pressure", "highest")
SLOW_DAMPING = Signal("damping", "N*s/m", "damping of slow motion")
SIGNALS = (DEFLECTION, PRESSURE_MAX, SLOW_DAMPING)
_DEFLECTION, _PRESSURE, _DAMPING = range(OWN_SIGNALS, OWN_SIGNALS + 3)

_LAYOUT = layout(
    # `time` turns a speed into a bearing number, and `sense` is the sign of the working speed.
    # `force` is that of one ambient pressure over R^2 on every pad, and `yielding` is in m/Pa.
    *("depth", "ambient", "time", "sense", "force", "yielding"),
    *("thinnest", "knee", "row_step", "column_step", "least_pace"),
    # The second table's weight. It is that of a warmer gas.
    "warmth",
    **FIELDS,
    rates=(LAGS,),
    table=(2, ROWS, COLUMNS, FIGURES),
    # Scratch: the pad last seen.
    figures=(FIGURES,),
    **dict.fromkeys(("load", "unit", "peak"), float),
    springs=(3 * LAGS,),
    slopes=(3 * LAGS,),
)


@subroutine
def _look_up(data: Record, gap: float, speed: float, end: int) -> float:
    """Read the figures up to `end`, with a face's load and damping. Returns its loss.

    Backward the films diverge, and the foil rises to them: they shear but carry nothing.
    """
    gap += mean_overlap(THINNEST * data.roughness - gap, _ROUNDING * data.roughness)
    film, number = gap / data.depth, max(data.sense * speed, 0.0) * data.time
    row = math.log(min(film, WIDEST) / data.thinnest) / data.row_step
    first_row, by_row = stencil(row, ROWS)
    first_column, by_column = stencil(math.log1p(number / data.knee) / data.column_step, COLUMNS)
    figures = data.figures
    for figure in range(end):
        figures[figure] = 0.0
    for warm in range(2 if data.warmth else 1):
        share = data.warmth if warm else 1 - data.warmth
        for i in range(4):
            for j in range(4):
                weight = share * by_row[i] * by_column[j]
                for figure in range(end):
                    entry = data.table[warm, first_row + i, first_column + j, figure]
                    figures[figure] += weight * entry
    fading = min(WIDEST / film, 1.0)
    cube = fading * fading * fading
    data.load = data.force * number * cube * math.exp(figures[tables.LOAD])
    data.unit = data.force * data.time / data.depth * cube * math.exp(figures[tables.UNIT])
    data.peak = data.ambient * number * cube
    torque = data.force * data.depth * data.time * fading * math.exp(figures[tables.TORQUE])
    return float(torque * speed * speed)


@subroutine
def _film(data: Record, gap: float, speed: float) -> tuple[float, float, float, float]:
    loss = _look_up(data, gap, speed, tables.TILT_DASHPOT)
    return data.load, data.unit * max(data.figures[tables.DASHPOT], 0.0), loss, 1.0


@inline
def _lean(
    data: Record, gap: float, speed: float
) -> tuple[complex, complex, complex, complex, float, float]:
    _look_up(data, gap, speed, FIRST_LAG)
    figures, square = data.figures, data.radius**2
    # The table's springs are those of a free film, and a film on the peaks stiffens no further.
    free = min(gap / (THINNEST * data.roughness), 1.0) ** 2
    firmness = free * data.load * square / max(gap, THINNEST * data.roughness)
    spring = complex(figures[tables.SPRING], data.sense * figures[tables.CROSS_SPRING])
    dashpot = data.unit * square * max(figures[tables.TILT_DASHPOT], 0.0)
    middle = complex((data.bore + data.radius) / 2)
    return middle, middle, 0j, firmness * spring, dashpot, 0.0


@inline
def _pace(data: Record, speed: float) -> float:
    return math.hypot(max(data.sense * speed, 0.0), data.least_pace / data.time)


@subroutine
def _add_springs(data: Record, speed: float, z: float, weight: float, springs: Any) -> None:
    weight *= _pace(data, speed)
    for face in range(data.faces):
        _look_up(data, film_gap(data, data.gap - data.side[face] * z), speed, FIGURES)
        for k in range(LAGS):
            unit, x = weight * data.unit * data.rates[k], LAGS + 2 * k
            springs[k] += unit * data.figures[FIRST_LAG + k]
            if data.tilts:
                unit *= data.radius**2
                springs[x] += unit * data.figures[FIRST_LAG + x]
                springs[x + 1] += unit * data.figures[FIRST_LAG + x + 1] * data.sense


@inline
def _report(data: Record, port: Record, station: int) -> None:
    signal = port.signal
    if station == 0:
        signal[_PRESSURE] = signal[_DAMPING] = 0.0
    signal[_PRESSURE] = max(signal[_PRESSURE], data.peak * math.exp(data.figures[tables.PEAK]))
    signal[_DAMPING] += data.unit * max(data.figures[tables.DASHPOT], 0.0) / data.stations


@inline
def _films(data: Record, port: Record, face: int, signals: bool) -> None:
    one_by_one(_film, _report, data, port, face, signals)


@kernel(_LAYOUT, derivatives=True)
def foil_thrust_bearing(data: Record, port: Record) -> None:
    evaluate(_films, _lean, data, port)
    pace = _pace(data, port.speed)
    lag(_add_springs, data, port, pace, 0.0)
    if port.wants_signals:
        for k in range(LAGS):
            port.signal[_DAMPING] += data.springs[k] / (pace * data.rates[k])
        z, tilt = port.displacement[Z], port.displacement[TILT_X : TILT_Y + 1]
        pressed = (abs(z) if data.faces == 2 else data.side[0] * z) - data.gap
        pressed += data.radius * math.hypot(tilt[0], tilt[1]) if data.tilts else 0.0
        port.signal[_DEFLECTION] = data.yielding * port.signal[_PRESSURE]
        port.signal[_DEFLECTION] += max(pressed, 0.0) if data.yielding else 0.0
