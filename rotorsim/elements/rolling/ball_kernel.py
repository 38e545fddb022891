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
from rotorsim.elements.rolling.defect_depth import DEFECTS, find_depths
from rotorsim.elements.rolling.mount import (
    MOUNT,
    add_mount,
    axial_shift,
    clear_derivatives,
    damp_radially,
    slopes_within,
    within,
)
from rotorsim.elements.rolling.report import REPORT, SIGNAL_COUNT, write_signals
from rotorsim.outputs.signals import Signal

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
    pressing_slopes=(MOTIONS,),  # of the sum of the balls' radial loads
    bound_slopes=(MOTIONS,),
    defects=DEFECTS,
)


@inline
def _groove_centre(bearing: Record, port: Record, cos: Lanes, sin: Lanes) -> tuple[Lanes, Lanes]:
    """Where the inner groove's centre lies against the outer's, at a ball's azimuth."""
    moved = port.displacement
    radial = bearing.radial_offset + moved[X] * cos + moved[Y] * sin
    tilt = bearing.groove_radius * (moved[TILT_X] * cos + moved[TILT_Y] * sin)
    return radial, bearing.axial_offset + axial_shift(bearing.mount, port) - tilt


@inline
def _less_defects(radial: Lanes, axial: Lanes, depth: Lanes) -> tuple[Lanes, Lanes]:
    """A defect shortens the line between the two grooves' centres."""
    scale = max(1 - depth / math.sqrt(radial * radial + axial * axial + 1e-60), 0.0)
    return scale * radial, scale * axial


@kernel(BALL_BEARING, derivatives=True)
def ball_bearing(bearing: Record, port: Record) -> None:
    _sum_balls(bearing, port, False)


@kernel(BALL_BEARING, derivatives=True)
def defective_ball_bearing(bearing: Record, port: Record) -> None:
    find_depths(bearing.defects, bearing.balls, port.angle)
    _sum_balls(bearing, port, True)


@inline
def _sum_balls(bearing: Record, port: Record, defective: bool) -> None:
    set_centrifugal_force(bearing.grooves, bearing.centrifugal_factor * port.speed * port.speed)
    cage_angle = bearing.cage_ratio * port.angle
    cage_cos, cage_sin = math.cos(cage_angle), math.sin(cage_angle)
    sum_x = sum_y = sum_z = sum_tilt_x = sum_tilt_y = pressing = repeat(0.0)
    for first in range(0, bearing.balls, WIDTH):
        start_cos, start_sin = load(bearing.start_cos, first), load(bearing.start_sin, first)
        cos = start_cos * cage_cos - start_sin * cage_sin
        sin = start_sin * cage_cos + start_cos * cage_sin
        radial, axial = _groove_centre(bearing, port, cos, sin)
        if defective:
            radial, axial = _less_defects(radial, axial, load(bearing.defects.depth, first))
        radial_load, axial_load = balance(bearing.grooves, radial, axial, bearing.trail, first)
        store(bearing.cos, first, cos)
        store(bearing.sin, first, sin)
        store(bearing.load_squared, first, radial_load * radial_load + axial_load * axial_load)
        radial_load *= load(bearing.present, first)
        axial_load *= load(bearing.present, first)
        sum_x += radial_load * cos
        sum_y += radial_load * sin
        sum_z += axial_load
        pressing += radial_load
        sum_tilt_x += axial_load * cos
        sum_tilt_y += axial_load * sin
    port.force[X], port.force[Y], port.force[Z] = -total(sum_x), -total(sum_y), -total(sum_z)
    port.force[TILT_X] = bearing.groove_radius * total(sum_tilt_x)
    port.force[TILT_Y] = bearing.groove_radius * total(sum_tilt_y)
    if port.wants_derivatives:
        _write_stiffness(bearing, port, defective)
    damping_power = _damp(bearing, port, max(total(pressing), 0.0))
    damping_power += add_mount(bearing.mount, port)
    if port.wants_signals:
        _write_ball_signals(bearing, port, damping_power, defective)


