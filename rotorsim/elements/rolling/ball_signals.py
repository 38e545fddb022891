"""What the ball-by-ball bearing reports of its balls, once they are in balance."""

import math

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import Lanes
from rotorsim.compiled.memory import Record
from rotorsim.elements.rolling.ball_balance import contacts
from rotorsim.elements.rolling.capacity import REFERENCE_LOAD
from rotorsim.elements.rolling.report import SIGNAL_COUNT, scale_films, write_signals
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
#: Under race control these follow.
KINEMATICS = (
    Signal("cage_speed", "rad/s", "cage speed"),
    Signal("spin_roll_ratio", "1", "spin over roll, inner race", "highest"),
    Signal("sliding_pv", "W/m^2", "pressure times sliding speed, inner race", "highest"),
)
_INNER_ANGLE, _OUTER_ANGLE, _EDGE, _LOADED, _REFERENCE, _FIRST_BALL = range(
    SIGNAL_COUNT, SIGNAL_COUNT + 6
)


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
def write_ball_signals(bearing: Record, port: Record, damping_power: float) -> None:
    grooves = bearing.grooves
    cage_speed = bearing.running_ratio * port.speed
    flung = bearing.mass_radius * cage_speed * cage_speed / grooves.outer_constant
    bearing.carried = max(flung ** (2 / 3), grooves.resolution)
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
    write_signals(bearing.report, port, inner.load, outer_load, damping_power)
    damage = bearing.inner_damage * inner_cubes ** (10 / 9) + bearing.outer_damage * outer_powers
    port.signal[_REFERENCE] = damage**0.3

    # Angles count as positive on the side where the bearing is meant to touch.
    side = -1.0 if bearing.axial_offset < 0 else 1.0
    inner_angle = side * math.asin(inner.sin) if loaded else 0.0
    outer_angle = side * math.asin(outer.sin)
    spread = bearing.ellipse_spread * inner.load ** (1 / 3)
    port.signal[_INNER_ANGLE] = inner_angle
    port.signal[_OUTER_ANGLE] = outer_angle
    port.signal[_EDGE] = abs(inner_angle) + math.asin(min(spread, 1.0))
    port.signal[_LOADED] = loaded
    if grooves.size:
        _write_kinematics(bearing, port, inner.load, spread, inner_angle, outer_angle)
    for ball in range(bearing.balls if bearing.per_ball else 0):
        inner, outer = ball_contacts(bearing, ball)
        inner_angle = side * math.asin(inner.sin) if inner.load > 0 else 0.0
        outer_load = grooves.outer_constant * _outer_overlap(bearing, ball) ** 1.5
        values = (inner.load, outer_load, inner_angle, side * math.asin(outer.sin))
        for kind in range(len(values)):
            port.signal[_FIRST_BALL + kind * bearing.balls + ball] = values[kind]


@inline
def _write_kinematics(
    bearing: Record, port: Record, load: float, spread: float, inner: float, outer: float
) -> None:
    """Of the most loaded ball. `spread` is its inner contact's half length over its radius."""
    size, cage, report = bearing.grooves.size, bearing.running_ratio, bearing.report
    radius = report.friction.pitch_diameter / 2
    spin = spin_over_roll(size, inner, outer) if load else 0.0
    sliding = spin * (1 - cage) * abs(port.speed) * spread * radius  # at the ellipse's ends
    first = _FIRST_BALL + 4 * bearing.balls * bearing.per_ball
    port.signal[first] = cage * port.speed
    port.signal[first + 1] = spin
    # Along the ellipse, the product peaks at half of the peak pressure times that speed.
    port.signal[first + 2] = 0.5 * report.inner.pressure.factor * load ** (1 / 3) * sliding
    on_inner, on_outer = (
        (1 - cage) * (1 - size * math.cos(inner)),
        cage * (1 + size * math.cos(outer)),
    )
    scale_films(report, port, radius * on_inner, radius * on_outer)
