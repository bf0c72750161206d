"""Two beams on one line of nodes, with the supports and the loads of a joint."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse

from ...joints import Case
from ...joints.case import uncracked_layout
from ...joints.geometry.supports import Fixed, U, Uniform, V, W
from ...joints.support.arrays import Array
from .edge_loads import at_far_ends

#: A node's third component, after U and V, is its section's rotation: a fibre at the height y moves along by u + y r.
R = 2
_PARTS = ("upper", "lower")


@dataclass(frozen=True, eq=False)
class Points:
    """Quadrature points (cell, point). Its matrices take the free displacements to their values there."""

    x: Array
    weights: Array
    #: (cell, node of the cell, part, component): the number of a degree of freedom, or -1 if it is held.
    dofs: Array
    #: (cell, point, node of the cell)
    shapes: Array
    shape_slopes: Array
    count: int

    def _matrix(self, entries: Array, part: str, component: int) -> Any:
        columns = np.broadcast_to(self.dofs[:, None, :, _PARTS.index(part), component], entries.shape)
        is_free = columns >= 0
        starts = np.append(0, np.cumsum(is_free.sum(axis=2)))
        return sparse.csr_matrix((entries[is_free], columns[is_free], starts), (self.x.size, self.count))

    def in_cells(self, chosen: Array) -> Points:
        names = ("x", "weights", "dofs", "shapes", "shape_slopes")
        return replace(self, **{name: getattr(self, name)[chosen] for name in names})

    def values(self, part: str, component: int) -> Any:
        return self._matrix(self.shapes, part, component)

    def slopes(self, part: str, component: int) -> Any:
        return self._matrix(self.shape_slopes, part, component)


class Beams:
    """The cells end at the x of ``lines``. Each has Lagrange functions of this ``order``, on Chebyshev's points."""

    def __init__(self, case: Case, lines: Array, order: int) -> None:
        self._case = case
        self._layout = uncracked_layout(case)
        self.order = order
        self._lines = lines
        self._spans = {block.region: (block.left, block.right) for block in self._layout.blocks}
        self._spans["adhesive"] = (max(-case.half_overlap, lines[0]), case.half_overlap)
        is_free = np.zeros((self.order * (len(self._lines) - 1) + 1, 2, 3), dtype=bool)
        for i, name in enumerate(_PARTS):
            left, right = map(self._node, self._spans[name])
            is_free[left : right + 1, i] = True
        self._hold(is_free)
        self._count = int(is_free.sum())
        self._dofs = np.where(is_free, np.cumsum(is_free).reshape(is_free.shape) - 1, -1)
        self.load = self._load()

    def _node(self, x: float) -> int:
        return self.order * int(np.abs(self._lines - x).argmin())

    def _hold(self, is_free: Array) -> None:
        """A face that is held along the joint cannot rotate. At a point, only rigid motion is stopped."""
        for support in self._case.supports:
            where = support.where if isinstance(support, Fixed) else support.face
            if support.component == W:
                continue
            if where == "middle":
                is_free[:, 1, [V, R]] = False
            elif isinstance(where, str):
                node = self._node(self._layout.faces[where].start[0])
                held = [U, R] if support.component == U else [V]
                is_free[node, :, [R] if isinstance(support, Uniform) else held] = False
            else:
                is_free[self._node(where[0]), 0 if where[1] > 0 else 1, support.component] = False

    def _load(self) -> Array:
        case = self._case
        # What is held takes its load in a spare entry after the last.
        load = np.zeros(self._count + 1)
        for terminal, loads in at_far_ends(case):
            axial = loads.axial / (case.joint.bond_lines if terminal.part == "lower" else 1)
            node = self._node(self._layout.faces[terminal.face].start[0])
            dofs = self._dofs[node, _PARTS.index(terminal.part)]
            load[dofs] += terminal.side * np.array([axial, loads.shear, loads.moment])
        if surface := case.loading.surface:
            at = self.points("upper", self.order)
            forces = np.where(np.abs(at.x) < surface.width / 2, surface.traction * at.weights, 0)
            load[:-1] += at.values("upper", V).T @ forces.ravel()
        return load[:-1]

    def points(self, region: str, count: int) -> Points:
        """So many Gauss points in each cell that the ``region`` fills; for the adhesive, in its voids too."""
        return self.points_at(region, *legendre.leggauss(count))

    def points_at(self, region: str, t: Array, weights: Array) -> Points:
        """Those of any rule, whose places ``t`` and ``weights`` are for a cell from -1 to 1."""
        cells = np.arange(*(self._node(x) // self.order for x in self._spans[region]))
        series = np.linalg.inv(legendre.legvander(-np.cos(np.linspace(0, np.pi, self.order + 1)), self.order))
        halves = np.diff(self._lines)[cells, None] / 2
        shapes = np.tile(legendre.legval(t, series).T, (len(cells), 1, 1))
        slopes = legendre.legval(t, legendre.legder(series)).T / halves[..., None]
        dofs = self._dofs[self.order * cells[:, None] + np.arange(self.order + 1)]
        x = self._lines[cells, None] + halves * (t + 1)
        return Points(x, halves * weights, dofs, shapes, slopes, self._count)
