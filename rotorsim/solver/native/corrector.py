"""Solving one step for its newest residual.

While A is close to the Jacobian, plain substitution is a Newton iteration already, and one
evaluation often serves. Otherwise `newton` supplies a true Newton matrix.
"""

import math
from typing import Any

from rotorsim.compiled.blocks import matrix, vector
from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import NARROW, largest, store, total
from rotorsim.compiled.lanes import load_narrow as load
from rotorsim.compiled.lanes import repeat_narrow as repeat
from rotorsim.compiled.memory import Record
from rotorsim.machine.kernels import write_rates
from rotorsim.solver.native.newton import learn
from rotorsim.solver.native.products import apply
from rotorsim.solver.native.propagators import by_newest, by_sources, propagate
from rotorsim.solver.native.workspace import ORDER

FAILED = 0
_MOST_ITERATIONS = 6
# Of the tolerance. The predictor magnifies what is left over some 16 times. Where iterations are
# slow to take that back, it would pass for the step's own error.
_LEFT_OVER, _STIFF_LEFT_OVER = 0.5, 0.1
_MEASURE_EVERY = 16  # steps


@inline
def predict(work: Record) -> None:
    """Carry the residual's polynomial on, unchanged, to the step's end."""
    sources, change, state = vector(work.sources), vector(work.change), matrix(work.history)
    residual = matrix(work.residual)
    for i in range(0, work.size, NARROW):
        store(sources, i, load(state, i))
    for k in range(ORDER):  # each row overwrites the padding of the last
        for i in range(0, work.residuals, NARROW):
            term = load(residual[k], i)
            store(sources, work.size + k * work.residuals + i, term)
            store(vector(work.expected), i, term + load(vector(work.expected), i) if k else term)
    propagate(work, by_sources(work, work.level), sources, change)
    for i in range(0, work.size, NARROW):
        store(vector(work.predicted), i, load(state, i) + load(change, i))
        allowed = load(vector(work.absolute), i) + work.relative * abs(load(state, i))
        store(vector(work.weights), i, 1 / allowed)


@subroutine
def correct(work: Record, system: Record, time: float) -> int:
    """Leave the new state in `trial`, and r's miss in `correction`. Returns the iterations."""
    size, n, m = work.size, work.coordinates, work.residuals
    trial, predicted, change = vector(work.trial), vector(work.predicted), vector(work.change)
    rates, linear, defect = vector(work.rates), vector(work.linear), vector(work.defect)
    correction, expected = vector(work.correction), vector(work.expected)
    update = vector(work.update) if work.newton else defect
    for i in range(0, size, NARROW):
        store(trial, i, load(predicted, i))
    for i in range(0, m, NARROW):
        store(correction, i, repeat(0.0))
    previous, allowed = 0.0, _STIFF_LEFT_OVER if work.newton else _LEFT_OVER
    for iteration in range(1, _MOST_ITERATIONS + 1):
        apply(matrix(work.reference_low), trial, linear)
        write_rates(system, time, trial, rates)
        work.evaluations += 1
        for i in range(0, m, NARROW):
            residual = load(rates, n + i) - load(linear, i)
            store(defect, i, residual - load(expected, i) - load(correction, i))
        if work.newton:
            apply(matrix(work.inverse), defect, update)
            learn(work, iteration > 1)
        propagate(work, by_newest(work, work.level), update, change)
        for i in range(0, m, NARROW):
            store(correction, i, load(correction, i) + load(update, i))
        for i in range(0, size, NARROW):
            store(trial, i, load(trial, i) + load(change, i))
        distance = weighted(work, change)
        if iteration > 1:
            work.contraction = max(0.5 * work.contraction, distance / (previous + 1e-3))
        elif work.steps % _MEASURE_EVERY == 0 and distance < math.inf:
            previous = distance
            continue
        if distance * min(2 * work.contraction, 1.0) < allowed:
            return iteration
        if not distance < (math.inf if iteration == 1 else previous):
            break
        previous = distance
    work.contraction = 1.0
    return FAILED


@inline
def weighted(work: Record, change: Any) -> float:
    """The largest entry in units of its tolerance, or infinity if any is not a number."""
    most = summed = repeat(0.0)
    for i in range(0, work.size, NARROW):
        share = abs(load(change, i)) * load(vector(work.weights), i)
        most, summed = max(most, share), summed + share
    return float(largest(most)) if total(summed) < math.inf else math.inf
