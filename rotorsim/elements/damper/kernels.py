"""The damper's kernels: its film on a grid, the wall at each land's ends, and its springs."""

import math
from collections.abc import Callable

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.damper.keys import MAX_LANDS
from rotorsim.elements.law import kernel
from rotorsim.elements.port import MOTIONS, TILT_X, TILT_Y, X, Y, Z
from rotorsim.tribology.oil.damper_film.finite import FINITE_FILM, finite_flow, solve_finite
from rotorsim.tribology.oil.damper_film.grid import (
    FIRST_HOLE,
    LEVELS,
    MAX_BANDS,
    add_at,
    add_forces,
    field_count,
)
from rotorsim.tribology.oil.damper_film.holes import find_flows, flows_by_field
from rotorsim.tribology.oil.damper_film.short import SHORT_FILM, add_short_forces, short_flow
from rotorsim.tribology.wall import ONSET, film_eccentricity, mean_overlap, rubbing

#: The port's motions, in the order of the film's.
LATERAL = (X, Y, TILT_X, TILT_Y)
#: The row of the grid's forces that holds the springs'.
SPRINGS = MAX_BANDS - 1
_BLEND = 0.15  # of the gap; over this much of it, one level gives way to the next
_LEAST_SPEED = 10.0  # rad/s; below it a loss factor acts as a dashpot

_EACH_SPRING = (2 * MAX_LANDS,)
# Lengths are in clearances but for `clearance` and levers, and `wall` is the force at one.
_DAMPER = {
    **dict.fromkeys(("clearance", "roughness", "floor", "creep"), float),
    **dict.fromkeys(("even_flow", "centred_flow", "flow"), float),
    "finer_at": (LEVELS,),  # the eccentricity at which each level has given way
    "wall": (MAX_BANDS, 2),
    "exposed": (MAX_BANDS,),  # 1 for a land that could draw air at an open end
    "springs": int,
    **dict.fromkeys(("lever", "stiffness", "damping", "loss", "rest_x", "rest_y"), _EACH_SPRING),
    # Scratch.
    "eccentricity": float,
    "solved_for": (LEVELS, 9),  # the motion and the speed of each level's fields
}

Step = Callable[[Record, Record, int, float], None]


@kernel(layout(**_DAMPER, film=SHORT_FILM), derivatives=True)
def short_damper(damper: Record, port: Record) -> None:
    if port.is_balanced and not damper.film.is_fed:
        _write_signals(damper, port)
    else:
        _with_derivatives(_short_level, damper, port)


@kernel(layout(**_DAMPER, film=FINITE_FILM), derivatives=True)
def finite_damper(damper: Record, port: Record) -> None:
    _with_derivatives(_finite_level, damper, port)


@inline
def _lateral(i: int) -> int:
    """The port's motion for one of the film's, which leave out z."""
    return i + (i >= Z)


@inline
def _with_derivatives(add_level: Step, damper: Record, port: Record) -> None:
    """By forward differences of the lateral motions: under half the calls of the usual ones.

    At rest a half film resists closing more than opening, so there the damping is their mean.
    """
    signals, port.wants_signals = port.wants_signals, False
    resting = port.wants_derivatives
    for j in LATERAL:
        resting = resting and abs(port.velocity[j]) < _step(port, j, True)
    for column in range(12 if resting else 8 if port.wants_derivatives else 0):
        j, moving = _lateral(column % 4), column > 3
        values, slopes = (
            (port.velocity, port.damping) if moving else (port.displacement, port.stiffness)
        )
        before = values[j]
        values[j] += _step(port, j, moving) * (1 if column < 8 else -1)
        _evaluate(add_level, damper, port)
        values[j] = before
        for i in LATERAL:
            slopes[i, j] = port.force[i] if column < 8 else (slopes[i, j] - port.force[i]) / 2
    port.wants_signals = signals
    _evaluate(add_level, damper, port)
    for j in range(MOTIONS if port.wants_derivatives else 0):
        for i in LATERAL:
            port.stiffness[i, j] = (
                (j != Z) * (port.force[i] - port.stiffness[i, j]) / _step(port, j, False)
            )
            base = 0.0 if resting else port.force[i]
            port.damping[i, j] = (j != Z) * (base - port.damping[i, j]) / _step(port, j, True)


