"""What is asked of each row. It runs in a worker, and returns plain data."""

from __future__ import annotations

import contextlib
import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from operator import methodcaller

from ...joints import BondlineError, InputError, Model, NotCoveredError
from ...joints.inputs.case_files.keys import kind_of_load
from ...joints.results.failure import THERMAL_LOAD, FailedByTemperatureError
from ...joints.results.model import unread_by
from ...joints.results.utilisation import with_overloads
from ...joints.support.profile import within_overlap
from ...joints.support.units import UNIT_SYSTEMS
from ..failure.criteria import STRAIN, Criterion, criteria_for, has_any_limit
from ..failure.first_failure import no_limit
from ..failure.lowest_load import Answers, gap_warning, strength_by
from ..failure.modes import mode_checks, mode_label, verdict_caveats
from ..failure.side_by_side import may_be_lower
from ..failure.uniform_bond import UniformLoad, missing_criterion_warning
from ..scoring.comparison import compare_against
from ..sweeps.runner import has_failed
from ..sweeps.store import Record
from .ply_tables import place_of
from .reserve_factors import load_factors, with_reserve_factors
from .rows import RowCase
from .running import Question
from .superposition import can_superpose


def _require_a_load(row: RowCase) -> None:
    if not row.has_load and row.case.load.applied:
        raise InputError("load", None, "there is no load; give one in the case, or in this row")


@dataclass(frozen=True)
class StressQuestion(Question):
    #: The stations of its curves, if not the usual ones.
    at: Sequence[float] | None = None

    command = "solve"

    def check(self, row: RowCase) -> None:
        super().check(row)
        _require_a_load(row)
        within_overlap(self.at or [], row.case.half_overlap)

    def _settings(self) -> Record:
        return {"at": self.at}

    def _can_superpose(self, row: RowCase) -> bool:
        return can_superpose(row.case, self._model)

    def answer(self, row: RowCase) -> Record:
        # Rows share their uniform bond, which is solved apart.
        solution = replace(self._model(row.case, self.options), _uniform=None)
        record = with_overloads(solution).to_dict(self.at)
        record["warnings"] += unread_by([self._model], self.options)
        return {"status": "ok", **record}


class _TestedQuestion(Question):
    """A row with a ``measured_load`` gets each model's prediction of it too."""

    @abstractmethod
    def _answer(self, row: RowCase, model: Model) -> Record: ...

    def answer(self, row: RowCase) -> Record:
        record = {"status": "ok", **self._answer(row, self._model)}
        return record if row.measured_load is None else record | self._against(row.measured_load, row, record)

    def _against(self, measured: float, row: RowCase, record: Record) -> Record:
        loads = {}
        criteria = {}
        for place, model in enumerate((self._model, *self.models[1:])):
            with contextlib.suppress(BondlineError):
                found = record
                if place or "failure_load" not in record:
                    found = strength_by(model, row.case, row.has_load, self.options, self.criterion).to_dict()
                loads[model.name] = found["failure_load"]
                criteria[model.name] = found["criterion"]
        own = loads.get(self._model.name)
        return {
            "measured_load": measured,
            "load_error": None if own is None else own / measured - 1,
            "predictions": loads,
            "prediction_criteria": criteria,
        }


def margin_of(record: Record) -> float | None:
    """A thermal load alone has no margin, but it ranks and is sized as though it could be scaled."""
    if record.get("margin_of_safety") is not None:
        return float(record["margin_of_safety"])
    if record.get("utilisation") is None:
        return None
    return 1 / record["utilisation"] - 1 if record["utilisation"] else math.inf


def caveats_of(record: Record) -> list[str]:
    """The warnings that could change its verdict. Where it does not say which, any could."""
    return list(record["caveats"] if "caveats" in record else record.get("warnings", []))


def minor_warnings_of(record: Record) -> list[str]:
    return [text for text in record.get("warnings", []) if text not in caveats_of(record)]


def unanswered_criteria(records: Sequence[Record]) -> str:
    """A sentence for a verdict, if some criterion that counts gave a row no load."""
    every = [each for record in records for each in record.get("criteria", [])]
    doubt = may_be_lower(every)
    return f" {doubt}" if doubt else ""


def _led_by(caveats: list[str], record: Record) -> Record:
    return record | {key: [*caveats, *record[key]] for key in ("warnings", "caveats")}


def _with_gaps_sized(record: Record, uniform: Record) -> Record:
    """A criterion that cannot judge zones may fail even the uniform bond, under a load that this row seems to bear."""
    loads = {each["criterion"]: each["failure_load"] for each in uniform.get("criteria", [])}
    sized = {}
    for each in record.get("criteria", []):
        name = each["criterion"]
        if each["reason"] and name == "coupled":
            alike = UniformLoad(**record["uniform_bond"])
            missing = UniformLoad(loads.get(name), criterion=name)
            unit = UNIT_SYSTEMS[record["units"]].unit(kind_of_load(record["load"]))
            text = missing_criterion_warning(record["failure_load"], alike, missing, unit)
            sized[gap_warning(name, each["reason"])] = text
    lists = record.keys() & {"warnings", "caveats"}
    return record | {key: [sized.get(text) or text for text in record[key]] for key in lists}


