"""A solved solid as a mesh file, and its deflection as plain arrays."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...joints import Case
from ...joints.geometry.supports import U, V, W
from ...joints.materials.laminate import WW, XW
from ...joints.results.singular_points import is_near_a_singular_point, is_near_a_singular_side
from ...joints.support.arrays import Array
from ...meshes.joint_mesh import JointMesh
from ...meshes.mesh_files import labelled_mesh
from ..recovery.lattice import lattice_of, shared_numbers
from ..recovery.nodal_values import face_markers, stress_arrays
from .solid import Solid

if TYPE_CHECKING:
    import meshio

# Odd, so that a row of centres lies on the mid-plane of a plain bond.
_DIVISIONS = 3


def _near_singularity(case: Case, mesh: JointMesh, centres: Array, w: Array) -> Array:
    """(cell, centre, w): the section's singular points run across the width, and the sides have their own."""
    weights = mesh.vertex_weights(centres)
    x, y = (mesh.points[:, mesh.cells].swapaxes(1, 2) @ weights)[..., None]
    levels = (mesh.parametric[1, mesh.cells].T @ weights)[..., None]
    return is_near_a_singular_point(case, x, y) | is_near_a_singular_side(case, x, levels, w)


def as_meshio(case: Case, solid: Solid) -> meshio.Mesh:
    """Displacement at the nodes and stress at the cells' centres. The file's z is -w."""
    mesh = solid.space.mesh
    every = np.arange(solid.space.cell_count)
    lattice = lattice_of(mesh, _DIVISIONS)
    kept, numbers = shared_numbers(mesh, lattice, _DIVISIONS)
    w = solid.modes.stations(2)[::-1]
    # One layer of cells is centred on the middle of the width.
    w = w[w != 0]

    section = mesh.positions(every, lattice.points[:, None]).reshape(2, -1)[:, kept]
    points = np.vstack([np.repeat(section, len(w), axis=1), np.tile(-w, len(kept))])
    moved = solid.displacement_in(every, lattice.points[:, None], w).reshape(-1, len(w), 3)[kept]
    moved[..., U] += case.thermal_strains.across[XW] * w
    moved[..., W] += case.thermal_strains.across[WW] * w
    point_data = {"displacement": moved.reshape(-1, 3) * [1, 1, -1] + 0.0}
    point_data |= {name: np.repeat(each, len(w)) for name, each in face_markers(mesh, lattice, kept).items()}

    back = len(w) * numbers[:, lattice.cells].reshape(-1, 1, 4) + np.arange(len(w) - 1)[:, None]
    between = (w[1:] + w[:-1]) / 2
    stress = solid.stress_in(every, lattice.centres[:, None], between).reshape(-1, 6)
    blocks = [mesh.layout.blocks[index] for index in np.repeat(mesh.blocks, len(stress) // len(every))]
    cell_data = stress_arrays(stress) | {"ply": np.array([block.ply for block in blocks], dtype=float)}
    cell_data["near_singularity"] = (
        _near_singularity(case, mesh, lattice.centres, between).ravel().astype(float)
    )
    cells = np.concatenate([back, back + 1], axis=2).reshape(-1, 8)
    return labelled_mesh(points, cells, [block.region for block in blocks], point_data, cell_data)


def deflection(solid: Solid, x: Array, w: Array) -> Array:
    """v (x, w) halfway through ``lower``, or through ``upper`` beyond it. Each x lies in the modelled part."""
    layout = solid.plane.problem.layout
    lower = [block for block in layout.blocks if block.region == "lower"]
    parts = ["lower" if any(block.left < at < block.right for block in lower) else "upper" for at in x]
    y = [layout.span(part, at).mean() for part, at in zip(parts, x, strict=True)]
    cells, reference = solid.space.mesh.find(np.array([x, y]))
    return solid.displacement_in(cells, reference[..., None], w)[:, 0, :, V]
