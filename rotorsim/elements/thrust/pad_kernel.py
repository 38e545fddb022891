"""The oil film of a face of pads, read from its tables at the film's effective temperature."""

import math
from functools import lru_cache

import numpy as np

from rotorsim.arrays import Array
from rotorsim.compiled.elementary import exp, log
from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import (
    NARROW,
    WIDTH,
    Lanes,
    if_positive,
    load,
    load_narrow,
    repeat,
    repeat_narrow,
    store,
)
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.law import kernel
from rotorsim.elements.thrust.curves import read, stencil
from rotorsim.elements.thrust.faces import FIELDS, OWN_SIGNALS, evaluate
from rotorsim.elements.thrust.stations import Film, one_by_one
from rotorsim.outputs.signals import Signal
from rotorsim.properties.oil import Oil
from rotorsim.tribology.oil import pad_tables as tables
from rotorsim.tribology.oil.pad_lean import LEAN_FIGURES
from rotorsim.tribology.oil.pad_tables import COLUMNS, FIGURES, ROWS, THICK, THIN

YIELDING = Signal("lining_yield", "1", "lining's yield, as a share of the model's range", "highest")
OUTLET_TEMPERATURE = Signal("outlet_temperature", "K", "film temperature, outlet", "highest")
PAD_SIGNALS = (
    Signal("peak_pressure", "Pa", "peak film pressure", "highest"),
    Signal("flow", "m^3/s", "oil flow into the pads", "highest"),
    Signal("side_flow", "m^3/s", "oil flow out of their sides"),
)
HEAT_SIGNALS = (
    Signal("film_temperature", "K", "film temperature, effective", "highest"),
    OUTLET_TEMPERATURE,
)
LINING_SIGNALS = (Signal("lining_deflection", "m", "lining's deflection", "highest"), YIELDING)
START_PRESSURE = Signal("start_pressure", "Pa", "specific load in mixed friction", "highest")

_HEAT_POINTS, _HEAT_STEP, _RISE_UNIT = 96, 0.125, 10.0
_NO_LOAD = 1e-25  # a table holds logarithms, and so no true zero
_PASSES = 5  # between the lining and the heat, which hardly feel each other

PAD_FIELDS = {
    **dict.fromkeys(("pads", "depth", "viscosity", "compliance"), float),
    # `heat_capacity` is for a unit of volume, and `cooling` is one pad's conductance.
    **dict.fromkeys(("supply_temperature", "heat_capacity", "carry_over", "cooling"), float),
    **FIELDS,
    "heated": bool,
    "thinning": (_HEAT_POINTS,),
    # The film below which friction is mixed, and the place of `START_PRESSURE` if it is wanted.
    "mixed_film": float,
    "start_signal": int,
    # Forward and backward.
    "swirl": (2,),
    "lean": (2, ROWS, LEAN_FIGURES),
    # Scratch: the pad last seen.
    "leaning": (WIDTH,),
    **dict.fromkeys(("rise", "outlet_rise", "peak", "inflow", "outflow"), float),
}
_LAYOUT = layout(
    **PAD_FIELDS,
    span=(2,),
    table=(2, ROWS, COLUMNS, FIGURES),
    # Scratch.
    figures=(FIGURES,),
    rows=(NARROW,),
    by_station=(FIGURES, NARROW),
    yielding=float,
    reach=float,
)


@lru_cache(maxsize=16)
def thinning_curve(oil: Oil, supply: float) -> Array:
    """log(viscosity / the supply's) against the rise that the supply's viscosity would cause.

    The true rise is that one times the ratio of the viscosities, so this solves the heat balance.
    """
    rises = np.concatenate([[0.0], np.geomspace(0.01, 1e5, 1500)])
    ratios = np.array([oil.viscosity_at(supply + min(rise, 1e3)) for rise in rises]) / oil.viscosity
    places = np.log1p(rises / ratios / _RISE_UNIT)
    return np.interp(_HEAT_STEP * np.arange(_HEAT_POINTS), places, np.log(ratios))


@inline
def _row(data: Record, gap: Lanes) -> Lanes:
    return (log(gap * (1 / data.depth)) - THIN) * ((ROWS - 1) / (THICK - THIN))


