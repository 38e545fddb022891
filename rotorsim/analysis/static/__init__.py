"""Reactions, deflection, shear, moment and stress under the steady loads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from rotorsim.analysis.linear.breaches import Breaches
from rotorsim.analysis.linear.scope import LEAST_FREQUENCY, Speed, read_speed
from rotorsim.analysis.linear.system import USUAL_ECCENTRICITY
from rotorsim.analysis.linear.warm import resting_elements
from rotorsim.analysis.static.bent_shaft import BentShaft
from rotorsim.analysis.static.outcome import Static
from rotorsim.elements.port import MOTIONS, Z
from rotorsim.elements.protocols import passing_order
from rotorsim.errors import InputError
from rotorsim.input.units import show
from rotorsim.machine.assembly import Machine
from rotorsim.machine.axial_loads import axial_load_warnings
from rotorsim.machine.equilibrium import Statics
from rotorsim.machine.loads import load_warnings
from rotorsim.machine.standing import Standing
from rotorsim.machine.tangent import RestingElement
from rotorsim.model.checks import NOTHING_HOLDS, is_free
from rotorsim.model.model import Model
from rotorsim.model.warnings import input_warnings
from rotorsim.rotor.reduction import EXACT_STATICS
from rotorsim.rotor.rod import Rod

_FORCES = ("force_x", "force_y", "force_z", "moment_x", "moment_y")
_SPREAD = (
    "thrust: it is spread over the rotor like a weight, and where it acts decides the axial force "
    'and stress. Give it as a [force.NAME] with direction = "z" at its wheel'
)
_YIELDING = 0.1  # the shaft's stretch between two thrust bearings, over their own give


def static(model: Model, speed: Speed = "0 rpm") -> Static:
    """Find the reactions, and the shaft's deflection, shear, moment and stress, under steady loads.

    Those are weight, preload, thrust, gas forces, and steady forces and base motion.

    Parameters
    ----------
    model
        Its bearings may be nonlinear.
    speed
        With its unit, as in "60000 rpm". Films and tables of loads depend on it.

    Returns
    -------
    Static
        The `reactions` by path, and arrays along `z`. Its `at` gives one place.

    Examples
    --------
    >>> import rotorsim as rs
    >>> found = rs.static(rs.load("nelson_mcvaugh"))
    >>> sorted(found.ground)
    ['force_x', 'force_y', 'force_z']
    """
    model.require("shaft", to="analyse a rotor")
    spin = read_speed(speed)
    if is_free(model):
        raise InputError(f"bearing: {NOTHING_HOLDS}, so it bears no steady load; add bearings")
    machine = Machine(_finely_meshed(model), LEAST_FREQUENCY, static_error=EXACT_STATICS)
    elements, balance = resting_elements(machine, USUAL_ECCENTRICITY)
    statics = Statics(machine, elements)
    standing = Standing(machine, elements, statics, spin)
    if machine.rotor.axial_forces.min() < 0:
        machine.require_unbuckled(standing.stiffness() - machine.stiffness, machine.free)
    shaft = BentShaft(standing)
    thrusts = [load for load in machine.loads if load.key == "thrust.force"]
    warnings = (
        *input_warnings(model),
        *(balance.warnings(balance.at(spin)) if balance else ()),
        *load_warnings((x for x in machine.loads if not x.oscillates), machine.spin),
        *_of_elements(standing, elements, spin),
        *_shared_thrust(standing),
        *([_SPREAD] if any(x.amplitude(spin, machine.spin) for x in thrusts) else ()),
        *shaft.warnings(),
        *axial_load_warnings(machine, [spin], (elements, statics)),
    )
    reactions = {
        each.path: dict(zip(_FORCES, (forces + 0.0).tolist(), strict=True))
        for each, forces in zip(machine.elements, standing.forces, strict=True)
        if not each.path.startswith("gas_force/")  # a load
    }
    ground = dict(zip(_FORCES, (standing.on_ground + 0.0).tolist(), strict=False))
    return Static(model, spin, reactions, ground, shaft.along(), warnings, shaft)


def _finely_meshed(model: Model) -> Model:
    """A few long elements would miss the sag between their nodes."""
    assert model.shaft
    return model.model_copy(update={"shaft": model.shaft.automatically_meshed()})


def _of_elements(
    standing: Standing, elements: Sequence[RestingElement], speed: float
) -> Iterator[str]:
    breaches, least = Breaches(), 1e-6 * np.abs(standing.forces).max(initial=0.0)
    for element, position in zip(elements, standing.positions, strict=True):
        path, part = element.mounted.path, element.mounted.element
        setting = replace(element.mounted.setting, top_speed=abs(speed), least_speed=abs(speed))
        yield from (f"{path}: {note}" for note in part.linear_notes(setting))
        if np.abs(element.centring @ position).max() > least:
            yield (
                f"{path} is held centred, as if whirl lifted it. A squeeze film bears no steady "
                "load, so without whirl the rotor lies lower, by up to the film's clearance"
            )
        if not passing_order(part):  # a mean over the cage's angles would hide their peaks
            breaches.note(element, speed, position)
    yield from breaches.warnings()


def _shared_thrust(standing: Standing) -> Iterator[str]:
    """Bearings share an axial load as in a run, where the shaft may keep its length."""
    machine, rotor = standing.machine, standing.machine.rotor
    holders = sorted(
        (
            np.inf if Z in each.law.held else -tangent.condensed(0.0).real[Z, Z],
            each.element.position,
        )
        for each, tangent in zip(machine.elements, standing.tangents, strict=True)
        if each.element.connection.inner.turns
    )
    thrust, largest = standing.on_ground[Z], np.abs(standing.forces[:, :MOTIONS]).max()
    if rotor.shaft.stretch or rotor.shaft.model == "rigid" or len(holders) < 2:
        return
    (softer, one), (_, other) = holders[-2:]
    give = np.cumsum([0.0, *(-1 / Rod.axial(rotor).stiffness.diagonal(1))])
    between = np.ptp(np.interp([one, other], rotor.nodes, give))
    if abs(thrust) > 1e-6 * largest and between and softer * between > _YIELDING:
        yield (
            f"shaft: the bearings share the axial load of {show(abs(thrust), 'N')} as if it kept "
            "its length. Set shaft.stretch = true, or let only one of them hold it axially"
        )
