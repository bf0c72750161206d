"""Two adhesives that are blended, where either has a law: they act in parallel, at the same strain.

    S(e) = a1 S1(e) + a2 S2(e) + (K - a1 K1 - a2 K2) tr(e) I,        ai = wi G / (w1 G1 + w2 G2)

The weights w add up to 1, and G and K are the moduli of the blended E and nu. So the blend starts at exactly those, is
each adhesive where its weight is 1, and has a symmetric tangent. Arrays run over the points.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..support.arrays import Array
from .elastic import Isotropic
from .laws.base import VOLUME, bulk_modulus
from .parts import Adhesive


def _isotropic(adhesive: Adhesive) -> Isotropic:
    assert isinstance(adhesive.material, Isotropic)
    return adhesive.material


def _deviator_size(stress: Array) -> Array:
    return np.linalg.norm(stress - stress @ (VOLUME / 3), axis=-1, keepdims=True)


@dataclass(frozen=True, eq=False)
class Mixture:
    """``weight`` is that of the first of its ``adhesives``. It answers as a ``Layer`` does, point by point."""

    adhesives: tuple[Adhesive, Adhesive]
    weight: Array
    E: Array
    nu: Array

    @cached_property
    def _shares(self) -> list[Array]:
        """a1 and a2."""
        weights = self.weight, 1 - self.weight
        in_parallel = sum(w * _isotropic(each).G for w, each in zip(weights, self.adhesives, strict=True))
        return [w * self.E / (2 * (1 + self.nu) * in_parallel) for w in weights]

    def _parts(self) -> Iterator[tuple[Array, Adhesive]]:
        return zip(self._shares, self.adhesives, strict=True)

    @cached_property
    def _added_bulk_modulus(self) -> Array:
        in_parallel = sum(share * bulk_modulus(_isotropic(each)) for share, each in self._parts())
        return np.asarray(self.E / (3 * (1 - 2 * self.nu)) - in_parallel)

    @property
    def ultimate_strain(self) -> Array:
        """Blended by the weight. If only one adhesive has any, that holds throughout."""
        first, second = (each.ultimate_strain for each in self.adhesives)
        if math.inf in (first, second):
            return np.full(self.weight.shape, min(first, second))
        return second + self.weight * (first - second)

    @property
    def greatest_shear(self) -> Array:
        """Infinite wherever an adhesive that has none takes a share."""
        levels = [share * np.where(share > 0, each.greatest_shear, 0.0) for share, each in self._parts()]
        return np.asarray(sum(levels))

    def instability(self, strain: Array) -> Array:
        """Of whichever law loses its stability first."""
        return np.maximum(*(each.instability(strain) for each in self.adhesives))

    def _summed(self, strain: Array, stresses: list[Array]) -> Array:
        stress = self._added_bulk_modulus[..., None] * (strain @ VOLUME)
        for share, own in zip(self._shares, stresses, strict=True):
            stress += share[..., None] * own
        return stress

    def stress_at(self, strain: Array, mean: Array | None = None) -> Array:
        return self._summed(strain, [each.stress_at(strain, mean) for each in self.adhesives])

    def response(
        self, strain: Array, expected: Array | None = None, mean: Array | None = None
    ) -> tuple[Array, Array]:
        """The two share the ``expected`` stress as they share the true one."""
        stresses = [each.stress_at(strain, mean) for each in self.adhesives]
        stress = self._summed(strain, stresses)
        size = np.maximum(_deviator_size(stress), 1e-100)
        moduli = self._added_bulk_modulus[..., None, None] * VOLUME
        for (share, adhesive), own in zip(self._parts(), stresses, strict=True):
            if adhesive.law:
                own_expected = None if expected is None else expected * (_deviator_size(own) / size)
                tangent = adhesive.response(strain, own_expected, mean)[1]
            else:
                tangent = adhesive.material.stiffness()
            moduli += share[..., None, None] * tangent
        return stress, moduli
