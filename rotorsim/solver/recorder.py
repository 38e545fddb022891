"""From states to the signals of a result file."""

import json
import platform
from collections.abc import Collection
from dataclasses import asdict, replace
from typing import Any

import h5py
import numba
import numpy as np
import scipy

from rotorsim.arrays import Array
from rotorsim.elements.port import MOTIONS
from rotorsim.machine import drive_kernel
from rotorsim.machine.assembly import Machine
from rotorsim.machine.gas_loads import directions
from rotorsim.machine.reactions import Reactions
from rotorsim.machine.system import System
from rotorsim.model.operation import Run
from rotorsim.outputs.signals import FORCES, LOSS_POWER, Limit, Signal
from rotorsim.solver.choice import chosen_signals
from rotorsim.storage.reader import FORMAT, STATE
from rotorsim.storage.writer import Contents
from rotorsim.version import __version__

_ROOT = (
    Signal("time", "s", "time"),
    Signal("speed", "rad/s", "shaft speed"),
    Signal("angle", "rad", "shaft angle"),
    replace(LOSS_POWER, long_name="power lost, all sources"),
)
_AXES = tuple(Signal(axis, "m", f"displacement, {axis}") for axis in "xyz")
_ON_HOUSING = tuple(Signal(f"force_{a}", "N", f"force on the housing, {a}") for a in "xy")
_ON_GROUND = tuple(Signal(f"force_{a}", "N", f"force on the ground, {a}") for a in "xyz")
_IN_CACHE = 500  # samples whose arrays stay in the CPU's cache


