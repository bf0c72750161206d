"""A linear joint's ply measures under any load, as a sum of its plies' stresses under one load of each kind."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...joints import Case, Solution
from ...joints.case import under
from ...joints.results.plies.field import PlyField, SummedPlyField
from ...joints.results.plies.lines import Interfaces, PlyLines
from ...joints.results.plies.measures import CriticalPlace, PlyMeasures
from ...joints.support.arrays import Array

# What was found is kept for so many mixtures of the loads; each takes a few kilobytes.
_MOST_KEPT = 2048


class _Fields:
    """One for each load. What is read from them is kept as (load, line, stress, station), to be summed at once."""

    def __init__(self, fields: Sequence[PlyField]) -> None:
        self.each = list(fields)
        self._tables: dict[PlyLines, Array] = {}

    def summed(self, weights: Array, lines: PlyLines, read: Callable[[PlyField], Array]) -> Array:
        if lines not in self._tables:
            self._tables[lines] = np.array([read(each).swapaxes(1, 2) for each in self.each], order="C")
        return np.tensordot(weights, self._tables[lines], 1).swapaxes(1, 2)


class _Sum(SummedPlyField):
    def __init__(self, weights: Array, fields: _Fields) -> None:
        super().__init__(weights, fields.each)
        self._weights = weights
        self._fields = fields

    def means(self, faces: Interfaces) -> Array:
        return self._fields.summed(self._weights, faces, lambda field: field.means(faces))

    def stresses(self, middles: PlyLines) -> Array:
        return self._fields.summed(self._weights, middles, lambda field: field.stresses(middles))


class _Found(NamedTuple):
    """Under a mixture of the loads whose greatest weight has this ``size``."""

    size: float
    error_estimate: float | None
    critical: dict[str, CriticalPlace]

    def at(self, size: float) -> dict[str, CriticalPlace]:
        factor = size / self.size
        return {
            mode: place._replace(
                utilisation=factor * place.utilisation,
                demands={key: factor * stress for key, stress in place.demands.items()},
            )
            for mode, place in self.critical.items()
        }


def _greatest_stress(measures: PlyMeasures) -> float:
    return float(max(measures._stresses.max(), -measures._stresses.min()))


class UnitPlies:
    """Those of one of the ``solutions`` for each load.

    The error of a sum is its own change from the same sum one level coarser. That is the level ``before``, if there is
    one; otherwise each solution brings its own.
    """

    def __init__(self, solutions: Sequence[Solution], before: Sequence[PlyField] | None = None) -> None:
        measures = [each.ply_measures for each in solutions]
        coarser = before or [each._coarser for each in measures if each._coarser]
        self._joint = measures[0]._case
        self._fields = _Fields([each._field for each in measures])
        self._coarser = _Fields(coarser) if len(coarser) == len(measures) else None
        self._caution = max(each._caution for each in measures)
        self._density = measures[0]._density
        self._solver_errors = np.array([each._solver_error * _greatest_stress(each) for each in measures])
        self._found: dict[bytes, _Found] = {}

    @property
    def fields(self) -> list[PlyField]:
        return self._fields.each

    def _measures(self, case: Case, weights: Array) -> PlyMeasures:
        coarser = _Sum(weights, self._coarser) if self._coarser else None
        return PlyMeasures(
            case, _Sum(weights, self._fields), coarser, _caution=self._caution, _density=self._density
        )

    def _estimate(self, measures: PlyMeasures, weights: Array) -> float | None:
        """Stresses that partly cancel keep what iteration has left in each."""
        if measures.error_estimate is None:
            return None
        left = float(np.abs(weights) @ self._solver_errors)
        size = max(_greatest_stress(measures), measures._case.least_peak)
        return measures.error_estimate + (left / size if size else 0.0)

    def summed(self, case: Case, weights: Array) -> PlyMeasures:
        """The plies are searched once for all the multiples of a load."""
        if case.layout is not self._joint.layout:
            # The stresses were read on that layout's lines.
            case = under(self._joint, case.load)
        measures = self._measures(case, weights)
        size = float(np.abs(weights).max()) or 1.0
        mixture = (np.round(weights / size, 12) + 0.0).tobytes()
        if mixture not in self._found:
            if len(self._found) == _MOST_KEPT:
                self._found.popitem()
            self._found[mixture] = _Found(size, self._estimate(measures, weights), measures.critical)
        found = self._found[mixture]
        vars(measures).update(error_estimate=found.error_estimate, critical=found.at(size))
        return measures
