"""The direct solver: interior functions are condensed cell by cell, and the rest factorised."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike
from scipy.linalg import lapack

from ...joints import ConvergenceError
from ...joints.support.arrays import Array
from ..discretisation.dofs import Dofs
from .multifrontal import MultifrontalSolver

# Cells are condensed in batches of about this many matrix entries, which stay in the processor's cache.
_BATCH = 100_000


def _inverses(matrices: Array) -> Array:
    """Of symmetric matrices (cell, n, n). With A = R^T R, the inverse is R^-1 R^-T."""
    if matrices.shape[1] < 24:
        return np.linalg.inv(matrices)
    # Cholesky is twice as fast on large blocks, but a tangent far from equilibrium may not be definite.
    halves = np.empty_like(matrices)
    for matrix, half in zip(matrices, halves, strict=True):
        factor, failed = lapack.dpotrf(matrix.T)
        if failed:
            return np.linalg.inv(matrices)
        half[:] = lapack.dtrtri(factor, overwrite_c=True)[0]
    return halves @ halves.swapaxes(1, 2)


class CondensedSolver:
    """Factors of the stiffness. Call it with a load (cell, function, component) for the displacement.

    With a cell's shared functions s and its interior ones i, the Schur complement K_ss - K_si K_ii^-1 K_is is
    assembled and factorised. Then u_i = K_ii^-1 (f_i - K_is u_s). ``matrices_of`` gives the matrices of a batch of
    cells. If the cells have ``kinds`` (cell,), one is formed for all those of the same kind and shape. Factors that
    need only precondition may have a shorter ``dtype``, since they are most of the memory.
    """

    def __init__(
        self,
        dofs: Dofs,
        matrices_of: Callable[[Array], Array],
        kinds: Array | None = None,
        dtype: DTypeLike = float,
    ) -> None:
        space = dofs.space
        cells, representative = (space.cells, space.cells) if kinds is None else space.distinct_cells(kinds)
        outer = dofs.index.shape[1]
        self._outer = outer
        self._representative = representative
        self._is_own = np.array_equal(representative, np.arange(len(cells)))
        size = outer // space.shared * space.function_count
        self._inverse = np.empty((len(cells), size - outer, size - outer), dtype)
        self._coupling = np.empty((len(cells), size - outer, outer), dtype)
        condensed = np.empty((len(cells), outer, outer))
        step = max(1, _BATCH // size**2)
        try:
            for batch in (slice(start, start + step) for start in range(0, len(cells), step)):
                matrices = matrices_of(cells[batch])
                if dofs.held_interior is None:
                    inverse = _inverses(matrices[:, outer:, outer:])
                else:
                    held = dofs.held_interior[cells[batch]]
                    free = ~held[:, :, None] & ~held[:, None, :]
                    inverse = _inverses(np.where(free, matrices[:, outer:, outer:], np.eye(size - outer)))
                    inverse[~free] = 0
                coupling = inverse @ matrices[:, outer:, :outer]
                self._inverse[batch] = inverse
                self._coupling[batch] = coupling
                np.subtract(
                    matrices[:, :outer, :outer], matrices[:, :outer, outer:] @ coupling, condensed[batch]
                )
            self._skeleton = MultifrontalSolver(dofs.elimination_tree, condensed, representative, dtype)
        except np.linalg.LinAlgError:
            raise ConvergenceError("the stiffness matrix is singular to double precision") from None

    @property
    def is_stable(self) -> bool:
        """Whether the stiffness is positive definite."""
        return self._skeleton.is_definite

    def flexibility_between(self, measures: Any) -> Callable[[Array], Array]:
        """As for ``MultifrontalSolver``: the ``measures`` take in the cells' shared coefficients alone."""
        return self._skeleton.flexibility_between(measures)

    def _times(self, matrices: Array, vectors: Array) -> Array:
        """Each cell's vector times its representative's matrix."""
        if self._is_own:
            return (matrices @ vectors.astype(matrices.dtype, copy=False)).astype(float, copy=False)
        step = max(1, _BATCH // max(1, matrices[0].size))
        parts = (slice(start, start + step) for start in range(0, len(vectors), step))
        return np.concatenate([matrices[self._representative[part]] @ vectors[part] for part in parts])

    def __call__(self, load: Array) -> Array:
        flat = load.reshape(len(load), -1, 1)
        interior = flat[:, self._outer :]
        outer = self._skeleton(flat[:, : self._outer] - self._times(self._coupling.swapaxes(1, 2), interior))
        inner = self._times(self._inverse, interior) - self._times(self._coupling, outer)
        return np.hstack([outer, inner]).reshape(load.shape)
