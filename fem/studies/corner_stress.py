"""What refinement does at a singular corner, beside what it does on the mid-plane."""

from __future__ import annotations

import numpy as np

from ...joints import Case, Options, Solution
from ...joints.geometry.layout import Point
from ...joints.materials.laminate import XX, XY, YY
from ...joints.support.arrays import Array
from ...joints.support.threads import one_thread
from ...meshes.block_grid import hp_mesh
from ...meshes.rings import with_corner_ring
from ..adaptivity.levels import Level, solve_on
from ..discretisation.spaces import HighOrderSpace
from ..mechanics.constitutive import stress_at_point
from ..mechanics.problem import problem_of
from ..model import fem
from ..results.solution import ContinuumSolution, discrete_field, explained_errors, solution_of


def refinement_series(case: Case, count: int = 8) -> list[ContinuumSolution]:
    """Solves of order 2, 3, ..., each with one more ring of cells around the corners."""
    if case.has_law:
        # This says why, if the joint cannot carry its load.
        fem(case, Options(tol=0.1))
    problem = problem_of(case)
    mesh = hp_mesh(problem.layout)
    series = []
    with one_thread(), explained_errors(case, Options()):
        for order in range(2, 2 + count):
            field = solve_on(problem, HighOrderSpace(mesh, order), 1e-3 if case.has_law else 1e-5)
            series.append(solution_of(case, Options(), Level(field, None)))
            mesh = with_corner_ring(mesh)[0]
    return series


def stress_toward(solution: Solution, corner: Point, angle: float, distances: Array) -> Array:
    """The in-plane stress's tensor norm, along the line that leaves a corner at ``angle`` degrees."""
    field = discrete_field(solution)
    mesh = field.space.mesh
    inward = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    origin = mesh.points[:, mesh.vertex_at(corner)]
    points = origin + np.outer(distances, inward)
    stress = np.array([stress_at_point(field, point, field.space.cells) for point in points])
    return np.sqrt(stress[:, XX] ** 2 + stress[:, YY] ** 2 + 2 * stress[:, XY] ** 2)


def corner_cell_size(solution: Solution, corner: Point) -> float:
    mesh = discrete_field(solution).space.mesh
    touching = (mesh.cells == mesh.vertex_at(corner)).any(axis=0)
    if (touching & mesh.region("adhesive")).any():
        touching &= mesh.region("adhesive")
    return float(np.ptp(mesh.points[0, mesh.cells[:, touching]]))
