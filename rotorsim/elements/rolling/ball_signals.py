"""What the ball-by-ball bearing reports of its balls, once they are in balance."""

import math

from rotorsim.compiled.elementary import power
from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import Lanes
from rotorsim.compiled.memory import Record
from rotorsim.elements.rolling.ball_balance import contacts
from rotorsim.elements.rolling.capacity import REFERENCE_LOAD
from rotorsim.elements.rolling.contact_friction import losses
from rotorsim.elements.rolling.friction_kernel import CONTACTS, write_parts
from rotorsim.elements.rolling.report import (
    LOSS,
    SIGNAL_COUNT,
    TORQUE,
    write_races,
    write_signals,
    write_totals,
)
from rotorsim.outputs.signals import Signal
from rotorsim.tribology.rolling.race_control import spin_over_roll

SIGNALS = (
    Signal("contact_angle_inner", "rad", "inner contact angle of the most loaded ball"),
    Signal("contact_angle_outer", "rad", "outer contact angle of the most loaded ball"),
    Signal("contact_edge_angle", "rad", "angle reached by its inner contact ellipse"),
    Signal("loaded_balls", "1", "balls that touch the inner race"),
    REFERENCE_LOAD,
)
PER_BALL = (
    Signal("ball_load_inner", "N", "inner load"),
    Signal("ball_load_outer", "N", "outer load"),
    Signal("contact_angle_inner", "rad", "inner contact angle"),
    Signal("contact_angle_outer", "rad", "outer contact angle"),
)
_CAGE_SPEED = Signal("cage_speed", "rad/s", "cage speed")
_SLIDING = (
    Signal("spin_roll_ratio", "1", "spin over roll, inner race", "highest"),
    Signal("sliding_pv", "Pa*m/s", "pressure times sliding speed, inner race", "highest"),
)
#: The signals that follow, by the bearing's kinematics.
KINEMATICS = {
    "nominal": (),
    "race-control": (_CAGE_SPEED, Signal("cage_slip", "1", "cage slip, taken as none"), *_SLIDING),
    "traction": (_CAGE_SPEED, Signal("cage_slip", "1", "cage slip", "highest"), *_SLIDING),
}
_INNER_ANGLE, _OUTER_ANGLE, _EDGE, _LOADED, _REFERENCE, _FIRST_BALL = range(
    SIGNAL_COUNT, SIGNAL_COUNT + 6
)
_STILL = 30.0  # rad/s; a slower cage's slip is counted against this


@subroutine
def ball_contacts(bearing: Record, ball: int) -> tuple[Lanes, Lanes]:
    """The two contacts of one ball, as last solved."""
    trail = bearing.trail
    return contacts(
        bearing.grooves,
        trail.radial[ball],
        trail.axial[ball],
        trail.turn[ball],
        trail.overlap[ball],
    )


@inline
def _outer_overlap(bearing: Record, ball: int) -> float:
    """The cage carries a ball that has left the inner race."""
    return float(bearing.trail.overlap[ball] if bearing.load_squared[ball] else bearing.carried)


