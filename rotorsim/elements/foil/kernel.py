"""A foil bearing in time: the equations of `tribology.gas_journal` on a few cells, with contact.

The states are P H - 1, the gas held in each cell of each strip, and then the foil's deflections.
Every loop takes a vector of cells at a time.
"""

import math

from rotorsim.compiled.jit import inline
from rotorsim.compiled.lanes import NARROW, Lanes, if_positive, largest, store, total
from rotorsim.compiled.lanes import load_narrow as load
from rotorsim.compiled.lanes import repeat_narrow as repeat
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.journal.kernel import ECCENTRICITY, FILM_MIN
from rotorsim.elements.law import kernel
from rotorsim.elements.port import X, Y
from rotorsim.outputs.signals import LOSS_POWER, Signal
from rotorsim.tribology.gas.gas_cells import MEAN, SLOPE, UPSTREAM
from rotorsim.tribology.gas.slip import flow_gain, shear_share
from rotorsim.tribology.wall import CREEP_SPEED, gas_gap, mean_overlaps

MAX_CELLS, MAX_STRIPS = 64, 4
#: Below this, in rad/s, the foil's damping no longer follows the shaft's speed.
SLOWEST_LOSS = 100 * math.tau
# At rest all the gas is at ambient pressure, where dropping suction leaves a kink that the search
# for an equilibrium cannot cross. This much pressure rounds it off, and fades once the shaft turns.
_BLUR = 1e-2
# A row repeats this many cells at each end, so that no stencil need wrap around.
_WRAP = NARROW

DEFLECTION = Signal("foil_deflection", "m", "deepest foil deflection", "highest")
CONTACT = Signal("contact_force", "N", "force of the foil's rubbing contact", "highest")
SIGNALS = (ECCENTRICITY, FILM_MIN, LOSS_POWER, DEFLECTION, CONTACT)

_ROW = (MAX_CELLS + 2 * _WRAP,)
# `radius`, `clearance`, `squeeze_time` (12 mu R^2 / (p c^2)), `cell_force` (of one ambient
# pressure) and `loss_speed` are SI. Other lengths are in clearances, pressures in ambient ones.
# `knudsen` is that of the clearance, and `growth` the journal's over the square of the speed.
FOIL = layout(
    *("radius", "clearance", "squeeze_time", "cell_force", "loss_speed"),
    *("compliance", "loss_factor", "roughness", "peak_stiffness", "friction", "knudsen", "growth"),
    cells=int,
    strips=int,
    suction=bool,
    # These four rows do not wrap, and are zero beyond the cells. `live` is one at each cell.
    **dict.fromkeys(("bore", "cos", "sin", "live"), _ROW),
    weights=(MAX_STRIPS,),
    curvature=(MAX_STRIPS, MAX_STRIPS),
    # Scratch rows.
    **dict.fromkeys(("deflection", "gap", "film", "per_film", "at_face", "mean", "flow"), _ROW),
    **dict.fromkeys(("held", "potential", "gauge"), (MAX_STRIPS, *_ROW)),
)


@inline
def _cells(row: Record, i: int) -> Lanes:
    """Of a wrapped row, from cell `i` on."""
    return load(row, i + _WRAP)


@inline
def _wrap(row: Record, cells: int) -> None:
    store(row, 0, load(row, cells))
    store(row, cells + _WRAP, load(row, _WRAP))


@inline
def _write_rates(data: Record, port: Record, first: int, i: int, rates: Lanes) -> None:
    beyond = load(port.state_rate, first + i)
    store(port.state_rate, first + i, if_positive(load(data.live, i), rates, beyond))


@inline
def _mean(row: Record, i: int) -> Lanes:
    """At the face after each cell, as are the next two."""
    near, far = _cells(row, i) + _cells(row, i + 1), _cells(row, i - 1) + _cells(row, i + 2)
    return MEAN[3] * near + MEAN[4] * far


@inline
def _rise(row: Record, i: int) -> Lanes:
    near, far = _cells(row, i + 1) - _cells(row, i), _cells(row, i + 2) - _cells(row, i - 1)
    return SLOPE[3] * near + SLOPE[4] * far


