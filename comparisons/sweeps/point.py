"""The work at one point of a sweep. It has a row for each model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...joints import BondlineError, Case, Model, NotCoveredError, Solution, case_to_dict
from ...joints.materials.graded import Graded
from ..failure.lowest_load import strength_by
from ..scoring.delamination_loads import Judged, delamination_row, is_checked_for_delamination, judged_by
from ..scoring.scores import score
from .grid import Point, case_at
from .runner import Job, failed_record, has_failed
from .store import Record, changes_since, digest

#: Where curves are kept for the report's slider, as fractions of the half overlap.
_HALF = 1 - np.concatenate([np.linspace(1, 0.2, 9), np.geomspace(0.15, 1e-4, 22), [0]])
CURVE_STATIONS = np.concatenate([-_HALF[:0:-1], _HALF])

# Before a record gave each model's revision, it had one number for them all, or none.
_REVISIONS_BY_OLD_NUMBER = {1: {}, 2: {"fem": 2, "hart-smith": 2}}
_OF_STRENGTH = ("failure_load", "mode", "crack_length", "error_estimate")


def point_name(index: int, is_uniform_bond: bool = False) -> str:
    return f"uniform-{index:06}" if is_uniform_bond else f"{index:06}"


def _digest_of_gradings(case: Case, values: Mapping[str, float]) -> str | None:
    """sweep.json has a function of x only over the zone's own length, and a point's zone may reach beyond that."""
    if not any(isinstance(zone.material, Graded) for zone in case.adhesive.zones or ()):
        return None
    try:
        return digest(case_to_dict(case_at(case, values))["adhesive"])
    except BondlineError:
        return None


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


def _curves(solution: Solution) -> Record:
    x = CURVE_STATIONS * solution.case.half_overlap
    return {name: [float(f"{value:.4g}") for value in each(x)] for name, each in solution.stresses.items()}


@dataclass(frozen=True)
class SweepJob(Job[Point]):
    """Its ``model`` is the reference. With a ``criterion``, each model is solved at its own failure load."""

    case: Case

    noun = "points"

    def _base(self, row: Point) -> Case:
        return self.case.uniformly_bonded if row.is_uniform_bond else self.case

    def name_of(self, row: Point) -> str:
        return point_name(row.place, row.is_uniform_bond)

    def why_outdated(self, row: Point, stored: Record) -> list[str]:
        return why_outdated(self._base(row), stored)

    def is_finished(self, stored: Record) -> bool:
        """Nor is it if it settled for less than a ``tol`` that is now insisted on."""
        estimate = stored["rows"][0].get("error_estimate") or 0
        is_accurate = self.options.may_settle or estimate <= self.options.tol
        if "gradings" in stored and stored["gradings"] != _digest_of_gradings(self.case, stored["values"]):
            return False
        return is_accurate and not any(map(has_failed, stored["rows"]))

    def failed(self, row: Point, error: BaseException) -> Record:
        return _record(row, [{"model": self.model} | failed_record(error)], {})

    def answer(self, row: Point) -> Record:
        base = self._base(row)
        case = case_at(base, row.values)
        rows = []
        curves = {}
        reference = None
        scores_plies = is_checked_for_delamination(case) and not self.criterion
        loads: dict[int, Judged] = {}
        for place, each in enumerate(self.models):
            model = each._for_one_search() if scores_plies else each
            try:
                solution, columns = self._solved(case, model)
                reference = solution if place == 0 else reference
                columns |= self._scored(solution, reference) if reference else {"status": "no reference"}
                if scores_plies:
                    loads[place] = judged_by(model, solution, self.options)
                    columns |= delamination_row(loads[place], loads.get(0, "no reference"))
                curves[model.name] = _curves(solution)
            except Exception as error:  # whatever it is, the other models go on
                columns = failed_record(error)
                if isinstance(error, NotCoveredError) and place > 0:
                    if not self.chosen:
                        continue
                    columns["status"] = "not covered"
            rows.append({"model": model.name} | columns)
        gradings = _digest_of_gradings(base, row.values)
        return _record(row, rows, curves) | ({"gradings": gradings} if gradings else {})

    def _solved(self, case: Case, model: Model) -> tuple[Solution, Record]:
        """With the columns that need no reference."""
        if self.criterion:
            found = strength_by(model, case, True, self.options, self.criterion)
            solution = replace(found.solution, warnings=found.warnings)
            columns = {key: getattr(found, key) for key in _OF_STRENGTH}
            if self.case.adhesive.zones:
                columns |= {
                    "criterion": found.criterion,
                    "criteria": [each.to_dict() for each in found.criteria],
                }
        else:
            solution = model(case, self.options)
            columns = {}
        return solution, columns | {
            "status": "ok",
            "peak_shear": solution.peak_shear,
            "peak_peel": solution.peak_peel,
            "peak_tensile_peel": solution.peak_tensile_peel,
            "peak_resultant_shear": solution.peak_resultant_shear,
            "warnings": "; ".join(solution.warnings),
        }

    def _scored(self, solution: Solution, reference: Solution) -> Record:
        """An error of the utilisation has the sign of the errors of stress: below zero it is unconservative."""
        if not self.criterion:
            return score(solution, reference).to_dict() | {"error_estimate": reference.error_estimate}
        ratio = solution.case.load.magnitude / reference.case.load.magnitude
        return {"failure_load_error": ratio - 1, "utilisation_error": 1 / ratio - 1}
