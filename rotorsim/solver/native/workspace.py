"""Everything that the native integrator keeps between steps, and between chunks."""

import math
from typing import Any

import numpy as np
from numba import carray

from rotorsim.compiled.blocks import BLOCK, Arena
from rotorsim.compiled.jit import inline
from rotorsim.compiled.lanes import NARROW, padded
from rotorsim.compiled.memory import Record, layout, pointer, record
from rotorsim.solver.native.products import LARGE

ORDER = 5  # `history._advance` is written out for it
#: A step at level k is the sample interval over 2^k. Propagators are kept for this many levels.
LEVELS_KEPT = 8
# Single precision alters a propagator by 6e-8, which is lost in a tolerance of this or more.
_LOOSE = 1e-5

_STATE_VECTORS = ("predicted", "trial", "change", "weights", "stiffest")
_RESIDUAL_VECTORS = ("linear", "defect", "update", "correction", "expected", "earlier", "pivots")
WORKSPACE = layout(
    "interval",
    "relative",
    "contraction",  # how much one iteration shrinks the error, as last measured
    "recent_error",
    **dict.fromkeys(("size", "coordinates", "residuals", "most_steps"), int),
    **dict.fromkeys(("level", "coarsest", "finest", "level_at_refresh", "steps_at_level"), int),
    **dict.fromkeys(("age", "lifetime", "sampled"), int),  # of the reference A
    **dict.fromkeys(("steps", "evaluations", "jacobians"), int),
    started=bool,
    level_of_inverse=int,
    newton=bool,
    outdated=bool,  # whether the next step needs a new Newton matrix
    rounds=bool,  # whether steps read `rounded`
    lagrange=(ORDER,),
    **dict.fromkeys((*_STATE_VECTORS, *_RESIDUAL_VECTORS), BLOCK),
    absolute=BLOCK,
    rates=BLOCK,
    # Polynomials in the step's fraction, a row for each power.
    residual=BLOCK,
    history=BLOCK,  # the state's
    sources=BLOCK,  # the state and then the rows of `residual`, without padding
    jacobian=BLOCK,
    jacobian_sum=BLOCK,
    # Matrices are stored as `multiply` reads them.
    reference=BLOCK,  # A
    reference_low=BLOCK,  # its rows for the residuals
    surplus=BLOCK,  # the same rows of the Jacobian less A
    inverse=BLOCK,
    term=BLOCK,  # of the exponential's series
    product=BLOCK,
    propagators=BLOCK,  # for each level: the state's change by `sources`, and then by the newest r
    rounded=BLOCK,  # the same in single precision
)


@inline
def workspace_at(address: int) -> Record:
    return carray(pointer(address), 1, WORKSPACE)[0]


def new_workspace(arena: Arena, coordinates: int, absolute: Any, **values: float) -> Record:
    size = len(absolute)
    residuals = size - coordinates
    sources = size + ORDER * residuals
    # The polynomial that is 1 at the step's end and 0 at the earlier points.
    lagrange = np.polynomial.polynomial.polyfromroots(-np.arange(ORDER - 1))
    kept = LEVELS_KEPT * (sources + residuals)
    rounds = size * residuals > LARGE // 2 and values["relative"] >= _LOOSE
    return record(
        WORKSPACE,
        size=size,
        coordinates=coordinates,
        residuals=residuals,
        lagrange=lagrange / math.factorial(ORDER - 1),
        **{name: arena.zeros(size) for name in _STATE_VECTORS},
        **{name: arena.zeros(residuals) for name in _RESIDUAL_VECTORS},
        absolute=arena.copy(np.pad(absolute, (0, NARROW), constant_values=1.0)),
        rates=arena.zeros(size + NARROW),
        sources=arena.zeros(sources + NARROW),
        residual=arena.zeros(ORDER, residuals),
        history=arena.zeros(ORDER, size),
        jacobian=arena.copy(np.zeros((size, size))),
        jacobian_sum=arena.copy(np.zeros((size, size))),
        reference=arena.zeros(size, size),
        reference_low=arena.zeros(size, residuals),
        surplus=arena.zeros(size, residuals),
        inverse=arena.zeros(residuals, residuals),
        term=arena.zeros(size, size),
        product=arena.zeros(size, size),
        propagators=arena.zeros(kept, size),
        rounds=rounds,
        rounded=arena.copy(np.zeros((kept * rounds, padded(size, NARROW)), np.float32)),
        **values,
    )
