"""Hooke's law at some points of some cells, applied to the strains of all the modes at once."""

from __future__ import annotations

import numpy as np

from ...joints.support.arrays import Array
from ..mechanics.continuum import Continuum


class Moduli:
    """In cells of these ``blocks``. ``x`` (cell, point) places the points, each of which a graded cell reads."""

    def __init__(self, continuum: Continuum, blocks: Array, x: Array) -> None:
        self._graded = np.flatnonzero(np.isin(blocks, list(continuum.graded)))
        self._by_point = continuum.stiffness_at(blocks[self._graded], x[self._graded])
        #: C, as (cell, 6, 6). A graded cell's is the mean of its points'.
        self.by_cell = continuum.stiffness[blocks]
        self.by_cell[self._graded] = self._by_point.mean(axis=1)

    def times(self, rows: list[int], columns: list[int], strain: Array) -> Array:
        """These ``rows`` of the stress that comes of a ``strain`` (cell, column, point x mode) in these ``columns``."""
        down = np.array(rows)[:, None]
        stress = self.by_cell[:, down, columns] @ strain
        if len(self._graded):
            cells, points = self._by_point.shape[:2]
            by_point = strain[self._graded].reshape(cells, len(columns), points, -1).swapaxes(1, 2)
            stress[self._graded] = (
                (self._by_point[:, :, down, columns] @ by_point).swapaxes(1, 2).reshape(cells, len(rows), -1)
            )
        return stress
