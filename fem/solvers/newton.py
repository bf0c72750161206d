"""Newton's method, under a given load or with the load as an unknown."""

from __future__ import annotations

import itertools
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...joints import ConvergenceError
from ...joints.support.arrays import Array
from ..mechanics.assembly import Linearisation
from ..recovery.field import Field, fraction_of_peak
from .condensation import CondensedSolver
from .conjugate_gradients import conjugate_gradients
from .contact import Contact
from .controls import control_values
from .equations import Equations

_MOST_ITERATIONS = 40
_MOST_DIRECTIONS = 30
# Factors are kept until a step needs more directions than the first, or the stresses move by more than the second.
_STALE = 6
_FAR = 0.3
# A solve that strains the joint to this many times its limit is not about to find an answer.
_DIVERGED = 5.0


class _Iteration(NamedTuple):
    field: Field
    predicted: Array
    #: How far a whole step would have moved the stresses, over their peaks; or the load, if that is more.
    change: float
    directions: int
    factors: CondensedSolver


def _solved(
    system: Linearisation, factors: CondensedSolver, load: Array, precision: float
) -> tuple[Array, int]:
    """K u = f, and the count of directions that it took. The factors may be those of an earlier tangent."""
    solution = np.zeros_like(load)
    count = 0
    for increment in itertools.islice(
        conjugate_gradients(system.times, factors, load, precision), _MOST_DIRECTIONS
    ):
        solution += increment
        count += 1
    return solution, count


def _line_search(system: Linearisation, strain_changes: list[Array], descent: float) -> float:
    """The fraction of a step to take. A perfectly plastic law throws a whole one far past the least energy.

    The energy's slope along the step starts at -``descent``. Strains are taken as linear along it, so that the false
    stretch of a rotation does not count. SciPy's line searches would need the energy itself.
    """
    fraction = 1.0
    for _ in range(8):
        slope = system.excess_work(strain_changes, fraction) - (1 - fraction) * descent
        if descent <= 0 or slope < descent / 2:
            break
        fraction *= max(descent / (descent + slope), 0.3)
    return fraction


def _load_step(equations: Equations, field: Field, step: Array, per_load: Array, control: float) -> float:
    """The change of load for which the first of the leading control measures reaches ``control``, to first order.

    For a measure c, it solves c + dc/du (``step`` + rise ``per_load``) = ``control``. Those two are displacements.
    """
    now = control_values(field)

    def derivative(direction: Array) -> Array:
        small = 1e-6 * np.abs(field.displacement).max() / max(np.abs(direction).max(), 1e-300)
        return (control_values(equations.field(field.displacement + small * direction)) - now) / small

    rising = derivative(per_load)
    # Past a limit point the measures rise as the load falls.
    sign = np.sign(rising[now.argmax()])
    leading = (now > 0.7 * now.max()) & (sign * rising > 0)
    return float(
        sign * ((control - now - derivative(step))[leading] / (sign * rising[leading])).min(initial=np.inf)
    )


def _iteration(
    equations: Equations,
    field: Field,
    predicted: Array | None,
    factors: CondensedSolver | None,
    precision: float,
    control: float | None,
) -> _Iteration:
    """K du = (factor + rise) f - internal forces. The load's ``rise`` is zero unless there is a ``control``."""
    system = Linearisation(field, predicted)
    factors = factors or equations.factorised(system.tangent)
    contact = Contact(equations, field, factors)
    unbalanced = field.factor * equations.load - system.forces
    step, directions = _solved(system, factors, unbalanced + contact.load(), precision)
    step = contact.kept_apart(step)
    factor = field.factor
    if control is not None:
        per_load = contact.held(_solved(system, factors, equations.load, 0.05)[0])
        rise = _load_step(equations, field, step, per_load, control)
        step = step + rise * per_load
        unbalanced = unbalanced + rise * equations.load
        contact.advance(rise)
        factor = factor + rise
    residual = unbalanced + contact.load()
    strain_changes = system.strain_changes(step)
    fraction = _line_search(system, strain_changes, float(np.vdot(residual, step)))
    factor = field.factor + fraction * (factor - field.factor)
    after = replace(equations.field(field.displacement + fraction * step, factor), contact=contact.forces)
    change = fraction_of_peak(after.samples - field.samples, after.samples, field.problem.least_peak)
    change = max(change, abs(field.factor / factor - 1)) / fraction
    return _Iteration(after, system.predicted_stress(strain_changes, fraction), change, directions, factors)


def _error_left(history: list[float]) -> float:
    """After a step, no more than the step times its own rate of decrease."""
    return history[-1] * (min(1, history[-1] / history[-2]) if len(history) > 1 and history[-2] else 1)


def _has_diverged(field: Field, history: list[float]) -> bool:
    return len(history) > 3 and bool(field.problem.continuum.laws) and control_values(field).max() > _DIVERGED


def iterate(
    equations: Equations,
    start: Field,
    tol: float,
    control: float | None = None,
    predicted: Array | None = None,
) -> Field | None:
    """Equilibrium under the load of ``start``; or under that which brings the largest control measure to ``control``.

    None if it is not found. ``predicted`` is the stress for the first geometric stiffness, if not that of ``start``.
    """
    field = start
    factors = None
    history: list[float] = []
    for _ in range(_MOST_ITERATIONS):
        precision = min(0.05, tol**0.5 * 10, 3 * history[-1] if history else 1)
        try:
            with np.errstate(all="ignore"):
                field, predicted, change, directions, factors = _iteration(
                    equations, field, predicted, factors, precision, control
                )
        except (ConvergenceError, np.linalg.LinAlgError, ZeroDivisionError):
            return None
        history.append(change)
        if not change < np.inf or field.factor <= 0:
            return None
        if _error_left(history) < tol and change < 5 * tol:
            if control is None and equations.problem.may_buckle and not factors.is_stable:
                return None
            return replace(field, solver_error=_error_left(history), iterations=tuple(history))
        if control is None and _has_diverged(field, history):
            return None
        if directions > _STALE or change > _FAR:
            factors = None
    return None