@inline
def _damp(bearing: Record, port: Record, pressing: float) -> float:
    """Add the dashpot that the loaded balls share. Returns the power lost.

    `pressing` is the sum of their radial loads. While all lie on one side, their net force bounds
    the dashpot. Once they hold the shaft from all sides, the loads that cancel count instead.
    """
    force, stiffness = port.force, port.stiffness
    net = math.sqrt(force[X] * force[X] + force[Y] * force[Y])
    axial_bound = max(abs(force[Z]), _FRICTION * pressing)
    axial_drag = bearing.mount.axial_damping * port.velocity[Z]
    if port.wants_derivatives:
        passed, by_bound = slopes_within(axial_drag, axial_bound)
        port.damping[Z, Z] = passed * bearing.mount.axial_damping
        for j in range(MOTIONS):
            of_all = bearing.pressing_slopes[j]
            of_net = -(force[X] * stiffness[X, j] + force[Y] * stiffness[Y, j]) / max(net, 1e-100)
            bearing.bound_slopes[j] = of_net if 2 * net > pressing else of_all - of_net
            of_thrust = -math.copysign(1.0, force[Z]) * stiffness[Z, j]
            by_friction = abs(force[Z]) < axial_bound
            stiffness[Z, j] += by_bound * (_FRICTION * of_all if by_friction else of_thrust)
    axial_drag = within(axial_drag, axial_bound)
    force[Z] -= axial_drag
    bound = max(net, pressing - net)
    radial = damp_radially(bearing.mount.radial_damping, port, bound, bearing.bound_slopes)
    return float(radial + axial_drag * port.velocity[Z])


@subroutine
def _ball(bearing: Record, port: Record, ball: int, defective: bool) -> tuple[Lanes, Lanes]:
    """The two contacts of one ball, as last solved."""
    radial, axial = _groove_centre(bearing, port, bearing.cos[ball], bearing.sin[ball])
    if defective:
        radial, axial = _less_defects(radial, axial, bearing.defects.depth[ball])
    return contacts(
        bearing.grooves, radial, axial, bearing.trail.turn[ball], bearing.trail.overlap[ball]
    )


@subroutine
def _write_stiffness(bearing: Record, port: Record, defective: bool) -> None:
    clear_derivatives(port)
    for i in range(MOTIONS):
        bearing.pressing_slopes[i] = 0.0
    for ball in range(bearing.balls):
        inner, outer = _ball(bearing, port, ball, defective)
        radial, mixed, axial = tangent_stiffness(inner, outer)
        cos, sin, arm = bearing.cos[ball], bearing.sin[ball], bearing.groove_radius
        outward = (cos, sin, 0.0, 0.0, 0.0)  # how each motion moves the groove at this ball
        forward = (0.0, 0.0, 1.0, -arm * cos, -arm * sin)
        for i in range(MOTIONS):
            on_radius = radial * outward[i] + mixed * forward[i]
            on_axis = mixed * outward[i] + axial * forward[i]
            bearing.pressing_slopes[i] += on_radius
            for j in range(MOTIONS):
                port.stiffness[i, j] += on_radius * outward[j] + on_axis * forward[j]


@subroutine
def _write_ball_signals(
    bearing: Record, port: Record, damping_power: float, defective: bool
) -> None:
    most, loaded, outer_overlap = 0, 0, 0.0
    for ball in range(bearing.balls):
        if bearing.load_squared[ball] > bearing.load_squared[most]:
            most = ball
        loaded += bearing.load_squared[ball] > 0
        outer_overlap = max(outer_overlap, bearing.trail.overlap[ball])
    inner, outer = _ball(bearing, port, most, defective)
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
        inner, outer = _ball(bearing, port, ball, defective)
        inner_angle = side * math.asin(inner.sin) if inner.load > 0 else 0.0
        values = (inner.load, outer.load, inner_angle, side * math.asin(outer.sin))
        for kind in range(len(values)):
            port.signal[_FIRST_BALL + kind * bearing.balls + ball] = values[kind]
