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
from ..recovery.nodal_values import FileMesh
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
    space = solid.space
    section = FileMesh(space.mesh, _DIVISIONS)
    lattice = section.lattice
    w = solid.modes.stations(2)[::-1]
    # One layer of cells is centred on the middle of the width.
    w = w[w != 0]
    between = (w[1:] + w[:-1]) / 2

    points = np.vstack([np.repeat(section.points, len(w), axis=1), np.tile(-w, len(section.kept))])
    back = len(w) * section.cells[:, None] + np.arange(len(between))[:, None]
    cells = np.concatenate([back, back + 1], axis=2).reshape(-1, 8)
    moved = solid.displacement_in(space.cells, lattice.points[:, None], w).reshape(-1, len(w), 3)[
        section.kept
    ]
    moved[..., U] += case.thermal_strains.across[XW] * w
    moved[..., W] += case.thermal_strains.across[WW] * w
    stress = solid.stress_in(space.cells, lattice.centres[:, None], between)
    mesh = section.labelled(
        solid.plane.problem.continuum, points, cells, moved.reshape(-1, 3), stress.reshape(-1, 6)
    )
    is_near = _near_singularity(case, space.mesh, lattice.centres, between)
    mesh.cell_data["near_singularity"] = [is_near.ravel().astype(float)]
    return mesh


def deflection(solid: Solid, x: Array, w: Array) -> Array:
    """v (x, w) halfway through ``lower``, or through ``upper`` beyond it. Each x lies in the modelled part."""
    layout = solid.plane.problem.layout
    lower = [block for block in layout.blocks if block.region == "lower"]
    parts = ["lower" if any(block.left < at < block.right for block in lower) else "upper" for at in x]
    y = [layout.span(part, at).mean() for part, at in zip(parts, x, strict=True)]
    cells, reference = solid.space.mesh.find(np.array([x, y]))
    return solid.displacement_in(cells, reference[..., None], w)[:, 0, :, V]
