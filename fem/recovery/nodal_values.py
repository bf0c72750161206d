"""A solved field as a mesh file."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...joints.geometry.layout import Face
from ...joints.materials.laminate import XY
from ...joints.support.arrays import Array
from ...meshes.joint_mesh import JointMesh
from ...meshes.mesh_files import FIRST_PIECE_TAG, REGIONS
from ..mechanics.constitutive import stress_in
from ..mechanics.continuum import Continuum
from .field import Field
from .lattice import lattice_of

if TYPE_CHECKING:
    import meshio

# In the order of a Voigt vector. The files' z points at the viewer, against the laminate's width axis.
_STRESSES = {"xx": 1, "zz": 1, "yy": 1, "yz": -1, "xy": 1, "xz": -1}


class FileMesh:
    """A ``mesh`` cut into the small ``cells`` of a ``lattice``. They share their ``points`` (2, point).

    Those are the ``kept`` ones among the lattice's points in all the mesh's cells.
    """

    def __init__(self, mesh: JointMesh, divisions: int) -> None:
        self.mesh = mesh
        self.lattice = lattice_of(mesh, divisions)
        # A point is named by the whole-number weights that it gives to the mesh's vertices.
        weights = np.rint(mesh.vertex_weights(self.lattice.points) * divisions**2).astype(np.int64).T
        names = np.sort(
            np.where(weights > 0, mesh.cells.T[:, None] * (divisions**2 + 1) + weights, -1), axis=2
        )
        _, self.kept, numbers = np.unique(names.reshape(-1, len(mesh.cells)), True, True, axis=0)
        small = self.lattice.cells
        self.cells = numbers.reshape(names.shape[:2])[:, small].reshape(-1, small.shape[1])
        points = mesh.positions(np.arange(len(names)), self.lattice.points[:, None])
        self.points = points.reshape(2, -1)[:, self.kept]

    def _on_face(self, face: Face) -> Array:
        at_vertices = np.where(face.holds(self.mesh.parametric), 0.0, 1.0)
        off_face = at_vertices[self.mesh.cells].T @ self.mesh.vertex_weights(self.lattice.points)
        return (off_face.ravel()[self.kept] < 1e-12).astype(float)

    def labelled(
        self, continuum: Continuum, points: Array, cells: Array, displacement: Array, stress: Array
    ) -> meshio.Mesh:
        """``points`` (2 or 3, point) and ``cells`` are its own, or each of those repeated across the width.

        The points have a ``displacement`` (point, 3), and the cells a Voigt ``stress`` (cell, 6).
        """
        import meshio

        mesh = self.mesh
        point_data = {"displacement": displacement * [1, 1, -1] + 0.0}
        for name, face in mesh.layout.faces.items():
            point_data[f"on_{name}"] = np.repeat(self._on_face(face), len(displacement) // len(self.kept))
        pieces = len(cells) // len(mesh.blocks)
        blocks = [mesh.layout.blocks[index] for index in np.repeat(mesh.blocks, pieces)]
        cell_data = {"region": np.array([REGIONS[block.region] for block in blocks], dtype=float)}
        for i, (name, sign) in enumerate(_STRESSES.items()):
            cell_data[f"stress_{name}"] = sign * stress[:, i]
        cell_data["ply"] = np.array([block.ply for block in blocks], dtype=float)
        groups = dict(REGIONS)
        if len(continuum.zones) > 1 or continuum.graded:
            x = mesh.positions(np.arange(len(mesh.blocks)), self.lattice.centres[:, None])[0]
            moduli = np.broadcast_to(continuum.stiffness_at(mesh.blocks, x)[..., XY, XY], x.shape)
            cell_data["shear_modulus"] = np.repeat(moduli.ravel(), len(cells) // x.size)
        if len(continuum.zones) > 1:
            del groups["adhesive"]
            plies = [mesh.layout.blocks[index].ply for index in continuum.zones]
            groups |= {f"adhesive_{ply + 1}": FIRST_PIECE_TAG + ply for ply in plies}
        return meshio.Mesh(
            np.pad(points, ((0, 3 - len(points)), (0, 0))).T.copy(),
            [({4: "quad", 6: "triangle6", 8: "hexahedron"}[cells.shape[1]], cells)],
            point_data=point_data,
            cell_data={name: [values] for name, values in cell_data.items()},
            field_data={name: np.array([number, len(points)]) for name, number in groups.items()},
        )


def as_meshio(field: Field) -> meshio.Mesh:
    """Displacement at the nodes and stress at the cells' centres; an hp cell is cut into order^2 pieces."""
    space = field.space
    section = FileMesh(space.mesh, space.order)
    moved = field.displacement_in(space.cells, section.lattice.points[:, None]).reshape(-1, 3)[section.kept]
    stress = stress_in(field, space.cells, section.lattice.centres[:, None]).reshape(-1, 6)
    return section.labelled(field.problem.continuum, section.points, section.cells, moved, stress)
