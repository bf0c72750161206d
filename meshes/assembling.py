"""From the cells of a layout's rectangles to the joint itself: shaped, joined where it closes, and cracked."""

from __future__ import annotations

import functools
from dataclasses import replace

import numpy as np

from ..joints.geometry.layout import CrackLine, Layout, unchanged
from ..joints.support.arrays import Array
from .joint_mesh import JointMesh


def joined(layout: Layout, parametric: Array) -> tuple[Array, Array, Array]:
    """The true points, each once; their parametric coordinates; and the new number of every given point.

    Of the points that the shape brings together, the one parametrically nearest to the bond line represents them all.
    """
    points = layout.shape(parametric)
    numbers = np.arange(parametric.shape[1])
    if layout.shape is unchanged:
        return points, parametric, numbers
    order = np.lexsort(points[::-1])
    x, y = points[:, order]
    is_new = (np.diff(x, prepend=np.inf) != 0) | (np.diff(y, prepend=np.inf) > 1e-12 * np.ptp(y))
    places = np.cumsum(is_new) - 1
    representatives = order[np.lexsort((np.abs(parametric[1, order]), places))][is_new]
    numbers[order] = representatives[places]
    kept, numbers = np.unique(numbers, return_inverse=True)
    return points[:, kept], parametric[:, kept], numbers


def has_area(cells: Array) -> Array:
    return np.count_nonzero(np.diff(np.sort(cells, axis=0), axis=0), axis=0) >= 2


def shaped_mesh(layout: Layout, parametric: Array, cells: Array, blocks: Array) -> JointMesh:
    points, parametric, numbers = joined(layout, parametric)
    kept = has_area(numbers[cells])
    return with_cracks_open(JointMesh(layout, parametric, points, numbers[cells][:, kept], blocks[kept]))


def with_cracks_open(mesh: JointMesh) -> JointMesh:
    return functools.reduce(_with_crack_open, mesh.layout.cracks, mesh)


def _with_crack_open(mesh: JointMesh, crack: CrackLine) -> JointMesh:
    """The cells above a crack get vertices of their own along it."""
    x, y = mesh.parametric
    split = np.flatnonzero((y == crack.y) & crack.holds(x))
    twins = np.arange(len(x))
    twins[split] = len(x) + np.arange(len(split))
    return replace(
        mesh,
        parametric=np.hstack([mesh.parametric, mesh.parametric[:, split]]),
        points=np.hstack([mesh.points, mesh.points[:, split]]),
        cells=np.where(y[mesh.cells].mean(axis=0) > crack.y, twins[mesh.cells], mesh.cells),
    )
