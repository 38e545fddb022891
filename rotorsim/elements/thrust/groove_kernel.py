"""The gas film of a spirally grooved face: the closed form, times ratios read from a table."""

import math
from typing import Any

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import NARROW, load_narrow, repeat_narrow, store
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.law import kernel
from rotorsim.elements.thrust.curves import stencil
from rotorsim.elements.thrust.faces import FIELDS, OWN_SIGNALS, evaluate, film_gap
from rotorsim.elements.thrust.lags import lag
from rotorsim.elements.thrust.stations import one_by_one
from rotorsim.outputs.signals import Signal
from rotorsim.tribology.gas import groove_tables as tables
from rotorsim.tribology.gas.groove_rocking import TILT_FIGURES
from rotorsim.tribology.gas.groove_tables import (
    COLUMN_STEP,
    COLUMNS,
    FIGURES,
    FIRST_LAG,
    LAGS,
    ROW_STEP,
    ROWS,
    THIN,
)
from rotorsim.tribology.gas.grooves import groove_factors, strip_figures

PRESSURE_RISE = Signal("pressure_rise", "Pa", "pressure rise along the grooves", "highest")
# "K" would be shown in degC, which a difference must not be.
TEMPERATURE_RISE = Signal("temperature_rise", "kelvin", "temperature rise of the gas", "highest")
GROOVES_NEEDED = Signal("grooves_needed", "1", "grooves that the theory needs")
DRIVE = Signal("pumping_number", "1", "pumping number")
SLOW_DAMPING = Signal("damping", "N*s/m", "damping of slow motion")
GROOVE_SIGNALS = (
    PRESSURE_RISE,
    Signal("mass_flow", "kg/s", "gas pumped toward the centre", "highest"),
    GROOVES_NEEDED,
    DRIVE,
    SLOW_DAMPING,
)
# The temperature rise comes last, after the tilt. It is steady, so only a rating reads it.
_RISE, _FLOW, _NEEDED, _DRIVE, _DAMPING, _WARMING = range(OWN_SIGNALS, OWN_SIGNALS + 6)

_LAYOUT = layout(
    *("depth", "inner", "grooved", "width", "sin", "cos"),
    # `sense` is the sign of the speed that pumps inward. `warming` is kelvin for each J/kg lost.
    *("viscosity", "ambient", "density", "warming", "sense"),
    # Integrals of r^2 over the area, in R^4.
    *("seal_moment", "groove_moment"),
    # The grooves needed, for a unit bearing number.
    "crowding",
    **FIELDS,
    annular=bool,
    trapped=float,
    rates=(LAGS,),
    table=(2, ROWS, COLUMNS, FIGURES),
    rocking=(2, ROWS, COLUMNS, TILT_FIGURES),
    # Scratch: the face last seen, and the nearest so far.
    figures=(max(FIGURES, TILT_FIGURES) + NARROW,),
    **dict.fromkeys(("rise", "flow", "loss", "number", "drive", "seen"), float),
    nearest=float,
    springs=(3 * LAGS,),
    slopes=(3 * LAGS,),
)


@subroutine
def _film(data: Record, gap: float, speed: float) -> tuple[float, float, float, float]:
    pumping, conductance, shear, churn = _look_up(data, data.table, gap, speed, 0, FIRST_LAG)
    spin, square, drive = data.sense * speed, data.radius**2, data.drive
    load, rise, flow = strip_figures(data.inner, data.grooved, conductance)
    figures, head = data.figures, data.ambient * drive
    viscous = data.viscosity * square * square / gap

    loss = viscous * spin * spin * (data.seal_moment + data.groove_moment * shear)
    if data.annular:
        loss += viscous * spin * spin * data.groove_moment * churn
        loss += math.pi * pumping * gap * spin * square * head * math.exp(figures[tables.MOMENT])
    data.rise = max(head * rise * math.exp(figures[tables.RISE]), -data.ambient)
    passage = data.density * math.pi * gap**3 / (6 * data.viscosity)
    data.flow = passage * head * flow * math.exp(figures[tables.FLOW])
    data.loss, data.seen = loss, gap
    load *= head * square * math.exp(figures[tables.LOAD])
    return load, figures[tables.DAMPING] * _damping_unit(data, gap), loss, 1.0


