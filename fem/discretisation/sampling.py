"""Sampling a field along the adhesive's mid-plane."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev
from scipy.interpolate import CubicSpline

from ...joints.support.arrays import Array
from .spaces import HighOrderSpace, Space

Curve = Callable[[Array], Array]


@dataclass(frozen=True, eq=False)
class MidPlane:
    """Where to sample a space, and how to join the samples into functions of x.

    ``cells`` and ``reference`` hold one row of samples per piece, for each side from which the mid-plane is read.
    ``spans`` (2, piece) has each piece's left and right, and ``facets`` its facet, unless it lies inside a cell.
    """

    space: Space
    spans: Array
    cells: Array
    reference: Array
    facets: Array | None = None

    @cached_property
    def x(self) -> Array:
        return self.space.mesh.positions(self.cells, self.reference)[0]

    @cached_property
    def _values(self) -> Array:
        return self.space.values_at(self.reference)

    @cached_property
    def _gradients(self) -> Array:
        return self.space.gradients_at(self.cells, self.reference)

    def values(self, displacement: Array) -> Array:
        """u = sum of N_a u_a, as (row, point, component)."""
        return self._values @ displacement[self.cells]

    def gradient(self, displacement: Array) -> Array:
        """du_i/dx_k, as (row, point, component, 2)."""
        return (self._gradients @ displacement[self.cells, None]).swapaxes(2, 3)

    @property
    def is_between_rows(self) -> bool:
        """Whether it is the lower edge of a row of high-order cells."""
        return self.reference.shape[2] > 1 and self.facets is not None

    @cached_property
    def bond_faces(self) -> list[MidPlane]:
        """The same kind of sampling along the adhesive's top and bottom, wherever they are bonded."""
        mesh = self.space.mesh
        faces = []
        for offset in (mesh.layout.half_bond, -mesh.layout.half_bond):
            facets = mesh.facets_along(offset)
            along = _chebyshev(self.space.order + 1)[0]
            faces.append(_on_facets(self.space, facets[mesh.is_bond_face[facets]], along, [0]))
        return faces

    def averaged(self, samples: Array) -> Array:
        return samples.reshape(-1, self.spans.shape[1], *samples.shape[1:]).mean(axis=0)

    def function(self, samples: Array) -> Curve:
        """Samples (row, point, quantity) joined into a function from x to (x, quantity)."""
        values = self.averaged(samples)
        middles = self.spans.mean(axis=0)
        if values.shape[1] > 1:
            return functools.partial(_piecewise, self.spans, self.series(samples))
        # Low-order stresses are most accurate midway along a cell.
        layout = self.space.mesh.layout
        starts = np.union1d([each.left for each in layout.segments[1:]], layout.mesh_hints.jumps)
        # A void's left edge is a jump at which no length of bond starts.
        starts = starts[layout.on_segments(np.nextafter(starts, np.inf)) & (starts > layout.segments[0].left)]
        lengths = starts.searchsorted(middles) == np.arange(len(starts) + 1)[:, None]
        splines = [CubicSpline(middles[own], values[own, 0]) for own in lengths]
        return functools.partial(_by_length, starts, splines)

    def series(self, samples: Array) -> Array:
        """Chebyshev's coefficients (piece, term, quantity)."""
        return _chebyshev(samples.shape[1])[1] @ self.averaged(samples)

    def stations(self) -> Array:
        """Points that catch the largest difference between two solutions, on both sides of every edge."""
        count = self.reference.shape[2]
        left, right = self.spans[..., None]
        t = (1 - np.cos(np.linspace(1e-4, np.pi - 1e-4, 2 * count + 1))) / 2
        return (left + (right - left) * t).ravel()

    def cells_at(self, x: Array) -> Array:
        """The cell in which each x is read."""
        return self.cells[self.spans[0, 1:].searchsorted(x, "right")]

    def nearest(self, x: Array) -> Array:
        """Each x, or if it lies on no piece, the nearest that does."""
        left, right = self.spans
        piece = ((right[:-1] + left[1:]) / 2).searchsorted(x)
        return np.clip(x, np.nextafter(left, right)[piece], np.nextafter(right, left)[piece])


def _piecewise(spans: Array, series: Array, x: Array) -> Array:
    piece = spans[0, 1:].searchsorted(x, "right")
    left, right = spans[:, piece]
    t = np.clip(2 * (x - left) / (right - left) - 1, -1, 1)
    return (chebyshev.chebvander(t, series.shape[1] - 1)[:, None] @ series[piece])[:, 0]


def _by_length(starts: Array, curves: Sequence[Curve], x: Array) -> Array:
    """Each curve but the first takes over at its start."""
    return np.array([curve(x) for curve in curves])[starts.searchsorted(x, "right"), np.arange(len(x))]


@functools.cache
def _chebyshev(count: int) -> tuple[Array, Array]:
    points = chebyshev.chebpts1(count)
    return (points + 1) / 2, np.linalg.inv(chebyshev.chebvander(points, count - 1))


def mid_plane_of(space: Space) -> MidPlane:
    mesh = space.mesh
    is_high_order = isinstance(space, HighOrderSpace)
    along = _chebyshev(space.order + 2)[0] if is_high_order else np.array([0.5])
    if len(facets := mesh.facets_along(0.0)):
        return _on_facets(space, facets, along, [0] if is_high_order else [0, 1])
    x, y = mesh.parametric[:, mesh.cells]
    y = y - mesh.layout.level_at(x.mean(axis=0))
    low = y.min(axis=0)
    high = y.max(axis=0)
    cells = np.flatnonzero((low < 0) & (high > 0) & mesh.layout.on_segments(x.mean(axis=0)))
    cells = cells[x[:, cells].min(axis=0).argsort()]
    # gmsh may turn a cell, but its only crossing cells are sampled at their centre.
    reference = np.array(np.broadcast_arrays(along, (low[cells] / (low - high)[cells])[:, None]))
    return MidPlane(space, np.array([x[:, cells].min(axis=0), x[:, cells].max(axis=0)]), cells, reference)


def _on_facets(space: Space, facets: Array, along: Array, sides: Sequence[int]) -> MidPlane:
    """Side 0 is the cell above each facet, and 1 that below."""
    mesh = space.mesh
    ends = mesh.parametric[0, mesh.skfem.facets[:, facets]]
    to_the_right = np.where((ends[0] < ends[1])[:, None], along, 1 - along)
    first_is_below = np.less(*mesh.parametric[1, mesh.cells[:, mesh.skfem.f2t[:, facets]]].mean(axis=0))
    by_side = [mesh.along_facets(facets, to_the_right, first_is_below ^ side) for side in sides]
    cells, reference = zip(*by_side, strict=True)
    return MidPlane(space, np.sort(ends, axis=0), np.concatenate(cells), np.hstack(reference), facets)
