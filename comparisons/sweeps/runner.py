"""The one runner of sweeps, tables of cases, sizing and the study's population.

A row has *failed* if its solve raised an error, or its worker died. It gets the ``status`` "failed" and a ``reason``,
the other rows go on, it is stored like any other, and the next run solves it again. A lost cluster, a full disk or an
interrupt stops the run, and fails no row.
"""

from __future__ import annotations

import contextlib
import itertools
import logging
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Hashable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from dataclasses import dataclass, field
from functools import partial
from typing import Any, ClassVar, Generic, Self, TypeVar

from ...joints import ConvergenceError, InputError, Model, Options
from ...joints.support.errors import reason_for
from ...joints.support.threads import one_thread
from ..registry import ModelLike, built_in_model, find_model
from .cluster import check_cluster
from .store import FORMAT, Record, Store, outdated_text
from .workers import LocalWorkers, checked_jobs

# Batches handed at one time to an executor of unknown size.
_IN_FLIGHT = 512
# Seconds without a result, after which a cluster is looked into.
_PATIENCE = 15.0
_LARGEST_BATCH = 1000

Progress = Callable[[int, int], object]
Row = TypeVar("Row")
#: Rows by their places.
Batch = dict[int, Any]


def failed_record(error: BaseException) -> Record:
    return {"status": "failed", "reason": reason_for(error)}


def has_failed(record: Record) -> bool:
    return record.get("status") == "failed"


@dataclass(frozen=True)
class Job(ABC, Generic[Row]):
    """What is asked of each row. It is sent to the workers with its ``portable`` models, and answers in plain data.

    The ``others`` are compared with ``model``, or with measured loads. Unless they were ``chosen`` by the user, one
    that does not cover a row is passed over there. A ``criterion`` is that of the failure loads.
    """

    model: ModelLike
    options: Options
    others: Sequence[ModelLike] = field(default=(), kw_only=True)
    chosen: bool = field(default=True, kw_only=True)
    criterion: str | None = field(default=None, kw_only=True)

    noun: ClassVar[str] = "rows"

    @property
    def models(self) -> list[Model]:
        return [find_model(each) for each in (self.model, *self.others)]

    @property
    def revisions(self) -> dict[str, int]:
        """Of the built-in ones. A user's own is known by the fingerprint of its code instead."""
        return {model.name: model.revision for model in self.models if built_in_model(model.name)}

    @abstractmethod
    def answer(self, row: Row) -> Record: ...

    @abstractmethod
    def name_of(self, row: Row) -> str:
        """That of its file."""

    @abstractmethod
    def why_outdated(self, row: Row, stored: Record) -> list[str]:
        """Each change to a model, since the row was stored, that affects it."""

    def is_finished(self, stored: Record) -> bool:
        return stored.get("status") == "ok"

    def failed(self, row: Row, error: BaseException) -> Record:
        return failed_record(error)

    def batch_of(self, row: Row) -> Hashable:
        """Rows that agree in this are solved together; with None, each is solved alone."""
        return None

    def for_batch(self, rows: Sequence[Row]) -> Self:
        """Itself, with whatever work these rows share already done."""
        return self

    def runs_here(self, groups: int, jobs: int | None) -> bool:
        """Whether to do without workers, though a crash then ends the run. ``jobs`` is as the user gave it."""
        return False


def _answers(job: Job[Row], rows: Sequence[Row]) -> list[Record]:
    """It runs in a worker, so the revisions are that worker's."""
    records = []
    with one_thread():
        job = job.for_batch(rows)
        for row in rows:
            try:
                records.append(job.answer(row))
            except Exception as error:  # whatever it is, the other rows go on
                records.append(job.failed(row, error))
    stamp = {"revisions": job.revisions}
    return [record | stamp for record in records]


class _ExecutorLost(Exception):
    """No fault of the rows, so none of them has failed."""


def _outcome(job: Job[Any], batch: Batch, result: Callable[[], list[Record]]) -> list[Record]:
    revisions = job.revisions
    try:
        records = result()
    except (CancelledError, BrokenExecutor, ConnectionError) as error:
        raise _ExecutorLost(reason_for(error)) from None
    except Exception as error:
        return [job.failed(row, error) | {"revisions": revisions} for row in batch.values()]
    if records[0]["revisions"] != revisions:
        fix = "a worker has another release of bondline, whose models differ; install this one on all"
        raise InputError("executor", None, fix)
    return records


