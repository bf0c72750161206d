"""Newton's method with a consistent tangent and automatic load steps.

The stress that stiffens the tangent is carried as an unknown of its own and updated linearly. This is
Newton's method on the mixed form: the answer and the quadratic rate are the same, but a slender arm that
rotates is not thrown off by the false stretch of each linear step.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..joints import ConvergenceError
from ..joints.arrays import Array
from .condensed import CondensedSolver
from .equilibrium import Equations
from .field import Field, share_of_peak

_MOST_ITERATIONS = 14
_SMALLEST_STEP = 1 / 512
# Once stresses move less than this, the last factors are close enough to precondition the new tangent.
_KEEP_FACTORS = 0.02


class BucklingError(Exception):
    def __init__(self, share: float) -> None:
        self.share = share


class LimitError(Exception):
    """No equilibrium was found beyond this share of the load."""

    def __init__(self, share: float) -> None:
        self.share = share


def solve_nonlinear(equations: Equations, tol: float, guess: Array | None = None) -> Field:
    """From ``guess`` under the whole load if that converges, else from rest."""
    if guess is not None and (field := _iterate(equations, 1.0, guess, None, tol)):
        return field
    displacement, stress_per_load = np.zeros_like(equations.load), _linear_stress(equations)
    done, step = 0.0, 1.0
    while step >= _SMALLEST_STEP:
        share = min(1.0, done + step)
        field = _iterate(equations, share, displacement, share * stress_per_load, tol)
        if field is None:
            step = (share - done) / 2
        elif share == 1:
            return field
        else:
            done, displacement, step = share, field.displacement, 1.5 * step
            stress_per_load = _stress(equations, displacement) / share
    raise LimitError(done)


def _stress(equations: Equations, displacement: Array) -> Array:
    continuum, space = equations.problem.continuum, equations.space
    return continuum.response(continuum.strain(space.gradient(displacement)), space.mesh.blocks)[0]


def _linear_stress(equations: Equations) -> Array:
    """The stress of the linear problem, once it is known not to buckle the joint."""
    linear = Equations(
        replace(equations.problem, continuum=equations.problem.continuum.linearised), equations.space
    )
    stress = _stress(linear, linear.solve_linear(1e-2).displacement)
    if equations.problem.may_buckle:
        elastic, stiffening = (
            equations.initial_tangent(),
            equations.problem.continuum.stress_stiffening(stress),
        )

        def is_stable(share: float) -> bool:
            return equations.factorised(elastic + share * stiffening).is_stable

        if not is_stable(1.0):
            if not is_stable(0.0):
                raise ConvergenceError("the joint is too slender to judge its buckling in double precision")
            low, high = 1e-12, 1.0
            while high > 1.002 * low:
                middle = (low * high) ** 0.5
                low, high = (middle, high) if is_stable(middle) else (low, middle)
            raise BucklingError(low)
    return stress


def linearise(
    equations: Equations, displacement: Array, lagged: Array | None
) -> tuple[Array, Array, Array, Array]:
    """Internal forces, their tangent, the stress, and the stress's rate with the displacement gradient."""
    continuum, space = equations.problem.continuum, equations.space
    gradient = space.gradient(displacement)
    stress, stiffness = continuum.response(continuum.strain(gradient), space.mesh.blocks)
    rate = continuum.strain_rate(gradient)
    stress_rate = stiffness @ rate
    tangent = rate.swapaxes(2, 3) @ stress_rate + continuum.stress_stiffening(
        stress if lagged is None else lagged
    )
    return space.forces((stress[:, :, None] @ rate).reshape(gradient.shape)), tangent, stress, stress_rate


def _iterate(
    equations: Equations, share: float, start: Array, lagged: Array | None, tol: float
) -> Field | None:
    field = equations.field(start)
    solver: CondensedSolver | None = None
    changes: list[float] = []
    for _ in range(_MOST_ITERATIONS):
        try:
            with np.errstate(all="ignore"):
                forces, tangent, stress, stress_rate = linearise(equations, field.displacement, lagged)
                if solver is None or changes[-1] > _KEEP_FACTORS:
                    solver = equations.factorised(tangent)
                residual = share * equations.load - forces
                step, error = equations.corrected(tangent, solver, residual, field.displacement, tol)
                before, field = field, equations.field(field.displacement + step)
                changes.append(share_of_peak(field.samples - before.samples, field.samples))
        except (ConvergenceError, np.linalg.LinAlgError):
            return None
        if changes[-1] == np.inf or (len(changes) > 3 and changes[-1] > 2 * max(changes[-3:-1])):
            return None
        # What is left after a step is no more than the step times its own rate of decrease.
        left = changes[-1] * (min(1, changes[-1] / changes[-2]) if len(changes) > 1 else 1)
        if left < tol and changes[-1] < 30 * tol:
            if equations.problem.may_buckle and not solver.is_stable:
                return None
            return replace(field, solver_error=left + error, iterations=tuple(changes))
        gradient = equations.space.gradient(step)
        lagged = stress + (stress_rate @ gradient.reshape(*gradient.shape[:2], -1, 1))[..., 0]
    return None
