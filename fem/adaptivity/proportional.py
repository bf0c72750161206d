"""One linear joint under any multiple of its forces, from the fields of one solve. The temperature is held."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...joints import Case, Options
from ...joints.case import under
from ...joints.results.plies.field import SummedPlyField
from ..mechanics.problem import Problem, posed_alike, problem_of
from ..recovery.field import Field
from .levels import Level
from .many_loads import fields_under
from .refinement import estimated_level


def _sum(problem: Problem, weights: Sequence[float], fields: Sequence[Field]) -> Field:
    displacement = sum(weight * each.displacement for weight, each in zip(weights, fields, strict=True))
    solver_error = max(each.solver_error for each in fields)
    total = replace(
        fields[0], problem=problem, displacement=np.asarray(displacement), solver_error=solver_error
    )
    # What has been read along the plies is not read again.
    vars(total)["plies"] = SummedPlyField(np.array(weights), [each.plies for each in fields])
    return total


def _unloaded(case: Case) -> tuple[object, ...]:
    """All that its fields depend on, but for its forces."""
    return case.joint, *case.layers.values(), case.load.temperature_change


class ProportionalLevels:
    """The forces and the thermal load are solved apart on each level, when that level is first needed."""

    def __init__(self, case: Case, options: Options) -> None:
        self._case = case
        self._options = options
        loads = [replace(case.load, temperature_change=0.0)]
        if case.load.temperature_change:
            loads.append(case.load.scaled(0))
        self._finer = fields_under(
            posed_alike([under(case, each) for each in loads], options.warping), options
        )
        self._last_two: list[list[Field]] = []

    def multiple_in(self, case: Case, options: Options) -> float | None:
        """The multiple of its own forces that ``case`` has; None if that differs in more than its limits."""
        own = self._case.load.applied
        other = case.load.applied
        is_alike = _unloaded(case) == _unloaded(self._case) and own.keys() == other.keys()
        needs_finer_cells = case.ply_checks.are_measured and not self._case.ply_checks.are_measured
        if not is_alike or needs_finer_cells or replace(options, tol=self._options.tol) != self._options:
            return None
        first, *rest = (other[key] / own[key] for key in own)
        return first if all(math.isclose(each, first, rel_tol=1e-12) for each in rest) else None

    def _pairs(self) -> Iterator[list[list[Field]]]:
        if len(self._last_two) == 2:
            yield self._last_two
        for fields in self._finer:
            self._last_two = [*self._last_two[-1:], fields]
            if len(self._last_two) == 2:
                yield self._last_two

    def level(self, case: Case, multiple: float, tol: float) -> Level | None:
        """The finest so far, or the first after it that meets ``tol``. None if the limits come first."""
        problem = problem_of(case, self._options.warping)
        weights = [multiple, 1.0] if case.load.temperature_change else [multiple]
        for pair in self._pairs():
            coarse, fine = (_sum(problem, weights, fields) for fields in pair)
            level = estimated_level(fine, coarse, tol)
            if level.estimate is not None and level.estimate <= tol:
                return level
        return None