@inline
def _upstream(row: Record, i: int, forward: bool) -> Lanes:
    value = repeat(0.0)
    for k in range(5):
        value += UPSTREAM[k] * _cells(row, i - 2 + k if forward else i + 3 - k)
    return value


@inline
def _shape_film(data: Record, port: Record) -> None:
    cells, first = data.cells, data.cells * data.strips
    x, y = port.displacement[X] / data.clearance, port.displacement[Y] / data.clearance
    grown = data.growth * port.speed * port.speed
    for i in range(0, cells, NARROW):
        deflection = if_positive(data.compliance, load(port.state, first + i), 0.0)
        gap = load(data.bore, i) - grown - x * load(data.cos, i) - y * load(data.sin, i)
        film = gas_gap(gap + deflection, data.roughness)
        store(data.deflection, i + _WRAP, deflection)
        store(data.gap, i + _WRAP, gap + deflection)
        store(data.film, i + _WRAP, film)
        store(data.per_film, i + _WRAP, 1 / film)
        mean = repeat(0.0)
        for j in range(data.strips):
            held = load(port.state, j * cells + i)
            pressure = (1 + held) * _cells(data.per_film, i)
            mean += data.weights[j] * (pressure - 1)
            store(data.held[j], i + _WRAP, held)
            store(data.gauge[j], i + _WRAP, pressure - 1)
            # The sign keeps a solver's overshoot from finding a film of negative pressure.
            store(data.potential[j], i + _WRAP, 0.5 * (pressure * abs(pressure) - 1))
        store(data.mean, i + _WRAP, mean)
    for row in (data.deflection, data.gap, data.film, data.per_film, data.mean):
        _wrap(row, cells)
    for j in range(data.strips):
        _wrap(data.held[j], cells)
        _wrap(data.gauge[j], cells)
        _wrap(data.potential[j], cells)
    for i in range(0, cells, NARROW):
        store(data.at_face, i, gas_gap(_mean(data.gap, i), data.roughness))


@inline
def _move_gas(data: Record, port: Record) -> None:
    cells, per_step = data.cells, data.cells / math.tau
    per_time, sweep = 1 / data.squeeze_time, port.speed / 2
    slip = flow_gain(data.knudsen) - 1  # it adds this times H^2 grad P to the flow
    for j in range(data.strips):
        for i in range(0, cells, NARROW):
            film = load(data.at_face, i)
            head = film * _rise(data.potential[j], i) + slip * _rise(data.gauge[j], i)
            pushed = per_step * per_time * film * film * head
            store(data.flow, i + _WRAP, sweep * _upstream(data.held[j], i, sweep > 0) - pushed)
        _wrap(data.flow, cells)
        for i in range(0, cells, NARROW):
            rates, film = -per_step * _rise(data.flow, i - 1), _cells(data.film, i)
            for k in range(data.strips):
                head = film * _cells(data.potential[k], i) + slip * _cells(data.gauge[k], i)
                rates += data.curvature[j, k] * per_time * film * film * head
            _write_rates(data, port, j * cells, i, rates)


@inline
def _felt(data: Record, i: int, blur: float) -> Lanes:
    """Where the pressure changes sign within a cell, it is taken as straight across that cell."""
    mean = _cells(data.mean, i)
    if data.suction:
        return mean
    rise = 0.25 * (_cells(data.mean, i + 1) - _cells(data.mean, i - 1))
    size: Lanes = math.sqrt(rise * rise + blur * blur)
    partly = (mean + size) * (mean + size) / (4 * size)
    return if_positive(size - abs(mean), partly, max(mean, 0.0)) - blur / 4


@inline
def _knudsen(data: Record, i: int) -> Lanes:
    """Each cell's own, at its mean pressure."""
    return data.knudsen * _cells(data.per_film, i) / max(1 + _cells(data.mean, i), 0.01)


@inline
def _sliding(data: Record) -> float:
    """The sum of the cells' shear from sliding, in that of a centred film without slip."""
    shear = repeat(0.0)
    for i in range(0, data.cells, NARROW):
        shear += load(data.live, i) * _cells(data.per_film, i) * shear_share(_knudsen(data, i))
    return float(total(shear))


