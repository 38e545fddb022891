"""Laws whose force depends on their port's acceleration, as a film's does through its inertia.

That acceleration depends on their force in turn, so both are solved for by Newton's method,
starting from the last call's answer. Each such law gives its `mass`: -d force / d acceleration.
"""

import math
from typing import Any

from numba import carray, float64

from rotorsim.compiled.blocks import BLOCK, matrix, multiply, vector
from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.memory import Record, layout, pointer
from rotorsim.elements.port import MOTIONS, TILT_X, TILT_Y, X, Y, evaluate
from rotorsim.tribology.elimination import factor, substitute

INERTIAL = layout(
    "tolerance",  # of the force; the last step is applied too, which leaves its square
    ports=BLOCK,  # their places among all ports
    to_accelerations=BLOCK,  # of their motions, by the inputs
    # Scratch.
    change=BLOCK,
    factors=BLOCK,
)
_ITERATIONS = 30
_PER_LEVER = 100.0  # 1/m; makes a moment comparable with a force


@inline
def foresee(port: Record, velocities: Any) -> None:
    """Move the last call's acceleration on to the new `velocities`, as a forward whirl would."""
    for x, y in ((X, Y), (TILT_X, TILT_Y)):
        gain_x, gain_y = velocities[x] - port.velocity[x], velocities[y] - port.velocity[y]
        if math.isfinite(gain_x + gain_y):  # a failed step must not spoil the next
            port.acceleration[x] -= port.speed * gain_y
            port.acceleration[y] += port.speed * gain_x


@subroutine
def balance(inertial: Record, ports: Any, inputs: Any, first_force: int) -> None:
    """Correct the evaluated ports, and their forces among the `inputs`, until all agree."""
    places, change, forces = vector(inertial.ports), vector(inertial.change), inputs[first_force:]
    for _ in range(_ITERATIONS):
        multiply(matrix(inertial.to_accelerations), inputs, change)
        if len(places) == 1:  # the usual case, whose loops the compiler can unroll
            _find_step(inertial, ports, first_force, 1)
        else:
            _find_step(inertial, ports, first_force, len(places))
        if _apply(inertial, ports, forces):
            return
        for place in places:
            port = ports[int(place)]
            evaluate(port, False, False)
            for i in range(MOTIONS):
                forces[MOTIONS * int(place) + i] = port.force[i]


@inline
def add_inertia(inertial: Record, ports: Any, forces: Any) -> None:
    """To small `forces`, whose accelerations without the ports' mass stand in `change`."""
    places, change = vector(inertial.ports), vector(inertial.change)
    size = MOTIONS * len(places)
    substitute(_factors(inertial, size), size, change)
    for own in range(len(places)):
        place = int(places[own])
        for i in range(MOTIONS):
            for j in range(MOTIONS):
                forces[MOTIONS * place + i] -= ports[place].mass[i, j] * change[MOTIONS * own + j]


@inline
def _factors(inertial: Record, size: int) -> Any:
    return carray(pointer(inertial.factors.address), (size, size), float64)


@inline
def _find_step(inertial: Record, ports: Any, first_force: int, count: int) -> None:
    """Turn the accelerations in `change` into Newton's step, by 1 + mobility times mass."""
    places, change, size = vector(inertial.ports), vector(inertial.change), MOTIONS * count
    mobility, factors = matrix(inertial.to_accelerations), _factors(inertial, size)
    for own in range(count):
        port, first = ports[int(places[own])], first_force + MOTIONS * int(places[own])
        for j in range(MOTIONS):
            change[MOTIONS * own + j] -= port.acceleration[j]
            for row in range(size):
                entry = 1.0 * (row == MOTIONS * own + j)
                for i in range(MOTIONS):
                    entry += mobility[first + i, row] * port.mass[i, j]
                factors[row, MOTIONS * own + j] = entry
    factor(factors, size)
    substitute(factors, size, change)


@inline
def _apply(inertial: Record, ports: Any, forces: Any) -> bool:
    """Take Newton's step, and say whether it was small enough to be the last."""
    places, change, settled = vector(inertial.ports), vector(inertial.change), True
    for own in range(len(places)):
        port, step, size = ports[int(places[own])], 0.0, 0.0
        for i in range(MOTIONS):
            gain = 0.0
            for j in range(MOTIONS):
                gain -= port.mass[i, j] * change[MOTIONS * own + j]
            port.force[i] += gain
            forces[MOTIONS * int(places[own]) + i] = port.force[i]
            reached = port.acceleration[i] + change[MOTIONS * own + i]
            port.acceleration[i] = reached if math.isfinite(reached) else 0.0
            weight = 1.0 if i < TILT_X else _PER_LEVER
            step, size = step + weight * abs(gain), size + weight * abs(port.force[i])
        settled = settled and not step > inertial.tolerance * size + 1e-12
    return settled
