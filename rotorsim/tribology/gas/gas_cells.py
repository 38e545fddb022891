"""How a gas film around a journal is cut up: equal cells around, Lobatto points along the axis."""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Legendre

from rotorsim.arrays import Array

# Fourth-order weights for a face, on the cells from the third behind it to the third ahead.
#: The value at the face.
MEAN = (0.0, -1 / 16, 9 / 16, 9 / 16, -1 / 16, 0.0)
#: The slope there, times the cell's width. The same weights give a cell's net outflow.
SLOPE = (0.0, 1 / 24, -9 / 8, 9 / 8, -1 / 24, 0.0)
#: The value that the shaft drags through it, when turning forward. It leans upstream, which damps
#: ripples too short for the cells.
UPSTREAM = (3 / 128, -20 / 128, 90 / 128, 60 / 128, -5 / 128, 0.0)


class Strips(NamedTuple):
    """Points from the mid-plane toward one open end, for a pressure that is zero at both ends.

    Collocation there is Galerkin's method with even polynomials. One point gives a parabola.
    """

    #: In half lengths.
    positions: Array
    #: They turn the values into the mean over the length.
    weights: Array
    #: Gives the second derivative along the axis, with lengths in radii.
    curvature: Array


def strips(count: int, length_ratio: float) -> Strips:
    degree = 2 * count + 1
    top = Legendre.basis(degree)
    positions = np.sort(top.deriv().roots().real)[count:]
    shapes = [Legendre.basis(2 * k + 2) - Legendre.basis(2 * k) for k in range(count)]
    values = np.array([shape(positions) for shape in shapes])
    bends = np.array([shape.deriv(2)(positions) for shape in shapes])
    weights = 2 / (degree * (degree + 1) * top(positions) ** 2)
    return Strips(positions, weights, np.linalg.solve(values, bends).T / length_ratio**2)


def cell_angles(cells: int) -> Array:
    """From x toward y. One cell lies at the bottom, where a shaft comes to rest."""
    return np.arange(cells) * math.tau / cells - math.pi / 2
