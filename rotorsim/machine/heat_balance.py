"""Steady temperatures, solved together with loss, viscosity, clearance and preload.

The unknowns are the losses. They give temperatures, those give warm laws, and the laws at their
static equilibrium give losses again. The search follows the machine as it warms up, in small
steps, so it stops at the first balance that a real machine would keep.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rotorsim.arrays import Array
from rotorsim.elements.element import Element, Setting
from rotorsim.elements.heat import FILM, HeatPaths, SeizureError
from rotorsim.errors import SolverError
from rotorsim.input.units import show
from rotorsim.machine.assembly import Machine
from rotorsim.machine.equilibrium import Statics
from rotorsim.machine.tangent import RestingElement
from rotorsim.model.heat_checks import hot_films
from rotorsim.model.heat_layout import HeatLayout
from rotorsim.properties.lubricant import COLDEST
from rotorsim.thermal.channel import Exchange
from rotorsim.thermal.cooled_parts import cooled_temperatures
from rotorsim.thermal.network import Network

_TOLERANCE, _LEAST_LOSS = 1e-4, 1e-3  # a share of the whole loss; W
_STRIDE, _PROBE = 40.0, 0.02  # K: the longest step, and that of a difference
_ITERATIONS, _HALVINGS = 100, 6
# The gains are measured anew when they near instability, or no longer predict the losses.
_SAFE_GAIN, _SLOW = 0.5, 0.2
_KEPT, _LEAST_FLOW = 0.25, 1e-13  # of the last flow in each step; m^3/s
_NEAR_RUNAWAY = 0.7  # of loop gain
_NEAR = 0.25  # of the speed; a balance this close, or one on each side, gives a first guess

_CURES = "Cool it, feed it more or thinner oil, or give it more clearance or less preload"


@dataclass(frozen=True)
class Balanced:
    """The machine at one speed. Elements go by their paths, and nodes by their names."""

    speed: float
    network: Network
    temperatures: dict[str, float]
    warm: dict[str, tuple[Element, Setting]]
    #: Each element's forces and signals at the equilibrium.
    readings: dict[str, dict[str, float]]
    #: What each source loses at these temperatures.
    losses: Array
    #: Heat that goes straight into a boundary, as from pads that balance their own film.
    direct: dict[str, float]
    #: The elements in which a ring could be stuck.
    sticking: list[str]

    @property
    def own_films(self) -> dict[str, float]:
        """The temperatures of films that keep their own balance, named like nodes."""
        known = ((path, own.get("film_temperature")) for path, own in self.readings.items())
        return {f"{path}/{FILM}": temperature for path, temperature in known if temperature}


class _Known(NamedTuple):
    state: Balanced
    #: d loss / d heat put in, from source to source, and the speed at which it was last measured.
    gains: Array
    measured_at: float


class HeatBalance:
    """Remembers each speed, and starts from the nearest. One object serves one thread."""

    def __init__(self, machine: Machine) -> None:
        self.layout = layout = HeatLayout(machine.model)
        self._resting = {
            mounted.path: RestingElement(mounted, None) for mounted in machine.elements
        }
        self._statics = Statics(machine, list(self._resting.values()))
        self._sources = [
            (path, name)
            for path, own in layout.heat_paths(0.0).items()
            for name in own.sources
            if any(signal.name == name for signal in self._resting[path].mounted.law.signals)
        ]
        self._channels = layout.cooled.values()
        self._known: dict[float, _Known] = {}

    def at(self, speed: float) -> Balanced:
        """Raises `SolverError` for runaway, seizure, or a search that does not end."""
        if speed not in self._known:
            paths = self.layout.heat_paths(speed)
            self._speed, self._network = speed, self.layout.network(speed, paths)
            self._shares = [
                {self.layout.node(path, node): s for node, s in paths[path].sources[name].items()}
                for path, name in self._sources
            ]
            self._known[speed] = self._with_own_flows(
                self._from_a_neighbour() or self._from_cold(), paths
            )
        return self._known[speed].state

    def loop_gain(self, speed: float) -> float:
        """The further loss that a watt of loss causes, in the worst pattern. At 1 it runs away."""
        return _largest(self._known[speed].gains)

    def exchanges(self, state: Balanced) -> dict[str, Exchange]:
        """What each channel does, by its node."""
        return {
            inlet: cooled.exchange(state.network, state.temperatures, state.speed)
            for inlet, cooled in self.layout.cooled.items()
        }

    def warnings(self, state: Balanced) -> Iterator[str]:
        """What every use of a balance must pass on: hot films, its channels' own, runaway."""
        yield from hot_films(state.warm, state.temperatures | state.own_films)
        for node, exchange in self.exchanges(state).items():
            yield from (f"{node}: {warning}" for warning in exchange.warnings)
        if (gain := self.loop_gain(state.speed)) > _NEAR_RUNAWAY:
            yield f"the machine is near thermal runaway: its loop gain is {gain:.2f}"

    def _with_own_flows(self, known: _Known, paths: dict[str, HeatPaths]) -> _Known:
        """Balance again until each film is cooled by the flow that its law gives.

        A warmer film passes more oil, which cools it, so each step goes only part of the way.
        """
        fed = [path for path, own in paths.items() if own.flow_signals]
        for step in range(_ITERATIONS):
            settled = True
            for path in fed:
                own, flows = paths[path], {}
                for node, name in own.flow_signals.items():
                    used, found = own.flows[node], known.state.readings[path][name]
                    settled &= abs(found - used) <= 2 * _TOLERANCE * found + _LEAST_FLOW
                    flows[node] = found + (used - found) * _KEPT * (step > 0)
                paths[path] = replace(own, flows=flows)
            if settled:
                return known
            self._network = self.layout.network(self._speed, paths)
            try:
                known = self._search(known.state.losses, known)
            except SolverError:
                known = self._from_cold()
        raise SolverError(f"the films' oil flows do not settle at {show(self._speed, 'rad/s')}")

    def _from_a_neighbour(self) -> _Known | None:
        """Only a calm balance is carried on, so the answer does not depend on what came before."""
        speeds = sorted(self._known, key=lambda known: abs(known - self._speed))[:3]
        between = bool(speeds) and min(self._known) < self._speed < max(self._known)
        if not (between or (speeds and abs(speeds[0] - self._speed) <= _NEAR * abs(self._speed))):
            return None
        nearest = self._known[speeds[0]]
        if _largest(nearest.gains) > _SAFE_GAIN:
            return None
        guess = sum(
            self._known[one].state.losses
            * np.prod([(self._speed - other) / (one - other) for other in speeds if other != one])
            for one in speeds
        )
        heat = np.clip(guess, nearest.state.losses / 2, nearest.state.losses * 2)
        try:
            return self._search(heat, nearest)
        except SolverError:
            return None

    def _from_cold(self) -> _Known:
        where = f"at {show(self._speed, 'rad/s')}"
        idle = np.zeros(len(self._sources))
        try:
            self._require_bearable(
                cooled_temperatures(self._network, self._heat_by_node(idle), self._channels)
            )
        except _RunawayError as error:
            raise SolverError(f"even without loss, {error}; check the heat put in") from None
        try:
            return self._search(idle, None)
        except SeizureError as error:
            raise SolverError(f"seizure {where}: {error}. {_CURES}") from None
        except _RunawayError as error:
            raise SolverError(f"thermal runaway {where}: {error}. {_CURES}") from None

    def _search(self, heat: Array, start: _Known | None) -> _Known:
        state, before, unit = self._evaluate(heat, self._network), np.inf, np.eye(len(heat))
        gains, measured_at = start[1:] if start else (unit, math.inf)
        for _ in range(_ITERATIONS):
            surplus = state.losses - heat
            error = float(np.abs(surplus).sum() / max(state.losses.sum(), _LEAST_LOSS))
            # Stability is judged only by gains from a balance, at this speed or one near it.
            if error <= _TOLERANCE:
                stale = abs(measured_at - self._speed) > _NEAR * abs(self._speed)
            else:
                stale = error > _SLOW * before
            if stale or _largest(gains) > _SAFE_GAIN:
                gains = self._gains(heat, state)
                measured_at = self._speed if error <= _TOLERANCE else math.inf
            gain = _largest(gains)
            if error <= _TOLERANCE * min(1.0, abs(1 - gain)):
                if gain >= 1:
                    raise _RunawayError("its balance is unstable: more heat causes yet more loss")
                return _Known(state, gains, measured_at)
            # Newton's step, or where that would lead back to an unstable balance, a step in time.
            step = np.linalg.solve((1.0 if gain < 1 else gain + 0.1) * unit - gains, surplus)
            step *= min(1.0, _STRIDE / max(self._change(heat + step, state), 1e-9))
            (heat, state), before = (
                self._advance(heat, np.asarray(step, float), state.network),
                error,
            )
        raise SolverError(
            f"the heat balance does not converge at {show(self._speed, 'rad/s')}; the loss may "
            "jump with temperature there. Try a speed nearby"
        )

    def _advance(self, heat: Array, step: Array, network: Network) -> tuple[Array, Balanced]:
        """A step is shortened before it is blamed for a seizure or a runaway."""
        for halving in range(_HALVINGS):
            trial = np.maximum(heat + step / 2**halving, 0.0)
            try:
                return trial, self._evaluate(trial, network)
            except SolverError as error:
                failure = error
        raise failure

    def _gains(self, heat: Array, state: Balanced) -> Array:
        gains = np.zeros((len(heat), len(heat)))
        for column, watt in enumerate(np.eye(len(heat))):
            if (rise := self._change(heat + watt, state)) > 1e-9:
                nudged = self._evaluate(heat + watt * _PROBE / rise, state.network, cooled=False)
                gains[:, column] = (nudged.losses - state.losses) * rise / _PROBE
        return gains

    def _change(self, heat: Array, state: Balanced) -> float:
        """The most that any temperature differs from the state's under this heat."""
        changed = state.network.temperatures(self._heat_by_node(heat))
        return max(abs(changed[node] - state.temperatures[node]) for node in changed)

    def _heat_by_node(self, heat: Array) -> dict[str, float]:
        by_node = dict(self.layout.thermal.heat_input)
        for watts, shares in zip(heat.tolist(), self._shares, strict=True):
            for node, share in shares.items():
                by_node[node] = by_node.get(node, 0.0) + share * watts
        return by_node

    def _evaluate(self, heat: Array, last: Network, cooled: bool = True) -> Balanced:
        """Unless `cooled`, the channels keep the conductances that they last had."""
        by_node, network = self._heat_by_node(heat), last.copy()
        temperatures = cooled_temperatures(network, by_node, self._channels if cooled else ())
        self._require_bearable(temperatures)
        warm = self.layout.warmed(self._speed, temperatures)
        for path, (element, setting) in warm.items():
            if not (element.is_linear or self._resting[path].whirls):
                self._resting[path].become(element, setting)
        positions = self._statics.positions(self._speed)
        readings = {
            path: resting.readings(self._speed, position)
            for (path, resting), position in zip(self._resting.items(), positions, strict=True)
        }
        losses = np.array([readings[path].get(name, 0.0) for path, name in self._sources])
        if not np.isfinite(losses).all():
            raise SolverError(f"a part's loss is not finite at {show(self._speed, 'rad/s')}")
        direct = {n: w for n, w in self._heat_by_node(losses).items() if n in network.boundaries}
        found = warm, readings, losses, direct, self._statics.sticking(self._speed)
        return Balanced(self._speed, network, temperatures, *found)

    def _require_bearable(self, temperatures: dict[str, float]) -> None:
        limit = self.layout.thermal.temperature_limit
        for node, temperature in temperatures.items():
            if not self.layout.owner(node):
                continue
            if temperature > limit:
                raise _RunawayError(f"{node} finds no balance below {show(limit, 'K')}")
            if temperature < COLDEST:
                raise SolverError(f"{node} falls below -60 degC; check the temperatures given")


class _RunawayError(SolverError):
    pass


def _largest(gains: Array) -> float:
    return float(np.linalg.eigvals(gains).real.max()) if gains.size else 0.0
