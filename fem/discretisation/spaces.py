"""Finite-element spaces as batched operators on per-cell coefficients.

A displacement is an array (cell, function, component) and its gradient (cell, point, component, 2). Working
cell by cell lets interior functions be condensed, and forces be formed from strains.
"""

from __future__ import annotations

import functools
from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.polynomial import legendre
from skfem import CellBasis, ElementTriP2
from skfem.assembly import Dofs as Numbering

from ...joints.support.arrays import Array
from ...meshes.joint_mesh import JointMesh
from .elements import ElementQM6, ElementQuadHierarchical, line_basis


@functools.cache
def gauss(count: int) -> tuple[Array, Array]:
    """Gauss points and weights on [0, 1]."""
    points, weights = legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


class Space(ABC):
    """The first ``shared`` functions of a cell belong to its vertices and edges; the rest are interior."""

    quadrature_points: Array
    weights: Array

    def __init__(self, mesh: JointMesh, element: Any, order: int) -> None:
        self.mesh = mesh
        self.element = element
        self.order = order
        self.numbering = Numbering(mesh.skfem, element)
        self.cell_count, self.function_count = self.numbering.element_dofs.T.shape
        #: The number of every cell.
        self.cells = np.arange(self.cell_count)
        self.shared = self.function_count - element.interior_dofs
        self.signs = np.ones((self.cell_count, self.function_count))

    @functools.cached_property
    def x(self) -> Array:
        """Of the quadrature points, as (cell, point)."""
        return self.mesh.points[0, self.mesh.cells].T @ self.mesh.vertex_weights(self.quadrature_points)

    @abstractmethod
    def gradient(self, displacement: Array) -> Array:
        """H[cell, point, i, k] = sum over a of u[cell, a, i] dN_a/dx_k, at the quadrature points."""

    @abstractmethod
    def forces(self, piola: Array) -> Array:
        """f[cell, a, i] = integral of P[cell, point, i, k] dN_a/dx_k dA, for the first Piola-Kirchhoff stress P."""

    @abstractmethod
    def matrices(self, tangent: Array, cells: Array) -> Array:
        """K[cell, a i, b j] = integral of dN_a/dx_k D[i k, j l] dN_b/dx_l dA, for these ``cells``.

        The ``tangent`` D is (cell, point or 1, 2 x component, 2 x component).
        """

    @abstractmethod
    def values_at(self, reference: Array) -> Array:
        """N_a, as (..., function), at reference points (2, ...)."""

    @abstractmethod
    def gradients_at(self, cells: Array, reference: Array) -> Array:
        """dN_a/dx_k, as (cell, point, 2, function), at reference points (2, cell or 1, point)."""

    def gradient_at(self, displacement: Array, cells: Array, reference: Array) -> Array:
        """(cell, point, component, 2) at the same."""
        return (self.gradients_at(cells, reference) @ displacement[cells, None]).swapaxes(2, 3)

    def distinct_cells(self, kinds: Array) -> tuple[Array, Array]:
        """One representative of all the cells of each shape and kind; and which of those each cell has."""
        return self.cells, self.cells


class LowOrderSpace(Space):
    """``qm6`` or ``tri6``, on a scikit-fem basis; or another ``element`` of the same order."""

    def __init__(self, mesh: JointMesh, element: Any = None) -> None:
        is_quad = len(mesh.cells) == 4
        element = element or (ElementQM6() if is_quad else ElementTriP2())
        super().__init__(mesh, element, 1 if is_quad else 2)
        basis = CellBasis(mesh.skfem, self.element, intorder=2, dofs=self.numbering, disable_doflocs=True)
        self._mapping = basis.mapping
        self.quadrature_points = basis.X
        self.weights = basis.dx
        self._gradients = np.array([field.grad for (field,) in basis.basis]).transpose(2, 3, 0, 1).copy()

    def gradient(self, displacement: Array) -> Array:
        return displacement.transpose(0, 2, 1)[:, None] @ self._gradients

    def forces(self, piola: Array) -> Array:
        return (self._gradients @ (piola * self.weights[..., None, None]).swapaxes(2, 3)).sum(axis=1)

    def matrices(self, tangent: Array, cells: Array) -> Array:
        components = tangent.shape[-1] // 2
        gradients = self._gradients[cells]
        weights = self.weights[cells]
        total = np.zeros(())
        for point in range(weights.shape[1]):
            operator = np.einsum("cak,ij->caijk", gradients[:, point], np.eye(components))
            operator = operator.reshape(len(cells), -1, 2 * components)
            weighted = tangent[:, point % tangent.shape[1]] * weights[:, point, None, None]
            total = total + operator @ weighted @ operator.swapaxes(1, 2)
        return total

    def values_at(self, reference: Array) -> Array:
        return np.stack([self.element.lbasis(reference, i)[0] for i in range(self.function_count)], axis=-1)

    def gradients_at(self, cells: Array, reference: Array) -> Array:
        at = reference[:, 0] if reference.shape[1] == 1 else reference
        gradients = [
            self.element.gbasis(self._mapping, at, i, cells)[0].grad for i in range(self.function_count)
        ]
        return np.array(gradients).transpose(2, 3, 1, 0)


@functools.cache
def _tables(order: int) -> tuple[Any, Array, Array, Array]:
    element = ElementQuadHierarchical(order)
    t, weights = gauss(order + 1)
    points = np.array([np.repeat(t, len(t)), np.tile(t, len(t))])
    gradients = element.tabulate(points)[1].reshape(-1, len(element.along_x))
    return element, points, np.outer(weights, weights).ravel(), gradients


