"""How far apart a void's faces are, where no cohesive layer joins them."""

from __future__ import annotations

import numpy as np

from ...joints.geometry.bond_line import BondLine, Piece
from ...joints.support.arrays import Array
from ...meshes.joint_mesh import JointMesh


def _face(mesh: JointMesh, name: str, void: Piece) -> Array:
    """From left to right along a void: the lowest vertices of "upper", or the highest of "lower"."""
    x, y = mesh.parametric
    own = np.unique(mesh.cells[:, mesh.region(name)])
    own = own[(void.left <= x[own]) & (x[own] <= void.right)]
    own = own[(y[own] if name == "upper" else -y[own]).argsort(kind="stable")]
    return own[np.unique(x[own], return_index=True)[1]]


def void_gaps(bond_line: BondLine, mesh: JointMesh, displacement: Array) -> tuple[Array, Array]:
    """For each vertex on a void's top face: the void's middle, and the height above its bottom face once both move.

    ``displacement`` is (cell, function, 2), and a cell's first four functions are those of its vertices.
    """
    moved = mesh.points.copy()
    moved[:, mesh.cells] = mesh.points[:, mesh.cells] + displacement[:, :4].T
    layout = mesh.layout
    places = [np.empty(0)]
    gaps = [np.empty(0)]
    for void in bond_line.voids:
        top, bottom = (_face(mesh, name, void) for name in ("upper", "lower"))
        if not len(top) or not len(bottom):
            continue
        heights = moved[1, top] - np.interp(moved[0, top], moved[0, bottom], moved[1, bottom], np.nan, np.nan)
        # Beside a step, the faces are not those of one void.
        at_rest = mesh.points[1, top] - np.interp(mesh.points[0, top], *mesh.points[:, bottom])
        is_facing = np.isfinite(heights) & (at_rest > layout.half_bond)
        places.append(np.full(np.count_nonzero(is_facing), void.middle))
        gaps.append(heights[is_facing])
    return np.concatenate(places), np.concatenate(gaps)
