"""What is asked of each row. It runs in a worker, and returns plain data."""

from __future__ import annotations

import contextlib
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from operator import methodcaller
from typing import Any, ClassVar

from ...joints import BondlineError, InputError, Model, NotCoveredError, Options
from ...joints.inputs.case_files.finding import as_loaded_case
from ...joints.results.failure import THERMAL_LOAD, FailedByTemperatureError
from ...joints.results.utilisation import MODES
from ...joints.support.errors import reason_for
from ...joints.support.threads import one_thread
from ..failure.criteria import STRAIN, Criterion, criteria_for, has_any_limit
from ..failure.lowest_load import Answers, strength_by
from ..failure.modes import mode_checks, mode_label
from ..failure.side_by_side import may_be_lower
from ..registry import ModelLike, find_model
from ..scoring.comparison import compare_against
from .rows import RowCase
from .superposition import can_superpose, superposed

Record = dict[str, Any]
# With fewer rows than this, superposition would save nothing.
_FEW = 2


@dataclass(frozen=True)
class Question(ABC):
    """``model`` answers it. The ``others`` are compared with it, or with the measured loads.

    Unless they were ``chosen`` by the user, one that does not cover a row is passed over there.
    """

    model: ModelLike
    others: Sequence[ModelLike]
    chosen: bool
    options: Options
    criterion: str | None = field(default=None, kw_only=True)

    command: ClassVar[str]

    @abstractmethod
    def _answer(self, row: RowCase, model: Model) -> Record: ...

    def check(self, row: RowCase, models: Sequence[Model]) -> None:
        """Before anything is solved. ``models`` are those that must cover it."""
        for model in models:
            if reason := model.declines(row.case):
                raise InputError("", None, f"{model.name} does not cover this case: {reason}")

    def _predictions(self, row: RowCase, models: Sequence[Model]) -> dict[str, tuple[float, str]]:
        """Each model's failure load, if it has one, with its criterion."""
        found = {}
        for model in models:
            with contextlib.suppress(BondlineError):
                strength = strength_by(model, row.case, row.has_load, self.options, self.criterion)
                found[model.name] = strength.failure_load, strength.criterion
        return found

    def _against_its_test(self, row: RowCase, model: Model, record: Record, measured: float) -> Record:
        if "failure_load" in record:
            own = {model.name: (record["failure_load"], record["criterion"])}
        else:
            own = self._predictions(row, [model])
        every = own | self._predictions(row, list(map(find_model, self.others)))
        return {
            "measured_load": measured,
            "load_error": own[model.name][0] / measured - 1 if own else None,
            "predictions": {name: load for name, (load, _) in every.items()},
            "prediction_criteria": {name: criterion for name, (_, criterion) in every.items()},
        }

    def _record(self, row: RowCase, model: Model) -> Record:
        try:
            record = {"name": row.name, "status": "ok", **self._answer(row, model)}
            if row.measured_load is not None:
                record |= self._against_its_test(row, model, record, row.measured_load)
        except Exception as error:  # whatever it is, the other rows go on
            return failed_record(row.name, error)
        return record

    def __call__(self, rows: Sequence[RowCase]) -> list[Record]:
        """For rows that differ only in their loads."""
        model = find_model(self.model)
        with one_thread():
            is_by_stress = all(criteria_for(row.case, self.criterion) == [STRAIN] for row in rows)
            if len(rows) >= _FEW and is_by_stress and all(can_superpose(row.case, model) for row in rows):
                # If some kind of load cannot be solved alone, each row finds out for itself.
                with contextlib.suppress(BondlineError):
                    model = superposed(
                        model, (as_loaded_case(row.case, "tension")[0] for row in rows), self.options
                    )
            return [self._record(row, model) for row in rows]


def unanswered_criteria(records: Sequence[Record]) -> str:
    """A sentence for a verdict, if some criterion that counts gave a row no load."""
    every = [each for record in records for each in record.get("criteria", [])]
    doubt = may_be_lower(every)
    return f" {doubt}" if doubt else ""


