"""The ball-by-ball bearing's kernel: the sum over the balls, a vector of them at a time."""

import math

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import WIDTH, Lanes, load, padded, repeat, store, total
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.law import kernel
from rotorsim.elements.port import CREEP, MOTIONS, TILT_X, TILT_Y, X, Y, Z
from rotorsim.elements.rolling.ball_balance import (
    GROOVES,
    TRAIL,
    balance,
    set_centrifugal_force,
    tangent_stiffness,
)
from rotorsim.elements.rolling.ball_signals import (
    ball_contacts,
    write_ball_signals,
    write_kinematics,
)
from rotorsim.elements.rolling.bearing import MAX_ROLLING_ELEMENTS
from rotorsim.elements.rolling.contact_films import CONTACT_FILMS, set_films
from rotorsim.elements.rolling.contact_friction import CONTACT_FRICTION, losses
from rotorsim.elements.rolling.defect_depth import DEFECTS, find_depths
from rotorsim.elements.rolling.friction_kernel import CONTACTS
from rotorsim.elements.rolling.mount import (
    MOUNT,
    add_mount,
    axial_shift,
    clear_derivatives,
    damp_radially,
    slopes_within,
    within,
)
from rotorsim.elements.rolling.report import REPORT, brake
from rotorsim.tribology.rolling.rings import InnerGrowth

# Assumed: a contact that is all but radial passes this share of its load along z, by friction.
_FRICTION = 0.05
# A ball drives the cage once its inner load passes this share of its centrifugal force.
_DRIVING = 0.02