class Recorder:
    """`rows` gives a row for each of `signals`, in their order."""

    def __init__(self, system: System) -> None:
        self.system, self.machine = system, system.machine
        machine, free = self.machine, self.machine.free
        self.signals = {signal.name: signal for signal in _ROOT}
        # Probes and bearing forces are linear in the inputs: one matrix gives them all.
        linear: dict[str, Array] = {}
        from_kernels = ["speed", "angle"]
        of_coordinates = np.eye(system.coordinates, system.forces.shape[1])
        shaken = any(motion.direction == "z" for motion in machine.model.base_motion.values())
        axes = _AXES if machine.rotor.shaft.stretch or shaken else _AXES[:2]
        for name, probe in machine.model.probe.items():
            rows = machine.probe_motion(probe) @ free @ of_coordinates
            linear.update(zip(self._add(f"probe/{name}", axes), rows, strict=False))
        on_elements, on_ground = self._forces()
        for mounted, rows in zip(machine.elements, on_elements, strict=True):
            forces = FORCES if mounted.element.connection.inner.turns else _ON_HOUSING
            linear.update(zip(self._add(mounted.path, forces), rows, strict=False))
            from_kernels += self._add(mounted.path, mounted.law.signals)
        from_kernels += self._add("drive", drive_kernel.SIGNALS) if system.is_driven else []
        self._add("shaft", (LOSS_POWER,))
        linear.update(zip(self._add("ground", _ON_GROUND), on_ground, strict=True))
        self._first_state = len(self.signals)
        self.state_paths = list(states := state_signals(machine))
        self.signals |= states

        row = {path: index for index, path in enumerate(self.signals)}
        self._row, self._linear = row, np.array(list(linear.values()))
        self._linear_rows = [row[path] for path in linear]
        self._kernel_rows = [row[path] for path in from_kernels]
        self._loss_rows = [row[path] for path in row if path.endswith("/loss_power")]
        self._kept: slice | list[int] = slice(None)
        self._damping = free.T @ machine.damping @ free
        if machine.model.run and (wishes := machine.model.run.signals) is not None:
            self.keep_only(chosen_signals(self.signals, wishes, self.limits()))

    def rows(self, times: Array, states: Array) -> Array:
        rows = np.empty((self._first_state + len(self.state_paths), len(times)))
        for first in range(0, len(times), _IN_CACHE):
            part = slice(first, first + _IN_CACHE)
            self._fill(rows[:, part], times[part], states[part])
        return rows[self._kept]

    def _fill(self, rows: Array, times: Array, states: Array) -> None:
        inputs, signals = self.system.observe(times, states)
        n = self.system.coordinates
        rows[self._row["time"]] = times
        # A driven shaft's speed and angle end the state, but have their own rows.
        rows[self._first_state :] = states.T[: len(self.state_paths)]
        rows[self._kernel_rows] = signals
        rows[self._linear_rows] = self._linear @ inputs.T
        velocities = states[:, n : 2 * n]
        shaft_loss = np.einsum("si,si->s", velocities @ self._damping, velocities)
        rows[self._row["shaft/loss_power"]] = shaft_loss
        rows[self._row["loss_power"]] = rows[self._loss_rows].sum(axis=0)

    def limits(self) -> list[Limit]:
        """Of the probes and the elements, each with the whole path of its signal."""
        probes = self.machine.model.probe
        watched = {f"probe/{name}": tuple(probe.limits()) for name, probe in probes.items()}
        watched |= {mounted.path: mounted.law.limits for mounted in self.machine.elements}
        return [
            replace(limit, signal=f"{path}/{limit.signal}")
            for path, own in watched.items()
            for limit in own
        ]

    def contents(self, run: Run, model_text: str | None = None) -> Contents:
        """`model_text` is that of a run which is being resumed."""
        model = self.machine.model
        libraries = {"numpy": np, "scipy": scipy, "numba": numba, "h5py": h5py}
        root = {
            "format": FORMAT,
            "name": model.name.replace("\0", ""),
            "model": model_text or model.to_toml(),
            "time_before": self.system.spin.time_before,
            "solver": run.solver,
            "signals": json.dumps([path for path in self.signals if path not in self.state_paths]),
            "limits": json.dumps(list(map(asdict, self.limits()))),
            "warnings": json.dumps(self.warnings()),
            "rotorsim_version": __version__,
            "python_version": platform.python_version(),
            **{f"{name}_version": library.__version__ for name, library in libraries.items()},
        }
        time = {"interval": run.interval}
        shapes = state_shapes(self.machine)
        shapes[STATE]["shear_ratio"] = [
            main.shear_ratio for main, *_ in self.machine.rotor.elements
        ]
        return Contents(
            self.signals, {"/": root, "time": time, **(shapes if self.state_paths else {})}
        )

    def warnings(self) -> list[str]:
        return self.machine.model.warnings() + self.machine.warnings

    def keep_only(self, paths: Collection[str]) -> None:
        """Record just these signals. The state is kept whole, or not at all."""
        self.signals = {path: each for path, each in self.signals.items() if path in paths}
        self.state_paths = [path for path in self.state_paths if path in paths]
        kept = [self._row[path] for path in self.signals]
        self._kept = slice(len(kept)) if kept[-1] == len(kept) - 1 else kept  # spares a copy

    def _add(self, group: str, signals: tuple[Signal, ...]) -> list[str]:
        added = {f"{group}/{signal.name}": signal for signal in signals}
        self.signals.update(added)
        return list(added)

    def _forces(self) -> tuple[Array, Array]:
        """Those of the elements and the ground, by the inputs."""
        system, machine = self.system, self.machine
        units, reactions = np.eye(system.forces.shape[1]), Reactions(machine)
        of_laws = units[system.port_forces(0).start : system.ring_rates.start]
        of_laws = of_laws.reshape(-1, MOTIONS, len(units))
        forces = reactions.on_elements(of_laws, machine.free @ system.accelerations, system.forces)
        on_ground = reactions.on_ground(forces, units[system.ring_rates])
        direct = system.by_load_input([load.on_ground for load in machine.loads])
        on_ground[:, system.ring_rates.stop :] += direct
        paths = [mounted.path for mounted in machine.elements]
        for name in machine.model.gas_force:
            own = system.by_load_input(directions(machine.model, name, machine.loads))
            forces[paths.index(f"gas_force/{name}"), :3, system.ring_rates.stop :] += own
        return forces, on_ground


def state_signals(machine: Machine) -> dict[str, Signal]:
    """The coordinates, their rates and the elements' own states, by their paths."""
    numbers = range(1, machine.free.shape[1] + 1)
    units = (state.units for mounted in machine.elements for state in mounted.law.states)
    own = enumerate(zip(units, machine.state_names(), strict=True), start=1)
    signals = (
        *(Signal(f"q{i:03}", "m", f"coordinate {i}") for i in numbers),
        *(Signal(f"v{i:03}", "m/s", f"rate of coordinate {i}") for i in numbers),
        *(Signal(f"s{i:03}", *about) for i, about in own),
    )
    return {f"{STATE}/{signal.name}": signal for signal in signals}


def state_shapes(machine: Machine) -> dict[str, dict[str, Any]]:
    """What gives the stored coordinates their meaning, as attributes by path."""
    x, y = machine.nodal_motion() @ machine.free
    parts = {"shape_x": x[::2], "shape_y": y[::2], "slope_x": x[1::2], "slope_y": y[1::2]}
    shapes = {
        path: {name: part[:, index] for name, part in parts.items()}
        for index, path in zip(range(x.shape[1]), state_signals(machine), strict=False)
    }
    return {STATE: {"nodes": machine.rotor.nodes}, **shapes}
