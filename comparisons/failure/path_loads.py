"""The load at which a crack appears on each path, refined until it settles."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...joints import Case, ConvergenceError, Model, Options
from ...joints.results.failure import factor_reaching, failed_by_temperature, load_text
from ...joints.results.finite_cracks import CrackLevel
from .crack_by_crack import crack_by_crack
from .two_conditions import Nearest, nearest_on

NO_LOAD = 1e-9
# A search ends with a step along a known slope, and an extrapolation with one along a known rate. So much of such a
# step is counted as its error.
_OF_THE_LAST_STEP = 0.1


@dataclass(frozen=True, eq=False)
class PathLoad:
    """A crack appears at this multiple of the case's forces. ``error`` leaves out the change from a coarser level.

    Near it, the utilisation goes as the power ``slope`` of the load.
    """

    factor: float
    error: float
    nearest: Nearest
    slope: float = 1.0


Loads = dict[str, PathLoad]


class _AtOneLevel:
    """No joint is solved above the multiple ``highest`` of its load."""

    def __init__(self, case: Case, level: CrackLevel, highest: float, precision: float) -> None:
        self._case = case
        self._highest = highest
        self._precision = precision
        self._cracks_under = functools.lru_cache(maxsize=2)(level.under)
        self._found: dict[tuple[str, float], Nearest] = {}

    def _nearest(self, path: str, factor: float) -> Nearest:
        factor = min(factor, self._highest)
        # The two faces of a symmetric joint ask for the same loads but for round-off, and share their solves.
        factor = next(
            (each for _, each in self._found if abs(each / factor - 1) < self._precision / 100), factor
        )
        if (path, factor) not in self._found:
            self._found[path, factor] = nearest_on(path, self._cracks_under(factor), self._case)
        return self._found[path, factor]

    def utilisations(self, factor: float) -> dict[str, float]:
        """Of each path."""
        return {
            each.path: self._nearest(each.path, factor).utilisation for each in self._cracks_under(factor)
        }

    def _searched(self, path: str, start: float, slope: float | None) -> PathLoad:
        """For a joint that does not scale with its load. The ``slope`` is that of a coarser level."""
        tried: dict[float, float] = {}

        def utilisation(factor: float) -> float:
            tried[factor] = self._nearest(path, factor).utilisation * max(factor / self._highest, 1)
            return tried[factor]

        factor = factor_reaching(utilisation, start, self._precision, slope or 1.0)
        if slope is None and len(tried) == 1:
            # It started at its answer, and has yet to learn its slope.
            factor = factor_reaching(utilisation, 0.9 * factor, self._precision)
        if len(tried) > 1:
            (one, at_one), (other, at_other) = list(tried.items())[-2:]
            slope = max(math.log(at_one / at_other) / math.log(one / other), 1e-3)
        assert slope is not None
        step = -math.log(tried[factor]) / slope
        nearest = self._nearest(path, factor)
        error = nearest.error / slope + _OF_THE_LAST_STEP * abs(step)
        return PathLoad(factor * math.exp(step), error, nearest, slope)

    def loads(self, coarser: Loads) -> Loads:
        """A search starts from the loads of the ``coarser`` level, if there are any."""
        case = self._case
        if not case.rotates and not case.load.temperature_change:
            nearest = {path: self._nearest(path, 1.0) for path in self.utilisations(1.0)}
            return {path: PathLoad(1 / each.utilisation, each.error, each) for path, each in nearest.items()}
        if case.load.temperature_change and max(self.utilisations(NO_LOAD).values()) >= 1:
            raise failed_by_temperature(case.load, "its strength and toughness")
        if coarser:
            return {path: self._searched(path, each.factor, each.slope) for path, each in coarser.items()}
        own = min(1.0, self._highest / 2)
        return {path: self._searched(path, own / each, None) for path, each in self.utilisations(own).items()}


def _levels(case: Case, model: Model, options: Options) -> Iterator[CrackLevel]:
    return model.finite_cracks(case, options) if model.finite_cracks else crack_by_crack(model, case, options)


def _refined(case: Case, model: Model, options: Options, highest: float) -> Iterator[tuple[Loads, float]]:
    """From the second level on: each path's load, and the largest estimate of those that come before buckling.

    That is the change from the level before. If levels are extrapolated, it is at first the step to that value, and
    then the change of those values.
    """
    coarser: Loads = {}
    coarseness = None
    extrapolated: dict[str, float] = {}
    for level in _levels(case, model, options):
        loads = _AtOneLevel(case, level, highest, 2 * options.tol).loads(coarser)
        best = dict(loads)
        errors = [0.0]
        for path, before in coarser.items():
            own = loads[path]
            change = abs(before.factor / own.factor - 1)
            if coarseness and level.coarseness:
                factor = own.factor * (own.factor / before.factor) ** (
                    1 / (coarseness / level.coarseness - 1)
                )
                change = abs(own.factor / factor - 1)
                if path in extrapolated:
                    change = abs(extrapolated[path] / factor - 1) + _OF_THE_LAST_STEP * change
                extrapolated[path] = factor
                best[path] = replace(own, factor=factor)
            if best[path].factor <= highest:
                errors.append(change + own.error)
        if coarser:
            yield best, max(errors)
        coarser = loads
        coarseness = level.coarseness


def converged_loads(
    case: Case, model: Model, options: Options, highest: float, goal: float
) -> tuple[Loads, float]:
    """With their estimate. Refinement stops once that meets the ``goal``."""
    loads: Loads = {}
    estimate = math.inf
    advice = "ask for a larger tol"
    try:
        for loads, estimate in _refined(case, model, options, highest):
            if estimate <= goal:
                return loads, estimate
    except ConvergenceError as error:
        if not loads or type(error) is not ConvergenceError:
            raise
        advice += f", since {error}"
    if estimate <= options.worst_allowed:
        return loads, estimate
    least = load_text(case.load, min(each.factor for each in loads.values()))
    raise ConvergenceError(
        f"the coupled criterion's load cannot be had to tol = {options.tol:g}. It is near {least}, with an estimate "
        f"of {estimate:.2g}; {advice}"
    )


def converged_utilisation(case: Case, model: Model, options: Options) -> float:
    """Under the case's own load, on the weakest path."""
    coarser = math.inf
    for level in _levels(case, model, options):
        utilisation = max(_AtOneLevel(case, level, math.inf, 0.0).utilisations(1.0).values())
        # A joint that is all but free of stress has only round-off to converge.
        if abs(utilisation - coarser) <= options.worst_allowed * max(utilisation, 1e-3):
            return utilisation
        coarser = utilisation
    raise ConvergenceError(
        f"the coupled criterion cannot be had to tol = {options.tol:g}; ask for a larger tol"
    )
