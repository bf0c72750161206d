"""Reading shear and peel along the adhesive's mid-plane."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev
from scipy.interpolate import CubicSpline

from ..joints.arrays import Array
from .spaces import Space


@dataclass(frozen=True, eq=False)
class MidPlane:
    """Where to sample a space, and how to join the samples into functions of x.

    ``cells`` and ``reference`` hold one row of samples per piece between ``edges``, for each side from which
    the mid-plane is read.
    """

    edges: Array
    cells: Array
    reference: Array

    def averaged(self, samples: Array) -> Array:
        return samples.reshape(-1, len(self.edges) - 1, *samples.shape[1:]).mean(axis=0)

    def function(self, samples: Array) -> Callable[[Array], Array]:
        """Samples (row, point, quantity) joined into a function from x to (x, quantity)."""
        values, edges = self.averaged(samples), self.edges
        count = values.shape[1]
        if count == 1:
            # Low-order stresses are most accurate midway along a cell.
            spline: Callable[[Array], Array] = CubicSpline((edges[1:] + edges[:-1]) / 2, values[:, 0])
            return spline
        series = _chebyshev(count)[1] @ values

        def piecewise(x: Array) -> Array:
            piece = edges[1:-1].searchsorted(x)
            t = np.clip(2 * (x - edges[piece]) / (edges[piece + 1] - edges[piece]) - 1, -1, 1)
            return (np.cos(np.arccos(t)[:, None, None] * np.arange(count)) @ series[piece])[:, 0]

        return piecewise

    def stations(self) -> Array:
        """Points that catch the largest difference between two solutions, on both sides of every edge."""
        count = self.reference.shape[2]
        t = (1 - np.cos(np.linspace(1e-4, np.pi - 1e-4, 2 * count + 1))) / 2
        return (self.edges[:-1, None] + np.diff(self.edges)[:, None] * t).ravel()


@functools.cache
def _chebyshev(count: int) -> tuple[Array, Array]:
    points = chebyshev.chebpts1(count)
    return (points + 1) / 2, np.linalg.inv(chebyshev.chebvander(points, count - 1))


def mid_plane_of(space: Space, is_high_order: bool) -> MidPlane:
    mesh = space.mesh
    x, y = mesh.drawn[:, mesh.cells]
    low, high = y.min(axis=0), y.max(axis=0)
    crossing = np.flatnonzero((low < 0) & (high > 0))
    if is_high_order or len(crossing):
        cells = crossing[x[:, crossing].min(axis=0).argsort()]
        along = _chebyshev(space.order + 2)[0] if is_high_order else np.array([0.5])
        # gmsh may turn a cell, but its only crossing cells are sampled at their centre.
        reference = np.array(np.broadcast_arrays(along, (low[cells] / (low - high)[cells])[:, None]))
        return MidPlane(np.append(x[:, cells].min(axis=0), x[:, cells].max()), cells, reference)

    facets = np.flatnonzero((mesh.drawn[1] == 0)[mesh.skfem.facets].all(axis=0))
    ends = mesh.drawn[0, mesh.skfem.facets[:, facets]]
    sides = [mesh.sides(facets[ends.min(axis=0).argsort()], side) for side in (0, 1)]
    cells, first, second = map(np.concatenate, zip(*sides, strict=True))
    reference = (mesh.reference_corners[:, first] + mesh.reference_corners[:, second])[..., None] / 2
    return MidPlane(np.unique(ends), cells, reference)


def bond_face_of(space: Space, y: float) -> MidPlane:
    """The same kind of sampling, along the face of the adhesive that is drawn at ``y``."""
    mesh = space.mesh
    facets = np.flatnonzero((mesh.drawn[1] == y)[mesh.skfem.facets].all(axis=0) & (mesh.skfem.f2t[1] >= 0))
    facets = facets[mesh.drawn[0, mesh.skfem.facets[:, facets]].min(axis=0).argsort()]
    (cells, first, second), ends = mesh.sides(facets), mesh.drawn[0, mesh.skfem.facets[:, facets]]
    start, end = (
        mesh.reference_corners[:, each, None]
        for each in np.where(ends[0] < ends[1], [first, second], [second, first])
    )
    return MidPlane(np.unique(ends), cells, start + (end - start) * _chebyshev(space.order + 1)[0])
