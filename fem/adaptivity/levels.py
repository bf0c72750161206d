"""One refinement level: a solve on one space, with its error estimate."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...joints.results.plies.lines import density_for
from ...joints.results.plies.measures import PlyMeasures
from ...joints.results.release_rates import ReleaseRates
from ...joints.support.arrays import Array
from ...joints.support.progress import progress
from ..discretisation.spaces import HighOrderSpace, Space
from ..mechanics.problem import Problem
from ..recovery.field import Field, sum_of
from ..recovery.j_integral import release_rates
from ..solvers.continuation import solve_nonlinear
from ..solvers.equations import Equations
from ..solvers.linear import LinearSolver

# Iteration is carried this far below the tolerance, so that it hardly adds to the estimate.
_SOLVER_FRACTION = 0.01


@dataclass(frozen=True, eq=False)
class Level:
    """A solved level. Its ``estimate`` is None until there are enough coarser solves to judge it by."""

    field: Field
    estimate: float | None
    rates: ReleaseRates | None = None
    plies: PlyMeasures | None = None


def _ply_measures(field: Field, coarse: Field | None, tol: float) -> PlyMeasures | None:
    case = field.problem.laminated
    if case is None or not isinstance(field.space, HighOrderSpace):
        return None
    coarser = coarse.plies if coarse else None
    return PlyMeasures(case, field.plies, coarser, field.solver_error, _density=density_for(tol))


def level_of(field: Field, estimate: float | None, coarse: Field | None = None, tol: float = 1.0) -> Level:
    """A crack's rates and the plies have estimates of their own, from ``coarse``; the level's covers those too.

    The plies are read at stations that are close enough for ``tol``.
    """
    plies = _ply_measures(field, coarse, tol)
    if plies and estimate is not None:
        estimate = max(estimate, plies.error_estimate or 0.0)
    if not field.problem.layout.cracks:
        return Level(field, estimate, plies=plies)
    rates = release_rates(field)
    own = estimate
    if estimate is not None and coarse:
        own = rates.change_from(release_rates(coarse)) + 2 * field.solver_error
        estimate = max(estimate, own)
    return Level(field, estimate, replace(rates, error_estimate=own), plies)


def solver_tolerance(tol: float) -> float:
    return max(_SOLVER_FRACTION * tol, 1e-9)


def solve_on(problem: Problem, space: Space, tol: float, guess: Array | None = None) -> Field:
    if problem.parts:
        guesses = [None if guess is None else guess[..., part.continuum.components] for part in problem.parts]
        parts = [solve_on(part, space, tol, own) for part, own in zip(problem.parts, guesses, strict=True)]
        return sum_of(problem, parts)
    progress.info("solving order %d on %d cells", space.order, space.cell_count)
    equations = Equations(problem, space)
    solver_tol = solver_tolerance(tol)
    if problem.continuum.is_linear:
        return LinearSolver(equations).solve(solver_tol)
    return solve_nonlinear(equations, solver_tol, guess)
