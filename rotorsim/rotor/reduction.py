"""A few shapes that stand for the whole rotor.

Every basis holds rigid motion exactly: an approximate one would act as a false spring across a
damper. A beam adds, after Craig and Bampton, the static shapes of its bearing seats and its modes
with those seats pinned, and then a static correction for any load that these serve badly.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg

from rotorsim.arrays import Array
from rotorsim.errors import SolverError
from rotorsim.rotor.beam import rigidity
from rotorsim.rotor.held import HeldRotor
from rotorsim.rotor.rotor import Rotor

_MODE_RANGE = 5.0  # keep pinned modes up to this multiple of the highest frequency of interest
_LEAST_MODES = 2
#: The share of a load's static deflection that may go missing: as a rule, and for exact reactions.
STATIC_ERROR, EXACT_STATICS = 3e-3, 1e-8
_AXIAL_ERROR = 1e-5  # of a shape's energy; little is left of that near buckling
_ROUND_OFF = 1e-3
_SOFT_SEAT = 0.1  # of a massless shaft's stiffness
_TRACE_FREQUENCY = 1e5  # of a massless seat, over the highest frequency of interest


@dataclass(frozen=True)
class Seat:
    """Where a bearing acts on the shaft, and how."""

    at: float
    holds: bool
    clamps: bool
    moments: bool
    tilt_stiffness: float
    #: Radial, at rest. Only a massless shaft needs it.
    stiffness: float = np.inf


@dataclass(frozen=True)
class Reduced:
    """One plane of the rotor. The columns of `shapes` give its nodal motion."""

    shapes: Array
    mass: Array
    damping: Array
    gyroscopic: Array
    stiffness: Array
    #: What the sections' axial forces add to that. It resists a rigid tilt too.
    geometric: Array
    #: Roots above this, in rad/s, belong to the reduction and not to the rotor.
    ceiling: float = np.inf


def reduce(
    rotor: Rotor,
    seats: Sequence[Seat],
    loads: Sequence[Array],
    frequency: float,
    error: float = STATIC_ERROR,
) -> Reduced:
    """Reduce for motion up to `frequency` in rad/s, under nodal `loads` such as unbalances."""
    if rotor.shaft.model == "rigid" or _round_off(rotor) < _ROUND_OFF:
        with suppress(np.linalg.LinAlgError, FloatingPointError), np.errstate(invalid="raise"):
            reduced = _reduce(rotor, seats, loads, frequency, error)
            masses = np.linalg.eigvalsh(reduced.mass)
            if masses[0] > 1e-15 * masses[-1]:
                return reduced
    raise SolverError(
        "the shaft's modes are lost in round-off, as its sections and wheels differ too much in "
        "stiffness or mass; check their sizes and units, or use fewer elements"
    )


def _round_off(rotor: Rotor) -> float:
    """The noise in the stiffest element, as a share of the whole shaft's bending stiffness."""
    noise = np.finfo(float).eps * rotor.stiffness.diagonal()[::2].max()
    return float(noise / rotor.pinned_stiffness)


def _reduce(
    rotor: Rotor, seats: Sequence[Seat], loads: Sequence[Array], frequency: float, error: float
) -> Reduced:
    if rotor.shaft.model == "massless":
        return _condensed(rotor, seats, loads, frequency)
    rigid = rotor.rigid_motions(rotor.body.center_of_mass)
    bending = np.zeros((rotor.size, 0))
    if rotor.shaft.model == "beam":
        bending = _free_modes(rotor, rigid, _bending_shapes(rotor, seats, loads, frequency, error))
    reduced = _project(rotor, np.hstack([rigid, bending]))
    for matrix in (reduced.stiffness, reduced.damping):
        matrix[:2] = matrix[:, :2] = 0.0  # round-off must not become a spring either
    return reduced


def _levers(rotor: Rotor) -> Array:
    """Weights that make slopes comparable with deflections."""
    return np.tile([1.0, rotor.shaft.length / 4], len(rotor.nodes))


