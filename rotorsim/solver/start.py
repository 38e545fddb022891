"""The state in which a run starts: at rest, in equilibrium, on an orbit or where a result ended."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rotorsim.arrays import Array
from rotorsim.errors import InputError, blaming
from rotorsim.input.units import show
from rotorsim.machine.assembly import Machine
from rotorsim.machine.equilibrium import Statics
from rotorsim.machine.refit import refitted
from rotorsim.machine.tangent import RestingElement
from rotorsim.model.operation import Run
from rotorsim.model.spin import Spin
from rotorsim.solver.recorder import state_shapes, state_signals
from rotorsim.storage.reader import STATE, Reader


class Start(NamedTuple):
    state: Array
    spin: Spin
    warnings: tuple[str, ...] = ()

    def turning(self, speed: float, angle: float) -> "Start":
        """With the two states of the shaft, if it is driven."""
        own = [speed, angle] if self.spin.ceiling else []
        return self._replace(state=np.append(self.state, own))


def starting(machine: Machine, run: Run) -> Start:
    start = _chosen(machine, run)
    return start.turning(start.spin.at(0.0), start.spin.start_angle)


def _chosen(machine: Machine, run: Run) -> Start:
    count, spin, start = machine.free.shape[1], machine.spin, run.start
    if start == "rest":
        return Start(np.concatenate([np.zeros(2 * count), machine.initial_states()]), spin)
    if run.start_orbit is not None and spin.at(0.0):
        from rotorsim.periodic.start import on_an_orbit

        state, warnings = on_an_orbit(machine, run.start_orbit)
        return Start(state, spin, warnings)
    if start == "equilibrium" or run.start_orbit is not None:
        elements = [RestingElement(each, None, as_in_a_run=True) for each in machine.elements]
        point = Statics(machine, elements).at_the_start()
        return Start(np.insert(point, count, np.zeros(count)), spin)
    with blaming("run.start"):
        return _carrying_on(machine, Reader(start))


def resuming(machine: Machine, earlier: Reader, sample: int) -> Start:
    """At a sample of an unfinished run of this very machine."""
    state = _last_state(earlier, machine, "start afresh, without --resume and with --force", sample)
    clock = float(earlier.read("angle", 0, 1)[0]), float(earlier.attributes.get("time_before", 0))
    start = Start(state, replace(machine.spin, start_angle=clock[0], time_before=clock[1]))
    return start.turning(
        *(float(earlier.read(name, sample, sample + 1)[0]) for name in ("speed", "angle"))
    )


def _carrying_on(machine: Machine, earlier: Reader) -> Start:
    if not earlier.samples:
        raise InputError(f"{earlier.path} holds no sample to start from; resume that run first")
    old = Machine(earlier.model)
    if not np.isclose(old.rotor.shaft.length, machine.rotor.shaft.length, rtol=1e-3):
        raise InputError(f"the shaft in {earlier.path} has another length; start from rest")
    stored = _last_state(earlier, old, "run its model again")
    count, last = old.free.shape[1], earlier.samples - 1
    motion = refitted(old, machine, stored[: 2 * count].reshape(2, count).T)
    known = dict(zip(old.state_names(), stored[2 * count :], strict=True))
    own = map(known.get, machine.state_names(), machine.initial_states())
    time, speed, angle = (float(earlier.read(s, last)[0]) for s in ("time", "speed", "angle"))
    time += float(earlier.attributes.get("time_before", 0))
    warnings = []
    if abs((first := machine.spin.at(0.0)) - speed) > 0.01 * max(abs(first), abs(speed)):
        warnings.append(
            f"run.start: that result ends at {show(speed, 'rad/s')} and this run starts at "
            f"{show(first, 'rad/s')}, so the speed jumps"
        )
    spin = replace(machine.spin, start_angle=angle, time_before=time)
    return Start(np.array([*motion.T.ravel(), *own]), spin, tuple(warnings))


def _last_state(earlier: Reader, machine: Machine, cure: str, sample: int = -1) -> Array:
    stored, paths = earlier.attributes_below(STATE), list(state_signals(machine))
    same = set(stored) == {STATE, *paths}
    for path, table in state_shapes(machine).items() if same else ():
        for key, values in table.items():
            old = stored[path].get(key, ())
            same = same and np.shape(old) == values.shape and np.allclose(old, values, atol=1e-5)
    if not same:
        raise InputError(
            f"cannot resume {earlier.path}: rotorsim {earlier.attributes['rotorsim_version']} "
            f"stored it in other coordinates; {cure}"
        )
    return np.concatenate(next(earlier.blocks(*paths, start=sample, size=1)))
