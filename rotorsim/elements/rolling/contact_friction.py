"""A ball bearing's friction from its contacts, and the torque that drives its cage.

The loaded balls count as a number of equal ones with the same sum of loads and of squared loads,
which is exact under thrust. They roll on the outer race, and spin and slip on the inner.
"""

import math
from typing import NamedTuple

from rotorsim.compiled.jit import subroutine
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.rolling.report import central_film
from rotorsim.tribology.rolling.race_control import GYROSCOPIC, spin_over_roll
from rotorsim.tribology.rolling.traction import TRACTION, shear

_CREEP, _CRAWL = 1e-3, 1e-3  # of the rolling speed, and m/s
# A slow cage follows its balls within microseconds, which would only hold the solver up.
_QUICKEST = 2e-5  # s

#: Semi-axes under 1 N, `rolling_resistance`, and the slip at y of 1 m/s of rolling, over y^2.
ELLIPSE = layout("across", "along", "resistance", "conforming")
CONTACT_FRICTION = layout(
    "drag",  # torque on the cage over its speed squared
    "cage_shear",  # and over its speed
    "inertia",  # of the cage and its balls, with their spin
    "thermal_loading",  # of an inlet at 1 m/s
    inner=ELLIPSE,
    outer=ELLIPSE,
    oil=TRACTION,
    # Scratch: the sum of the inner loads' radial parts, of their axial parts, and of their squares.
    radial=float,
    axial=float,
    squares=float,
)


class Losses(NamedTuple):
    """Powers, and what comes of them."""

    rolling: float
    spin: float
    sliding: float
    drag: float
    cage: float
    cage_acceleration: float
    shaft_power: float


@subroutine
def losses(bearing: Record, speed: float, cage: float, slips: bool) -> Losses:
    """Speeds count in the shaft's direction. Unless it `slips`, a ball rolls on both races."""
    own, report, size = bearing.friction, bearing.report, bearing.grooves.size
    radius, total = report.friction.pitch_diameter / 2, math.hypot(own.radial, own.axial) + 1e-30
    load, inner_cos, inner_sin = (
        own.squares / total,
        (own.radial + 1e-30) / total,
        own.axial / total,
    )
    count, flung = min(total / (load + 1e-30), bearing.balls), bearing.mass_radius * cage * cage
    outward, forward = load * inner_cos + (1 + GYROSCOPIC) * flung + 1e-30, load * inner_sin
    scale = 1 / math.sqrt(outward * outward + forward * forward)
    outer_cos, outer_sin = outward * scale, forward * scale
    cos = inner_cos * outer_cos + inner_sin * outer_sin
    outer_load = flung + count / bearing.balls * (load * cos + flung * (outer_cos - 1))

    inner_arm, outer_arm = radius * (1 - size * inner_cos), radius * (1 + size * outer_cos)
    on_race, on_ball, arm = (speed - cage) * inner_arm, cage * outer_arm, radius * (1 + cos)
    slip = arm * (bearing.running_ratio * speed - cage) * slips
    spin = spin_over_roll(size, inner_cos, inner_sin, outer_cos, outer_sin) * (speed - cage) / size
    inner = _contact(own, own.inner, report, report.inner, load, on_race - slip / 2, slip, spin)
    traction, secant, spin_loss, sliding_loss, inner_resistance = inner
    outer = _contact(own, own.outer, report, report.outer, outer_load, on_ball, 0.0, 0.0)
    outer_sliding, outer_resistance = bearing.balls * outer[3], 2 * bearing.balls * outer[4]

    drag, cage_shear = own.drag * cage * abs(cage), own.cage_shear * cage
    driving = count * (traction * arm + inner_resistance * (inner_arm - outer_arm))
    rubbing = outer_sliding * cage / (cage * cage + 1e-6)
    surplus = driving - outer_resistance * outer_arm - rubbing - drag - cage_shear
    acceleration = slips * surplus / max(own.inertia, _QUICKEST * count * secant * arm * arm)
    rolling = count * inner_resistance * (on_race + on_ball) + outer_resistance * on_ball
    sliding = count * sliding_loss + outer_sliding
    parts = rolling, count * spin_loss, sliding, drag * cage, cage_shear * cage
    power = rolling + parts[1] + sliding + parts[3] + parts[4] + own.inertia * cage * acceleration
    return Losses(*parts, acceleration, power)


@subroutine
def _contact(
    own: Record,
    ellipse: Record,
    report: Record,
    race: Record,
    load: float,
    rolling: float,
    slip: float,
    spin: float,
) -> tuple[float, float, float, float, float]:
    """What `shear` gives for this load, and the rolling resistance on each surface."""
    speed = abs(rolling) + _CRAWL
    log_speed, log_load = math.log(speed), math.log(load + 1e-12)
    film, thinned = central_film(report, race, log_speed, log_load, own.thermal_loading)
    root = math.exp(log_load / 3)
    across = ellipse.across * root
    traction, secant, spin_loss, loss = shear(
        own.oil,
        race.pressure.factor * root,
        film,
        ellipse.along * root / speed,
        slip,
        spin * across,
        ellipse.conforming * across * across * rolling,
        _CREEP * speed + _CRAWL,
    )
    resistance = thinned * ellipse.resistance * math.exp(0.66 * log_speed + 0.47 * log_load)
    return (
        load * traction,
        load * secant,
        load * spin_loss,
        load * loss,
        resistance * rolling / speed,
    )
