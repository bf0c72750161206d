"""The work at one point of a sweep. It has a row for each model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...joints import Case, Model, NotCoveredError, Options, Solution
from ..failure.lowest_load import strength_by
from ..registry import ModelLike, find_model
from ..scoring.scores import score
from .grid import Point, case_at
from .runner import Job, failed_record, has_failed
from .store import Record, changes_since

#: Where curves are kept for the report's slider, as fractions of the half overlap.
_HALF = 1 - np.concatenate([np.linspace(1, 0.2, 9), np.geomspace(0.15, 1e-4, 22), [0]])
CURVE_STATIONS = np.concatenate([-_HALF[:0:-1], _HALF])

# Before a record gave each model's revision, it had one number for them all, or none.
_REVISIONS_BY_OLD_NUMBER = {1: {}, 2: {"fem": 2, "hart-smith": 2}}


def point_name(index: int) -> str:
    return f"{index:06}"


def why_outdated(case: Case, record: Record) -> list[str]:
    """Each change to a model, since this point was solved, that affects it."""
    stored = record.get("revisions") or _REVISIONS_BY_OLD_NUMBER.get(record.get("revision", 1), {})
    own = partial(case_at, case, record["values"])
    reasons = []
    for row in record["rows"]:
        name = row["model"]
        reasons += changes_since(
            stored.get(name, 1), name, own, "failure_load" in row, row.get("warnings") or ""
        )
    return reasons


def _record(point: Point, rows: list[Record], curves: Record) -> Record:
    # Releases that know of "revision" alone must not take this record for one of the first release's.
    return {"values": point.values, "rows": rows, "curves": curves, "revision": 2}


@dataclass(frozen=True)
class SweepJob(Job[Point]):
    """Unless ``models`` were ``chosen`` by the user, one that does not apply at a point gets no row there."""

    case: Case
    models: Sequence[ModelLike]
    chosen: bool
    options: Options
    reference: str
    #: With one, each model is solved at its own failure load.
    criterion: str | None

    noun = "points"

    def models_used(self) -> Sequence[ModelLike]:
        return self.reference, *self.models

    def name_of(self, row: Point) -> str:
        return point_name(row.place)

    def why_outdated(self, row: Point, stored: Record) -> list[str]:
        return why_outdated(self.case, stored)

    def is_finished(self, stored: Record) -> bool:
        """Nor is it if it settled for less than a ``tol`` that is now insisted on."""
        estimate = stored["rows"][0].get("error_estimate") or 0
        is_accurate = self.options.may_settle or estimate <= self.options.tol
        return is_accurate and not any(map(has_failed, stored["rows"]))

    def failed(self, row: Point, error: BaseException) -> Record:
        return _record(row, [{"model": self.reference} | failed_record(error)], {})

    def answer(self, row: Point) -> Record:
        return _record(row, *_rows_and_curves(self, case_at(self.case, row.values)))


def _stresses(job: SweepJob, case: Case, model: Model, reference: Solution | None) -> tuple[Solution, Record]:
    solution = model(case, job.options)
    row: Record = {"peak_shear": solution.peak_shear, "peak_peel": solution.peak_peel}
    if model.name == job.reference:
        reference = solution
    row |= score(solution, reference).to_dict() if reference else {"status": "no reference"}
    return solution, row | {"error_estimate": reference.error_estimate if reference else None}


def _failure_load(
    job: SweepJob, case: Case, model: Model, reference: Record | None
) -> tuple[Solution, Record]:
    """An error of the utilisation has the sign of the errors of stress: below zero it is unconservative."""
    found = strength_by(model, case, True, job.options, job.criterion)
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


def _curves(solution: Solution) -> Record:
    x = CURVE_STATIONS * solution.case.half_overlap
    return {name: [float(f"{value:.4g}") for value in each(x)] for name, each in solution.stresses.items()}


def _rows_and_curves(job: SweepJob, case: Case) -> tuple[list[Record], Record]:
    rows: list[Record] = []
    curves = {}
    reference: Solution | None = None
    for place, model in enumerate(map(find_model, job.models_used())):
        try:
            if job.criterion:
                solution, found = _failure_load(job, case, model, rows[0] if rows else None)
            else:
                solution, found = _stresses(job, case, model, reference)
            reference = solution if place == 0 else reference
            curves[model.name] = _curves(solution)
            row = {"status": "ok", **found, "warnings": "; ".join(solution.warnings)}
        except Exception as error:  # whatever it is, the other models go on
            row = failed_record(error)
            if isinstance(error, NotCoveredError) and place > 0:
                if not job.chosen:
                    continue
                row["status"] = "not covered"
        rows.append({"model": model.name} | row)
    return rows, curves
