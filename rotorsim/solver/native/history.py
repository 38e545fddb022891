"""The polynomials through the last steps, and the reference A of the residual."""

from typing import Any

from rotorsim.compiled.blocks import matrix, multiply, vector
from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import NARROW, store
from rotorsim.compiled.lanes import load_narrow as load
from rotorsim.compiled.memory import Record
from rotorsim.machine.kernels import write_rates
from rotorsim.solver.native.newton import evaluate_jacobian, fit_to_level
from rotorsim.solver.native.propagators import build
from rotorsim.solver.native.workspace import ORDER

# In steps. A reference is short-lived after an upset, and each next one lasts twice as long.
_SHORTEST_LIFE, _LONGEST_LIFE = 32, 2048
_DEAR_SIZE = 48  # a large system's reference costs many steps to build, and must last longer
_SAMPLES = 16
_UPSET, _STIFF_UPSET = 3, 5  # levels
# Adams' formula is stable only while the residual damps a state by under about this much in a step.
_MOST_DECAY = 2.0


@subroutine
def start(work: Record, system: Record, time: float, state: Any) -> None:
    """With A still zero, and only a constant for each polynomial. The error control grows both."""
    rates = vector(work.rates)
    write_rates(system, time, state, rates)
    for i in range(work.size):
        matrix(work.history)[0, i] = state[i]
    for i in range(work.residuals):
        matrix(work.residual)[0, i] = rates[work.coordinates + i]
    work.started, work.contraction = True, 1.0
    _refresh_from_present(work, system, time)


@inline
def accept(work: Record) -> None:
    """Pass both polynomials through the new point, and make that their origin."""
    for i in range(0, work.size, NARROW):
        _advance(work, matrix(work.history), i, load(vector(work.trial), i))
    for i in range(0, work.residuals, NARROW):
        newest = load(vector(work.expected), i) + load(vector(work.correction), i)
        _advance(work, matrix(work.residual), i, newest)


@inline
def _advance(work: Record, powers: Any, i: int, newest: Any) -> None:
    z1, z2, z3, z4 = load(powers[1], i), load(powers[2], i), load(powers[3], i), load(powers[4], i)
    miss, weight = newest - load(powers[0], i) - (z1 + z2 + z3 + z4), work.lagrange
    z1, z2 = z1 + weight[1] * miss, z2 + weight[2] * miss
    z3, z4 = z3 + weight[3] * miss, z4 + weight[4] * miss
    store(powers[0], i, newest)
    store(powers[1], i, z1 + 2 * z2 + 3 * z3 + 4 * z4)
    store(powers[2], i, z2 + 3 * z3 + 6 * z4)
    store(powers[3], i, z3 + 4 * z4)
    store(powers[4], i, z4)


@subroutine
def change_level(work: Record, level: int) -> None:
    ratio = (1 << work.level) / (1 << level)
    for powers in (matrix(work.residual), matrix(work.history)):
        factor = 1.0
        for k in range(1, ORDER):
            factor *= ratio
            for i in range(0, powers.shape[1], NARROW):
                store(powers[k], i, factor * load(powers[k], i))
    work.level, work.steps_at_level, work.recent_error = level, 0, 0.0
    work.contraction = min(work.contraction * max(ratio, 1.0) ** 2, 1.0)
    if not work.coarsest <= level <= work.finest:
        build(work)
    if work.newton and level != work.level_of_inverse:
        work.contraction = 1.0
        if abs(level - work.level_of_inverse) > 1:
            fit_to_level(work)


@subroutine
def age_reference(work: Record, system: Record, time: float) -> None:
    """Gather Jacobians for the next reference, and take it up when it is due."""
    work.age += 1
    work.level_at_refresh = min(work.level_at_refresh, work.level)
    upset = _STIFF_UPSET if work.newton else _UPSET
    if work.age >= _SHORTEST_LIFE and work.level >= work.level_at_refresh + upset:
        _refresh_from_present(work, system, time)
    elif work.age >= work.lifetime:
        work.lifetime = min(2 * work.lifetime, _LONGEST_LIFE)
        _refresh(work)
    elif work.age % (work.lifetime // _SAMPLES + 5) == 0:  # odd, to fall on every phase of a turn
        _sample(work, system, time)


@subroutine
def _sample(work: Record, system: Record, time: float) -> None:
    evaluate_jacobian(work, system, time, matrix(work.history)[0])
    summed, jacobian = matrix(work.jacobian_sum), matrix(work.jacobian)
    stiffest = vector(work.stiffest)
    for j in range(work.size):
        for i in range(work.size):
            summed[j, i] = jacobian[j, i] + (summed[j, i] if work.sampled else 0.0)
        stiffest[j] = min(stiffest[j], jacobian[j, j]) if work.sampled else jacobian[j, j]
    work.sampled += 1


@inline
def _refresh_from_present(work: Record, system: Record, time: float) -> None:
    work.sampled, work.lifetime = 0, max(_SHORTEST_LIFE, work.size**2 // _DEAR_SIZE)
    work.lifetime = min(work.lifetime, _LONGEST_LIFE // 4)
    _sample(work, system, time)
    _refresh(work)


@subroutine
def _refresh(work: Record) -> None:
    """A is the mean Jacobian, but damps each state almost as hard as any sample did."""
    size, n, m = work.size, work.coordinates, work.residuals
    summed, reference = matrix(work.jacobian_sum), matrix(work.reference)
    low, gained = matrix(work.reference_low), matrix(work.surplus)
    for j in range(size):
        for i in range(size):
            reference[j, i] = summed[j, i] / work.sampled
        if j >= n:
            needed = vector(work.stiffest)[j] + _MOST_DECAY / work.interval
            reference[j, j] = min(reference[j, j], needed)
        for i in range(m):
            gained[j, i] = reference[j, n + i] - low[j, i]
            low[j, i] = reference[j, n + i]
    # What A has gained, the residual's past has lost.
    residual, linear = matrix(work.residual), vector(work.linear)
    for k in range(ORDER):
        multiply(gained, matrix(work.history)[k], linear)
        for i in range(m):
            residual[k, i] -= linear[i]
    work.newton, work.age, work.sampled, work.level_at_refresh = False, 0, 0, work.level
    work.contraction = max(work.contraction, 0.5)
    build(work)
