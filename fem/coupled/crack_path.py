"""The uncracked joint, condensed onto the jumps of displacement across one path along its bond.

A jump g is a slip and an opening at each node of the path. It moves one edge of the adhesive's cells on one side, by
E g. With the cells' stiffness K and internal forces f, the joint's stiffness and the forces across the path are

    S = E^T K E - (K E)^T K^-1 (K E),    t = -E^T f.

A crack frees the nodes behind its tip. Counted from its mouth, they are a leading block of S.
"""

from __future__ import annotations

import functools
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import legendre
from scipy.sparse import block_diag, csr_matrix, identity, kron

from ...joints.support.arrays import Array
from ..discretisation.elements import line_basis
from ..recovery.field import Field
from ..solvers.condensation import CondensedSolver


@functools.cache
def _lobatto(order: int) -> tuple[Array, Array]:
    """The Gauss-Lobatto points and weights on [0, 1]."""
    polynomial = legendre.Legendre.basis(order)
    points = np.concatenate([[-1], polynomial.deriv().roots().real, [1]])
    return (points + 1) / 2, 1 / (order * (order + 1) * polynomial(points) ** 2)


class CrackPath:
    """For the ``field``'s ``tangent`` (cell, point or 1, 4, 4), which has these ``factors``.

    Its ``vertices`` and nodes run from left to right, and each edge has ``order`` nodes more.
    """

    def __init__(self, name: str, field: Field, tangent: Array, factors: CondensedSolver) -> None:
        self.name = name
        self._space = field.space
        self._tangent = tangent
        self._factors = factors
        self.order = field.space.order
        mesh = field.space.mesh
        level = {"mid-plane": 0, "upper": 1, "lower": -1}[name] * mesh.layout.half_bond
        # The adhesive lies below the upper face. The other two paths move the cells above them.
        self._edge = int(name == "upper")
        x, y = mesh.parametric[:, mesh.cells]
        cells = np.flatnonzero(mesh.region("adhesive") & (y[3 * self._edge] == level))
        self._cells = cells[x[0, cells].argsort()]
        self.vertices = np.append(x[0, self._cells], x[1, self._cells[-1]])
        self._jump = self._jump_of(field)
        self._columns: dict[int, Array] = {}

    def _jump_of(self, field: Field) -> Any:
        """E: from (node, slip or opening), in the bond's own axes, to the shared coefficients of the path's cells."""
        space = self._space
        order = self.order
        points = _lobatto(order)[0]
        along_x = space.element.along_x[: space.shared]
        is_on_path = space.element.along_y[: space.shared] == self._edge
        from_nodes = np.linalg.inv(line_basis(order, points)[0])[along_x] * is_on_path[:, None]
        count = len(self._cells)
        nodes = (order * np.arange(count)[:, None] + np.arange(order + 1)).ravel()
        to_cells = csr_matrix((np.ones(len(nodes)), (np.arange(len(nodes)), nodes)))
        x = np.append(
            self.vertices[:-1, None] + np.diff(self.vertices)[:, None] * points[:-1], self.vertices[-1]
        )
        angles = field.bond_angle(x)
        axes = block_diag(
            [[[cos, -sin], [sin, cos]] for cos, sin in zip(np.cos(angles), np.sin(angles), strict=True)]
        )
        upward = -1 if self._edge else 1
        return (upward * kron(kron(identity(count), from_nodes) @ to_cells, identity(2)) @ axes).tocsr()

    def forces(self, internal: Array) -> Array:
        """t, as (node, 2), from the ``internal`` forces (cell, function, component) of a joint in equilibrium."""
        return -(self._jump.T @ internal[self._cells, : self._space.shared].ravel()).reshape(-1, 2)

    def edge_forces(self, forces: Array) -> Array:
        """The resultant (edge, 2) across each edge. Two edges divide their vertex's force by their lengths."""
        lengths = np.diff(self.vertices)
        to_the_right = np.append(lengths, 0) / (np.append(lengths, 0) + np.append(0, lengths))
        at_vertices = forces[:: self.order]
        within = forces[:-1].reshape(len(lengths), self.order, 2)[:, 1:].sum(axis=1)
        return (
            within
            + (at_vertices * to_the_right[:, None])[:-1]
            + (at_vertices * (1 - to_the_right[:, None]))[1:]
        )

    @cached_property
    def _held(self) -> tuple[Any, Any]:
        """E^T K E; and (K E)^T, on the shared coefficients of every cell. K has its interior condensed."""
        space = self._space
        outer = 2 * space.shared
        K = space.matrices(self._tangent[self._cells], self._cells)
        condensed = K[:, :outer, :outer] - K[:, :outer, outer:] @ np.linalg.solve(
            K[:, outer:, outer:], K[:, outer:, :outer]
        )
        reactions = (block_diag(list(condensed), "csr") @ self._jump).T.tocsr()
        places = (outer * self._cells[:, None] + np.arange(outer)).ravel()
        to_joint = identity(outer * space.cell_count, format="csr")[places]
        return (reactions @ self._jump).tocsc(), reactions @ to_joint

    @cached_property
    def _flexibility(self) -> Any:
        return self._factors.flexibility_between(self._held[1])

    def stiffness(self, jumps: Array) -> Array:
        """The block of S for these jumps, numbered 2 node + (0 or 1). Each column costs a solve, and is kept."""
        new = np.array([each for each in jumps.tolist() if each not in self._columns], dtype=int)
        if len(new):
            columns = self._held[0][:, new].toarray() - self._flexibility(new)
            self._columns |= dict(zip(new.tolist(), columns.T, strict=True))
        return np.array([self._columns[each][jumps] for each in jumps.tolist()])
