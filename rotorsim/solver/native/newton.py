"""The inverse of a step's Newton matrix, 1 - (Jacobian - A) @ by_newest, of the residuals' size.

The damping of a whirling film turns with the whirl, so the matrix is out of date within a few
steps. Broyden's updates let it follow for a fraction of what a new one costs.
"""

from typing import Any

from rotorsim.compiled.blocks import matrix, vector
from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import NARROW, store, total
from rotorsim.compiled.lanes import load_narrow as load
from rotorsim.compiled.lanes import repeat_narrow as repeat
from rotorsim.compiled.memory import Record
from rotorsim.machine.kernels import write_jacobian
from rotorsim.solver.native.products import add_row, invert, multiply_rows
from rotorsim.solver.native.propagators import by_newest

# The contraction that is expected of a new matrix, and what each step adds to that.
_FRESH, AGEING = 0.03, 0.1
_LEAST_PROGRESS = 0.1  # an iteration that gained less would stretch the matrix without bound


@inline
def evaluate_jacobian(work: Record, system: Record, time: float, state: Any) -> None:
    write_jacobian(system, time, state, matrix(work.jacobian))
    work.jacobians += 1


@subroutine
def renew(work: Record, system: Record, time: float) -> None:
    """From the Jacobian at the predicted state."""
    evaluate_jacobian(work, system, time, vector(work.predicted))
    jacobian, low, surplus = matrix(work.jacobian), matrix(work.reference_low), matrix(work.surplus)
    for j in range(work.size):
        row, reference, more = jacobian[j, work.coordinates :], low[j], surplus[j]
        for i in range(work.residuals):
            more[i] = row[i] - reference[i]
    work.newton, work.outdated, work.contraction = True, False, min(work.contraction, _FRESH)
    fit_to_level(work)


@subroutine
def fit_to_level(work: Record) -> None:
    """A singular matrix fails the step."""
    inverse = matrix(work.inverse)
    multiply_rows(matrix(work.surplus), by_newest(work, work.level), inverse)
    for at in range(0, inverse.size, NARROW):
        store(inverse, at, -load(inverse, at))
    for j in range(work.residuals):
        inverse[j, j] += 1
    invert(inverse, vector(work.absolute)[work.coordinates :], vector(work.pivots))
    work.level_of_inverse = work.level


@subroutine
def learn(work: Record, has_earlier: bool) -> None:
    """Mend the inverse and `update`, so that the earlier update would have left no need of it."""
    m, inverse, newest = work.residuals, matrix(work.inverse), by_newest(work, work.level)
    update, earlier = vector(work.update), vector(work.earlier)
    whole = left = 0.0
    for i in range(m if has_earlier else 0):
        at = work.coordinates + i
        weighted = earlier[i] * (vector(work.weights)[at] * newest[i, at]) ** 2
        whole, left = whole + weighted * earlier[i], left + weighted * update[i]
        earlier[i] = weighted
    if whole - left > _LEAST_PROGRESS * whole:
        share = 1 / (whole - left)
        for j in range(m):
            along = repeat(0.0)
            for i in range(0, m, NARROW):
                along += load(inverse[j], i) * load(earlier, i)
            add_row(inverse[j], share * total(along), update, m)
        add_row(update, share * left, update, m)
    for i in range(0, m, NARROW):
        store(earlier, i, load(update, i))
