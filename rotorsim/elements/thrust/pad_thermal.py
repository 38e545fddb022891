"""A pad thrust bearing's rating from the thermal solution of one pad of each face."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from rotorsim.elements.element import Duty, Setting
from rotorsim.elements.hot_pad_rating import HotRating, pad_body
from rotorsim.elements.readings import LOAD
from rotorsim.elements.thrust import faces
from rotorsim.elements.thrust.duty import TOUCHING, WIDEST, require_axial
from rotorsim.elements.thrust.linings import LININGS
from rotorsim.elements.thrust.pad_kernel import LINING_SIGNALS, OUTLET_TEMPERATURE, PAD_SIGNALS
from rotorsim.elements.thrust.pad_keys import PadThrustKeys
from rotorsim.elements.thrust.pad_rating import at_the_start, duty_warnings
from rotorsim.errors import InputError
from rotorsim.outputs.signals import (
    LOSS_POWER,
    Limit,
    PressureField,
    Rating,
    Signal,
    limit_warnings,
)
from rotorsim.tribology.oil.hot_pads.accounts import accounts
from rotorsim.tribology.oil.hot_pads.balance import Seat
from rotorsim.tribology.oil.hot_pads.layouts import thrust_pad
from rotorsim.tribology.oil.hot_pads.pad import FINENESS, HotPad

_THICKNESS = 0.3  # of a square pad's side, after ESDU 83004


def rate_hot_pads(
    keys: PadThrustKeys, setting: Setting, duty: Duty, limits: Iterable[Limit]
) -> Rating:
    hot = _solved(keys, setting, duty)
    pads, total, oil = hot.bearing.pads, accounts(hot.bearing), setting.lubricant
    film, peak = pads[0].thinnest[0], float(pads[0].film.pressure.max())
    stiffness, damping = keys.pads * np.sum([_coefficients(pad) for pad in pads], axis=0)
    readings: dict[Signal, Any] = {
        LOAD: float(hot.bearing.balance.load),
        Signal("stiffness", "N/m", "stiffness"): float(stiffness),
        Signal("damping", "N*s/m", "damping"): float(damping),
        faces.FILM_MIN: film,
        LOSS_POWER: total.loss,
        faces.MEAN_PRESSURE: keys.pads * pads[0].load / keys.area,
        **dict(zip(PAD_SIGNALS, (peak, total.flow, total.side_flow), strict=True)),
        **({LINING_SIGNALS[0]: peak * pads[0].body.compliance} if keys.lining_thickness else {}),
        **hot.readings(),
    }
    if keys.starts_under_load or keys.start_pressure_limit or keys.recess_diameter:
        law = keys.law(setting)
        start = at_the_start(law, readings[LOAD], bool(keys.recess_diameter))
        names = [signal.name for signal in start]
        readings, limits = (
            readings | start,
            [*limits, *(k for k in law.limits if k.signal in names)],
        )
    watched = (limit for limit in limits if limit.signal != OUTLET_TEMPERATURE.name)
    warnings = list(limit_warnings(watched, readings))
    warnings += hot.warnings(
        readings, keys.temperature_limit or LININGS[keys.lining].temperature_limit
    )
    sliding = abs(duty.speed) * keys.mean_diameter / 2
    warnings += duty_warnings(True, oil.density * sliding * film / hot.viscosity)
    angles, radii, pressure = hot.pressure(0)
    if duty.speed < 0:
        angles, pressure = keys.pad_angle - angles[::-1], pressure[::-1]
    field = hot.with_temperature(0, PressureField(angles, radii, pressure, True), duty.speed)
    fields = (replace(field, angle=angles + k * math.tau / keys.pads) for k in range(keys.pads))
    return Rating(readings, tuple(warnings), tuple(fields))


def _solved(keys: PadThrustKeys, setting: Setting, duty: Duty) -> HotRating:
    require_axial(duty)
    shape, oil, lining = keys.shape(duty.speed), setting.lubricant, LININGS[keys.lining]
    crowns = keys.deformation and shape.tilts and shape.split >= 0.5
    if not (duty.speed and (shape.lifts or crowns)):
        raise InputError(
            "the film carries nothing, and the faces touch. It needs a --speed in its working "
            "direction"
        )
    light = InputError("so light a load does not hold the collar to its face; raise --axial")
    if len(keys.directions) == 1 and duty.axial == 0:
        raise light
    radius, layer = keys.outer_diameter / 2, keys.lining_thickness or 0.0
    side = min(radius * (1 - shape.inner), keys.mean_diameter / 2 * keys.pad_angle)
    body = pad_body(keys, setting, keys.pad_thickness or _THICKNESS * side, keys.pad_cooling)
    body = body._replace(
        insulation=layer / lining.conductivity, compliance=lining.compliance(layer)
    )
    layout = thrust_pad(shape, radius, keys.depth or keys.crown or 0.0, abs(duty.speed), FINENESS)
    seats = [
        Seat(
            HotPad(layout, body, oil.density * oil.heat_capacity, oil.conductivity, FINENESS),
            keys.starting_gap,
            np.array([toward]),
            upstream=face,
            copies=keys.pads,
            surface=face,
        )
        for face, toward in enumerate((1.0, -1.0)[: len(keys.directions)])
    ]
    hot = HotRating(keys, setting, seats, keys.carry_over, np.ones(1))
    hot.solve(duty, abs(duty.axial or 0.0), TOUCHING * keys.roughness)
    if seats[0].pad.place[0] > WIDEST * math.sqrt(keys.area):
        raise (
            light
            if duty.film is None
            else InputError("so thick a film is hardly thin; lower --film")
        )
    return hot


def _coefficients(pad: HotPad) -> tuple[float, float]:
    """Axial stiffness and damping, with the pad free to rock."""
    if pad.load <= 0:
        return 0.0, 0.0
    stiffness, damping = (1 / np.linalg.inv(matrix)[0, 0] for matrix in pad.coefficients())
    return stiffness, damping
