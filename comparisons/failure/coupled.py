"""Failure by the coupled criterion: a crack of finite length appears, or the case's own crack grows."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...joints import Case, Model, Options, Solution
from ...joints.cohesive.layer import fracture_of
from ...joints.results.failure import (
    BUCKLING,
    CRACK_GROWTH,
    CRACK_ONSET,
    Failure,
    factor_reaching,
    failed_by_temperature,
)
from ...joints.results.options import FRACTURE_TOL, aiming_at, settled
from ...joints.support.threads import one_thread
from .crack_by_crack import partitioned_rates, warnings_of
from .path_loads import NO_LOAD, PathSearch

_BELOW_BUCKLING = 0.99
# Below this utilisation a joint is all but free of stress, and may have only round-off to converge.
_UNSTRESSED = 1e-3


def _of_its_toughness(cracked: Solution) -> float:
    """The root of G over Gc."""
    fracture = fracture_of(cracked.case)
    rates = partitioned_rates(cracked)
    total = max(rates.total, 1e-30 * fracture.G_Ic)
    return math.sqrt(total / fracture.toughness(np.clip((rates.mode_2 or 0) / total, 0, 1)))


def coupled_utilisation(case: Case, model: Model, options: Options) -> float:
    """Under the case's own load."""
    if case.crack:
        return _of_its_toughness(model(case, options))
    search = PathSearch(case, model, aiming_at(FRACTURE_TOL, options), 1 / _UNSTRESSED, is_proportional=True)
    with one_thread():
        loads, _ = search.converged(options.worst_allowed)
    return 1 / min(each.factor for each in loads.values())


def _buckled(solution: Solution, utilisation: float) -> Failure:
    estimate = solution.error_estimate and 2e-3 + (1 - _BELOW_BUCKLING)
    details: dict[str, object] = {"crack_length": None, "crack_path": None, "crack_paths": {}}
    return Failure(BUCKLING, solution, None, estimate, details, bond_utilisation=utilisation)


def _growth(case: Case, model: Model, options: Options, highest: float) -> Failure:
    """A crack that is there has infinite stress at its tip, so the energy alone decides: G = Gc."""
    solutions = {}

    def utilisation(factor: float) -> float:
        solutions[factor] = model(case._under(case.load.scaled(min(factor, highest))), options)
        return _of_its_toughness(solutions[factor]) * max(factor / highest, 1)

    if case.load.temperature_change and utilisation(NO_LOAD) >= 1:
        raise failed_by_temperature(case.load, "its toughness")
    factor = factor_reaching(utilisation, min(1.0, highest), options.tol / 10)
    solution = replace(solutions[factor], warnings=warnings_of(solutions[factor]))
    estimate = partitioned_rates(solution).error_estimate
    if factor > highest:
        return _buckled(solution, highest / factor)
    crack = case.crack
    assert crack is not None
    details = {
        "crack_length": crack.length,
        "crack_end": crack.end,
        "crack_path": crack.path,
        "crack_paths": {crack.path: solution.case.load._first},
    }
    return Failure(CRACK_GROWTH, solution, None, estimate and estimate / 2 + options.tol / 10, details)


def _onset(case: Case, model: Model, options: Options, highest: float) -> Failure:
    def solved(factor: float) -> Solution:
        return model(case._under(case.load.scaled(factor)), options)

    is_exact = not model.finite_cracks and solved(min(1.0, highest / 2)).error_estimate is None
    aim = options if is_exact else aiming_at(FRACTURE_TOL, options)
    search = PathSearch(case, model, aim, highest, not case.rotates and not case.load.temperature_change)
    loads, estimate = search.converged(aim.tol if is_exact else aim.worst_allowed)
    least = min(each.factor for each in loads.values())
    if least > highest:
        return _buckled(solved(highest), highest / least)
    # Of two faces that are as weak as each other, the one that cracks at the right is named.
    weakest = [each for each in loads.values() if each.factor <= least * (1 + aim.tol / 10)]
    nearest = max(weakest, key=lambda each: each.nearest.onset.end).nearest
    onset = nearest.onset
    onset = replace(
        onset, stress=onset.stress / nearest.utilisation, energy=onset.energy / nearest.utilisation
    )
    solution = solved(least)
    warnings = (*solution.warnings, *nearest.warnings, *settled(estimate, aim, "the load"))
    if nearest.may_be_shorter:
        shortest = f"{onset.lengths[0]:.2g} {case.unit_system.length}"
        warnings += (f"no crack under {shortest} was tried, and a shorter one may need a little less load",)
    details = {
        "crack_length": onset.length,
        "crack_end": onset.end,
        "crack_path": onset.path,
        "crack_paths": {
            path: each.factor * case.load._first for path, each in loads.items() if each.factor <= highest
        },
    }
    solution = replace(solution, warnings=warnings)
    return Failure(CRACK_ONSET, solution, None, None if is_exact else estimate, details, onset=onset)


def coupled_failure(case: Case, model: Model, options: Options, buckling: float = math.inf) -> Failure:
    """Of an elastic joint, which buckles at the multiple ``buckling`` of its load."""
    with one_thread():
        return (_growth if case.crack else _onset)(case, model, options, _BELOW_BUCKLING * buckling)
