"""The compiled right-hand side, its Jacobian and its signals. They know no kind of element.

The state is [q, q', the elements' states], and then the speed and the angle if the shaft is driven.
Accelerations are one matrix times the `inputs`:
[q, q', speed q', the port forces, the rings' rates, the loads]. A load that oscillates has two
inputs. After the accelerations, that product gives what each ring's rate lacks (see `rings`).
A model arrives as the address of one `SYSTEM` record.
"""

from typing import Any

from numba import carray

from rotorsim.compiled.blocks import BLOCK, matrix, multiply, rows_of, vector
from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.memory import Record, layout, pointer
from rotorsim.compiled.raw import Raw, floats
from rotorsim.elements.port import CREEP, MOTIONS, PORT, X, Y, evaluate, turning
from rotorsim.machine.drive_kernel import DRIVE, accelerate, set_torques, spinning_loss, under
from rotorsim.machine.inertial_ports import INERTIAL, add_inertia, balance, foresee
from rotorsim.machine.load_kernel import bracket, write_loads

_SPEED_STEP = 1e-5

SYSTEM = layout(
    "speed",
    "angle",
    "time_before",
    coordinates=int,
    size=int,
    ports=BLOCK,
    loads=BLOCK,
    rings=BLOCK,  # the place of each ring's velocity in the state
    spin=BLOCK,  # rows of time, speed, angle
    drive=DRIVE,
    inertial=INERTIAL,
    to_motions=BLOCK,
    to_accelerations=BLOCK,
    inputs=BLOCK,
    displacements=BLOCK,
    velocities=BLOCK,
    accelerations=BLOCK,
)


@inline
def system_at(address: int) -> Record:
    return carray(pointer(address), 1, SYSTEM)[0]


@inline
def ports_of(system: Record) -> Any:
    return carray(pointer(system.ports.address), system.ports.rows, PORT)


@inline
def _set_time(system: Record, time: float, state: Any, inputs: Any) -> None:
    """Work out the shaft's speed and angle, and the loads' inputs."""
    age = system.time_before + time
    if system.drive.inertia:
        speed, system.angle, acceleration = state[system.size - 2], state[system.size - 1], 0.0
        set_torques(system.drive, time, age, speed)
    else:
        table, row = bracket(system.spin, time)
        elapsed = time - table[row, 0]
        acceleration = (table[row + 1, 1] - table[row, 1]) / (table[row + 1, 0] - table[row, 0])
        speed = table[row, 1] + acceleration * elapsed
        system.angle = table[row, 2] + 0.5 * (table[row, 1] + speed) * elapsed
    system.speed = speed
    write_loads(system.loads, time, age, system.angle, speed, acceleration, inputs)


@inline
def _set_motion(system: Record, state: Any) -> None:
    n, inputs = system.coordinates, vector(system.inputs)
    for i in range(n):
        inputs[i] = state[i]
        inputs[n + i] = state[n + i]
        inputs[2 * n + i] = system.speed * state[n + i]
    multiply(matrix(system.to_motions), inputs, vector(system.displacements))
    multiply(matrix(system.to_motions), inputs[n:], vector(system.velocities))


@subroutine
def _evaluate_elements(
    system: Record, time: float, state: Any, derivatives: bool, signals: bool
) -> None:
    """Fill in all the inputs, and leave every port evaluated."""
    n, inputs, ports = system.coordinates, vector(system.inputs), ports_of(system)
    rings, first_ring = vector(system.rings), 3 * n + MOTIONS * len(ports)
    _set_time(system, time, state, inputs[first_ring + len(rings) :])
    _set_motion(system, state)
    displacements, velocities = vector(system.displacements), vector(system.velocities)
    first_state, ring = 2 * n, 0
    for index in range(len(ports)):
        ports[index].torque = 0.0
    for index in range(len(ports)):
        port, first = ports[index], MOTIONS * index
        port.speed, port.angle = system.speed, system.angle
        port.drive_torque, port.load_torque = system.drive.driving, system.drive.loading
        if port.feels_acceleration:
            foresee(port, velocities[first:])
        for i in range(MOTIONS):
            port.displacement[i] = displacements[first + i]
            port.velocity[i] = velocities[first + i]
        for i in range(port.states):
            port.state[i] = state[first_state + i]
        final = not port.feels_acceleration
        read = port.drags > 0 or port.brakes_by_signal
        evaluate(port, derivatives and final, (signals and final) or read)
        if port.drags:
            ports[port.drags].torque += _friction_torque(port)
        while ring < len(rings) and rings[ring] < first_state + port.states:
            inputs[first_ring + ring] = port.state_rate[int(rings[ring]) - first_state]
            ring += 1
        first_state += port.states
        for i in range(MOTIONS):
            inputs[3 * n + first + i] = port.force[i]
    if system.inertial.ports.rows:
        balance(system.inertial, ports, inputs, 3 * n)
        if derivatives or signals:
            for place in vector(system.inertial.ports):
                port = ports[int(place)]
                port.is_balanced = not derivatives
                evaluate(port, derivatives, signals)
                port.is_balanced = False
    if system.drive.inertia:
        accelerate(system.drive, ports, system.angle, inputs)


