"""Steady temperatures at one speed, or against speed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from rotorsim.analysis.linear.printing import rpm
from rotorsim.analysis.linear.scope import LEAST_FREQUENCY, Speed, read_speed, read_speeds
from rotorsim.arrays import Array
from rotorsim.elements.protocols import COULD_STICK
from rotorsim.errors import SolverError
from rotorsim.input.units import show
from rotorsim.machine.assembly import Machine
from rotorsim.machine.heat_balance import Balanced, HeatBalance
from rotorsim.machine.loads import load_warnings
from rotorsim.model import heat_checks
from rotorsim.model.heat_layout import TURBINE
from rotorsim.model.model import Model, require_a_model
from rotorsim.model.warnings import input_warnings
from rotorsim.outputs.display import Block, Displayed, Table, Title, Warnings
from rotorsim.thermal.cooled_parts import without_bore_nodes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_STATIC = "Loads are those of the static equilibrium: what vibration loses is left out."


@dataclass(frozen=True)
class Heat(Displayed):
    """The balance at one speed, in SI units. Parts go by their paths, such as "bearing/front"."""

    speed: float
    loss_power: float
    #: Net: all that oil, coolant and air take, less the `heat_input`. It balances `loss_power`.
    heat_removed: float
    #: What the turbine and the model's other given sources put in.
    heat_input: float
    #: What "oil", "ambient" and each channel take. The oil's is its cooler's duty.
    heat_to: Mapping[str, float]
    temperatures: Mapping[str, float]
    #: For each bearing: its forces and signals, and for a preloaded one its `axial_load`.
    parts: Mapping[str, Mapping[str, float]]
    #: The further loss that one watt of loss causes. At 1 the machine runs away.
    #: In a sweep, a gain under 0.5 may be that of a speed up to a quarter away.
    loop_gain: float
    #: The network as it was solved: two nodes, and the conductance between them.
    links: tuple[tuple[str, str, float], ...] = field(repr=False)
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        links = [{"between": [a, b], "conductance": value} for a, b, value in self.links]
        return {**vars(self), "links": links}

    def plot(self) -> "Figure":
        from rotorsim.plot.heat_figures import temperatures

        return temperatures(self)

    def _blocks(self) -> list[Block]:
        flows = [
            (f"lost in {p}", r["loss_power"]) for p, r in self.parts.items() if "loss_power" in r
        ]
        flows += [("put in from outside", self.heat_input)] if self.heat_input else []
        flows += [(f"taken by {name}", heat) for name, heat in self.heat_to.items()]
        loads = [
            (p, show(r["axial_load"], "N")) for p, r in self.parts.items() if "axial_load" in r
        ]
        shown = without_bore_nodes(self.temperatures)
        return [
            Title(
                f"At {rpm(self.speed)}: {show(self.loss_power, 'W')} lost, "
                f"{show(self.heat_removed, 'W')} removed net, loop gain {self.loop_gain:.2f}"
            ),
            _STATIC,
            "",
            Table(("heat", "power"), [(name, show(heat, "W")) for name, heat in flows]),
            "",
            Table(("node", "degC"), [(n, _celsius(t)) for n, t in shown.items()]),
            "",
            *([Table(("preloaded bearing", "axial load"), loads)] if loads else ()),
            Warnings(self.warnings),
        ]


@dataclass(frozen=True)
class HeatSweep(Displayed):
    """Balances at rising speeds. Arrays follow `speeds`, which hold only those that have one."""

    points: tuple[Heat, ...]
    #: Why each of the other speeds has no balance.
    failures: Mapping[float, str]
    warnings: tuple[str, ...] = ()

    @property
    def speeds(self) -> Array:
        return np.array([point.speed for point in self.points])

    @property
    def loss_power(self) -> Array:
        return np.array([point.loss_power for point in self.points])

    @property
    def heat_removed(self) -> Array:
        return np.array([point.heat_removed for point in self.points])

    @property
    def temperatures(self) -> dict[str, Array]:
        return _columns([point.temperatures for point in self.points])

    @property
    def parts(self) -> dict[str, dict[str, Array]]:
        return {p: _columns([each.parts[p] for each in self.points]) for p in self.points[0].parts}

    def to_dict(self) -> dict[str, Any]:
        return {
            "points": [point.to_dict() for point in self.points],
            "failures": [{"speed": speed, "cause": why} for speed, why in self.failures.items()],
            "warnings": self.warnings,
        }

    def plot(self) -> "Figure":
        from rotorsim.plot.heat_figures import heat

        return heat(self)

    def _blocks(self) -> list[Block]:
        rows = []
        for point in self.points:
            own = {n: t for n, t in point.temperatures.items() if n.endswith("film")}
            node = max(own or point.temperatures, key=point.temperatures.__getitem__)
            loads = [part["axial_load"] for part in point.parts.values() if "axial_load" in part]
            load, loss = show(max(loads), "N") if loads else "", show(point.loss_power, "W")
            rows.append((rpm(point.speed), loss, load, _celsius(point.temperatures[node]), node))
        heads = ("speed", "loss", "highest axial load", "degC", "hottest film")
        return [_STATIC, "", Table(heads, rows), Warnings(self.warnings)]


@overload
def heat(model: Model, speeds: Speed) -> Heat: ...  # type: ignore[overload-overlap]
@overload
def heat(
    model: Model, speeds: Sequence[Speed | None] | Array | None = None, *, points: int = 50
) -> HeatSweep: ...
def heat(model: Model, speeds: Any = None, *, points: int = 50) -> Heat | HeatSweep:
    """Find the steady temperatures, together with loss, viscosity, clearance and preload.

    Loads are those of the static equilibrium, so what vibration loses is left out. Runaway and
    seizure raise `SolverError`. A sweep lists such speeds in `failures` instead, unless no speed is
    left.

    Parameters
    ----------
    model : Model
        It needs a `[thermal]` table.
    speeds : str or sequence of str, optional
        One speed, such as "6000 rpm", a pair for a range, or a longer list. The default is the
        range of the model's run.
    points : int
        The number of speeds in a range.

    Returns
    -------
    Heat or HeatSweep
        One speed gives a `Heat`, which has `temperatures` by node in K, `loss_power`, `heat_to`,
        `heat_removed`, `loop_gain`, the readings of its `parts`, and `warnings`. Several give a
        `HeatSweep`, which has these as `points`, and `speeds`, `temperatures`, `loss_power`,
        `heat_removed` and `parts` as arrays. Both print themselves, and have `plot()` and
        `to_dict()`.

    Examples
    --------
    >>> point = rs.heat(rs.load("test_rig"), "6000 rpm")
    >>> film = point.temperatures["bearing/left_inner/film"]
    >>> round(point.heat_removed / point.loss_power, 3)
    1.0
    """
    require_a_model(model, "heat")
    model.require("shaft", "thermal", to="find its temperatures")
    single = speeds is not None and not isinstance(speeds, list | tuple) and not np.ndim(speeds)
    speeds = [read_speed(speeds)] if single else read_speeds(model, speeds, points, 0.1).tolist()
    machine = Machine(model, LEAST_FREQUENCY)
    of_the_model = (
        *input_warnings(model),
        *heat_checks.warnings(model),
        *load_warnings(machine.loads, machine.spin),
    )
    balance, found, failures = HeatBalance(machine), [], {}
    for each in sorted(speeds, key=abs):
        try:
            found.append(_report(machine, balance, balance.at(each)))
        except SolverError as error:
            failures[each] = str(error)
    if not found:
        raise SolverError(next(iter(failures.values())))
    if single:
        return replace(found[0], warnings=(*found[0].warnings, *of_the_model))
    lost = [
        f"{len(failures)} of {len(speeds)} speeds have no balance; {w}" for w in failures.values()
    ]
    ends = dict.fromkeys(
        f"at {rpm(end.speed)}, {warning}"
        for end in (found[0], found[-1])
        for warning in end.warnings
    )
    found.sort(key=lambda point: point.speed)
    return HeatSweep(tuple(found), failures, (*lost[:1], *ends, *of_the_model))


def _report(machine: Machine, balance: HeatBalance, state: Balanced) -> Heat:
    heat_to = state.network.outflows(state.temperatures)
    for boundary, watts in state.direct.items():
        heat_to[boundary] += watts
    heat_input = sum(balance.layout.thermal.heat_input.values()) - heat_to.pop(TURBINE, 0.0)
    temperatures, parts = state.temperatures | state.own_films, {}
    for path, readings in state.readings.items():
        part = state.warm[path][0]
        if readings and not part.is_linear:
            load = {"axial_load": abs(readings["force_z"])} if part.grip().push else {}
            parts[path] = readings | load
    for node, exchange in balance.exchanges(state).items():
        temperatures[f"{node}/outlet"] = exchange.outlet_temperature
    return Heat(
        state.speed,
        float(state.losses.sum()),
        sum(heat_to.values()) - heat_input,
        heat_input,
        heat_to,
        dict(sorted(temperatures.items())),
        parts,
        balance.loop_gain(state.speed),
        tuple((*pair, conductance) for pair, conductance in state.network.links.items()),
        (*_warnings(machine, state), *balance.warnings(state)),
    )


def _warnings(machine: Machine, state: Balanced) -> Iterator[str]:
    """Of each warm bearing: its law's range, and its limits."""
    for mounted in machine.elements:
        (part, setting), readings = state.warm[mounted.path], state.readings[mounted.path]
        if not readings:
            continue
        for note in part.notes(replace(setting, top_speed=abs(state.speed))):
            yield f"{mounted.path}: {note}"
        if state.speed and mounted.path in state.sticking:
            yield f"{mounted.path}: {COULD_STICK}"
        units = {signal.name: signal.units for signal in mounted.law.signals}
        for limit in mounted.law.limits:
            if limit.signal in readings and limit.excess(value := readings[limit.signal]) > 0:
                yield f"{mounted.path}: {limit.warning(value, units.get(limit.signal, 'N'))}"


def _columns(rows: Sequence[Mapping[str, float]]) -> dict[str, Array]:
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def _celsius(temperature: float) -> str:
    return f"{temperature - 273.15:.1f}"