@subroutine
def write_ball_signals(
    bearing: Record, port: Record, cage_speed: float, damping_power: float
) -> None:
    grooves = bearing.grooves
    bearing.carried = grooves.free_overlap
    if grooves.own_speeds:  # the cage then runs ahead of the least speed
        flung = bearing.mass_radius * cage_speed * cage_speed / grooves.outer_constant
        bearing.carried = max(power(flung, 2 / 3), grooves.resolution)
    most, loaded, outer_overlap, inner_cubes, outer_powers = 0, 0, 0.0, 0.0, 0.0
    for ball in range(bearing.balls):
        squared, overlap = bearing.load_squared[ball], _outer_overlap(bearing, ball)
        if squared > bearing.load_squared[most]:
            most = ball
        loaded += squared > 0
        outer_overlap = max(outer_overlap, overlap)
        inner_cubes += squared * math.sqrt(squared)
        outer_powers += overlap**5  # goes with the load to the power 10/3
    inner, outer = ball_contacts(bearing, most)
    outer_load = grooves.outer_constant * outer_overlap * math.sqrt(outer_overlap)
    if grooves.size:  # `write_kinematics` adds the races, at their true rolling speeds
        write_totals(bearing.report, port, inner.load, damping_power)
    else:
        write_signals(bearing.report, port, inner.load, outer_load, damping_power)
    damage = bearing.inner_damage * power(inner_cubes, 10 / 9) + bearing.outer_damage * outer_powers
    port.signal[_REFERENCE] = power(damage, 0.3)

    # Angles count as positive on the side where the bearing is meant to touch.
    side = -1.0 if bearing.axial_offset < 0 else 1.0
    bearing.inner_sin, bearing.outer_sin = side * inner.sin if loaded else 0.0, side * outer.sin
    bearing.load_root = power(inner.load, 1 / 3)
    inner_angle, spread = math.asin(bearing.inner_sin), bearing.ellipse_spread * bearing.load_root
    port.signal[_INNER_ANGLE] = inner_angle
    port.signal[_OUTER_ANGLE] = math.asin(bearing.outer_sin)
    port.signal[_EDGE] = abs(inner_angle) + math.asin(min(spread, 1.0))
    port.signal[_LOADED] = loaded
    bearing.inner_load, bearing.outer_load = inner.load, outer_load
    for ball in range(bearing.balls if bearing.per_ball else 0):
        inner, outer = ball_contacts(bearing, ball)
        inner_angle = side * math.asin(inner.sin) if inner.load > 0 else 0.0
        outer_load = grooves.outer_constant * _outer_overlap(bearing, ball) ** 1.5
        values = (inner.load, outer_load, inner_angle, side * math.asin(outer.sin))
        for kind in range(len(values)):
            port.signal[_FIRST_BALL + kind * bearing.balls + ball] = values[kind]


@subroutine
def write_kinematics(bearing: Record, port: Record, cage_speed: float, slips: bool) -> None:
    """After `write_ball_signals`, for its most loaded ball."""
    size, report, load = bearing.grooves.size, bearing.report, bearing.inner_load
    radius, speed = report.friction.pitch_diameter / 2, abs(port.speed)
    cage = cage_speed * math.copysign(1.0, port.speed)
    inner_sin, outer_sin, root = bearing.inner_sin, bearing.outer_sin, bearing.load_root
    inner_cos, outer_cos = math.sqrt(1 - inner_sin**2), math.sqrt(1 - outer_sin**2)
    spin = spin_over_roll(size, inner_cos, inner_sin, outer_cos, outer_sin)
    lag = (bearing.running_ratio * speed - cage) * slips
    skid = radius * (1 + inner_cos * outer_cos + inner_sin * outer_sin) * lag
    at_the_ends = spin * abs(speed - cage) * bearing.ellipse_spread * root * radius
    # Where along the ellipse the pressure times the sliding speed peaks.
    place = 2 * at_the_ends / (abs(skid) + math.sqrt(skid * skid + 8 * at_the_ends**2) + 1e-30)
    pressure = report.inner.pressure.factor * root * math.sqrt(1 - place * place)
    first = _FIRST_BALL + 4 * bearing.balls * bearing.per_ball
    port.signal[first] = cage_speed
    port.signal[first + 1] = lag / max(bearing.running_ratio * speed, _STILL)
    port.signal[first + 2] = spin if load else 0.0
    port.signal[first + 3] = pressure * (abs(skid) + at_the_ends * place)
    on_inner = abs((speed - cage) * radius * (1 - size * inner_cos) - skid / 2)
    on_outer = abs(cage) * radius * (1 + size * outer_cos)
    write_races(report, port, load, bearing.outer_load, on_inner, on_outer)
    if report.friction.model == CONTACTS:
        found, per = losses(bearing, speed, cage, slips), 1 / max(speed, 1e-9)
        rolling, spinning, sliding, drag, of_cage = found[:5]
        port.signal[LOSS] += rolling + spinning + sliding + drag + of_cage
        port.signal[TORQUE] += found.shaft_power * per
        parts = rolling * per, spinning * per, sliding * per, drag * per, of_cage * per
        write_parts(report.friction, port, (*parts, report.friction.seal_torque))