def _dispatched(
    executor: Executor, job: Job[Any], batches: Iterator[Batch], in_flight: int
) -> Iterator[tuple[Batch, list[Record]]]:
    """A few batches at a time, which keeps memory flat."""
    running: dict[Future[list[Record]], Batch] = {}
    try:
        while True:
            for batch in itertools.islice(batches, in_flight - len(running)):
                try:
                    running[executor.submit(partial(_answers, job, list(batch.values())))] = batch
                except Exception as error:
                    raise _ExecutorLost(reason_for(error)) from None
            if not running:
                return
            done = wait(running, _PATIENCE, FIRST_COMPLETED).done
            if not done:
                check_cluster(executor)
            for future in done:
                batch = running.pop(future)
                yield batch, _outcome(job, batch, future.result)
    finally:
        for future in running:
            future.cancel()


class Runner(contextlib.ExitStack):
    """Solves rows on the ``executor``, or else on local workers, which start only when needed.

    Within its ``with`` the ``store`` is locked, and after it the local workers stop. With no store, nothing is kept.
    """

    def __init__(
        self,
        store: Store | None,
        jobs: int | None,
        executor: Executor | None,
        progress: Progress | None = None,
    ) -> None:
        super().__init__()
        self._store = store
        self._workers = checked_jobs(jobs)
        self._jobs = jobs
        self._executor = executor
        self._in_flight = 2 * self._workers if executor is None else _IN_FLIGHT
        self._tell = progress or (lambda done, total: None)
        #: What the user was told of outdated rows.
        self.notice = ""
        self.has_read_an_earlier_format = False

    def __enter__(self) -> Self:
        if self._store:
            self.enter_context(self._store.locked())
        return self

    def _stored(self, job: Job[Row], row: Row, outdated: dict[str, list[str]]) -> Record | None:
        """Its record, if that is finished and current. ``outdated`` is told why one is not current."""
        record = self._store.read(job.name_of(row)) if self._store else None
        if not record:
            return None
        is_readable = record.get("format", 1) in range(1, FORMAT + 1)
        reasons = job.why_outdated(row, record) if is_readable else ["their files have a later format"]
        if reasons:
            outdated[job.name_of(row)] = reasons
            return None
        self.has_read_an_earlier_format |= record.get("format", 1) < FORMAT
        return record if job.is_finished(record) else None

    def _solved(
        self, job: Job[Row], groups: Sequence[list[int]], row_at: Callable[[int], Row]
    ) -> Generator[tuple[Batch, list[Record]], None, None]:
        def batches_of(group: list[int]) -> Iterator[Batch]:
            """A batch's rows are made only when its turn comes."""
            for i in range(0, len(group), _LARGEST_BATCH):
                yield {place: row_at(place) for place in group[i : i + _LARGEST_BATCH]}

        if self._executor is None and not job.runs_here(len(groups), self._jobs):
            self._executor = self.enter_context(LocalWorkers(self._workers))
        if self._executor is not None:
            batches = itertools.chain.from_iterable(map(batches_of, groups))
            yield from _dispatched(self._executor, job, batches, self._in_flight)
            return
        for group in groups:
            shared = job
            if len(group) > _LARGEST_BATCH:
                # Here its batches share one piece of work. If that raises, each batch meets the error as its own.
                with one_thread(), contextlib.suppress(Exception):
                    shared = job.for_batch(list(map(row_at, group)))
            for batch in batches_of(group):
                yield batch, _outcome(job, batch, partial(_answers, shared, list(batch.values())))

    def run(self, job: Job[Row], count: int, row_at: Callable[[int], Row]) -> Iterator[tuple[int, Record]]:
        """Each row's place and record: first those that are stored, then the rest as they are solved."""
        missing: dict[Hashable, list[int]] = {}
        outdated: dict[str, list[str]] = {}
        done = 0
        for place in range(count):
            row = row_at(place)
            if record := self._stored(job, row, outdated):
                done += 1
                yield place, record
            else:
                missing.setdefault(job.batch_of(row) or place, []).append(place)
        if self._store and outdated:
            kept = f"They are solved again, and the old ones are kept in {self._store.set_aside(outdated)}."
            self.notice = f"{outdated_text(outdated, job.noun)} {kept}"
            logging.getLogger("bondline").warning(self.notice)
        self._tell(done, count)
        solved = self._solved(job, list(missing.values()), row_at)
        try:
            for batch, records in solved:
                for (place, row), record in zip(batch.items(), records, strict=True):
                    if self._store:
                        self._store.write(job.name_of(row), record)
                    yield place, record
                done += len(batch)
                self._tell(done, count)
        except _ExecutorLost as error:
            lost = f"the cluster or executor was lost ({error})"
            saved = f"{done:,} of {count:,} {job.noun} are saved; run it again to resume"
            raise ConvergenceError(f"{lost}. {saved}" if self._store else lost) from None
        finally:
            solved.close()
