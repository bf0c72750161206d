"""Each theory's failure load against the reference's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...reports.blocks import Block, Cell, Table, percent
from ..failure.joint_strength import Strength
from ..failure.modes import in_prose


def failure_load_rows(strengths: Sequence[Strength]) -> dict[str, dict[str, Any]]:
    """By model. The first of the ``strengths`` is the reference's."""
    keys = "failure_load", "mode", "criterion", "error_estimate", "warnings"
    return {
        each.model: {key: getattr(each, key) for key in keys}
        | {"failure_load_error": each.failure_load / strengths[0].failure_load - 1}
        for each in strengths
    }


def failure_load_table(strengths: Sequence[Strength]) -> Block:
    reference = strengths[0]
    rows: list[list[Cell]] = []
    for model, row in failure_load_rows(strengths).items():
        error = percent(row["failure_load_error"], reference.error_estimate or 0, True)
        rows.append(
            [model, row["failure_load"], error if rows else "", in_prose(row["mode"]), row["criterion"]]
        )
    unit = reference.case.unit_system.unit("line load")
    title = f"Failure loads ({unit}) against {reference.model}; above zero a model is unconservative"
    columns = ["model", "failure load", "error", "mode", "criterion"]
    return Table(columns, rows, title, "failure-loads", units="loads in {load}")
