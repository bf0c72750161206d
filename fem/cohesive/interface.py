"""The layer's separations, from the displacements of its two faces. Vectors are complex numbers, x + i y.

At rest the faces' mean line has the direction e, and the top face lies a = (a_s + i a_n) e from the bottom one. Then
the faces move apart by D, and e becomes g. The slip and the opening are

    s + i n = (a + D) conj(g)/|g| - (a_s + i a_n),

which no rigid rotation changes. If the joint does not rotate, this is linearised.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.sparse import csr_matrix

from ...joints.support.arrays import Array
from ..discretisation.spaces import HighOrderSpace, gauss
from .mean_slopes import slope_functions


class Interface:
    """Arrays run over the layer's (cell, point), and then over the cell's shared functions.

    Cells shorter than ``fitted_below`` take their slope from ``mean_slopes``.
    """

    def __init__(self, space: HighOrderSpace, rotates: bool, fitted_below: float) -> None:
        mesh = space.mesh
        self.cells = np.flatnonzero(mesh.region("adhesive"))
        self._rotates = rotates
        self._cell_count = space.cell_count
        t, weights = gauss(space.order + 1)
        faces = [np.array([t, np.full_like(t, level)]) for level in (0, 1)]
        bottom, top = (np.tensordot([1, 1j], mesh.positions(self.cells, each[:, None]), 1) for each in faces)
        along = (
            sum(np.tensordot([1, 1j], mesh.tangents(self.cells, each[:, None])[0], 1) for each in faces) / 2
        )
        (below, below_slopes), (above, above_slopes) = map(space.element.tabulate, faces)
        shared = slice(space.shared)
        self._across = (above - below)[:, shared]
        self._slopes = (above_slopes + below_slopes)[:, 0, shared] / (2 * np.abs(along)[..., None])
        self._direction = along / np.abs(along)
        self._offset = (top - bottom) / self._direction
        self.x = (bottom.real + top.real) / 2
        self.weights = np.abs(along) * weights
        self.thickness = self._offset.imag
        self.is_fitted = self.weights.sum(axis=1) < fitted_below
        of_the_slope = slope_functions(space)
        along_the_cell = np.zeros(self._across.shape)
        along_the_cell[:, of_the_slope] = np.column_stack([1 - t, t])
        self._slopes = np.where(
            self.is_fitted[:, None, None], along_the_cell * self._direction[..., None], self._slopes
        )
        is_used = np.tile(space.element.along_y <= 1, (len(self.cells), 1))
        # An end is tied if it belongs to any cell with a fitted slope.
        ends = mesh.cells[:2, self.cells].T
        is_used[:, of_the_slope] = np.isin(ends, ends[self.is_fitted])
        #: Which of each cell's coefficients move one of the two faces, or are tied to them.
        self.is_used = np.repeat(is_used, 2, axis=1)

    def __call__(self, displacement: Array) -> tuple[Array, Array]:
        """The separations (point, 2), and their derivative (cell, point x 2, shared coefficient)."""
        moved = displacement[self.cells, : self._across.shape[1]] @ [1, 1j]
        # Both are in the axes of the bond at rest.
        apart = moved @ self._across.T / self._direction
        stretch = np.einsum("cpa,ca->cp", self._slopes, moved) / self._direction
        offset = self._offset
        if self._rotates:
            g = 1 + stretch
            unturned = g.conj() / np.abs(g)
            gap = (offset + apart) * unturned
            separations = gap - offset
        else:
            g = np.ones_like(stretch)
            unturned = g
            gap = offset
            separations = apart - 1j * offset * stretch.imag
        # By the x and the y of each coefficient.
        unit = (np.array([1, 1j]) / self._direction[..., None])[:, :, None]
        direct = self._across[..., None] * unit * unturned[..., None, None]
        turning = (self._slopes[..., None] * unit / g[..., None, None]).imag
        rates = direct - 1j * gap[..., None, None] * turning
        derivative = np.stack([rates.real, rates.imag], axis=2).reshape(
            len(self.cells), -1, 2 * moved.shape[1]
        )
        return np.column_stack([separations.real.ravel(), separations.imag.ravel()]), derivative

    def as_matrix(self, derivative: Array, per_cell: int) -> Any:
        """For a flat array with ``per_cell`` coefficients in each cell of the mesh."""
        size = derivative.shape[2]
        columns = np.broadcast_to(per_cell * self.cells[:, None, None] + np.arange(size), derivative.shape)
        rows = derivative.size // size
        shape = (rows, per_cell * self._cell_count)
        return csr_matrix((derivative.ravel(), columns.ravel(), size * np.arange(rows + 1)), shape)
