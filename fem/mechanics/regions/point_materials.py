"""The material at a region's points: one layer's, or each zone's own. Arrays run over (cell, point, ...)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....joints.geometry.gradings import Blend
from ....joints.materials.mixture import Mixture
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

    @property
    def is_linear(self) -> bool:
        return not self._with_laws

    def _in_cells(self, law: Layer | Blend, cells: Array) -> Layer | Mixture:
        if not isinstance(law, Blend):
            return law
        assert self.x is not None
        return law.mixture(self.x[cells])

    @cached_property
    def _with_laws(self) -> list[tuple[Array, Layer | Mixture]]:
        """Which cells follow each law."""
        return [
            (own, self._in_cells(law, own))
            for block, law in self.continuum.laws.items()
            if (own := self.blocks == block).any()
        ]

    def _limit(self, name: str) -> Array:
        assert self.x is not None
        limit = np.full(self.x.shape, np.inf)
        for own, law in self._with_laws:
            limit[own] = getattr(law, name)
        return limit

    @property
    def ultimate_strain(self) -> Array:
        """Infinite where there is none."""
        return self._limit("ultimate_strain")

    @property
    def greatest_shear(self) -> Array:
        """Infinite where there is none."""
        return self._limit("greatest_shear")

    def instability(self, strain: Array) -> Array:
        """As for a ``Layer``."""
        fraction = np.zeros(strain.shape[:-1])
        for own, law in self._with_laws:
            fraction[own] = law.instability(strain[own])
        return fraction

    def stress_at(self, strain: Array, mean: Array | None = None) -> Array:
        """From a mechanical Voigt strain."""
        stress = times_each_point(self._stiffness, strain)
        for own, law in self._with_laws:
            stress[own] = law.stress_at(strain[own], _of_cells(mean, own))
        return stress

    def response(self, strain: Array, expected: Array | None, mean: Array | None) -> tuple[Array, Array]:
        """The stress, and its derivative."""
        stress = times_each_point(self._stiffness, strain)
        if self.is_linear:
            return stress, self._stiffness
        moduli = np.broadcast_to(self._stiffness, (*strain.shape, 6)).copy()
        for own, law in self._with_laws:
            stress[own], moduli[own] = law.response(
                strain[own], _of_cells(expected, own), _of_cells(mean, own)
            )
        return stress, moduli
