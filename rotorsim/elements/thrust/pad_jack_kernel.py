"""The oil film of a face of pads whose recesses are fed with jacking oil through check valves."""

import math

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.law import kernel
from rotorsim.elements.thrust import pad_kernel
from rotorsim.elements.thrust.curves import stencil
from rotorsim.elements.thrust.faces import OWN_SIGNALS, evaluate
from rotorsim.elements.thrust.pad_kernel import lean, report_start, warm
from rotorsim.elements.thrust.stations import one_by_one
from rotorsim.outputs.signals import Signal
from rotorsim.tribology.oil import pad_jacked as figure
from rotorsim.tribology.oil.pad_jacked import COLUMNS, FIGURES, SHARES
from rotorsim.tribology.oil.pad_tables import ROWS, THICK, THIN

LIFT_OFF = Signal("lift_off_pressure", "Pa", "recess pressure that lifts off", "highest")
UNWEDGED = Signal("backward_share", "1", "backward sliding's share of the jacked film")
#: They follow `PAD_SIGNALS`, and `HEAT_SIGNALS` follow them.
JACK_SIGNALS = (
    Signal("recess_pressure", "Pa", "pressure in the recesses", "highest"),
    Signal("jacking_flow", "m^3/s", "jacking oil into the recesses", "highest"),
    Signal("pump_power", "W", "hydraulic power of the jacking pump", "highest"),
    LIFT_OFF,
    UNWEDGED,
)
_JACK = OWN_SIGNALS + len(pad_kernel.PAD_SIGNALS)
_HEAT = _JACK + len(JACK_SIGNALS)

_FADE = 0.1  # of the speed at which the pump is switched off: it has stopped this much higher
_VALVE = 0.02  # of the pump's pressure: the margin at which a check valve is wide open
_PASSES, _ITERATIONS = 8, 12

# `pump_flow` and `restrictor`, a pressure over a flow, are one pad's. Zero stands for no bound on
# the flow, the pressure or the speed `until` which it pumps.
_LAYOUT = layout(
    *("pump_flow", "pump_pressure", "restrictor", "until", "feed_unit", "recess_area"),
    **pad_kernel.PAD_FIELDS,
    # Forward and backward.
    lifts=(2,),
    doubtful=(2,),
    centre=(2, 2),
    table=(2, ROWS, FIGURES, SHARES),
    # Scratch: the pad last seen.
    figures=(FIGURES, SHARES),
    first=int,
    weights=(4,),
    **dict.fromkeys(("share", "feed", "recess", "pumping", "backward", "jacked"), float),
)


@inline
def _look_up(data: Record, way: int, gap: float) -> None:
    row = (math.log(gap / data.depth) - THIN) * ((ROWS - 1) / (THICK - THIN))
    step, last = (THICK - THIN) / (ROWS - 1), ROWS - 1
    # On thicker films the relief's effect fades with depth / gap, and is all of an unfed pressure.
    fading = last - math.expm1((last - row) * step) / math.expm1(step) if row > last else row
    for i in range(FIGURES):
        for j in range(SHARES):
            place = row if j == 0 and i < figure.DAMPING else fading
            first, weights = stencil(place if i < figure.THINNEST else max(place, 0.0), ROWS)
            total = 0.0
            for k in range(4):
                total += weights[k] * data.table[way, first + k, i, j]
            data.figures[i, j] = math.exp(total) if i < figure.TORQUE else total


@inline
def _figure(data: Record, which: int) -> float:
    total = 0.0
    for i in range(4):
        total += data.weights[i] * data.figures[which, data.first + i]
    return total


@subroutine
def _recess(data: Record, gap: float, sliding: float, feed: float) -> float:
    """Its pressure over the viscosity. This sets the feed's share."""
    sweep = sliding + feed / (data.feed_unit * gap)
    data.share = 1 - sliding / sweep if sweep else 0.0
    place = math.acos(1 - 2 * data.share) * (SHARES - 1) / math.pi
    data.first = first = stencil(place, SHARES)[0]
    for i in range(first, first + 4):  # Lagrange's cubic, as the columns lie unevenly
        weight = 1.0
        for j in range(first, first + 4):
            if j != i:
                weight *= (data.share - COLUMNS[j]) / (COLUMNS[i] - COLUMNS[j])
        data.weights[i - first] = weight
    return sweep / gap**2 * _figure(data, figure.PRESSURE)


@subroutine
def _feed(data: Record, gap: float, sliding: float, viscosity: float, running: float) -> float:
    """All that the pump gives, unless its pressure cannot drive so much through."""
    most, pressure = running * data.pump_flow, running * data.pump_pressure
    if not pressure:
        return float(most)
    at_rest = viscosity * data.figures[figure.PRESSURE, SHARES - 1] / (data.feed_unit * gap**3)
    feed, step = 0.0, 1e-6 * pressure / (at_rest + data.restrictor)
    for _ in range(_ITERATIONS):
        recess = viscosity * _recess(data, gap, sliding, feed)
        slope = (viscosity * _recess(data, gap, sliding, feed + step) - recess) / step
        left = pressure - recess - data.restrictor * feed
        before, feed = feed, max(feed + left / (max(slope, at_rest / 4) + data.restrictor), 0.0)
        if abs(feed - before) < 1e-5 * step:
            break
    return float(min(feed, most) if data.pump_flow else feed)


