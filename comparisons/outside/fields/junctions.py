"""Stresses at the nodes of a mesh whose bond line has zones. A node that two adhesives share has the mean of both."""

from __future__ import annotations

import numpy as np

from ....joints.support.arrays import Array
from ..jumps import moved_aside, nearest_jumps
from .bond_line import BondLine

# They are interpolated with the stresses, and so tell what each station owes to the nodes on a jump.
_SHARED = "_shared"
_SIDE = "_side"
# A station on a cell's far edge owes about the coordinates' round-off.
_NEGLIGIBLE = 1e-2


def node_marks(bond: BondLine) -> dict[str, Array]:
    """Of the nodes on a jump: which are shared by cells on both sides, and on which side each other one's cells lie."""
    view = bond.view
    if not view.case.bond_line.jumps:
        return {}
    is_on = nearest_jumps(view.case, view.x - bond.middle, bond.middle)[1]
    has_cells = np.zeros((2, len(view.x)), dtype=bool)
    for cells, is_touching in zip(view.grid.cells, view.grid.by_type(view.touching(bond.level)), strict=True):
        nodes = cells.nodes[is_touching]
        is_to_the_right = view.x[nodes].mean(axis=1, keepdims=True) > view.x[nodes]
        has_cells[is_to_the_right.astype(int), nodes] = True
    left, right = (has_cells & is_on).astype(float)
    return {_SHARED: left * right, _SIDE: right - left}


def on_one_side(bond: BondLine, x: Array, columns: dict[str, Array]) -> tuple[Array, dict[str, Array], Array]:
    """The stations with none left on a jump, their ``columns`` without the marks, and which ones owe to both sides."""
    if _SHARED not in columns:
        return x, columns, np.zeros(len(x), dtype=bool)
    moved = bond.middle + moved_aside(bond.view.case, x - bond.middle, np.sign(columns[_SIDE]), bond.middle)
    stresses = {name: each for name, each in columns.items() if name not in (_SHARED, _SIDE)}
    return np.where(np.isfinite(moved), moved, x), stresses, np.abs(columns[_SHARED]) > _NEGLIGIBLE
