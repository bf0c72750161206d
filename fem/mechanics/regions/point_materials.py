"""The material at a region's points: one layer's, or each zone's own. Arrays run over (cell, point, ...)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....joints.materials.parts import Layer
from ....joints.support.arrays import Array
from ..continuum import Continuum, times_each_point


def _of_cells(values: Array | None, cells: Array | slice) -> Array | None:
    return None if values is None else values[cells]


@dataclass(frozen=True, eq=False)
class PointMaterials:
    """Of points at ``x``, in cells of these ``blocks``. ``mean`` is as for ``Layer.response``."""

    continuum: Continuum
    blocks: Array
    x: Array | None

    @cached_property
    def _stiffness(self) -> Array:
        return self.continuum.stiffness_at(self.blocks, self.x)

    @cached_property
    def is_linear(self) -> bool:
        return not any(self._with_laws())

    def _with_laws(self) -> Iterator[tuple[Array, Layer]]:
        """Which cells follow each law."""
        for block, law in self.continuum.laws.items():
            if (own := self.blocks == block).any():
                yield own, law

    def stress_at(self, strain: Array, mean: Array | None = None) -> Array:
        """From a mechanical Voigt strain."""
        stress = times_each_point(self._stiffness, strain)
        for own, law in self._with_laws():
            stress[own] = law.stress_at(strain[own], _of_cells(mean, own))
        return stress

    def response(self, strain: Array, expected: Array | None, mean: Array | None) -> tuple[Array, Array]:
        """The stress, and its derivative."""
        stress = times_each_point(self._stiffness, strain)
        if self.is_linear:
            return stress, self._stiffness
        moduli = np.broadcast_to(self._stiffness, (*strain.shape, 6)).copy()
        for own, law in self._with_laws():
            stress[own], moduli[own] = law.response(
                strain[own], _of_cells(expected, own), _of_cells(mean, own)
            )
        return stress, moduli
