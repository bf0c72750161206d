"""The load at which a joint would delaminate, were that its only mode; and whether another comes first."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ...analytic.beams.stepped_beam import beam_buckling_load
from ...joints import Case, Model, NotCoveredError, Options, Solution
from ...joints.case import under
from ...joints.limits import without_limits
from ...joints.loading.allowables import Allowables
from ...joints.materials.strengths import DELAMINATION, STRENGTHS_OF
from ...joints.results.failure import factor_reaching, failed_by_temperature
from ...joints.results.failure_modes.base import FAILURE_MODES, Place
from ...joints.results.options import aiming_at
from ...joints.results.utilisation import utilisations_of
from .allowable_loads import utilisations_at_rest
from .criteria import STRAIN
from .first_failure import follows_a_law
from .lowest_load import strength_by
from .modes import in_prose

# The theories are out by 5 to 50%, so a search need not pay for the reference's usual accuracy at each trial.
_SEARCH_TOL = 0.02
_EXACT = 1e-7
# Rotation bends the curve of index against load, so a secant's slope may be out by this fraction.
_SLOPE_ERROR = 0.25
_SHORT_OF_BUCKLING = 0.8


@dataclass(frozen=True)
class DelaminationLoad:
    """By one model. ``governing_mode`` is the one that is furthest past its limit at that ``load``, or delamination."""

    load: float
    place: Place
    governing_mode: str
    #: As a fraction of the load; a plate theory has none.
    error_estimate: float | None


def _index(solution: Solution) -> float:
    return solution.ply_measures.critical[DELAMINATION].utilisation


def _found(solution: Solution, factor: float, estimate: float | None) -> DelaminationLoad:
    """At this multiple of the ``solution``'s load, to which its stresses are taken to be in proportion."""
    critical = solution.ply_measures.critical[DELAMINATION]
    used = {mode: each ** (1 / FAILURE_MODES[mode].power) for mode, each in utilisations_of(solution).items()}
    place = Place(critical.part, critical.ply, critical.x)
    load = factor * solution.case.load.magnitude
    return DelaminationLoad(load, place, max(used, key=used.__getitem__), estimate)


def _highest_factor(case: Case) -> float:
    """To which the load is raised. Near buckling a solve costs many, and may not converge."""
    if not case.rotates or case.loading.tension >= 0:
        return math.inf
    buckling = beam_buckling_load(case, str(case.joint.held_by))
    return max(1.0, _SHORT_OF_BUCKLING * buckling / -case.loading.tension)


def _by_search(model: Model, solution: Solution, options: Options) -> DelaminationLoad:
    """From the ``solution`` that is at hand. The temperature is held."""
    case = solution.case
    at_rest = utilisations_at_rest(case, model, options).get(DELAMINATION, 0.0)
    if at_rest >= 1:
        raise failed_by_temperature(case.load, f"its allowable in {DELAMINATION}")
    highest = _highest_factor(case)
    indices = {0.0: at_rest, 1.0: _index(solution)}
    solutions = [solution]

    def index(factor: float) -> float:
        factor = min(factor, highest)
        if factor not in indices:
            solutions.append(model(under(case, case.load.scaled(factor)), options))
            indices[factor] = _index(solutions[-1])
        if factor == highest and indices[factor] < 1:
            raise NotCoveredError(f"it comes within {1 - _SHORT_OF_BUCKLING:.0%} of buckling first")
        return indices[factor]

    is_refined = solution.error_estimate is not None
    factor_reaching(index, 1.0, 2 * options.tol * (1 - at_rest) if is_refined else _EXACT)
    # One more step of the secant needs no solve.
    (before, index_before), (last, index_last) = list(indices.items())[-2:]
    step = (1 - index_last) * (last - before) / (index_last - index_before) / last
    # The forces have only what the thermal load leaves of the limit.
    of_the_mesh = (solutions[-1].ply_measures.error_estimate or 0.0) / (1 - at_rest)
    return _found(solutions[-1], 1 + step, of_the_mesh + _SLOPE_ERROR * abs(step) if is_refined else None)


def _along_its_path(model: Model, case: Case, options: Options) -> DelaminationLoad:
    """A joint that yields may never reach that load."""
    others = [mode for mode in STRENGTHS_OF if mode != DELAMINATION]
    alone = Allowables(averaging_length=case.ply_checks.averaging_length, leave_out=others)
    found = strength_by(model, replace(without_limits(case), allowables=alone), True, options, STRAIN.name)
    if found.mode != DELAMINATION:
        load = f"{found.failure_load:.4g} {case.unit_system.unit('line load')}"
        raise NotCoveredError(f"{in_prose(found.mode)} comes first, at {load}")
    with_all_modes = replace(found.solution, case=under(case, found.solution.case.load))
    return _found(with_all_modes, 1.0, found.error_estimate)


def delamination_load(model: Model, solution: Solution, options: Options) -> DelaminationLoad:
    """``solution`` is the ``model``'s under the case's own load. A ``BondlineError`` says why there is none."""
    case = solution.case
    if not case.load.applied:
        raise NotCoveredError("there is no force to raise; the thermal load is held")
    if DELAMINATION not in solution.ply_measures.critical or not _index(solution):
        raise NotCoveredError("no interface that has its strengths is stressed")
    options = aiming_at(_SEARCH_TOL, options)
    if follows_a_law(case, model):
        return _along_its_path(model, case, options)
    if case.rotates or case.load.temperature_change:
        return _by_search(model, solution, options)
    return _found(solution, 1 / _index(solution), solution.ply_measures.error_estimate)