@functools.cache
def _line_products(order: int, components: int) -> tuple[Array, Array, Array]:
    """Products of two line functions at the Gauss points for each pair of derivatives, in x and in y.

    Also where each entry of a cell's matrix stands in the array (i, j, ax, bx, ay, by) that they produce.
    """
    values, slopes = line_basis(order, gauss(order + 1)[0])
    in_x, in_y = (
        np.einsum("kqa,lqb->klqab", each, each).reshape(4, order + 1, -1)
        for each in (np.array([slopes, values]), np.array([values, slopes]))
    )
    element = _tables(order)[0]
    x = np.repeat(element.along_x, components)
    y = np.repeat(element.along_y, components)
    i = np.tile(np.arange(components), len(element.along_x))
    shape = (components, components, *[order + 1] * 4)
    places = np.ravel_multi_index((i[:, None], i, x[:, None], x, y[:, None], y), shape)
    return in_x.reshape(4 * (order + 1), -1).T.copy(), in_y, places


class HighOrderSpace(Space):
    """``hp``: all matrices come from two batched products with one-dimensional tables."""

    def __init__(self, mesh: JointMesh, order: int) -> None:
        element, self.quadrature_points, weights, self._gradients = _tables(order)
        super().__init__(mesh, element, order)
        self.signs = element.signs(mesh.cells)
        self._inverse, determinant = mesh.inverse_jacobian(self.cells, self.quadrature_points[:, None])
        self.weights = determinant * weights
        self._weighted_inverse = self._inverse.swapaxes(2, 3) * self.weights[..., None, None]

    def gradient(self, displacement: Array, cells: Array | slice = slice(None)) -> Array:
        chosen = displacement[cells]
        local = chosen.swapaxes(1, 2).reshape(-1, self.function_count) @ self._gradients.T
        return local.reshape(len(chosen), chosen.shape[2], -1, 2).swapaxes(1, 2) @ self._inverse[cells]

    def forces(self, piola: Array, cells: Array | slice = slice(None)) -> Array:
        local = piola @ self._weighted_inverse[cells]
        summed = local.swapaxes(1, 2).reshape(-1, len(self._gradients)) @ self._gradients
        return summed.reshape(len(piola), -1, self.function_count).swapaxes(1, 2)

    def matrices(self, tangent: Array, cells: Array) -> Array:
        """K[a i, b j] = sum over points of weight dN_a/dx_k D[i k, j l] dN_b/dx_l, by sum factorisation.

        D is first pulled back to the reference axes. Each N is a product of two line functions, so the sum over the
        points is one over y and then one over x, each a matrix product with a table from ``_line_products``.
        """
        count = len(cells)
        components = tangent.shape[-1] // 2
        line = self.order + 1
        in_x, in_y, places = _line_products(self.order, components)
        pull_back = np.zeros((count, line**2, 2 * components, 2 * components))
        for i in range(0, 2 * components, 2):
            pull_back[:, :, i : i + 2, i : i + 2] = self._inverse[cells]
        local = pull_back @ tangent @ (pull_back.swapaxes(2, 3) * self.weights[cells, :, None, None])
        # From (cell, point in x, point in y, i, k, j, l) to (cell, i, j, k, l, point in x, point in y).
        local = local.reshape(count, line, line, components, 2, components, 2).transpose(0, 3, 5, 4, 6, 1, 2)
        summed_in_y = local.reshape(-1, 4, line, line) @ in_y
        summed = in_x @ summed_in_y.reshape(-1, 4 * line, line**2)
        return summed.reshape(count, -1).take(places, axis=1)

    def values_at(self, reference: Array) -> Array:
        return self.element.tabulate(reference)[0]

    def gradients_at(self, cells: Array, reference: Array) -> Array:
        return (
            self.mesh.inverse_jacobian(cells, reference)[0].swapaxes(2, 3)
            @ self.element.tabulate(reference)[1]
        )

    def gradient_at(self, displacement: Array, cells: Array, reference: Array) -> Array:
        # This order of the products spares a table for every cell.
        local = self.element.tabulate(reference)[1] @ displacement[cells, None]
        return local.swapaxes(2, 3) @ self.mesh.inverse_jacobian(cells, reference)[0]

    def distinct_cells(self, kinds: Array) -> tuple[Array, Array]:
        # In two dimensions a stiffness matrix does not depend on the size of its cell.
        corners = self.mesh.points[:, self.mesh.cells]
        size = np.ptp(corners, axis=1)
        shape = ((corners[:, 1:] - corners[:, :1]) / size[:, None]).reshape(6, -1)
        keys = np.vstack([shape, np.log(size[0] / size[1]), kinds]).round(10).T + 0.0
        rows = np.ascontiguousarray(keys).view(np.dtype((np.void, keys.itemsize * keys.shape[1]))).ravel()
        _, first, representative = np.unique(rows, return_index=True, return_inverse=True)
        return first, representative

    def interpolated(self, coarse: Space, displacement: Array, parent: Array, within: Array) -> Array:
        """A displacement of ``coarse`` carried to this space, whose cells lie ``within`` their ``parent``."""
        t = (1 - np.cos(np.linspace(0, np.pi, self.order + 1))) / 2
        nodes = np.array([np.repeat(t, len(t)), np.tile(t, len(t))])
        in_parent = within.swapaxes(1, 2) @ self.mesh.vertex_weights(nodes)
        # A table for all the cells at once would be the largest array of a solve.
        batches = (slice(start, start + 50) for start in range(0, self.cell_count, 50))
        at_nodes = [coarse.values_at(in_parent[:, each]) @ displacement[parent[each]] for each in batches]
        return np.linalg.inv(self.values_at(nodes)) @ np.concatenate(at_nodes)
