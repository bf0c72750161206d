"""The Appendix of Delale's report, which it formulates and leaves unsolved: a nonlinear adhesive.

Equations (1)-(4) stand, and the law takes the place of (5). The boundary-value problem is solved by
collocation: under the whole load if that converges, else along the path on which the end strain grows.
"""

from __future__ import annotations

import contextlib
import functools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy.integrate import solve_bvp

from ....joints import Case, InputError, Options, Solution
from ....joints.limits import without_limits
from ....joints.materials.laminate import XY, YY
from ....joints.materials.laws.base import equivalent_shear_strain
from ....joints.results.failure import (
    FURTHEST_STRAIN,
    INSTABILITY,
    ULTIMATE_STRAIN,
    UNFOLLOWED,
    Failure,
    ended,
    failed_by_temperature,
    gave_up,
)
from ....joints.results.load_path import (
    GaveUp,
    Point,
    StrainPath,
    allowables_excess,
    first_point,
    stops_explained,
)
from ....joints.results.utilisation import modes_with_limits, utilisations_of
from ....joints.support.arrays import Array
from ....joints.support.profile import stations
from ...beams.edge_loads import edge_moments
from ...beams.two_plates import SLIP
from .equations import PlateEquations

# The collocation residual that is accepted; stresses then come within about 1e-7 of peak.
_RESIDUAL = 1e-6
# Enough for the steps along a path, of which only the last is an answer.
_LOOSE_RESIDUAL = 1e-3
_MOST_NODES = 20_000


@dataclass(frozen=True, eq=False)
class _State:
    """A solution at ``factor`` times the load. ``spline`` gives the states over ``scale`` against x/length."""

    factor: float
    equations: PlateEquations
    spline: Any
    scale: Array
    length: float

    def rows(self, x: Array) -> Array:
        states = self.spline(x / self.length) * self.scale[:, None]
        return np.vstack([states, self.equations.loads.moment.terms(x)])

    def strain(self, x: Array) -> Array:
        return (self.equations.strain @ self.rows(x)).T

    def _strain_size(self, x: Array) -> Array:
        return equivalent_shear_strain(self.strain(x))

    def _stress(self, index: int, x: Array) -> Array:
        return self.equations.case.adhesive.stress_at(self.strain(x))[:, index]

    def _combined(self, row: Array, x: Array) -> Array:
        return row @ self.rows(x)

    @property
    def control_measures(self) -> dict[str, float]:
        return _control_measures(self.equations.case, self.strain(self.spline.x * self.length))

    @property
    def slip(self) -> float:
        return float(np.abs(SLIP @ self.rows(self.spline.x * self.length)).max())

    def solution(self) -> Solution:
        equations = self.equations
        case = equations.case
        strain = case.profile(self._strain_size)
        return Solution(
            "delale",
            case,
            {
                "shear": case.profile(partial(self._stress, XY)),
                "peel": case.profile(partial(self._stress, YY)),
            },
            details=edge_moments(case, equations.loads, case.adhesive.thickness)
            | {"peak_strain": strain.peak},
            resultants=equations.resultants(lambda row: case.profile(partial(self._combined, row))),
            strain=strain,
        )


def _control_measures(case: Case, strain: Array) -> dict[str, float]:
    """The largest of these strains, as a fraction of each limit."""
    limit = case.adhesive.ultimate_strain
    mode, limit = (ULTIMATE_STRAIN, limit) if limit < math.inf else (UNFOLLOWED, FURTHEST_STRAIN)
    return {
        mode: float(equivalent_shear_strain(strain).max() / limit),
        INSTABILITY: float(case.adhesive.instability(strain).max()),
    }


def _loaded(case: Case, factor: float) -> PlateEquations:
    return PlateEquations(replace(case, load=case.load.scaled(factor)))


