"""A solved field on a lattice of points in each cell, for contours and for files."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...joints.support.arrays import Array
from ...meshes.joint_mesh import JointMesh
from ..mechanics.constitutive import stress_in
from .field import Field


@dataclass(frozen=True, eq=False)
class Lattice:
    """Reference ``points`` (2, point), and the small cells (cell, vertex) that join them."""

    points: Array
    cells: Array

    @property
    def centres(self) -> Array:
        return self.points[:, self.cells].mean(axis=2)

    @property
    def triangles(self) -> Array:
        if self.cells.shape[1] == 4:
            return np.vstack([self.cells[:, :3], self.cells[:, [0, 2, 3]]])
        return self.cells[:, :3]


def lattice_of(mesh: JointMesh, divisions: int) -> Lattice:
    """``divisions`` squared quadrilaterals, or one six-node triangle."""
    if len(mesh.cells) == 3:
        return Lattice(np.array([[0, 1, 0, 0.5, 0.5, 0], [0, 0, 1, 0, 0.5, 0.5]]), np.arange(6)[None])
    t = np.linspace(0, 1, divisions + 1)
    row = divisions + 1
    first = (np.arange(divisions)[:, None] * row + np.arange(divisions)).ravel()
    return Lattice(np.array([np.repeat(t, row), np.tile(t, row)]), first[:, None] + [0, row, row + 1, 1])


def stress_patch(field: Field, stress: str, window: Array) -> tuple[Array, Array, Array]:
    """Points (2, point), triangles and "shear" or "peel" in a window (x or y, low or high).

    Cells keep their own points, as stress may jump.
    """
    mesh = field.space.mesh
    corners = mesh.points[:, mesh.cells]
    is_seen = ((corners.max(axis=1) > window[:, :1]) & (corners.min(axis=1) < window[:, 1:])).all(axis=0)
    cells = np.flatnonzero(is_seen)
    lattice = lattice_of(mesh, field.space.order)
    reference = mesh.off_apexes(cells, lattice.points[:, None])
    triangles = lattice.triangles + lattice.points.shape[1] * np.arange(len(cells))[:, None, None]
    values = stress_in(field, cells, reference)[..., field.problem.stresses[stress]]
    return mesh.positions(cells, reference).reshape(2, -1), triangles.reshape(-1, 3), values.ravel()
