"""A journal bearing at a steady speed and load, from the full solution of its film."""

import cmath
import math
from collections.abc import Iterator

import numpy as np

from rotorsim.arrays import Array
from rotorsim.elements.clearance import require_radial
from rotorsim.elements.element import Duty
from rotorsim.elements.journal.film import contact_roughness, mixed_lubrication
from rotorsim.elements.journal.kernel import ECCENTRICITY, FILM_MIN
from rotorsim.elements.journal.settling import THICKEST, settle
from rotorsim.elements.journal.settling_aside import settle_aside
from rotorsim.elements.journal.solution import FINE, FullFilm, Patch
from rotorsim.elements.journal.thinning import sheared_film_limit
from rotorsim.elements.readings import (
    ATTITUDE,
    FRICTION_TORQUE,
    LOAD,
    PRESSURE_MAX,
    SOMMERFELD,
)
from rotorsim.errors import InputError
from rotorsim.input.units import show
from rotorsim.outputs.signals import LOSS_POWER, PressureField, Rating, Signal, limit_warnings
from rotorsim.properties.oil import Oil
from rotorsim.tribology.oil.squeeze_finite import TOP_ECCENTRICITY

_STEP = 1e-5  # of the film or the eccentricity, whichever is less

_FRICTION = Signal("friction_coefficient", "1", "friction coefficient")
_SIDE_FLOW = Signal("side_flow", "m^3/s", "side flow")


def rate_journal(
    film: FullFilm, size: tuple[float, float, float], roughness: float | None, oil: Oil, duty: Duty
) -> Rating:
    """`size` is the diameter, the length and the radial clearance."""
    require_radial(duty, "journal bearing", "an oil film cannot carry a load at rest")
    speed, radius, length, clearance = abs(duty.speed), size[0] / 2, *size[1:]
    pressure_unit = oil.viscosity * speed * (radius / clearance) ** 2
    unit = pressure_unit * radius * length
    position = _position(film, clearance, roughness, duty, unit)
    force, gap = film.force(position), film.bore.gap(position)
    load = abs(duty.radial or 0.0) if duty.film is None else abs(force) * unit
    patches = film.patches(position, 0j, FINE)
    fields = tuple(_field(patch, film, length, pressure_unit) for patch in patches)
    torque = sum(patch.loss for patch in patches) * unit * clearance
    step = _STEP * min(
        gap, max(abs(position), 1e-3 if film.bore.preload or film.bore.pocket else 0.0)
    )
    perturbed = film.about(position)
    by_position = [perturbed.force(position + step * way) for way in (1, 1j)]
    by_velocity = [perturbed.force(position, step * way) for way in (1, 1j)]

    def matrix(nearby: list[complex], scale: float) -> list[list[float]]:
        slopes = [(force - other) * scale / (step * clearance) for other in nearby]
        return [[float(s.real) for s in slopes], [float(s.imag) for s in slopes]]

    attitude = film.spin * cmath.phase(-position / force if load else 1j * position)
    readings = {
        LOAD: load,
        ECCENTRICITY: abs(position) if load or film.bore.pocket else 0.0,
        ATTITUDE: attitude,
        **({SOMMERFELD: unit / (math.pi * load)} if load else {}),
        FILM_MIN: gap * clearance,
        PRESSURE_MAX: max(f.pressure.max() for f in fields),
        FRICTION_TORQUE: torque,
        **({_FRICTION: torque / (radius * load)} if load else {}),
        LOSS_POWER: torque * speed,
        _SIDE_FLOW: sum(patch.side_flow for patch in patches) * speed * clearance * radius**2,
    }
    matrices = {
        Signal("stiffness", "N/m", "stiffness, [xx, xy], [yx, yy]"): matrix(by_position, unit),
        Signal("damping", "N*s/m", "damping, [xx, xy], [yx, yy]"): matrix(
            by_velocity, unit / speed
        ),
    }
    mixed = mixed_lubrication(FILM_MIN.name, clearance, roughness)
    thinning = sheared_film_limit(LOSS_POWER.name, oil, size)
    warnings = (*limit_warnings((mixed, thinning), readings), *_against_the_rotation(film))
    plain = {signal: float(value) for signal, value in readings.items()}
    return Rating({**plain, **matrices}, warnings, fields)


def _against_the_rotation(film: FullFilm) -> Iterator[str]:
    bore = film.bore
    if bore.pocket and bore.pocket.angle * film.spin < 0:
        yield "The shaft turns away from the dam, which builds no pressure. Negate dam_angle."
    if bore.preload and (bore.offset - 0.5) * film.spin < 0:
        yield (
            "At this sense of rotation the lobes widen over most of their arc, and carry little. "
            f"Their mirror image has offset = {1 - bore.offset:.3g}."
        )


def _position(
    film: FullFilm, clearance: float, roughness: float | None, duty: Duty, unit: float
) -> complex:
    closed = max(contact_roughness(clearance, roughness) / clearance, 1 - TOP_ECCENTRICITY)
    aside = film.bore.partial or film.bore.pocket
    if duty.film is not None:
        if not closed <= duty.film / clearance <= 1:
            bounds = f"{show(closed * clearance, 'm')} and the clearance, {show(clearance, 'm')}"
            raise InputError(f"--film must lie between {bounds}")
        gap = min(duty.film / clearance, THICKEST)
        return settle_aside(film, -1j, closed, gap) if aside else settle(film, -1j, gap, gap)
    load = -1j * (duty.radial or 0.0) / unit
    if not load:
        return settle_aside(film, 0j, closed) if aside else settle(film, -1j, THICKEST)
    position = settle_aside(film, load, closed) if aside else settle(film, load, closed)
    if (most := abs(film.force(position)) * unit) < (
        abs(load) * (1 - 1e-4) - 1e-6 * bool(aside)
    ) * unit:
        raise InputError(
            f"the film cannot carry {show(abs(load) * unit, 'N')} at {show(duty.speed, 'rad/s')}: "
            f"it closes to the roughness, {show(closed * clearance, 'm')}, at {show(most, 'N')}. "
            + " ".join((*_against_the_rotation(film), "Try less load, more speed, thicker oil"))
            + " or a larger bearing"
        )
    return position


def _field(patch: Patch, film: FullFilm, length: float, unit: float) -> PressureField:
    """Both halves of an arc, out to its edges."""
    grid = patch.grid
    angle = np.concatenate([grid.along[:1], grid.centers[0][:, 0], grid.along[-1:]])
    half: Array = np.append(0, grid.centers[1][0] / grid.across[-1]) - 1
    pressure = np.pad(patch.pressure, ((1, 1), (0, 0)))
    pressure = np.pad(pressure, ((0, 0), (1, 0)), "edge" if film.theory == "long" else "constant")
    if patch.relief:
        half = np.append(half + 1, 1 - half[::-1]) * (1 - patch.relief) / 2 - 1
        pressure = np.hstack([pressure, pressure[:, ::-1]])
    return PressureField(
        angle - math.tau * math.floor(angle.mean() / math.tau) * (not film.bore.arcs),
        np.append(half, -half[::-1]) * length / 2,
        np.hstack([pressure, pressure[:, ::-1]]) * unit,
    )
