"""The load at which the adhesive reaches its ultimate strain.

The measure is the equivalent shear strain across the whole bond line: the slip of its two faces over its
thickness. That is what an ultimate strain is measured as, and it converges; the strain at a corner has no limit.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..joints import Case, ConvergenceError, NotCoveredError, Options, Profile
from ..joints.failure import ULTIMATE_STRAIN, Failure, factor_reaching
from ..joints.laws import equivalent_shear_strain
from .continuum_solution import explained_errors, one_thread, solution_of
from .equilibrium import Equations
from .field import Field, difference
from .newton import raise_load
from .problem import problem_of
from .refinement import Level, hp_spaces


def strain_profile(case: Case, field: Field) -> Profile:
    strain, mirrored = field.bond_strain, field.problem.layout.mirrored
    return Profile(lambda x: equivalent_shear_strain(strain(np.abs(x) if mirrored else x)), case.half_overlap)


def _at_ultimate(
    case: Case, equations: Equations, start: tuple[float, Field] | None, precision: float
) -> tuple[float, Field]:
    states = [start] if start else []

    def usage(factor: float) -> float:
        nearest = min(states, key=lambda state: abs(state[0] - factor), default=None)
        states.append(
            (factor, raise_load(equations, precision / 10, factor, nearest, stops_at_ultimate=False))
        )
        return strain_profile(case, states[-1][1]).peak / case.adhesive.ultimate_strain

    if start:
        factor_reaching(usage, start[0], precision, slope=4)
    else:
        factor_reaching(usage, 1e-6, precision)
    return states[-1]


def failure(case: Case, options: Options) -> Failure:
    """The error estimate is the change of the load from the level before."""
    if options.element != "hp":
        raise NotCoveredError("the continuum's failure load needs the hp element")
    problem, precision = problem_of(case, options.warping), options.tol / 20
    history: list[tuple[int, float]] = []
    last: tuple[float, Field] | None = None
    estimate = np.inf
    with one_thread(), explained_errors(case, options):
        for space, carry in hp_spaces(problem, options):
            equations = Equations(problem, space)
            factor, field = _at_ultimate(
                case, equations, last and (last[0], equations.field(carry(last[1]))), precision
            )
            history.append((space.order, factor))
            if last and (estimate := abs(factor / last[0] - 1) + precision) <= options.tol:
                loaded = replace(case, load=case.load.scaled(factor))
                solution = solution_of(loaded, options, Level(field, difference(field, last[1])))
                size = next(iter(case.load.applied.values()))
                details = {f"load_at_order_{order}": each * size for order, each in history}
                return Failure(ULTIMATE_STRAIN, solution, strain_profile(case, field), estimate, details)
            last = factor, field
    raise ConvergenceError(
        f"the failure load cannot be had to tol = {options.tol:g} within the limits on order and unknowns; "
        f"its last change was {estimate:.2g}. Ask for a larger tol"
    )
