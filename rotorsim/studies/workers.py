"""Where cases run: in processes of this machine, on the caller's executor, or on Dask."""

import gc
import logging
import os
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from importlib import import_module
from multiprocessing import parent_process, resource_tracker
from typing import Any

from rotorsim.errors import InputError
from rotorsim.startup import shorten_imports

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_MOST_SUBMITTED = 2000
_POLL = 0.2  # s
_CONNECT = 10  # s
_ROLL_CALL = 2.0  # s


class LocalWorkers:
    """A pool for each worker, since a death breaks a whole pool: so it costs only its own case.

    loky's workers do not import the main script, which therefore needs no guard.
    """

    def __init__(self, count: int) -> None:
        self.count = count
        self._busy: dict[Any, Future[Any] | None] = {}

    def start(self) -> None:
        """Early, so that the workers load their libraries while the caller does."""
        while len(self._busy) < self.count:
            self._new_pool()

    def submit(self, work: Callable[[bytes], Any], packed: bytes) -> Future[Any]:
        idle = (pool for pool, future in self._busy.items() if not future or future.done())
        pool = next(idle, None) or self._new_pool()
        try:
            future: Future[Any] = pool.submit(work, packed)
        except BrokenProcessPool:
            del self._busy[pool]
            pool.shutdown(wait=False)
            pool = self._new_pool()
            future = pool.submit(work, packed)
        self._busy[pool] = future
        return future

    def close(self) -> None:
        """At once. A run's file is valid at every instant, and is resumed from its checkpoint."""
        while self._busy:
            self._busy.popitem()[0].shutdown(kill_workers=True)

    def _new_pool(self) -> Any:
        from loky import ProcessPoolExecutor

        pool = ProcessPoolExecutor(1, initializer=_settle, initargs=(os.getpid(),), env=_ONE_THREAD)
        self._busy[pool] = None
        with _interrupts_held():
            pool.submit(int)
        return pool


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A process started in here inherits deafness to Ctrl-C, which is the study's to handle."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # its start would lift the mask
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _settle(parent: int) -> None:
    def leave_with_parent() -> None:
        if os.name == "nt" and (study := parent_process()):  # where an orphan keeps its parent's id
            study.join()
        else:
            while os.getppid() == parent:
                time.sleep(_POLL)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=leave_with_parent, daemon=True).start()
    shorten_imports()
    gc.disable()  # imports make a great many lasting objects, which hold no garbage
    import_module("rotorsim.studies.job")
    import_module("rotorsim.solver.scipy_solvers")
    gc.freeze()
    gc.enable()


class DaskWorkers:
    """A Dask client as an executor. With no worker it waits, as a queue may yet start one."""

    def __init__(self, client: Any) -> None:
        self.submit = client.get_executor(pure=False).submit
        self._client, self._deserted, self._next_call = client, False, 0.0

    def watch(self) -> None:
        """Say so each time that the scheduler is left without workers."""
        if time.monotonic() < self._next_call or self._client.status != "running":
            return
        with suppress(OSError):  # a lost scheduler cancels the cases, which says enough
            was_deserted, self._deserted = self._deserted, not self._client.nthreads()
            if self._deserted and not was_deserted:
                logging.getLogger("rotorsim").warning(
                    "The Dask scheduler has no worker. The study waits for one; "
                    "Ctrl-C stops it and keeps the finished cases."
                )
        self._next_call = time.monotonic() + _ROLL_CALL


@contextmanager
def dask_workers(address: str) -> Iterator[DaskWorkers]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "rotorsim[dask]"') from None
    try:
        if not address.strip():  # Dask would start a cluster of its own
            raise ValueError("the address is empty")
        client = Client(address, timeout=_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f'no Dask scheduler answers at "{address}" ({error}); give the address that it printed'
        ) from None
    with client:
        yield DaskWorkers(client)


def outcomes(
    cases: Iterable[int], pack: Callable[[int], bytes], local: LocalWorkers, executor: Any
) -> Generator[tuple[int, dict[str, Any]], None, None]:
    """Each case with its record, as it ends."""
    from rotorsim.studies.job import perform

    waiting = list(cases)[::-1]
    running: dict[Future[Any], tuple[int, bool]] = {}

    def take_over(case: int) -> None:
        nonlocal executor
        if executor is not None:
            message = "A worker's death broke the executor; the study goes on in its own workers."
            logging.getLogger("rotorsim").warning(message)
        executor = None
        waiting.append(case)

    try:
        while waiting or running:
            while waiting and len(running) < (local.count if executor is None else _MOST_SUBMITTED):
                case, own = waiting.pop(), executor is None
                try:
                    running[(local if own else executor).submit(perform, pack(case))] = case, own
                except BrokenProcessPool:
                    if own:
                        raise
                    take_over(case)
                except RuntimeError as refusal:
                    raise InputError(f"the executor takes no work: {refusal}") from None
            if isinstance(executor, DaskWorkers):
                executor.watch()
            wait(running, _POLL, FIRST_COMPLETED)
            for future in [future for future in running if future.done()]:
                case, own = running.pop(future)
                error = None if future.cancelled() else future.exception()
                if isinstance(error, BrokenProcessPool) and not own:
                    take_over(case)
                elif error or future.cancelled():
                    yield case, {"failure": _cause(error)}
                else:
                    yield case, future.result()
    finally:
        for future, (_, own) in running.items():
            if not own:
                future.cancel()


def _cause(error: BaseException | None) -> str:
    if error is None:
        return "its executor cancelled it; run the study again to resume it"
    if type(error).__name__ in ("TerminatedWorkerError", "KilledWorker"):
        return "its worker died, perhaps for lack of memory; run the study again to resume it"
    return f"{type(error).__name__}: {error}"
