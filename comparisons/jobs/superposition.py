"""A linear joint under any load, as a sum of its solutions under one load of each kind."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...joints import Case, ConvergenceError, Model, Options, Profile, Resultants, Solution
from ...joints.loading.loads import load_of
from ...joints.results.ply_stresses import ContinuumSection
from ...joints.support.arrays import Array
from ...joints.support.profile import TabulatedProfile

# Between stations this close, a straight line is within this fraction of the peak.
_PER_DECADE = 300
_TABLE_ERROR = 2e-5
# Stresses that partly cancel keep their errors, so each load is solved this much more finely than the sum must be.
# The second is for when a row needs it.
_MARGINS = (0.7, 0.1)


def can_superpose(case: Case, model: Model) -> bool:
    """A crack's energy is not a sum."""
    return model.for_loads is not None and not (case.rotates or case.has_law or case.crack)


def _remembered(profile: Profile) -> Callable[[Array], Array]:
    """Every row asks for an adherend's forces at the same few sections."""
    at = functools.lru_cache(maxsize=256)(lambda x: profile(np.array(x)))
    return lambda x: at(tuple(x.tolist()))


def _weighted_sum(weights: Array, functions: Sequence[Callable[..., Array]], *where: object) -> Array:
    return np.tensordot(weights, [function(*where) for function in functions], 1)


class _Superposition:
    def __init__(self, case: Case, model: Model, keys: Sequence[str], options: Options) -> None:
        self._model = model
        self._keys = keys
        self._margins = list(_MARGINS)
        self._solve_each_load(case, options)

    def _solve_each_load(self, case: Case, options: Options) -> None:
        assert self._model.for_loads is not None
        cases = [replace(case, load=load_of({key: 1.0}, like=case.load)) for key in self._keys]
        self._units = self._model.for_loads(cases, replace(options, tol=self._margins.pop(0) * options.tol))
        first = self._units[0]
        self._x = case.stations(_PER_DECADE)
        self._tables = {
            name: np.array([each.stresses[name](self._x) for each in self._units]) for name in first.stresses
        }
        estimates = np.array([each.error_estimate or 0.0 for each in self._units]) + _TABLE_ERROR
        self._errors = {name: estimates * np.abs(table).max(axis=1) for name, table in self._tables.items()}
        self._resultants = {
            name: [
                [_remembered(getattr(each.resultants[name], force)) for each in self._units]
                for force in ("axial", "shear", "moment")
            ]
            for name in first.resultants
        }

    def __call__(self, case: Case, options: Options) -> Solution:
        weights = np.array([case.load.given.get(key, 0.0) for key in self._keys])
        values = {name: weights @ table for name, table in self._tables.items()}
        with np.errstate(all="ignore"):
            estimate = max(
                np.abs(weights) @ self._errors[name] / np.abs(each).max() for name, each in values.items()
            )
        if not estimate <= options.tol:
            with contextlib.suppress(ConvergenceError):
                if self._margins:
                    self._solve_each_load(case, options)
                    return self(case, options)
            return self._model.function(case, options)
        half = case.half_overlap
        sections = [each.section_stress for each in self._units if each.section_stress]
        section = ContinuumSection(case, partial(_weighted_sum, weights, sections))
        return Solution(
            self._model.name,
            case,
            {name: TabulatedProfile(self._x, each, half, estimate) for name, each in values.items()},
            float(estimate),
            details=self._units[0].details,
            section_stress=section if len(sections) == len(weights) else None,
            resultants={
                name: Resultants(
                    *(Profile(partial(_weighted_sum, weights, each), half) for each in functions)
                )
                for name, functions in self._resultants.items()
            },
        )


def superposed(model: Model, cases: Iterable[Case], options: Options) -> Model:
    """The ``model`` for these ``cases`` of one linear joint, which differ only in their loads.

    Where loads cancel so far that their sum would miss the tolerance, each is solved once more, and more finely. A case
    that still misses it is solved on its own.
    """
    keys: dict[str, None] = {}
    for case in cases:
        keys |= dict.fromkeys(case.load.given)
    return replace(model, function=_Superposition(case, model, list(keys), options))
