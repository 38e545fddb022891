"""Gaussian elimination for a kernel's few unknowns. The matrix must need no pivoting."""

from typing import Any

from rotorsim.compiled.jit import inline


@inline
def factor(matrix: Any, size: int) -> None:
    """Overwrite the leading block with its LU factors. The diagonal holds its reciprocals."""
    for pivot in range(size):
        matrix[pivot, pivot] = 1 / matrix[pivot, pivot]
        for row in range(pivot + 1, size):
            share = matrix[row, pivot] = matrix[row, pivot] * matrix[pivot, pivot]
            for column in range(pivot + 1, size):
                matrix[row, column] -= share * matrix[pivot, column]


@inline
def substitute(factors: Any, size: int, values: Any) -> None:
    """Turn the right-hand side in `values` into the solution."""
    for row in range(size):
        for column in range(row):
            values[row] -= factors[row, column] * values[column]
    for row in range(size - 1, -1, -1):
        for column in range(row + 1, size):
            values[row] -= factors[row, column] * values[column]
        values[row] *= factors[row, row]
