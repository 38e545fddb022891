"""The undamped rotor on equal springs, and its forward critical speeds."""

import math
from collections.abc import Mapping

import numpy as np
from scipy import linalg

from rotorsim.analysis.linear.scope import LEAST_FREQUENCY, refined
from rotorsim.arrays import Array
from rotorsim.elements.element import Bearing
from rotorsim.elements.port import TILT_X
from rotorsim.errors import InputError
from rotorsim.model.model import Model
from rotorsim.rotor.reduction import EXACT_STATICS, Seat, reduce

_MODES_EACH, _SPARE_MODES = 3, 12
_ROUND_OFF = 1e-13  # of the slowest mode's 1 / speed^2


class OnSprings:
    """Each of the `bearings` becomes a spring to the ground. A clamp or a tilt spring stays."""

    def __init__(self, model: Model, bearings: Mapping[str, Bearing], count: int) -> None:
        self.rotor = rotor = refined(model, _MODES_EACH * count + _SPARE_MODES).rotor()
        self._count, self.seats = count, list[Seat]()
        shifts, clamped, tilting = [], [], np.zeros((rotor.size, rotor.size))
        for bearing in bearings.values():
            wheel, tilts = bearing.connection.inner.wheel, bearing.grip().tilt
            for at in bearing.grip().radial:
                shift, slope = rotor.motion_at(at, wheel)
                shifts.append(shift)
                hub = model.wheel[wheel].at if wheel else at
                self.seats.append(Seat(hub, True, tilts, tilts or hub != at, math.inf))
            if tilts and TILT_X in (law := bearing.law(model.setting(bearing))).held:
                clamped.append(slope)
            elif tilts:
                spring = law.evaluate(speed=model.spin.fastest).stiffness[TILT_X, TILT_X]
                tilting += spring * np.outer(slope, slope)
        places = {round(at, 9) for each in bearings.values() for at in each.grip().radial}
        if len(places) < 2 and not (clamped or tilting.any()):
            raise InputError("a map needs two radial bearings, or one that resists tilt too")

        plane = reduce(rotor, self.seats, [], LEAST_FREQUENCY, EXACT_STATICS)
        size = len(plane.mass)
        free = linalg.null_space(clamped @ plane.shapes) if clamped else np.eye(size)
        shapes = plane.shapes @ free
        # In forward synchronous whirl the gyroscopic moments take away from the inertia.
        self._inertia = shapes.T @ (rotor.mass - rotor.gyroscopic) @ shapes
        self._shaft = free.T @ (plane.stiffness + plane.geometric) @ free
        self._shaft += shapes.T @ tilting @ shapes
        self._springs = (shifts @ shapes).T @ (shifts @ shapes)

    def critical_speeds(self, stiffness: float) -> Array:
        """In rad/s, rising. NaN for those that do not exist, and for all if the shaft buckles."""
        speeds = np.full(self._count, np.nan)
        try:
            slowness = linalg.eigvalsh(self._inertia, self._shaft + stiffness * self._springs)[::-1]
        except np.linalg.LinAlgError:
            return speeds
        found = slowness[slowness > _ROUND_OFF * np.abs(slowness).max()][: self._count] ** -0.5
        speeds[: found.size] = found
        return speeds
