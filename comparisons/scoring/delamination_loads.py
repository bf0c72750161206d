"""Each theory's delamination load against the reference's."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...joints import BondlineError, Case, Model, Options, Solution
from ...joints.materials.strengths import DELAMINATION
from ...joints.results.failure_modes.plies import ply_text
from ...reports.blocks import Block, Cell, Table, Text, percent
from ..failure.delamination import DelaminationLoad, delamination_load

#: Of a model's row, in the JSON and in each CSV file.
DELAMINATION_COLUMNS = (
    *("delamination_load", "delamination_load_error", "delamination_error_estimate"),
    *("delamination_part", "delamination_ply", "delamination_x"),
    *("governing_mode", "finds_governing_mode", "delamination_reason"),
)
#: A model's load, or why it has none.
Judged = DelaminationLoad | str


def is_checked_for_delamination(case: Case) -> bool:
    return DELAMINATION in case.ply_checks.modes


def judged_by(model: Model, solution: Solution, options: Options) -> Judged:
    try:
        return delamination_load(model, solution, options)
    except BondlineError as error:
        return str(error).removeprefix(f"{solution.model} cannot judge the plies: ").removesuffix("; use fem")


def delamination_row(own: Judged, reference: Judged) -> dict[str, Any]:
    """With every one of the ``DELAMINATION_COLUMNS``. Above zero an error is unconservative."""
    row: dict[str, Any] = dict.fromkeys(DELAMINATION_COLUMNS)
    if isinstance(own, str):
        return row | {"delamination_reason": own}
    row |= {f"delamination_{key}": value for key, value in own.place._asdict().items()}
    row["delamination_load"] = own.load
    row["delamination_error_estimate"] = own.error_estimate
    row["governing_mode"] = own.governing_mode
    if not isinstance(reference, str):
        row["delamination_load_error"] = own.load / reference.load - 1
        row["finds_governing_mode"] = own.governing_mode == reference.governing_mode
    return row


def delamination_rows(loads: Mapping[str, Judged]) -> dict[str, dict[str, Any]]:
    """By model. The first of the ``loads`` is the reference's."""
    reference = next(iter(loads.values()), "")
    return {model: delamination_row(each, reference) for model, each in loads.items()}


def _place_text(case: Case, found: DelaminationLoad) -> str:
    part, ply, x = found.place
    assert part is not None
    assert ply is not None
    return f"{ply_text(case, DELAMINATION, part, ply).removeprefix('the ')}, x = {x:z.4g}"


def _verdict(loads: Mapping[str, Judged], unit: str) -> list[Block]:
    (name, reference), *others = loads.items()
    if isinstance(reference, str):
        return []
    mode = reference.governing_mode
    first = "before any other mode that is checked" if mode == DELAMINATION else f"but {mode} comes first"
    text = f"By {name} it delaminates at {reference.load:.4g} {unit}, {first}."
    judged = [each for _, each in others if not isinstance(each, str)]
    if judged:
        errors = sorted(each.load / reference.load - 1 for each in judged)
        extent = " to ".join(dict.fromkeys(percent(each, signed=True) for each in (errors[0], errors[-1])))
        agreeing = sum(each.governing_mode == mode for each in judged)
        text += (
            f" The models err by {extent} in that load; {agreeing} of {len(judged)} find that {mode} governs."
        )
    return [Text(text, "verdict")]


def delamination_blocks(case: Case, loads: Mapping[str, Judged]) -> list[Block]:
    if not loads:
        return []
    unit = case.unit_system.unit("line load")
    name, reference = next(iter(loads.items()))
    resolution = 0.0 if isinstance(reference, str) else reference.error_estimate or 0.0
    rows = delamination_rows(loads)
    shown: list[list[Cell]] = []
    by_reason: dict[str, list[str]] = {}
    for model, each in loads.items():
        if isinstance(each, str):
            by_reason.setdefault(each, []).append(model)
            continue
        error = "" if model == name else percent(rows[model]["delamination_load_error"], resolution, True)
        missed = " (wrong)" if rows[model]["finds_governing_mode"] is False else ""
        shown.append([model, each.load, error, _place_text(case, each), each.governing_mode + missed])
    length = f"{case.ply_checks.averaging_length:g} {case.unit_system.length}"
    title = (
        f"Delamination loads ({unit}) against {name}, averaged over {length}; above zero is unconservative"
    )
    blocks = _verdict(loads, unit)
    if shown:
        blocks.append(Table(["model", "load", "error", "place", "governing mode"], shown, title))
    blocks += [
        Text(f"No delamination load: {', '.join(each)} ({why}).", "note") for why, each in by_reason.items()
    ]
    cells = [[model, *row.values()] for model, row in rows.items()]
    units = "loads in {load}; x in {length}; plies count from 0; errors and estimates are fractions"
    return [*blocks, Table(["model", *DELAMINATION_COLUMNS], cells, name="delamination-loads", units=units)]