def _project(rotor: Rotor, shapes: Array) -> Reduced:
    # Each shape peaks at one, so that one tolerance in metres suits all. Its sign is set by the
    # first large entry, which round-off cannot change as it could the place of the peak.
    motion = shapes * _levers(rotor)[:, None]
    peaks = np.abs(motion).max(axis=0)
    first_large = (np.abs(motion) > 0.3123 * peaks).argmax(axis=0)
    shapes = shapes * np.sign(motion[first_large, range(len(peaks))]) / peaks
    mass, gyroscopic, stiffness = (
        shapes.T @ matrix @ shapes for matrix in (rotor.mass, rotor.gyroscopic, rotor.stiffness)
    )
    damping, geometric = rotor.shaft.stiffness_damping * stiffness, np.zeros_like(stiffness)
    if rotor.axial_forces.any():
        geometric = shapes.T @ rotor.geometric(rotor.axial_forces) @ shapes
    return Reduced(shapes, mass, damping, gyroscopic, stiffness, geometric)


def held_coordinates(rotor: Rotor, seats: Sequence[Seat]) -> list[int]:
    """Those that the seats pin or clamp. The first two alone leave no rigid motion."""
    pinned = sorted({2 * rotor.node_near(seat.at) for seat in seats if seat.holds}) or [0]
    clamped = {2 * rotor.node_near(seat.at) + 1 for seat in seats if seat.clamps}
    anchors = [pinned[0], pinned[-1] if len(pinned) > 1 else min(clamped, default=pinned[0] + 1)]
    return anchors + sorted({*pinned, *clamped} - set(anchors))


def _bending_shapes(
    rotor: Rotor, seats: Sequence[Seat], loads: Sequence[Array], frequency: float, error: float
) -> Array:
    held = HeldRotor(rotor, held_coordinates(rotor, seats))
    # The first two, with rigid motion, would repeat the other seats' static shapes.
    of_seats = held.static_shapes()[:, 2:]
    if not held.inside.size:
        return of_seats
    modes = held.modes(_MODE_RANGE * frequency, max(_LEAST_MODES, rotor.shaft.modes or 0))
    shapes = _corrected(held, seats, loads, modes, error)
    if rotor.axial_forces.any():
        shapes = _under_axial_force(
            held, np.hstack([rotor.rigid_motions()[:, 1:], of_seats]), shapes
        )
    return np.hstack([of_seats, shapes])


def _under_axial_force(held: HeldRotor, of_seats: Array, shapes: Array) -> Array:
    """`shapes`, then what they miss of the bending that the axial forces add to each shape."""
    rotor = held.rotor
    geometric, waiting = rotor.geometric(rotor.axial_forces), [*of_seats.T, *shapes.T]
    regardless_of_sign = rotor.geometric(np.abs(rotor.axial_forces))
    most = min(2 * len(waiting) + _LEAST_MODES, held.inside.size)
    while waiting and shapes.shape[1] < most:
        load = geometric @ (shape := waiting.pop(0))
        missing = held.deflection(load) - shapes @ (load @ shapes)
        energy = shape @ rotor.stiffness @ shape + shape @ regardless_of_sign @ shape
        if load @ missing > _AXIAL_ERROR * energy > 0:
            waiting.append(missing / np.sqrt(load @ missing))
            shapes = np.column_stack([shapes, waiting[-1]])
    return shapes