@subroutine
def _film(data: Record, gap: float, speed: float) -> tuple[float, float, float, float]:
    way, sliding, viscosity = int(speed < 0), abs(speed) * data.radius**2, data.viscosity
    running = 1.0
    if data.until:
        running = min(max(1 - (abs(speed) / data.until - 1) / _FADE, 0.0), 1.0)
    _look_up(data, way, gap)
    feed = sweep = shear = pump = 0.0
    for left in range(_PASSES if data.heated else 0, -1, -1):
        feed = _feed(data, gap, sliding, viscosity, running)
        data.recess = viscosity * _recess(data, gap, sliding, feed)
        sweep, pump = sliding + feed / (data.feed_unit * gap), data.recess + data.restrictor * feed
        data.inflow = sweep * gap * _figure(data, figure.INFLOW)
        data.outflow = sweep * gap * _figure(data, figure.OUTFLOW)
        shear = sliding * sweep / gap * _figure(data, figure.TORQUE)
        if left:
            loss = data.viscosity * max(shear + pump * feed / viscosity, 0.0)
            viscosity = warm(data, loss, max(data.inflow, 0.0), max(data.outflow, 0.0), feed)
    unit, damping = viscosity * sweep / gap**2, _figure(data, figure.DAMPING)
    if data.pump_pressure:
        pump = min(pump, running * data.pump_pressure)
    if data.restrictor and feed and not (data.pump_flow and feed >= running * data.pump_flow):
        # Squeezing holds back the oil that comes through the restrictor.
        unfed = viscosity * sliding / gap**2 * data.figures[figure.PRESSURE, 0]
        opened = min(max(1 - unfed / (running * data.pump_pressure), 0.0) / _VALVE, 1.0)
        resistance = _figure(data, figure.RESISTANCE) + data.restrictor * gap**3 / viscosity
        damping -= opened * _figure(data, figure.COUPLING) ** 2 / resistance
    data.feed, data.pumping = feed, pump * max(feed, running * data.pump_flow)
    data.peak = unit * _figure(data, figure.PEAK)
    data.backward = (1 - data.share) * data.doubtful[way] if feed else 0.0
    load = _figure(data, figure.LOAD)
    data.jacked = max(1 - (1 - data.share) * data.figures[figure.LOAD, 0] / load, 0.0)
    return (
        data.pads * unit * data.radius**2 * load if feed or data.lifts[way] else 0.0,
        data.pads * viscosity * data.radius**4 / gap**3 * damping,
        data.pads * viscosity * shear,
        min(_figure(data, figure.THINNEST), 1.0),
    )


@inline
def _lean(
    data: Record, gap: float, speed: float
) -> tuple[complex, complex, complex, complex, float, float]:
    """The jacked share of the load acts at the recess, and the rest as on a plain pad."""
    _film(data, gap, speed)
    feels, bears, yields, spring, dashpot, swirl = lean(data, gap, speed)
    way, rest = int(speed < 0), 1 - data.jacked
    recess = data.jacked * complex(data.centre[way, 0], data.centre[way, 1])
    return rest * feels + recess, rest * bears + recess, yields, rest * spring, dashpot, swirl


@inline
def _report(data: Record, port: Record, station: int) -> None:
    """Flows and power add up over the pads. Of the rest, the highest counts."""
    signal, pads = port.signal, data.pads / data.stations
    if station == 0:
        for i in range(OWN_SIGNALS, _HEAT + 2):
            signal[i] = 0.0
    signal[OWN_SIGNALS] = max(signal[OWN_SIGNALS], data.peak)
    signal[OWN_SIGNALS + 1] += pads * max(data.inflow, 0.0)
    signal[OWN_SIGNALS + 2] += pads * max(data.inflow + data.feed - data.outflow, 0.0)
    signal[_JACK] = max(signal[_JACK], data.recess)
    signal[_JACK + 1] += pads * data.feed
    signal[_JACK + 2] += pads * data.pumping
    signal[_JACK + 4] = max(signal[_JACK + 4], data.backward)
    if data.heated:
        signal[_HEAT] = max(signal[_HEAT], data.supply_temperature + data.rise)
        signal[_HEAT + 1] = max(signal[_HEAT + 1], data.supply_temperature + data.outlet_rise)


@inline
def _films(data: Record, port: Record, face: int, signals: bool) -> None:
    one_by_one(_film, _report, data, port, face, signals)


@kernel(_LAYOUT, derivatives=True)
def jacked_pad_bearing(data: Record, port: Record) -> None:
    evaluate(_films, _lean, data, port)
    report_start(_film, data, port)
    if port.wants_signals and port.signal[3]:  # seated lands leave only the recesses to lift
        port.signal[_JACK + 3] = (port.signal[2] * data.area + port.signal[3]) / data.recess_area
