"""From states to the signals of a result file."""

import json
import platform
from dataclasses import asdict, replace
from typing import Any

import h5py
import numba
import numpy as np
import scipy

from rotorsim.arrays import Array
from rotorsim.elements.port import X, Y, Z
from rotorsim.machine.system import System
from rotorsim.model.operation import Run
from rotorsim.outputs.signals import FORCES, LOSS_POWER, Signal
from rotorsim.storage.reader import FORMAT, STATE
from rotorsim.storage.writer import Contents
from rotorsim.version import __version__

_ROOT = (
    Signal("time", "s", "time"),
    Signal("speed", "rad/s", "shaft speed"),
    Signal("angle", "rad", "shaft angle"),
    replace(LOSS_POWER, long_name="power lost, all sources"),
)
_AXES = (Signal("x", "m", "displacement, x"), Signal("y", "m", "displacement, y"))
_IN_CACHE = 500  # samples whose arrays stay in the CPU's cache


class Recorder:
    """`rows` gives a row for each of `signals`, in their order."""

    def __init__(self, system: System, run: Run) -> None:
        self.system, self.run, self.machine = system, run, system.machine
        machine, free = self.machine, self.machine.free
        self.signals = {signal.name: signal for signal in _ROOT}
        # Probes and bearing forces are linear in the inputs: one matrix gives them all.
        linear: dict[str, Array] = {}
        from_kernels = ["speed", "angle"]
        of_coordinates = np.eye(system.coordinates, system.forces.shape[1])
        for name, probe in machine.model.probe.items():
            rows = machine.motion(probe.body, probe.at)[[X, Y]] @ free @ of_coordinates
            linear.update(zip(self._add(f"probe/{name}", _AXES), rows, strict=True))
        for index, mounted in enumerate(machine.elements):
            if mounted.element.connection.inner.turns:
                linear.update(zip(self._add(mounted.path, FORCES), self._force(index), strict=True))
            from_kernels += self._add(mounted.path, mounted.law.signals)
        self._add("shaft", (LOSS_POWER,))
        self.state_paths = self._add(STATE, self._state_signals())

        row = {path: index for index, path in enumerate(self.signals)}
        self._row, self._linear = row, np.array(list(linear.values()))
        self._linear_rows = [row[path] for path in linear]
        self._kernel_rows = [row[path] for path in from_kernels]
        self._loss_rows = [row[path] for path in row if path.endswith("/loss_power")]
        self._damping = free.T @ machine.damping @ free

    def rows(self, times: Array, states: Array) -> Array:
        rows = np.empty((len(self.signals), len(times)))
        for first in range(0, len(times), _IN_CACHE):
            part = slice(first, first + _IN_CACHE)
            self._fill(rows[:, part], times[part], states[part])
        return rows

    def _fill(self, rows: Array, times: Array, states: Array) -> None:
        inputs, signals = self.system.observe(times, states)
        n = self.system.coordinates
        rows[self._row["time"]] = times
        rows[-states.shape[1] :] = states.T
        rows[self._kernel_rows] = signals
        rows[self._linear_rows] = (inputs @ self._linear.T).T
        velocities = states[:, n : 2 * n]
        shaft_loss = np.einsum("si,si->s", velocities @ self._damping, velocities)
        rows[self._row["shaft/loss_power"]] = shaft_loss
        rows[self._row["loss_power"]] = rows[self._loss_rows].sum(axis=0)

    def contents(self, model_text: str | None = None) -> Contents:
        """`model_text` is that of a run which is being resumed."""
        model = self.machine.model
        watched = {f"probe/{name}": tuple(probe.limits()) for name, probe in model.probe.items()}
        watched |= {mounted.path: mounted.law.limits for mounted in self.machine.elements}
        limits = [
            asdict(replace(limit, signal=f"{path}/{limit.signal}"))
            for path, own in watched.items()
            for limit in own
        ]
        libraries = {"numpy": np, "scipy": scipy, "numba": numba, "h5py": h5py}
        root = {
            "format": FORMAT,
            "name": model.name.replace("\0", ""),
            "model": model_text or model.to_toml(),
            "solver": self.run.solver,
            "signals": json.dumps(list(self.signals)[: -len(self.state_paths)]),
            "limits": json.dumps(limits),
            "warnings": json.dumps(model.warnings() + self.machine.warnings),
            "rotorsim_version": __version__,
            "python_version": platform.python_version(),
            **{f"{name}_version": library.__version__ for name, library in libraries.items()},
        }
        time = {"interval": self.run.interval}
        shapes = self.shapes()
        shapes[STATE]["shear_ratio"] = [
            main.shear_ratio for main, *_ in self.machine.rotor.elements
        ]
        return Contents(self.signals, {"/": root, "time": time, **shapes})

    def shapes(self) -> dict[str, dict[str, Any]]:
        """What gives the stored coordinates their meaning, as attributes by path."""
        x, y = self.machine.nodal_motion() @ self.machine.free
        parts = {"shape_x": x[::2], "shape_y": y[::2], "slope_x": x[1::2], "slope_y": y[1::2]}
        shapes = {
            path: {name: part[:, index] for name, part in parts.items()}
            for index, path in enumerate(self.state_paths[: self.system.coordinates])
        }
        return {STATE: {"nodes": self.machine.rotor.nodes}, **shapes}

    def _add(self, group: str, signals: tuple[Signal, ...]) -> list[str]:
        added = {f"{group}/{signal.name}": signal for signal in signals}
        self.signals.update(added)
        return list(added)

    def _state_signals(self) -> tuple[Signal, ...]:
        numbers = range(1, self.system.coordinates + 1)
        own = [
            (mounted.path, state)
            for mounted in self.machine.elements
            for state in mounted.law.states
        ]
        return (
            *(Signal(f"q{i:03}", "m", f"coordinate {i}") for i in numbers),
            *(Signal(f"v{i:03}", "m/s", f"rate of coordinate {i}") for i in numbers),
            *(
                Signal(f"s{i:03}", state.units, f"{state.name} of {path}")
                for i, (path, state) in enumerate(own, start=1)
            ),
        )

    def _force(self, index: int) -> Array:
        """A bearing's force on the shaft by the inputs: its law, its added mass, its reactions."""
        system, machine = self.system, self.machine
        accelerations = machine.free @ system.accelerations
        force = np.eye(system.forces.shape[1])[system.port_forces(index)]
        force = force - machine.elements[index].law.mass @ machine.ports[index] @ accelerations
        unbalanced = machine.mass @ accelerations - system.forces
        return np.asarray(force + machine.reactions(index) @ unbalanced)[: Z + 1]