def _corrected(
    held: HeldRotor, seats: Sequence[Seat], loads: Sequence[Array], shapes: Array, error: float
) -> Array:
    """`shapes`, then what they miss of static deflections. All are uncoupled, of unit stiffness."""
    rotor = held.rotor
    weight = rotor.mass @ rotor.rigid_motions()[:, 0]
    forces = [*loads, weight, *(rotor.motion_at(seat.at)[0] for seat in seats if not seat.holds)]
    for name, wheel in rotor.wheels.items():
        deflection, slope = rotor.motion_at(wheel.centre, on=name)
        forces += [deflection, slope] if wheel.diametral_inertia else [deflection]
    cases = [(force, np.inf) for force in forces]
    cases += [(rotor.motion_at(seat.at)[1], seat.tilt_stiffness) for seat in seats if seat.moments]

    for load, spring in cases:
        whole = held.deflection(load)
        missing = whole - shapes @ (load @ shapes)
        compliance = float(load @ whole)
        # A soft tilt spring hardly loads the shaft, and hardly feels what is missing.
        felt = 1 / (1 + 1 / (spring * compliance)) if compliance > 0 and spring > 0 else 0.0
        if felt and felt**2 * (load @ missing) > error * compliance:
            shapes = np.column_stack([shapes, missing / np.sqrt(load @ missing)])
    return shapes


def _free_modes(rotor: Rotor, rigid: Array, shapes: Array) -> Array:
    """The same span as uncoupled modes of the free rotor."""
    if not shapes.size:
        return shapes
    momentum = rigid.T @ rotor.mass
    shapes = shapes - rigid @ np.linalg.solve(momentum @ rigid, momentum @ shapes)
    shapes = shapes / np.sqrt(np.einsum("ij,ij->j", shapes, rotor.stiffness @ shapes))
    _, mixes = linalg.eigh(shapes.T @ rotor.mass @ shapes, shapes.T @ rotor.stiffness @ shapes)
    return np.asarray(shapes @ mixes[:, ::-1])


def _condensed(
    rotor: Rotor, seats: Sequence[Seat], loads: Sequence[Array], frequency: float
) -> Reduced:
    """A massless shaft follows, exactly, the coordinates that carry a mass or a force."""
    touched = [np.diag(rotor.mass), np.diag(rotor.gyroscopic), *loads]
    for seat in seats:
        touched += list(rotor.motion_at(seat.at)[: 2 if seat.moments else 1])
    kept = np.flatnonzero(np.abs(touched).sum(axis=0)).tolist()
    reduced = _project(rotor, HeldRotor(rotor, kept, loaded=True).static_shapes())

    # A seat with no mass has no acceleration to integrate. A critically damped trace of mass
    # makes it follow its forces far faster than anything else moves.
    masses, directions = np.linalg.eigh(reduced.mass)
    empty = directions[:, masses < 1e-12 * masses.max()]
    spring = 48 * min(map(rigidity, rotor.elements)) / rotor.shaft.length**3
    natural = np.sqrt(spring / masses.max())
    # Any quicker, and the trace would be lost in the round-off of the real masses.
    quick = _TRACE_FREQUENCY * np.clip(frequency, natural, 30 * natural)
    reduced.mass[:] += spring / quick**2 * empty @ empty.T
    # That dashpot suits the shaft's stiffness, so it must not resist a swing on softer bearings.
    soft = [seat.stiffness for seat in seats if seat.stiffness < _SOFT_SEAT * spring]
    bent = _less_rigid_motion(rotor, reduced, [s for s in seats if s.stiffness not in soft]) @ empty
    reduced.damping[:] += 2 * spring / quick * bent @ bent.T
    reduced.damping[:] += 2 * np.sqrt(spring * max(soft, default=0.0)) / quick * empty @ empty.T
    return replace(reduced, ceiling=quick / 30) if empty.size else reduced


def _less_rigid_motion(rotor: Rotor, reduced: Reduced, firm: Sequence[Seat]) -> Array:
    """Takes from a force what would move the rotor rigidly, as far as the `firm` seats allow."""
    rigid = rotor.rigid_motions(rotor.body.center_of_mass)
    if held := [row for s in firm for row in rotor.motion_at(s.at)[: s.holds + s.clamps]]:
        rigid = rigid @ linalg.null_space(held @ rigid)
    rigid = linalg.lstsq(reduced.shapes, rigid)[0] if rigid.size else reduced.mass[:, :0]
    momentum = reduced.mass @ rigid
    return np.eye(len(rigid)) - momentum @ np.linalg.solve(rigid.T @ momentum, rigid.T)
