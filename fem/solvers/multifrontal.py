"""Cholesky's factorisation by the multifrontal method: static condensation, repeated on ever larger substructures."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike
from scipy.linalg import lapack

from ...joints.support.arrays import Array
from ..discretisation.fronts import EliminationTree, Front


def _inverse_root(matrix: Array) -> tuple[Array, Array | None]:
    """H, with A^-1 = H D H^T for a symmetric A. D is a diagonal of signs, and None if A is positive definite."""
    if not len(matrix):
        return matrix, None
    root, failed = lapack.dpotrf(matrix)
    if not failed:
        return lapack.dtrtri(root, overwrite_c=True)[0], None
    # A tangent that is far from equilibrium, or past buckling, is not definite.
    with np.errstate(all="ignore"):
        scale = np.abs(matrix.diagonal()) ** -0.5
        values, vectors = np.linalg.eigh(scale[:, None] * matrix * scale)
        half = scale[:, None] * vectors / np.sqrt(np.abs(values))
    if not np.isfinite(half).all():
        raise np.linalg.LinAlgError("singular")
    return half, np.sign(values)


def _add(total: Array, places: Array, matrices: Array) -> None:
    """total[places[a], places[b]] += matrices[a, b], for one matrix or a stack of them."""
    flat = (places * len(total))[..., :, None] + places[..., None, :]
    np.add.at(total.reshape(-1), flat.reshape(-1), matrices.reshape(-1))


def _assembled(
    front: Front, signs: Array, matrices: Array, representative: Array, passed_on: dict[int, Array]
) -> Array:
    total = np.zeros((len(front.rows) + 1,) * 2)
    if len(front.cells):
        own = matrices[representative[front.cells]]
        own_signs = signs[front.cells]
        own *= own_signs[:, :, None]
        own *= own_signs[:, None, :]
        _add(total, front.cell_places, own)
    for cell, places, constraint in front.constrained:
        _add(total, places, constraint.T @ matrices[representative[cell]] @ constraint)
    for child, places in zip(front.children, front.child_places, strict=True):
        _add(total, places, passed_on.pop(child))
    return total[:-1, :-1]


class MultifrontalSolver:
    """Call it with forces on the cells' shared coefficients, for those coefficients. Both are (cell, coefficient).

    A front's matrix has its own rows i and those s that it passes on. With K_ii^-1 = H H^T and Y = K_si H, it passes on
    K_ss - Y Y^T, and keeps G = [H^T; -Y H^T]. A solve multiplies by each G in turn, and then by each G^T in reverse.
    ``representative`` says which of the ``matrices`` each cell has, and the factors have this ``dtype``.
    """

    def __init__(
        self, tree: EliminationTree, matrices: Array, representative: Array, dtype: DTypeLike = float
    ) -> None:
        self._tree = tree
        self._dtype = dtype
        self._factors: list[Array] = []
        self._signs = np.ones(tree.gather.shape[1], dtype)
        passed_on: dict[int, Array] = {}
        for number, front in enumerate(tree.fronts):
            matrix = _assembled(front, tree.signs, matrices, representative, passed_on)
            own = front.own.stop - front.own.start
            half, signs = _inverse_root(matrix[:own, :own])
            coupling = matrix[own:, :own] @ half
            signed = coupling
            if signs is not None:
                self._signs[front.own] = signs
                signed = coupling * signs
            passed_on[number] = matrix[own:, own:] - signed @ coupling.T
            self._factors.append(np.concatenate([half.T, -(signed @ half.T)], dtype=dtype))

    @property
    def is_definite(self) -> bool:
        return bool((self._signs > 0).all())

    def _solved(self, x: Array) -> Array:
        """From forces on the degrees of freedom, one column for each load if there are several."""
        fronts = self._tree.fronts
        x = x.astype(self._dtype, copy=False)
        for front, factor in zip(fronts, self._factors, strict=True):
            change = factor.dot(x[front.own])
            x[front.own] = 0
            x[front.rows] += change
        x.T[...] *= self._signs
        for front, factor in zip(reversed(fronts), reversed(self._factors), strict=True):
            x[front.own] = factor.T.dot(x[front.rows])
        return x

    def __call__(self, forces: Array) -> Array:
        tree = self._tree
        return (tree.gather @ self._solved(tree.scatter @ forces.reshape(-1))).reshape(forces.shape)

    def flexibility_between(self, measures: Any) -> Callable[[Array], Array]:
        """From the numbers of some rows of the sparse matrix B to those columns of B K^-1 B^T."""
        B = (measures @ self._tree.gather).tocsr()
        return lambda rows: B @ self._solved(B[rows].T.toarray(order="C"))
