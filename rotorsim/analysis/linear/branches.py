"""Following each mode from speed to speed by its shape."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from rotorsim.analysis.linear.mode import Kind, Mode
from rotorsim.analysis.linear.roots import RootFinder, Roots
from rotorsim.arrays import Array
from rotorsim.input.units import show
from rotorsim.outputs.display import Block, Displayed

_ALIKE = 0.3  # the least modal assurance between neighbours on a branch
_CLOSE = 0.01  # or the farthest that their roots lie apart, as a share of their sum


@dataclass(frozen=True, eq=False)
class Branch(Displayed):
    """One mode at each speed of a diagram. Where it is absent: None, or NaN in the arrays."""

    modes: tuple[Mode | None, ...]

    @property
    def kind(self) -> Kind:
        kinds = [mode.kind for mode in self.modes if mode]
        return max(kinds, key=kinds.count)

    @property
    def frequency(self) -> Array:
        """Damped, in Hz."""
        return np.array([mode.frequency if mode else np.nan for mode in self.modes])

    @property
    def log_decrement(self) -> Array:
        return np.array([mode.log_decrement if mode else np.nan for mode in self.modes])

    @property
    def whirl(self) -> list[str | None]:
        return [mode.whirl if mode else None for mode in self.modes]

    def to_dict(self) -> dict[str, Any]:
        values = {
            key: [getattr(mode, key) if mode else None for mode in self.modes]
            for key in ("frequency", "log_decrement", "whirl")
        }
        return {"kind": self.kind, **values}

    def _blocks(self) -> list[Block]:
        found = [mode for mode in self.modes if mode]
        ends = dict.fromkeys(show(mode.frequency, "Hz") for mode in (found[0], found[-1]))
        return [f"{self.kind} branch, {' to '.join(ends)}"]


def track(finder: RootFinder, sweep: Sequence[Roots], highest: float) -> list[dict[float, Mode]]:
    """Branches, each by speed, of the modes below `highest` in rad/s."""
    branches: list[dict[float, Mode]] = []
    before: Roots | None = None
    owners: dict[int, int] = {}
    for roots in sweep:
        count = int(np.sum(roots.values.imag < highest))
        links = _links(before, len(owners), roots, count) if before else {}
        inherited = {new: owners[old] for new, old in links.items()}
        before, owners = roots, {}
        for index, mode in enumerate(finder.modes(roots, np.arange(count))):
            if index not in inherited:
                inherited[index] = len(branches)
                branches.append({})
            owners[index] = inherited[index]
            branches[owners[index]][roots.speed] = mode
    return branches


def _links(before: Roots, olds: int, after: Roots, news: int) -> dict[int, int]:
    """For each mode that carries on, its index at the speed before."""
    assurance = (
        np.abs(after.vectors[:, :news].conj().T @ after.mass @ before.vectors[:, :olds]) ** 2
    )
    new, old = after.values[:news, None], before.values[:olds]
    distance = np.abs(new - old) / (np.abs(new) + np.abs(old))
    allowed = (assurance > _ALIKE) | (distance < _CLOSE)
    pairs = linear_sum_assignment(allowed * (1 + assurance - distance), maximize=True)
    return {int(i): int(j) for i, j in zip(*pairs, strict=True) if allowed[i, j]}
