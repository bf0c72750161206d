"""A table's rows as a job for the runner: what names their files, and which are solved together."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import ClassVar, Self

from ...joints import InputError, Model, case_to_dict
from ...joints.support.files import PathLike
from ..failure.criteria import STRAIN, criteria_for
from ..outside.user_models import fingerprint
from ..registry import REFERENCES, built_in_model, find_model
from ..sweeps.ratios import against_uniform
from ..sweeps.runner import Job, Runner, has_failed
from ..sweeps.store import Record, Store, changes_since, digest
from ..sweeps.workers import checked_jobs
from .row_inputs import inputs_of
from .rows import RowCase, TableOfCases
from .superposition import can_superpose, superposed

# The first rows that were stored had their format, their release and these revisions in their digest, and not in
# their file. Every digest keeps them, so that those rows are still found.
_FIRST_STAMP = (1, "0.2.0")
_FIRST_REVISIONS = {
    "fem": 6,
    "hart-smith": 4,
    "delale": 3,
    "renton-vinson": 2,
    "goland-reissner": 2,
    "sandwich": 2,
    "luo-tong": 2,
    "ojalvo-eidinoff": 2,
    "oplinger": 2,
    "beam-formula": 2,
}
# It rises whenever the verdict on an adhesive with fracture properties changes, for any model.
_VERDICT_REVISION = 2
# Starting workers takes about as long as this many solves of the continuum.
_WORTH_WORKERS = 4
# So many rows' cases are kept from their check to their solve. Those of a longer table are made again.
_MOST_KEPT = 2048
# Keys that are no part of an answer. Rows of other names may share one file.
_OF_THE_FILE = ("format", "bondline", "revisions", "name")


def store_in(out: PathLike | None) -> Store | None:
    return None if out is None else Store(Path(out), "rows")


def _named_revision(model: Model) -> int:
    return _FIRST_REVISIONS.get(model.name, 1) if built_in_model(model.name) else model.revision


@dataclass(frozen=True)
class Question(Job[RowCase]):
    _superposed: Model | None = field(default=None, kw_only=True)

    command: ClassVar[str]

    @property
    def _model(self) -> Model:
        return self._superposed or find_model(self.model)

    @property
    def _needed(self) -> list[Model]:
        """The models that must cover every row."""
        return self.models if self.chosen else [self._model]

    def check(self, row: RowCase) -> None:
        """Before anything is solved."""
        for model in self._needed:
            if reason := model.declines(row.case):
                raise InputError("", None, f"{model.name} does not cover this case: {reason}")

    def _settings(self) -> Record:
        """Whatever else its answers depend on."""
        return {"chosen": self.chosen}

    def _finds_a_failure_load(self, row: RowCase) -> bool:
        return False

    @cached_property
    def _asked(self) -> list[object]:
        described = [(each.name, _named_revision(each), fingerprint(each)) for each in self.models]
        options = asdict(self.options) | {"may_settle": self.options.may_settle}
        return [self.command, self.criterion, self._settings(), described, options]

    def name_of(self, row: RowCase) -> str:
        """A digest of the question and the row's case, so that a table may be edited between runs."""
        verdict = (
            [_VERDICT_REVISION] if self._finds_a_failure_load(row) and row.case.adhesive.fracture else []
        )
        # The page names each material's source, and a built-in metal's yield is warned of.
        layers = row.case._layers_and_zones.values()
        origins = [repr(each._origin) for layer in layers for each in layer.materials.values()]
        own = [case_to_dict(row.case), origins, row.case.width, row.has_load, row.measured_load]
        return digest([[*_FIRST_STAMP, *verdict, *self._asked], own])

    def why_outdated(self, row: RowCase, stored: Record) -> list[str]:
        revisions = stored.get("revisions", _FIRST_REVISIONS)
        of_strength = self._finds_a_failure_load(row)
        reasons = []
        for name in self.revisions:
            reasons += changes_since(revisions.get(name, 1), name, lambda: row.case, of_strength)
        return reasons

    def batch_of(self, row: RowCase) -> Hashable:
        """The rows of one joint, if it is linear or its model is a closed form."""
        is_slow = self._model.name in REFERENCES or self._model.follows_law(row.case)
        return ("joint", row.joint_changes) if can_superpose(row.case, self._model) or not is_slow else None

    def _can_superpose(self, row: RowCase) -> bool:
        return can_superpose(row.case, self._model) and criteria_for(row.case, self.criterion) == [STRAIN]

    def for_batch(self, rows: Sequence[RowCase]) -> Self:
        # With a thermal load, the search for even one row's failure load takes many solves.
        is_worth_it = len(rows) > 1 or (
            self._finds_a_failure_load(rows[0]) and rows[0].case.load.temperature_change
        )
        if self._superposed or not is_worth_it or not all(map(self._can_superpose, rows)):
            return self
        return replace(self, _superposed=superposed(self._model, (row.case for row in rows), self.options))

    def runs_here(self, groups: int, jobs: int | None) -> bool:
        is_heavy = self._model.name in REFERENCES and groups >= _WORTH_WORKERS
        # The rows of one joint share its factors, which each worker would have to make again.
        is_one_joint = groups == 1 and self._model.for_loads is not None
        return checked_jobs(jobs) == 1 or is_one_joint or not (is_heavy or jobs)

    def completed(self, record: Record) -> Record:
        return record

    def records(self, runner: Runner, table: TableOfCases) -> list[Record]:
        """One for each row, in their order, with its inputs. Every row is checked before any is solved."""
        rows = table.rows
        inputs: dict[int, Record] = {}

        @lru_cache(maxsize=_MOST_KEPT)
        def checked(place: int) -> RowCase:
            with table.blaming(rows[place]):
                row = table.cases(rows[place])
                if place not in inputs:
                    self.check(row)
                    inputs[place] = inputs_of(table.cases, rows[place], row)
            return row

        records: dict[int, Record] = {}
        last: Record = {}
        for place, record in runner.run(self, len(rows), checked):
            # Rows of one joint repeat its stations and notes, which would be most of their memory.
            shared = {key: last[key] for key in record.keys() & last.keys() if last[key] == record[key]}
            last = {key: value for key, value in (record | shared).items() if key not in _OF_THE_FILE}
            records[place] = {"name": rows[place].name} | self.completed(last) | inputs[place]
        return [records[place] for place in range(len(rows))]

    def _compared(self, record: Record, uniform: Record) -> Record:
        return record | against_uniform(record, uniform)

    def with_ratios(self, runner: Runner, table: TableOfCases, records: list[Record]) -> list[Record]:
        """If any row has zones, each has its ratio to the uniform bond, which is solved once for all that share it."""
        if not table.may_have_zones:
            return records

        def uniform(place: int) -> RowCase:
            return replace(table.cases(table.rows[place], with_zones=False), measured_load=None)

        names = {
            place: self.name_of(uniform(place)) for place, each in enumerate(records) if not has_failed(each)
        }
        solved = {
            name: records[place]
            for place, name in names.items()
            if not table.cases.zones_of(table.rows[place])
        }
        places = list({name: place for place, name in names.items() if name not in solved}.values())
        for i, record in runner.run(self, len(places), lambda i: uniform(places[i])) if places else ():
            solved[names[places[i]]] = record
        return [
            self._compared(each, solved[names[place]]) if place in names else each
            for place, each in enumerate(records)
        ]