def failed_record(name: str, error: BaseException) -> Record:
    return {"name": name, "status": "failed", "reason": reason_for(error)}


class StrengthQuestion(Question):
    command = "strength"

    def check(self, row: RowCase, models: Sequence[Model]) -> None:
        case = row.case
        for model in models:
            try:
                Answers(case, self.criterion, methodcaller("require", case, model))
            except NotCoveredError as error:
                raise InputError("", None, str(error)) from None
        if criteria_for(case, self.criterion) == [STRAIN] and not has_any_limit(case):
            raise InputError(
                "allowables",
                None,
                f"missing; give {', '.join(MODES.values())}, or an adhesive.law or adhesive.fracture",
            )

    def _unloaded_by(self, row: RowCase, model: Model, criterion: Criterion) -> Record:
        """The utilisation of each mode with no force at all."""
        criterion.require(row.case, model)
        case = criterion.as_solved(replace(row.case, load=row.case.load.scaled(0)))
        unloaded = criterion.unloaded(case, model, self.options)
        solution = unloaded.solution
        checks = mode_checks(criterion.bond_checks(row.case, unloaded, model), unloaded, model, None)
        checked = [check for check in checks if check.checked]
        if not checked:
            raise NotCoveredError(
                f"{model.name} gives none of the stresses that this case has allowables for"
            )
        worst = max(checked, key=lambda check: check.utilisation or 0.0)
        return {
            "criterion": criterion.name,
            "mode": worst.mode,
            "mode_label": mode_label(worst.mode, solution),
            "utilisation": worst.utilisation,
            "modes": [check.to_dict() for check in checks],
            "error_estimate": solution.error_estimate,
            "not_in_estimate": list(solution.not_in_estimate),
            "warnings": [*solution.warnings, *criterion.blind_spots(row.case, model)],
        }

    def _thermal_load_alone(self, row: RowCase, model: Model, criterion: str | None) -> Record:
        """By the most severe of the criteria that count."""
        answers = Answers(row.case, criterion, partial(self._unloaded_by, row, model))
        worst = max(answers.found.values(), key=lambda each: each["utilisation"])
        return worst | {"warnings": [*answers.gaps(), *worst["warnings"]]}

    def _answer(self, row: RowCase, model: Model) -> Record:
        blank: Record = {
            "model": model.name,
            "units": row.case.units,
            **dict.fromkeys(("failure_load", "margin_of_safety", "utilisation", "error_estimate")),
            "safety_factor": row.case.allowables.safety_factor if row.case.allowables is not None else None,
            **{key: [] for key in ("modes", "not_in_estimate", "warnings")},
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
            warnings = [str(error), *record["warnings"]]
            return record | {"failure_load": 0.0, "margin_of_safety": -1.0, "warnings": warnings}
        margin = found.margin_of_safety
        extra = {
            "mode_label": mode_label(found.mode, found.solution),
            "utilisation": None if margin is None else 1 / (1 + margin),
        }
        return found.to_dict() | extra


@dataclass(frozen=True)
class ComparisonQuestion(Question):
    finite_width: bool = True

    command = "compare"

    def check(self, row: RowCase, models: Sequence[Model]) -> None:
        super().check(row, models)
        if not row.has_load and row.measured_load is None and row.case.load.applied:
            raise InputError("load", None, "there is no load; give one in the case, or in this row")

    def _answer(self, row: RowCase, model: Model) -> Record:
        case = row.case
        if not row.has_load and row.measured_load is not None:
            # A test's stresses are compared at half its failure load, which every model should still carry.
            case = replace(
                case, load=case.load.scaled(row.measured_load / 2 / next(iter(case.load.applied.values())))
            )
        models = self.others if self.chosen else None
        comparison = compare_against(model, case, models, [], self.finite_width, self.options)
        errors = comparison.scores[0]._ranked_errors if comparison.scores else {}
        return comparison.to_dict() | {"closest_error": max(errors.values(), key=abs, default=None)}
