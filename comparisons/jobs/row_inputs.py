"""What each row of a table was solved with, and which of that it inherited from the case."""

from __future__ import annotations

from ...joints import GeneralJoint
from ...joints.geometry.general import ends_of, reaction_of
from ...joints.inputs.tables.case_headings import MEASURED_LOAD
from ...joints.inputs.tables.case_rows import CaseRow
from ...joints.inputs.tables.zone_headings import is_of_a_zone
from ...joints.loading.loads import FREE
from ..sweeps.grid import rivals_among, value_at
from ..sweeps.store import Record
from .ply_tables import length_of
from .row_loads import LOAD_TEMPERATURES, LOADS
from .rows import LEAVE_OUT, WORDS, RowCase, RowCases

_THERMAL = "load.temperature_change"


def _input(key: str, cases: RowCases, row: CaseRow, made: RowCase) -> str | float | None:
    if key == LEAVE_OUT:
        return "; ".join(made.case.ply_checks.left_out) or None
    if is_of_a_zone(key):
        return cases.zones.input_of(key, row, cases.zones_of(row))
    if key in WORDS or key in LOAD_TEMPERATURES:
        written = cases.as_written(key, row)
        return "the case's" if isinstance(written, dict | list) else written
    if key not in LOADS:
        return value_at(made.case, key)
    # Unless it has a load, its force is only a trial one.
    return made.given.get(key.removeprefix("load."), 0.0) if made.has_load or key == _THERMAL else 0.0


def _of_the_ends(made: RowCase) -> Record:
    case = made.case
    if not isinstance(case.joint, GeneralJoint):
        return {}
    ends = ends_of(case.load)
    loads = case.joint.running_loads(case.load, case.eccentricity)
    return {
        "end_loads": {name: dict(vars(loads[name])) for name, end in ends.items() if end != FREE},
        "reaction": reaction_of(case.load),
        "residual": made.residual and made.residual.to_dict(),
    }


def inputs_of(cases: RowCases, row: CaseRow, made: RowCase) -> Record:
    """Its ``inputs``: the value of each of the table's keys, and of each load that acts.

    ``inherited`` lists those that the row does not give. A general joint adds the ``end_loads`` that were solved, and
    its ``reaction`` or its ``residual``, and a laminate its ``averaging_length``. None of it is stored with an answer,
    which rows may share.
    """
    acting = [f"load.{key}" for key in made.given if made.has_load or f"load.{key}" == _THERMAL]
    keys = {*row.keys, *acting} - {MEASURED_LOAD}
    # The loads first, whatever the order of the table's columns.
    in_order = [*(key for key in LOADS if key in keys), *sorted(keys.difference(LOADS))]
    inputs = {key: _input(key, cases, row, made) for key in in_order}
    own = set(row.values)
    if own.intersection(LOAD_TEMPERATURES):
        own.add(_THERMAL)
    for pair in filter(own.intersection, rivals_among(inputs)):
        own.update(pair)
    inherited = [key for key, value in inputs.items() if key not in own and value is not None]
    return {"inputs": inputs, "inherited": inherited, **_of_the_ends(made), **length_of(made.case)}
