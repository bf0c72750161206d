"""Bringing a nonlinear problem under its load, or along its ``StrainPath``, on one space."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...joints.results.failure import factor_reaching
from ...joints.results.load_path import GaveUp, Point, StrainPath, first_point
from ...joints.support.arrays import Array
from ..mechanics.assembly import Linearisation
from ..recovery.field import Field
from .controls import control_values
from .equations import Equations
from .linear import LinearSolver
from .newton import iterate
from .stability import buckling_utilisation, require_stable

#: The tolerance of points on the way, which need only be good enough to start from, and to draw.
LOOSE_TOL = 1e-2


class Overloaded(Exception):
    """The path ends below the load."""


def _linear_response(equations: Equations) -> tuple[Array, Array]:
    """The linear problem's displacement, and the stress with which it stiffens the adherends.

    Both are without the thermal load.
    """
    continuum = replace(equations.problem.continuum.linearised, thermal_strain=None)
    problem = replace(equations.problem, continuum=continuum)
    linear = LinearSolver(Equations(problem, equations.space)).solve(LOOSE_TOL)
    blocks = equations.space.mesh.blocks
    stress = continuum.linear_stress(linear.gradient, blocks, equations.space.x)
    stress[np.isin(blocks, continuum.zones)] = 0
    return linear.displacement, stress


def path_from(
    equations: Equations,
    first: Point[Field],
    tol: float,
    under: Callable[[float], Point[Field] | None] | None = None,
) -> StrainPath[Field]:
    def step(control: float, near: Point[Field], other: Point[Field] | None) -> Point[Field] | None:
        start = near.state
        predicted = None
        if other:
            # Going on along the last chord keeps most of the error out of the first iteration.
            onward = float(np.clip((control - near.control) / (near.control - other.control), -1, 2))
            displacement = start.displacement + onward * (start.displacement - other.state.displacement)
            start = equations.field(displacement, near.factor + onward * (near.factor - other.factor))
        if equations.problem.continuum.large_rotation:
            predicted = Linearisation(near.state).stress
        field = iterate(equations, start, tol, control, predicted)
        return Point(control, field.factor, field) if field else None

    return StrainPath(step, first, under)


def path_from_rest(equations: Equations, tol: float = LOOSE_TOL) -> StrainPath[Field]:
    if not equations.load.any():
        raise GaveUp(0.0)
    problem = equations.problem
    displacement, stress = _linear_response(equations)
    # Read under a light load, so that the start does not depend on the size of the case's.
    light = 1e-6 * problem.layout.half_bond / np.abs(displacement).max()
    isothermal = replace(problem, continuum=replace(problem.continuum, thermal_strain=None))
    control = control_values(replace(equations.field(light * displacement), problem=isothermal)).max()

    def under(factor: float) -> Point[Field] | None:
        field = iterate(equations, equations.field(0 * displacement, factor), tol, None, factor * stress)
        return Point(float(control_values(field).max()), field.factor, field) if field else None

    first = first_point(under, light / control, problem.continuum.thermal_strain is not None)
    return path_from(equations, first, tol, under)


def reaching_by_load(
    equations: Equations, excess: Callable[[Point[Field]], float], start: Field, tol: float
) -> Point[Field]:
    """The point at which ``excess`` is 1, sought from ``start``. The load must still be rising there."""
    points = [Point(0.0, start.factor, start)]

    def excess_under(factor: float) -> float:
        field = iterate(equations, equations.field(points[-1].state.displacement, factor), tol)
        if field is None:
            raise GaveUp(max((each.factor for each in points[1:] if each.factor < factor), default=0.0))
        points.append(Point(float(control_values(field).max()), factor, field))
        return excess(points[-1])

    factor_reaching(excess_under, start.factor, tol)
    return points[-1]


def solve_nonlinear(equations: Equations, tol: float, guess: Array | None = None) -> Field:
    """Under the whole load: from ``guess``, else from rest, else from wherever the path passes that load."""
    if guess is not None and (field := iterate(equations, equations.field(guess), tol)):
        return field
    if guess is None:
        displacement, stress = _linear_response(equations)
        if equations.problem.may_buckle:
            require_stable(equations, stress)
        if field := iterate(equations, equations.field(0 * displacement), tol, None, stress):
            return field
    path = path_from_rest(equations)
    for above in path.rising():
        if above.factor >= 1:
            break
        if buckling_utilisation(above.state) >= 1:
            raise Overloaded
    else:
        raise Overloaded
    near = path.reaching(lambda point: point.factor, above.control, above.control, 1e-3)
    if field := iterate(equations, equations.field(near.state.displacement), tol):
        return field
    if buckling_utilisation(near.state) >= 1:
        raise Overloaded
    raise GaveUp(max((point.factor for point in path.points if point.factor < 1), default=0.0))
