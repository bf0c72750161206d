"""Where points are solved: processes on this machine."""

from __future__ import annotations

import contextlib
import os
import queue
import signal
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from multiprocessing import resource_tracker
from typing import Any, ParamSpec, TypeVar

from ...joints import BondlineError, InputError

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_MOST_JOBS = 256
_ENVIRONMENT = {
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
    # glibc would hand each solve's arrays back to the system, and fault them in again for the next.
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TRIM_THRESHOLD_": str(2**28),
}


def _follow_parent(parent: int) -> None:
    """Ctrl-C is the parent's to handle; and a parent that is killed must leave no workers behind."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


class LocalWorkers(Executor):
    """One process for each job, each in a pool of its own, so that a crash costs only the point that caused it."""

    def __init__(self, jobs: int) -> None:
        self._threads = ThreadPoolExecutor(jobs)
        self._lock = threading.Lock()
        self._closed = False
        self._pools: list[Any] = []
        self._idle: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def _pool(self) -> Any:
        import loky

        with contextlib.suppress(queue.Empty):
            return self._idle.get_nowait()
        # loky replaces a worker whose memory has grown, as after one large joint. Nothing is lost by that.
        warnings.filterwarnings("ignore", "A worker (was restarted|stopped) while some jobs", module="loky")
        pool = loky.ProcessPoolExecutor(
            1, initializer=_follow_parent, initargs=(os.getpid(),), env=_ENVIRONMENT
        )
        self._pools.append(pool)
        if os.name == "posix":
            # The worker inherits this thread's mask, so Ctrl-C cannot reach it even while it starts. Starting the
            # tracker would lift the mask, so that comes first.
            resource_tracker.ensure_running()
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        return pool

    def submit(
        self, fn: Callable[_Arguments, _Result], /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
    ) -> Future[_Result]:
        def run() -> _Result:
            with self._lock:
                if self._closed:
                    raise BondlineError("the sweep was stopped")
                pool = self._pool()
                future = pool.submit(fn, *args, **kwargs)
            if isinstance(future.exception(), BrokenExecutor):
                raise BondlineError("the worker died (it crashed, was killed, or ran out of memory)")
            self._idle.put(pool)
            return future.result()

        return self._threads.submit(run)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        with self._lock:
            self._closed = True
        for pool in self._pools:
            pool.shutdown(wait=True, kill_workers=True)
        self._threads.shutdown(wait=False, cancel_futures=True)


def checked_jobs(jobs: int | None) -> int:
    """The option ``--jobs``, or else one for each core."""
    import loky

    if jobs is not None and not 1 <= jobs <= _MOST_JOBS:
        raise InputError("--jobs", jobs, f"give 1 to {_MOST_JOBS}")
    return jobs or int(loky.cpu_count())