@inline
def _friction_torque(port: Record) -> float:
    """What a bearing drags its housing along with, about the housing's own axis.

    A film loses the work of the shaft's torque and that of its lateral motion. The torque on
    its bore is that on the shaft, less the moment of the film's force about the bore's centre.
    """
    share = turning(port.speed)
    if not port.torque_is_loss:
        return float(port.signal[port.torque_signal] * share)
    moment = port.displacement[X] * port.force[Y] - port.displacement[Y] * port.force[X]
    return float(spinning_loss(port) - moment * share * share)


@inline
def write_rates(system: Record, time: float, state: Any, rates: Any) -> None:
    _evaluate_elements(system, time, state, False, False)
    _gather_rates(system, state, rates)


@inline
def _gather_rates(system: Record, state: Any, rates: Any) -> None:
    n, ports, accelerations = system.coordinates, ports_of(system), vector(system.accelerations)
    multiply(matrix(system.to_accelerations), vector(system.inputs), accelerations)
    for i in range(n):
        rates[i] = state[n + i]
        rates[n + i] = accelerations[i]
    at = 2 * n
    for index in range(len(ports)):
        for i in range(ports[index].states):
            rates[at] = ports[index].state_rate[i]
            at += 1
    rings = vector(system.rings)
    for ring in range(len(rings)):
        rates[int(rings[ring])] += accelerations[n + ring]
    if system.drive.inertia:
        rates[at], rates[at + 1] = system.drive.acceleration, system.speed


@subroutine
def write_jacobian(system: Record, time: float, state: Any, columns: Any) -> None:
    """Row j of `columns` is the derivative by state j: what a unit of that state alone causes."""
    driven = system.drive.inertia > 0
    if driven:
        _write_spin_columns(system, time, state, columns)
    else:
        _evaluate_elements(system, time, state, True, False)
    n, ports, accelerations = system.coordinates, ports_of(system), vector(system.accelerations)
    forces = vector(system.inputs)[3 * n :]
    motions = matrix(system.to_motions)
    rings, first_ring = vector(system.rings), MOTIONS * len(ports)
    for j in range(system.size - 2 * driven):
        column, first_state, torque = columns[j], 2 * n, 0.0
        for index in range(len(ports)):
            port, first = ports[index], MOTIONS * index
            rates = column[first_state:]
            if j < n:
                moved = motions[j, first:]
                _respond(
                    port, port.stiffness, port.rate_by_displacement, moved, forces[first:], rates
                )
                torque += _dot(port.torque_by_displacement, moved)
            elif j < 2 * n:
                moving = motions[j - n, first:]
                _respond(port, port.damping, port.rate_by_velocity, moving, forces[first:], rates)
                torque += _dot(port.torque_by_velocity, moving)
            else:
                _respond_to_state(port, j - first_state, forces[first:], rates)
            first_state += port.states
        for ring in range(len(rings)):
            forces[first_ring + ring] = column[int(rings[ring])]
        if system.inertial.ports.rows:
            _accelerate(system, system.inertial.to_accelerations, j, vector(system.inertial.change))
            add_inertia(system.inertial, ports, forces)
        _accelerate(system, system.to_accelerations, j, accelerations)
        if driven:
            column[system.size - 2], column[system.size - 1] = _spin_up(system, j, torque), 0.0
        for i in range(n):
            column[i] = j - n == i
            column[n + i] = accelerations[i]
        for ring in range(len(rings)):
            column[int(rings[ring])] += accelerations[n + ring]


