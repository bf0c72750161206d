"""A scikit-fem mesh that knows its blocks."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from skfem import MeshQuad1, MeshTri1

from ..joints.geometry.layout import Layout
from ..joints.support.arrays import Array
from .merging import Merge, merges_of


@dataclass(frozen=True, eq=False)
class JointMesh:
    """``points`` are the vertices. ``parametric`` has them as the rectangles place them, which tells faces and levels.

    A quadrilateral may be closed to a triangle: two of its vertices are then one. Along a crack, two vertices share
    a place.
    """

    layout: Layout
    parametric: Array
    points: Array
    cells: Array
    blocks: Array

    @cached_property
    def skfem(self) -> Any:
        kind = MeshQuad1 if len(self.cells) == 4 else MeshTri1
        return kind(np.ascontiguousarray(self.points), np.ascontiguousarray(self.cells), sort_t=False)

    @cached_property
    def merges(self) -> list[Merge]:
        """The order in which a direct solver joins its cells."""
        neighbours = self.skfem.f2t
        return merges_of(neighbours[:, (neighbours[1] >= 0) & ~self.is_closed], self.cells.shape[1])

    @property
    def reference_corners(self) -> Array:
        return np.array([[0.0, 1, 1, 0], [0, 0, 1, 1]] if len(self.cells) == 4 else [[0.0, 1, 0], [0, 0, 1]])

    def degrees_along(self, ends: Array, order: int) -> Array:
        """The degree that each edge (2, edge) needs: less than ``order`` if it is short for its distance from the bond.

        Each degree cuts an edge's error by 2 + 4 distance/length, and that of a graded cell by about 5.
        """
        (x0, x1), (y0, y1) = self.points[:, ends]
        if not self.layout.corners or self.layout.mesh_hints.reads_plies:
            return np.full(len(x0), order)
        lengths = np.hypot(x1 - x0, y1 - y0)
        remoteness = self._distances[ends].min(axis=0) / np.where(lengths > 0, lengths, np.inf)
        enough = np.round(order * np.log(5) / np.log(2 + 4 * np.maximum(remoteness, 5)))
        return np.where(remoteness < 5, order, np.maximum(enough, 2))

    @cached_property
    def _distances(self) -> Array:
        """Of each vertex from the adhesive's faces, and from the corners that lie off them."""
        layout = self.layout
        x, y = self.parametric
        if layout.slope:
            return np.abs(self.points[1] - layout.slope * x) / np.hypot(1, layout.slope) - layout.half_bond
        starts = np.array([-np.inf, *(each.left for each in layout.segments[1:])])[:, None]
        stops = np.array([*(each.right for each in layout.segments[:-1]), np.inf])[:, None]
        levels = np.array([each.y for each in layout.segments])[:, None]
        aside = np.maximum(np.maximum(starts - x, x - stops), np.abs(y - levels)).min(axis=0)
        corners = np.array(layout.corners).T
        off = corners[:, np.abs(corners[1] - layout.level_at(corners[0])) > 1.001 * layout.half_bond]
        apart = np.abs(self.parametric[:, :, None] - off[:, None]).max(axis=0).min(axis=1, initial=np.inf)
        return layout.mesh_hints.taper_ratio * np.minimum(aside - layout.half_bond, apart)

    @cached_property
    def is_closed(self) -> Array:
        """Which facets have no length."""
        return self.skfem.facets[0] == self.skfem.facets[1]

    def facets_along(self, offset: float) -> Array:
        """Those whose parametric y is so far above the bond's segments, from left to right."""
        layout = self.layout
        x, y = self.parametric[:, self.skfem.facets]
        middle = x.mean(axis=0)
        is_level = (np.abs(y - layout.level_at(middle) - offset) < 2e-6 * layout.half_bond).all(axis=0)
        facets = np.flatnonzero(is_level & (y[0] == y[1]) & (x[0] != x[1]) & layout.on_segments(middle))
        return facets[middle[facets].argsort()]

    @cached_property
    def is_bond_face(self) -> Array:
        """Which facets join the adhesive to an adherend."""
        one, other = self.skfem.f2t
        return (other >= 0) & (self.region("adhesive")[one] != self.region("adhesive")[other])

    def region(self, name: str) -> Array:
        """Which cells belong to the part ``name``."""
        return np.array([block.region == name for block in self.layout.blocks])[self.blocks]

    def vertices_on(self, face: str) -> Array:
        return np.flatnonzero(self.layout.faces[face].holds(self.parametric))

    def facets_on(self, face: str) -> Array:
        return np.flatnonzero(self.layout.faces[face].holds(self.parametric)[self.skfem.facets].all(axis=0))

    def vertex_at(self, point: tuple[float, float]) -> int:
        """For a point in parametric coordinates."""
        return int(
            np.hypot(*(self.points - self.layout.shape(np.array(point, dtype=float)[:, None]))).argmin()
        )

    def along_facets(self, facets: Array, t: Array, side: Array | int = 0) -> tuple[Array, Array]:
        """The cell on one side of each facet, and the reference points (2, facet, point) at the fractions ``t`` of it.

        ``t`` is (point,) or (facet, point), and runs from a facet's first vertex to its second.
        """
        cells = self.skfem.f2t[side, facets]
        local = (self.skfem.t2f[:, cells] == facets).argmax(axis=0)
        ends = np.array(self.skfem.refdom.facets)[local].T
        is_in_order = self.cells[ends[0], cells] == self.skfem.facets[0, facets]
        start, end = (
            self.reference_corners[:, each, None] for each in np.where(is_in_order, ends, ends[::-1])
        )
        return cells, start + (end - start) * t

    def vertex_weights(self, reference: Array) -> Array:
        """The weight of each of a cell's vertices (first axis) at reference points."""
        s, t = reference
        if len(self.cells) == 3:
            return np.array([1 - s - t, s, t])
        return np.array([(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t])

    def positions(self, cells: Array, reference: Array) -> Array:
        """(2, cell, point) for reference points (2, cell or 1, point)."""
        return (self.points[:, self.cells[:, cells], None] * self.vertex_weights(reference)).sum(axis=1)

    def tangents(self, cells: Array, reference: Array) -> tuple[Array, Array]:
        """The Jacobian's two columns. Formed from edges, they keep their digits far from the origin."""
        s, t = reference
        p = self.points[:, self.cells[:, cells], None].swapaxes(0, 1)
        if len(self.cells) == 3:
            return p[1] - p[0] + 0 * s, p[2] - p[0] + 0 * s
        return (p[1] - p[0]) * (1 - t) + (p[2] - p[3]) * t, (p[3] - p[0]) * (1 - s) + (p[2] - p[1]) * s

    def inverse_jacobian(self, cells: Array, reference: Array) -> tuple[Array, Array]:
        """d(reference)/d(x, y) as (cell, point, 2, 2), and the size of the Jacobian's determinant."""
        (xs, ys), (xt, yt) = self.tangents(cells, reference)
        determinant = xs * yt - xt * ys
        inverse = np.stack([yt, -xt, -ys, xs], axis=-1) / determinant[..., None]
        return inverse.reshape(*determinant.shape, 2, 2), np.abs(determinant)

    def reference_of(self, cells: Array, points: Array, groups: Array | None = None) -> Array:
        """Where points (2, cell, point) lie in their cells, by Newton's method.

        Each of the cells' ``groups`` stops when it has converged, so its round-off does not depend on the others.
        """
        reference = np.full(points.shape, 1 / 3)
        groups = np.zeros(len(cells), dtype=int) if groups is None else groups
        is_moving = np.ones(len(cells), dtype=bool)
        for _ in range(12):
            miss = points - self.positions(cells, reference)
            step = np.einsum("cpij,jcp->icp", self.inverse_jacobian(cells, reference)[0], miss)
            moved = self.off_apexes(cells, np.clip(reference + step, -0.1, 1.1))
            reference = np.where(is_moving[:, None], moved, reference)
            # The next step would be about the square of this one.
            is_moving &= np.bincount(groups, (np.abs(step) >= 1e-8).any(axis=(0, 2)))[groups] > 0
            if not is_moving.any():
                break
        return reference

    def off_apexes(self, cells: Array, reference: Array) -> Array:
        """The same points (2, cell or 1, point), kept just short of where a cell closes: it has no gradient there."""
        if len(self.cells) == 3 or not self.is_closed.any():
            return reference
        bottom, right, top, left = np.where(self.is_closed[self.skfem.t2f[:, cells, None]], 1e-6, 0.0)
        low = np.array([left, bottom])
        high = np.array([right, top])
        return np.clip(reference, np.where(low, low, -np.inf), np.where(high, 1 - high, np.inf))

    def crossings(self, x: Array, among: Array) -> tuple[Array, Array, Array, Array]:
        """For each cell of ``among`` that an upright line cuts: which line, which cell, and from what y to what y.

        A line along an edge counts for the cell on its right, if the part has one.
        """
        corners = self.points[:, self.cells[:, among]]
        left = corners[0].min(axis=0)
        right = corners[0].max(axis=0)
        slack = 1e-9 * (right.max() - left.min())
        order = x.argsort()
        first = x[order].searchsorted(np.where(left == left.min(), left - slack, left))
        counts = x[order].searchsorted(np.where(right == right.max(), right + slack, right)) - first
        cells = np.repeat(np.arange(len(among)), counts)
        lines = order[np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts - first, counts)]

        at = np.clip(x[lines], left[cells], right[cells])
        x0, y0 = corners[..., cells]
        x1, y1 = np.roll(corners[..., cells], 1, axis=1)
        is_cut = (x0 != x1) & (np.minimum(x0, x1) <= at) & (at <= np.maximum(x0, x1))
        y = y0 + (y1 - y0) * (at - x0) / np.where(is_cut, x1 - x0, 1)
        return (
            lines,
            among[cells],
            np.where(is_cut, y, np.inf).min(axis=0),
            np.where(is_cut, y, -np.inf).max(axis=0),
        )

    def find(self, points: Array, region: str | None = None) -> tuple[Array, Array]:
        """The cell of each point (2, point), or -1 if it is in none; and where in that cell it lies."""
        found = np.full(points.shape[1], -1)
        slack = 1e-9 * np.ptp(self.points[1])
        for block in np.unique(self.blocks if region is None else self.blocks[self.region(region)]):
            lines, cells, low, high = self.crossings(points[0], np.flatnonzero(self.blocks == block))
            is_within = (low - slack <= points[1, lines]) & (points[1, lines] <= high + slack)
            found[lines[is_within]] = cells[is_within]
        return found, self.reference_of(found, np.where(found < 0, 0, points)[..., None])[..., 0]

    def locate(self, point: Array, among: Array) -> tuple[int, Array]:
        """The cell of ``among`` that holds ``point``, or is nearest to holding it, and where in that cell."""
        cells, reference = self.locate_all(point[:, None], among)
        return int(cells[0]), reference[:, 0]

    def locate_all(self, points: Array, among: Array) -> tuple[Array, Array]:
        """The same for each of the ``points`` (2, point)."""
        corners = self.points[:, self.cells[:, among]]
        low = corners.min(axis=1)[:, None]
        high = corners.max(axis=1)[:, None]
        distance = np.maximum(low - points[..., None], points[..., None] - high).max(axis=0)
        which, near = np.nonzero(distance <= np.maximum(distance.min(axis=1, keepdims=True), 0))
        reference = self.reference_of(among[near], points[:, which, None], which)
        inmost_first = np.lexsort((-self.vertex_weights(reference).min(axis=0)[:, 0], which))
        best = inmost_first[np.diff(which, prepend=-1) > 0]
        return among[near[best]], reference[:, best, 0]
