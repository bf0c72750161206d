"""The work at one point of a sweep. It runs in a worker, and returns plain data."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...joints import BondlineError, Case, Model, NotCoveredError, Options, Solution
from ...joints.support.errors import reason_for
from ...joints.support.threads import one_thread
from ..failure.lowest_load import strength_by
from ..registry import ModelLike, built_in_model, find_model
from ..scoring.scores import score
from .grid import case_at

#: Where curves are kept for the report's slider, as fractions of the half overlap.
_HALF = 1 - np.concatenate([np.linspace(1, 0.2, 9), np.geomspace(0.15, 1e-4, 22), [0]])
CURVE_STATIONS = np.concatenate([-_HALF[:0:-1], _HALF])

Record = dict[str, Any]
# Before a record gave each model's revision, it had one number for them all, or none.
_REVISIONS_BY_OLD_NUMBER = {1: {}, 2: {"fem": 2, "hart-smith": 2}}


@dataclass(frozen=True)
class Task:
    """Unless ``models`` were ``chosen`` by the user, one that does not apply at a point gets no row there."""

    case: Case
    models: Sequence[ModelLike]
    chosen: bool
    options: Options
    reference: str = "fem"
    #: With one, each model is solved at its own failure load.
    criterion: str | None = None


def current_revisions(rows: Sequence[Record]) -> dict[str, int]:
    """Of each built-in model among these rows. A user's own is known by the fingerprint of its code instead."""
    return {model.name: model.revision for row in rows if (model := built_in_model(row["model"]))}


def _record(point: Mapping[str, float], rows: list[Record], curves: Record) -> Record:
    # Releases that know of "revision" alone must not take this record for one of the first release's.
    return {
        "values": dict(point),
        "rows": rows,
        "curves": curves,
        "revision": 2,
        "revisions": current_revisions(rows),
    }


def failed_point(point: Mapping[str, float], reason: str, reference: str) -> Record:
    return _record(point, [{"model": reference, "status": "failed", "reason": reason}], {})


def has_failed(record: Record) -> bool:
    return any(row["status"] == "failed" for row in record["rows"])


def why_outdated(case: Case, record: Record) -> list[str]:
    """Each change to a model, since this point was solved, that affects it."""
    stored = record.get("revisions") or _REVISIONS_BY_OLD_NUMBER.get(record.get("revision", 1), {})
    reasons = []
    for row in record["rows"]:
        if (model := built_in_model(row["model"])) is None:
            continue
        revision = stored.get(model.name, 1)
        if revision > model.revision:
            reasons.append(f"{model.name} was of a later revision than this one")
        elif revision < model.revision:
            with contextlib.suppress(BondlineError):  # a point that is no valid case has no results
                own = case_at(case, record["values"])
                warnings = row.get("warnings") or ""
                later = [each for each in model.corrections[revision - 1 :] if each.warned in warnings]
                later = [each for each in later if "failure_load" in row or not each.of_strength]
                reasons += [f"{model.name} {each.what}" for each in later if each.affects(own)]
    return reasons


def falls_short(record: Record, options: Options) -> bool:
    """Whether the point failed, or settled for less than a ``tol`` that is now insisted on."""
    estimate = record["rows"][0].get("error_estimate") or 0
    return has_failed(record) or (estimate > options.tol and not options.may_settle)


def _stresses(task: Task, case: Case, model: Model, reference: Solution | None) -> tuple[Solution, Record]:
    solution = model(case, task.options)
    row: Record = {"peak_shear": solution.peak_shear, "peak_peel": solution.peak_peel}
    if model.name == task.reference:
        reference = solution
    row |= score(solution, reference).to_dict() if reference else {"status": "no reference"}
    return solution, row | {"error_estimate": reference.error_estimate if reference else None}


def _failure_load(task: Task, case: Case, model: Model, reference: Record | None) -> tuple[Solution, Record]:
    """An error of the utilisation has the sign of the errors of stress: below zero it is unconservative."""
    found = strength_by(model, case, True, task.options, task.criterion)
    solution = replace(found.solution, warnings=found.warnings)
    row: Record = {
        "peak_shear": solution.peak_shear,
        "peak_peel": solution.peak_peel,
        "failure_load": found.failure_load,
        "mode": found.mode,
        "crack_length": found.crack_length,
        "error_estimate": found.error_estimate,
    }
    truth = (reference or row).get("failure_load")
    if truth is None:
        return solution, row | {"status": "no reference"}
    ratio = found.failure_load / truth
    return solution, row | {"failure_load_error": ratio - 1, "utilisation_error": 1 / ratio - 1}


def solve_point(task: Task, point: Mapping[str, float]) -> Record:
    try:
        case = case_at(task.case, point)
    except BondlineError as error:
        return failed_point(point, reason_for(error), task.reference)
    rows: list[Record] = []
    curves = {}
    reference: Solution | None = None
    for place, each in enumerate((task.reference, *task.models)):
        row: Record = {"model": each if isinstance(each, str) else getattr(each, "name", "?")}
        try:
            model = find_model(each)
            row["model"] = model.name
            with one_thread():
                if task.criterion:
                    solution, found = _failure_load(task, case, model, rows[0] if rows else None)
                else:
                    solution, found = _stresses(task, case, model, reference)
            reference = solution if place == 0 else reference
            row |= {"status": "ok", **found}
            row["warnings"] = "; ".join(solution.warnings)
            curves[model.name] = {
                name: [float(f"{value:.4g}") for value in profile(CURVE_STATIONS * case.half_overlap)]
                for name, profile in solution.stresses.items()
            }
        except Exception as error:
            is_outside = isinstance(error, NotCoveredError) and place > 0
            if is_outside and not task.chosen:
                continue
            row = {
                "model": row["model"],
                "status": "not covered" if is_outside else "failed",
                "reason": reason_for(error),
            }
        rows.append(row)
    return _record(point, rows, curves)