@subroutine
def _write_spin_columns(system: Record, time: float, state: Any, columns: Any) -> None:
    """By the speed, from a difference. The angle counts as time does, and has no derivatives.

    It leaves every port evaluated at `state`, with its derivatives.
    """
    at, nudged, rates = system.size - 2, vector(system.drive.nudged), vector(system.drive.rates)
    step = _SPEED_STEP * (abs(state[at]) + 10 * CREEP)
    for i in range(system.size):
        nudged[i] = state[i] + step * (i == at)
    write_rates(system, time, nudged, columns[at])
    _evaluate_elements(system, time, state, True, False)
    _gather_rates(system, state, rates)
    for i in range(system.size):
        columns[at, i], columns[at + 1, i] = (columns[at, i] - rates[i]) / step, 0.0


@inline
def _spin_up(system: Record, j: int, torque: float) -> float:
    """The speed' that a unit of state `j` causes. Its share is added to the accelerations."""
    drive, accelerations = system.drive, vector(system.accelerations)
    _accelerate(system, drive.to_unbalance, j, vector(drive.shaken))
    change, by_input = under(drive, torque), matrix(system.to_accelerations)
    for k in range(2 * (drive.unbalance > 0)):
        for i in range(system.to_accelerations.columns):
            accelerations[i] -= change * drive.ahead[k] * by_input[drive.unbalance + k, i]
    return change


@inline
def _dot(slopes: Any, motion: Any) -> float:
    total = 0.0
    for i in range(MOTIONS):
        total += slopes[i] * motion[i]
    return total


@inline
def _accelerate(system: Record, by_inputs: Record, j: int, accelerations: Any) -> None:
    """What a unit of state `j` causes, with its forces and rings' rates among the inputs."""
    n, structure = system.coordinates, matrix(by_inputs)
    count = MOTIONS * system.ports.rows + system.rings.rows
    multiply(rows_of(by_inputs, 3 * n, count), vector(system.inputs)[3 * n :], accelerations)
    direct, spinning = 1.0 * (j < 2 * n), system.speed * (n <= j < 2 * n)
    own, gyroscopic = structure[min(j, 2 * n)], structure[min(j + n, 3 * n - 1)]
    for i in range(by_inputs.columns):
        accelerations[i] += direct * own[i] + spinning * gyroscopic[i]


@inline
def _respond(
    port: Record, of_force: Any, of_rate: Any, motion: Any, forces: Any, rates: Any
) -> None:
    for i in range(MOTIONS):
        force = 0.0
        for k in range(MOTIONS):
            force -= of_force[i, k] * motion[k]
        forces[i] = force
    for i in range(port.states):
        rate = 0.0
        for k in range(MOTIONS):
            rate += of_rate[i, k] * motion[k]
        rates[i] = rate


@inline
def _respond_to_state(port: Record, state: int, forces: Any, rates: Any) -> None:
    """`state` counts from the element's first, and may be another element's."""
    is_own = 0 <= state < port.states
    for i in range(MOTIONS):
        forces[i] = port.force_by_state[i, state] if is_own else 0.0
    for i in range(port.states):
        rates[i] = port.rate_by_state[i, state] if is_own else 0.0


def right_hand_side(state: Raw, time: float, rates: Raw, address: int) -> Raw:
    system = system_at(address)
    write_rates(system, time, floats(state, system.size), floats(rates, system.size))
    return rates


def jacobian(state: Raw, time: float, columns: Raw, address: int) -> Raw:
    system = system_at(address)
    size = system.size
    write_jacobian(system, time, floats(state, size), floats(columns, (size, size)))
    return columns


def signal_reader(states: Any, times: Any, all_inputs: Any, signals: Any, address: int) -> None:
    """For each sample, a row of inputs and a column of speed, angle and the parts' signals."""
    system = system_at(address)
    inputs, ports = vector(system.inputs), ports_of(system)
    for sample in range(len(times)):
        _evaluate_elements(system, times[sample], states[sample], False, True)
        for i in range(all_inputs.shape[1]):
            all_inputs[sample, i] = inputs[i]
        signals[0, sample], signals[1, sample], at = system.speed, system.angle, 2
        for index in range(len(ports)):
            for i in range(ports[index].signals):
                signals[at, sample] = ports[index].signal[i]
                at += 1
        if system.drive.inertia:
            signals[at, sample] = system.drive.driving
            signals[at + 1, sample] = -system.drive.loading
            signals[at + 2, sample] = -system.drive.friction
