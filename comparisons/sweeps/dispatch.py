"""Handing tasks to an executor a few at a time, which keeps memory flat."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from typing import Any, TypeVar

from ...joints import ConvergenceError
from ...joints.support.errors import reason_for
from .cluster import check_cluster

#: Tasks handed to an executor of unknown size at one time.
IN_FLIGHT = 512
# Seconds without a result, after which a cluster is looked into.
_PATIENCE = 15.0

Label = TypeVar("Label")


class ExecutorLost(ConvergenceError):
    """No fault of the tasks, so none of them has failed."""


def _lost(error: Exception) -> ExecutorLost:
    return ExecutorLost(f"the cluster or executor was lost ({reason_for(error)})")


def finished(
    executor: Executor, work: Iterator[tuple[Label, Callable[..., Any], tuple[Any, ...]]], in_flight: int
) -> Generator[tuple[Label, Any], None, None]:
    """``work`` has each task's label, function and arguments.

    Each label comes back with its result, or its exception.
    """
    running: dict[Future[Any], Label] = {}
    try:
        while True:
            for label, function, arguments in itertools.islice(work, in_flight - len(running)):
                try:
                    running[executor.submit(function, *arguments)] = label
                except Exception as error:
                    raise _lost(error) from None
            if not running:
                return
            done = wait(running, _PATIENCE, FIRST_COMPLETED).done
            if not done:
                check_cluster(executor)
            for future in done:
                label = running.pop(future)
                try:
                    result = future.result()
                except (CancelledError, BrokenExecutor, ConnectionError) as error:
                    raise _lost(error) from None
                except Exception as error:
                    result = error
                yield label, result
    finally:
        for future in running:
            future.cancel()
