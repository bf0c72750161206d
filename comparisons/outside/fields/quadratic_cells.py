"""Interpolation within quadratic plane cells, by their shape functions. Plane meshes are read without VTK."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....joints.support.arrays import Array

# A point on a curved edge may be this far outside its cell, in reference coordinates.
_OUTSIDE = 1e-3
_TRIANGLE = [(0, 0), (1, 0), (0, 1), (0.5, 0), (0.5, 0.5), (0, 0.5)]
_SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1), (0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5), (0.5, 0.5)]
# Of s and t in each monomial. A cell of n nodes has the first n.
_POWERS = np.array([(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2), (2, 1), (1, 2), (2, 2)])


class Located(NamedTuple):
    """For each point that was ``found``, its cell's ``nodes`` and their ``weights``, as (point, node)."""

    found: Array
    nodes: Array
    weights: Array


def _monomials(reference: Array, count: int) -> Array:
    return (reference[:, None] ** _POWERS[:count]).prod(axis=2)


def _shape_functions(reference: Array, count: int) -> Array:
    """(point, node) at ``reference`` (point, 2), in a cell of 6, 8 or 9 nodes."""
    nodes = np.array(_TRIANGLE if count == 6 else _SQUARE[:count])
    return _monomials(reference, count) @ np.linalg.inv(_monomials(nodes, count))


def _reference_of(nodes: Array) -> Array:
    """Where the origin lies in each cell of ``nodes`` (cell, node, 2), by Newton's method; NaN if that fails."""

    def placed(reference: Array) -> Array:
        return np.einsum("cn,cni->ci", _shape_functions(reference, nodes.shape[1]), nodes)

    reference = np.full((len(nodes), 2), 1 / 3)
    for _ in range(12):
        # A central difference of a quadratic is exact.
        jacobian = np.stack(
            [placed(reference + half) - placed(reference - half) for half in np.eye(2) / 2], axis=2
        )
        step = np.einsum("cij,cj->ci", np.linalg.pinv(jacobian), placed(reference))
        reference = np.clip(reference - step, -1, 2)
    is_met = (np.abs(placed(reference)) <= 1e-6 * np.ptp(nodes, axis=1)).all(axis=1)
    return np.where(is_met[:, None], reference, np.nan)


def locate(coordinates: Array, cells: Array, points: Array) -> Located:
    """``coordinates`` is (node, 2), ``cells`` is (cell, node) in VTK's order, and ``points`` (point, 2) rise in x."""
    x = coordinates[cells, 0]
    # A curved edge bulges a little beyond its nodes.
    bulge = np.ptp(x, axis=1) / 4
    first = points[:, 0].searchsorted(x.min(axis=1) - bulge)
    counts = points[:, 0].searchsorted(x.max(axis=1) + bulge, "right") - first
    nodes = np.repeat(cells, counts, axis=0)
    tried = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts - first, counts)

    reference = _reference_of(coordinates[nodes] - points[tried, None])
    far_side = reference.sum(axis=1) if cells.shape[1] == 6 else reference.max(axis=1)
    outside = np.maximum(far_side - 1, -reference.min(axis=1))
    within = np.flatnonzero(outside < _OUTSIDE)
    within = within[outside[within].argsort()]
    found, best = np.unique(tried[within], return_index=True)
    return Located(found, nodes[within[best]], _shape_functions(reference[within[best]], cells.shape[1]))
