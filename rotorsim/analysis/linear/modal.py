"""The damped modes at one speed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from rotorsim.analysis.linear.mode import Mode
from rotorsim.analysis.linear.orbit_report import orbit_blocks
from rotorsim.analysis.linear.printing import rpm
from rotorsim.analysis.linear.roots import SLOWEST, Roots
from rotorsim.analysis.linear.scope import Speed, covering, read_speed, refined, require_count
from rotorsim.analysis.linear.system import USUAL_ECCENTRICITY
from rotorsim.input.units import show
from rotorsim.model.model import Model
from rotorsim.outputs.display import Block, Displayed, Table, Title, Warnings

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_USUAL_COUNT, _MOST_MODES = 12, 100


@dataclass(frozen=True, eq=False)
class Modes(Displayed, Sequence[Mode]):
    """Reads like a list of modes, by rising frequency."""

    model: Model
    speed: float
    modes: tuple[Mode, ...]
    stable: bool
    #: Of the orbit about which dampers are linearised, or "orbit". None without dampers.
    eccentricity: float | str | None
    warnings: tuple[str, ...]
    #: With "orbit": that of each damper and semi-floating ring, by its path.
    eccentricities: Mapping[str, float] = field(default_factory=dict)

    def __getitem__(self, index: Any) -> Any:
        return self.modes[index]

    def __len__(self) -> int:
        return len(self.modes)

    def to_dict(self) -> dict[str, Any]:
        return {
            "speed": self.speed,
            "modes": [mode.to_dict() for mode in self],
            "stable": self.stable,
            "eccentricity": self.eccentricity,
            "eccentricities": dict(self.eccentricities),
            "warnings": list(self.warnings),
        }

    def plot(self, *, ax: "Axes | None" = None, count: int = 8) -> "Axes":
        """The shapes of the `count` lowest modes."""
        from rotorsim.plot.shapes_of_modes import mode_shapes

        return mode_shapes(self, ax=ax, count=count)

    def _blocks(self) -> list[Block]:
        rows = [
            (
                number,
                show(mode.frequency, "Hz"),
                show(mode.log_decrement, "1"),
                mode.kind,
                mode.whirl if mode.kind == "lateral" else "",
            )
            for number, mode in enumerate(self, start=1)
        ]
        table = Table(("mode", "frequency", "log decrement", "kind", "whirl"), rows)
        orbits = {path: np.array([size]) for path, size in self.eccentricities.items()}
        return [
            Title(f"Modes at {rpm(self.speed)}"),
            *orbit_blocks(self.eccentricity, np.array([self.speed]), orbits),
            "",
            table if self else "No mode oscillates.",
            Warnings(self.warnings),
        ]


def modes(
    model: Model,
    speed: Speed,
    *,
    count: int | None = None,
    eccentricity: float | str = USUAL_ECCENTRICITY,
) -> Modes:
    """Find the damped modes about the static equilibrium at one speed.

    Parameters
    ----------
    model
        A rotor that nothing holds gives its free-free modes.
    speed
        With its unit, as in "60000 rpm".
    count
        How many lateral modes to list. A quarter as many axial and torsional ones come with them.
        By default that is 12, and all others below twice the speed.
    eccentricity
        Of the synchronous circular orbit about which dampers are linearised. With "orbit", each
        takes the one that the unbalance gives it at each speed: see the result's `eccentricities`.

    Returns
    -------
    Modes
        A list of modes by rising frequency, which also says whether the machine is `stable`.

    Examples
    --------
    >>> import rotorsim as rs
    >>> found = rs.modes(rs.load("stodola"), "3000 rpm")
    >>> found[0].whirl, found.stable
    ('backward', True)
    """
    spin = read_speed(speed)
    below, lateral = (2 * abs(spin), _USUAL_COUNT) if count is None else (0.0, count)
    require_count("count", lateral, 1, _MOST_MODES)
    others = math.ceil(lateral / 4)
    finder = covering(refined(model, 2 * lateral), [spin], lateral, below, eccentricity, others)
    roots = finder.at(spin)
    found = [*finder.modes(roots, np.arange(roots.values.size)), *finder.torsional_modes()]
    listed = [
        mode
        for kind, least in (("lateral", lateral), ("axial", others), ("torsional", others))
        for rank, mode in enumerate(each for each in found if each.kind == kind)
        if rank < least or mode.eigenvalue.imag < below
    ]
    # Rounding keeps a repeated root's backward mode ahead of its forward one.
    listed.sort(key=lambda mode: float(f"{mode.frequency:.9g}"))
    highest = max((m.eigenvalue.imag for m in listed if m.kind == "lateral"), default=0.0)
    warnings = (*finder.system.warnings(highest, others), *instability(roots))
    system = finder.system
    orbits = {path: float(own[0]) for path, own in system.eccentricities(np.array([spin])).items()}
    return Modes(
        model, spin, tuple(listed), roots.growth <= 0, system.eccentricity, warnings, orbits
    )


def instability(roots: Roots) -> list[str]:
    """A warning, if small motions grow."""
    if roots.growth <= 0:
        return []
    swing = abs(roots.least_stable.imag)
    how = f"a mode at {show(swing / math.tau, 'Hz')} grows" if swing > SLOWEST else "it drifts away"
    return [f"the rotor is unstable at {rpm(roots.speed)}: {how}"]
