"""One solve on a given mesh of four-node elements, read as an analyst reads it: one stress to an element."""

from __future__ import annotations

from typing import Any

from ...joints import ConvergenceError
from ...joints.support.arrays import Array
from ...joints.support.threads import one_thread
from ...meshes.joint_mesh import JointMesh
from ..adaptivity.levels import solve_on
from ..discretisation.spaces import LowOrderSpace
from ..mechanics.problem import Problem

# Of the peaks. It bounds the round-off of the solve alone; the mesh's own error is what is being shown.
_TOL = 1e-5


def centre_stresses(problem: Problem, mesh: JointMesh, element: Any) -> tuple[Array, dict[str, Array]]:
    """The rising x of the middle of each element of the bond, and the stresses on the mid-plane there.

    Where the mid-plane runs between two rows of elements, each stress is the mean of the two.
    """
    with one_thread():
        field = solve_on(problem, LowOrderSpace(mesh, element), _TOL)
    if field.solver_error > _TOL:
        raise ConvergenceError("the proportions of these elements are beyond double precision")
    stresses = field.mid_plane.averaged(field.samples)[:, 0]
    return field.mid_plane.spans.mean(axis=0), dict(zip(problem.stresses, stresses.T, strict=True))
