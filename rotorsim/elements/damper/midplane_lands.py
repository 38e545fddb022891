"""What every mid-plane kernel does: sum each land's film, wall and spring at the port."""

from collections.abc import Callable
from math import sqrt as real_sqrt

from rotorsim.compiled.complex_step import STEP, Stepped, inverse, sqrt
from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.memory import Record
from rotorsim.elements.damper.keys import MAX_LANDS
from rotorsim.elements.port import TILT_X, TILT_Y, X, Y
from rotorsim.tribology.oil.squeeze import Vector
from rotorsim.tribology.wall import ONSET, film_eccentricity, mean_overlap, rubbing

# Lengths, but for `clearance` and `offset`, are in clearances; `spring` and `wall` are the forces
# at one clearance. `scale` is the unit of a land's film force.
FIELDS = {
    **dict.fromkeys(("clearance", "roughness", "floor", "creep", "spring"), float),
    "lands": int,
    **dict.fromkeys(("offset", "scale", "wall"), (MAX_LANDS,)),
}

#: (data, land, x, y, vx, vy) -> the film's force over `data.scale[land]`
Film = Callable[[Record, int, Stepped, Stepped, Stepped, Stepped], Vector]


@inline
def evaluate(film: Film, data: Record, port: Record) -> None:
    force_x = force_y = moment_x = moment_y = power = farthest = 0.0
    for land in range(data.lands):
        x, y, vx, vy = _motion(data, port, land)
        drag_x, drag_y, spring = _land_force(film, data, land, x, y, vx, vy)
        fx, fy = drag_x - spring * x, drag_y - spring * y
        force_x += fx
        force_y += fy
        moment_x += fx * data.offset[land]
        moment_y += fy * data.offset[land]
        power -= drag_x * vx + drag_y * vy
        farthest = max(farthest, x * x + y * y)
    port.force[X], port.force[Y] = force_x, force_y
    port.force[TILT_X], port.force[TILT_Y] = moment_x, moment_y
    if port.wants_signals:
        eccentricity = real_sqrt(farthest)
        port.signal[0] = eccentricity
        port.signal[1] = data.clearance * max(1 - eccentricity, 0.0)
        port.signal[2] = data.clearance * power
    if port.wants_derivatives:
        _differentiate(film, data, port)


@inline
def _motion(data: Record, port: Record, land: int) -> tuple[float, float, float, float]:
    offset, per_clearance = data.offset[land], 1 / data.clearance
    moved, moving = port.displacement, port.velocity
    return (
        (moved[X] + offset * moved[TILT_X]) * per_clearance,
        (moved[Y] + offset * moved[TILT_Y]) * per_clearance,
        (moving[X] + offset * moving[TILT_X]) * per_clearance,
        (moving[Y] + offset * moving[TILT_Y]) * per_clearance,
    )


@inline
def _land_force(
    film: Film, data: Record, land: int, x: Stepped, y: Stepped, vx: Stepped, vy: Stepped
) -> tuple[Stepped, Stepped, Stepped]:
    """The dissipative force, and the secant stiffness of the elastic one."""
    squared = x * x + y * y
    rub_x = rub_y = contact = 0 * squared
    if squared.real > (1 - ONSET * data.floor) ** 2:
        eccentricity = sqrt(squared)
        per_eccentricity = inverse(eccentricity)
        nx, ny = x * per_eccentricity, y * per_eccentricity
        pressing = data.wall[land] * mean_overlap(eccentricity - 1, data.roughness)
        rub_x, rub_y = rubbing(nx, ny, vx, vy, data.creep)
        rub_x, rub_y, contact = pressing * rub_x, pressing * rub_y, pressing * per_eccentricity
        seen = film_eccentricity(eccentricity, data.floor)
        x, y = seen * nx, seen * ny
    fx, fy = film(data, land, x, y, vx, vy)
    return data.scale[land] * fx + rub_x, data.scale[land] * fy + rub_y, data.spring + contact


@subroutine
def _differentiate(film: Film, data: Record, port: Record) -> None:
    for i in (X, Y, TILT_X, TILT_Y):
        for j in (X, Y, TILT_X, TILT_Y):
            port.stiffness[i, j] = port.damping[i, j] = 0.0
    for land in range(data.lands):
        x0, y0, vx0, vy0 = _motion(data, port, land)
        offset = data.offset[land]
        for stepped in range(4):
            x, y = complex(x0, STEP * (stepped == 0)), complex(y0, STEP * (stepped == 1))
            vx, vy = complex(vx0, STEP * (stepped == 2)), complex(vy0, STEP * (stepped == 3))
            drag_x, drag_y, spring = _land_force(film, data, land, x, y, vx, vy)
            matrix = port.stiffness if stepped < 2 else port.damping
            column = stepped % 2
            for row in (X, Y):
                force = drag_x - spring * x if row == X else drag_y - spring * y
                slope = -force.imag / (STEP * data.clearance)
                matrix[row, column] += slope
                matrix[row, TILT_X + column] += slope * offset
                matrix[TILT_X + row, column] += slope * offset
                matrix[TILT_X + row, TILT_X + column] += slope * offset * offset
