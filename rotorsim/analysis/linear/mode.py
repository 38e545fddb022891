"""One damped mode."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from rotorsim.arrays import Array, Complex
from rotorsim.input.units import show
from rotorsim.outputs.display import Block, Displayed

Kind = Literal["lateral", "axial", "torsional"]

_STILL = 1e-3  # of the largest orbit; a smaller one has no say in the whirl
_FLAT = 1e-6  # an orbit this thin is a line


def whirl_of(x: Complex, y: Complex, speed: float) -> NDArray[np.str_]:
    """For each row of nodes: "forward" or "backward" if all orbits agree, else "mixed"."""
    sizes = np.abs(x) ** 2 + np.abs(y) ** 2
    turn = (x * y.conj()).imag * math.copysign(1, speed)
    still = sizes < _STILL**2 * sizes.max(axis=1, keepdims=True)
    forward, backward = (((sense * turn > _FLAT * sizes) | still).all(axis=1) for sense in (1, -1))
    return np.where(forward, "forward", np.where(backward, "backward", "mixed"))


@dataclass(frozen=True, eq=False)
class Mode(Displayed):
    """Motion that goes as the real part of shape * exp(eigenvalue t)."""

    eigenvalue: complex
    kind: Kind
    #: "forward", "backward" or "mixed". What does not whirl at all is "mixed".
    whirl: str
    #: Where along z the shape is given.
    positions: Array = field(repr=False)
    unscaled: Complex = field(repr=False)

    @property
    def frequency(self) -> float:
        """Damped, in Hz."""
        return self.eigenvalue.imag / math.tau

    @property
    def log_decrement(self) -> float:
        """Negative if the mode grows. Round-off about zero is dropped."""
        decrement = -self.eigenvalue.real / self.frequency
        return decrement if abs(decrement) > 1e-8 else 0.0

    @property
    def damping_ratio(self) -> float:
        return self.log_decrement / math.hypot(math.tau, self.log_decrement)

    @property
    def shape(self) -> Complex:
        """Rows x, y and z, with the largest entry 1. For a torsional mode the last is twist."""
        return np.asarray(self.unscaled / (self.unscaled.flat[np.abs(self.unscaled).argmax()] or 1))

    @property
    def label(self) -> str:
        return self.whirl if self.kind == "lateral" else self.kind

    def to_dict(self) -> dict[str, Any]:
        keys = ("frequency", "log_decrement", "damping_ratio", "whirl", "kind")
        return {key: getattr(self, key) for key in keys}

    def _blocks(self) -> list[Block]:
        decrement = show(self.log_decrement, "1")
        return [f"{show(self.frequency, 'Hz')}, {self.label}, log decrement {decrement}"]
