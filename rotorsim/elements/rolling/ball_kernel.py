"""The ball-by-ball bearing's kernel: the sum over the balls, a vector of them at a time."""

import math

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import WIDTH, Lanes, load, padded, repeat, store, total
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.law import kernel
from rotorsim.elements.port import MOTIONS, TILT_X, TILT_Y, X, Y, Z
from rotorsim.elements.rolling.ball_balance import (
    GROOVES,
    TRAIL,
    balance,
    contacts,
    set_centrifugal_force,
    tangent_stiffness,
)
from rotorsim.elements.rolling.bearing import MAX_ROLLING_ELEMENTS
from rotorsim.elements.rolling.mount import (
    MOUNT,
    add_mount,
    add_radial_dashpot,
    axial_shift,
    clear_derivatives,
    slopes_within,
    within,
)
from rotorsim.elements.rolling.relief import RELIEF, find_room
from rotorsim.elements.rolling.report import REPORT, SIGNAL_COUNT, write_signals
from rotorsim.signals import Signal

SIGNALS = (
    Signal("contact_angle_inner", "rad", "inner contact angle of the most loaded ball"),
    Signal("contact_angle_outer", "rad", "outer contact angle of the most loaded ball"),
    Signal("contact_edge_angle", "rad", "angle reached by its inner contact ellipse"),
    Signal("loaded_balls", "1", "balls that touch the inner race"),
)
PER_BALL = (
    Signal("ball_load_inner", "N", "inner load"),
    Signal("ball_load_outer", "N", "outer load"),
    Signal("contact_angle_inner", "rad", "inner contact angle"),
    Signal("contact_angle_outer", "rad", "outer contact angle"),
)
_INNER_ANGLE, _OUTER_ANGLE, _EDGE, _LOADED, _FIRST_BALL = range(SIGNAL_COUNT, SIGNAL_COUNT + 5)

# Assumed: a contact that is all but radial passes this share of its load along z, by friction.
_FRICTION = 0.05

_EACH = (padded(MAX_ROLLING_ELEMENTS),)
BALL_BEARING = layout(
    "cage_ratio",
    "centrifugal_factor",
    "groove_radius",  # of the circle through the inner groove's centres of curvature
    "radial_offset",
    "axial_offset",
    "ellipse_spread",  # sine of the angle that half the inner contact spans under 1 N
    balls=int,
    per_ball=bool,
    grooves=GROOVES,
    mount=MOUNT,
    report=REPORT,
    start_cos=_EACH,
    start_sin=_EACH,
    present=_EACH,  # 1 for a ball, 0 for a lane that only pads the vector
    # Scratch.
    cos=_EACH,
    sin=_EACH,
    trail=TRAIL,
    load_squared=_EACH,
    relief=RELIEF,
)


@inline
def _groove_centre(bearing: Record, port: Record, cos: Lanes, sin: Lanes) -> tuple[Lanes, Lanes]:
    """Where the inner groove's centre lies against the outer's, at a ball's azimuth."""
    moved = port.displacement
    radial = bearing.radial_offset + moved[X] * cos + moved[Y] * sin
    tilt = bearing.groove_radius * (moved[TILT_X] * cos + moved[TILT_Y] * sin)
    return radial, bearing.axial_offset + axial_shift(bearing.mount, port) - tilt


@inline
def _relieved(radial: Lanes, axial: Lanes, room: Lanes) -> tuple[Lanes, Lanes]:
    """A flaw shortens the line between the two grooves' centres."""
    scale = max(1 - room / math.sqrt(radial * radial + axial * axial + 1e-60), 0.0)
    return scale * radial, scale * axial


@inline
def _dashpots(bearing: Record) -> tuple[float, float]:
    """One ball's radial and axial damping. Those of all the balls add up to the bearing's."""
    share = 1 / bearing.balls
    return 2 * share * bearing.mount.radial_damping, share * bearing.mount.axial_damping


@kernel(BALL_BEARING, derivatives=True)
def ball_bearing(bearing: Record, port: Record) -> None:
    _sum_balls(bearing, port, False)


@kernel(BALL_BEARING, derivatives=True)
def flawed_ball_bearing(bearing: Record, port: Record) -> None:
    find_room(bearing.relief, bearing.balls, port.angle)
    _sum_balls(bearing, port, True)


@inline
def _sum_balls(bearing: Record, port: Record, flawed: bool) -> None:
    set_centrifugal_force(bearing.grooves, bearing.centrifugal_factor * port.speed * port.speed)
    cage_angle = bearing.cage_ratio * port.angle
    cage_cos, cage_sin = math.cos(cage_angle), math.sin(cage_angle)
    sum_x = sum_y = sum_z = sum_tilt_x = sum_tilt_y = power = repeat(0.0)
    radial_damping, axial_damping = _dashpots(bearing)
    velocity = port.velocity
    for first in range(0, bearing.balls, WIDTH):
        start_cos, start_sin = load(bearing.start_cos, first), load(bearing.start_sin, first)
        cos = start_cos * cage_cos - start_sin * cage_sin
        sin = start_sin * cage_cos + start_cos * cage_sin
        radial, axial = _groove_centre(bearing, port, cos, sin)
        if flawed:
            radial, axial = _relieved(radial, axial, load(bearing.relief.room, first))
        radial_load, axial_load = balance(bearing.grooves, radial, axial, bearing.trail, first)
        store(bearing.cos, first, cos)
        store(bearing.sin, first, sin)
        store(bearing.load_squared, first, radial_load * radial_load + axial_load * axial_load)
        radial_load *= load(bearing.present, first)
        axial_load *= load(bearing.present, first)
        closing = velocity[X] * cos + velocity[Y] * sin
        radial_drag = within(radial_damping * closing, abs(radial_load))
        axial_bound = max(abs(axial_load), _FRICTION * radial_load)
        axial_drag = within(repeat(axial_damping * velocity[Z]), axial_bound)
        power += radial_drag * closing + axial_drag * velocity[Z]
        sum_x += (radial_load + radial_drag) * cos
        sum_y += (radial_load + radial_drag) * sin
        sum_z += axial_load + axial_drag
        sum_tilt_x += axial_load * cos
        sum_tilt_y += axial_load * sin
    port.force[X], port.force[Y], port.force[Z] = -total(sum_x), -total(sum_y), -total(sum_z)
    port.force[TILT_X] = bearing.groove_radius * total(sum_tilt_x)
    port.force[TILT_Y] = bearing.groove_radius * total(sum_tilt_y)
    if port.wants_derivatives:
        _write_derivatives(bearing, port, flawed)
    damping_power = add_mount(bearing.mount, port)
    if port.wants_signals:
        _write_ball_signals(bearing, port, damping_power + total(power), flawed)


