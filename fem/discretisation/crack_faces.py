"""The two faces of a crack, as pairs of nodes at which they may touch."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.sparse import csr_matrix

from ...joints.support.arrays import Array
from .spaces import Space

# Between two materials the faces always ripple at the tip, so this fraction of the adhesive's thickness is not judged.
_RIPPLE = 0.01
# The faces overlap where they close by more than this fraction of their slip.
_OF_THE_SLIP = 0.01


class CrackFaces:
    """``x`` runs from left to right, with as many nodes on an edge as it has functions. The tip is left out."""

    def __init__(self, space: Space) -> None:
        mesh = space.mesh
        (crack,) = mesh.layout.cracks
        self._space = space
        x, y = mesh.parametric[:, mesh.skfem.facets]
        facets = np.flatnonzero((y == crack.y).all(axis=0) & crack.holds(x.mean(axis=0)))
        is_above = mesh.parametric[1, mesh.cells[:, mesh.skfem.f2t[0, facets]]].mean(axis=0) > crack.y
        vertices = np.unique(x[:, facets])
        within = (1 - np.cos(np.pi * np.arange(space.order) / space.order)) / 2
        nodes = np.append(vertices[:-1, None] + np.diff(vertices)[:, None] * within, vertices[-1])
        self.x = nodes[nodes != crack.tip]
        is_clear = np.abs(self.x - crack.tip) > 2 * _RIPPLE * mesh.layout.half_bond
        self._is_judged = is_clear & np.isin(self.x, vertices)
        self._top = self._values_on(facets[is_above])
        self._bottom = self._values_on(facets[~is_above])

    def _values_on(self, facets: Array) -> Any:
        """A sparse matrix from the cells' shared coefficients, of one component, to the nodes of one face."""
        space = self._space
        mesh = space.mesh
        x = mesh.parametric[0, mesh.skfem.facets[:, facets]]
        order = x.min(axis=0).argsort()
        own = order[np.searchsorted(x.min(axis=0)[order], self.x, side="right") - 1]
        along = (self.x - x[0, own]) / (x[1, own] - x[0, own])
        cells, reference = mesh.along_facets(facets[own], along[:, None])
        values = space.values_at(reference)[:, 0, : space.shared]
        columns = space.shared * cells[:, None] + np.arange(space.shared)
        starts = space.shared * np.arange(len(cells) + 1)
        return csr_matrix(
            (values.ravel(), columns.ravel(), starts), (len(cells), space.shared * space.cell_count)
        )

    def _shared(self, displacement: Array) -> Array:
        return displacement[:, : self._space.shared].reshape(-1, 2)

    def tangents(self, displacement: Array) -> Array:
        """The unit vectors (node, 2) along the faces, once they have moved."""
        moved = (self._top + self._bottom) @ self._shared(displacement) / 2
        along = np.gradient(moved, self.x, axis=0) + np.array([1, 0])
        return along / np.hypot(*along.T)[:, None]

    def opening(self, tangents: Array) -> Any:
        """B, from the flattened shared coefficients to the gap between the faces at each node."""
        jump = (self._top - self._bottom).tocoo()
        normals = tangents[jump.row, ::-1] * [-1, 1]
        places = np.repeat(jump.row, 2), (2 * jump.col[:, None] + [0, 1]).ravel()
        return csr_matrix(((jump.data[:, None] * normals).ravel(), places), (len(self.x), 2 * jump.shape[1]))

    def overlap(self, displacement: Array, tangents: Array) -> bool:
        """Whether the faces have passed through each other."""
        jump = (self._top - self._bottom) @ self._shared(displacement)
        slip = (jump * tangents).sum(axis=1)
        gap = jump[:, 1] * tangents[:, 0] - jump[:, 0] * tangents[:, 1]
        return bool((gap < -_OF_THE_SLIP * np.abs(slip))[self._is_judged].any())
