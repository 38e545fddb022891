"""The choice of steps."""

from typing import Any

from rotorsim.compiled.blocks import matrix, vector
from rotorsim.compiled.jit import inline
from rotorsim.compiled.lanes import NARROW, store
from rotorsim.compiled.lanes import load_narrow as load
from rotorsim.compiled.memory import Record
from rotorsim.machine.kernels import system_at
from rotorsim.solver.native.corrector import FAILED, correct, predict, weighted
from rotorsim.solver.native.history import accept, age_reference, change_level, start
from rotorsim.solver.native.newton import AGEING, renew
from rotorsim.solver.native.workspace import ORDER, workspace_at

FIRST_LEVEL, DEEPEST_LEVEL = 10, 44
_TICKS = 1 << DEEPEST_LEVEL  # in a sample interval

# For a smooth residual the corrector errs by 0.057 of its distance from the predictor.
# Steps that need Newton's matrix are held tighter: in a self-excited whirl their errors add up.
_ERROR_SHARE, _STIFF_ERROR_SHARE = 0.1, 0.25
_ROOM_TO_DOUBLE = 0.7 * 0.5 ** (ORDER + 1)
# At kinks and in stiff states the error grows more slowly with the step, so try now and then.
_ROOM_TO_TRY, _STIFF_ROOM_TO_TRY = 0.1, 0.05
_PATIENCE, _STIFF_PATIENCE = 32, 8
_SLOW, _STIFF_SLOW = 3, 4  # iterations that call for a new Newton matrix


def native_solver(
    times: Any, states: Any, least_level: int, work_address: int, system_address: int
) -> int:
    """Fill in the rows of `states` after the first. Returns how many it could."""
    work, system = workspace_at(work_address), system_at(system_address)
    if not work.started:
        start(work, system, times[0], states[0])
    if work.level < least_level:
        change_level(work, least_level)
    for sample in range(1, len(times)):
        if not _cross(work, system, times[sample - 1], times[sample], least_level):
            return sample - 1
        state = matrix(work.history)[0]
        for i in range(work.size):
            states[sample, i] = state[i]
    return len(times) - 1


@inline
def _cross(work: Record, system: Record, begin: float, end: float, least_level: int) -> bool:
    tick = 0
    for _ in range(work.most_steps):
        reached = tick + (_TICKS >> work.level)
        time = end - (end - begin) * ((_TICKS - reached) / _TICKS)
        predict(work)
        if work.newton:
            work.contraction = min(work.contraction + AGEING, 1.0)
        iterations = FAILED if work.outdated else correct(work, system, time)
        if iterations == FAILED:
            renew(work, system, time)
            iterations = correct(work, system, time)
        error = _error(work) if iterations != FAILED else 2.0
        if not error <= 1:
            if work.level == DEEPEST_LEVEL:
                return False
            change_level(work, work.level + 1)
            continue
        accept(work)
        tick = reached
        work.steps += 1
        work.outdated = iterations >= (_STIFF_SLOW if work.newton else _SLOW)
        age_reference(work, system, time)
        work.recent_error = max(0.8 * work.recent_error, error)
        work.steps_at_level += 1
        patience = _STIFF_PATIENCE if work.newton else _PATIENCE
        room = _STIFF_ROOM_TO_TRY if work.newton else _ROOM_TO_TRY
        room = room if work.steps_at_level > patience else _ROOM_TO_DOUBLE
        settled = work.steps_at_level > ORDER and work.recent_error < room
        if settled and work.level > least_level and tick % (_TICKS >> (work.level - 1)) == 0:
            change_level(work, work.level - 1)
        if tick == _TICKS:
            return True
    return False


@inline
def _error(work: Record) -> float:
    trial, predicted, change = vector(work.trial), vector(work.predicted), vector(work.change)
    for i in range(0, work.size, NARROW):
        store(change, i, load(trial, i) - load(predicted, i))
    return (_STIFF_ERROR_SHARE if work.newton else _ERROR_SHARE) * weighted(work, change)