@subroutine
def _ball(bearing: Record, port: Record, ball: int, flawed: bool) -> tuple[Lanes, Lanes]:
    """The two contacts of one ball, as last solved."""
    radial, axial = _groove_centre(bearing, port, bearing.cos[ball], bearing.sin[ball])
    if flawed:
        radial, axial = _relieved(radial, axial, bearing.relief.room[ball])
    return contacts(
        bearing.grooves, radial, axial, bearing.trail.turn[ball], bearing.trail.overlap[ball]
    )


@subroutine
def _write_derivatives(bearing: Record, port: Record, flawed: bool) -> None:
    clear_derivatives(port)
    radial_damping, axial_damping = _dashpots(bearing)
    for ball in range(bearing.balls):
        inner, outer = _ball(bearing, port, ball, flawed)
        radial, mixed, axial = tangent_stiffness(inner, outer)
        cos, sin, arm = bearing.cos[ball], bearing.sin[ball], bearing.groove_radius
        outward = (cos, sin, 0.0, 0.0, 0.0)  # how each motion moves the groove at this ball
        forward = (0.0, 0.0, 1.0, -arm * cos, -arm * sin)
        for i in range(MOTIONS):
            on_radius = radial * outward[i] + mixed * forward[i]
            on_axis = mixed * outward[i] + axial * forward[i]
            for j in range(MOTIONS):
                port.stiffness[i, j] += on_radius * outward[j] + on_axis * forward[j]

        # Near its bound a dashpot follows the load that bounds it, and less the velocity.
        radial_load, axial_load = inner.load * inner.cos, inner.load * inner.sin
        radial_drag = radial_damping * (port.velocity[X] * cos + port.velocity[Y] * sin)
        passed, radial_by_radial = slopes_within(radial_drag, radial_load)
        add_radial_dashpot(port, passed * radial_damping, cos, sin)
        axial_bound = max(abs(axial_load), _FRICTION * radial_load)
        passed, by_bound = slopes_within(axial_damping * port.velocity[Z], axial_bound)
        port.damping[Z, Z] += passed * axial_damping
        by_friction = abs(axial_load) < axial_bound
        axial_by_radial = _FRICTION * by_bound if by_friction else 0.0
        axial_by_axial = 0.0 if by_friction else by_bound * math.copysign(1.0, axial_load)
        for j in range(MOTIONS if inner.load > 0 else 0):
            on_radius = radial * outward[j] + mixed * forward[j]
            on_axis = mixed * outward[j] + axial * forward[j]
            port.stiffness[X, j] += radial_by_radial * on_radius * cos
            port.stiffness[Y, j] += radial_by_radial * on_radius * sin
            port.stiffness[Z, j] += axial_by_radial * on_radius + axial_by_axial * on_axis


@subroutine
def _write_ball_signals(bearing: Record, port: Record, damping_power: float, flawed: bool) -> None:
    most, loaded, outer_overlap = 0, 0, 0.0
    for ball in range(bearing.balls):
        if bearing.load_squared[ball] > bearing.load_squared[most]:
            most = ball
        loaded += bearing.load_squared[ball] > 0
        outer_overlap = max(outer_overlap, bearing.trail.overlap[ball])
    inner, outer = _ball(bearing, port, most, flawed)
    outer_load = bearing.grooves.outer_constant * outer_overlap * math.sqrt(outer_overlap)
    write_signals(bearing.report, port, inner.load, outer_load, damping_power)

    # Angles count as positive on the side where the bearing is meant to touch.
    side = -1.0 if bearing.axial_offset < 0 else 1.0
    inner_angle = side * math.asin(inner.sin) if loaded else 0.0
    spread = math.asin(min(bearing.ellipse_spread * inner.load ** (1 / 3), 1.0))
    port.signal[_INNER_ANGLE] = inner_angle
    port.signal[_OUTER_ANGLE] = side * math.asin(outer.sin)
    port.signal[_EDGE] = abs(inner_angle) + spread
    port.signal[_LOADED] = loaded
    for ball in range(bearing.balls if bearing.per_ball else 0):
        inner, outer = _ball(bearing, port, ball, flawed)
        inner_angle = side * math.asin(inner.sin) if inner.load > 0 else 0.0
        values = (inner.load, outer.load, inner_angle, side * math.asin(outer.sin))
        for kind in range(len(values)):
            port.signal[_FIRST_BALL + kind * bearing.balls + ball] = values[kind]
