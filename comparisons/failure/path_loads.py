"""The load at which a crack appears on each path, refined until it settles."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...joints import Case, ConvergenceError, Model, Options
from ...joints.cohesive.properties import fracture_of
from ...joints.results.failure import (
    FailedByTemperatureError,
    factor_reaching,
    failed_by_temperature,
    load_text,
)
from ...joints.results.finite_cracks import CrackLevel
from ...joints.support.refinement import ShortOfTolerance, refine
from .crack_by_crack import crack_by_crack
from .two_conditions import CriticalCrack, critical_crack_on

NO_LOAD = 1e-9
# A search ends with a step along a known slope, and an extrapolation with one along a known rate. So much of such a
# step is counted as its error.
_OF_THE_LAST_STEP = 0.1
_LEAST_SLOPE = 0.05
# Loads that are closer than this fraction of a search's precision are solved as one.
_SAME_LOAD = 0.01
# While a shorter crack might govern, the shortest that is tried is so many times shorter than usual.
_SHORTER = (1, 5, 25, 125)


@dataclass(frozen=True, eq=False)
class PathLoad:
    """A crack appears at this multiple of the case's forces. ``error`` leaves out the change from a coarser level.

    Near it, the utilisation goes as the power ``slope`` of the load.
    """

    factor: float
    error: float
    nearest: CriticalCrack
    slope: float = 1.0


Loads = dict[str, PathLoad]


class _AtOneLevel:
    """No joint is solved above the multiple ``highest`` of its load."""

    def __init__(self, case: Case, level: CrackLevel, highest: float, precision: float) -> None:
        self._case = case
        self._highest = highest
        self._precision = precision
        self._cracks_under = functools.lru_cache(maxsize=2)(level.under)
        self._found: dict[tuple[str, float], CriticalCrack] = {}

    def _critical_crack(self, path: str, factor: float) -> CriticalCrack:
        factor = min(factor, self._highest)
        # The two faces of a symmetric joint ask for the same loads but for round-off, and share their solves.
        for _, solved in self._found:
            if abs(solved / factor - 1) < _SAME_LOAD * self._precision:
                factor = solved
                break
        if (path, factor) not in self._found:
            self._found[path, factor] = critical_crack_on(path, self._cracks_under(factor), self._case)
        return self._found[path, factor]

    def _on_each_path(self, factor: float) -> dict[str, CriticalCrack]:
        return {each.path: self._critical_crack(each.path, factor) for each in self._cracks_under(factor)}

    def _searched(self, path: str, start: float, slope: float | None) -> PathLoad:
        """For a joint that does not scale with its load. The ``slope`` is that of a coarser level."""
        tried: dict[float, float] = {}

        def utilisation(factor: float) -> float:
            # Past the highest load it goes on in proportion, so that the search ends there too.
            tried[factor] = self._critical_crack(path, factor).utilisation * max(factor / self._highest, 1)
            return tried[factor]

        factor = factor_reaching(utilisation, start, self._precision, slope or 1.0)
        if slope is None and len(tried) == 1:
            # It started at its answer, and has yet to learn its slope.
            factor = factor_reaching(utilisation, 0.9 * factor, self._precision)
        if len(tried) > 1:
            (one, at_one), (other, at_other) = list(tried.items())[-2:]
            slope = max(math.log(at_one / at_other) / math.log(one / other), _LEAST_SLOPE)
        assert slope is not None
        step = -math.log(tried[factor]) / slope
        nearest = self._critical_crack(path, factor)
        if abs(step) > 2 * self._precision:
            # The search has closed in on a jump, as where a cracked joint starts to buckle.
            return PathLoad(factor, nearest.error + _SAME_LOAD * self._precision, nearest)
        error = nearest.error / slope + _OF_THE_LAST_STEP * abs(step)
        return PathLoad(factor * math.exp(step), error, nearest, slope)

    def in_proportion(self) -> Loads:
        """As though all of the case's load were scaled, and the joint with it."""
        nearest = self._on_each_path(1.0)
        return {path: PathLoad(1 / each.utilisation, each.error, each) for path, each in nearest.items()}

    def searched(self, coarser: Loads) -> Loads:
        """From the loads of the ``coarser`` level, if there are any."""
        case = self._case
        at_rest = self._on_each_path(NO_LOAD) if case.load.temperature_change else {}
        if any(each.utilisation >= 1 for each in at_rest.values()):
            raise failed_by_temperature(case.load, "its strength and toughness")
        if coarser:
            return {path: self._searched(path, each.factor, each.slope) for path, each in coarser.items()}
        light = min(1.0, self._highest / 2)
        if case.rotates:
            # The case's own load may be too great to solve. No bond of one line carries twice this.
            half_of_its_strength = fracture_of(case).shear_strength * case.half_overlap
            light = min(light, half_of_its_strength / abs(case.loading.tension))
        nearest = self._on_each_path(light)
        return {path: self._searched(path, light / each.utilisation, None) for path, each in nearest.items()}


