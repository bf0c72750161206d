"""Rings of trapezoids that close in on chosen vertices. The mesh stays conforming and nested."""

from __future__ import annotations

import numpy as np

from ..joints.support.arrays import Array
from .assembling import has_area
from .joint_mesh import JointMesh
from .sizing import corner_sizes

CORNER_RATIO = 0.12


def corner_vertices(mesh: JointMesh) -> Array:
    corners = mesh.layout.shape(np.array(mesh.layout.corners).T)
    return np.abs(mesh.points[:, None] - corners[..., None]).max(axis=0).argmin(axis=1)


def near(mesh: JointMesh, vertices: Array, radius: Array | float) -> Array:
    """These vertices and those in a square about each.

    A ring closes in on them all together. Else a sliver beside a corner would shield the large cell behind it.
    """
    x, y = mesh.points
    radius = np.broadcast_to(radius, vertices.shape)
    own, other = np.nonzero(np.abs(x[vertices, None] - x) <= radius[:, None])
    return other[np.abs(y[vertices[own]] - y[other]) <= radius[own]]


def with_corner_ring(mesh: JointMesh) -> tuple[JointMesh, Array, Array]:
    corners = corner_vertices(mesh)
    longest = np.zeros(mesh.points.shape[1])
    edges = mesh.points[:, mesh.cells] - mesh.points[:, np.roll(mesh.cells, 1, axis=0)]
    lengths = np.abs(edges).max(axis=0)
    np.maximum.at(longest, mesh.cells, np.maximum(lengths, np.roll(lengths, -1, axis=0)))
    radius = 0.8 * CORNER_RATIO * np.minimum(longest[corners], corner_sizes(mesh.layout))
    weak = np.array([mesh.vertex_at((x, y)) for x, y, _ in mesh.layout.mesh_hints.weak_corners], dtype=int)
    return with_ring(mesh, np.append(near(mesh, corners, radius), weak), CORNER_RATIO)


def with_ring(
    mesh: JointMesh, toward: Array, ratio: float, among: Array | bool = True
) -> tuple[JointMesh, Array, Array]:
    """Shrink the cells at the vertices ``toward`` by ``ratio``, and fill what they leave with trapezoids.

    Only edges that lead to those vertices are cut, so the mesh stays conforming. Also returns each new
    cell's parent, and its vertices (2, 4, cell) in the parent's reference coordinates.
    """
    size = mesh.parametric.shape[1]
    is_marked = np.zeros(size, dtype=bool)
    is_marked[toward] = True
    while True:
        marks = is_marked[mesh.cells] & among
        is_diagonal = (marks[0] == marks[2]) & (marks[1] == marks[3]) & (marks[0] != marks[1])
        if not is_diagonal.any():
            break
        is_marked[mesh.cells[:, is_diagonal]] = True
    split = np.flatnonzero(marks.any(axis=0) & ~marks.all(axis=0))
    outer = mesh.cells[:, split]
    unit = mesh.reference_corners[:, :, None]
    marks = marks[:, split]
    # With three vertices marked, the same edges are cut by shrinking a little toward the fourth.
    is_inverse = np.count_nonzero(marks, axis=0) == 3
    marks ^= is_inverse

    # A cell shrinks along each axis on which its marked vertices lie at one end: both, or one for an edge.
    side = np.where(marks, unit, 0.0).sum(axis=1, keepdims=True) / np.count_nonzero(marks, axis=0)
    shrinks = side != 0.5
    unit_centre = np.where(shrinks, side, unit)
    centre = np.take_along_axis(outer, np.array([[0, 3], [1, 2]])[tuple(unit_centre.astype(int))], axis=0)

    moves = outer != centre
    edges = np.where(is_inverse, outer * size + centre, centre * size + outer)
    pairs, numbers = np.unique(edges[moves], return_inverse=True)
    inner = outer.copy()
    inner[moves] = size + numbers
    unit_inner = unit_centre + np.where(is_inverse, 1 - ratio, ratio) * (unit - unit_centre)
    parametric, points = (
        np.hstack([each, each[:, pairs // size] + ratio * (each[:, pairs % size] - each[:, pairs // size])])
        for each in (mesh.parametric, mesh.points)
    )

    cells = [mesh.cells.copy()]
    parents = [np.arange(mesh.cells.shape[1])]
    within = [np.repeat(unit, mesh.cells.shape[1], axis=2)]
    cells[0][:, split] = inner
    within[0][:, :, split] = unit_inner
    # A trapezoid keeps the parent's far edge; the vertex across from each end of it is the shrunk cell's.
    for axis, across in enumerate(([1, 0, 3, 2], [3, 2, 1, 0])):
        is_near = unit[axis] == side[axis]
        trapezoids = np.where(is_near, inner[across], outer)
        wanted = shrinks[axis, 0] & has_area(trapezoids)
        cells.append(trapezoids[:, wanted])
        within.append(np.where(is_near, unit_inner[:, across], unit)[:, :, wanted])
        parents.append(split[wanted])
    parent = np.concatenate(parents)
    finer = JointMesh(mesh.layout, parametric, points, np.hstack(cells), mesh.blocks[parent])
    return finer, parent, np.dstack(within)