@inline
def _step(port: Record, motion: int, moving: bool) -> float:
    return float(0.1 * port.motion_step[motion] * (max(abs(port.speed), 100.0) if moving else 1.0))


@subroutine
def _evaluate(add_level: Step, damper: Record, port: Record) -> None:
    grid, per_clearance = damper.film.grid, 1 / damper.clearance
    grid.speed, damper.flow = port.speed, damper.even_flow
    for i in range(4):
        grid.velocity[i] = port.velocity[_lateral(i)] * per_clearance
        grid.amount[1 + i] = port.acceleration[_lateral(i)] * per_clearance
        grid.force[SPRINGS, i] = 0.0
        for band in range(grid.bands):
            grid.force[band, i] = 0.0
        for j in range(4):
            port.mass[_lateral(i), _lateral(j)] = 0.0
    farthest = damper.eccentricity = _meet_the_wall(damper, port)
    _add_springs(damper, port)
    for level in range(LEVELS):
        share = _kept(damper, level, farthest) - _kept(damper, level - 1, farthest)
        if share > 0:
            for k in range(1, field_count(grid)):
                for i in range(4):
                    grid.by_field[k, i] = 0.0
            add_level(damper, port, level, share)
    for i in range(4):
        force = grid.force[SPRINGS, i]
        for band in range(grid.bands):
            force += grid.force[band, i]
        port.force[_lateral(i)] = force
    if port.wants_signals:
        _write_signals(damper, port)


@subroutine
def _write_signals(damper: Record, port: Record) -> None:
    power = -_stored(damper, port)
    for i in LATERAL:
        power -= port.force[i] * port.velocity[i]
    port.signal[0] = damper.eccentricity
    port.signal[1] = damper.clearance * max(1 - damper.eccentricity, 0.0)
    port.signal[2] = power
    if port.signals > 3:
        port.signal[3] = damper.flow
        port.signal[4] = _squeeze_flow(damper) / max(damper.centred_flow, 1e-12)


@inline
def _kept(damper: Record, level: int, eccentricity: float) -> float:
    """The share of the force that this level and the coarser ones give."""
    if level < 0 or level == LEVELS - 1:
        return 1.0 * (level > 0)
    limit = damper.finer_at[level]
    room: float = min(max((limit - eccentricity) / (_BLEND * (1 - limit)), 0.0), 1.0)
    return room * room * (3 - 2 * room)


@subroutine
def _short_level(damper: Record, port: Record, level: int, share: float) -> None:
    film = damper.film
    add_short_forces(film, level, share)
    for j in range(4 if film.grid.density else 0):
        _add_mass(damper, port, j, 1 + j, 1.0)
    if port.wants_signals and film.is_fed:
        damper.flow += share * damper.clearance * short_flow(film, level)


@subroutine
def _finite_level(damper: Record, port: Record, level: int, share: float) -> None:
    film, grid = damper.film, damper.film.grid
    if _has_moved(damper, port, level):
        solve_finite(film, level)
    if grid.holes:
        find_flows(film.holes, grid, level)
    add_forces(grid, level, share)
    for j in range(4 if grid.density else 0):
        _add_mass(damper, port, j, 1 + j, 1.0)
        flows_by_field(film.holes, grid, 1 + j)
        for hole in range(grid.holes):
            _add_mass(damper, port, j, FIRST_HOLE + hole, film.holes.step[hole])
    if port.wants_signals:
        damper.flow += share * finite_flow(film, level)


@inline
def _add_mass(damper: Record, port: Record, j: int, field: int, amount: float) -> None:
    scale = amount / damper.clearance
    for i in range(4):
        port.mass[_lateral(i), _lateral(j)] -= scale * damper.film.grid.by_field[field, i]


@inline
def _has_moved(damper: Record, port: Record, level: int) -> bool:
    """The fields stay as they are while only the acceleration is being sought."""
    known, moved = damper.solved_for, damper.solved_for[level, 8] != port.speed
    for i in range(4):
        place, rate = port.displacement[_lateral(i)], port.velocity[_lateral(i)]
        moved |= known[level, i] != place or known[level, 4 + i] != rate
        known[level, i], known[level, 4 + i] = place, rate
    known[level, 8] = port.speed
    return bool(moved)


@inline
def _at(motions: Record, lever: float, scale: float) -> tuple[float, float]:
    return (
        (motions[X] + lever * motions[TILT_X]) * scale,
        (motions[Y] + lever * motions[TILT_Y]) * scale,
    )