@dataclass(frozen=True)
class PathSearch:
    """A load above the multiple ``highest`` of the case's is never reached, and need not converge."""

    case: Case
    model: Model
    options: Options
    highest: float
    is_proportional: bool

    def _loads(self, level: CrackLevel, coarser: Loads) -> Loads:
        at_level = _AtOneLevel(self.case, level, self.highest, 2 * self.options.tol)
        return at_level.in_proportion() if self.is_proportional else at_level.searched(coarser)

    def _levels(self) -> Iterator[tuple[Loads, float | None]]:
        """Each one's loads and coarseness. The first decides how short a crack must be tried."""
        for shorter in _SHORTER:
            if finite_cracks := self.model.finite_cracks:
                levels = finite_cracks(replace(self.case, crack=None), self.options, shorter)
            else:
                levels = crack_by_crack(self.model, self.case, self.options)
            first = next(levels)
            loads = self._loads(first, {})
            if not any(each.nearest.may_be_shorter for each in loads.values() if each.factor <= self.highest):
                break
        yield loads, first.coarseness
        for level in levels:
            loads = self._loads(level, loads)
            yield loads, level.coarseness

    def _refined(self) -> Iterator[tuple[Loads, float]]:
        """From the second level on: each path's load, and the largest of their estimates.

        That is the change from the level before. If levels are extrapolated, it is at first the step to that value,
        and then the change of those values.
        """
        extrapolated: dict[str, float] = {}
        for (coarser, before), (loads, coarseness) in itertools.pairwise(self._levels()):
            best = dict(loads)
            errors = [0.0]
            for path, own in loads.items():
                ratio = own.factor / coarser[path].factor
                change = abs(ratio - 1)
                if before and coarseness:
                    # Richardson's extrapolation, on the logarithm of the load.
                    step = ratio ** (coarseness / (before - coarseness))
                    best[path] = replace(own, factor=own.factor * step)
                    change = abs(step - 1)
                    if path in extrapolated:
                        change = abs(extrapolated[path] / best[path].factor - 1) + _OF_THE_LAST_STEP * change
                    extrapolated[path] = best[path].factor
                if best[path].factor <= self.highest:
                    errors.append(change + own.error)
            yield best, max(errors)

    def converged(self, goal: float) -> tuple[Loads, float]:
        """The loads, and their estimate. Refinement stops once that meets the ``goal``."""
        try:
            return refine(
                self._refined(),
                goal,
                settle_for=self.options.worst_allowed,
                is_limit=lambda error: not isinstance(error, FailedByTemperatureError),
                best_is_finest=True,
            )
        except ShortOfTolerance as short:
            least = load_text(self.case.load, min(each.factor for each in short.best.values()))
            raise ConvergenceError(
                f"the coupled criterion's load cannot be had to tol = {self.options.tol:g}. It is near {least}, with "
                f"an estimate of {short.estimate:.2g}; {short.advice}"
            ) from None