class StrengthQuestion(_TestedQuestion):
    command = "strength"

    def _finds_a_failure_load(self, row: RowCase) -> bool:
        return True

    def check(self, row: RowCase) -> None:
        case = row.case
        for model in self._needed:
            try:
                Answers(case, self.criterion, methodcaller("require", case, model))
            except NotCoveredError as error:
                raise InputError("", None, str(error)) from None
        if criteria_for(case, self.criterion) == [STRAIN] and not has_any_limit(case):
            raise no_limit(case)

    def completed(self, record: Record) -> Record:
        """With what follows from its margin, which a released row does not hold."""
        if has_failed(record):
            return record
        margin = record["margin_of_safety"]
        at = "thermal load alone" if margin is None or record["mode"] == THERMAL_LOAD else "factored load"
        return with_reserve_factors(record, {}) | {
            "reserve_factor": None if margin is None else margin + 1,
            "utilisation_at": None if record["utilisation"] is None else at,
        }

    def _compared(self, record: Record, uniform: Record) -> Record:
        return _with_gaps_sized(super()._compared(record, uniform), uniform)

    def _unloaded_by(self, row: RowCase, model: Model, criterion: Criterion) -> Record:
        """The utilisation of each mode with no force at all."""
        criterion.require(row.case, model)
        case = criterion.as_solved(replace(row.case, load=row.case.load.scaled(0)))
        unloaded = criterion.unloaded(case, model, self.options)
        solution = unloaded.solution
        checks = mode_checks(criterion.bond_checks(row.case, unloaded, model), unloaded, model)
        checked = [check for check in checks if check.checked]
        if not checked:
            raise NotCoveredError(
                f"{model.name} gives none of the stresses that this case has allowables for"
            )
        worst = max(checked, key=lambda check: check.utilisation or 0.0)
        warnings = [*solution.warnings, *criterion.blind_spots(row.case, model)]
        margin = margin_of({"utilisation": worst.utilisation})
        caveats = verdict_caveats(
            warnings, checks, solution, solution.not_in_estimate, margin, solution.error_estimate
        )
        return {
            "criterion": criterion.name,
            "mode": worst.mode,
            "mode_label": mode_label(worst.mode, solution),
            **place_of(case, worst.mode, worst.place),
            "utilisation": worst.utilisation,
            "modes": [check.to_dict() for check in checks],
            "error_estimate": solution.error_estimate,
            "not_in_estimate": list(solution.not_in_estimate),
            "warnings": warnings,
            "caveats": list(caveats),
        }

    def _thermal_load_alone(self, row: RowCase, model: Model, criterion: str | None) -> Record:
        """By the most severe of the criteria that count."""
        answers = Answers(row.case, criterion, partial(self._unloaded_by, row, model))
        worst = max(answers.found.values(), key=lambda each: each["utilisation"])
        return _led_by(list(answers.gaps()), worst)

    def _answer(self, row: RowCase, model: Model) -> Record:
        model = model._for_one_search()
        blank: Record = {
            "model": model.name,
            "units": row.case.units,
            **dict.fromkeys(("failure_load", "margin_of_safety", "utilisation", "error_estimate")),
            "safety_factor": row.case.allowables.safety_factor if row.case.allowables is not None else None,
            **{key: [] for key in ("modes", "not_in_estimate", "warnings", "caveats")},
        }
        try:
            if not row.case.load.applied:
                return blank | self._thermal_load_alone(row, model, self.criterion)
            found = strength_by(model, row.case, row.has_load, self.options, self.criterion)
        except FailedByTemperatureError as error:
            # It carries no load, which is a result.
            record = blank | {"mode": THERMAL_LOAD, "mode_label": THERMAL_LOAD}
            record["criterion"] = error.criterion
            with contextlib.suppress(BondlineError):
                record |= self._thermal_load_alone(row, model, error.criterion)
            return _led_by([str(error)], record) | {"failure_load": 0.0, "margin_of_safety": -1.0}
        margin = found.margin_of_safety
        extra = {
            "mode_label": mode_label(found.mode, found.solution),
            **place_of(row.case, found.mode, found.place),
            "utilisation": None if margin is None else 1 / (1 + margin),
        }
        return with_reserve_factors(found.to_dict() | extra, load_factors(found, model, self.options))


@dataclass(frozen=True)
class ComparisonQuestion(_TestedQuestion):
    finite_width: bool = True

    command = "compare"

    def check(self, row: RowCase) -> None:
        super().check(row)
        if row.measured_load is None:
            _require_a_load(row)

    def _settings(self) -> Record:
        return super()._settings() | {"finite_width": self.finite_width}

    def _finds_a_failure_load(self, row: RowCase) -> bool:
        return bool(self.criterion) or row.measured_load is not None

    def _answer(self, row: RowCase, model: Model) -> Record:
        case = row.case
        if not row.has_load and row.measured_load is not None:
            # A test's stresses are compared at half its failure load, which every model should still carry.
            case = replace(case, load=case.load.scaled(row.measured_load / 2 / case.load.magnitude))
        models = self.others if self.chosen else None
        criterion = self.criterion if case.load.applied else None
        comparison = compare_against(model, case, models, [], self.finite_width, self.options, criterion)
        errors = comparison.scores[0]._ranked_errors if comparison.scores else {}
        return comparison.to_dict() | {"closest_error": max(errors.values(), key=abs, default=None)}
