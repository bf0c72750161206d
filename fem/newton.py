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

_MOST_ITERATIONS = 20
_SMALLEST_STEP = 1 / 200
# Once stresses move less than this, the last factors are close enough to precondition the new tangent.
_KEEP_FACTORS = 0.02


class BucklingError(Exception):
    def __init__(self, share: float) -> None:
        self.share = share


class LimitError(Exception):
    """Nothing holds beyond this share of the load."""

    def __init__(self, share: float, why: str) -> None:
        self.share, self.why = share, why


def solve_nonlinear(equations: Equations, tol: float, guess: Array | None = None) -> Field:
    """From ``guess`` under the whole load if that converges, else from rest."""
    return raise_load(equations, tol, 1.0, None if guess is None else (1.0, equations.field(guess)))


def raise_load(
    equations: Equations,
    tol: float,
    target: float,
    start: tuple[float, Field] | None,
    stops_at_ultimate: bool = True,
) -> Field:
    """Step from ``start``, a share of the load and its field, to the share ``target``; halve steps that fail."""
    continuum = equations.problem.continuum
    if start:
        done, displacement = start[0], start[1].displacement
        stress_per_load = _stress(equations, displacement) / done
    else:
        done, displacement = 0.0, np.zeros_like(equations.load)
        stress_per_load = (
            _linear_stress(equations, target) if continuum.large_rotation else np.zeros((1, 1, 6))
        )
    step = target - done
    while True:
        share = target if abs(target - done) <= abs(step) else done + step
        field = _iterate(equations, share, displacement, share * stress_per_load, tol)
        why = "" if field else "no equilibrium was found under the whole load"
        if field and continuum.nonlinear:
            passed, across = (
                continuum.nonlinear[0].limit_passed,
                field.bond_strain(field.mid_plane.stations()),
            )
            why = passed(across, stops_at_ultimate) or passed(field.strains, False)
        if field and not why:
            if share == target:
                return field
            done, displacement = share, field.displacement
            stress_per_load = _stress(equations, displacement) / share
        elif start and done == start[0] == target:
            return raise_load(equations, tol, target, None, stops_at_ultimate)
        elif abs(step := (share - done) / 2) < _SMALLEST_STEP * max(done, 1e-3 * target):
            raise LimitError(done, why)


def _stress(equations: Equations, displacement: Array) -> Array:
    continuum, space = equations.problem.continuum, equations.space
    return continuum.response(continuum.strain(space.gradient(displacement)), space.mesh.blocks)[0]


def _linear_stress(equations: Equations, target: float) -> Array:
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

        if not is_stable(target):
            if not is_stable(0.0):
                raise ConvergenceError("the joint is too slender to judge its buckling in double precision")
            low, high = 1e-12 * target, target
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


def _shortened(equations: Equations, start: Array, step: Array, residual: Array, share: float) -> Array:
    """A flat law throws a full step far past the least energy along it; come back toward that."""
    at_start = float(np.vdot(residual, step))
    for _ in range(8):
        at_end = float(np.vdot(share * equations.load - linearise(equations, start + step, None)[0], step))
        if at_end > -at_start / 2:
            break
        cut = max(at_start / (at_start - at_end), 0.2)
        step, at_start = cut * step, cut * at_start
    return step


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
                if not equations.problem.continuum.large_rotation:
                    step = _shortened(equations, field.displacement, step, residual, share)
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
