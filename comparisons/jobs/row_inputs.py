"""What each row of a table was solved with, and which of that it inherited from the case."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...joints.inputs.tables.case_headings import MEASURED_LOAD
from ...joints.inputs.tables.case_rows import CaseRow
from ..sweeps.grid import rivals_among, value_at
from ..sweeps.store import Record
from .rows import LOAD_TEMPERATURES, LOADS, WORDS, RowCase, RowCases, TableOfCases

_THERMAL = "load.temperature_change"


def _input(key: str, cases: RowCases, row: CaseRow, made: RowCase) -> str | float | None:
    if key in WORDS or key in LOAD_TEMPERATURES:
        written = cases.as_written(key, row)
        return "the case's" if isinstance(written, dict | list) else written
    if key in LOADS and key != _THERMAL and not made.has_load:
        # Its force is only a trial one.
        return 0.0
    return value_at(made.case, key)


def _inputs(cases: RowCases, row: CaseRow) -> dict[str, Any]:
    made = cases(row)
    acting = [key for key in LOADS if key.removeprefix("load.") in made.case.load.given]
    keys = {*row.keys, *(key for key in acting if made.has_load or key == _THERMAL)} - {MEASURED_LOAD}
    # The loads first, whatever the order of the table's columns.
    in_order = [*(key for key in LOADS if key in keys), *sorted(keys.difference(LOADS))]
    inputs = {key: _input(key, cases, row, made) for key in in_order}
    own = set(row.values)
    if own.intersection(LOAD_TEMPERATURES):
        own.add(_THERMAL)
    for pair in filter(own.intersection, rivals_among(inputs)):
        own.update(pair)
    inherited = [key for key, value in inputs.items() if key not in own and value is not None]
    return {"inputs": inputs, "inherited": inherited}


def with_inputs(records: Sequence[Record], table: TableOfCases) -> list[Record]:
    """Each record with its ``inputs``: the value of each of the table's keys, and of each load that acts.

    ``inherited`` lists those that the row does not give. Neither is stored with an answer, which rows may share.
    """
    return [record | _inputs(table.cases, row) for record, row in zip(records, table.rows, strict=True)]