def _linear_rows(equations: PlateEquations) -> tuple[Array, Array, float]:
    """Stations, the nine rows there with a linear adhesive, and the length over which they decay."""
    half = equations.case.half_overlap
    linear = equations.solved_as_linear()
    x = stations(half, 12)
    length = min(half, 1 / np.abs(linear.roots).min())
    x = x[(half - np.abs(x) > 1e-3 * length) | (np.abs(x) == half)]
    states = [linear.values(row, x) for row in np.eye(9)[:6]]
    return x, np.vstack([states, equations.loads.moment.terms(x)]), length


def _collocate(
    case: Case,
    factor: float,
    start: Callable[[Array], Array] | None,
    control: float | None = None,
    residual: float = _RESIDUAL,
) -> _State | None:
    """Under ``factor`` times the load; or from there to whichever load brings an end's strain to ``control``."""
    x, guess, length = _linear_rows(_loaded(case, factor))
    if start:
        x = np.union1d(x, np.linspace(-1, 1, 82)[1:-1] * case.half_overlap)
        guess = start(x)
    # Each state is measured against the largest of its kind, since one alone may be zero throughout.
    thickness = case.upper.thickness
    force = np.abs(guess[:3] / [[1], [1], [thickness]]).max()
    movement = np.abs(guess[3:5]).max()
    force = max(force, 1e-3 * case.adhesive.shear_modulus * movement)  # a thermal load alone may bring none
    scale = np.array([force, force, force * thickness, movement, movement, movement / thickness])
    ends = np.array([-1, 1]) * case.half_overlap / length

    # The one parameter, p, is the logarithm of the load over ``factor``.
    @functools.lru_cache(maxsize=4)
    def under(p: float) -> PlateEquations:
        return _loaded(case, factor * math.exp(0 if control is None else min(max(p, -5), 5)))

    def rows(s: Array, y: Array, p: Array) -> Array:
        return np.vstack([y * scale[:, None], under(p[0]).loads.moment.terms(s * length)])

    def derivative(s: Array, y: Array, p: Array) -> Array:
        equations = under(p[0])
        known = rows(s, y, p)
        stress = case.adhesive.stress_at((equations.strain @ known).T)
        return (equations.unstressed @ known + equations.by_stress @ stress.T) * length / scale[:, None]

    def jacobian(s: Array, y: Array, p: Array) -> tuple[Array, Array]:
        equations = under(p[0])
        tangent = case.adhesive.response((equations.strain @ rows(s, y, p)).T)[1]
        matrix = equations.unstressed[:, :6] + equations.by_stress @ tangent @ equations.strain[:, :6]
        by_load = (derivative(s, y, p + 1e-7) - derivative(s, y, p)) / 1e-7
        return np.moveaxis(matrix * scale * length / scale[:, None], 0, -1), by_load[:, None]

    def end_controls(left: Array, right: Array, p: Array) -> Array:
        strains = (under(p[0]).strain @ rows(ends, np.column_stack([left, right]), p)).T
        return np.array([max(_control_measures(case, each).values()) for each in strains])

    def conditions(left: Array, right: Array, p: Array) -> Array:
        steering = p[0] if control is None else end_controls(left, right, p)[leading] / control - 1
        wanted = np.ravel(np.array(under(p[0]).ends) / scale[:3])
        return np.append(np.concatenate([left[:3], right[:3]]) - wanted, steering)

    mesh = x / length
    states = guess[:6] / scale[:, None]
    parameter = np.zeros(1)
    # A loose pass first, so that the mesh is refined around a solution and not around a guess.
    for tol, most in ((1e-2, 1000), (residual, _MOST_NODES)):
        leading = end_controls(states[:, 0], states[:, -1], parameter).argmax()
        try:
            with np.errstate(all="ignore"):
                result = solve_bvp(
                    derivative, conditions, mesh, states, parameter, fun_jac=jacobian, tol=tol, max_nodes=most
                )
        except InputError:  # a trial load buckles the joint, or is no number
            return None
        if not result.success:
            return None
        mesh = result.x
        states = result.y
        parameter = result.p
    reached = end_controls(states[:, 0], states[:, -1], parameter).max()
    if control and reached > control * (1 + 100 * residual):
        # The other end has overtaken; a shorter step will steer by it.
        return None
    found = factor if control is None else factor * math.exp(parameter[0])
    return _State(found, under(parameter[0]), result.sol, scale, length)