@inline
def _lean(
    data: Record, gap: float, speed: float
) -> tuple[complex, complex, complex, complex, float, float]:
    _look_up(data, data.rocking, gap, speed, 0, 3)
    figures, unit = data.figures, _damping_unit(data, gap) * data.radius**2
    spring = unit * speed * complex(data.sense * figures[1], figures[2])
    return 0j, 0j, 0j, spring, unit * figures[0], 0.0


@inline
def _damping_unit(data: Record, gap: float) -> float:
    return float(data.viscosity * data.radius**4 / (gap * (gap * gap + data.trapped**2)))


@subroutine
def _look_up(
    data: Record, table: Any, gap: float, speed: float, first: int, end: int
) -> tuple[float, float, float, float]:
    """Read a range of the figures, and on to a whole vector. Return the groove factors."""
    factors = groove_factors(1 + data.depth / gap, data.width, data.sin, data.cos)
    data.number = 6 * data.viscosity * speed * data.sense * (data.radius / gap) ** 2 / data.ambient
    data.drive = data.number * factors[0] / factors[1]
    row = min(max((math.log(gap / data.depth) - THIN) / ROW_STEP, 0.0), ROWS - 1.0)
    first_row, by_row = stencil(row, ROWS)
    first_column, by_column = stencil(math.log1p(abs(data.drive)) / COLUMN_STEP, COLUMNS)
    way, count = int(data.drive < 0), table.shape[3]
    corner = (way * ROWS + first_row) * COLUMNS + first_column
    for figure in range(first, end, NARROW):
        total = repeat_narrow(0.0)
        for i in range(4):
            across = repeat_narrow(0.0)
            for j in range(4):
                at = (corner + i * COLUMNS + j) * count + figure
                across += by_column[j] * load_narrow(table, at)
            total += by_row[i] * across
        store(data.figures, figure, total)
    return factors


@subroutine
def _add_springs(data: Record, speed: float, z: float, weight: float, springs: Any) -> None:
    """Add the stiffness of each lag, of all faces together, with the collar at `z`."""
    for face in range(data.faces):
        gap = film_gap(data, data.gap - data.side[face] * z)
        _look_up(data, data.table, gap, speed, FIRST_LAG, FIGURES)
        unit = weight * _damping_unit(data, gap)
        for k in range(LAGS):
            springs[k] += unit * data.rates[k] * data.figures[FIRST_LAG + k]
        if data.tilts:
            _look_up(data, data.rocking, gap, speed, 3, TILT_FIGURES)
            for k in range(LAGS):
                scale = unit * data.radius**2 * data.rates[k]
                springs[LAGS + 2 * k] += scale * data.figures[3 + 2 * k]
                springs[LAGS + 2 * k + 1] += scale * data.figures[4 + 2 * k] * data.sense


@inline
def _report(data: Record, port: Record, face: int) -> None:
    """Flow and damping add up over the faces. The rest are the nearer face's."""
    signal = port.signal
    if face == 0:
        signal[_FLOW] = signal[_DAMPING] = 0.0
    signal[_FLOW] += data.flow
    signal[_DAMPING] += data.figures[tables.DAMPING] * _damping_unit(data, data.seen)
    if face == 0 or data.seen < data.nearest:
        data.nearest = data.seen
        signal[_RISE], signal[_DRIVE] = data.rise, abs(data.drive)
        warming = data.warming * data.loss / abs(data.flow) if data.flow else 0.0
        signal[_WARMING + data.tilts] = warming
        signal[_NEEDED] = data.crowding * abs(data.number)


@inline
def _films(data: Record, port: Record, face: int, signals: bool) -> None:
    one_by_one(_film, _report, data, port, face, signals)


@kernel(_LAYOUT, derivatives=True)
def spiral_groove_bearing(data: Record, port: Record) -> None:
    evaluate(_films, _lean, data, port)
    if port.states:
        lag(_add_springs, data, port, 1.0, port.speed / 2)
        if port.wants_signals:
            for k in range(LAGS):
                port.signal[_DAMPING] += data.springs[k] / data.rates[k]