@inline
def _scales(data: Record, viscosity: float, gap: Lanes, spin: float) -> tuple[Lanes, Lanes, Lanes]:
    """The units of a face's load, damping and loss."""
    per_gap = 1 / gap
    scale = data.pads * viscosity * data.radius**4 * per_gap
    return scale * spin * per_gap, scale * per_gap * per_gap, scale * spin * spin


@inline
def _film(data: Record, gap: float, speed: float) -> tuple[float, float, float, float]:
    viscosity = _settle(data, int(speed < 0), _row(data, gap), gap, abs(speed))
    (force, damping, loss), figures = _scales(data, viscosity, gap, abs(speed)), data.figures
    return (
        force * figures[tables.LOAD] if figures[tables.LOAD] > _NO_LOAD else 0.0,
        damping * figures[tables.DAMPING],
        loss * figures[tables.TORQUE],
        min(figures[tables.THINNEST], 1.0),
    )


@inline
def _films(data: Record, port: Record, face: int, signals: bool) -> None:
    if signals or data.heated or data.compliance:
        one_by_one(_film, _report, data, port, face, signals)
        return
    for i in range(0, data.stations, NARROW):
        gaps = if_positive(load_narrow(data.shares, i), load_narrow(data.gaps, i), data.depth)
        store(data.rows, 0, _row(data, gaps))
        for k in range(min(data.stations - i, NARROW)):
            store(data.figures, 0, _logarithms(data, int(port.speed < 0), data.rows[k], 0))
            for figure in (tables.LOAD, tables.DAMPING, tables.TORQUE, tables.THINNEST):
                data.by_station[figure, k] = data.figures[figure]
        force, damping, loss = _scales(data, data.viscosity, gaps, abs(port.speed))
        lifting = _of_stations(data, tables.LOAD)
        store(data.loads, i, if_positive(lifting - _NO_LOAD, force * lifting, 0.0))
        store(data.dampings, i, damping * _of_stations(data, tables.DAMPING))
        store(data.parts, i, min(_of_stations(data, tables.THINNEST), 1.0))
        if port.wants_torque:
            store(data.losses, i, loss * _of_stations(data, tables.TORQUE))


@inline
def _of_stations(data: Record, figure: int) -> Lanes:
    return exp(load_narrow(data.by_station, figure * NARROW))


@subroutine
def _settle(data: Record, way: int, row: float, gap: float, spin: float) -> float:
    """The viscosity at which lining and heat agree. It leaves all of the pad's figures."""
    sweep = spin * data.radius**2
    figures, span, viscosity = data.figures, data.span[way], data.viscosity
    _look_up(data, way, row, 0.0)
    yielding = data.compliance * sweep / gap**3 * figures[tables.YIELDING]
    for _ in range(_PASSES if span and data.heated else 1):
        if span:
            share = min(math.log1p(2 * yielding * viscosity) / span, 1.0)
            _look_up(data, way, row, share * (COLUMNS - 1))
        if data.heated:
            inflow, outflow = figures[tables.INFLOW], figures[tables.OUTFLOW]
            loss = data.viscosity * sweep**2 / gap * figures[tables.TORQUE]
            viscosity = warm(data, loss, sweep * gap * inflow, sweep * gap * outflow, 0.0)
    data.yielding = yielding * viscosity
    data.reach = math.expm1(span) / 2 if span else math.inf
    data.peak = viscosity * sweep / gap**2 * figures[tables.PEAK]
    data.inflow = sweep * gap * figures[tables.INFLOW]
    data.outflow = sweep * gap * figures[tables.OUTFLOW]
    return float(viscosity)


@inline
def lean(
    data: Record, gap: float, speed: float
) -> tuple[complex, complex, complex, complex, float, float]:
    way, radius = int(speed < 0), data.radius
    first, weights = stencil(min(max(_row(data, gap), 0.0), ROWS - 1.0), ROWS)
    total, figures = repeat(0.0), data.leaning
    for i in range(4):  # a vector holds a row, and runs on into the next
        total += weights[i] * load(data.lean, (way * ROWS + first + i) * LEAN_FIGURES)
    store(figures, 0, radius * total)
    feels, bears = complex(figures[0], figures[1]), complex(figures[2], figures[3])
    yields, spring = complex(figures[4], figures[5]), radius * complex(figures[6], figures[7])
    return feels, bears, yields, spring, radius * figures[8], data.swirl[way]


