"""Where a rolling bearing comes to rest under steady loads.

Its stored energy is convex, so each force grows with its own displacement and bracketing is sure.
"""

from collections.abc import Callable

from rotorsim.compiled.memory import Record
from rotorsim.elements.law import Law
from rotorsim.elements.port import Y, Z
from rotorsim.errors import InputError

_FIRST_TRY = 1e-7  # m
_FARTHEST = 0.05  # m; no bearing deflects this far


def displacement_for(force_at: Callable[[float], float], load: float) -> float:
    """The displacement nearest to zero at which a rising force equals `load`."""
    from scipy.optimize import brentq

    shortfall = load - force_at(0.0)
    if abs(shortfall) <= 1e-12 * max(abs(load), 1.0):
        return 0.0
    # The force is zero all through the play. Aiming a trace short finds the play's near edge.
    aim = load or -1e-6 * shortfall
    near, far = 0.0, _FIRST_TRY if shortfall > 0 else -_FIRST_TRY
    while (aim - force_at(far)) * shortfall > 0:
        near, far = far, 2 * far
        if abs(far) > _FARTHEST:
            raise InputError(f"the bearing cannot carry {abs(load):.4g} N in that direction")
    return float(brentq(lambda at: force_at(at) - aim, near, far, xtol=1e-16, maxiter=1000))


def settle(
    law: Law,
    speed: float,
    radial: float,
    axial: float | None,
    spring: float = 0.0,
    state: tuple[float, ...] = (),
) -> Record:
    """The port under a load toward -y and one toward +z. With `axial` None, z stays at zero.

    The axial load comes through a `spring` of this rate, so it eases as the bearing gives way.
    """

    def at(drop: float, z: float, derivatives: bool = False) -> Record:
        return law.evaluate((0.0, -drop, z), speed=speed, state=state, derivatives=derivatives)

    def drop_at(z: float) -> float:
        return displacement_for(lambda drop: at(drop, z).force[Y], radial) if radial else 0.0

    shift = 0.0
    if axial is not None:
        shift = displacement_for(lambda z: spring * z - at(drop_at(z), z).force[Z], axial)
    return at(drop_at(shift), shift, True)
