"""Answering every row of a table: here, on local workers, or on a cluster; and resuming."""

from __future__ import annotations

import contextlib
import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import asdict, dataclass
from pathlib import Path

from ... import __version__
from ...joints import Model, case_to_dict
from ...joints.inputs.tables.case_rows import CaseRow
from ...joints.support.files import remove_unfinished, write_atomically
from ..outside.user_models import fingerprint
from ..registry import REFERENCES, find_model
from ..sweeps.dispatch import IN_FLIGHT, finished
from ..sweeps.workers import LocalWorkers, checked_jobs
from .answers import Question, Record, failed_record
from .rows import Changes, RowCase, RowCases, blamed_on
from .superposition import can_superpose

FORMAT = 1
# It rises whenever a criterion, or the choice among them, changes its answers for any model.
_VERDICT_REVISION = 2
# So many rows of one linear joint, or of a closed form, make one task.
_MOST_TOGETHER = 500
# Starting workers takes about as long as this many solves of the continuum.
_WORTH_WORKERS = 4

Progress = Callable[[int, int], object]


class RowStore:
    """A file for each finished row, named by a digest of all that its answer depends on.

    So a table may be edited between runs, and no answer is ever taken for that of another case, model or revision.
    """

    def __init__(self, folder: Path, question: Question) -> None:
        self._folder = folder / "rows"
        remove_unfinished(self._folder)
        models = [find_model(each) for each in (question.model, *question.others)]
        settings = {key: value for key, value in vars(question).items() if isinstance(value, bool)}
        described = [(each.name, each.revision, fingerprint(each)) for each in models]
        options = asdict(question.options) | {"may_settle": question.options.may_settle}
        self._asked = [
            FORMAT,
            __version__,
            _VERDICT_REVISION,
            question.command,
            question.criterion,
            settings,
            described,
            options,
        ]

    def _path(self, row: RowCase) -> Path:
        # The page names each material's source, and a built-in metal's yield is warned of.
        origins = [
            repr(each._origin) for layer in row.case.layers.values() for each in layer.materials.values()
        ]
        own = [case_to_dict(row.case), origins, row.case.width, row.has_load, row.measured_load]
        return (
            self._folder / f"{hashlib.sha256(json.dumps([self._asked, own]).encode()).hexdigest()[:32]}.json"
        )

    def read(self, row: RowCase) -> Record | None:
        with contextlib.suppress(FileNotFoundError, ValueError):
            record = json.loads(self._path(row).read_bytes())
            if isinstance(record, dict) and record.pop("format", None) == FORMAT:
                return record | {"name": row.name}
        return None

    def write(self, row: RowCase, record: Record) -> None:
        if record["status"] == "ok":
            write_atomically(
                self._path(row), json.dumps({"format": FORMAT, **record}, allow_nan=False).encode()
            )


@dataclass
class Runner:
    """Workers start only once there is enough to do, and stay until the ``stack`` closes."""

    stack: contextlib.ExitStack
    jobs: int | None
    executor: Executor | None

    def __post_init__(self) -> None:
        self._in_flight = IN_FLIGHT
        checked_jobs(self.jobs)

    def _answers(
        self, question: Question, tasks: Iterator[tuple[list[int], list[RowCase]]], is_heavy: bool
    ) -> Iterator[tuple[list[int], list[RowCase], list[Record]]]:
        if self.executor is None and (jobs := checked_jobs(self.jobs)) > 1 and (is_heavy or self.jobs):
            self.executor = self.stack.enter_context(LocalWorkers(jobs))
            self._in_flight = 2 * jobs
        if self.executor is None:
            yield from ((places, rows, question(rows)) for places, rows in tasks)
            return
        work = (((places, rows), question, (rows,)) for places, rows in tasks)
        for (places, rows), found in finished(self.executor, work, self._in_flight):
            is_lost = isinstance(found, Exception)
            yield places, rows, [failed_record(row.name, found) for row in rows] if is_lost else found

    def records(
        self,
        question: Question,
        cases: RowCases,
        source: str,
        rows: Sequence[CaseRow],
        store: RowStore | None = None,
        progress: Progress | None = None,
    ) -> list[Record]:
        """One for each row, in their order. Every row is checked before any is solved."""
        model = find_model(question.model)
        needed = [model, *(map(find_model, question.others) if question.chosen else ())]
        records: dict[int, Record] = {}
        groups: dict[tuple[Changes, bool], list[int]] = {}
        for place, row in enumerate(rows):
            with blamed_on(source, row):
                row_case = cases(row)
                question.check(row_case, needed)
            if store and (stored := store.read(row_case)):
                records[place] = stored
            else:
                groups.setdefault((cases.joint_changes(row), _is_quick(row_case, model)), []).append(place)

        batches = [
            places[start : start + step]
            for (_, is_quick), places in groups.items()
            for step in [_MOST_TOGETHER if is_quick else 1]
            for start in range(0, len(places), step)
        ]
        # A batch's cases are made only when its turn comes, which keeps memory flat.
        tasks = ((places, [cases(rows[place]) for place in places]) for places in batches)
        is_heavy = model.name in REFERENCES and len(batches) >= _WORTH_WORKERS
        tell = progress or (lambda done, total: None)
        tell(len(records), len(rows))
        for places, row_cases, found in self._answers(question, tasks, is_heavy):
            for place, row_case, record in zip(places, row_cases, found, strict=True):
                records[place] = _sharing(record, found[0])
                if store:
                    store.write(row_case, record)
            tell(len(records), len(rows))
        return [records[place] for place in range(len(rows))]


def _sharing(record: Record, other: Record) -> Record:
    """Rows of one joint repeat its stations and notes, which would be most of their memory."""
    return {
        key: other[key] if other.get(key) == value and key in other else value
        for key, value in record.items()
    }


def _is_quick(row: RowCase, model: Model) -> bool:
    return can_superpose(row.case, model) or not (model.name in REFERENCES or model.follows_law(row.case))
