"""The port: the one record through which a machine and a force element talk.

Its five motions are those of the inner body relative to the outer, at the element's position:
shaft against housing for a bearing, housing against ground for a damper. A tilt is a slope:
`TILT_X` is dx/dz. The five forces act on the inner body, and their opposites on the outer.

The machine fills in
    speed, angle                  of the shaft
    displacement, velocity        the five motions
    acceleration                  of the five motions, if the law `feels_acceleration`
    torque                        of the bearings on the inner body, if the law `feels_torque`
    state                         the element's own states
    drive_torque, load_torque     of a drive and of its load, both on the shaft and toward +angle
    wants_derivatives, wants_signals
    wants_torque                  true in a driven run; in any other the two torques are zero
    is_balanced                   true if `force` and `mass` already hold the answers at this
                                  `acceleration`, so that only the signals are left to give

The kernel answers with
    force, state_rate             always
    mass                          -d force / d acceleration, always, if it feels that
    stiffness, damping            -d force / d displacement and velocity, if wanted
    force_by_state, rate_by_displacement, rate_by_velocity, rate_by_state
                                  plain derivatives, if wanted and if it has states
    shaft_torque                  on the shaft and toward +angle, if wanted and it `gives_torque`
    torque_by_displacement, torque_by_velocity
                                  plain derivatives of that, which only help a solver along
    signal                        in the order of `Law.signals`, if wanted

Answers start as zero, so a kernel writes only the entries that it ever uses, but writes those on
every call.
"""

import math
from typing import Any

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.memory import Record, call, layout

X, Y, Z, TILT_X, TILT_Y = range(5)
MOTIONS = 5
MAX_STATES = 64
MAX_SIGNALS = 1024

PORT = layout(
    "speed",
    "angle",
    "torque",
    "drive_torque",
    "load_torque",
    "shaft_torque",
    displacement=(MOTIONS,),
    velocity=(MOTIONS,),
    acceleration=(MOTIONS,),
    force=(MOTIONS,),
    wants_derivatives=bool,
    wants_signals=bool,
    wants_torque=bool,
    is_balanced=bool,
    # The machine's own notes on the element behind this port.
    gives_derivatives=bool,
    feels_acceleration=bool,
    brakes_by_signal=bool,  # whether a driven shaft's torque must be read from its signals
    torque_is_loss=bool,  # whether that signal is a power, to be divided by the speed
    torque_signal=int,
    drags=int,  # the later port that feels its friction torque, or 0
    kernel=int,
    data=int,
    states=int,
    signals=int,
    mass=(MOTIONS, MOTIONS),
    stiffness=(MOTIONS, MOTIONS),
    damping=(MOTIONS, MOTIONS),
    torque_by_displacement=(MOTIONS,),
    torque_by_velocity=(MOTIONS,),
    state=(MAX_STATES,),
    state_rate=(MAX_STATES,),
    force_by_state=(MOTIONS, MAX_STATES),
    rate_by_displacement=(MAX_STATES, MOTIONS),
    rate_by_velocity=(MAX_STATES, MOTIONS),
    rate_by_state=(MAX_STATES, MAX_STATES),
    signal=(MAX_SIGNALS,),
    motion_step=(MOTIONS,),
    state_step=(MAX_STATES,),
)

_LEAST_FREQUENCY = 100.0  # rad/s; turns a displacement step into a velocity step at standstill
CREEP = 1.0  # rad/s; friction fades below this speed


@inline
def turning(speed: float) -> float:
    """The sign of the speed, rounded off so that friction lets a shaft come to rest."""
    return speed / math.sqrt(speed * speed + CREEP * CREEP)


@inline
def evaluate(port: Record, derivatives: bool, signals: bool) -> None:
    """Have the element answer, differencing its forces if it gives no derivatives itself."""
    if derivatives and not port.gives_derivatives:
        _difference(port)
    port.wants_derivatives, port.wants_signals = derivatives, signals
    call(port.kernel, port.data, port)


@subroutine
def _difference(port: Record) -> None:
    port.wants_derivatives = port.wants_signals = False
    frequency = max(abs(port.speed), _LEAST_FREQUENCY)
    for j in range(MOTIONS):
        step = port.motion_step[j]
        port.torque_by_displacement[j] = _column(
            port, port.displacement, j, step, port.stiffness, -1.0, port.rate_by_displacement
        )
        port.torque_by_velocity[j] = _column(
            port, port.velocity, j, step * frequency, port.damping, -1.0, port.rate_by_velocity
        )
    for j in range(port.states):
        step = port.state_step[j]
        _column(port, port.state, j, step, port.force_by_state, 1.0, port.rate_by_state)


@subroutine
def _column(
    port: Record, values: Any, j: int, step: float, of_force: Any, sign: float, of_rate: Any
) -> float:
    """Central differences with respect to `values[j]`, into column `j`. Returns the torque's."""
    middle = values[j]
    values[j] = middle + step
    call(port.kernel, port.data, port)
    for i in range(MOTIONS):
        of_force[i, j] = port.force[i]
    for i in range(port.states):
        of_rate[i, j] = port.state_rate[i]
    torque = port.shaft_torque
    values[j] = middle - step
    call(port.kernel, port.data, port)
    for i in range(MOTIONS):
        of_force[i, j] = sign * (of_force[i, j] - port.force[i]) / (2 * step)
    for i in range(port.states):
        of_rate[i, j] = (of_rate[i, j] - port.state_rate[i]) / (2 * step)
    values[j] = middle
    return float(torque - port.shaft_torque) / (2 * step)