@inline
def _logarithms(data: Record, way: int, row: float, column: int) -> Lanes:
    """Of all the figures, which fill one vector."""
    first, weights = stencil(row, ROWS)
    at, total = ((way * ROWS + first) * COLUMNS + column) * FIGURES, repeat_narrow(0.0)
    for i in range(4):
        total += weights[i] * load_narrow(data.table, at + i * COLUMNS * FIGURES)
    return total


@inline
def _look_up(data: Record, way: int, row: float, column: float) -> None:
    first, weights = stencil(column, COLUMNS)
    total = repeat_narrow(0.0)
    for j in range(4 if column else 1):
        total += weights[j] * _logarithms(data, way, row, first + j)
    store(data.figures, 0, exp(total))


@inline
def warm(data: Record, loss: float, inflow: float, outflow: float, fed: float) -> float:
    """The viscosity at which one pad's loss equals the heat that its oil and its body remove.

    `loss` is that at the supply's viscosity. Oil warms evenly from inlet to outlet. The side flow
    leaves at the mean of the two, and so does what is `fed` into a recess.
    """
    outflow = min(outflow, inflow)
    # The inlet's rise over the outlet's.
    reheated = data.carry_over * outflow / inflow if inflow else 0.0
    flow = (inflow + outflow) * (1 - reheated) / (1 + reheated)
    rise = loss / (data.heat_capacity * (flow + fed) + data.cooling) if loss else 0.0
    ratio = math.exp(read(data.thinning, math.log1p(rise / _RISE_UNIT) / _HEAT_STEP))
    data.rise = rise * ratio
    data.outlet_rise = 2 * data.rise / (1 + reheated)
    if fed:
        data.outlet_rise = (flow * data.outlet_rise + fed * data.rise) / (flow + fed)
    return float(data.viscosity * ratio)


@inline
def report_start(film: Film, data: Record, port: Record) -> None:
    """The load over the area, if a steady film at this speed could not keep friction fluid."""
    if port.wants_signals and data.start_signal:
        pressure, gap, carried = port.signal[2] + port.signal[3] / data.area, data.mixed_film, 0.0
        for _pass in range(4):
            carried, _, _, thinnest = film(data, gap, port.speed)
            gap = data.mixed_film / thinnest
        # A pump at its highest pressure carries the same at any gap; round-off must not decide.
        mixed = pressure * data.area > carried * (1 + 1e-9)
        port.signal[data.start_signal] = pressure if mixed else 0.0


@inline
def _report(data: Record, port: Record, station: int) -> None:
    """Flows add up over the pads. Of the rest, the highest counts."""
    signal, slot = port.signal, OWN_SIGNALS + 3
    if station == 0:
        for i in range(OWN_SIGNALS, slot + 4):
            signal[i] = 0.0
    peak = data.peak if data.figures[tables.LOAD] > _NO_LOAD else 0.0
    signal[OWN_SIGNALS] = max(signal[OWN_SIGNALS], peak)
    signal[OWN_SIGNALS + 1] += data.pads / data.stations * data.inflow
    signal[OWN_SIGNALS + 2] += data.pads / data.stations * max(data.inflow - data.outflow, 0.0)
    if data.heated:
        signal[slot] = max(signal[slot], data.supply_temperature + data.rise)
        signal[slot + 1] = max(signal[slot + 1], data.supply_temperature + data.outlet_rise)
        slot += 2
    signal[slot] = max(signal[slot], data.compliance * peak)
    signal[slot + 1] = max(signal[slot + 1], data.yielding / data.reach)


@kernel(_LAYOUT, derivatives=True)
def pad_thrust_bearing(data: Record, port: Record) -> None:
    evaluate(_films, lean, data, port)
    report_start(_film, data, port)
