"""The Appendix of Delale's report, which it formulates and leaves unsolved: a nonlinear adhesive.

Equations (1)-(4) stand, and the law takes the place of (5). The boundary-value problem is solved by
collocation, with the load raised in steps.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.integrate import solve_bvp

from ..joints import Case, Options, Profile, Solution
from ..joints.arrays import Array
from ..joints.failure import ULTIMATE_STRAIN, Failure, beyond_capacity, factor_reaching
from ..joints.laws import equivalent_shear_strain
from ..joints.profile import stations
from .delale_equations import PlateEquations, plate_equations
from .edge_loads import OverlapLoads, edge_moments, overlap_loads
from .modes import OverlapSystem

# The collocation residual that is accepted; stresses then come within about 1e-7 of peak.
_RESIDUAL = 1e-6
_MOST_NODES = 20_000
_SMALLEST_STEP = 1 / 1024


@dataclass(frozen=True, eq=False)
class _State:
    """A solution at ``factor`` times the load. ``spline`` gives the states over ``scale`` against x/length."""

    factor: float
    case: Case
    loads: OverlapLoads
    equations: PlateEquations
    spline: Any
    scale: Array
    length: float

    def rows(self, x: Array) -> Array:
        return np.vstack([self.spline(x / self.length) * self.scale[:, None], self.loads.totals(x)])

    def strain(self, x: Array) -> Array:
        return (self.equations.strain @ self.rows(x)).T

    @property
    def equivalent_strain(self) -> Profile:
        return Profile(lambda x: equivalent_shear_strain(self.strain(x)), self.case.half_overlap)

    def solution(self) -> Solution:
        case, half = self.case, self.case.half_overlap

        def stress(index: int) -> Profile:
            return Profile(lambda x: case.adhesive.response(self.strain(x))[0][:, index], half)

        return Solution(
            "delale",
            case,
            {"shear": stress(4), "peel": stress(2)},
            details=edge_moments(case, self.loads, case.adhesive.thickness)
            | {"peak_strain": self.equivalent_strain.peak},
            resultants=self.equations.resultants(lambda row: Profile(lambda x: row @ self.rows(x), half)),
        )


def _collocate(case: Case, factor: float, start: _State | None) -> _State | None:
    loaded = replace(case, load=case.load.scaled(factor))
    loads = overlap_loads(loaded, case.adhesive.thickness)
    equations = plate_equations(loaded, loads)
    slopes = equations.slopes + equations.by_stress @ case.adhesive.material.stiffness() @ equations.strain
    linear, x = OverlapSystem(slopes, loads, *equations.ends), stations(case.half_overlap, 12)
    length = min(case.half_overlap, 1 / np.abs(linear.roots).min())
    x = x[(case.half_overlap - np.abs(x) > 1e-3 * length) | (np.abs(x) == case.half_overlap)]
    guess = np.array([linear.values(row, x) for row in np.eye(9)[:6]])
    # Each state is measured against the largest of its kind, since one alone may be zero throughout.
    force, thickness = np.abs(guess[:3] / [[1], [1], [case.upper.thickness]]).max(), case.upper.thickness
    movement = np.abs(guess[3:5]).max()
    scale = np.array([force, force, force * thickness, movement, movement, movement / thickness])
    if start:
        guess = start.rows(x)[:6] * factor / start.factor

    def rows(s: Array, y: Array) -> Array:
        return np.vstack([y * scale[:, None], loads.totals(s * length)])

    def derivative(s: Array, y: Array) -> Array:
        stress = case.adhesive.response((equations.strain @ (known := rows(s, y))).T)[0]
        return (equations.slopes @ known + equations.by_stress @ stress.T) * length / scale[:, None]

    def jacobian(s: Array, y: Array) -> Array:
        tangent = case.adhesive.response((equations.strain @ rows(s, y)).T)[1]
        matrix = equations.slopes[:, :6] + equations.by_stress @ tangent @ equations.strain[:, :6]
        return np.moveaxis(matrix * scale * length / scale[:, None], 0, -1)

    wanted = np.ravel(np.array(equations.ends) / scale[:3])
    mesh, states = x / length, guess / scale[:, None]
    # A loose pass first, so that the mesh is refined around a solution and not around a guess.
    for residual, most in ((1e-2, 2000), (_RESIDUAL, _MOST_NODES)):
        with np.errstate(all="ignore"):
            result = solve_bvp(
                derivative,
                lambda left, right: np.concatenate([left[:3], right[:3]]) - wanted,
                mesh,
                states,
                fun_jac=jacobian,
                tol=residual,
                max_nodes=most,
            )
        if not result.success:
            return None
        mesh, states = result.x, result.y
    return _State(factor, loaded, loads, equations, result.sol, scale, length)


def _continue_to(case: Case, factor: float, start: _State | None, stops_at_ultimate: bool) -> _State:
    done = start.factor if start else 0.0
    step, why = factor - done, ""
    while abs(step) >= _SMALLEST_STEP * factor or not why:
        trial = factor if abs(factor - done) <= abs(step) else done + step
        state, why = _collocate(case, trial, start), "no equilibrium was found under the whole load"
        if state and not (
            why := case.adhesive.limit_passed(state.strain(state.spline.x * state.length), stops_at_ultimate)
        ):
            if trial == factor:
                return state
            done, start = trial, state
        else:
            step = (trial - done) / 2
    raise beyond_capacity(case.load, done, why)


def solve_nonlinear(case: Case) -> Solution:
    return _continue_to(case, 1.0, None, stops_at_ultimate=True).solution()


def failure(case: Case, options: Options) -> Failure:
    ultimate, states = case.adhesive.ultimate_strain, list[_State]()

    def usage(factor: float) -> float:
        nearest = min(states, key=lambda state: abs(state.factor - factor), default=None)
        states.append(_continue_to(case, factor, nearest, stops_at_ultimate=False))
        return states[-1].equivalent_strain.peak / ultimate

    factor_reaching(usage, _continue_to(case, 1e-9, None, False).factor, 1e-6)
    return Failure(ULTIMATE_STRAIN, states[-1].solution(), states[-1].equivalent_strain)