def _path(
    case: Case, residual: float, first: _State, under: Callable[[float], Point[_State] | None] | None = None
) -> StrainPath[_State]:
    def step(control: float, near: Point[_State], other: Point[_State] | None) -> Point[_State] | None:
        onward = 0.0
        if other:
            onward = float(np.clip((control - near.control) / (near.control - other.control), -1, 2))

        def start(x: Array) -> Array:
            return (1 + onward) * near.state.rows(x) - onward * (other or near).state.rows(x)

        state = _collocate(case, near.factor, start, control, residual)
        return Point(control, state.factor, state) if state else None

    return StrainPath(step, Point(max(first.control_measures.values()), first.factor, first), under)


def _path_from_rest(case: Case) -> StrainPath[_State]:
    force = case.adhesive.shear_modulus * case.adhesive.thickness
    light = 1e-6 * force / max(map(abs, case.load.applied.values()))
    isothermal = replace(case, load=replace(case.load, temperature_change=0.0))
    equations = _loaded(isothermal, light)
    _, rows, _ = _linear_rows(equations)
    control = max(_control_measures(case, (equations.strain @ rows).T).values())

    def under(factor: float) -> Point[_State] | None:
        with contextlib.suppress(InputError):
            if state := _collocate(case, factor, None, None, _LOOSE_RESIDUAL):
                return Point(max(state.control_measures.values()), factor, state)
        return None

    first = first_point(under, light / control, bool(case.load.temperature_change))
    return _path(case, _LOOSE_RESIDUAL, first.state, under)


def _path_end(case: Case, path: StrainPath[_State]) -> tuple[float, Failure]:
    excess = allowables_excess(_State.solution, case)
    guess, last = path.end(excess)
    near = path.reaching(excess, guess, last, _LOOSE_RESIDUAL)
    start = _collocate(case, near.factor, near.state.rows, near.control)
    if start is None:
        raise GaveUp(near.factor)
    point = Point(near.control, start.factor, start)
    if modes_with_limits(case):
        point = _path(case, _RESIDUAL, start).reaching(excess, near.control, last, 1e-6)
    state = point.state
    solution = state.solution()
    if point.control < last * (1 - 1e-5):
        mode = max(control := utilisations_of(solution), key=control.__getitem__)
    else:
        leading = max(state.control_measures, key=state.control_measures.__getitem__)
        mode = path.mode(replace(point, control=last), leading)
    slips = path.slips(point, lambda each: each.slip, bool(case.load.temperature_change))
    return state.factor, Failure(mode, solution, solution.strain, slips=slips)


def _is_within_limits(state: _State) -> bool:
    measures = [state.control_measures[INSTABILITY]]
    if state.equations.case.adhesive.ultimate_strain < math.inf:
        measures.append(state.control_measures[ULTIMATE_STRAIN])
    return max(measures) <= 1 + 10 * _RESIDUAL


def solve_nonlinear(case: Case) -> Solution:
    if (state := _collocate(case, 1.0, None)) and _is_within_limits(state):
        return state.solution()
    if not case.load.applied:
        raise failed_by_temperature(case.load) if state else gave_up(case.load, 0.0)
    with stops_explained(case):
        path = _path_from_rest(case)
        if above := next((point for point in path.rising() if point.factor >= 1), None):
            near = path.reaching(lambda point: point.factor, above.control, above.control, _LOOSE_RESIDUAL)
            if (state := _collocate(case, 1.0, near.state.rows)) and _is_within_limits(state):
                return state.solution()
        factor, end = _path_end(without_limits(case), path)
    raise ended(case.load, factor, end.mode) if factor < 1 else gave_up(case.load, 0.0)


def failure(case: Case, options: Options) -> Failure:
    with stops_explained(case):
        factor, end = _path_end(case, _path_from_rest(case))
    if end.mode in (INSTABILITY, UNFOLLOWED):
        raise ended(case.load, factor, end.mode)
    return end