NOMINAL, RACE_CONTROL, TRACTION = range(3)
_EACH = (padded(MAX_ROLLING_ELEMENTS),)
BALL_BEARING = layout(
    "cage_ratio",  # nominal; the last states are the cage's speed and its lead on this
    "mass_radius",  # a ball's mass times the pitch radius
    "inner_damage",  # turn the sums over the balls into the reference load to the power 10/3
    "outer_damage",
    "groove_radius",  # of the circle through the inner groove's centres of curvature
    "radial_offset",
    "axial_offset",
    "ellipse_spread",  # sine of the angle that half the inner contact spans under 1 N
    *InnerGrowth._fields,
    balls=int,
    friction=CONTACT_FRICTION,
    films=CONTACT_FILMS,
    per_ball=bool,
    grooves=GROOVES,
    mount=MOUNT,
    report=REPORT,
    start_cos=_EACH,
    start_sin=_EACH,
    present=_EACH,  # 1 for a ball, 0 for a lane that only pads the vector
    # Scratch.
    growth=float,
    inner_load=float,  # the highest on each race
    outer_load=float,
    load_root=float,  # the cube root of the inner one
    inner_sin=float,  # of that ball's contact angles
    outer_sin=float,
    running_ratio=float,  # of the cage, if its balls roll
    carried=float,  # the outer overlap of a ball that only the cage moves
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
    radial = bearing.radial_offset + bearing.growth + moved[X] * cos + moved[Y] * sin
    tilt = bearing.groove_radius * (moved[TILT_X] * cos + moved[TILT_Y] * sin)
    return radial, bearing.axial_offset + axial_shift(bearing.mount, port) - tilt


@inline
def _less_defects(radial: Lanes, axial: Lanes, depth: Lanes) -> tuple[Lanes, Lanes]:
    """A defect shortens the line between the two grooves' centres."""
    scale = max(1 - depth / math.sqrt(radial * radial + axial * axial + 1e-60), 0.0)
    return scale * radial, scale * axial


@kernel(BALL_BEARING, derivatives=True)
def ball_bearing(bearing: Record, port: Record) -> None:
    _sum_balls(bearing, port, False, NOMINAL)


@kernel(BALL_BEARING, derivatives=True)
def defective_ball_bearing(bearing: Record, port: Record) -> None:
    _sum_balls(bearing, port, True, NOMINAL)


@kernel(BALL_BEARING, derivatives=True)
def race_controlled(bearing: Record, port: Record) -> None:
    _sum_balls(bearing, port, False, RACE_CONTROL)


@kernel(BALL_BEARING, derivatives=True)
def defective_race_controlled(bearing: Record, port: Record) -> None:
    _sum_balls(bearing, port, True, RACE_CONTROL)


# These two leave the derivatives by the cage's speed to central differences.
@kernel(BALL_BEARING)
def traction_driven(bearing: Record, port: Record) -> None:
    _sum_balls(bearing, port, False, TRACTION)


@kernel(BALL_BEARING)
def defective_traction_driven(bearing: Record, port: Record) -> None:
    _sum_balls(bearing, port, True, TRACTION)


#: By kinematics: without defects, and with them.
KERNELS = {
    "nominal": (ball_bearing, defective_ball_bearing),
    "race-control": (race_controlled, defective_race_controlled),
    "traction": (traction_driven, defective_traction_driven),
}


@inline
def _sum_balls(bearing: Record, port: Record, defective: bool, kinematics: int) -> None:
    grooves, racing, squared_speed = bearing.grooves, kinematics != NOMINAL, port.speed**2
    bearing.growth = max(bearing.fit + bearing.held * squared_speed, bearing.loose * squared_speed)
    if bearing.films.load:
        set_films(bearing, port.speed)
    orbit = grooves.least_speed * port.speed
    if kinematics == TRACTION:
        orbit = port.state[port.states - 2]
    set_centrifugal_force(grooves, bearing.mass_radius * orbit * orbit)
    lead = port.state[port.states - 1] if racing else 0.0
    if defective:
        find_depths(bearing.defects, bearing.balls, port.angle, lead)
    cage_angle = bearing.cage_ratio * port.angle + lead
    cage_cos, cage_sin = math.cos(cage_angle), math.sin(cage_angle)
    sum_x = sum_y = sum_z = sum_tilt_x = sum_tilt_y = pressing = driving = gain = squares = repeat(
        0.0
    )
    for first in range(0, bearing.balls, WIDTH):
        start_cos, start_sin = load(bearing.start_cos, first), load(bearing.start_sin, first)
        cos = start_cos * cage_cos - start_sin * cage_sin
        sin = start_sin * cage_cos + start_cos * cage_sin
        radial, axial = _groove_centre(bearing, port, cos, sin)
        if defective:
            radial, axial = _less_defects(radial, axial, load(bearing.defects.depth, first))
        radial_load, axial_load, orbital = balance(
            grooves, radial, axial, bearing.trail, first, racing
        )
        squared = radial_load * radial_load + axial_load * axial_load
        store(bearing.cos, first, cos)
        store(bearing.sin, first, sin)
        store(bearing.load_squared, first, squared)
        if racing:
            drives = squared / (squared + (_DRIVING * grooves.centrifugal_force) ** 2)
            drives *= load(bearing.present, first)
            driving += drives
            squares += squared * load(bearing.present, first)
            gain += drives * (orbital - bearing.cage_ratio)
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
    faster = total(gain) / max(total(driving), 1.0) if racing else 0.0
    bearing.running_ratio = bearing.cage_ratio + faster
    cage_speed = orbit if kinematics == TRACTION else bearing.running_ratio * port.speed
    if racing:
        port.state_rate[port.states - 1] = cage_speed - bearing.cage_ratio * port.speed
    braking = port.wants_torque and racing and bearing.report.friction.model == CONTACTS
    if kinematics == TRACTION or braking or (racing and port.wants_signals):
        own = bearing.friction
        own.radial, own.axial, own.squares = total(pressing), abs(port.force[Z]), total(squares)
    of_contacts = 0.0
    if kinematics == TRACTION or braking:
        way = math.copysign(1.0, port.speed)
        found = losses(bearing, abs(port.speed), way * cage_speed, kinematics == TRACTION)
        of_contacts = braking * found.shaft_power / max(abs(port.speed), CREEP)
        if kinematics == TRACTION:
            port.state_rate[port.states - 2] = way * found.cage_acceleration
    if port.wants_derivatives:
        _write_stiffness(bearing, port)
    damping_power = _damp(bearing, port, max(total(pressing), 0.0))
    damping_power += add_mount(bearing.mount, port)
    if port.wants_torque:
        brake(bearing.report, port, of_contacts)
    if port.wants_signals:
        write_ball_signals(bearing, port, cage_speed, damping_power)
        if racing:
            write_kinematics(bearing, port, cage_speed, kinematics == TRACTION)


@inline
def _damp(bearing: Record, port: Record, pressing: float) -> float:
    """Add the dashpot that the loaded balls share. Returns the power lost.

    `pressing` is the sum of their radial loads. While all lie on one side, their net force bounds
    the dashpot. Once they hold the shaft from all sides, the loads that cancel count instead.
    """
    force, stiffness = port.force, port.stiffness
    net = math.sqrt(force[X] * force[X] + force[Y] * force[Y])
    axial_bound = max(abs(force[Z]), _FRICTION * pressing)
    axial_damping = bearing.mount.axial_damping + bearing.films.axial_damping
    axial_drag = axial_damping * port.velocity[Z]
    if port.wants_derivatives:
        passed, by_bound = slopes_within(axial_drag, axial_bound)
        port.damping[Z, Z] = passed * axial_damping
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
    radial_damping = bearing.mount.radial_damping + bearing.films.radial_damping
    radial = damp_radially(radial_damping, port, bound, bearing.bound_slopes)
    return float(radial + axial_drag * port.velocity[Z])


@subroutine
def _write_stiffness(bearing: Record, port: Record) -> None:
    clear_derivatives(port)
    for i in range(MOTIONS):
        bearing.pressing_slopes[i] = 0.0
    for ball in range(bearing.balls):
        inner, outer = ball_contacts(bearing, ball)
        radial, radial_by_axial, axial_by_radial, axial = tangent_stiffness(
            bearing.grooves, inner, outer
        )
        cos, sin, arm = bearing.cos[ball], bearing.sin[ball], bearing.groove_radius
        outward = (cos, sin, 0.0, 0.0, 0.0)  # how each motion moves the groove at this ball
        forward = (0.0, 0.0, 1.0, -arm * cos, -arm * sin)
        for i in range(MOTIONS):
            on_radius = radial * outward[i] + radial_by_axial * forward[i]
            on_axis = axial_by_radial * outward[i] + axial * forward[i]
            bearing.pressing_slopes[i] += on_radius
            for j in range(MOTIONS):
                port.stiffness[j, i] += on_radius * outward[j] + on_axis * forward[j]