@inline
def _gas_loss(data: Record, port: Record) -> float:
    """What shear dissipates, in cell forces times clearances a second."""
    per_step, pushing = data.cells / math.tau, repeat(0.0)
    for i in range(0, data.cells, NARROW):
        gain = load(data.live, i) * flow_gain(_knudsen(data, i))
        film, at_face = _cells(data.film, i), load(data.at_face, i)
        for j in range(data.strips):
            along, slope = repeat(0.0), per_step * _rise(data.gauge[j], i)
            for k in range(data.strips):
                along -= data.curvature[j, k] * _cells(data.gauge[k], i) * _cells(data.gauge[j], i)
            around = at_face * at_face * at_face * slope * slope
            pushing += gain * data.weights[j] * (around + film * film * film * along)
    sliding = _sliding(data) * data.squeeze_time * port.speed**2 / 12
    return float(total(pushing) / data.squeeze_time + sliding)


@inline
def _gas_torque(data: Record, port: Record) -> float:
    """That of the shear from sliding and from the pressure's slope, in cell forces times metres."""
    pushing = repeat(0.0)
    for i in range(0, data.cells, NARROW):
        pushing += load(data.live, i) * load(data.at_face, i) * _rise(data.mean, i)
    sliding = _sliding(data) * data.squeeze_time * port.speed / 12
    return float(data.clearance * (sliding + total(pushing) * data.cells / math.tau / 2))


@inline
def _least(row: Record, cells: int, sign: float) -> float:
    """Of `sign` times a wrapped row, from a parabola through its three least values."""
    at = _WRAP
    for i in range(_WRAP, cells + _WRAP):
        at = i if sign * row[i] < sign * row[at] else at
    bend = sign * (row[at - 1] - 2 * row[at] + row[at + 1])
    return float(sign * row[at] - (row[at + 1] - row[at - 1]) ** 2 / (8 * max(bend, 1e-12)))


@kernel(FOIL)
def foil_bearing(data: Record, port: Record) -> None:
    _shape_film(data, port)
    _move_gas(data, port)
    cells, first = data.cells, data.cells * data.strips
    relaxing = (data.loss_speed or max(abs(port.speed), SLOWEST_LOSS)) / data.loss_factor
    blur = _BLUR / (1 + (10 * port.speed * data.squeeze_time / _BLUR) ** 2)
    force_x = force_y = contact = rubbing = yielding = dragging = repeat(0.0)
    for i in range(0, cells, NARROW):
        pressure, gap = _felt(data, i, blur), _cells(data.gap, i)
        cos, sin, live = load(data.cos, i), load(data.sin, i), load(data.live, i)
        if largest(-gap) > -2.5 * data.roughness:
            pressing = live * data.peak_stiffness * mean_overlaps(-gap, data.roughness)
            slide = port.speed * data.radius - port.velocity[X] * sin + port.velocity[Y] * cos
            drag = data.friction * pressing * slide / math.sqrt(slide * slide + CREEP_SPEED**2)
            force_x += drag * sin
            force_y -= drag * cos
            rubbing += drag * slide
            dragging += drag
            contact += pressing
            pressure += pressing
        force_x -= pressure * cos
        force_y -= pressure * sin
        if data.compliance:
            lag = data.compliance * pressure - _cells(data.deflection, i)
            _write_rates(data, port, first, i, relaxing * lag)
            yielding += live * lag * lag
    unit = data.cell_force
    port.force[X], port.force[Y] = unit * total(force_x), unit * total(force_y)
    if port.wants_torque:
        port.shaft_torque = -unit * (total(dragging) * data.radius + _gas_torque(data, port))
    if port.wants_signals:
        damped = total(yielding) * relaxing / data.compliance if data.compliance else 0.0
        loss = total(rubbing) + data.clearance * (damped + _gas_loss(data, port))
        port.signal[0] = math.hypot(port.displacement[X], port.displacement[Y]) / data.clearance
        port.signal[1] = data.clearance * max(_least(data.gap, cells, 1.0), 0.0)
        port.signal[2] = unit * loss
        port.signal[3] = -data.clearance * _least(data.deflection, cells, -1.0)
        port.signal[4] = unit * total(contact)