@inline
def _meet_the_wall(damper: Record, port: Record) -> float:
    """Add each end's contact, and set the gaps that the film sees. Returns the eccentricity."""
    grid, per_clearance, farthest = damper.film.grid, 1 / damper.clearance, 0.0
    for band in range(grid.bands):
        for i in range(4):
            grid.offset[band, i] = 0.0
        for end in range(2):
            side = 2.0 * end - 1
            lever = grid.middle[band] + side * grid.half[band]
            x, y = _at(port.displacement, lever, per_clearance)
            squared = x * x + y * y
            farthest = max(farthest, squared if damper.wall[band, end] else 0.0)
            if squared > (1 - ONSET * damper.floor) ** 2:
                x, y = _touch(damper, port, band, end, lever)
            grid.offset[band, 0] += 0.5 * x
            grid.offset[band, 1] += 0.5 * y
            grid.offset[band, 2] += 0.5 * side * x
            grid.offset[band, 3] += 0.5 * side * y
    return math.sqrt(farthest)


@subroutine
def _touch(damper: Record, port: Record, band: int, end: int, lever: float) -> tuple[float, float]:
    grid = damper.film.grid
    x, y = _at(port.displacement, lever, 1 / damper.clearance)
    vx, vy = _at(port.velocity, lever, 1 / damper.clearance)
    eccentricity = math.hypot(x, y)
    nx, ny = x / eccentricity, y / eccentricity
    pressing = damper.wall[band, end] * mean_overlap(eccentricity - 1, damper.roughness)
    rub_x, rub_y = rubbing(nx, ny, vx, vy, damper.creep)
    add_at(
        grid.force,
        grid.film[grid.first_node[band]],
        pressing * (rub_x - nx),
        pressing * (rub_y - ny),
        lever,
    )
    seen = film_eccentricity(eccentricity, damper.floor)
    return seen * nx, seen * ny


@inline
def _add_springs(damper: Record, port: Record) -> None:
    for i in range(damper.springs):
        lever, stiffness = damper.lever[i], damper.stiffness[i]
        (x, y), (vx, vy) = _at(port.displacement, lever, 1.0), _at(port.velocity, lever, 1.0)
        drag = damper.damping[i] + damper.loss[i] * stiffness / max(abs(port.speed), _LEAST_SPEED)
        pull_x, pull_y = stiffness * (x - damper.rest_x[i]), stiffness * (y - damper.rest_y[i])
        add_at(damper.film.grid.force, SPRINGS, -pull_x - drag * vx, -pull_y - drag * vy, lever)


@subroutine
def _stored(damper: Record, port: Record) -> float:
    """The power that goes into the springs and into the wall's elasticity."""
    grid, power, per_clearance = damper.film.grid, 0.0, 1 / damper.clearance
    for i in range(damper.springs):
        lever = damper.lever[i]
        (x, y), (vx, vy) = _at(port.displacement, lever, 1.0), _at(port.velocity, lever, 1.0)
        power += damper.stiffness[i] * ((x - damper.rest_x[i]) * vx + (y - damper.rest_y[i]) * vy)
    for band in range(grid.bands):
        for end in range(2):
            lever = grid.middle[band] + (2.0 * end - 1) * grid.half[band]
            (x, y), (vx, vy) = (
                _at(port.displacement, lever, per_clearance),
                _at(port.velocity, lever, 1.0),
            )
            eccentricity = math.sqrt(x * x + y * y)
            if eccentricity > 0.5:
                pressing = damper.wall[band, end] * mean_overlap(eccentricity - 1, damper.roughness)
                power += pressing * (x * vx + y * vy) / eccentricity
    return power


@subroutine
def _squeeze_flow(damper: Record) -> float:
    """How fast the volume grows on the side where the gap opens."""
    grid, flow = damper.film.grid, 0.0
    for band in range(grid.bands):
        for place in (-(3**-0.5), 3**-0.5):
            lever = grid.middle[band] + place * grid.half[band]
            x, y = (
                grid.velocity[0] + lever * grid.velocity[2],
                grid.velocity[1] + lever * grid.velocity[3],
            )
            flow += damper.exposed[band] * grid.half[band] * math.sqrt(x * x + y * y)
    return float(2 * grid.radius * damper.clearance * flow)
