"""Failure by the coupled criterion: a crack of finite length appears, or the case's own crack grows."""

from __future__ import annotations

import math
from dataclasses import replace

from ...joints import Case, Model, Options, Solution
from ...joints.case import under
from ...joints.cohesive.properties import fracture_of
from ...joints.results.failure import (
    BUCKLING,
    CRACK_GROWTH,
    CRACK_ONSET,
    LIMIT_LOAD,
    Failure,
    factor_reaching,
    failed_by_temperature,
)
from ...joints.results.options import FRACTURE_TOL, aiming_at, settled
from ...joints.support.threads import one_thread
from .buckling import buckling_estimate
from .crack_by_crack import warnings_of
from .path_loads import NO_LOAD, Loads, PathSearch
from .side_by_side import may_crack_anew

_BELOW_BUCKLING = 0.99
# Two paths whose loads differ by less than this fraction differ only by their searches.
_TIE = 2e-4
# Below this utilisation a joint is all but free of stress, and may have only round-off to converge.
_UNSTRESSED = 1e-3


def _of_its_toughness(cracked: Solution) -> float:
    """The root of G over Gc."""
    assert cracked.release_rates is not None
    return math.sqrt(max(cracked.release_rates.utilisation(fracture_of(cracked.case).G_c), 1e-30))


def coupled_utilisation(case: Case, model: Model, options: Options) -> float:
    """Under the case's own load."""
    utilisations = [_of_its_toughness(model(case, options))] if case.crack else []
    if may_crack_anew(case):
        search = PathSearch(
            case, model, aiming_at(FRACTURE_TOL, options), 1 / _UNSTRESSED, is_proportional=True
        )
        with one_thread():
            loads, _ = search.converged(options.worst_allowed)
        utilisations += [1 / each.factor for each in loads.values()]
    return max(utilisations)


def _solved(case: Case, model: Model, options: Options, factor: float) -> Solution:
    return model(under(case, case.load.scaled(factor)), options)


def _buckled(solution: Solution, utilisation: float) -> Failure:
    estimate = buckling_estimate(solution, _BELOW_BUCKLING)
    details: dict[str, object] = {"crack_length": None, "crack_path": None, "crack_paths": {}}
    return Failure(BUCKLING, solution, None, estimate, details, bond_utilisation=utilisation)


def _growth(case: Case, model: Model, options: Options, highest: float) -> Failure:
    """A crack that is there has infinite stress at its tip, so the energy alone decides: G = Gc."""
    solutions = {}

    def utilisation(factor: float) -> float:
        solutions[factor] = _solved(case, model, options, min(factor, highest))
        # Past buckling it goes on in proportion, so that the search ends there too.
        return _of_its_toughness(solutions[factor]) * max(factor / highest, 1)

    if case.load.temperature_change and utilisation(NO_LOAD) >= 1:
        raise failed_by_temperature(case.load, "its toughness")
    factor = factor_reaching(utilisation, min(1.0, highest), options.tol / 10)
    solution = replace(solutions[factor], warnings=warnings_of(solutions[factor]))
    estimate = solution.measures.error_estimate
    if factor > highest:
        return _buckled(solution, highest / factor)
    crack = case.crack
    assert crack is not None
    details = {
        "crack_length": crack.length,
        "crack_end": crack.end,
        "crack_path": crack.path,
        "crack_paths": {crack.path: solution.case.load.magnitude},
    }
    return Failure(CRACK_GROWTH, solution, None, estimate and estimate / 2 + options.tol / 10, details)


def _torn_through(case: Case, model: Model, options: Options, growth: Failure) -> Failure:
    """However tough it is, what is left of a bond carries no more than its strength times its area."""
    assert case.crack is not None
    force = abs(growth.solution.case.loading.transferred)
    area = case.joint.bond_lines * (case.joint.overlap - case.crack.length)
    utilisation = force / (fracture_of(case).shear_strength * area)
    if utilisation <= 1:
        return growth
    solution = _solved(case, model, options, force / utilisation / abs(case.loading.transferred))
    details = {**growth.details, "crack_paths": {case.crack.path: solution.case.load.magnitude}}
    return Failure(LIMIT_LOAD, solution, None, solution.error_estimate, details)


def _path_loads(case: Case, model: Model, options: Options, highest: float) -> tuple[Loads, float | None]:
    """With their estimate. A closed form's are exact but for the search."""
    is_exact = (
        not model.finite_cracks and _solved(case, model, options, min(1, highest / 2)).error_estimate is None
    )
    aim = options if is_exact else aiming_at(FRACTURE_TOL, options)
    search = PathSearch(case, model, aim, highest, not case.rotates and not case.load.temperature_change)
    loads, estimate = search.converged(aim.tol if is_exact else aim.worst_allowed)
    return loads, None if is_exact else estimate


def _onset(case: Case, model: Model, options: Options, reached: Loads, estimate: float | None) -> Failure:
    """On the weakest of these paths."""
    least = min(each.factor for each in reached.values())
    # Of two faces that are as weak as each other, the one that cracks at the right is named.
    weakest = [each for each in reached.values() if each.factor <= least * (1 + _TIE)]
    nearest = max(weakest, key=lambda each: each.nearest.onset.end == "right").nearest
    onset = nearest.onset
    onset = replace(
        onset, stress=onset.stress / nearest.utilisation, energy=onset.energy / nearest.utilisation
    )
    solution = _solved(case, model, options, least)
    warnings = [*solution.warnings, *nearest.warnings]
    warnings += settled(estimate, aiming_at(FRACTURE_TOL, options), "the load")
    if nearest.may_be_shorter:
        shortest = f"{onset.lengths[0]:.2g} {case.unit_system.length}"
        warnings.append(f"no crack under {shortest} was tried, and a shorter one may need a little less load")
    if case.crack:
        warnings.append(
            "a new crack appears before the case's own grows. Its load is that of the joint without the case's crack, "
            "and so may be high"
        )
    details = {
        "crack_length": onset.length,
        "crack_end": onset.end,
        "crack_path": onset.path,
        "crack_paths": {path: each.factor * case.load.magnitude for path, each in reached.items()},
    }
    solution = replace(solution, warnings=tuple(warnings))
    return Failure(CRACK_ONSET, solution, None, estimate, details, onset=onset)


def _first_failure(case: Case, model: Model, options: Options, highest: float) -> Failure:
    growth = None
    if case.crack:
        growth = _torn_through(case, model, options, _growth(case, model, options, highest))
        if not may_crack_anew(case):
            return growth
        highest = growth.solution.case.load.magnitude / case.load.magnitude
    loads, estimate = _path_loads(case, model, options, highest)
    if reached := {path: each for path, each in loads.items() if each.factor <= highest}:
        return _onset(case, model, options, reached, estimate)
    utilisation = highest / min(each.factor for each in loads.values())
    return growth or _buckled(_solved(case, model, options, highest), utilisation)


def coupled_failure(case: Case, model: Model, options: Options, buckling: float = math.inf) -> Failure:
    """Of an elastic joint, which buckles at the multiple ``buckling`` of its load."""
    with one_thread():
        return _first_failure(case, model, options, _BELOW_BUCKLING * buckling)
