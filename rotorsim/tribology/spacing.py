"""Cell faces for a film's grid. Apart from the solver, so that reading a model stays quick."""

import numpy as np

from rotorsim.arrays import Array


def crowded(start: float, end: float, cells: int) -> Array:
    """Finer toward both ends, like a cosine."""
    return start + (end - start) * (1 - np.cos(np.linspace(0, np.pi, cells + 1))) / 2
